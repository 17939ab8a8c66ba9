"""Opens the files that a script names, and notes each one's hash for the record."""

import hashlib
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path

from calcdocs.project.folder import Project, root_of
from calcdocs.project.paths import as_stored, composed, missing_file, refuse_escapes
from calcdocs.textfiles import read_bytes

# The project, each file's digest by its name, and the names given to files outside the project.
_building: ContextVar[tuple[Project, dict[str, str], dict[Path, str]] | None] = ContextVar("building", default=None)


@dataclass(frozen=True, slots=True)
class DataFile:
    name: str  # as messages and the record call it
    data: bytes


@contextmanager
def files_of(project: Project) -> Iterator[dict[str, str]]:
    """Makes paths start at the project's folder. Gives the SHA-256 of each file that is opened meanwhile."""
    digests: dict[str, str] = {}
    token = _building.set((project, digests, {}))
    try:
        yield digests
    finally:
        _building.reset(token)


def open_data_file(path: str | os.PathLike[str]) -> DataFile:
    refuse_escapes(os.fspath(path))
    given = Path(os.fspath(path).replace("\\", "/"))
    building = _building.get()
    if building is None:
        return DataFile(composed(given.as_posix()), read_bytes(_find(_plain_python_folders(), given), given.as_posix()))
    project, digests, outside = building
    found = _find([project.root], given)
    name = _name_of(found, project, outside) if given.is_absolute() else composed(given.as_posix())
    data = read_bytes(found, name)
    digests[name] = hashlib.sha256(data).hexdigest()
    return DataFile(name, data)


def _find(folders: list[Path], given: Path) -> Path:
    for folder in folders:
        found = as_stored(Path(os.path.normpath(folder / given)))
        with suppress(FileNotFoundError, NotADirectoryError):
            with suppress(PermissionError):  # reading it will say so
                found.stat()
            return found
    raise missing_file(folders[0], given.as_posix())


def _name_of(path: Path, project: Project, outside: dict[Path, str]) -> str:
    """A file from elsewhere has its base name, and as few of its folders as tell it from every other file."""
    real = path.resolve()
    for inside in (path, real):
        if inside.is_relative_to(project.root):
            return project.relative(inside)
    if real not in outside:
        longer = ("/".join(("…", *path.parts[start:])) for start in reversed(range(len(path.parts) - 1)))
        names = (composed(name) for name in (path.name, *longer))
        outside[real] = next(
            name for name in names if name not in outside.values() and not as_stored(project.root / name).exists()
        )
    return outside[real]


def _plain_python_folders() -> list[Path]:
    script = Path(getattr(sys.modules["__main__"], "__file__", "."))
    return [root_of(script.resolve()), Path.cwd()]
