"""What differs between waterworks bureaus."""

from collections.abc import Callable
from typing import NamedTuple

from calcdocs import CalcError, Quantity, Table, u
from calcdocs.messages import tr
from calcdocs.standards.pipeflow import friction_formula
from calcdocs.standards.service.fittings import FITTINGS
from calcdocs.standards.service.meters import METERS, known_use


class Rules(NamedTuple):
    """A bureau's rules. The guideline sets no velocity limit, so `v_a` has no default."""

    v_a: Quantity
    margin: Quantity = 0 * u.percent  # on losses, not on heights
    meter_use: str = "適正"
    C: float | None = None
    between: str | None = None  # the friction formula for bores between 50 and 75 mm
    fittings: Table = FITTINGS
    meters: Table = METERS
    peak_flow: Callable[[Quantity], Quantity] | None = None  # from a number of dwellings or residents


def refuse_bad_rules(rules: Rules) -> None:
    if not isinstance(rules, Rules):
        raise CalcError(tr("The bureau's rules are missing."), tr('Pass Rules(v_a=2.0 * u("m/s")).'))
    if not (isinstance(rules.v_a, Quantity) and rules.v_a.check("[velocity]") and rules.v_a.magnitude > 0):
        raise CalcError(
            tr("The velocity limit {v_a} is not a positive velocity.", v_a=rules.v_a), tr('Write v_a=2.0 * u("m/s").')
        )
    margin = u.Quantity(rules.margin)
    if not (margin.dimensionless and 0 <= margin.m_as("") < 1):
        raise CalcError(
            tr("The margin {margin} is not from 0 to 100 %.", margin=rules.margin),
            tr("For 1.1 times, write 10 * u.percent."),
        )
    known_use(rules.meter_use)
    friction_formula(50 * u.mm, between=rules.between)
