"""A worksheet's cells: what they hold, how they are ruled and merged, and writing into them."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from calcdocs.output.forms.splicing import Node, Part
from calcdocs.output.forms.texts import cell_text
from calcdocs.tables.grid import column_letters, column_number

_RANGE = re.compile(r"\$?([A-Z]{1,3})?\$?([0-9]{1,7})?(?::\$?([A-Z]{1,3})?\$?([0-9]{1,7})?)?")
LAST_ROW, _LAST_COLUMN = 1_048_576, 16_384


class Place(NamedTuple):
    row: int
    column: int  # both from 1

    def __str__(self) -> str:
        return f"{column_letters(self.column - 1)}{self.row}"


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    @staticmethod
    def parse(text: str) -> "Area":
        if not (text and (found := _RANGE.fullmatch(text))):
            raise ValueError(text)
        left, top, right, bottom = found.groups() if ":" in text else found.groups()[:2] * 2
        columns = column_number(left or "A"), column_number(right) if right else _LAST_COLUMN
        return Area(int(top or 1), columns[0], int(bottom or LAST_ROW), columns[1])

    @property
    def corner(self) -> Place:
        return Place(self.top, self.left)

    def holds(self, place: Place) -> bool:
        return self.top <= place.row <= self.bottom and self.left <= place.column <= self.right


class Sheet:
    def __init__(self, name: str, part: Part, strings: Sequence[Node], printed: Sequence[Area]) -> None:
        """`printed` is its print area, if it has one."""
        self.name, self.part, self.printed, self._strings = name, part, printed, strings
        self._merges = [Area.parse(one.get("ref")) for one in part.root.under("mergeCells")]
        self.rows: dict[int, Node] = {}
        self.cells: dict[int, dict[int, Node]] = {}
        self._written: dict[Place, tuple[dict[str, str], str]] = {}
        number = 0
        for row in part.root.under("sheetData"):
            number, column = int(row.get("r") or number + 1), 0
            self.rows[number], self.cells[number] = row, {}
            for cell in (child for child in row.children if child.name == "c"):
                column = Area.parse(cell.get("r")).left if cell.get("r") else column + 1
                self.cells[number][column] = cell

    def all_cells(self) -> Iterator[tuple[Place, Node]]:
        return ((Place(row, column), cell) for row, cells in self.cells.items() for column, cell in cells.items())

    def cell(self, place: Place) -> Node | None:
        return self.cells.get(place.row, {}).get(place.column)

    def area(self, place: Place) -> Area:
        """The merged cells that it is one of, or itself."""
        return next((merge for merge in self._merges if merge.holds(place)), Area(*place, *place))

    def string(self, place: Place) -> Node | None:
        """The runs of a cell that holds a typed text."""
        if not (cell := self.cell(place)) or cell.find("f"):
            return None
        value = cell.find("v")
        if value and cell.get("t") == "s":
            return self._strings[int(value.text)]
        if value and cell.get("t") == "str":
            return Node("is", {}, 0, 0, children=[Node("t", {}, 0, 0, text=value.text)])
        return cell.find("is")

    def text(self, place: Place) -> str:
        return cell_text(string) if (string := self.string(place)) else ""

    def is_empty(self, place: Place) -> bool:
        if not (cell := self.cell(place)):
            return True
        if self.string(place):
            return not self.text(place).strip()
        return not any(child.name == "f" or (child.name == "v" and child.text) for child in cell.children)

    def is_hidden(self, row: int) -> bool:
        if not (node := self.rows.get(row)):
            return bool((usual := self.part.root.find("sheetFormatPr")) and usual.is_on("zeroHeight"))
        return node.is_on("hidden") or float(node.get("ht") or 1) == 0

    def style(self, place: Place) -> int:
        if cell := self.cell(place):
            return int(cell.get("s", "0"))
        if (row := self.rows.get(place.row)) and row.is_on("customFormat"):
            return int(row.get("s", "0"))
        columns = self.part.root.under("cols")
        own = (one for one in columns if int(one.get("min")) <= place.column <= int(one.get("max")))
        return next((int(one.get("style", "0")) for one in own), 0)

    def write(self, place: Place, style: int, *, number: str = "", string: str = "") -> None:
        """With neither, the cell is left blank."""
        root, attributes = self.part.root, {"r": str(place), "s": str(style)}
        content = root.element("is", None, string) if string else root.element("v", None, number) * bool(number)
        self._written[place] = (attributes | {"t": "inlineStr"} if string else attributes), content

    def forget_results(self) -> None:
        """Takes out what its formulas gave before the form was filled, so that no program can show that."""
        formulas = [(cell, formula) for _, cell in self.all_cells() if (formula := cell.find("f"))]
        spills = [Area.parse(one.get("ref")) for _, one in formulas if one.get("t") in ("array", "dataTable")]
        for place, cell in self.all_cells():
            is_result = cell.find("f") or any(spill.holds(place) for spill in spills)
            if is_result and cell.find("v") and place not in self._written:
                attributes = {name: value for name, value in cell.attributes.items() if name not in ("t", "vm")}
                kept = "".join(self.part.source(child) for child in cell.children if child.name != "v")
                self.part.replace(cell, cell.element("c", attributes, kept))

    def save(self) -> None:
        root, added = self.part.root, dict[int, str]()
        for place, (attributes, content) in sorted(self._written.items()):
            xml = root.element("c", attributes, content)
            later = (cell for column, cell in self.cells.get(place.row, {}).items() if column > place.column)
            if cell := self.cell(place):
                self.part.replace(cell, xml)
            elif following := next(later, None):
                self.part.insert(following.start, xml)
            else:
                added[place.row] = added.get(place.row, "") + xml
        nodes = list(self.rows.values())
        for number, cells in added.items():
            if row := self.rows.get(number):
                self.part.append(row, cells)
            else:
                position = next((row.start for later, row in self.rows.items() if later > number), nodes[-1].end)
                self.part.insert(position, root.element("row", {"r": str(number)}, cells))
        if added and (dimension := root.find("dimension")):
            top, left, bottom, right = Area.parse(dimension.get("ref"))
            extent = f"{Place(top, left)}:{Place(max(bottom, *added), right)}"
            self.part.replace(dimension, root.element("dimension", {"ref": extent}))
