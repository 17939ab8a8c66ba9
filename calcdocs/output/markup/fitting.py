"""How each block is made to fit its room, before any engine sees it. Widths are in em unless they are an `Area`'s."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from calcdocs.document import model
from calcdocs.document.inlines import without_links
from calcdocs.document.layout import estimated_pages
from calcdocs.document.model import Inlines
from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.output.fonts import Fonts, Stack
from calcdocs.output.markup.columns import SIDE_SHARES, Column, fraction_width, measure, share
from calcdocs.output.markup.medium import POINTS_PER_MM, Area, Sheet
from calcdocs.output.markup.ruler import SMALLER, Ruler, Sign
from calcdocs.output.maths import Line, Maths, plain_text
from calcdocs.output.pictures import CheckedPicture

CELL_PADDING = 0.45  # on each side
FEW_ROWS = 10  # stay on one page
LARGEST_HEADING = 1.5
FOOTNOTE_WIDTH = 20.0  # for the formulas in one, wherever its mark is
LONG_WORD = 24  # characters; such a word, often an address, may be broken anywhere

_INDENTS = {"list": 2.0, "equation": 2.0, "quote": 2.0, "steps": 1.5}
_SIDE_PADDING = 1.2
_CAPTION_ROOM = 70.0  # points under a figure of the greatest height, and for a heading above it
_DENSE_FIGURE_HEIGHT = 40 * POINTS_PER_MM
_DENSE_FIGURE_SCALE = 0.78
_LABEL_STEP = 4.0
_CITATION_SCALE = 0.85
_LEAST_LAST_LINE = 5  # characters
# The shortest ending that has so many, and before which a line may break.
_ENDING = re.compile(
    r".*(?<![（「『［(\[\xa0])((?![、。，．・：；！？）」』］ーぁぃぅぇぉっゃゅょァィゥェォッャュョ々])[\u3041-\u9fff]"
    rf".{{{_LEAST_LAST_LINE - 1},}})$"
)
_TALL = 1 / 3  # of a page: the most that a block should leave empty by moving to the next
_LEAST_FIGURE_SCALE = 0.7
_USUAL_LINE, _CLOSE_LINE = 1.65, 1.3
_NARROW = 26.0  # a column narrower than this has no room for indents
_BADGE_SCALE, _BADGE_FRAME, _TICK_BOX_WIDTH = 0.9, 0.87, 1.36
_CELL_MARGIN = 2 * CELL_PADDING + 0.15  # with room for the rules, and for rounding
_SCALES = (1.0, 0.94, 0.88, 0.82, 0.76)


@dataclass(frozen=True, slots=True)
class FittedEquation:
    lines: list[Line]
    room: float
    is_narrow: bool
    tail: Inlines  # after the last line
    tail_width: float
    below: Inlines  # a tail that is too long to stand there
    label_width: float = 0.0  # where all is on one line: the label, the formula, and the citation in the tail's room


@dataclass(frozen=True, slots=True)
class FittedTable:
    """Widths are in em of its own type, which is `scale` times a table's usual one."""

    scale: float
    widths: list[float]
    limit: float  # the widest that a piece of a formula in a cell may be
    columns: list[Column]


def role_of(division: model.Division) -> str:
    """A tall one is not kept together, and so has no role."""
    return "" if division.role == "together" and estimated_pages(division.blocks) > _TALL else division.role


def label_column(label_width: float) -> float:
    """From the margin to a formula that stands beside its label. It goes in steps, so that neighbours line up."""
    return max(3, math.ceil((label_width + 2) / _LABEL_STEP)) * _LABEL_STEP


def wanted_width(figure: model.Figure, picture: CheckedPicture, is_dense: bool) -> float:
    """In points. On a dense page a figure is kept low, as far as its lettering stays legible."""
    width = figure.width_mm * POINTS_PER_MM if figure.width_mm else picture.width
    if not is_dense:
        return width
    return min(width, max(_DENSE_FIGURE_SCALE * width, _DENSE_FIGURE_HEIGHT * picture.width / picture.height))


