"""Finds the files of a project's folder that look like a part of it and are none, and copies that have become one."""

import ast
import os
import re
import warnings
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.project.folder import Project, is_machinery
from calcdocs.project.forms import FOLDER as FORMS
from calcdocs.project.forms import is_form
from calcdocs.project.paths import folded
from calcdocs.project.settings import FILE, parse_settings
from calcdocs.textfiles import decode

_LARGEST_SCRIPT = 2_000_000
_OUTPUTS = ("build", "revisions")
_BY_PROGRAMS = ("~$", "._", ".#", ".~")  # Office's, macOS's and editors' notes about the file of that name
_BACKUP = re.compile(r"[.#]?(?P<original>.+?)(~|#|\.(bak|orig|old|tmp|sw.)|\W(zone\.identifier))")
_PYTHON = re.compile(r"[.,。、](pyw?|ipynb)(\W|$)")
_USES_CALCDOCS = re.compile(r"\b(from|import) +(calcdocs|calcs)\b")
# What Explorer, Finder, browsers, Dropbox and OneDrive add to the name of a second file.
_COPY_MARK = re.compile(r"[ _の-].*(コピー|copy).*|(コピー|copy)\b.*( |~)| ?\(\d+\)|-(desktop|laptop)-[\w-]+")
_WORKBOOK = re.compile(r"\.(xls[xmb]?|xlt[xm]?|ods)$")
_DEFINITIONS = (ast.FunctionDef, ast.ClassDef)
_IF_MEANT = tr("If it is meant to be left out, start its name or its folder's with two underscores.")
_HIDDEN_ENDING = tr("Explorer shows a name's ending only under View > File name extensions.")


@dataclass(frozen=True, slots=True)
class Stray:
    name: str
    cause: str
    remedy: str  # "" for a file that was set aside on purpose, which is only mentioned


def strays_of(project: Project, used: Collection[Path] = ()) -> list[Stray]:
    """`used` are the files that the scripts imported or read. A lone script's folder may hold anything."""
    if project.lone:
        return []
    own = [*project.scripts.values(), project.root / FILE, *filter(None, [project.report])]
    known = {_identity(path) for path in (*own, *used)}
    found = list(_copies(project))
    for path in _files(project.root):
        stray = _misnamed_setting(project, path) or _idle_form(project, path) or _idle_script(project, path)
        if stray and _identity(path) not in known and not _is_backup(path, own):
            found.append(stray)
    return found


def _identity(path: Path) -> object:
    """One file has many spellings where case does not count, or through a link."""
    with suppress(OSError):
        status = path.stat()
        return (status.st_dev, status.st_ino or os.path.normcase(path))  # some network drives have no numbers
    return path


def _files(root: Path) -> Iterator[Path]:
    # The walk follows no link, and calcs/ may be one.
    for top in [root, *filter(Path.is_symlink, [root / "calcs"])]:
        for parent, folders, names in os.walk(top):
            here = Path(parent)
            folders[:] = sorted(name for name in folders if not _is_apart(here / name, root))
            yield from (here / name for name in sorted(names) if not name.startswith(_BY_PROGRAMS))


def _is_apart(folder: Path, root: Path) -> bool:
    """Output, tools, or a project of its own."""
    if is_machinery(folder) or (folder.parent == root and folder.name in _OUTPUTS):
        return True
    has_settings = os.path.isfile(folder / FILE) and os.path.isdir(folder / "calcs")  # noqa: PTH112, PTH113
    return has_settings and not folder.is_relative_to(root / "calcs")


def _is_backup(path: Path, own: list[Path]) -> bool:
    found = _BACKUP.fullmatch(folded(path.name))
    return bool(found and any(one.parent == path.parent and folded(one.name) == found["original"] for one in own))


def _is_set_aside(project: Project, path: Path) -> bool:
    return any(part.startswith((".", "__")) for part in path.relative_to(project.root).parts)


def _misnamed_setting(project: Project, path: Path) -> Stray | None:
    if path.parent not in (project.root, project.root / "calcs") or _is_set_aside(project, path):
        return None
    name = folded(path.name)
    for wanted, passes_for in ((FILE, _holds_settings), ("report.md", _places_scripts)):
        is_there = (project.root / wanted).is_file()
        is_named_so = re.fullmatch(rf"{re.escape(wanted)}(\.(txt|md|toml))*", name)
        is_text = name.endswith((".txt", ".md", ".markdown", ".toml", ".tml", ".ini")) or "." not in name
        if is_named_so or (is_text and not is_there and not name.startswith("readme") and passes_for(_text(path))):
            cause = tr("This file is not read: only {wanted} in the project's folder is.", wanted=wanted)
            action = (
                tr("Move what you need into {wanted}, and delete it.", wanted=wanted)
                if is_there
                else tr("Make it {wanted}.", wanted=wanted)
            )
            hint = (" " + _HIDDEN_ENDING) * name.endswith(".txt")
            return Stray(project.relative(path), cause, action + hint + " " + _IF_MEANT)
    return None


