"""Small hydropower: the stability and strength of the weir, walls, culverts and penstock."""

from calcdocs.standards.hydro_structures.abutments import abutment
from calcdocs.standards.hydro_structures.anchor import anchor_block
from calcdocs.standards.hydro_structures.bends import pipe_forces
from calcdocs.standards.hydro_structures.catalogues import (
    FRPM_CLASSES,
    FRPM_SIZES,
    PLASTIC_PENSTOCKS,
    POLYETHYLENE_CLASSES,
    POLYETHYLENE_PENSTOCKS,
    STEEL_CLASSES,
    ductile_working_pressure,
)
from calcdocs.standards.hydro_structures.chute import apron, chute_sliding
from calcdocs.standards.hydro_structures.crown import crown_load
from calcdocs.standards.hydro_structures.culvert import box_culvert
from calcdocs.standards.hydro_structures.flotation import flotation_cover
from calcdocs.standards.hydro_structures.ground import CREEP_RATIOS, FOUNDATIONS, SOIL_MODULI
from calcdocs.standards.hydro_structures.open_channel import u_channel
from calcdocs.standards.hydro_structures.penstock import (
    Burial,
    penstock_sketch,
    plastic_penstock,
    polyethylene_penstock,
)
from calcdocs.standards.hydro_structures.pressure import allievi_rise, design_pressures, equivalent_pipe
from calcdocs.standards.hydro_structures.seepage import creep_ratios
from calcdocs.standards.hydro_structures.slab import slab_on_four_edges
from calcdocs.standards.hydro_structures.steel import pipe_beam, steel_penstock
from calcdocs.standards.hydro_structures.tanks import tank_stability
from calcdocs.standards.hydro_structures.walls import retaining_wall
from calcdocs.standards.hydro_structures.weir import debris_weight, gravity_weir

__all__ = [
    "CREEP_RATIOS",
    "FOUNDATIONS",
    "FRPM_CLASSES",
    "FRPM_SIZES",
    "PLASTIC_PENSTOCKS",
    "POLYETHYLENE_CLASSES",
    "POLYETHYLENE_PENSTOCKS",
    "SOIL_MODULI",
    "STEEL_CLASSES",
    "Burial",
    "abutment",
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
    "plastic_penstock",
    "polyethylene_penstock",
    "retaining_wall",
    "slab_on_four_edges",
    "steel_penstock",
    "tank_stability",
    "u_channel",
]
