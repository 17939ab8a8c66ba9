"""Habits of hand calculation that Python and pint accept, and that would give a wrong number."""

import ast
import math
import re
from collections.abc import Iterable, Iterator
from typing import Any

from calcdocs.errors import CalcError
from calcdocs.notation.tree import Binary, Constant, Expr, Number, Operand, leaves
from calcdocs.script.tracing.faults import describe
from calcdocs.script.tracing.frame import Frame
from calcdocs.script.tracing.traced import Traced
from calcdocs.units.measures import angle_power, is_angle, is_number, magnitude_of, unit_of
from calcdocs.units.registry import Quantity
from calcdocs.units.spelling import parse_factors

_ANGLES_CONVERT = (
    "An angle converts by itself: write sin(theta) and atan(x) as they are, and a share of an angle as "
    "theta / (90 * u.deg)."
)

_DEGREES = (90, 180, 360)
_PARTS = {"%": 100, "‰": 1000}
# A number that converts by hand → the units that it converts.
_FACTORS: dict[float, set[str]] = {
    60: {"s", "min", "h", "rpm", "Hz"},
    100: {"%", "cm"},
    120: {"Hz"},
    1000: {"mm", "L", "‰", "N", "kN", "kPa", "MPa", "kg", "W", "kW", "kWh"},
    3600: {"s", "h"},
    86400: {"s", "day", "日"},
}
_COMMA_IN_A_NUMBER = re.compile(r"(?<![\w.,])[0-9]+(?:(?:,[0-9]{3})+|,[0-9]+)(?![0-9,])")


def refuse_number_without_unit(one: Traced, other: Traced, *, as_limit: bool = False) -> None:
    """`90 - theta` would take 90 radians, and `p <= 10` would allow 1,000 %."""
    for measured, plain in ((one, other), (other, one)):
        if not is_number(plain.value) or _unit_seen(plain):
            continue
        unit, number = _unit_seen(measured), f"{magnitude_of(plain.value):g}"
        if is_angle(unit) and looks_like_degrees(plain):
            cause = f"The units do not match: {number} has no unit, and beside an angle it means radians."
            raise CalcError(cause, f"Write {number} * u.deg.")
        is_share = (
            unit in _PARTS and isinstance(plain.expr, Number | Operand) and (as_limit or plain.value == _PARTS[unit])
        )
        if is_share and isinstance(measured.expr, Operand) and _reads_as_parts(plain.value, measured.expr):
            cause = f"The units do not match: {number} has no unit, so it is not {number} {unit}."
            raise CalcError(cause, f'Write {number} * u("{unit}"), or show the other value as a pure number with [-].')


def looks_like_degrees(traced: Traced) -> bool:
    """Whether it is a plain number of more than a whole turn, which π had no part in."""
    if not is_number(traced.value) or unit_of(traced.value) or abs(magnitude_of(traced.value)) <= math.tau:
        return False
    return traced.expr is not None and Constant("pi") not in leaves(traced.expr)


def refuse_plain_step(value: Traced, step: Traced) -> None:
    """`round_up(p, 1)` would take 85.3 % to 100 %."""
    if (unit := _unit_seen(value)) in _PARTS and isinstance(value.expr, Operand) and not _unit_seen(step):
        cause = f"The units do not match: the value is in {unit}, and the step has no unit."
        raise CalcError(cause, f'Give it one, as in 0.1 * u("{unit}").')


def refuse_plain_share(value: Any, column: str, unit: str) -> None:
    """A worked-out 0.05 under `[%]` may mean 5 % or 0.05 %, and 0.5 under `[deg]` radians or degrees."""
    if (unit in _PARTS or is_angle(unit)) and not isinstance(value, Quantity) and value:
        whole = "u.rad" if is_angle(unit) else 'u("")'
        remedy = f'Say what it is: multiply it by u("{unit}") if it is in {unit}, and otherwise by {whole}.'
        raise CalcError(f"The column {column!r} is in {unit}, and is given a result without a unit.", remedy)


