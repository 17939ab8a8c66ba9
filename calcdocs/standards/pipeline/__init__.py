"""Steady flow along one line, under either guideline: the grade line, its profile, pumps and alternatives."""

from calcdocs.standards.pipeline.alternatives import compare_first_cost, compare_running_cost
from calcdocs.standards.pipeline.line import choose_bore, grade_line
from calcdocs.standards.pipeline.losses import itemised_losses
from calcdocs.standards.pipeline.plan import route_sketch
from calcdocs.standards.pipeline.profile import profile_chart
from calcdocs.standards.pipeline.pump import energy_cost, motor_power, pump_head, shaft_power

__all__ = [
    "choose_bore",
    "compare_first_cost",
    "compare_running_cost",
    "energy_cost",
    "grade_line",
    "itemised_losses",
    "motor_power",
    "profile_chart",
    "pump_head",
    "route_sketch",
    "shaft_power",
]
