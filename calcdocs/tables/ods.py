"""The marks and the extent of each sheet of an .ods workbook, which python-calamine does not give."""

import io
import zipfile
from dataclasses import dataclass, field
from xml.parsers import expat

from calcdocs.errors import CalcError
from calcdocs.tables.cell_formats import CellFormat
from calcdocs.tables.grid import check_extent, column_letters
from calcdocs.tables.marks import UNCALCULATED, Marks, Merge, Place, sums_own_column

CONTENT = "content.xml"

_PER_CENT = CellFormat(after="%", scale=100)
_CELLS = ("table:table-cell", "table:covered-table-cell")


@dataclass(slots=True)
class _Sheet:
    marks: Marks = field(default_factory=lambda: Marks(knows_formats=True))
    has_cells: bool = False
    refusal: CalcError | None = None
    start: int = 0  # of its rows, in bytes
    end: int = 0


class Ods:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive, self.xml = archive, archive.read(CONTENT)
        self.sheets: dict[str, _Sheet] = {}
        self._sheet = _Sheet()
        self._lines, self._column, self._width = range(1, 1), 0, 0
        self._is_hidden = False
        self._unsure: dict[Place, str] = {}
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler, self._parser.EndElementHandler = self._open, self._close
        self._parser.Parse(self.xml, True)

    def has_cells(self, sheet: str) -> bool:
        return self.sheets[sheet].has_cells

    def marks(self, sheet: str) -> Marks:
        """Refuses a sheet that is too large to load."""
        if refusal := self.sheets[sheet].refusal:
            raise refusal
        return self.sheets[sheet].marks

    def loadable(self) -> bytes | None:
        """python-calamine loads every sheet at once, so it gets a copy in which those too large are empty."""
        large = [sheet for sheet in self.sheets.values() if sheet.refusal]
        if not large:
            return None
        xml = self.xml
        for sheet in reversed(large):
            xml = xml[: sheet.start] + xml[sheet.end :]
        with zipfile.ZipFile(copy := io.BytesIO(), "w") as archive:
            for name in self.archive.namelist():
                archive.writestr(name, xml if name == CONTENT else self.archive.read(name))
        return copy.getvalue()

    def _open(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._sheet = self.sheets[attributes.get("table:name", "")] = _Sheet()
            self._lines, self._width = range(1, 1), 0
            return
        self._sheet.start = self._sheet.start or self._parser.CurrentByteIndex
        if tag == "table:table-row":
            count = int(attributes.get("table:number-rows-repeated", 1))
            self._lines, self._column = range(self._lines.stop, self._lines.stop + count), 0
            self._is_hidden = attributes.get("table:visibility", "visible") != "visible"
        elif tag in _CELLS and not self._sheet.refusal:
            columns = range(self._column, self._column + int(attributes.get("table:number-columns-repeated", 1)))
            self._column = columns.stop
            if any(key.startswith("office:") or key == "table:formula" for key in attributes):
                try:
                    self._note(columns, attributes)
                except CalcError as refusal:
                    self._sheet.refusal = refusal

    def _close(self, tag: str) -> None:
        if tag == "text:p":  # a result of "" has no type either, but it has its text
            self._unsure = {}
        elif tag in _CELLS and self._unsure:
            self._sheet.marks.faults |= self._unsure
            self._unsure = {}
        elif tag == "table:table":
            self._sheet.end = self._parser.CurrentByteIndex

    def _note(self, columns: range, attributes: dict[str, str]) -> None:
        lines, marks = self._lines, self._sheet.marks
        self._sheet.has_cells, self._width = True, max(self._width, columns.stop)
        check_extent(lines.stop - 1, self._width)
        places = ((line, column) for line in lines for column in columns)
        kind, formula = attributes.get("office:value-type"), attributes.get("table:formula")
        if self._is_hidden:
            marks.hidden.update(lines)
        if attributes.get("calcext:value-type") == "error":
            marks.faults |= dict.fromkeys(places, "#REF!" if "#REF!" in (formula or "") else "#VALUE!")
        elif kind == "percentage":
            marks.formats |= dict.fromkeys(places, _PER_CENT)
        elif formula and not kind and '""' not in formula:
            self._unsure = dict.fromkeys(places, UNCALCULATED)
        if formula and sums_own_column(formula, column_letters(columns.start)):
            marks.sums.add((lines.start, columns.start))
        down, across = (int(attributes.get(f"table:number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
        if down or across:
            marks.merges.append(Merge(lines.start, columns.start, lines.start + down, columns.start + across))
