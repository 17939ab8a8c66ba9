"""Data files that are not tables."""

import os

from calcdocs.project.access import open_data_file
from calcdocs.textfiles import decode


def read_text(path: str | os.PathLike[str], *, encoding: str | None = None) -> str:
    """A text file in UTF-8, UTF-16, Shift_JIS or the `encoding` given. The path starts at the project's folder."""
    file = open_data_file(path)
    return decode(file.data, file.name, encoding)
