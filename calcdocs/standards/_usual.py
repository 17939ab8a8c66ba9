"""The widest ranges in which the constants of ground, water and materials are met. Beyond them a value is a slip."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import numpy as np

from calcdocs import u
from calcdocs.messages import tr
from calcdocs.standards._shared import warn

F = TypeVar("F")

_RANGES: dict[str, tuple[float | None, float | None, str]] = {
    "base_friction": (None, 1.2, ""),  # hard rock
    "safety_factor": (1, None, ""),
    "bearing": (None, 12_000, "kN/m^2"),  # twice hard rock's
    "cohesion": (None, 6000, "kN/m^2"),
    "soil_friction": (None, 50, "deg"),
    "earth_coefficient": (0.1, None, ""),
    "soil_weight": (7, 26, "kN/m^3"),
    "submerged_weight": (3, 16, "kN/m^3"),
    "soil_modulus": (None, 30, "N/mm^2"),
    "concrete_weight": (12, 30, "kN/m^3"),
    "water_weight": (9.5, 14, "kN/m^3"),
    "water_density": (950, 1400, "kg/m^3"),
    "water_modulus": (1500, 3000, "MPa"),
    "gravity": (9.7, 10, "m/s^2"),
    "pipe_weight": (8, 90, "kN/m^3"),
    "steel_weight": (68, 82, "kN/m^3"),
    "steel_stress": (None, 280, "N/mm^2"),
    "steel_modulus": (150_000, 220_000, "N/mm^2"),
    "steel_expansion": (0.9e-5, 2e-5, "1/K"),
    "plastic_stress": (None, 25, "N/mm^2"),
    "plastic_modulus": (150, 4000, "N/mm^2"),
    "plastic_expansion": (5e-5, 25e-5, "1/K"),
    "hazen_williams": (20, 200, ""),
    "pipe_roughness": (0.005, 0.1, ""),  # Manning's
    "wave_speed": (50, 1600, "m/s"),
    "joint_bend": (None, 15, "deg"),
    "lapse_rate": (None, 0.015, "K/m"),
    "poisson": (0.2, 0.5, ""),
    "deflection": (None, 10, "%"),
    "concrete_compression": (None, 30, "N/mm^2"),
    "concrete_shear": (None, 2, "N/mm^2"),
    "bond": (None, 4, "N/mm^2"),
    "bar_stress": (None, 450, "N/mm^2"),
    "modular_ratio": (5, 20, ""),
    "correction": (None, 2, ""),
}


def usual(kind: str, **values: Any) -> None:
    """Warns of each value that is outside the range of its kind. A wrong unit is left to the formula to refuse."""
    low, high, unit = _RANGES[kind]
    for name, given in values.items():
        if not isinstance(given, int | float | u.Quantity) or not (value := u.Quantity(given)).is_compatible_with(unit):
            continue
        number = value.m_as(unit)
        typed, least, most = (f"{one or 0:.6g} {unit}".strip() for one in (number, low, high))
        if low is not None and number < low * (1 - 1e-9):
            cause = tr("{name} = {value} is unusually small: under {limit}.", name=name, value=typed, limit=least)
        elif high is not None and number > high * (1 + 1e-9):
            cause = tr("{name} = {value} is unusually large: over {limit}.", name=name, value=typed, limit=most)
        else:
            continue
        warn(cause, tr("Check the value and its unit, and that it is given to the right argument."))


def doubt_outside(name: str, value: Any, low: float, high: float, unit: str) -> None:
    """For a range that only one formula has."""
    if value is None:
        return
    numbers = np.atleast_1d(value.m_as(unit) if hasattr(value, "m_as") else value)
    if (strays := numbers[(numbers < low) | (numbers > high)]).size:
        given, span = f"{strays[0]:g} {unit}".strip(), f"{low:g} – {high:g} {unit}".strip()
        cause = tr("{name} = {given} is outside what occurs in practice, {span}.", name=name, given=given, span=span)
        warn(cause, tr("Check its digits and its unit."))


def usual_throughout(kind: str, **arrays: Any) -> None:
    """As `usual`, for one value or many."""
    for name, values in arrays.items():
        least, most = np.min(values), np.max(values)
        for value in (least,) if least == most else (least, most):
            usual(kind, **{name: value if isinstance(value, u.Quantity) else float(value)})


def usual_arguments(**kinds: str) -> Callable[[F], F]:
    """The kind of each argument. It stands above a one-line @formula, as `vetted` does."""

    def vet(arguments: Mapping[str, Any]) -> None:
        for name, kind in kinds.items():
            usual_throughout(kind, **{name: arguments[name]})

    return vetted(vet)


def vetted(vet: Callable[[Mapping[str, Any]], None]) -> Callable[[F], F]:
    """Above a @formula, whose body then stays the bare formula. `vet` gets the arguments, with their units."""

    def attach(formula: Any) -> Any:
        enforce = formula.prepare

        def prepare(arguments: Mapping[str, Any]) -> Any:
            prepared = enforce(arguments)
            vet(arguments)
            return prepared

        formula.prepare = prepare
        return formula

    return attach
