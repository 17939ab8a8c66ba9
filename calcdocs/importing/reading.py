"""Chooses a file's reader by its ending."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from calcdocs.errors import CalcError
from calcdocs.importing.model import Imported
from calcdocs.importing.writing import write_project
from calcdocs.messages import tr
from calcdocs.project.writing import refuse_used_folder

NOTEBOOK = ".ipynb"

# Each module has `translate(file: Path, say: Callable[[str], None]) -> Imported`, and loads only when it is needed.
_READERS = {
    **dict.fromkeys((".xlsx", ".xlsm", ".xls"), "workbook.translation"),
    NOTEBOOK: "notebook.translation",
}


def import_file(
    file: Path, folder: Path, say: Callable[[str], None] = lambda _: None, *, run: bool = False
) -> Imported:
    """`say` is told what is being done. `run` lets any code of a notebook run."""
    if file.suffix.lower() not in _READERS:
        raise CalcError(
            tr("{file} is not a kind of file that can be imported.", file=file),
            tr("Give a file that ends in one of {endings}, and then the new folder.", endings=", ".join(_READERS)),
        )
    refuse_used_folder(folder)
    options = {"run": run} if file.suffix.lower() == NOTEBOOK else {}
    imported = import_module(f"calcdocs.importing.{_READERS[file.suffix.lower()]}").translate(file, say, **options)
    write_project(imported, folder)
    return imported
