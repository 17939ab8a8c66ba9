"""Substitutions without units, as Japanese sheets print them: the bare arithmetic gives the printed result.

Numbers stay as the page shows them, and a factor at the end makes up for their units. Only lengths are restated, in
metres or in millimetres, and only where that saves the factor.
"""

from dataclasses import replace
from math import isclose, nan
from typing import Any

import numpy as np

from calcdocs.notation.calculator import ROUNDINGS, calculate
from calcdocs.notation.conversion import converted
from calcdocs.notation.tree import (
    Aggregate,
    Array,
    Binary,
    Call,
    Expr,
    Negative,
    Number,
    Operand,
    measured_leaves,
    spell_out,
    substitute,
    written_out,
)
from calcdocs.units.digits import is_exact, show, show_exact
from calcdocs.units.measures import from_si, is_angle, scale
from calcdocs.units.spelling import join_factors, parse_factors

_SIGNS = ("", "%", "‰")  # these and ° stay: they are signs for numbers
_LENGTHS = ("m", "mm", "cm")
_OF_LIKE_TERMS = ("abs", "max", "min", "transpose", *ROUNDINGS)
_FIGURES_OF_A_FACTOR = 7

# A tree on plain numbers, and the size in SI units of what one unit of its answer stands for.
Sized = tuple[Expr, float]


def without_units(expr: Expr, unit: str) -> tuple[Expr, str | None]:
    """The tree on plain numbers, and the unit that its answer is in. With None, the units could not be left out."""
    answer_unit = "" if _is_sign(unit) else unit
    wanted, best = from_si(calculate(expr), answer_unit), None
    for length in (None, "m", "mm"):
        writer = _Writer()
        plain = writer.sized_to(scale(answer_unit)[0], _with_lengths_in(length, expr) if length else expr)
        # A temperature's zero cannot be scaled away.
        if (best is None or writer.factors < best[0]) and _is_same(calculate(plain), wanted, expr):
            best = writer.factors, plain
            if not writer.factors:
                break
    return (best[1], answer_unit) if best else (expr, None)


def _is_same(answer: Any, wanted: Any, expr: Expr) -> bool:
    has_offset = any(scale(leaf.unit)[1] for leaf in measured_leaves(expr))
    return not has_offset or bool(np.allclose(answer, wanted, rtol=1e-9, atol=1e-9))


def _is_sign(unit: str) -> bool:
    return unit in _SIGNS or is_angle(unit)


def _as_operand(leaf: Number | Operand) -> Operand:
    return leaf if isinstance(leaf, Operand) else Operand("", "", float(leaf.shown), leaf.shown, leaf.unit)


def _with_lengths_in(length: str, expr: Expr) -> Expr:
    def restated(leaf: Number | Operand) -> Expr:
        factors = parse_factors(leaf.unit)
        if len(factors) != 1 or factors[0][0] not in _LENGTHS or getattr(leaf, "bare", False):
            return leaf
        return converted(_as_operand(leaf), join_factors(((length, factors[0][1]),)))

    return substitute(expr, restated)


class _Writer:
    def __init__(self) -> None:
        self.factors = 0

    def sized_to(self, size: float, expr: Expr) -> Expr:
        return self._scaled(self._sized(expr, size), size)

    def _sized(self, expr: Expr, wanted: float = nan) -> Sized:
        """`wanted` settles the unit of a sum, if one of its terms is in it."""
        if isinstance(expr, Number | Operand):
            if _is_sign(expr.unit) or getattr(expr, "bare", False):
                return expr, 1.0
            return replace(_as_operand(expr), unit=""), scale(expr.unit)[0]
        if isinstance(expr, Negative):
            inner, size = self._sized(expr.operand, wanted)
            return Negative(inner), size
        if isinstance(expr, Aggregate):
            return self._sized(spell_out(expr.name, list(expr.terms)), wanted)
        if isinstance(expr, Array):
            cells, size = self._alike(expr.cells(), wanted)
            return written_out(cells, expr.shape), size
        if isinstance(expr, Call):
            return self._call(expr, wanted)
        return self._binary(expr, wanted) if isinstance(expr, Binary) else (expr, 1.0)

    def _binary(self, expr: Binary, wanted: float) -> Sized:
        if expr.operator in "+-":
            (left, right), size = self._alike([expr.left, expr.right], wanted)
            return replace(expr, left=left, right=right), size
        left, size = self._sized(expr.left)
        if expr.operator == "**":
            power = calculate(expr.right)
            if np.ndim(power):
                left, size, power = self._scaled((left, size), 1.0), 1.0, 1
            return replace(expr, left=left, right=self.sized_to(1.0, expr.right)), size**power
        right, other = self._sized(expr.right)
        return replace(expr, left=left, right=right), size / other if expr.operator == "/" else size * other

    def _call(self, expr: Call, wanted: float) -> Sized:
        if expr.name in _OF_LIKE_TERMS:
            arguments, size = self._alike(list(expr.arguments), wanted)
            return Call(expr.name, tuple(arguments)), size
        if expr.name in ("sqrt", "inv", "det"):
            inner, size = self._sized(expr.arguments[0], wanted**2 if expr.name == "sqrt" else nan)
            power = {"sqrt": 0.5, "inv": -1}.get(expr.name) or len(calculate(inner))
            return Call(expr.name, (inner,)), size**power
        return Call(expr.name, tuple(self.sized_to(1.0, argument) for argument in expr.arguments)), 1.0

    def _alike(self, terms: list[Expr], wanted: float) -> tuple[list[Expr], float]:
        parts = [self._sized(term, wanted) for term in terms]
        sizes = [size for part, size in parts if not _is_zero(part)] or [1.0]
        size = wanted if any(isclose(one, wanted) for one in sizes) else sizes[0]
        return [self._scaled(part, size) for part in parts], size

    def _scaled(self, sized: Sized, size: float) -> Expr:
        expr, factor = sized[0], sized[1] / size
        if isclose(factor, 1) or _is_zero(expr):
            return expr
        self.factors += 1
        ways = [
            (sign, number)
            for sign, number in (("*", factor), ("/", 1 / factor))
            if is_exact(number, _FIGURES_OF_A_FACTOR)
        ]
        if not ways:
            sign, number = ("*", factor) if factor > 1 else ("/", 1 / factor)
            return Binary(sign, expr, Operand("", "", number, show(number), ""))
        sign, number = min(ways, key=lambda way: (way[1] < 1, len(show_exact(way[1]))))
        if sign == "/" and isinstance(expr, Binary) and expr.operator == "/":  # one fraction, not three storeys
            return Binary("/", expr.left, Binary("*", expr.right, Number(show_exact(number))))
        return Binary(sign, expr, Number(show_exact(number)))


def _is_zero(expr: Expr) -> bool:
    return (isinstance(expr, Number) and not float(expr.shown)) or (isinstance(expr, Operand) and not expr.value)
