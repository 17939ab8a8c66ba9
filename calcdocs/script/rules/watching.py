"""Carries the guards against hand conversion into code that Python runs, such as a plain function or a `while`.

Beside each telling number, the other operand passes through a watcher that gives it back unchanged.
"""

import ast
import math
import sys
from collections.abc import Iterator
from copy import deepcopy
from types import CodeType
from typing import Any

from calcdocs.errors import CalcError
from calcdocs.notation.tree import Number, Operand
from calcdocs.record.model import Notice
from calcdocs.script.rules import slips
from calcdocs.script.tracing.frame import Frame
from calcdocs.script.tracing.session import running
from calcdocs.script.tracing.traced import Traced
from calcdocs.units.measures import dimension, is_angle, is_number, unit_of
from calcdocs.units.registry import Quantity
from calcdocs.units.spelling import parse_factors

_WATCHER = "__calcdocs_watch__"

Site = tuple[ast.expr, str, tuple[float, ...]]  # the operand, what is done to it, and with which numbers


def watched_code(frame: Frame, node: ast.expr | ast.stmt) -> CodeType:
    if frame.library or not frame.session.study(_sites, node):
        return frame.source.code(node)
    frame.namespace[_WATCHER] = _watch
    return frame.source.code(frame.session.study(_with_watchers, node))


def _watch(value: Any, action: str, numbers: tuple[float, ...]) -> Any:
    if not isinstance(value, Quantity) or (type(value.magnitude) is int and value.magnitude == 1):
        return value  # no unit, or a unit alone
    session, caller = running.get(), sys._getframe(1)
    if session is None:
        return value
    try:
        notices = list(_judge(value, action, numbers))
    except CalcError as error:
        session.refusal = error
        raise
    for message in notices:
        session.notices[Notice(f"{session.sources[caller.f_code.co_filename].name}:{caller.f_lineno}", message)] = None
    return value


def _judge(value: Any, action: str, numbers: tuple[float, ...]) -> Iterator[str]:
    unit = unit_of(value)
    if action == "radians" and is_angle(unit):
        raise slips.converted_twice(value)
    if action in ("add", "compare") and is_number(value):
        measured = Traced(value, Operand("", "", value.magnitude, "", unit))
        plain = Traced(numbers[0], Number(str(numbers[0])))
        slips.refuse_number_without_unit(measured, plain, as_limit=action == "compare")
    elif action == "scale":
        slips.refuse_degrees_as_factor(unit, numbers)
        yield from slips.factor_notices(unit, numbers)
    elif action == "strip" and _is_uncancelled(unit):
        yield f'This takes the number in {unit}. Name the unit that you mean, as in v.m_as("m/s").'


def _is_uncancelled(unit: str) -> bool:
    kinds = [dimension(name) for name, _ in parse_factors(unit)]
    return len(set(kinds)) < len(kinds)


def _sites(tree: ast.AST) -> list[Site]:
    sites: list[Site] = []
    for node in ast.walk(tree):
        match node:
            case ast.BinOp(left, ast.Mult() | ast.Div() as sign, right):
                for operand, other in [(left, right)] + [(right, left)] * isinstance(sign, ast.Mult):
                    if any(map(slips.may_convert, numbers := _typed(other) or ())) and _typed(operand) is None:
                        sites.append((operand, "scale", numbers))
            case ast.BinOp(left, ast.Add() | ast.Sub(), right):
                sites += _beside_a_number("add", [left, right])
            case ast.Compare(left, _, others):
                sites += _beside_a_number("compare", [left, *others])
            case ast.Call(ast.Name("radians") | ast.Attribute(_, "radians"), [operand]):
                sites.append((operand, "radians", ()))
            case ast.Call(ast.Name("round"), [operand, *_]) | ast.Attribute(operand, "m" | "magnitude"):
                if not (isinstance(operand, ast.Name) and operand.id == "u"):
                    sites.append((operand, "strip", ()))
    return [site for site in sites if not isinstance(site[0], ast.Starred)]


def _beside_a_number(action: str, sides: list[ast.expr]) -> list[Site]:
    """Numbers up to 2 are safe beside an angle and beside a percentage."""
    numbers = [number for side in sides if isinstance(side, ast.Constant) for number in _typed(side) or ()]
    largest = max(numbers, default=0)
    return [(side, action, (largest,)) for side in sides if largest > 2 and not isinstance(side, ast.Constant)]


def _typed(node: ast.expr) -> tuple[float, ...] | None:
    """The numbers of a product such as `pi / 180`; None if it holds anything else."""
    match node:
        case ast.Constant(int() | float() as number):
            return (number,)
        case ast.Name("pi") | ast.Attribute(_, "pi"):
            return (math.pi,)
        case ast.BinOp(left, ast.Mult() | ast.Div(), right):
            second = _typed(right)
            first = second and _typed(left)
            return first + second if first and second else None
    return None


def _with_watchers(tree: Any) -> Any:
    tree = deepcopy(tree)
    sites: dict[ast.expr, Any] = {operand: (action, numbers) for operand, action, numbers in _sites(tree)}

    class Wrapper(ast.NodeTransformer):
        def visit(self, node: Any) -> Any:
            self.generic_visit(node)
            if node not in sites:
                return node
            facts = [ast.Constant(fact) for fact in sites[node]]
            return ast.copy_location(ast.Call(ast.Name(_WATCHER, ast.Load()), [node, *facts], []), node)

    return ast.fix_missing_locations(Wrapper().visit(tree))
