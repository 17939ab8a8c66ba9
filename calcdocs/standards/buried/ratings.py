"""The pressures that a pipe is rated for with its joints and fittings, which its wall alone does not show.

The working pressure limits the static pressure, and the allowable pressure that plus the surge. Where the guideline
gives only the first, the second adds the surge that it expects in that material.
"""

from calcdocs import Quantity, formula, u
from calcdocs.messages import tr
from calcdocs.standards._shared import warn
from calcdocs.standards.documents import FARM_WATER


@formula(source=FARM_WATER.at("表-2.2.2(2)"))
def plastic_working() -> Quantity:
    return 0.75 * u.MPa


@formula(source=FARM_WATER.at("表-2.2.2(2)、表-2.5.1"))
def plastic_allowable() -> Quantity:
    return 1.00 * u.MPa


# The table's 1.0 MPa of static pressure is for lined and sheathed pipes, so steel has no working pressure by default.
@formula(source=FARM_WATER.at("表-2.2.2(1)"))
def steel_allowable() -> Quantity:
    return 2.9 * u.MPa


# The guideline rates no ductile pipe. This is as far as its table of classes goes.
@formula(source=FARM_WATER.at("表-2.6.7"))
def ductile_working() -> Quantity:
    return 2.0 * u.MPa


@formula(source=FARM_WATER.at("表-2.6.7、表-2.5.1"))
def ductile_allowable() -> Quantity:
    return 2.55 * u.MPa


def doubt_swapped_ratings(p_sa: Quantity | None, p_a: Quantity | None) -> None:
    if p_sa is not None and p_a is not None and p_sa > p_a:
        remedy = tr("p_sa limits the static pressure, and p_a the static pressure plus the surge.")
        warn(tr("p_sa is above p_a, so they may be swapped."), remedy)
