"""What a workbook holds besides its cells. Whatever is not imported is reported."""

import posixpath
from collections import Counter
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from openpyxl.utils.cell import range_boundaries

from calcdocs.importing.workbook.book import Area, Book, ListObject
from calcdocs.messages import tr
from calcdocs.tables.findings import runs, shortened
from calcdocs.tables.grid import column_letters

_TRUE = ("1", "true")


def note_hidden(book: Book, rows: dict[str, Any], columns: dict[str, Any]) -> None:
    sheet = book.sheets[-1]
    sheet.hidden_rows = {int(float(row)) for row, marks in rows.items() if marks.get("hidden") in _TRUE}
    if filled := sorted(sheet.hidden_rows & sheet.rows.keys()):
        book.report(sheet.name, tr("Hidden rows are imported like the others: {rows}.", rows=shortened(runs(filled))))
    spans = [(int(one["min"]), int(one["max"])) for one in columns.values() if one.get("hidden") in _TRUE]
    if filled := sorted(one for one in sheet.columns if any(first <= one <= last for first, last in spans)):
        letters = ", ".join(column_letters(one - 1) for one in filled)
        book.report(sheet.name, tr("Hidden columns are imported like the others: {columns}.", columns=letters))


def read_attachments(book: Book, archive: ZipFile, path: str) -> None:
    name = book.sheets[-1].name
    counts: Counter[str] = Counter()
    for kind, target in _links(archive, path):
        if kind == "drawing":
            drawing = fromstring(archive.read(target))
            counts.update(element.tag.rpartition("}")[2] for element in drawing.iter())
            for shape in drawing.iterfind(".//{*}sp"):
                if len(text := _text(shape)) > 1:
                    book.report(name, tr("The text of a shape is not imported: “{text}”", text=text))
        elif kind == "comments":
            for comment in fromstring(archive.read(target)).iterfind(".//{*}comment"):
                message = tr("The cell's comment is not imported: “{text}”", text=_text(comment))
                book.report(f"{name}!{comment.get('ref')}", message)
        elif kind == "table":
            _read_list(book, fromstring(archive.read(target)))
        else:
            counts[kind] += 1
    others = sum(counts[kind] for kind in ("oleObject", "package", "control", "ctrlProp", "pivotTable"))
    for count, message in (
        (counts["pic"], tr("Pictures are not imported ({count}).", count=counts["pic"])),
        (shapes := counts["sp"] + counts["cxnSp"], tr("Shapes and lines are not imported ({count}).", count=shapes)),
        (charts := counts["graphicFrame"], tr("Charts are not imported ({count}).", count=charts)),
        (others, tr("Embedded equations, controls and pivot tables are not imported ({count}).", count=others)),
    ):
        if count:
            book.report(name, message)


def read_names_and_settings(book: Book, archive: ZipFile, path: str) -> None:
    root = fromstring(archive.read(path))
    for entry in root.iterfind("{*}definedNames/{*}definedName"):
        name, scope = entry.get("name", ""), entry.get("localSheetId")
        book.names[None if scope is None else int(scope), name.casefold()] = name, entry.text or ""
    settings = {name: text for entry in root.iterfind("{*}calcPr") for name, text in entry.items()}
    formulas = [cell for cell in book.cells.values() if cell.formula]
    # A program that writes formulas without working them out puts 0 for each, and asks Excel to do it on opening.
    if settings.get("fullCalcOnLoad") in _TRUE and not any(cell.value for cell in formulas):
        for cell in formulas:
            cell.value, cell.is_saved = None, False
    if settings.get("fullPrecision") in ("0", "false"):
        book.report("", tr("The workbook is set to precision as displayed. The project keeps full precision."))
    if settings.get("calcMode") == "manual":
        book.report("", tr("The workbook is set to manual calculation, so its saved values may be out of date."))
    if any(name.endswith("vbaProject.bin") for name in archive.namelist()):
        book.report("", tr("Macros are neither run nor imported. A value that one wrote is an input here."))


def _links(archive: ZipFile, path: str) -> Iterator[tuple[str, str]]:
    folder, name = posixpath.split(path)
    parts = set(archive.namelist())
    if (listing := f"{folder}/_rels/{name}.rels") in parts:
        for link in fromstring(archive.read(listing)):
            target = posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
            if target in parts:
                yield link.get("Type", "").rpartition("/")[2], target


def _text(element: Element) -> str:
    return " ".join("".join(part.text or "" for part in element.iterfind(".//{*}t")).split())[:200]


def _read_list(book: Book, table: Element) -> None:
    left, top, right, bottom = range_boundaries(table.get("ref"))
    top, bottom = top + int(table.get("headerRowCount", 1)), bottom - int(table.get("totalsRowCount", 0))
    headers = tuple(column.get("name", "").casefold() for column in table.iterfind(".//{*}tableColumn"))
    body = Area(len(book.sheets) - 1, top, left, bottom, right)
    book.lists[table.get("displayName", "").casefold()] = ListObject(body, headers)
