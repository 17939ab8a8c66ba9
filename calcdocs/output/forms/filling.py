"""Fills a project's forms: their cells, shapes, headers and footers. A placeholder anywhere else is refused."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from html import unescape

from calcdocs.document.cover import Revision, project_facts
from calcdocs.document.phrases import Phrases
from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.output.forms.book import Book, refusing_damage
from calcdocs.output.forms.cells import CellFiller, Warn, changes
from calcdocs.output.forms.names import Vocabulary
from calcdocs.output.forms.placeholders import OPENING, Filling, fillings
from calcdocs.output.forms.sheet import Area, Sheet
from calcdocs.output.forms.splicing import Node, Part
from calcdocs.output.forms.styles import Styles
from calcdocs.output.forms.texts import Change, cell_text, changed_runs, legible
from calcdocs.project.folder import Project
from calcdocs.project.forms import forms_of
from calcdocs.record.model import Notice, Record
from calcdocs.textfiles import read_bytes

_LONGEST_HEADER = 255
_MOST_LISTED = 5
_BEFORE_CALCULATION = ("sheets", "functionGroups", "externalReferences", "definedNames")
_LEFT_OVER = re.compile(r"[{｛]{2}[^<>{}]{1,200}[}｝]{2}")
# Excel's copies of what cells held, which it makes again.
_COPIES = re.compile(r"<(\w+:)?(strCache|multiLvlStrCache|sharedItems|sheetDataSet)\b.*?</\1?\2>", re.DOTALL)


def fill_forms(project: Project, record: Record) -> tuple[dict[str, bytes], list[Notice]]:
    """Each filled form by its file's name, and the warnings."""
    vocabulary = Vocabulary(record, _facts(project, record), project.settings.verdicts)
    files, forms = {}, []
    for name, path in forms_of(project).items():
        source = project.relative(path)
        data = read_bytes(path, source)
        with refusing_damage(source):
            forms.append(form := _Form(source, Book(data), vocabulary))
            files[name] = form.filled() or data
    warnings = [warning for form in forms for warning in form.warnings]
    shown = {id for form in forms for id in form.checks}
    unsaid = [check.id for check in record.checks if not check.ok and check.id not in shown]
    if unsaid and forms:
        listed = ", ".join(unsaid[:_MOST_LISTED]) + ", …" * (len(unsaid) > _MOST_LISTED)
        cause = tr("No form shows the NG of {checks}.", checks=listed)
        remedy = tr("Hand in the report with the forms, or give one a cell with {{{{ verdict() }}}}.")
        warnings.append(Notice(forms[0].source, cause + " " + remedy, "warning"))
    return files, warnings


def _facts(project: Project, record: Record) -> dict[str, str]:
    settings, phrases, report = project.settings, Phrases(record.language), record.report
    revision = Revision(report.revision, report.date) if report and report.revision else None
    return project_facts(settings, settings.title or record.title or project.name, revision, phrases)


