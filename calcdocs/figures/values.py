"""What a script gives a figure → plain numbers in one unit."""

import math
from typing import Any

import numpy as np
from pint import DimensionalityError

from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.units.measures import is_angle, is_array, is_number, magnitude_in, magnitude_of, unit_of
from calcdocs.units.registry import Quantity

POINTS_PER_MM = 72 / 25.4


def numbers_in(values: Any, unit: str, what: str) -> np.ndarray:
    """One value, an array or a list, in `unit`. A plain number is taken to be in it already; None is a gap."""
    if isinstance(values, list | tuple | range):
        return np.array([np.nan if value is None else _one(value, unit, what) for value in values], dtype=float)
    if not (is_number(values) or (is_array(values) and np.ndim(values) == 1)):
        raise CalcError(
            tr("{what} needs numbers, and is given {values!r}.", what=what, values=str(values)[:40]),
            tr("Give a value, or a list of them."),
        )
    if isinstance(values, Quantity):
        given = unit_of(values)
        try:
            values = magnitude_in(values, unit) if is_angle(given) == is_angle(unit) else None
        except DimensionalityError:
            values = None
        if values is None:
            needs = tr("{what} is in {unit}", what=what, unit=unit) if unit else tr("{what} has no unit", what=what)
            gets = (
                tr(", and is given a value in {unit}.", unit=given)
                if given
                else tr(", and is given a value in no unit.")
            )
            raise CalcError(needs + gets, tr("Give it a value of that kind, or correct its unit."))
    numbers = np.array(values, dtype=float)
    if np.isinf(numbers).any():
        raise CalcError(tr("{what} is given an infinite value.", what=what), tr("Look for a division by zero."))
    return numbers


def number_in(value: Any, unit: str, what: str) -> float:
    number = _one(value, unit, what)
    if np.isnan(number):
        raise CalcError(tr("{what} is given a blank or NaN.", what=what), tr("Give it a number."))
    return number


def one_of(choice: Any, choices: Any, what: str) -> str:
    if not isinstance(choice, str) or choice not in choices:
        raise CalcError(
            tr("{choice!r} is not a {what}.", choice=choice, what=what),
            tr("Use one of: {choices}.", choices=", ".join(choices)),
        )
    return choice


def _one(value: Any, unit: str, what: str) -> float:
    if not is_number(value):
        raise CalcError(
            tr("{what} needs a number, and is given {value!r}.", what=what, value=str(value)[:40]),
            tr("Give one number or quantity."),
        )
    if unit_of(value) == unit and math.isfinite(number := float(magnitude_of(value))):
        return number
    return float(numbers_in(value, unit, what))
