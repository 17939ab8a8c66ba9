"""The chain `formula = substitution = result` for one number."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from calcdocs.notation.calculator import ROUNDINGS, calculate
from calcdocs.notation.conversion import converted
from calcdocs.notation.latex import latex_of
from calcdocs.notation.literals import quantity_latex
from calcdocs.notation.python_text import python_text
from calcdocs.notation.substitution import Goal, find_substitution
from calcdocs.notation.symbols import with_index
from calcdocs.notation.tree import (
    MAX_PRINTED_TERMS,
    Array,
    Binary,
    Call,
    Expr,
    Negative,
    Number,
    Operand,
    leaves,
    measured_leaves,
    rename,
)
from calcdocs.record.blocks import Note, Step, Term
from calcdocs.script.tracing.frame import Frame
from calcdocs.units.digits import MAX_FIGURES, NumberFormat, refine, show
from calcdocs.units.measures import dimension, from_si, scale
from calcdocs.units.registry import nearly_equal
from calcdocs.units.spelling import parse_factors
from calcdocs.units.vocabulary import STATED

_ROUNDING_NOTES = {"round_up": "rounded_up", "round_down": "rounded_down", "round_half_up": "rounded_half_up"}


@dataclass(frozen=True, slots=True)
class Working:
    result: Operand
    formula: Expr | None = None
    substitution: Expr | None = None
    declared: str | None = None
    unrounded: Operand | None = None
    rounding: Call | None = None  # of the substitution, to a step

    @property
    def text(self) -> str | None:
        """The substitution for the record. An empirical formula's plain number gets its unit at the end."""
        whole = self.rounding or self.substitution
        if whole is None:
            return None
        return python_text(Binary("*", whole, Number("1", self.declared)) if self.declared else whole)

    def steps(self, write: Callable[[Expr], str] = latex_of) -> tuple[Step, ...]:
        links = [write(self.formula)] if self.formula else []
        if self.substitution and not self._only_repeats_the_result():
            links.append(write(self.substitution))
        if self.declared and self.declared != self.result.unit and not self.unrounded:
            links.append(_quantity(converted(self.result, self.declared)))
        links.append(_quantity(self.unrounded or self.result))
        steps = [Step("=", latex) for latex in dict.fromkeys(links)]
        if self.unrounded:
            exact = nearly_equal(self.unrounded.value, converted(self.result, self.unrounded.unit).value)
            steps[len(steps) - exact :] = [Step("=" if exact else r"\fallingdotseq", _quantity(self.result))]
        return tuple(steps)

    def terms(self) -> tuple[Term, ...]:
        """The operands that the formula names."""
        return terms_of(self.formula)

    def notes(self, raw_unit: str) -> tuple[Note, ...]:
        notes = []
        if self.rounding:
            size = self.rounding.arguments[1]
            step = quantity_latex(size.shown, size.unit or self.result.unit) if isinstance(size, Number) else ""
            notes.append(Note(_ROUNDING_NOTES[self.rounding.name], (("step", step),), ("step",)))
        units = [leaf.unit for leaf in measured_leaves(self.formula)] if self.formula else []
        return (*notes, *conversion_notes([*units, raw_unit, self.result.unit]))

    def _only_repeats_the_result(self) -> bool:
        number = self.substitution
        if isinstance(number, Negative) and isinstance(number.operand, Number) and float(number.operand.shown) > 0:
            number = number.operand
        return isinstance(number, Number) and number.unit in ("", self.result.unit)


def term_of(operand: Operand) -> Term:
    return Term(operand.id, operand.symbol, operand.description, operand.shown, operand.unit)


def terms_of(expr: Expr | None, *, only_unlisted: bool = False) -> tuple[Term, ...]:
    """A symbol that stands for many values, as under Σ, has the first one's id and no digits."""
    by_symbol: dict[str, list[Operand]] = {}
    arrays: list[Term] = []
    for leaf in leaves(expr) if expr else ():
        if isinstance(leaf, Operand) and leaf.symbol and (leaf.unlisted or not only_unlisted):
            by_symbol.setdefault(leaf.symbol, []).append(leaf)
        elif isinstance(leaf, Array) and not only_unlisted:
            cells = [term for cell in leaf.cells() for term in terms_of(cell)] if not leaf.symbol else []
            arrays += [Term(leaf.id, leaf.symbol)] if leaf.id else cells
    return tuple(dict.fromkeys(arrays)) + tuple(
        term_of(first) if all(one.id == first.id for one in rest) else Term(first.id, symbol, first.description)
        for symbol, (first, *rest) in by_symbol.items()
    )


