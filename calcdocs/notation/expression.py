"""A formula's tree → an unevaluated SymPy expression that keeps the author's order and grouping."""

from dataclasses import replace
from typing import Any

import sympy

from calcdocs.notation.literals import quantity_latex
from calcdocs.notation.tree import Aggregate, Array, Binary, Call, Constant, Expr, Negative, Number, Operand, leaves


class Variable(sympy.Symbol):
    """Named by its LaTeX, as are all the leaves here."""


class Numeral(sympy.Symbol):
    """Digits alone."""


class Measure(sympy.Symbol):
    """Digits with a unit or a power of ten."""


class Signed(sympy.Symbol):
    """A negative operand."""


class Operator(sympy.Symbol):
    """The name of a function, or the sign of a product of arrays."""


class _Unevaluated(sympy.Expr):
    is_commutative = True


class Subtracted(_Unevaluated):
    """A term after a minus sign."""


class Negated(_Unevaluated):
    pass


class Quotient(_Unevaluated):
    pass


class Applied(_Unevaluated):
    """An Operator and its arguments."""


class Summation(_Unevaluated):
    pass


class ArrayProduct(_Unevaluated):
    """An Operator and two arrays."""


class Grid(_Unevaluated):
    """The count of columns, the unit that all cells share, and the cells."""


def to_sympy(expr: Expr) -> Any:
    if isinstance(expr, Operand):
        return Variable(expr.symbol)
    if isinstance(expr, Number):
        return _number(expr)
    if isinstance(expr, Constant):
        return sympy.pi if expr.name == "pi" else Variable(r"\mathrm{e}")
    if isinstance(expr, Negative):
        return Negated(to_sympy(expr.operand))
    if isinstance(expr, Call):
        return Applied(Operator(expr.name), *map(to_sympy, expr.arguments))
    if isinstance(expr, Aggregate):
        body = to_sympy(expr.body)
        if expr.name == "sum" and isinstance(body, ArrayProduct):
            body = ArrayProduct(Operator(r"\cdot"), *body.args[1:])  # under Σ, each term is a product of numbers
        return Summation(body) if expr.name == "sum" else Applied(Operator(expr.name), body)
    if isinstance(expr, Array):
        return Variable(expr.symbol) if expr.symbol else _grid(expr)
    if expr.operator == "**":
        return sympy.Pow(to_sympy(expr.left), to_sympy(expr.right), evaluate=False)
    if expr.operator == "@" or (expr.operator == "*" and _holds_array(expr.right) and _holds_array(expr.left)):
        sign = Operator(r"\circ" if expr.operator == "*" else r"\cdot")
        right = expr.right
        if expr.operator == "@" and isinstance(right, Array) and len(right.shape) == 1:
            right = replace(right, shape=(right.size, 1))  # a vector on the right is a column
        return ArrayProduct(sign, to_sympy(expr.left), to_sympy(right))
    return _sum(expr) if expr.operator in "+-" else _product(expr)


def _number(number: Number) -> Any:
    negative = number.shown.startswith("-")
    if negative and not number.substituted:
        return Negated(_number(Number(number.shown[1:], number.unit)))
    kind = Signed if negative else Measure if number.unit or "e" in number.shown else Numeral
    return kind(quantity_latex(number.shown, number.unit))


def _chain(expr: Binary, operators: tuple[str, str]) -> list[tuple[str, Expr]]:
    """`a - b + c` as the author reads it: each part with the sign before it."""
    links = [(expr.operator, expr.right)]
    while isinstance(expr.left, Binary) and expr.left.operator in operators and not expr.left.grouped:
        if operators[0] == "*" and _holds_array(expr.left):
            break
        expr = expr.left
        links.append((expr.operator, expr.right))
    return [(operators[0], expr.left), *reversed(links)]


def _sum(expr: Binary) -> Any:
    terms = [to_sympy(term) if sign == "+" else Subtracted(to_sympy(term)) for sign, term in _chain(expr, ("+", "-"))]
    return sympy.Add(*terms, evaluate=False)


def _product(expr: Binary) -> Any:
    """`f * L / D * v**2 / (2 * g)` is two fractions side by side: a numerator reaches back to the last fraction."""
    done: list[Any] = []
    pending: list[Any] = []
    for sign, factor in _chain(expr, ("*", "/")):
        if sign == "*":
            pending.append(to_sympy(factor))
        else:
            # A bracket that holds a fraction stays beside the next one, which would otherwise be four storeys high.
            beside = max((at + 1 for at, one in enumerate(pending[:-1]) if _is_tall(one)), default=0)
            done, pending = done + pending[:beside], pending[beside:]
            done.append(Quotient(_multiplied(pending) if pending else done.pop(), to_sympy(factor)))
            pending = []
    return _multiplied(done + pending)


def _is_tall(factor: Any) -> bool:
    return isinstance(factor, sympy.Add) and _holds_fraction(factor)


def _holds_fraction(part: Any) -> bool:
    return isinstance(part, Quotient) or any(map(_holds_fraction, part.args))


def _multiplied(factors: list[Any]) -> Any:
    return factors[0] if len(factors) == 1 else sympy.Mul(*factors, evaluate=False)


def _holds_array(expr: Expr) -> bool:
    return any(isinstance(leaf, Array) for leaf in leaves(expr))


def _grid(array: Array) -> Any:
    cells = array.cells()
    units = {cell.unit if isinstance(cell, Number) else None for cell in cells}
    unit = units.pop() if len(units) == 1 else None
    if unit:
        cells = [Number(cell.shown) for cell in cells if isinstance(cell, Number)]
    return Grid(sympy.Integer(array.shape[-1]), Operator(unit or ""), *map(to_sympy, cells))
