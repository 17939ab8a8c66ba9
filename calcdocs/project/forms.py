"""The workbooks in a project's forms/ folder."""

import hashlib
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.project.folder import Project
from calcdocs.project.paths import composed, folded
from calcdocs.record.model import Object, Record

FOLDER = "forms"


def is_form(name: str) -> bool:
    """Not Excel's lock file, a hidden file or one that is set aside."""
    return name.lower().endswith(".xlsx") and not name.startswith(("~$", ".", "__"))


def forms_of(project: Project) -> dict[str, Path]:
    """By the name that each is written under. One chapter alone could not fill them."""
    paths = []
    with suppress(OSError):
        paths = [] if project.is_chapter else sorted((project.root / FOLDER).iterdir())
    forms: dict[str, Path] = {}
    for path in (path for path in paths if is_form(path.name) and not path.is_dir()):
        if (other := forms.setdefault(folded(path.name), path)) != path:
            cause = tr("{name} and {other} would be one file on Windows.", name=path.name, other=other.name)
            raise CalcError(cause, tr("Rename one of them."), file=project.relative(path))
    return {composed(path.name): path for path in forms.values()}


def with_forms(record: Record, project: Project) -> Record:
    """With a digest of each, whatever is being written: a form that is edited makes another edition."""
    files, objects = {}, {}
    for name, path in forms_of(project).items():
        with suppress(OSError), path.open("rb") as file:  # filling it says why it cannot be read
            id, digest = f"{FOLDER}/{name}", hashlib.file_digest(file, "sha256").hexdigest()
            files[id], objects[id] = digest, Object(kind="input", source=id, name=id, form="file", value=digest[:16])
    return replace(record, files=record.files | files, objects=record.objects | objects) if files else record


def forms_among(files: Iterable[str]) -> list[str]:
    """The names of the forms among a record's files."""
    paths = (file.partition("/") for file in files)
    return [name for folder, _, name in paths if folder == FOLDER and is_form(name) and not re.search(r"[/\\:]", name)]


def refuse_overwriting(project: Project, record: Record, folder: Path) -> None:
    """A filled form has its blank's name, and may have that of a data file."""
    for name in forms_among(record.files):
        for read in record.files:
            with suppress(OSError):
                if (folder / name).samefile(project.root / read):
                    cause = tr("The filled form would replace {file}, which the project reads.", file=read)
                    raise CalcError(cause, tr("Give --out another folder."))
