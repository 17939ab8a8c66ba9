"""A path as it was typed → the file, however its name is stored; or why there is none."""

import os
import re
import string
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path

from calcdocs.errors import CalcError
from calcdocs.messages import tr

_ESCAPES = {"\a": "a", "\b": "b", "\f": "f", "\n": "n", "\r": "r", "\t": "t", "\v": "v"}
_CONTROL = re.compile(r"[\0-\x1f\x7f-\x9f]")


def composed(name: str) -> str:
    """macOS may store ポ as ホ and a mark, and so may a folder that was copied from it."""
    return unicodedata.normalize("NFC", name)


def folded(name: str) -> str:
    """The same for names that differ only in case, width or Unicode form."""
    return unicodedata.normalize("NFKC", name).casefold().strip()


def as_stored(path: Path) -> Path:
    """The path, with each name in the Unicode form that the disk has it in."""
    if str(path).isascii() or os.path.lexists(path) or path.parent == path:
        return path
    folder = as_stored(path.parent)
    alike = [name for name in _names_in(folder) if composed(name) == composed(path.name)]
    return folder / (path.name if path.name in alike or not alike else alike[0])


def refuse_escapes(typed: str) -> None:
    r"""In "data\new.csv", Python, Jinja and TOML all read \n as a line break. No file on Windows has such a name."""
    if found := _CONTROL.search(typed):
        meant = _CONTROL.sub(lambda one: "\\" + _escape_of(one[0]), typed)
        raise _eaten_backslash(meant, _escape_of(found[0]))


def missing_file(root: Path, typed: str) -> CalcError:
    """For a path, from `root`, that leads to no file."""
    cause, path = tr("{name} does not exist.", name=typed), typed.replace("\\", "/")
    for meant, escape in _with_a_backslash(root, path):
        return _eaten_backslash(meant, escape)
    if os.name != "nt" and re.match(r"[A-Za-z]:/", path):
        remedy = tr("Copy the file into the project, and give its path from the project's folder.")
        return CalcError(cause + " " + tr("It is a path on a Windows computer."), remedy)
    if os.path.lexists(as_stored(root / path)) and not os.path.lexists(root / path):
        cause = tr("{typed} is stored under a name in another Unicode form, as macOS writes it.", typed=typed)
        return CalcError(cause, tr("Read it with read_table or read_text, or rename it by typing its name again."))
    near = _nearest(root, path) or _in_a_folder(root, path)
    guess = tr("Did you mean {names}? ", names=repr(near)) if near else ""
    return CalcError(cause, guess + tr("Check the name. Paths start at the project's folder."))


def _escape_of(character: str) -> str:
    return _ESCAPES.get(character) or f"{ord(character):o}"


def _eaten_backslash(meant: str, escape: str) -> CalcError:
    slashed = meant.replace("\\", "/")
    return CalcError(
        tr("In the path {meant}, \\{escape} was read as one character.", meant=meant, escape=escape),
        tr("Write / between folders, which works on Windows too: {path}", path=slashed),
    )


def _with_a_backslash(root: Path, path: str) -> Iterator[tuple[str, str]]:
    r"""Files that are there, and whose path loses a backslash without trace: \_ in Markdown, \101 in Python."""
    for at, character in enumerate(path[:260]):
        for escape in [character] * (character in string.punctuation) + [f"{ord(character):03o}"]:
            if at and os.path.isfile(as_stored(root / path[:at] / (escape + path[at + 1 :]).lstrip("/"))):  # noqa: PTH113
                yield f"{path[:at]}\\{escape}{path[at + 1 :]}", escape


def _nearest(root: Path, path: str) -> str:
    """Explorer hides the .txt of a.csv.txt, and its Copy as Path adds quotes. A Japanese font draws \\ as ¥."""
    cleaned = re.sub("[¥￥／＼]", "/", re.sub('["\u202a-\u202e]', "", path))
    folder, names = (root, []) if not Path(cleaned).anchor else (Path(Path(cleaned).anchor), [Path(cleaned).anchor])
    for part in Path(cleaned).parts[len(names) :]:
        known = {folded(name): name for name in _names_in(folder)} | {"..": ".."}
        close = get_close_matches(folded(part), known, n=1, cutoff=0.7)
        if not close:
            return ""
        folder /= known[close[0]]
        names.append(composed(known[close[0]]))
    return Path(*names).as_posix() if names and Path(*names).as_posix() != path else ""


def _in_a_folder(root: Path, path: str) -> str:
    """A file of that name in data/ or another of the project's own folders."""
    name = folded(Path(path).name)
    folders = (folder for folder in _names_in(root) if folder not in ("build", "revisions") and folder[0] != ".")
    found = (f"{folder}/{one}" for folder in folders for one in _names_in(root / folder) if folded(one) == name)
    return next((composed(one) for one in found if one != path), "")


def _names_in(folder: Path) -> list[str]:
    with suppress(OSError, ValueError):
        return sorted(path.name for path in folder.iterdir())
    return []
