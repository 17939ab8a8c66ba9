"""Runs the new script, and compares its values with those that the notebook saved."""

import json
import os
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pint

import calcdocs
from calcdocs.errors import CalcError
from calcdocs.importing.model import Finding, Imported, Outcome, Status
from calcdocs.importing.notebook.cells import Cell
from calcdocs.importing.notebook.saved import Saved
from calcdocs.importing.writing import write_project
from calcdocs.messages import Message, tr
from calcdocs.units.measures import dimension
from calcdocs.units.registry import u

SECONDS = 60  # for a script whose author is not trusted
INNER = "()"  # leads the name of a function's own variable
RETURNED = "return"

_MARK = re.compile(r"_end_of_cell_([0-9]+)_(?:number|text)")
_Entry = tuple[str, Any, str]  # id, value and unit


@dataclass(frozen=True, slots=True)
class Part:
    """A cell, and what has become of it."""

    cell: Cell
    end: int  # the index of the blank line after it in the script
    saved: dict[str, Saved]

    def outcome(self, name: str, id: str | None, status: Status) -> Outcome:
        return Outcome(f"{self.cell.number}:{self.saved[name].name}", id, status)


@dataclass
class Proof:
    outcomes: list[Outcome] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    has_stopped: bool = False
    has_warnings: bool = False
    failed_checks: int = 0


def prove(project: Imported, script: str, parts: list[Part], *, is_trusted: bool) -> Proof:
    """`script` is the name of its file in `project`."""
    lines = str(project.files[script]).split("\n")
    for part in parts:  # The record is in the order of running, so these tell what each name held after each cell.
        lines[part.end] = f'_end_of_cell_{part.cell.number}_number = 0; _end_of_cell_{part.cell.number}_text = ""'
    others = project.files if is_trusted else {}  # a library's optional import could find a module among them
    marked = replace(project, files={**others, script: "\n".join(lines)}, settings={"slips": "warn"})
    ran, proof = _run(marked, is_trusted), Proof()
    if "error" in ran:
        place, *message = ran["error"]
        stop = tr("The script stops here: ") + Message(*message)
        outcomes = [part.outcome(name, None, "differs") for part in parts for name in part.saved]
        return Proof(outcomes, [Finding(place.removesuffix(":0") or script, stop)], has_stopped=True)
    proof.findings += (Finding(place, Message(*message)) for place, *message in ran["warnings"])
    proof.has_warnings, proof.failed_checks = bool(ran["warnings"]), ran["failed"]
    numbers, texts = _by_cell(ran["numbers"]), _by_cell(ran["texts"])
    held: dict[str, _Entry] = {}
    for part in parts:
        held = {name: one for name, one in held.items() if not name.startswith(INNER)}
        held |= texts.get(part.cell.number, {}) | numbers.get(part.cell.number, {})
        for name, saved in part.saved.items():
            status, message = _judge(saved, held.get(name))
            proof.outcomes.append(part.outcome(name, held[name][0] if name in held else None, status))
            proof.findings += [Finding(part.cell.place, message)] if message else []
    return proof


def _run(project: Imported, is_trusted: bool) -> dict[str, Any]:
    home = str(Path(calcdocs.__file__).parents[1])
    start = f"import runpy, sys; sys.path.append({home!r}); runpy.run_module('{__package__}.trial', None, '__main__')"
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        root, answer = Path(folder, "project"), Path(folder, "answer.json")
        write_project(project, root)
        try:
            subprocess.run(
                [sys.executable, "-P", "-c", start, root, answer, *([] if is_trusted else ["limited"])],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"MPLBACKEND": "Agg", "OPENBLAS_NUM_THREADS": "1"},
                timeout=None if is_trusted else SECONDS,
            )
            return json.loads(answer.read_text(encoding="ascii"))
        except subprocess.TimeoutExpired:
            message = tr("It had not ended after {seconds} seconds. Look for an endless loop.", seconds=SECONDS)
        except (OSError, ValueError):
            message = tr("Python ended without an answer. `calcdocs check` may say why.")
    return {"error": ["", message, message.japanese]}


def _by_cell(entries: list[list[Any]]) -> dict[int, dict[str, _Entry]]:
    """The last entry of each name. A function's own variable does not take the place of the script's."""
    cells: dict[int, dict[str, _Entry]] = {}
    own: dict[str, _Entry] = {}
    inner: dict[str, _Entry] = {}
    for id, name, value, unit, is_returned in entries:
        inner |= {RETURNED: (id, value, unit)} if is_returned else {}
        if mark := _MARK.fullmatch(name):
            cells[int(mark[1])], own, inner = own | {INNER + name: one for name, one in inner.items()}, {}, {}
        elif re.fullmatch(rf"[^.]+\.{re.escape(name)}(?:#[0-9]+|\[[^\]]*\])*", id):
            own[name] = id, value, unit
        else:
            inner[name] = id, value, unit
    return cells


def _judge(saved: Saved, entry: _Entry | None) -> tuple[Status, str]:
    if entry is None or isinstance(entry[1], str) == (saved.number is not None):
        return "omitted", tr("{name} = {saved} could not be compared.", name=saved.name, saved=saved.text[:40])
    _, value, unit = entry
    if saved.number is None:
        is_same, ours = _letters(value) == _letters(saved.text), value
    else:
        try:
            value, unit = u.Quantity(value, unit).m_as(saved.unit), saved.unit
        except (CalcError, pint.PintError):
            is_same = False
        else:
            is_same = abs(value - saved.number) <= saved.half_digit + 1e-11 * abs(value)
        ours = f"{value:.8g} {unit}".strip()
    if is_same:
        return "same", ""
    message = tr("{name} is {ours}, but the notebook saved {saved}.", name=saved.name, ours=ours, saved=saved.text[:40])
    if unit and not saved.unit:
        message += " " + tr("The notebook may have lost the unit, as math.sqrt does.")
        if saved.number and dimension(unit) == dimension("m"):
            shown = (u.Quantity(value, unit).m_as(one) for one in ("mm", "m", "km"))
            if any(abs(number - saved.number) <= saved.half_digit for number in shown):
                return "same", message
    return "differs", message


def _letters(text: str) -> str:
    return re.sub(r"[\s_\\{}]", "", text)
