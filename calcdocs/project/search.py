"""Finds where a text was typed, for a fault that shows only once the report has been put together."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from calcdocs.errors import CalcError
from calcdocs.project.folder import Project
from calcdocs.project.paths import as_stored
from calcdocs.project.settings import FILE
from calcdocs.textfiles import read_text


@contextmanager
def placing_faults(project: Project, data_files: Iterable[str]) -> Iterator[None]:
    try:
        yield
    except CalcError as error:
        if error.culprit and (place := _first_line_with(error.culprit, project, data_files)):
            error.locate(*place, error.text)
        raise


def _first_line_with(text: str, project: Project, data_files: Iterable[str]) -> tuple[str, int] | None:
    """The file and the line. A comment on a line of its own is not printed, and so does not count."""
    own = [*project.scripts.values(), *filter(None, [project.report]), project.root / FILE]
    for path in [*own, *(as_stored(project.root / name) for name in data_files)]:
        with suppress(CalcError):  # there is no such file, or it is a workbook
            name = project.relative(path)
            for number, line in enumerate(read_text(path, name).split("\n"), 1):
                if text in line and not (path.suffix == ".py" and line.lstrip().startswith("#")):
                    return name, number
    return None
