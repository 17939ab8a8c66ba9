"""What the commands say."""

import codecs
import io
import os
import sys
import traceback
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

import typer

from calcdocs.errors import CalcError
from calcdocs.messages import joined, shown, tr, tr_count
from calcdocs.textfiles import reason_of

if TYPE_CHECKING:
    from calcdocs.record.model import Check, Comparison, Notice, Record

_PLAIN_SIGNS = {"²": "^2", "³": "^3", "·": "*", "×": "x", "−": "-", "–": "-", "≤": "<=", "≥": ">=", "…": "..."}
_PLAIN_SIGNS |= {"│": "|", "├": "+", "└": "+", "─": "-"}
_DEBUG = "CALCDOCS_DEBUG"

ERROR, WARNING, NOTICE = tr("Error"), tr("Warning"), tr("Notice")


def prepare_streams() -> None:
    """Keeps standard output for the command itself, and lets a cp932 console show what it has no character for.

    What a script's subprocess or a C library writes to descriptor 1 goes to standard error from here on.
    """
    codecs.register_error("calcdocs", _plain_sign)
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # closed, or under pythonw
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: PTH123, SIM115
    if sys.stdout is sys.__stdout__ and sys.stdout and sys.__stderr__:
        sys.stdout.flush()
        sys.stdout = open(os.dup(1), "w", buffering=1, encoding=sys.stdout.encoding, closefd=False)  # noqa: SIM115
        os.dup2(2, 1)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="calcdocs")


def release_streams() -> None:
    """From here on, what a script has left to be printed at exit goes to standard error."""
    try:
        sys.stdout.flush()
    except OSError:  # it has been reported, and Python would try again at exit
        with suppress(OSError):
            sys.stdout.close()
    sys.stdout = sys.stderr


def _plain_sign(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    plain = _PLAIN_SIGNS.get(character) or unicodedata.normalize("NFKC", character)
    return plain if plain.isascii() else "?", error.start + 1


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """Gives a function that says what is being done, on one line that then goes away. Only a terminal shows it."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn("line"), TextColumn("{task.description}", markup=False), TimeElapsedColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as display:
        task = display.add_task(shown(tr("Starting")), total=None)
        yield lambda doing: display.update(task, description=shown(doing), refresh=True)


def write_json(text: str) -> None:
    """JSON is UTF-8 whatever the console's code page."""
    sys.stdout.flush()
    sys.stdout.buffer.write(text.encode())
    sys.stdout.buffer.flush()


def as_calc_error(error: Exception) -> CalcError:
    """Whatever stopped a command, as something that can be shown to its user."""
    trace = "".join(traceback.format_exception(error)) if os.environ.get(_DEBUG) else ""
    if isinstance(error, CalcError):
        error.details += trace.splitlines()
        return error
    if isinstance(error, OSError) and error.strerror:
        cause = f"{error.filename}: " * bool(error.filename) + tr("{strerror}.", strerror=reason_of(error))
        return CalcError(cause, tr("Check the path, your rights to it, and the free space on the disk."), text=trace)
    if isinstance(error, UnicodeEncodeError) and error.reason == "surrogates not allowed":  # not a message
        near = error.object[max(error.start - 20, 0) : error.end + 20].encode(errors="replace").decode()
        remedy = tr("Rename the file or folder, or type the text again. Unpacking a zip file often garbles names.")
        return CalcError(
            tr("A name or a text is in another encoding than this computer's."), remedy, text=trace or near
        )
    if isinstance(error, MemoryError):
        return CalcError(tr("The memory ran out."), tr("Close other programs, or split the project."), text=trace)
    summary = f"{type(error).__name__}: {error}".partition("\n")[0][:200]
    remedy = tr(
        "Run the command again with the environment variable {debug}=1, and report what it prints.", debug=_DEBUG
    )
    return CalcError(tr("calcdocs itself failed ({summary}).", summary=summary), remedy, text=trace)


def echo(text: str, *, aside: bool = False) -> None:
    """In the user's language. `aside` is to standard error."""
    typer.echo(shown(text), err=aside)


def styled(text: str, colour: str | None = None) -> str:
    return typer.style(shown(text), fg=colour, bold=True)


def show_heading(text: str, *, aside: bool = False) -> None:
    echo(styled("== " + text), aside=aside)


def show_section(title: str, lines: Iterable[str], *, bold: bool = False) -> None:
    echo(styled(title))
    text = joined("\n", ("  " + line for line in lines))
    echo(styled(text) if bold else text)


def show_error(error: CalcError) -> None:
    echo(f"{styled(ERROR, 'red')}: {error}", aside=True)


def show_remark(text: str) -> None:
    """A notice that has no place in a file."""
    echo(NOTICE + ": " + text, aside=True)


def show_notice(notice: "Notice") -> None:
    word = styled(WARNING, "yellow") if notice.level == "warning" else NOTICE
    echo(word + f": {notice.source}: " + notice.message, aside=True)


def show_outcome(record: "Record", *, aside: bool = False, news: str = "") -> None:
    """Notices, each NG with its place, `news` of what was written, and last the counts.

    `aside` keeps standard output free for JSON.
    """
    for notice in record.notices:
        show_notice(notice)
    failed = [check for check in record.checks if not check.ok]
    for check in failed:
        echo(styled("NG", "yellow" if check.accepted else "red") + " " + _line(check), aside=aside)
    if news:
        echo(news, aside=aside)
    accepted, warnings = sum(bool(check.accepted) for check in failed), len(record.warnings)
    passed = len(record.checks) - len(failed)
    counts = tr("Checks: {count} OK", count=passed) if record.checks else tr("Checks: none")
    counts += tr(", {count} NG", count=len(failed)) * bool(failed)
    counts += tr(" ({count} accepted with a reason)", count=accepted) * bool(accepted)
    counts += tr_count("; {count} warning", "; {count} warnings", warnings) * bool(warnings)
    echo(counts, aside=aside)


def check_sides(one: "Comparison") -> str:
    """The comparison as it turned out."""
    relation = one.outcome
    return " ".join(filter(None, [one.value, one.unit, relation, one.limit, one.unit]))


def _line(check: "Check") -> str:
    sides = [check_sides(one) for one in check.comparisons if not one.ok]
    parts = [
        f"{check.source}: {check.title}",
        f"({check.row_label or check.row})" if check.row else "",
        ", ".join(sides),
    ]
    reach = f"{check.reach} {check.reach_unit}".strip()
    if check.reach_unit is None:
        reach = tr("a ratio of {ratio}", ratio=check.reach)
    if check.accepted and check.reach:
        parts.append(tr("accepted as far as {reach}: {reason}", reach=reach, reason=check.accepted))
    elif check.accepted:
        parts.append(tr("accepted: {reason}", reason=check.accepted))
    elif check.reach:
        parts.append(tr("the acceptance reaches only to {reach}", reach=reach))
    return joined("  ", filter(None, parts))
