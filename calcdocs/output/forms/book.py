"""The parts of an .xlsx file. It is written again with only those changed that were edited."""

import copy
import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import unquote
from xml.parsers.expat import ExpatError

from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.output.forms.splicing import Part

_MOST_UNPACKED = 200_000_000
_MOST_XML = 20_000_000  # some 500,000 cells
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # .xls, and every workbook that has a password
_SAVE_AS = tr("Open it in Excel, and save it as an Excel Workbook (.xlsx) without a password.")
_DAMAGE = (zipfile.BadZipFile, zlib.error, ExpatError, EOFError, OSError, RuntimeError, LookupError, ValueError)


@contextmanager
def refusing_damage(name: str) -> Iterator[None]:
    try:
        yield
    except CalcError as error:
        raise error.locate(name) from None
    except _DAMAGE as error:
        raise CalcError(tr("The form is damaged, or is not an Excel workbook."), _SAVE_AS, file=name) from error


class Book:
    def __init__(self, data: bytes) -> None:
        if data.startswith(_COMPOUND_FILE):
            raise CalcError(tr("The form has a password, or is in Excel's old format (.xls)."), _SAVE_AS)
        archive = zipfile.ZipFile(io.BytesIO(data))
        self._entries = archive.infolist()
        if sum(entry.file_size for entry in self._entries) > _MOST_UNPACKED:
            raise _too_large()
        self._stored = {_key(entry.filename): archive.read(entry) for entry in self._entries}
        if len(self._stored) < len(self._entries):
            raise zipfile.BadZipFile
        if b"macroEnabled" in self._stored["[content_types].xml"]:
            raise CalcError(tr("The form is a workbook with macros (.xlsm) under another name."), _SAVE_AS)
        self._parts: dict[str, Part] = {}
        self.path = self.linked("", "officeDocument")[0]
        self.workbook = self.part(self.path)

    def part(self, path: str) -> Part:
        if path not in self._parts:
            if sum(len(self._stored[one]) for one in (*self._parts, path)) > _MOST_XML:
                raise _too_large()
            self._parts[path] = Part(self._stored[path])
        return self._parts[path]

    def links(self, path: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that this one names, by its id."""
        folder, name = posixpath.split(path)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        links = self.part(listing).root.children if listing in self._stored else []
        return {
            link.get("Id"): (
                link.get("Type").rpartition("/")[2],
                _key(posixpath.normpath(posixpath.join("/", folder, link.get("Target")))),
            )
            for link in links
            if link.get("TargetMode") != "External"
        }

    def linked(self, path: str, *kinds: str) -> list[str]:
        return [target for kind, target in self.links(path).values() if kind in kinds and target in self._stored]

    def contents(self) -> dict[str, bytes]:
        return self._stored | {path: part.edited() for path, part in self._parts.items()}

    def saved(self) -> bytes:
        """With the form's own order and dates, so that it is the same every time."""
        contents, file = self.contents(), io.BytesIO()
        with zipfile.ZipFile(file, "w") as archive:
            for entry in map(copy.copy, self._entries):
                entry.extra = b""
                archive.writestr(entry, contents[_key(entry.filename)])
        return file.getvalue()


def _key(path: str) -> str:
    return unquote(path).replace("\\", "/").lstrip("/").lower()


def _too_large() -> CalcError:
    remedy = tr("Delete the sheets that are not handed in, and the unused rows and columns that have a format.")
    return CalcError(tr("The workbook is too large to be filled as a form."), remedy)
