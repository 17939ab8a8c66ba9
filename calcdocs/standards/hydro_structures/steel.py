"""The strength of a steel penstock: encased, buried, or spanning as a beam."""

from typing import Any, NamedTuple

from calcdocs import Quantity, check, figure, formula, pi, sqrt, u
from calcdocs.standards._shared import WATER
from calcdocs.standards._usual import usual
from calcdocs.standards.constants import GRAVITY, WATER_DENSITY
from calcdocs.standards.documents import HYDRO
from calcdocs.standards.hydro_structures import sketches
from calcdocs.standards.hydro_structures.penstock import (
    AXIAL,
    PIPE,
    RATED,
    REAL_PIPE,
    Burial,
    Membrane,
    Ring,
    _membrane,
    _ring,
    refuse_bad_wall,
)

_STEEL = HYDRO.at("3.6.5(2)")
_WELDED = {"sigma_0": "鋼材の許容引張応力", "eta": "溶接継手効率"}
_REAL_STEEL = [*REAL_PIPE, "sigma_0 > 0 MPa", "0 < eta <= 1"]
_STEEL_MODULUS = 206_000 * u("N/mm^2")


class SteelPenstock(NamedTuple):
    sigma_r: Quantity
    F_k: float  # the factor of safety against buckling
    wall: Membrane
    ring: Ring | None
    ok: bool


class PipeBeam(NamedTuple):
    w: Quantity
    R: Quantity  # the vertical load on each abutment
    sigma_b: Quantity
    sigma_e: Quantity
    tau: Quantity
    delta: Quantity
    ok: bool


@formula(
    source=_STEEL,
    symbols={**PIPE, **AXIAL, **_WELDED, **RATED, "p_0": "作用外圧", "F_a": "座屈の所要安全率"},
    valid=[*_REAL_STEEL, "DeltaT >= 0 K", "p_0 > 0 MPa"],
)
def steel_penstock(
    D_o: Quantity,
    t: Quantity,
    p: Quantity,
    *,
    burial: Burial | None = None,
    sigma_0: Quantity,
    eta: float,
    DeltaT: Quantity,
    p_0: Quantity,
    epsilon: Quantity = 1.5 * u.mm,
    E: Quantity = _STEEL_MODULUS,
    alpha: Quantity = 1.2e-5 / u.K,
    nu: float = 0.3,
    F_a: float = 1.5,
    p_a: Quantity | None = None,
) -> SteelPenstock:
    """鋼管の照査

    Without `burial` the pipe is cast in concrete, as in the source. With it, the ring is also bent, by the source's
    formulas for plastic pipe, and that stress is added to the hoop stress when the pipe is full. p_a is the rating of
    its joints and flanges.
    """
    usual("steel_stress", sigma_0=sigma_0)
    usual("steel_modulus", E=E)
    usual("steel_expansion", alpha=alpha)
    usual("poisson", nu=nu)
    usual("safety_factor", F_a=F_a)
    refuse_bad_wall(D_o, t, epsilon)
    sigma_a = eta * sigma_0  # 許容応力 [N/mm^2, .2f]
    t_e = t - epsilon  # 余裕厚を除いた管厚 [mm, .1f]
    D: Any = D_o - 2 * t + epsilon  # 余裕厚の半分を内面から除いた内径 [mm, .1f]
    wall = _membrane(D, t_e, p, E, alpha, nu, DeltaT)
    _passed = [
        check(wall.sigma_r <= sigma_a, "内圧"),
        check(wall.sigma_T + wall.sigma_nu <= sigma_a, "軸応力"),
    ]
    _bent = None
    if burial is not None:
        r_m = (D + t_e) / 2  # 管厚の中心の半径 [mm, .2f]
        ring = _ring(r_m, t_e, p, E, burial.W, burial.E_prime, burial.support_angle)
        _passed.append(check(wall.sigma_r + ring.sigma_b1 <= sigma_a, "満水時の内圧と曲げの和"))
        _passed.append(check(max(ring.sigma_b2, ring.sigma_b3) <= sigma_a, "充水時と空虚時の曲げ"))
        _bent = ring
    p_k = (2 * E / (1 - nu**2)) * (t_e / D_o) ** 3  # 空虚時の限界座屈圧力 [N/mm^2, .3f]
    F_k = p_k / p_0  # 座屈の安全率 [-, .1f]
    _passed.append(check(F_k >= F_a, "座屈"))
    if p_a is None:
        """継手とフランジの耐圧は、この照査に含まない。"""
    else:
        _passed.append(check(p <= p_a, "許容内圧"))
    return SteelPenstock(wall.sigma_r, F_k, wall, _bent, all(_passed))


