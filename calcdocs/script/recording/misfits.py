"""Refuses to show a number in a unit that would misstate it."""

import math

from calcdocs.errors import CalcError
from calcdocs.notation.tree import Binary, Constant, Expr, Negative, Number, leaves
from calcdocs.script.tracing.faults import EMPIRICAL
from calcdocs.script.tracing.frame import Frame
from calcdocs.script.tracing.traced import Target, Traced
from calcdocs.units.choice import kind_of
from calcdocs.units.digits import show, show_exact
from calcdocs.units.measures import dimension, to_si
from calcdocs.units.spelling import parse_factors

# A unit of a pure number → the factor that converts to it by hand.
_BY_HAND = {"%": 100, "‰": 1000, "deg": 180}
_LARGEST_LIKELY_SHARE = 10


def refuse_turns_as_radians(traced: Traced, unit: str) -> None:
    """Torque times rpm is not yet a power: without 2π it is six times too small."""
    if traced.expr and kind_of(unit) in ("power", "moment", "energy"):
        parts = list(leaves(traced.expr))
        turns = any(getattr(part, "unit", "") in ("rpm", "rps") and not getattr(part, "bare", False) for part in parts)
        if turns and Constant("pi") not in parts:
            raise CalcError("rpm counts turns, and torque and power need the angle.", "Write the speed as 2 * pi * N.")


def refuse_misfit(frame: Frame, target: Target, traced: Traced, number: float, own: str, wanted: str) -> None:
    plain_input = traced.literal and not own
    typed = f'{target.name} = {show_exact(number)} * u("{wanted}")'
    if dimension(own) == dimension(wanted):
        # 30 with [deg] would be 30 radians, and 85 with [%] would be 8,500 %.
        if plain_input and number and (wanted == "deg" or (wanted in ("%", "‰") and abs(number) > 1)):
            raise CalcError(f"{target.name} has no unit, and [{wanted}] only converts.", f"Write {typed}.")
        if wanted in _BY_HAND and not any(name in _BY_HAND or name == "rad" for name, _ in parse_factors(own)):
            _refuse_second_conversion(frame, target, traced, to_si(number, own), wanted)
        return
    remedy = "Check the formula and each operand's unit, or change the annotation."
    if plain_input:
        remedy = f"An annotation converts; it does not give a unit. Write {typed}."
    elif any(power.denominator != 1 for _, power in parse_factors(own)):
        remedy = EMPIRICAL
    elif kind_of(own) == "pressure" and kind_of(wanted) == "length":
        remedy = "For a head, divide by rho * g, or show the pressure in [mAq]."
    else:
        remedy += f" {EMPIRICAL}"
    got = f"is in {own}" if own else "has no unit"
    raise CalcError(f"The units do not match: {target.name} {got}, which cannot be shown in {wanted or '[-]'}.", remedy)


def _refuse_second_conversion(frame: Frame, target: Target, traced: Traced, number: float, unit: str) -> None:
    """`P / P_0 * 100  # [%]` would print 8,500 %, and `math.degrees(x)  # [deg]` some thousands of degrees."""
    by_hand = traced.expr and _converts(traced.expr, unit)
    cause = f"{target.name} is the pure number {show(number)}, and [{unit}] would convert it a second time."
    habit = "math.degrees() or * 180 / pi" if unit == "deg" else f"* {_BY_HAND[unit]}"
    remedy = f"Leave out {habit}: the annotation converts."
    if by_hand or (unit == "deg" and abs(number) > math.tau):
        raise CalcError(cause, remedy)
    if unit != "deg" and abs(number) > _LARGEST_LIKELY_SHARE:
        frame.notice(f"{target.name} prints as {show(number * _BY_HAND[unit])} {unit}. If that is too much: {remedy}")


def _converts(expr: Expr, unit: str) -> bool:
    if isinstance(expr, Negative):
        return _converts(expr.operand, unit)
    if not isinstance(expr, Binary) or expr.operator == "**":
        return isinstance(expr, Number) and not expr.unit and float(expr.shown) == _BY_HAND[unit]
    if expr.operator == "/":
        return expr.right == Number("1", unit) or (isinstance(expr.left, Binary) and _converts(expr.left, unit))
    sides = (side for side in (expr.left, expr.right) if expr.operator == "*" or not isinstance(side, Number))
    return any(_converts(side, unit) for side in sides)
