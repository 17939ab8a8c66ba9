"""A buried pipe: its cover, trench and settlement, and its strength under earth, traffic and internal pressure."""

from calcdocs.standards.buried.catalogues import DUCTILE_GX_PIPES, POLYETHYLENE_PIPES, PVC_PIPES, STEEL_PIPES
from calcdocs.standards.buried.ductile import ductile_pipe
from calcdocs.standards.buried.exemption import ductile_class_from_table, require_usual_burial
from calcdocs.standards.buried.laying import bedding_angle, check_clearance, check_cover, trench, trench_width
from calcdocs.standards.buried.loads import boussinesq_load, earth_load, janssen_load, t_load
from calcdocs.standards.buried.plastic import polyethylene_pipe, pvc_pipe
from calcdocs.standards.buried.settlement import (
    example_compressibility,
    joint_capacity,
    settlement_by_compressibility,
    settlement_by_compression_index,
    settlement_by_void_ratio,
    strip_influence,
)
from calcdocs.standards.buried.steel import soil_reaction, steel_pipe

__all__ = [
    "DUCTILE_GX_PIPES",
    "POLYETHYLENE_PIPES",
    "PVC_PIPES",
    "STEEL_PIPES",
    "bedding_angle",
    "boussinesq_load",
    "check_clearance",
    "check_cover",
    "ductile_class_from_table",
    "ductile_pipe",
    "earth_load",
    "example_compressibility",
    "janssen_load",
    "joint_capacity",
    "polyethylene_pipe",
    "pvc_pipe",
    "require_usual_burial",
    "settlement_by_compressibility",
    "settlement_by_compression_index",
    "settlement_by_void_ratio",
    "soil_reaction",
    "steel_pipe",
    "strip_influence",
    "t_load",
    "trench",
    "trench_width",
]
