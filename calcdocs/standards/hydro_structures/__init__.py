"""Small hydropower: the stability and strength of the weir, walls, culverts and penstock."""

from calcdocs.standards.hydro_structures.anchor import anchor_block, pipe_forces
from calcdocs.standards.hydro_structures.catalogues import (
    FRPM_CLASSES,
    FRPM_SIZES,
    POLYETHYLENE_CLASSES,
    POLYETHYLENE_PENSTOCKS,
    STEEL_CLASSES,
    ductile_working_pressure,
)
from calcdocs.standards.hydro_structures.culvert import box_culvert, u_channel
from calcdocs.standards.hydro_structures.flotation import flotation_cover
from calcdocs.standards.hydro_structures.penstock import (
    Burial,
    crown_load,
    penstock_sketch,
    pipe_beam,
    polyethylene_penstock,
    steel_penstock,
)
from calcdocs.standards.hydro_structures.pressure import allievi_rise, design_pressures, equivalent_pipe
from calcdocs.standards.hydro_structures.slab import slab_on_four_edges
from calcdocs.standards.hydro_structures.walls import apron, chute_sliding, retaining_wall
from calcdocs.standards.hydro_structures.weir import creep_ratios, debris_weight, gravity_weir

__all__ = [
    "FRPM_CLASSES",
    "FRPM_SIZES",
    "POLYETHYLENE_CLASSES",
    "POLYETHYLENE_PENSTOCKS",
    "STEEL_CLASSES",
    "Burial",
    "allievi_rise",
    "anchor_block",
    "apron",
    "box_culvert",
    "chute_sliding",
    "creep_ratios",
    "crown_load",
    "debris_weight",
    "design_pressures",
    "ductile_working_pressure",
    "equivalent_pipe",
    "flotation_cover",
    "gravity_weir",
    "penstock_sketch",
    "pipe_beam",
    "pipe_forces",
    "polyethylene_penstock",
    "retaining_wall",
    "slab_on_four_edges",
    "steel_penstock",
    "u_channel",
]