class Fitter:
    def __init__(
        self, fonts: Fonts, maths: Maths, sheet: Sheet, page_number_text: Callable[[model.PageNumber], str]
    ) -> None:
        self.fonts, self.maths, self.sheet = fonts, maths, sheet
        self._page_number_text = page_number_text
        self.ruler = Ruler(fonts, maths, self._width_of_sign)

    def inside(self, role: str, area: Area) -> Area:
        """The room in a list, or in a division of that role."""
        return self.sheet.landscape if role == "landscape" else self._indented(area, _INDENTS.get(role, 0.0))

    def sides(self, area: Area) -> list[Area]:
        return [self._indented(Area(area.width * part, area.height - 40), _SIDE_PADDING) for part in SIDE_SHARES]

    def equation(self, equation: model.Equation, width: float) -> FittedEquation:
        is_narrow = width < _NARROW
        tail: Inlines = (*equation.tail, *(" " if equation.tail and equation.number else ""), equation.number)
        tail_width = self.ruler.width(tail, width / 2)
        room = width - (0.0 if is_narrow else _INDENTS["equation"])
        below: Inlines = ()
        if tail_width > room / 3:
            below, tail, tail_width = tail, (), 0.0
        lines = self.maths.lines(equation, room - 0.1, tail_width + 0.8 if tail_width else 0.0)
        if not is_narrow and equation.label and len(lines) == 1 and not below:
            label_width = label_column(self.ruler.width(equation.label, width))
            after = tail_width + (_CITATION_SCALE * self.ruler.width(equation.citation, width) + 1.1) * bool(
                equation.citation
            )
            formula = self.maths.width(lines[0].left) + self.maths.width(lines[0].right)
            if label_width + formula + after + 1 <= width:
                return FittedEquation(lines, width - label_width - 0.05, is_narrow, tail, after + 0.05, (), label_width)
        return FittedEquation(lines, room, is_narrow, tail, tail_width + 0.05, below)

    def has_citation_beside_label(self, equation: model.Equation, width: float) -> bool:
        return self.ruler.width((*equation.label, *equation.citation), width - 1) < width - 3

    def with_ending_apart(self, content: Inlines, width: float) -> tuple[Inlines, str]:
        """A Japanese paragraph that wraps, and its last few characters, which stay on one line: る。 is never alone."""
        last = content[-1] if content else None
        found = _ENDING.search(last[-3 * _LEAST_LAST_LINE :]) if isinstance(last, str) and width >= _NARROW else None
        if not (found and isinstance(last, str)) or self.ruler.width(content, width) < width - 3:
            return content, ""
        return (*content[:-1], last.removesuffix(found[1])), found[1]

    def figure_width(self, figure: model.Figure, picture: CheckedPicture, area: Area) -> float:
        """In points."""
        size = self.sheet.text_size
        caption_lines = self.ruler.width(figure.caption, area.width / size, self.fonts.sans) * size // area.width
        tallest = max(area.height - _CAPTION_ROOM - caption_lines * 1.7 * size, area.height / 3)
        return min(
            wanted_width(figure, picture, self.sheet.is_dense), area.width, tallest * picture.width / picture.height
        )

    def least_figure_scale(self, height: float, area: Area) -> float:
        """How far a tall figure may shrink into what is left of a page, which it would otherwise leave half empty."""
        return min(1.0, max(_LEAST_FIGURE_SCALE, _TALL * area.height / height))

    def has_close_lines(self, contents: model.Contents, area: Area) -> bool:
        """Whether that saves the contents from ending with a few lines on a second page."""
        lines = len(contents.headings) + sum(heading.level == 1 for heading in contents.headings) / 4 + 3
        return 0.75 * area.height / _USUAL_LINE < lines * self.sheet.text_size < area.height / _CLOSE_LINE

    def table_room(self, table: model.Table, area: Area) -> float:
        """In em of a table's usual type."""
        return self.inside("equation" if table.role == "legend" else "", area).width / self.sheet.table_size

    def table(self, table: model.Table, width: float) -> FittedTable:
        """One that is too wide wraps its words, then takes smaller type, and only then stops the build."""
        for limit in (width * 0.55, max(width / len(table.columns) - _CELL_MARGIN, 6.0)):
            columns = measure(table, self.ruler, limit)
            steps = [column.steps(_CELL_MARGIN) for column in columns]
            for step, scales in ((2, _SCALES[:3]), (1, _SCALES[:3]), (0, _SCALES)):
                for scale in scales:
                    if sum(each[step] for each in steps) * scale <= width:
                        widths = share(table, columns, width / scale - 0.1, _CELL_MARGIN)
                        return FittedTable(scale, widths, limit, columns)
        name = self.plain(table.caption) or " | ".join(self.plain(column.header) for column in table.columns)
        raise CalcError(
            tr("A table of {count} columns is too wide for the page, even in smaller type.", count=len(columns)),
            tr("Put it on a landscape page, show fewer columns or digits, or split it in two."),
            text=name[:200],
        )

    def shortfall(self, cell: Inlines, table: FittedTable, at: int) -> float:
        """The space after a cell of a decimal column that brings its point under the others."""
        fraction = fraction_width(cell, self.ruler, table.limit)
        shortfall = 0.0 if fraction is None else table.columns[at].fraction - fraction
        return shortfall if shortfall > 0.02 else 0.0

    def bookmark(self, heading: model.Heading) -> str:
        return f"{heading.number} {self.plain(heading.content)}".strip()

    def plain(self, content: Inlines) -> str:
        """For a bookmark or a picture's description."""
        parts = []
        for inline in without_links(content):
            if isinstance(inline, str):
                parts.append(inline)
            elif isinstance(inline, model.Math):
                parts.append(plain_text(self.maths.row(inline.latex, inline.source)))
            elif isinstance(inline, model.Styled):
                parts.append(self.plain(inline.content))
            elif isinstance(inline, model.LineBreak):
                parts.append(" ")
        return "".join(parts)

    def _indented(self, area: Area, indent: float) -> Area:
        return replace(area, width=area.width - indent * self.sheet.text_size)

    def _width_of_sign(self, sign: Sign, font: Stack) -> float:
        if isinstance(sign, model.PageNumber):
            return font.width(self._page_number_text(sign))
        if isinstance(sign, model.Footnote):
            return font.width(f"{sign.number})") * SMALLER["superscript"]
        if isinstance(sign, model.Badge):
            face = self.fonts.sans if sign.ok else self.fonts.bold
            return face.width(self.sheet.verdicts.of(sign.ok)) * _BADGE_SCALE + _BADGE_FRAME
        return _TICK_BOX_WIDTH
