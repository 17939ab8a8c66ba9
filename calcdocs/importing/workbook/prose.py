"""The cells that no line stands for → headings, paragraphs and tables of text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from calcdocs.importing.workbook.book import Cell, Fault, Place, Sheet
from calcdocs.importing.workbook.texts import as_shown, digits_shown, is_sign, stated_unit, tidy
from calcdocs.importing.workbook.trees import Call, Constant, Tree
from calcdocs.importing.workbook.variables import Plan, Variable
from calcdocs.importing.workbook.verdicts import is_mark, is_typed_verdict, meaning
from calcdocs.importing.workbook.wording import Wording
from calcdocs.messages import tr

_NUMBERED = (
    (2, r"(?:§\s*\d+|第\s*\d+\s*[章節]|\d+\s*\.(?!\d)|\d+\s+(?=[ぁ-ヿ一-鿿])|[■◆●【])"),
    (3, r"\d+(?:[.-]\d+)+\.?\s*(?=[ぁ-ヿ一-鿿A-Z])"),
    (4, r"\(\d+\)|\(?\d+\)|\(?[A-Za-z]\)|\([ivx]+\)|[①-⑳]"),
)
_LONGEST_HEADING, _MOST_COLUMNS = 70, 12


@dataclass(frozen=True, slots=True)
class Fill:
    variable: Variable
    number_format: str


Piece = str | Fill  # plain text, or a live value


@dataclass(eq=False)
class Passage:
    place: Place
    rows: list[list[list[Piece]]]  # of cells. More than one row make a table
    level: int = 0  # of a heading
    columns: list[list[int]] = field(default_factory=list)  # of each row's cells, where it could be a table's

    @property
    def fills(self) -> list[Variable]:
        return [one.variable for row in self.rows for cell in row for one in cell if isinstance(one, Fill)]


def escaped(text: str) -> str:
    """Markdown that prints as the text itself, and can stand in a raw string."""
    text = re.sub(r"""[\\`*_\[\]<>#|$@{}~!&"]""", r"\\\g<0>", text)
    return re.sub(r"^(\d+(?=[.)])|(?=[-+=:])|(?i:table|表)\s*(?=:))", r"\1\\", text)


def passages_of(plan: Plan, wording: Wording) -> list[Passage]:
    absorbed = plan.absorbed | plan.labels.furniture | plan.constants | plan.scalars.keys() | plan.seats.keys()
    absorbed.update(
        one
        for place in plan.scalars
        for one in plan.labels.absorbed.get(place, ())
        if plan.scalars[place].role != "input" or one not in plan.labels.operands
    )
    found: list[Passage] = []
    for sheet in plan.book.sheets:
        rows = [one for cells in sheet.rows.values() if (one := _passage(plan, wording, sheet, cells, absorbed))]
        found += _gathered(rows)
    return found


def _passage(plan: Plan, wording: Wording, sheet: Sheet, cells: list[Cell], absorbed: set[Place]) -> Passage | None:
    lines = [plan.scalars[one.place] for one in cells if one.place in plan.scalars]
    has_line = bool(lines) or any(
        one.place in plan.seats or (one.place in absorbed and one.place in plan.labels.operands) for one in cells
    )
    is_worked = has_line and (not lines or any(one.role != "input" for one in lines))
    left = [one for one in cells if one.place not in absorbed and as_shown(one, plan.book.epoch)]
    left = [one for one in left if not (one.value == "×" and one is cells[0])]
    if is_worked or (has_line and not any(one.place in plan.labels.operands for one in left)):
        left = [one for one in left if _says_more(plan, one) or _is_verdict(plan, one, cells)]
    elif has_line:
        left = [one for one in cells if one.value != ""]  # typed working, which leads to an input
    if all(_is_ornament(plan, one) for one in left):
        return None
    row = [_pieces(plan, wording, one, cells) for one in left]
    passage = Passage(
        left[0].place._replace(column=0) if not lines or left[0].place < lines[-1].place else left[0].place, [row]
    )
    text = " ".join(piece for cell in row for piece in cell if isinstance(piece, str))
    is_text = all(isinstance(one.value, str) for one in left[1:]) and not passage.fills
    if not has_line and is_text and len(left) <= 2 and not any(_is_verdict(plan, one, cells) for one in left):
        passage.level = _level(text, left, is_first=cells is next(iter(sheet.rows.values())))
    if (
        not has_line
        and not passage.level
        and 1 < len(left) <= _MOST_COLUMNS
        and not any(is_sign(tidy(one.value)) and one.value != "-" for one in left if isinstance(one.value, str))
    ):
        passage.columns = [[one.place.column for one in left]]
    return passage


def _says_more(plan: Plan, cell: Cell) -> bool:
    """In a row whose working is printed anyway."""
    if isinstance(cell.value, str):
        return not is_sign(text := tidy(cell.value)) and not stated_unit(text)
    return isinstance(cell.value, Fault | None) or not (cell.formula or cell.place in plan.labels.operands)


def _is_ornament(plan: Plan, cell: Cell) -> bool:
    """An echo that stands alone is a dimension on a sketch."""
    if isinstance(cell.value, str):
        return is_sign(tidy(cell.value)) and not is_mark(cell.value, "○〇◯")
    return cell.place in plan.formulas and plan.formulas[cell.place].role == "echo"


def _level(text: str, cells: list[Cell], *, is_first: bool) -> int:
    if (
        len(text) > _LONGEST_HEADING
        or text[-1] in "。.,、"
        or "=" in text
        or not re.search(r"[^\W\d]{2}|[一-鿿]", text)
    ):
        return 0
    if len(cells) > 1 and len(tidy(str(cells[0].value))) > 5:
        return 0
    level = next((level for level, pattern in _NUMBERED if re.match(pattern, text)), 0)
    return level or (2 if len(cells) == 1 and (cells[0].is_prominent or is_first) else 0)


def _is_verdict(plan: Plan, cell: Cell, row: list[Cell]) -> bool:
    if not isinstance(cell.value, str):
        return False
    text = tidy(cell.value)
    if re.search(r"(?i)OK\s*(?:/|or|・)\s*NG", text):
        return False
    is_asked = any(
        isinstance(one.value, str) and re.search("判定|照査|評価", one.value) for one in row if one.place < cell.place
    )
    is_last = cell is row[-1] and any(isinstance(one.value, float) for one in row)
    return is_typed_verdict(text) or ((is_asked or is_last) and meaning(text) is not None and text != "x")


def typed_verdict(plan: Plan, wording: Wording, cell: Cell) -> str:
    text = tidy(str(cell.value))
    if cell.formula:
        message = tr("The verdict “{text}” is not recalculated, and is no check in the project.", text=text[:80])
    else:
        message = tr("The verdict “{text}” is typed, and nothing checks it. Write a check for it.", text=text[:80])
    plan.book.report(cell.place, message)
    return wording.typed_verdict.format(text)


def _pieces(plan: Plan, wording: Wording, cell: Cell, row: list[Cell]) -> list[Piece]:
    formula = plan.formulas.get(cell.place)
    if _is_verdict(plan, cell, row):
        source = plan.home(cell.place)
        if source and source[0].role == "check":
            return ["→ " + source[0].label.words]  # the summary of checks has the verdict
        return [typed_verdict(plan, wording, cell)]
    if formula and formula.role in ("echo", "result") and (pieces := _live(plan, cell, formula.tree)):
        return pieces
    if formula and formula.role in ("result", "frozen") and not is_sign(as_shown(cell, plan.book.epoch)):
        plan.book.report(cell.place, tr("The text that this formula gave is kept as plain text."))
    return [as_shown(cell, plan.book.epoch)]


def _live(plan: Plan, cell: Cell, tree: Tree) -> list[Piece] | None:
    digits = digits_shown(cell)
    match tree:
        case Constant(str(text)):
            return [tidy(text)]
        case Call("&", parts):
            found = [_live(plan, cell, one) for one in parts]
            return None if None in found else [piece for one in found for piece in one or ()]
        case Call("TEXT", (Place() as place, Constant(str(code)))) | Call(
            "ROUND", (Place() as place, Constant(float(code)))
        ):
            count = int(code) if isinstance(code, float) else code.partition(".")[2].count("0")
            home = plan.home(place)
            return [Fill(home[0], f":.{count}f")] if home and not home[0].table and 0 <= count < 13 else None
        case Place() if tree in plan.book.cells:
            home = plan.home(tree)
            if home and not home[0].table and home[0].role != "check":
                return [
                    Fill(
                        home[0],
                        f":.{digits.count}f"
                        if digits and digits.style == "f" and not home[0].is_text and "%" not in cell.number_format
                        else "",
                    )
                ]
            source = plan.book.cells[tree]
            return [as_shown(source, plan.book.epoch)] if isinstance(source.value, str) and not source.formula else None
    return None


def _gathered(rows: list[Passage]) -> Iterator[Passage]:
    """Adjoining rows whose cells line up are a table."""
    open_: Passage | None = None
    for passage in rows:
        if open_ and open_.columns and passage.columns and passage.place.row == open_.place.row + len(open_.rows):
            known = {one for row in open_.columns[-50:] + open_.columns[:1] for one in row}
            if len(known & set(passage.columns[0])) > 1 and len(known | set(passage.columns[0])) <= _MOST_COLUMNS:
                open_.rows += passage.rows
                open_.columns += passage.columns
                continue
        yield from [open_] if open_ else []
        open_ = passage
    yield from [open_] if open_ else []


def markdown(passage: Passage, names: dict[Variable, str], top: int) -> str:
    """The statement. `top` is the level of the heading before it, so that none is skipped."""

    def text(cells: list[list[Piece]]) -> str:
        parts: list[str] = []
        unit = None
        for cell in cells:
            # A value that has a unit prints it.
            if not (unit and len(cell) == 1 and isinstance(cell[0], str) and stated_unit(cell[0])):
                parts.append("".join(map(piece, cell)))
            elif isinstance(cell[0], str) and cell[0].endswith(")"):
                parts.append(")")
            unit = isinstance(cell[-1], Fill) and cell[-1].variable.unit
        return " ".join(parts)

    def piece(one: Piece) -> str:
        if isinstance(one, Fill):
            return f"{{{names.get(one.variable, one.variable.name)}{one.number_format}}}"
        return re.sub("[{}]", r"\g<0>\g<0>", escaped(one)) if has_fills else escaped(one)

    has_fills = bool(passage.fills)
    if len(passage.rows) > 1:
        columns = sorted({one for row in passage.columns for one in row})
        rows = [dict(zip(*pair, strict=True)) for pair in zip(passage.columns, passage.rows, strict=True)]
        lines = ["| " + " | ".join(text([row[one]]) if one in row else "" for one in columns) + " |" for row in rows]
        body = "\n".join(["", lines[0], "|" + "---|" * len(columns), *lines[1:], ""])
    else:
        body = text(passage.rows[0])
        # The sheet's own numbers stay, since its text refers to them.
        body = f"{'#' * min(passage.level, top + 1)} {body} {{-}}" if passage.level else body
    return string_of(body, has_fills)


def string_of(body: str, has_fills: bool = False) -> str:
    return "r" * ("\\" in body) + "f" * has_fills + f'"""{body}"""'
