"""A number as the report prints it, and the same number in the unit of a form."""

import math
from dataclasses import dataclass, replace
from decimal import Decimal

from pint import PintError

from calcdocs.document.inlines import NO_BREAK_SPACE, quantity_inlines, unit_inlines
from calcdocs.document.model import Inlines, Styled
from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.units.digits import MAX_FIGURES, NumberFormat, show
from calcdocs.units.registry import nearly_equal, u

_RAISED = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


@dataclass(frozen=True, slots=True)
class Number:
    shown: str
    unit: str
    value: float  # unrounded
    is_bare: bool = False  # in a text, it goes without its unit
    is_stated: bool = False  # the placeholder names the unit

    def __str__(self) -> str:
        return flat_text(quantity_inlines(self.shown, "" if self.is_bare else self.unit))

    def converted(self, unit: str) -> "Number":
        """With a last digit that is no coarser than the report's."""
        if is_same(self.unit, unit):
            return replace(self, unit=unit)
        if (factor := scale(self.unit, unit)) is None:
            cause = tr(
                "The value is in {own}, which cannot be given in {unit}.", own=named(self.unit), unit=named(unit)
            )
            raise CalcError(cause, tr("Check that this is the value that the form asks for."))
        value, digits = _converted(self.value, self.unit, unit), Decimal(self.shown).as_tuple()
        if "e" in self.shown:
            number_format = NumberFormat(len(digits.digits) - 1, "e")
        else:
            decimals = -int(digits.exponent) - math.floor(math.log10(factor) + 1e-9)
            number_format = NumberFormat(min(max(decimals, 0), MAX_FIGURES), "f")
        return replace(self, shown=show(value, number_format), unit=unit, value=value)


def scale(unit: str, other: str) -> float | None:
    """How many of `other` a step of `unit` is. None where they measure different things."""
    try:
        return _converted(1, unit, other) - _converted(0, unit, other)
    except (PintError, CalcError):
        return None


def is_same(unit: str, other: str) -> bool:
    return unit == other or (nearly_equal(scale(unit, other) or 0, 1) and _converted(0, unit, other) == 0)


def named(unit: str) -> str:
    return flat_text(unit_inlines(unit)) or tr("no unit")


def flat_text(content: Inlines) -> str:
    """Words and powers in one run of text."""
    return "".join(
        raised(flat_text(part.content)) if isinstance(part, Styled) else str(part).replace(NO_BREAK_SPACE, " ")
        for part in content
    )


def raised(power: str) -> str:
    return power.translate(_RAISED) if power.lstrip("−").isdecimal() else f"^({power})"


def _converted(value: float, unit: str, other: str) -> float:
    return float(u.Quantity(value, u.Unit(unit)).to(u.Unit(other)).magnitude)
