"""Reads text as Windows editors and spreadsheets save it."""

import codecs
import errno
import hashlib
import re
from collections.abc import Iterable
from pathlib import Path

from calcdocs.errors import CalcError
from calcdocs.messages import tr

MAX_FILE_BYTES = 50_000_000

_MARKS = ((codecs.BOM_UTF8, "utf-8-sig"), (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))
_LOOK_ALIKES = ("gbk", "cp949", "cp950", "euc_jp")
_REASONS = {
    errno.ENOENT: tr("No such file or directory"),
    errno.EACCES: tr("Permission denied"),
    errno.EPERM: tr("Operation not permitted"),
    errno.EEXIST: tr("File exists"),
    errno.EISDIR: tr("Is a directory"),
    errno.ENOTDIR: tr("Not a directory"),
    errno.ENOTEMPTY: tr("Directory not empty"),
    errno.ENOSPC: tr("No space left on device"),
    errno.EDQUOT: tr("Disk quota exceeded"),
    errno.EROFS: tr("Read-only file system"),
    errno.EFBIG: tr("File too large"),
    errno.ENAMETOOLONG: tr("File name too long"),
    errno.EINVAL: tr("Invalid argument"),
    errno.ELOOP: tr("Too many levels of symbolic links"),
    errno.EBUSY: tr("Device or resource busy"),
    errno.EMFILE: tr("Too many open files"),
    errno.EIO: tr("Input/output error"),
    errno.EADDRINUSE: tr("Address already in use"),
}


def reason_of(error: OSError) -> str:
    """Why the system refused. Where Windows gives a code of its own, its words are already the user's."""
    known = None if getattr(error, "winerror", None) else _REASONS.get(error.errno or 0)
    return known or error.strerror or str(error)


def read_bytes(path: Path, name: str) -> bytes:
    """The file's content. `name` is what messages call it."""
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            limit = MAX_FILE_BYTES // 1_000_000
            raise CalcError(
                tr("{name} is larger than {limit} MB.", name=name, limit=limit),
                tr("Keep only the part that the calculation needs."),
            )
        return path.read_bytes()
    except FileNotFoundError:
        raise CalcError(
            tr("{name} does not exist.", name=name), tr("Check the name. Paths start at the project's folder.")
        ) from None
    except OSError as error:
        remedy = tr("Check that it is a file you may read, and close any program that has it open.")
        raise CalcError(
            tr("{name} cannot be read: {strerror}.", name=name, strerror=reason_of(error)), remedy
        ) from None


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """Text with plain line ends, from UTF-8, UTF-16 or cp932 unless `encoding` names another."""
    for candidate in [encoding] if encoding else _encodings(data):
        try:
            text = data.decode(candidate)
        except UnicodeError:
            continue
        except LookupError:
            raise CalcError(
                tr("{encoding!r} is not an encoding.", encoding=encoding), tr('Use one such as "utf-8" or "cp932".')
            ) from None
        if "\0" not in text:
            if candidate == "cp932" and not encoding:
                _refuse_look_alike(data, text, name)
            return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    tried = encoding or tr("UTF-8, UTF-16 or Shift_JIS (cp932)")
    raise CalcError(tr("The file is not text in {tried}.", tried=tried), tr("Save it again as UTF-8."), file=name)


def read_text(path: Path, name: str) -> str:
    return decode(read_bytes(path, name), name)


def _refuse_look_alike(data: bytes, text: str, name: str) -> None:
    """Text in other code pages often passes for Shift_JIS, and would reach the report garbled."""
    # "m³" turns into "mｳ", and "Höhe" into "H" + one kanji + "e".
    runs = re.findall(r"[^\0-\x7f]+", text)
    strays = re.findall(r"(?<=[A-Za-z])[^\0-\x7f](?![^\0-\x7f])|(?<![^\0-\x7f])[^\0-\x7f](?=[A-Za-z])", text)
    # Chinese and Korean turn into half-width kana and rare kanji, with next to none of the everyday characters.
    characters = set("".join(runs))
    everyday = sum(character.encode("cp932", "replace")[0] < 0xA0 for character in characters)
    if 5 * everyday < len(characters) and any(_decodes(data, other) for other in _LOOK_ALIKES):
        other = tr("Chinese, Korean, Western or EUC-JP")
    elif len(strays) == len(runs) or re.search("[\ue000-\uf8ff]", "".join(strays)):
        other = tr("Western")
    else:
        return
    line = text.count("\n", 0, text.index((strays or runs)[0])) + 1
    cause = tr("The file's encoding could be Japanese (Shift_JIS) or {other}.", other=other)
    raise CalcError(cause, tr("Save it again as UTF-8."), file=name, line=line)


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True


def _encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    if data.count(0) > len(data) // 10:
        # UTF-16 without a mark: the zero halves of ASCII characters show the byte order.
        return ["utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"]
    return ["utf-8", "cp932"]


def other_line_ends(files: Iterable[bytes]) -> dict[str, str]:
    """The SHA-256 of each text → that of the same text after git has changed its line ends, on Windows or from it."""
    found = {}
    for data in files:
        other = data.replace(b"\r\n", b"\n") if b"\r\n" in data else data.replace(b"\n", b"\r\n")
        if b"\0" not in data and other != data:
            found[hashlib.sha256(data).hexdigest()] = hashlib.sha256(other).hexdigest()
    return found


def short_digest(content: str | bytes) -> str:
    """Enough of a SHA-256 to tell whether something was edited."""
    return hashlib.sha256(content.encode(errors="replace") if isinstance(content, str) else content).hexdigest()[:16]
