"""Trial calculations: assume, compute, repeat."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from calcdocs.errors import CalcError
from calcdocs.script.api.judgement import truth_of
from calcdocs.script.api.roots import narrow
from calcdocs.script.tracing.faults import describe
from calcdocs.script.tracing.session import running
from calcdocs.units.measures import dimension, is_number, magnitude_in, magnitude_of, unit_of
from calcdocs.units.registry import u

# The range is searched at this many points first, to find out whether it holds one root or several.
_SCAN_POINTS = 41
_LARGEST_RESIDUAL = 1e-7


def solve(function: Callable[[Any], Any], *, equals: Any, between: tuple[Any, Any]) -> Any:
    """The one value `between` two limits at which `function` `equals` a quantity."""
    low, high, unit = limits_of(between)
    goal_unit, goal = unit_of(equals), magnitude_of(equals)

    def quantity(number: float) -> Any:
        return u.Quantity(number, unit) if unit else number

    def residual(number: float) -> float:
        value = _try(function, quantity(number))
        if not is_number(value) or (dimension(unit_of(value)) != dimension(goal_unit) and (goal or goal_unit)):
            cause = f"The units do not match: the function gives {describe(value)}, and equals is {describe(equals)}."
            raise CalcError(cause, "Write solve(lambda h: formula, equals=value, between=(low, high)).")
        difference = float((magnitude_in(value, goal_unit) if goal or goal_unit else magnitude_of(value)) - goal)
        if not math.isfinite(difference):
            raise CalcError(f"The function has no value at {describe(quantity(number))}.", "Narrow the range.")
        return difference

    def refined(index: int, points: list[float], residuals: list[float]) -> float:
        root, miss = narrow(residual, (points[index], residuals[index]), (points[index + 1], residuals[index + 1]))
        size = abs(goal) or min(max(map(abs, residuals[index : index + 2])), float(np.median(np.abs(residuals))))
        if abs(miss) > _LARGEST_RESIDUAL * size:
            cause = f"The trial does not converge: the function jumps past its goal at {describe(quantity(root))}."
            raise CalcError(cause, "Look for an if, a rounding or a division by zero in the function.")
        return root

    failed = _failures()
    with trying():
        points = np.linspace(low, high, _SCAN_POINTS).tolist()
        residuals = [residual(point) for point in points]
        on_points = [point for point, value in zip(points, residuals, strict=True) if value == 0]
        crossings = [index for index in range(_SCAN_POINTS - 1) if residuals[index] * residuals[index + 1] < 0]
        span = f"between {describe(quantity(low))} and {describe(quantity(high))}"
        if not on_points and not crossings:
            ends = " to ".join(f"{pick(residuals) + goal:.4g}" for pick in (min, max))
            cause = (
                f"There is no root {span}: there the function runs from {ends} {goal_unit}, never {describe(equals)}."
            )
            raise CalcError(cause, "Widen the range, or check the equation.")
        if len(on_points) + len(crossings) > 1:
            near = ", ".join(
                describe(quantity(point)) for point in sorted(on_points + [points[i] for i in crossings])[:5]
            )
            raise CalcError(f"There are several roots {span}, near {near}.", "Narrow the range to the one you mean.")
        root = on_points[0] if on_points else refined(crossings[0], points, residuals)
    return _judged(function, quantity(root), failed)


def choose(candidates: Iterable[Any], condition: Callable[[Any], Any]) -> Any:
    """The smallest of some sizes, or the first row of a table, for which `condition` holds."""
    items, failed = list(candidates), _failures()
    with trying():
        index = next((one for one in smallest_first(items) if truth_of(condition(items[one]), "choose")), None)
    if index is None:
        raise none_passes(len(items))
    return _judged(condition, items[index], failed)


def _failures() -> int:
    session = running.get()
    return session.failed_in_trials if session else 0


def _judged(function: Callable[[Any], Any], answer: Any, failed_before: int) -> Any:
    """An NG at the answer is no trial, so the function runs once more to record it."""
    if (failed := _failures()) > failed_before:
        with trying():
            function(answer)
        if _failures() > failed:
            function(answer)
    return answer


def are_sizes(items: Iterable[Any]) -> bool:
    """Sizes are tried from the smallest, and anything else in its own order."""
    return all(map(is_number, items))


def smallest_first(items: list[Any]) -> list[int]:
    order = list(range(len(items)))
    return sorted(order, key=items.__getitem__) if are_sizes(items) else order


def none_passes(count: int) -> CalcError:
    return CalcError(f"None of the {count} candidates passes.", "Add a larger one, or check the condition.")


@contextmanager
def trying() -> Iterator[None]:
    """Checks and figures met on the way to an answer do not count."""
    session = running.get()
    if session:
        session.trying += 1
    try:
        yield
    finally:
        if session:
            session.trying -= 1


def _try(function: Callable[[Any], Any], value: Any) -> Any:
    try:
        return function(value)
    except ZeroDivisionError:
        remedy = "Move the limits off that value: start at 0.001 * u.m, not 0 * u.m."
        raise CalcError(f"Division by zero at the trial value {describe(value)}.", remedy) from None
    except CalcError as error:
        error.details.append(f"at the trial value {describe(value)}")
        raise


def limits_of(between: Any) -> tuple[float, float, str]:
    if isinstance(between, tuple | list) and len(between) == 2 and all(map(is_number, between)):
        low, high = between
        unit = unit_of(high)
        if dimension(unit_of(low)) == dimension(unit) and magnitude_in(low, unit) < magnitude_of(high):
            return float(magnitude_in(low, unit)), float(magnitude_of(high)), unit
    raise CalcError("between is not a lower and an upper limit of one kind.", "Write between=(0.01 * u.m, 5 * u.m).")
