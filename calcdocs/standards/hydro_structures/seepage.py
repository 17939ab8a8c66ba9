"""Seepage under a weir: piping, and the uplift on its base."""

from typing import Any, NamedTuple

from calcdocs import Quantity, Table, check, formula
from calcdocs.messages import tr
from calcdocs.standards._shared import warn
from calcdocs.standards.documents import HYDRO
from calcdocs.standards.stability.checks import Stability

_SOURCE = HYDRO.at("3.5.1")
_LOWEST_BLIGH = 4.0  # in the source's table


class Creep(NamedTuple):
    C_B: Quantity  # by Bligh
    C_L: Quantity  # by Lane
    bligh_ok: bool
    lane_ok: bool

    @property
    def ok(self) -> bool:
        return self.bligh_ok and self.lane_ok


@formula(
    source=_SOURCE,
    symbols={
        "l_h": "水平方向の浸透経路長",
        "l_v": "鉛直方向の浸透経路長",
        "Deltah": "上下流の水位差",
        "C_c": "ブライの式の所要クリープ比",
        "C_w": "レーンの式の所要クリープ比",
    },
    valid=["l_h > 0 m", "l_v >= 0 m", "Deltah > 0 m", "C_c > 0", "C_w > 0"],
)
def creep_ratios(l_h: Any, l_v: Quantity, Deltah: Quantity, *, C_c: float, C_w: float) -> Creep:
    """パイピング

    Take C_c and C_w for the same soil. l_v counts both faces of each cut-off.
    """
    _doubt_ratios(C_c, C_w)
    C_B = ((l_h + l_v) / Deltah).to("")  # ブライの式のクリープ比 [-, .2f]
    bligh = check(C_B >= C_c, "パイピング（ブライの式）")
    C_L = ((l_h / 3 + l_v) / Deltah).to("")  # レーンの式の加重クリープ比 [-, .2f]
    lane = check(C_L >= C_w, "パイピング（レーンの式）")
    return Creep(C_B, C_L, bligh, lane)


def _doubt_ratios(C_c: float, C_w: float) -> None:
    """Lane's ratio of any path is between a third of Bligh's and the whole of it."""
    if C_c < _LOWEST_BLIGH or not C_c / 3 <= C_w <= C_c:
        warn(
            tr("No soil needs the creep ratios C_c = {C_c:g} and C_w = {C_w:g}.", C_c=C_c, C_w=C_w),
            tr("Take both from one row of CREEP_RATIOS, or of your standard's table."),
        )


class Uplift(NamedTuple):
    U: Any
    x_U: Any


@formula(symbols={"C_u": "揚圧力係数"})
def uplift(
    depths: Table, h_2: Quantity, B: Quantity, l_1: Quantity, l_2: Quantity, C_u: float, gamma_0: Quantity, L: Quantity
) -> list[Uplift]:
    """揚圧力"""
    l: Any = l_1 + B + l_2  # 浸透経路長 [m, .3f]
    _found = []
    for case in depths:  # 揚圧力
        h_1 = case["上流の水深"]
        h_A = h_2 + C_u * (h_1 - h_2) * (l_2 / l)  # つま先の水頭 [m, .3f]
        h_B = h_2 + C_u * (h_1 - h_2) * ((B + l_2) / l)  # 上流端の水頭 [m, .3f]
        U = (gamma_0 * (h_A + h_B) * B * L / 2).to("kN")  # 合力 [kN, .2f]
        x_U = B * (h_A + 2 * h_B) / (3 * (h_A + h_B))  # 作用位置 [m, .3f]
        _found.append(Uplift(U, x_U))
    return _found


def lifting(name: str, lift: Uplift) -> list[Any]:
    return [name, -lift.U, lift.x_U, None, None]


def as_one_load(name: str, case: Stability) -> list[Any]:
    return [name, case.V_0, case.M_r / case.V_0, case.H_0, case.M_o / case.H_0]
