"""Opens the files that a script names, and notes each one's hash for the record."""

import hashlib
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path

from calcdocs.project.folder import Project, root_of
from calcdocs.textfiles import read_bytes

_building: ContextVar[tuple[Project, dict[str, str]] | None] = ContextVar("building", default=None)


@dataclass(frozen=True, slots=True)
class DataFile:
    name: str  # as messages and the record call it
    data: bytes


@contextmanager
def files_of(project: Project) -> Iterator[dict[str, str]]:
    """Makes paths start at the project's folder. Gives the SHA-256 of each file that is opened meanwhile."""
    digests: dict[str, str] = {}
    token = _building.set((project, digests))
    try:
        yield digests
    finally:
        _building.reset(token)


def open_data_file(path: str | os.PathLike[str]) -> DataFile:
    given = Path(os.fspath(path).replace("\\", "/"))
    building = _building.get()
    if building is None:
        found = next((folder / given for folder in _plain_python_folders() if (folder / given).exists()), given)
        return DataFile(given.as_posix(), read_bytes(found, given.as_posix()))
    project, digests = building
    found = Path(os.path.normpath(project.root / given))
    name = project.relative(found) if given.is_absolute() else given.as_posix()
    data = read_bytes(found, name)
    digests[name] = hashlib.sha256(data).hexdigest()
    return DataFile(name, data)


def _plain_python_folders() -> list[Path]:
    script = Path(getattr(sys.modules["__main__"], "__file__", "."))
    return [root_of(script.resolve()), Path.cwd()]
