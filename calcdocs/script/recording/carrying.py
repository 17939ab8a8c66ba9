"""Rounding as by hand: each value is rounded as it is printed, and that value is carried on."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

import numpy as np

from calcdocs.messages import tr
from calcdocs.notation.calculator import ROUNDINGS, calculate
from calcdocs.notation.tree import Aggregate, Call, Expr, Negative, Number, Operand, measured_leaves
from calcdocs.script.tracing.frame import Frame
from calcdocs.script.tracing.traced import Target, Traced
from calcdocs.units.digits import NumberFormat, is_whole_value, refine, show, show_exact
from calcdocs.units.measures import from_si, magnitude_of, restated, to_si, unit_of
from calcdocs.units.registry import u
from calcdocs.units.rounding import step_of_decimals


def is_carried(frame: Frame) -> bool:
    return frame.session.project.settings.rounding == "carried"


def in_its_direction(frame: Frame, target: Target, traced: Traced, operand: Operand) -> tuple[Traced, Operand]:
    """`[m, .2f, up]` is `round_up(…, digits=2)`, and prints as that does."""
    name = target.annotation.rounding
    if name and not is_carried(frame):
        remedy = tr(
            'Write rounding = "carried" in project.toml, or round this line with {name}(…, digits=2).', name=name
        )
        if name != "round_half_up":
            frame.warn(tr("The direction of rounding is not obeyed, since full precision is carried on."), remedy)
    if not name or not is_carried(frame):
        return traced, operand
    digits = -int(Decimal(operand.shown).as_tuple().exponent)
    if is_whole_value(operand.value, operand.shown) and not target.annotation.number_format:
        return traced, operand
    value = float(ROUNDINGS[name](operand.value, digits=digits))
    shown = show(value, target.annotation.number_format or NumberFormat(max(digits, 0), "f"))
    frame.session.unrounded[target.id] = operand.value
    expr = traced.expr or replace(operand, shown=refine(operand.value, operand.shown, 2), symbol="")
    rounding = directed(name, expr, operand.shown) if not traced.literal else traced.expr
    return replace(traced, expr=rounding), replace(operand, value=value, shown=shown)


def directed(name: str, expr: Expr, shown: str) -> Call:
    """A rounding to the last place of `shown`, in whatever unit that is in."""
    digits = -int(Decimal(shown).as_tuple().exponent)
    return Call(name, (expr, Number(show_exact(step_of_decimals(digits, "")), substituted=True)), digits)


def carried(frame: Frame, traced: Traced, operand: Operand) -> Operand:
    """The operand with just the value that it prints. What it was before is kept, for the verdicts that this turns."""
    expr = traced.expr
    if isinstance(expr, Call) and expr.digits is not None:
        frame.session.unrounded.setdefault(operand.id, float(from_si(calculate(expr.arguments[0]), operand.unit)))
    if is_carried(frame) and not is_whole_value(operand.value, operand.shown):
        frame.session.unrounded.setdefault(operand.id, operand.value)
    elif expr and frame.session.unrounded and _passes_on(expr) and rounded_operands(frame, expr):
        frame.session.unrounded.setdefault(operand.id, before_rounding(frame, expr, operand.unit))
    if not is_carried(frame) or operand.value == float(operand.shown):
        return operand
    return replace(operand, value=float(operand.shown))


def _passes_on(expr: Expr) -> bool:
    """Whether it only names or picks a value, whose last rounding is then its own."""
    if isinstance(expr, Call | Aggregate):
        parts = expr.arguments if isinstance(expr, Call) else expr.terms
        return expr.name in ("max", "min", "abs") and all(map(_passes_on, parts))
    if isinstance(expr, Negative):
        return _passes_on(expr.operand)
    return isinstance(expr, Number) or (isinstance(expr, Operand) and not expr.bare)


def rounded_operands(frame: Frame, expr: Expr | None) -> list[Operand]:
    before = frame.session.unrounded
    leaves = measured_leaves(expr) if expr and before else ()
    return [one for one in leaves if isinstance(one, Operand) and one.id in before]


def before_rounding(frame: Frame, expr: Expr, unit: str) -> float:
    """What the formula gives without the last rounding of its operands."""

    def read(operand: Operand) -> float:
        if operand.id not in frame.session.unrounded:
            return operand.value
        own = frame.session.values[operand.id].unit
        return from_si(to_si(frame.session.unrounded[operand.id], own), operand.unit)

    return float(from_si(calculate(expr, read), unit))


def with_number(value: Any, number: Any, unit: str) -> Any:
    """`value`, still in its own unit, with the size `number unit`."""
    own = unit_of(value)
    size = restated(u.Quantity(number, unit), own) if unit or own else number
    if np.all(size == magnitude_of(value)):
        return value  # a whole number stays one
    return u.Quantity(size, value.units) if isinstance(value, u.Quantity) else size