class _Form:
    def __init__(self, source: str, book: Book, vocabulary: Vocabulary) -> None:
        self.source, self._book, self._vocabulary = source, book, vocabulary
        self.warnings: dict[Notice, None] = {}
        self.checks: set[str] = set()  # those whose verdict it shows
        self._count = 0  # of texts with placeholders
        self._shared = book.linked(book.path, "sharedStrings")
        self._styles = Styles(next(map(book.part, book.linked(book.path, "styles")), None))

    def filled(self) -> bytes | None:
        """None where it has nothing to fill."""
        book, changed = self._book, []
        sheets = dict(self._sheets())
        for path, sheet in sheets.items():
            changed += [sheet] * self._fill_cells(sheet)
            self._fill_headers(sheet)
            for drawing in book.linked(path, "drawing"):
                for part in (drawing, *book.linked(drawing, "chart")):
                    self._fill_shapes(sheet, book.part(part))
        if changed:
            self._recalculate(list(sheets.values()), changed)
        self._styles.save()
        self._refuse_left_overs(sheets)
        if self._count:
            return book.saved()
        cause = tr("The form has no placeholder, and is copied as it is.")
        self.warnings[Notice(self.source, cause + " " + tr("Type one like {{{{ pipe.v }}}}."), "warning")] = None
        return None

    def _sheets(self) -> Iterator[tuple[str, Sheet]]:
        book, root = self._book, self._book.workbook.root
        strings = [one for path in self._shared for one in book.part(path).root.children]
        links = book.links(book.path)
        areas = {one.get("localSheetId"): one.text for one in root.under("definedNames") if _is_print_area(one)}
        if not root.under("sheets"):
            raise LookupError
        for index, sheet in enumerate(root.under("sheets")):
            [id] = (value for name, value in sheet.attributes.items() if name.endswith(":id"))
            printed = []
            for reference in re.findall(r"!([$A-Z0-9:]+)(?=,|$)", areas.get(str(index), "")):
                with suppress(ValueError):
                    printed.append(Area.parse(reference))
            path = links[id][1]
            yield path, Sheet(sheet.get("name"), book.part(path), strings, printed)

    @contextmanager
    def _at(self, place: str, text: str) -> Iterator[Warn]:
        """Gives a function that warns of that place."""
        source = f"{self.source}: " + place

        def warn(fault: CalcError) -> None:
            self.warnings[Notice(source, fault.cause + " " + fault.remedy, "warning")] = None

        try:
            yield warn
        except CalcError as error:
            raise error.locate(source, text=legible(text[:200])) from None

    def _fillings(self, text: str, warn: Warn) -> list[Filling]:
        found = fillings(text, self._vocabulary)
        self._count += bool(found)
        for piece in (piece for filling in found for piece in filling.pieces):
            self.checks.update(piece.checks)
            if piece.uses and (row := self._vocabulary.last_row_of(piece.uses[0])):
                cause = tr("This is only the value of the loop's last row, {row}.", row=row)
                remedy = tr('Write script.table.column for all the rows, and add ["{row}"] for that one.', row=row)
                warn(CalcError(cause, remedy))
        return found

    def _fill_cells(self, sheet: Sheet) -> bool:
        filler, before = CellFiller(sheet, self._styles), self._count
        for place, cell in sheet.all_cells():
            if (formula := cell.find("f")) and _LEFT_OVER.search(formula.text):
                remedy = tr("Put the placeholder in a cell of its own, and let the formula refer to that cell.")
                with self._at(f"{sheet.name}!{place}", f"={formula.text}"):
                    raise CalcError(tr("A placeholder cannot stand in a formula."), remedy)
            if (string := sheet.string(place)) and _has_braces(text := cell_text(string)):
                with self._at(f"{sheet.name}!{place}", text) as warn:
                    if found := self._fillings(text, warn):
                        filler.fill(place, string, found, warn)
        sheet.save()
        return self._count > before

    def _changes(self, text: str, warn: Warn) -> list[Change]:
        """Outside the cells."""
        found = self._fillings(text, warn)
        if any(piece.keys is not None for filling in found for piece in filling.pieces):
            raise CalcError(tr("A column of a table needs cells to go into."), tr("Move the placeholder to a cell."))
        return [(start, end, legible(new)) for start, end, new in changes(text, found, 0, warn)]

    def _fill_shapes(self, sheet: Sheet, part: Part) -> None:
        for paragraph in (node for node in part.root.descendants() if node.name == "p"):
            runs = [found for run in paragraph.children if run.name == "r" and (found := run.find("t"))]
            texts = [run.text for run in runs]
            if _has_braces(text := "".join(texts)):
                with self._at(tr("a shape on {sheet}", sheet=sheet.name), text) as warn:
                    for run, new in zip(runs, changed_runs(texts, self._changes(text, warn)), strict=True):
                        part.set_text(run, new)

    def _fill_headers(self, sheet: Sheet) -> None:
        for node in sheet.part.root.under("headerFooter"):
            if _has_braces(text := node.text):
                with self._at(tr("the header or footer of {sheet}", sheet=sheet.name), text) as warn:
                    # & opens a code, and digits straight after &12 would be read as a part of that size.
                    made = [
                        (start, end, " " * bool(re.search(r"&[0-9]+$", text[:start])) + new.replace("&", "&&"))
                        for start, end, new in self._changes(text, warn)
                    ]
                    [new] = changed_runs([text], made)
                    if len(new) > _LONGEST_HEADER:
                        cause = tr("A header or footer holds only {most} characters.", most=_LONGEST_HEADER)
                        raise CalcError(cause, tr("Shorten it."))
                    sheet.part.set_text(node, new)

    def _recalculate(self, sheets: Sequence[Sheet], changed: Sequence[Sheet]) -> None:
        part, root = self._book.workbook, self._book.workbook.root
        names = (re.escape(one.get("name")) for one in root.under("definedNames"))
        looks_elsewhere = re.compile("|".join([r"[!\[]|INDIRECT", *names]), re.IGNORECASE)
        for sheet in sheets:
            formulas = (formula.text for _, cell in sheet.all_cells() if (formula := cell.find("f")))
            if sheet in changed or any(map(looks_elsewhere.search, formulas)):
                sheet.forget_results()
        if settings := root.find("calcPr"):
            part.replace(settings, root.element("calcPr", settings.attributes | {"fullCalcOnLoad": "1"}))
        else:
            position = max(child.end for child in root.children if child.name in _BEFORE_CALCULATION)
            part.insert(position, root.element("calcPr", {"fullCalcOnLoad": "1"}))

    def _refuse_left_overs(self, sheets: dict[str, Sheet]) -> None:
        """In the parts as they were: what has been put in may hold braces of its own."""
        done = {*self._shared}
        texts = {}
        for path, sheet in sheets.items():
            drawings = self._book.linked(path, "drawing")
            done |= {path, *drawings, *(chart for one in drawings for chart in self._book.linked(one, "chart"))}
            others = (one for one in sheet.part.root.children if one.name not in ("sheetData", "headerFooter"))
            texts[path] = "".join(map(sheet.part.source, others))
        for path, data in self._book.contents().items():
            if path not in done and path.startswith("xl/") and path.endswith((".xml", ".vml")):
                texts[path] = _COPIES.sub("", data.decode(errors="replace"))
        for path, xml in texts.items():
            if found := _LEFT_OVER.search(unescape(xml)) or _LEFT_OVER.search(unescape(re.sub("<[^>]*>", "", xml))):
                owners = (one.name for key, one in sheets.items() if path in (key, *self._targets(key)))
                cause = tr("A placeholder stands where it cannot be filled, such as in a comment or a sheet's name.")
                remedy = tr("Move it to a cell, a shape, the header or the footer, or delete it.")
                with self._at(next(owners, path), found[0]):
                    raise CalcError(cause, remedy)

    def _targets(self, path: str) -> list[str]:
        return [target for _, target in self._book.links(path).values()]


def _has_braces(text: str) -> bool:
    return bool(OPENING.search(text) or re.search(r"[}｝]\s*[}｝]", text))


def _is_print_area(name: Node) -> bool:
    return name.get("name").endswith("Print_Area")
