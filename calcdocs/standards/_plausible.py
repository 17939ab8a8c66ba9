"""Warns of a value outside a range that one formula names. The ranges that several share are in `_usual`."""

from typing import Any

import numpy as np

from calcdocs.messages import tr
from calcdocs.standards._shared import warn


def doubt_outside(name: str, value: Any, low: float, high: float, unit: str) -> None:
    if value is None:
        return
    numbers = np.atleast_1d(value.m_as(unit) if hasattr(value, "m_as") else value)
    if (strays := numbers[(numbers < low) | (numbers > high)]).size:
        given, span = f"{strays[0]:g} {unit}".strip(), f"{low:g} – {high:g} {unit}".strip()
        cause = tr("{name} = {given} is outside what occurs in practice, {span}.", name=name, given=given, span=span)
        warn(cause, tr("Check its digits and its unit."))