def judge_hand_conversion(frame: Frame, left: Traced, right: Traced, product: Traced) -> None:
    """`theta * pi / 180` and `D / 1000` convert a second time what its unit converts already."""
    if frame.library or product.literal or not product.expr or not unit_of(product.value):
        return
    typed = [factor for factor in _factors(product.expr) if isinstance(factor, Number)]
    unit = unit_of(product.value)
    if not any(is_angle(factor.unit) for factor in typed):
        refuse_degrees_as_factor(unit, (float(factor.shown) for factor in typed if not factor.unit))
    beside = (side.expr for side in (left, right) if isinstance(side.expr, Number) and not side.expr.unit)
    for message in factor_notices(unit, (float(factor.shown) for factor in beside)):
        frame.notice(message)


def refuse_degrees_as_factor(unit: str, numbers: Iterable[float]) -> None:
    for number in numbers if angle_power(unit) == 1 else ():
        if number in _DEGREES:
            cause = f"The units do not match: the angle has its unit, and {number:g} beside it has none."
            raise CalcError(cause, _ANGLES_CONVERT)


def factor_notices(unit: str, numbers: Iterable[float]) -> Iterator[str]:
    for number in numbers:
        if number in _FACTORS and any(name in _FACTORS[number] for name, _ in parse_factors(unit)):
            yield f"If {number:g} converts a unit, remove it: units convert by themselves. If not, give it a name."


def converted_twice(angle: Any) -> CalcError:
    return CalcError(f"math.radians() would convert {describe(angle)} a second time.", _ANGLES_CONVERT)


def may_convert(number: float) -> bool:
    return number in _DEGREES or number in _FACTORS


def refuse_lost_whole_number(name: str, number: float, result: float, remedy: str) -> None:
    """In binary 2.1 / 0.3 is a little over 7, so that its ceiling is 8."""
    if math.isclose(number, round(number), rel_tol=1e-12) and result != round(number):
        raise CalcError(f"{name} takes {round(number)} to {result:g}, through binary rounding.", remedy)


def refuse_square_brackets(node: ast.BinOp) -> None:
    """`2 * [a + b]` would repeat a list."""
    for side in (node.left, node.right):
        match side:
            case ast.List([ast.BinOp(op=ast.Add() | ast.Sub())]) if not isinstance(node.op, ast.Add):
                raise CalcError("In Python square brackets make a list.", "Group a formula with round brackets.")


def refuse_comma_in_a_number(frame: Frame, node: ast.expr) -> None:
    """`P = 1,250 * u.kN` would be the two values 1 and 250 kN."""
    if isinstance(node, ast.Tuple) and len(node.elts) > 1 and node.lineno == node.end_lineno:
        typed, first = frame.source.typed(node), node.elts[0]
        if first.col_offset == node.col_offset and (found := _COMMA_IN_A_NUMBER.search(typed)):
            remedy = "Write 1250, or 1.25 for a decimal. Put a list of values in square brackets."
            raise CalcError(f"In Python the comma of {found[0]} separates values.", remedy)


def _reads_as_parts(number: float, share: Operand) -> bool:
    """Whether the number is nearer in size to the 85 of 85 % than to its 0.85."""
    whole = _PARTS[share.unit]
    return max(2, abs(share.value) / math.sqrt(whole)) < abs(number) <= 2 * whole


def _unit_seen(traced: Traced) -> str:
    """A pure number may be shown in % or in degrees."""
    shown = traced.expr.unit if isinstance(traced.expr, Operand) and not traced.expr.bare else None
    return unit_of(traced.value) if shown is None or is_angle(unit_of(traced.value)) else shown


def _factors(expr: Expr) -> Iterator[Expr]:
    if isinstance(expr, Binary) and expr.operator in ("*", "/"):
        yield from _factors(expr.left)
        yield from _factors(expr.right)
    else:
        yield expr