@formula(
    symbols={
        **PIPE,
        **_WELDED,
        **WATER,
        "L": "支間",
        "tau_0": "鋼材の許容せん断応力",
        "gamma_p": "鋼の単位体積重量",
        "q": "管の幅に載る雪などの荷重",
        "k_h": "設計水平震度",
        "delta_a": "許容たわみ",
    },
    valid=[*_REAL_STEEL, "0 m < L <= 20 m", "tau_0 > 0 MPa", "gamma_p > 0 kN/m^3", "q >= 0 kPa", "k_h >= 0"],
)
def pipe_beam(
    L: Quantity,
    D_o: Quantity,
    t: Quantity,
    p: Quantity,
    *,
    sigma_0: Quantity,
    tau_0: Quantity,
    eta: float,
    gamma_p: Quantity,
    q: Quantity,
    k_h: float,
    delta_a: Quantity,
    epsilon: Quantity = 1.5 * u.mm,
    E: Quantity = _STEEL_MODULUS,
    rho: Quantity = WATER_DENSITY,
    g: Quantity = GRAVITY,
) -> PipeBeam:
    """パイプビーム形式の水管橋

    A first sizing by beam theory. The source gives no method, only that the type reaches about 20 m.
    """
    """
    満水の管を単純梁とする。一端に伸縮継手を設け、軸力は生じないものとする。
    水平の慣性力を鉛直荷重と合成し、許容応力は割り増さない。風、局部座屈と支承部の応力は詳細設計で照査する。
    """
    refuse_bad_wall(D_o, t, epsilon)
    usual("steel_stress", sigma_0=sigma_0, tau_0=tau_0)
    usual("steel_modulus", E=E)
    usual("steel_weight", gamma_p=gamma_p)
    usual("water_density", rho=rho)
    usual("gravity", g=g)
    w_p = gamma_p * pi * (D_o - t) * t  # 管の自重 [kN/m, .3f]
    w_w = rho * g * pi * (D_o - 2 * t) ** 2 / 4  # 管内水の重量 [kN/m, .3f]
    w = w_p + w_w + q * D_o  # 鉛直荷重 [kN/m, .3f]
    figure(sketches.pipe_beam(L, D_o, w), "水管橋の支間と荷重", width=130 * u.mm)
    t_e = t - epsilon  # 余裕厚を除いた管厚 [mm, .1f]
    D: Any = D_o - 2 * t + epsilon  # 余裕厚の半分を内面から除いた内径 [mm, .1f]
    I = pi * ((D + 2 * t_e) ** 4 - D**4) / 64  # 断面二次モーメント [mm^4, .3e]
    R = w * L / 2  # 支点の鉛直反力 [kN, .2f]
    M = sqrt(1 + k_h**2) * w * L**2 / 8  # 支間中央の合成曲げモーメント [kN*m, .2f]
    sigma_b = (M * (D / 2 + t_e) / I).to("N/mm^2")  # 曲げ応力 [N/mm^2, .1f]
    sigma_r = (p * D / (2 * t_e)).to("N/mm^2")  # 内圧による周応力 [N/mm^2, .1f]
    sigma_e = sqrt(sigma_r**2 + sigma_r * sigma_b + sigma_b**2)  # 圧縮縁のミーゼスの相当応力 [N/mm^2, .1f]
    tau = (2 * sqrt(1 + k_h**2) * R / (pi * (D + t_e) * t_e)).to("N/mm^2")  # 支点のせん断応力 [N/mm^2, .1f]
    delta = (5 * w * L**4 / (384 * E * I)).to("mm")  # 支間中央のたわみ [mm, .1f]
    _passed = [
        check(sigma_e <= eta * sigma_0, "水管橋の相当応力"),
        check(tau <= eta * tau_0, "水管橋のせん断応力"),
        check(delta <= delta_a, "水管橋のたわみ"),
    ]
    return PipeBeam(w, R, sigma_b, sigma_e, tau, delta, all(_passed))
