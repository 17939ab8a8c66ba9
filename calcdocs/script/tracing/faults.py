"""Any exception in a script → an error that shows the user's own line, its operands and what to do."""

import ast
import math
import re
import traceback
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pint

from calcdocs.errors import CalcError, did_you_mean
from calcdocs.notation.tree import Operand
from calcdocs.project.paths import missing_file, refuse_escapes
from calcdocs.units.digits import show
from calcdocs.units.measures import is_array, is_number, magnitude_of, unit_of
from calcdocs.units.registry import u, unit_text

if TYPE_CHECKING:
    from calcdocs.script.tracing.frame import Frame

EMPIRICAL = "If the formula is empirical, put it in a function with @formula(units={...}), which names its units."
MIXED_UNITS = f"Check each operand's unit; a number needs one too, as in 3 * u.m. {EMPIRICAL}"

TEMPERATURE = (
    "°C is a point on a scale and cannot be multiplied or added to another. For a difference write "
    '20 * u.delta_degC; for a compound unit, u("degC*day"); for an absolute temperature, T.to("K").'
)
_MODULES = {"np": "import numpy as np", "math": "import math", "plt": "import matplotlib.pyplot as plt"}
_MODULES |= {"mean": "from numpy import mean", "floor": "from math import floor", "ceil": "from math import ceil"}
_UNITS = ("m", "mm", "cm", "km", "s", "kg", "N", "kN", "Pa", "kPa", "MPa", "GPa", "kW", "deg")


def describe(value: Any) -> str:
    if is_number(value) and abs(magnitude_of(value)) < 1e300:
        return f"{show(magnitude_of(value))} {unit_of(value) or '(no unit)'}"
    if is_array(value):
        return f"{magnitude_of(value).size} numbers in {unit_of(value) or 'no unit'}"
    return repr(value)[:60]


def as_calc_error(error: BaseException, frame: "Frame", statement: ast.stmt) -> CalcError:
    """The error, placed at the innermost line that the user wrote."""
    fault = error if isinstance(error, CalcError) else _explained(error, frame)
    if frame.library:
        if not fault.details:
            fault.details += [f"in the library at {frame.source.place(statement)}", *_operands(frame, statement)]
        return fault
    if fault.file:
        if not hasattr(statement, "body") and not isinstance(statement, ast.Import | ast.ImportFrom):
            fault.details.append(f"reached from {frame.source.place(statement)}")
        return fault
    fault.details[:0] = [line for line in _operands(frame, statement) if line not in fault.details]
    fault.details += [f"in the row {row.key}" for row in frame.session.rows]
    for step in reversed(traceback.extract_tb(error.__traceback__)):
        source = frame.session.sources.get(step.filename)
        if source and step.lineno and not source.name.startswith("calcdocs/"):
            if source is frame.source and statement.lineno <= step.lineno <= (statement.end_lineno or 0):
                if not hasattr(statement, "body"):
                    break
            else:
                fault.details.append(f"reached from {frame.source.place(statement)}")
            return fault.locate(source.name, step.lineno, source.lines[step.lineno - 1].strip())
    return fault.locate(frame.source.name, statement.lineno, frame.source.quote(statement))


def _operands(frame: "Frame", statement: ast.stmt) -> list[str]:
    head = getattr(statement, "test", None) or getattr(statement, "iter", None) or statement
    lines = []
    for name in frame.source.names(head):
        found, value = frame.binding(name), frame.namespace.get(name)
        if found and isinstance(found.expr, Operand) and not found.expr.bare and float(found.expr.shown):
            lines.append(f"{name} = {found.expr.shown} {found.expr.unit or '(no unit)'}")
        elif name != "pi" and (is_number(value) or is_array(value) or isinstance(value, str)):
            lines.append(f"{name} = {describe(value)}")
    return lines[:20]