def _holds_settings(text: str) -> bool:
    with suppress(CalcError):
        return bool(parse_settings(text).lines)
    return False


def _places_scripts(text: str) -> bool:
    return bool(re.search(r"(?m)^\{\{ *calc\(", text))


def _idle_form(project: Project, path: Path) -> Stray | None:
    """The authority's own .xls may lie beside the .xlsx that was made of it."""
    folder = project.root / FORMS
    if path.parent != folder or is_form(path.name) or not _WORKBOOK.search(folded(path.name)):
        return None
    if _is_set_aside(project, path) or path.with_suffix(".xlsx").exists():
        return None
    cause = tr("This form is not filled: only forms/*.xlsx are.")
    action = tr("Open it in Excel, and save it there as an Excel Workbook (.xlsx). That leaves out any macros.")
    return Stray(project.relative(path), cause, action + " " + _IF_MEANT)


def _idle_script(project: Project, path: Path) -> Stray | None:
    parts = path.relative_to(project.root).parts
    is_in_calcs, is_named_so = folded(parts[0]) == "calcs", bool(_PYTHON.search(folded(path.name)))
    if not (is_in_calcs or is_named_so):
        return None
    text, name = _text(path), project.relative(path)
    calculates = bool(_USES_CALCDOCS.search(text)) and _calculates(text, when_unreadable=is_named_so)
    if _is_set_aside(project, path):
        return Stray(name, tr("This script is set aside by its name, and is not run."), "") if calculates else None
    # Only where scripts belong is the name enough.
    if not (calculates or (is_in_calcs and len(parts) == 2 and is_named_so and path.suffix != ".pyc")):
        return None
    cause = tr("This script is not run, so none of its checks is in the report.")
    stem = _PYTHON.split(path.name.replace(path.suffix, path.suffix.lower()))[0].removesuffix(".txt")
    action = tr("Only calcs/*.py are run: make it calcs/{stem}.py, or another name if that is taken.", stem=stem)
    hint = (" " + _HIDDEN_ENDING) * (path.suffix.lower() != ".py")
    return Stray(name, cause, action + hint + " " + _IF_MEANT)


def _calculates(text: str, when_unreadable: bool) -> bool:
    """Whether running it would call something. A module of formulas and constants has no verdict to lose."""
    if re.search(r"\b(calcdocs\.|import .*\b)calculate\b|\bimport pytest\b", text):
        return False  # a test or a parameter study, which runs the project
    if text.lstrip().startswith("{"):
        return when_unreadable  # a notebook
    try:
        with warnings.catch_warnings(action="ignore"):
            statements = [one for one in ast.parse(text).body if not isinstance(one, _DEFINITIONS)]
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return when_unreadable
    called = (node.func for one in statements for node in ast.walk(one) if isinstance(node, ast.Call))
    return any(getattr(function, "id", "") not in ("u", "Quantity", "Reference", "Table") for function in called)


def _copies(project: Project) -> Iterator[Stray]:
    names = {folded(name): path for name, path in project.scripts.items()}
    for name, path in names.items():
        for other, original in names.items():
            if other == name or not (name.startswith(other) or name.endswith(other)):
                continue
            mark = name.removeprefix(other) if name.startswith(other) else name.removesuffix(other)
            if _COPY_MARK.fullmatch(mark) or (mark[0] in " -" and _text(path) == _text(original)):
                cause = tr(
                    "This looks like a copy of {original}, and both are run and printed.",
                    original=project.relative(original),
                )
                remedy = tr(
                    "Delete it, or start its name with two underscores. If it is meant, give it a name of its own."
                )
                yield Stray(project.relative(path), cause, remedy)
                break


def _text(path: Path) -> str:
    with suppress(OSError):
        if path.is_file() and path.stat().st_size <= _LARGEST_SCRIPT:
            data = path.read_bytes()
            with suppress(CalcError):
                return decode(data, path.name)
            return data.decode("ascii", "ignore")
    return ""
