"""Reads a workbook with openpyxl, a row at a time, and takes each cell's formula and saved value together."""

import io
import math
import re
import warnings
from datetime import date, time, timedelta
from pathlib import Path
from typing import Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils.cell import range_boundaries
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from calcdocs.errors import CalcError
from calcdocs.importing.workbook import extras
from calcdocs.importing.workbook.book import MOST_CELLS, MOST_FORMULAS, Book, Cell, Fault, Place, Sheet, too_large
from calcdocs.importing.workbook.characters import replace_unprintable
from calcdocs.importing.workbook.opening import damaged, workbook_bytes
from calcdocs.messages import tr

_JAPANESE_DATES = {*range(27, 32), 34, 35, 36, *range(50, 59)}


class _Parser(WorkSheetParser):
    def parse_cell(self, element: Any) -> dict[str, Any]:
        found = super().parse_cell(element)
        if element.find(FORMULA_TAG) is not None:
            found["formula"] = self.parse_formula(element)
            if element.get("t") == "str" and element.find(VALUE_TAG) is not None:
                found["value"] = found["value"] or ""
        return found


def load_book(file: Path) -> Book:
    data, is_converted = workbook_bytes(file)
    try:
        with warnings.catch_warnings(action="ignore"):
            book = _read(ExcelReader(io.BytesIO(data), read_only=True, keep_links=False))
    except (CalcError, MemoryError):
        raise
    except Exception:  # openpyxl fails in as many ways as a file can be broken
        raise damaged() from None
    if is_converted:
        book.report(
            "", tr("LibreOffice converted the .xls file, and may have recalculated the values to compare with.")
        )
    replace_unprintable(book)
    if not book.cells:
        raise CalcError(tr("The workbook has no cells with anything in them."), tr("Check the file's name."))
    return book


def _read(reader: Any) -> Book:
    reader.read_manifest()
    reader.read_strings()
    reader.read_workbook()
    apply_stylesheet(reader.archive, reader.wb)
    book, styles = Book(reader.wb.epoch), _styles(reader.wb)
    for entry, link in reader.parser.find_sheets():
        book.sheets.append(Sheet(entry.name))
        if entry.state != "visible":
            book.report(entry.name, tr("The sheet is hidden. It is imported like the others."))
        if link.Type.endswith("/worksheet"):
            with reader.archive.open(link.target) as source:
                _read_sheet(book, _Parser(source, reader.shared_strings, data_only=True), styles)
            extras.read_attachments(book, reader.archive, link.target)
        else:
            book.report(entry.name, tr("The sheet is a chart or a macro, and is not imported."))
    extras.read_names_and_settings(book, reader.archive, reader.parser.workbook_part_name)
    return book


def _styles(workbook: Any) -> list[tuple[str, bool]]:
    """Each style's number format, and whether it stands out."""
    fonts, styles = workbook._fonts, []
    for style in workbook._cell_styles:
        number, font = style.numFmtId, fonts[style.fontId]
        if number >= BUILTIN_FORMATS_MAX_SIZE:
            code = workbook._number_formats[number - BUILTIN_FORMATS_MAX_SIZE]
        else:
            code = "yyyy/m/d" if number in _JAPANESE_DATES else BUILTIN_FORMATS.get(number, "General")
        styles.append((code, bool(font.b or font.u or (font.sz or 0) > max(fonts[0].sz or 0, 11) + 1)))
    return styles


def _read_sheet(book: Book, parser: Any, styles: list[tuple[str, bool]]) -> None:
    index, sheet = len(book.sheets) - 1, book.sheets[-1]
    cells: dict[Place, Cell] = {}
    arrays = []
    formulas = sum(bool(cell.formula) for cell in book.cells.values())
    for _, row in parser.parse():
        for found in row:
            value, formula = _value(found, book), found.get("formula")
            if formula is None and value in (None, ""):
                continue
            place = Place(index, found["row"], found["column"])
            cell = cells[place] = Cell(place, value, place.row, place.column, is_saved=value is not None)
            if (found["style_id"] or 0) < len(styles):
                cell.number_format, cell.is_prominent = styles[found["style_id"] or 0]
            if formula is not None:
                formulas += 1
                cell.formula = formula if isinstance(formula, str) else getattr(formula, "text", "=TABLE()")
                arrays += [] if isinstance(formula, str) else [(cell, formula.ref)]
        if len(book.cells) + len(cells) > MOST_CELLS:
            raise too_large(tr("It has more than {count:,} cells.", count=MOST_CELLS))
        if formulas > MOST_FORMULAS:
            raise too_large(tr("It has more than {count:,} formulas.", count=MOST_FORMULAS))
    for first, extent in arrays:
        left, top, right, bottom = range_boundaries(extent)
        book.spend(10 * (bottom - top + 1) * (right - left + 1))
        for place in (Place(index, row, column) for row in range(top, bottom + 1) for column in range(left, right + 1)):
            cell = cells.setdefault(place, Cell(place, None, place.row, place.column, is_saved=False))
            cell.formula, cell.array = first.formula, first.place
    for merge in parser.merged_cells.mergeCell if parser.merged_cells else ():
        if merged := cells.get(Place(index, merge.min_row, merge.min_col)):
            merged.bottom, merged.right = merge.max_row, merge.max_col
    for place in sorted(cells):
        book.cells[place] = cells[place]
        sheet.rows.setdefault(place.row, []).append(cells[place])
        sheet.columns.setdefault(place.column, []).append(cells[place])
    extras.note_hidden(book, parser.row_dimensions, parser.column_dimensions)
    if parser.formatting:
        book.report(sheet.name, tr("Conditional formats are not imported. If a colour is a verdict, write a check."))


def _value(found: dict[str, Any], book: Book) -> float | str | bool | Fault | None:
    value = found["value"]
    if value is None or isinstance(value, bool):
        return value
    if found["data_type"] == "e":
        return Fault(str(value))
    if isinstance(value, date | time | timedelta):
        return float(to_excel(value, book.epoch))
    if isinstance(value, str):
        return re.sub("_x000[9AD]_", " ", value)
    return float(value) if math.isfinite(value) else Fault("#NUM!")
