"""Synthetic workbooks. A formula comes with the value that Excel would save, as ("=A1*2", 6)."""

from dataclasses import dataclass
from pathlib import Path

import xlsxwriter

from calcdocs.importing.model import Imported
from calcdocs.importing.reading import import_file
from calcdocs.project.folder import open_project
from calcdocs.script.run import run_project


@dataclass
class Result:
    imported: Imported
    folder: Path

    @property
    def code(self):
        return "\n".join(text for name, text in self.imported.files.items() if name.endswith(".py"))

    @property
    def lines(self):
        return [line.strip() for line in self.code.splitlines()]

    @property
    def statuses(self):
        return {one.cell.rpartition("!")[2]: one.status for one in self.imported.cells}

    @property
    def ids(self):
        return {one.cell.rpartition("!")[2]: one.id for one in self.imported.cells}

    def said(self, address):
        return " ".join(one.message for one in self.imported.findings if one.cell.rpartition("!")[2] == address)

    def run(self, **inputs):
        project = open_project(self.folder)
        return run_project(
            project, {f"{next(iter(project.scripts))}.{name}": text for name, text in inputs.items()}
        ).record


def write_book(path, sheets, formats=(), dress=lambda book: None):
    with xlsxwriter.Workbook(path, {"strings_to_formulas": False, "strings_to_urls": False}) as book:
        styles = {address: book.add_format({"num_format": code}) for address, code in dict(formats).items()}
        for name, rows in (sheets if isinstance(sheets, dict) else {"Sheet1": sheets}).items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    style = styles.get(xlsxwriter.utility.xl_rowcol_to_cell(row, column))
                    if isinstance(cell, tuple):
                        sheet.write_formula(row, column, cell[0], style, cell[1])
                    elif cell is not None:
                        sheet.write(row, column, cell, style)
        dress(book)
    return path


def imported(folder, sheets, formats=(), dress=lambda book: None):
    file = write_book(folder / "book.xlsx", sheets, formats, dress)
    return Result(import_file(file, folder / "project"), folder / "project")