def _explained(error: BaseException, frame: "Frame") -> CalcError:
    if isinstance(error, SystemExit):
        return CalcError("The script called exit(), so the report would be incomplete.", "Remove the call.")
    if isinstance(error, pint.OffsetUnitCalculusError):
        return CalcError("A temperature is used where a temperature difference is needed.", TEMPERATURE)
    if isinstance(error, pint.DimensionalityError):
        one, other = (_unit_name(unit) for unit in (error.units1, error.units2))
        remedy = MIXED_UNITS + " Take sqrt, sin and the like from calcdocs, not from math."
        return CalcError(f"The units do not match: {one} cannot be converted to {other}.", remedy)
    if isinstance(error, ZeroDivisionError):
        return CalcError("Division by zero.", "Check the operands, or treat this case with if.")
    if isinstance(error, OverflowError):
        return CalcError("The result is too large to calculate.", "Check the operands and the exponents.")
    if isinstance(error, MemoryError):
        return CalcError("The memory ran out.", "Check the sizes of this line's arrays and lists.")
    if isinstance(error, RecursionError):
        return CalcError("A function calls itself without end.", "Give it a condition to stop at.")
    if isinstance(error, NameError) and error.name:
        return CalcError(f"The name {error.name!r} is not defined.", _where_to_find(error.name, frame))
    if isinstance(error, TypeError) and re.match(r"'(int|float|float64|Quantity)' object is not callable", str(error)):
        remedy = "Write the product with *, as in 2 * (a + b). If a variable has a function's name, rename it."
        return CalcError("A number is followed by a bracket, as if it were a function.", remedy)
    if isinstance(error, AttributeError) and error.name and (fields := getattr(error.obj, "_fields", None)):
        return CalcError(
            f"The result has no {error.name!r}.", did_you_mean(error.name, fields) + f"It has {', '.join(fields)}."
        )
    if isinstance(error, AssertionError):
        return CalcError(f"An assert failed. {error}".strip(), 'To print OK or NG, write check(comparison, "title").')
    if isinstance(error, ImportError):
        cause = re.sub(r" \(.*\)$", "", str(error))
        wanted = re.match(r"cannot import name '(\w+)' from 'calcdocs", cause)
        remedy = (
            wanted and (_in_the_library(wanted[1]) or (wanted[1] in _MODULES and f"Write: {_MODULES[wanted[1]]}"))
        ) or "Check the names. Scripts are imported as calcs.NAME."
        return CalcError(f"The import failed: {cause}.", remedy)
    if isinstance(error, OSError) and isinstance(error.filename, str):  # from open(), pandas and the like
        try:
            refuse_escapes(error.filename)
        except CalcError as fault:
            return fault
        if isinstance(error, FileNotFoundError):
            return missing_file(frame.session.project.root, error.filename)
    return CalcError(f"{type(error).__name__}: {error}", "Check this line and the values that it uses.")


def _where_to_find(name: str, frame: "Frame") -> str:
    import calcdocs

    known = "log" if name.lower() == "ln" else name.lower()
    spelling = "" if known == name else f"Write {known}. "
    if name in calcdocs.__all__ or (len(name) > 1 and known in calcdocs.__all__):
        known = name if name in calcdocs.__all__ else known
        return f"{spelling * (known != name)}Add at the top: from calcdocs import {known}"
    if spelling and known in ("max", "min", "sum", "abs"):
        return spelling.strip()
    if len(name) > 1 and callable(getattr(math, known, None)):
        return f"{spelling}Add at the top: from math import {known}"
    if name in _MODULES:
        return f"Add at the top: {_MODULES[name]}"
    if found := _in_the_library(name):
        return found
    unit = f" For the unit, write u.{name}." if name in _UNITS else ""
    return f"{did_you_mean(name, frame.namespace)}Assign it, or import it, above this line.{unit}"


def _in_the_library(name: str) -> str:
    """Searches the modules' lists of names as text, which is quicker than loading them all."""
    library = Path(__file__).parents[2] / "standards"
    modules = {path.stem: path for path in library.glob("[!_]*.py")}
    modules |= {path.parent.name: path for path in library.glob("*/__init__.py")}
    lines = []
    for module, path in sorted(modules.items()):
        listed = re.search(r"__all__ = \[(.*?)\]", path.read_text("utf-8"), re.DOTALL)
        if listed and f'"{name}"' in listed[1]:
            lines.append(f"from calcdocs.standards.{module} import {name}")
    return "Add at the top: " + " or ".join(lines) if lines else ""


def _unit_name(unit: Any) -> str:
    try:
        return unit_text(u.Unit(unit)) or "a pure number"
    except (CalcError, TypeError):
        return str(unit)
