"""Warns of a coefficient that no real pipe or soil has, as after a slipped digit or a wrong unit."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import numpy as np

from calcdocs import u
from calcdocs.messages import tr
from calcdocs.standards._shared import warn

F = TypeVar("F")

# The lowest and highest values that pass, and their unit. They are far wider than any design table.
_RANGES = {
    "C": (20, 200, ""),  # Hazen-Williams
    "n": (0.005, 0.1, ""),  # Manning, in a pipe
    "mu": (0, 1, ""),  # between concrete and the ground
    "phi": (0, 50, "deg"),
    "gamma": (5, 30, "kN/m^3"),  # of soil, submerged too
    "gamma_c": (10, 30, "kN/m^3"),
    "gamma_w": (9, 11, "kN/m^3"),
    "E_prime": (0, 30, "N/mm^2"),
    "a": (50, 1600, "m/s"),  # of a pressure wave
    "g": (9.5, 10.1, "m/s^2"),
    "rho": (500, 2000, "kg/m^3"),
    "Gamma": (0, 0.015, "K/m"),
}


def doubt(**values: Any) -> None:
    for name, value in values.items():
        doubt_outside(name, value, *_RANGES[name])


def doubt_outside(name: str, value: Any, low: float, high: float, unit: str) -> None:
    if value is None:
        return
    numbers = np.atleast_1d(value.m_as(unit) if hasattr(value, "m_as") else value)
    if (strays := numbers[(numbers < low) | (numbers > high)]).size:
        given, span = f"{strays[0]:g} {unit}".strip(), f"{low:g} – {high:g} {unit}".strip()
        cause = tr("{name} = {given} is outside what occurs in practice, {span}.", name=name, given=given, span=span)
        warn(cause, tr("Check its digits and its unit."))


def doubt_safety_factor(F_a: Any) -> None:
    if F_a < 1:
        cause = tr("F_a = {F_a:g} is below 1, so a block that slides would pass.", F_a=u.Quantity(F_a).m_as(""))
        warn(cause, tr("Give the required safety factor, such as 1.5."))


def vetted(vet: Callable[..., None]) -> Callable[[F], F]:
    """Above a one-line @formula, which a call in its body would make print as a group. `vet` names what it takes."""
    names = list(inspect.signature(vet).parameters)

    def attach(formula: Any) -> Any:
        enforce = formula.prepare

        def prepare(arguments: Mapping[str, Any]) -> Any:
            prepared = enforce(arguments)
            vet(*(arguments[name] for name in names))
            return prepared

        formula.prepare = prepare
        return formula

    return attach


doubting_C = vetted(lambda C: doubt(C=C))
doubting_g = vetted(lambda g: doubt(g=g))
doubting_water = vetted(lambda rho, g: doubt(rho=rho, g=g))
