"""Small hydropower: the waterway's hydraulics, from the design flood to the tailrace."""

from calcdocs.standards.hydro.basin import (
    gate_inflow,
    hydraulic_jump,
    settling_basin,
    spillway_capacity,
    spillway_level,
    stilling_basin,
)
from calcdocs.standards.hydro.flood import (
    check_powerhouse_level,
    counter_dam_spacing,
    counter_dam_spacing_by_jump,
    flood_level,
    overflow_depth,
    rational_flood,
    runoff_coefficient,
    weir_coefficient,
    weir_flow,
)
from calcdocs.standards.hydro.head import (
    bend_angle_factor,
    bend_loss,
    bend_radius_factor,
    entrance_drop,
    expansion_coefficient,
    head_sketch,
    mitre_coefficient,
    power_output,
    reaction_turbine_head,
    screen_coefficient,
    screen_loss,
    waterway_resistance,
)
from calcdocs.standards.hydro.intake import flushing_channel, rack_opening, tractive_force, tyrolean_intake
from calcdocs.standards.hydro.penstock import check_bend_radius, drain_time, inlet_valve
from calcdocs.standards.hydro.scheme import plan_sketch, water_level_sketch
from calcdocs.standards.hydro.side import side_intake
from calcdocs.standards.hydro.siphon import inverted_siphon
from calcdocs.standards.hydro.tank import head_tank, penstock_grade_line, tailwater

__all__ = [
    "bend_angle_factor",
    "bend_loss",
    "bend_radius_factor",
    "check_bend_radius",
    "check_powerhouse_level",
    "counter_dam_spacing",
    "counter_dam_spacing_by_jump",
    "drain_time",
    "entrance_drop",
    "expansion_coefficient",
    "flood_level",
    "flushing_channel",
    "gate_inflow",
    "head_sketch",
    "head_tank",
    "hydraulic_jump",
    "inlet_valve",
    "inverted_siphon",
    "mitre_coefficient",
    "overflow_depth",
    "penstock_grade_line",
    "plan_sketch",
    "power_output",
    "rack_opening",
    "rational_flood",
    "reaction_turbine_head",
    "runoff_coefficient",
    "screen_coefficient",
    "screen_loss",
    "settling_basin",
    "side_intake",
    "spillway_capacity",
    "spillway_level",
    "stilling_basin",
    "tailwater",
    "tractive_force",
    "tyrolean_intake",
    "water_level_sketch",
    "waterway_resistance",
    "weir_coefficient",
    "weir_flow",
]
