"""The load of earth, trucks and snow on a buried penstock."""

from typing import Any, NamedTuple

from calcdocs import Quantity, formula, tan, u
from calcdocs.messages import tr
from calcdocs.standards._shared import COVER, refuse_non_flags, warn
from calcdocs.standards._usual import usual
from calcdocs.standards.constants import GRAVITY
from calcdocs.standards.documents import HYDRO

_NO_SNOW = 0 * u("kN/m^2")


class CrownLoad(NamedTuple):
    W_v: Quantity
    P_t: Quantity
    K_i: float
    W_t: Quantity
    W: Quantity


@formula(
    source=HYDRO.at("3.6.5(1)"),
    symbols={
        **COVER,
        "gamma": "埋戻し土の単位体積重量",
        "w": "トラック 1 台の総質量",
        "W_s": "雪荷重",
        "trucks": ("N", "トラックの台数"),
        "C": "隣り合うトラックの後輪中心間隔",
        "L": "後輪中心間隔",
        "B": "後輪の輪帯幅",
        "A": "車輪の接地長",
        "phi": "荷重の分散角",
        "g": "重力加速度",
    },
    valid=[
        *("cover > 0 m", "gamma > 0 kN/m^3", "w >= 0 kg", "W_s >= 0 kPa", "trucks > 0"),
        *("C >= 0 m", "L > 0 m", "B > 0 m", "A > 0 m", "0 deg < phi < 90 deg"),
    ],
)
def crown_load(
    cover: Quantity,
    gamma: Quantity,
    w: Quantity,
    *,
    W_s: Quantity = _NO_SNOW,
    trucks: int = 1,
    C: Quantity = 0 * u.mm,
    L: Quantity = 1750 * u.mm,
    B: Quantity = 500 * u.mm,
    A: Quantity = 200 * u.mm,
    phi: Quantity = 45 * u.deg,
    worst_wheels: bool = False,
    g: Quantity = GRAVITY,
) -> CrownLoad:
    """管頂の鉛直荷重

    The source spreads all the rear wheels together. Under shallow cover fewer of them press harder, and `worst_wheels`
    takes those. The waterworks guideline's models, which differ, are in `calcdocs.standards.buried`.
    """
    refuse_non_flags(worst_wheels=worst_wheels)
    usual("soil_weight", gamma=gamma)
    usual("soil_friction", phi=phi)
    usual("gravity", g=g)
    W_v = gamma * cover  # 土圧 [kN/m^2, .2f]
    P_t: Any = 0.4 * w * g  # 後輪 1 個の荷重 [kN, .1f]
    K_i = min(0.5, max(0.65 - 0.1 * (cover / u.m), 0))  # 衝撃係数 [-, .3f]
    s = 2 * cover * tan(phi)  # 荷重の広がり [mm, .0f]
    if worst_wheels:
        """隣り合う後輪の組のうち、管頂の圧力が最大となる組を用いる。"""
        _n = _worst_wheels(trucks, L, C, B + s).number  # 組の後輪の数
        _l = _worst_wheels(trucks, L, C, B + s).span  # 組の両端の後輪中心間隔 [mm, .0f]
        W_t = _n * P_t * (1 + K_i) / ((_l + B + s) * (A + s))  # トラック荷重による土圧 [kN/m^2, .2f]
    else:
        W_t = (
            2 * trucks * P_t * (1 + K_i) / ((trucks * L + (trucks - 1) * C + B + s) * (A + s))
        )  # トラック荷重による土圧 [kN/m^2, .2f]
        _doubt_spreading(W_t, trucks, L, C, B + s)
    W = (W_v + max(W_t, W_s)).to("N/mm^2")  # 鉛直荷重（トラックと雪は同時に作用しない） [N/mm^2, .5f]
    return CrownLoad(W_v, P_t, K_i, W_t, W)


class _Wheels(NamedTuple):
    number: int
    span: Quantity


def _worst_wheels(trucks: int, L: Quantity, C: Quantity, width: Quantity) -> _Wheels:
    """The run of neighbouring wheels that presses hardest, where each spreads over `width`."""
    places = [truck * (L + C) + side * L for truck in range(max(int(trucks), 1)) for side in (0, 1)]
    runs = [
        _Wheels(last - first + 1, places[last] - places[first])
        for first in (0, 1)
        for last in range(first, len(places))
    ]
    return max(runs, key=lambda run: run.number / (run.span + width))


def _doubt_spreading(W_t: Quantity, trucks: int, L: Quantity, C: Quantity, width: Quantity) -> None:
    worst = _worst_wheels(trucks, L, C, width)
    harder = W_t * worst.number / (worst.span + width) * (trucks * L + (trucks - 1) * C + width) / (2 * trucks)
    if harder > 1.001 * W_t:
        cause = tr(
            "At this cover the wheels do not spread together: {number} of them gives {harder:.0f} kN/m², against"
            " {W_t:.0f} kN/m² by the source's formula.",
            number=worst.number,
            harder=harder.m_as("kPa"),
            W_t=W_t.m_as("kPa"),
        )
        warn(cause, tr("Give worst_wheels=True."))
