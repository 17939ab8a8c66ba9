"""Roundings: a step that was meant as a count of decimals, and whole numbers that binary dust takes away."""

import math
import re
from typing import Any

from calcdocs.errors import CalcError
from calcdocs.notation.tree import Operand
from calcdocs.script.annotations import Annotation
from calcdocs.script.slips.shares import PARTS, unit_seen
from calcdocs.script.tracing.traced import Traced
from calcdocs.units.digits import NumberFormat, show
from calcdocs.units.measures import is_number, magnitude_in

_COUNTS = re.compile(
    r"^_?([nN]|num|count)(_|[0-9]|$)|(?<![係指定関乗波小])数|人口|人員|\b(number|count)\b", re.IGNORECASE
)
_MOST_DECIMALS = 6


def step_for_decimals(function: str, value: Any, step: Any, name: str, about: Annotation) -> tuple[str, str] | None:
    """A spreadsheet's ROUND(x, 2) keeps two decimals, and `round_half_up(x, 2)` gives an even number."""
    if type(step) is not int or not 0 < step <= _MOST_DECIMALS or not is_number(value):
        return None
    size = abs(float(magnitude_in(value, "")))
    if about.number_format and about.number_format.style == "f":
        is_likely = about.number_format.count > 0  # a multiple of a whole step has no decimals to print
    elif re.search("小数|decimal", about.description):
        is_likely = step > 1 or "まで" in about.description
    elif _COUNTS.search(name) or _COUNTS.search(about.description) or size == int(size):
        is_likely = False
    elif step == 1:
        is_likely = size < {"round_half_up": 10, "round_down": 1, "round_up": 0}[function]
    else:
        has_more_decimals = not math.isclose(float(show(size, NumberFormat(step, "f"))), size)
        is_likely = size < min(step, 2) or (has_more_decimals and step < 5)
    if not is_likely:
        return None
    cause = f"{function}(…, {step}) rounds to a multiple of {step}, not to {step} decimal{'s' * (step > 1)}."
    return cause, f"For decimals write digits={step}. For a multiple write step={step}."


def refuse_plain_step(value: Traced, step: Traced) -> None:
    """`round_up(p, 1)` would take 85.3 % to 100 %."""
    if (unit := unit_seen(value)) in PARTS and isinstance(value.expr, Operand) and not unit_seen(step):
        cause = f"The units do not match: the value is in {unit}, and the step has no unit."
        raise CalcError(cause, f'Give it one, as in 0.1 * u("{unit}"), or count decimals with digits=1.')


def refuse_lost_whole_number(name: str, number: float, result: float, remedy: str) -> None:
    """In binary 2.1 / 0.3 is a little over 7, so that its ceiling is 8."""
    if math.isclose(number, round(number), rel_tol=1e-12) and result != round(number):
        raise CalcError(f"{name} takes {round(number)} to {result:g}, through binary rounding.", remedy)
