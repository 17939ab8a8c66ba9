"""What the commands say."""

import codecs
import io
import os
import sys
import traceback
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

import typer

from calcdocs.errors import CalcError
from calcdocs.messages import tr

if TYPE_CHECKING:
    from calcdocs.record.model import Check, Comparison, Notice, Record

_PLAIN_SIGNS = {"²": "^2", "³": "^3", "·": "*", "×": "x", "−": "-", "–": "-", "≤": "<=", "≥": ">=", "…": "..."}
_PLAIN_SIGNS |= {"│": "|", "├": "+", "└": "+", "─": "-"}
_DEBUG = "CALCDOCS_DEBUG"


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
        task = display.add_task("Starting", total=None)
        yield lambda doing: display.update(task, description=doing, refresh=True)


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
        cause = f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror}."
        return CalcError(cause, tr("Check the path, your rights to it, and the free space on the disk."), text=trace)
    if isinstance(error, UnicodeEncodeError) and error.reason == "surrogates not allowed":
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


def show_heading(text: str, *, aside: bool = False) -> None:
    typer.secho(f"== {text}", bold=True, err=aside)


def show_error(error: CalcError) -> None:
    typer.echo(f"{typer.style('Error', fg='red', bold=True)}: {error}", err=True)


def show_notice(notice: "Notice") -> None:
    word = typer.style("Warning", fg="yellow", bold=True) if notice.level == "warning" else "Notice"
    typer.echo(f"{word}: {notice.source}: {notice.message}", err=True)


def show_outcome(record: "Record", *, aside: bool = False, news: str = "") -> None:
    """Notices, each NG with its place, `news` of what was written, and last the counts.

    `aside` keeps standard output free for JSON.
    """
    for notice in record.notices:
        show_notice(notice)
    failed = [check for check in record.checks if not check.ok]
    for check in failed:
        typer.echo(
            f"{typer.style('NG', fg='yellow' if check.accepted else 'red', bold=True)} {_line(check)}", err=aside
        )
    if news:
        typer.echo(news, err=aside)
    accepted, warnings = sum(bool(check.accepted) for check in failed), len(record.warnings)
    counts = f"{len(record.checks) - len(failed)} OK" if record.checks else "none"
    counts += f", {len(failed)} NG" * bool(failed) + f" ({accepted} accepted with a reason)" * bool(accepted)
    counts += f"; {warnings} warning{'s' * (warnings > 1)}" * bool(warnings)
    typer.echo(f"Checks: {counts}", err=aside)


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
    reach = f"{check.reach} {check.reach_unit}".strip() if check.reach_unit is not None else f"a ratio of {check.reach}"
    if check.accepted:
        parts.append(f"accepted{f' as far as {reach}' * bool(check.reach)}: {check.accepted}")
    elif check.reach:
        parts.append(f"the acceptance reaches only to {reach}")
    return "  ".join(filter(None, parts))
