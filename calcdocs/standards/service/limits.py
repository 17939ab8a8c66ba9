"""The guideline's limits for laying a pipe. Each carries its own citation, which goes when it is replaced."""

from calcdocs import Quantity, formula, u
from calcdocs.standards.documents import SERVICE

_BACKFILL = SERVICE.at("第III章 2.3")
_BRANCHING = SERVICE.at("第III章 3.1, 3.2")
_PIPING = SERVICE.at("第III章 4.3")
_TESTING = SERVICE.at("第III章 3.1, 5.1")


@formula(source=_PIPING)
def clearance() -> Quantity:
    return 30 * u.cm


@formula(source=_PIPING)
def radius_in_bores() -> float:
    return 4


@formula(source=_PIPING)
def bend_angle() -> Quantity:
    return 90 * u.deg


@formula(source=_PIPING)
def straight_length() -> Quantity:
    return 10 * u.cm


@formula(source=_PIPING)
def ovality() -> Quantity:
    return 5 * u.percent


@formula(source=_TESTING)
def pressure_of_test() -> Quantity:
    return 0.75 * u.MPa


@formula(source=_TESTING)
def time_of_test() -> Quantity:
    return 5 * u.min


@formula(source=_BRANCHING)
def main_for_saddle() -> Quantity:
    return 350 * u.mm


@formula(source=_BRANCHING)
def branch_for_tee() -> Quantity:
    return 75 * u.mm


@formula(source=_BRANCHING)
def saddle_angle() -> Quantity:
    return 45 * u.deg


@formula(source=_BACKFILL)
def layer_by_hand() -> Quantity:
    return 15 * u.cm


@formula(source=_BACKFILL)
def layer_by_machine() -> Quantity:
    return 20 * u.cm


@formula(source=_BACKFILL)
def lowest_sheet() -> Quantity:
    return 30 * u.cm


@formula(source=_BACKFILL)
def highest_sheet() -> Quantity:
    return 40 * u.cm