def conversion_notes(units: list[str]) -> tuple[Note, ...]:
    """States the hours of a year, and the like, where like quantities meet with and without such a unit."""
    seen: dict[object, set[str]] = {}
    stated: set[str] = set()
    for unit in units:
        names = {name for name, _ in parse_factors(unit) if name in STATED}
        stated |= names ^ seen.setdefault(dimension(unit), names)
    return tuple(Note("conversion", (("text", STATED[name]),)) for name in sorted(stated))


def work_out(frame: Frame, expr: Expr | None, result: Operand, declared: str | None = None) -> Working:
    """The working, or the result alone where no printed line would give it."""
    if expr is None:
        return Working(result)
    expr = _told_apart(frame, expr)
    bare = frame.session.project.settings.substitution == "bare"
    if isinstance(expr, Call) and expr.name in ROUNDINGS and declared is None:
        working = _rounded(expr, result, bare)
    else:
        found = find_substitution(expr, Goal((result.shown,), result.unit, declared), bare)
        working = Working(result, expr, found, declared)
    if working.substitution is None:
        if any(isinstance(leaf, Array) and leaf.size > MAX_PRINTED_TERMS for leaf in leaves(expr)):
            return working
        frame.notice("A calculator would not get this result from the formula, so only the value is printed.")
        return Working(result)
    return working


def _told_apart(frame: Frame, expr: Expr) -> Expr:
    """`a.D / b.D` must not print as D/D: two values with one symbol get their row, or a count, as an index."""
    rivals: dict[str, dict[str, Operand]] = {}

    def collect(one: Operand) -> Operand:
        rivals.setdefault(one.symbol, {}).setdefault(one.id, one)
        return one

    rename(expr, collect)
    symbols: dict[tuple[str, str], str] = {}
    for symbol, found in rivals.items():
        if symbol and len({(one.value, one.unit) for one in found.values()}) > 1:
            rows = [getattr(frame.session.values.get(id), "row", "") for id in found]
            labels = rows if all(rows) and len(set(rows)) == len(rows) else map(str, range(1, len(rows) + 1))
            symbols |= {(symbol, id): with_index(symbol, label) for id, label in zip(found, labels, strict=True)}

    def indexed(one: Operand) -> Operand:
        symbol = symbols.get((one.symbol, one.id))
        return replace(one, symbol=symbol, unlisted=True) if symbol else one

    return rename(expr, indexed) if symbols else expr


def _rounded(call: Call, result: Operand, bare: bool) -> Working:
    inner, step = call.arguments
    rounding, size = ROUNDINGS[call.name], calculate(step) / scale(result.unit)[0]

    def rounds_to_result(number: float) -> bool:
        return abs(rounding(number, size) - result.value) < size / 2

    value = float(from_si(calculate(inner), result.unit))
    if value != value or not size > 0:
        return Working(result, call)
    coarse = show(value, NumberFormat(len(show(size).partition(".")[2]), "f")) if "e" not in show(size) else show(value)
    finer = (refine(value, coarse, extra) for extra in range(1, MAX_FIGURES + 2))
    shown = next((digits for digits in finer if _tells_apart(digits, value, result, rounds_to_result)), coarse)
    goal = Goal((shown,), result.unit, also=lambda si: rounds_to_result(from_si(si, result.unit)))
    found = find_substitution(inner, goal, bare)
    step_shown = converted(Operand("", "", size, show(size), result.unit), result.unit).shown
    printed_step = step if isinstance(step, Number) else Number(step_shown, result.unit)
    if bare and dimension(result.unit):
        printed_step = Number(step_shown)
    rounded = Call(call.name, (found, printed_step)) if found else None
    return Working(result, inner, found, None, replace(result, value=value, shown=shown), rounded)


def _tells_apart(digits: str, value: float, result: Operand, rounds_to_result: Callable[[float], bool]) -> bool:
    """Whether these digits round to the result, and differ from it if the value does."""
    return rounds_to_result(float(digits)) and (nearly_equal(value, result.value) or float(digits) != result.value)


def _quantity(operand: Operand) -> str:
    return quantity_latex(operand.shown, operand.unit)
