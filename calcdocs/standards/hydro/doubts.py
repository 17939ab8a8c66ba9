"""A warning for a coefficient whose digits or unit have very likely slipped."""

from typing import Any

from calcdocs import u
from calcdocs.messages import tr
from calcdocs.standards._shared import warn


def doubt(name: str, value: Any, low: float, high: float, unit: str = "") -> None:
    """The range is far wider than practice. It never takes part in a verdict."""
    number = u.Quantity(value).m_as(unit)
    if not low <= number <= high:
        cause = tr(
            "{name} = {value} is far from usual: it is hardly ever outside {low:g} to {high}.",
            name=name,
            value=f"{number:g} {unit}".strip(),
            low=low,
            high=f"{high:g} {unit}".strip(),
        )
        warn(cause, tr("Check its digits and its unit."))
