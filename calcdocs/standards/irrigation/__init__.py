"""The values and limits of Hokkaido's guideline for irrigation pipelines (用排水路 第2編)."""

from calcdocs.standards.irrigation.coefficients import hazen_williams_coefficient, local_loss_ratio
from calcdocs.standards.irrigation.hazen_williams import (
    hazen_williams_bore,
    hazen_williams_capacity,
    hazen_williams_gradient,
    hazen_williams_loss,
    hazen_williams_section_velocity,
    hazen_williams_velocity,
)
from calcdocs.standards.irrigation.limits import (
    check_crown_clearance,
    check_small_bore_velocity,
    check_static_head,
    check_velocity,
    check_velocity_spread,
    design_flows,
    economic_velocity,
    terminal_level,
)
from calcdocs.standards.irrigation.surge import (
    adopted_surge,
    closed_system_surge,
    open_system_surge,
    require_empirical_allowed,
)

__all__ = [
    "adopted_surge",
    "check_crown_clearance",
    "check_small_bore_velocity",
    "check_static_head",
    "check_velocity",
    "check_velocity_spread",
    "closed_system_surge",
    "design_flows",
    "economic_velocity",
    "hazen_williams_bore",
    "hazen_williams_capacity",
    "hazen_williams_coefficient",
    "hazen_williams_gradient",
    "hazen_williams_loss",
    "hazen_williams_section_velocity",
    "hazen_williams_velocity",
    "local_loss_ratio",
    "open_system_surge",
    "require_empirical_allowed",
    "terminal_level",
]
