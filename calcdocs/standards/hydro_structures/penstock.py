"""The strength of a penstock: polyethylene and steel pipe when full, filling and empty, and a pipe-beam span."""

from typing import Any, NamedTuple

from calcdocs import CalcError, Quantity, Sketch, Table, check, figure, formula, lookup, pi, sqrt, tan, u
from calcdocs.messages import tr
from calcdocs.standards._shared import COVER, WATER, Acceptance, refuse_non_flags, warn
from calcdocs.standards._usual import usual
from calcdocs.standards.constants import GRAVITY, WATER_DENSITY
from calcdocs.standards.documents import HYDRO
from calcdocs.standards.hydro_structures import sketches
from calcdocs.standards.hydro_structures.catalogues import PLASTIC_PENSTOCKS, POLYETHYLENE_CLASSES, polyethylene_class

_PLASTIC = HYDRO.at("3.6.5(1)")
_STEEL = HYDRO.at("3.6.5(2)")

_BEDDING = Table(
    ["支持角 [deg]", *(f"{name} [-, .3f]" for name in ("K", "K_1", "K_2", "K_0"))],
    [0, 0.110, 0.587, 0.750, 0.107],
    [60, 0.103, 0.377, 0.420, 0.096],
    [90, 0.096, 0.314, 0.321, 0.085],
    [120, 0.089, 0.275, 0.260, 0.075],
    [180, 0.083, 0.250, 0.220, 0.065],
)  # 管底の支持角による係数

_WALL = {"D_o": "外径", "t": "管厚", "epsilon": "腐食と摩耗に対する余裕厚", "p": "設計内圧"}
_PIPE = {**_WALL, "E": "弾性係数"}
_AXIAL = {"alpha": "線膨張係数", "nu": "ポアソン比", "DeltaT": "温度変化"}
_WELDED = {"sigma_0": "鋼材の許容引張応力", "eta": "溶接継手効率"}
_RATED = {"p_a": "管と継手の許容内圧"}
_DEFLECTED = {"F": "変形遅れ係数", "V_a": "設計たわみ率"}
_REAL_PIPE = ["D_o > 0 mm", "t > 0 mm", "epsilon >= 0 mm", "p >= 0 MPa", "E > 0 MPa"]
_REAL_STEEL = [*_REAL_PIPE, "sigma_0 > 0 MPa", "0 < eta <= 1"]
_STEEL_MODULUS = 206_000 * u("N/mm^2")
_NO_SNOW = 0 * u("kN/m^2")


class Burial(NamedTuple):
    W: Quantity  # vertical pressure on the crown
    E_prime: Quantity  # the soil's passive modulus
    support_angle: Quantity


class CrownLoad(NamedTuple):
    W_v: Quantity
    P_t: Quantity
    K_i: float
    W_t: Quantity
    W: Quantity


class Ring(NamedTuple):
    """1 is full, 2 is filling and 3 is empty."""

    I: Quantity
    DeltaX_1: Quantity
    M_1: Quantity
    sigma_b1: Quantity
    DeltaX_2: Quantity
    M_2: Quantity
    sigma_b2: Quantity
    DeltaX_3: Quantity
    M_3: Quantity
    sigma_b3: Quantity


class Membrane(NamedTuple):
    sigma_r: Quantity  # hoop
    sigma_T: Quantity  # thermal
    sigma_nu: Quantity  # Poisson: like the thermal stress, a tension along the pipe


class PolyethylenePenstock(NamedTuple):
    sigma_r: Quantity
    sigma_b: Quantity  # the largest of the three states
    V: Quantity
    wall: Membrane
    ring: Ring
    ok: bool
    sigma_rb: Quantity  # hoop plus bending, when full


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
    source=_PLASTIC,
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


def penstock_sketch(D_o: Quantity, t: Quantity, cover: Quantity, *, burial: Burial | None = None) -> Sketch:
    """The pipe under `cover` of earth, or without `burial` of concrete, for `figure`."""
    if burial is None:
        return sketches.encased_pipe(D_o, t, cover)
    return sketches.buried_pipe(D_o, t, cover, burial.W, burial.support_angle)


@formula(source=HYDRO.at("3.6.5"))
def _membrane(
    D: Quantity, t_e: Quantity, p: Quantity, E: Quantity, alpha: Quantity, nu: float, DeltaT: Quantity
) -> Membrane:
    """満水時の引張応力"""
    sigma_r = (p * D / (2 * t_e)).to("N/mm^2")  # 周応力 [N/mm^2, .2f]
    sigma_T = (alpha * E * DeltaT).to("N/mm^2")  # 温度変化による軸応力 [N/mm^2, .2f]
    sigma_nu = nu * sigma_r  # ポアソン効果による軸応力 [N/mm^2, .2f]
    return Membrane(sigma_r, sigma_T, sigma_nu)


@formula(
    source=_PLASTIC,
    symbols={
        "W": "鉛直荷重",
        "E_prime": "土の受動抵抗係数",
        "support_angle": ("theta", "管底の支持角"),
        **WATER,
    },
    valid=["W >= 0 MPa", "E_prime >= 0 MPa"],
)
def _ring(
    r_m: Quantity,
    t_e: Quantity,
    p: Quantity,
    E: Quantity,
    W: Quantity,
    E_prime: Quantity,
    support_angle: Quantity,
    rho: Quantity = WATER_DENSITY,
    g: Quantity = GRAVITY,
) -> Ring:
    """管底の曲げ応力"""
    usual("soil_modulus", E_prime=E_prime)
    K = lookup(_BEDDING, "K", where={"支持角": support_angle})  # たわみの係数
    K_1 = lookup(_BEDDING, "K_1", where={"支持角": support_angle})  # モーメントの係数
    K_0 = lookup(_BEDDING, "K_0", where={"支持角": support_angle})  # 管内水によるたわみの係数
    K_2 = lookup(_BEDDING, "K_2", where={"支持角": support_angle})  # 管内水によるモーメントの係数
    I = t_e**3 / 12  # 単位長さの断面二次モーメント [mm^3, .1f]
    k = E * I / r_m**3 + 0.061 * E_prime  # 管と側方の土の剛性 [N/mm^2, .4f]
    DeltaX_1 = 2 * K * W * r_m / (k + 2 * K * p)  # 満水時の水平たわみ [mm, .3f]
    M_1 = K_1 * W * r_m**2 - (0.083 * E_prime + K_1 * p) * DeltaX_1 * r_m  # 満水時の単位長さのモーメント [N, .1f]
    sigma_b1 = (6 * M_1 / t_e**2).to("N/mm^2")  # 満水時の曲げ応力 [N/mm^2, .2f]
    DeltaX_2 = (2 * K * W * r_m + 2 * K_0 * rho * g * r_m**2) / k  # 充水時の水平たわみ [mm, .3f]
    M_w = K_2 * rho * g * r_m**3  # 管内水によるモーメント [N, .1f]
    M_2 = K_1 * W * r_m**2 + M_w - 0.083 * E_prime * DeltaX_2 * r_m  # 充水時の単位長さのモーメント [N, .1f]
    sigma_b2 = (6 * M_2 / t_e**2).to("N/mm^2")  # 充水時の曲げ応力 [N/mm^2, .2f]
    DeltaX_3 = 2 * K * W * r_m / k  # 空虚時の水平たわみ [mm, .3f]
    M_3 = K_1 * W * r_m**2 - 0.083 * E_prime * DeltaX_3 * r_m  # 空虚時の単位長さのモーメント [N, .1f]
    sigma_b3 = (6 * M_3 / t_e**2).to("N/mm^2")  # 空虚時の曲げ応力 [N/mm^2, .2f]
    return Ring(I, DeltaX_1, M_1, sigma_b1, DeltaX_2, M_2, sigma_b2, DeltaX_3, M_3, sigma_b3)


@formula(
    source=_PLASTIC,
    symbols={
        **_PIPE,
        **_AXIAL,
        **_RATED,
        **_DEFLECTED,
        "sigma_a": "許容応力",
        "sigma_ba": "曲げの許容応力",
        "sigma_rba": "内圧と曲げの和の許容応力",
    },
    valid=[*_REAL_PIPE, "DeltaT >= 0 K", "F >= 1", "sigma_a > 0 MPa", "sigma_ba > 0 MPa", "0 % < V_a < 100 %"],
)
def polyethylene_penstock(
    D_o: Quantity,
    t: Quantity,
    p: Quantity,
    burial: Burial,
    *,
    DeltaT: Quantity,
    F: float,
    V_a: Quantity,
    epsilon: Quantity = 0 * u.mm,
    sigma_a: Quantity = 8.0 * u.N / u.mm**2,
    E: Quantity = 830 * u.N / u.mm**2,
    alpha: Quantity = 1.3e-4 / u.K,
    nu: float = 0.37,
    sigma_ba: Quantity | None = None,
    sigma_rba: Quantity | None = None,
    p_a: Quantity | None = None,
    accept: Acceptance = "",
) -> PolyethylenePenstock:
    """樹脂管の照査

    The defaults are those of extruded PE100. Hoop and bending stress are each checked alone, as in the source, and then
    together, for which `accept` is. Without p_a the rating is that of the wall's SDR. Buckling is not calculated: a
    pipe thin enough to need it is NG.
    """
    usual("plastic_stress", sigma_a=sigma_a, sigma_ba=sigma_ba, sigma_rba=sigma_rba)
    usual("plastic_modulus", E=E)
    usual("plastic_expansion", alpha=alpha)
    usual("poisson", nu=nu)
    usual("deflection", V_a=V_a)
    _refuse_bad_wall(D_o, t, epsilon)
    t_e = t - epsilon  # 余裕厚を除いた管厚 [mm, .1f]
    D: Any = D_o - 2 * t_e  # 余裕厚を内面から除いた内径 [mm, .1f]
    r_m = (D + t_e) / 2  # 管厚の中心の半径 [mm, .2f]
    wall = _membrane(D, t_e, p, E, alpha, nu, DeltaT)
    ring = _ring(r_m, t_e, p, E, burial.W, burial.E_prime, burial.support_angle)
    sigma_b = max(ring.sigma_b1, ring.sigma_b2, ring.sigma_b3)  # 最大の曲げ応力 [N/mm^2, .2f]
    V = F * ring.DeltaX_3 / (2 * r_m)  # たわみ率 [%, .2f]
    lambda_ = D / t_e  # 径厚比（33 未満は座屈の検討を要しない） [-, .1f]
    _passed = [
        check(wall.sigma_r <= sigma_a, "内圧"),
        check(wall.sigma_T + wall.sigma_nu <= sigma_a, "軸応力"),
        check(sigma_b <= sigma_a, "曲げ") if sigma_ba is None else check(sigma_b <= sigma_ba, "曲げ"),
        check(V <= V_a, "たわみ率"),
        check(lambda_ < 33, "径厚比"),
    ]
    sigma_rb = wall.sigma_r + ring.sigma_b1  # 満水時の周応力と曲げ応力の和 [N/mm^2, .2f]
    if sigma_rba is not None:
        _passed.append(check(sigma_rb <= sigma_rba, "満水時の内圧と曲げの和", accept=accept))
    elif sigma_ba is None:
        _passed.append(check(sigma_rb <= sigma_a, "満水時の内圧と曲げの和", accept=accept))
    else:
        _passed.append(
            check(wall.sigma_r / sigma_a + ring.sigma_b1 / sigma_ba <= 1, "満水時の内圧と曲げの和", accept=accept)
        )
    if p_a is not None:
        _passed.append(check(p <= p_a, "許容内圧"))
    else:
        _kind = polyethylene_class(D_o, t, sigma_a)
        if _kind is None:
            p_n = 2 * sigma_a * t / (D_o - t)  # 平均径による許容内圧 [MPa, .2f]
        else:
            p_n = lookup(POLYETHYLENE_CLASSES, "許容内圧", where={"管種": _kind})  # 管種の許容内圧
        _passed.append(check(p <= p_n, "許容内圧"))
    return PolyethylenePenstock(wall.sigma_r, sigma_b, V, wall, ring, all(_passed), sigma_rb)


@formula(symbols={**_WALL, **_RATED, **_DEFLECTED, "DeltaT": "温度変化", "material": "材料"})
def plastic_penstock(
    D_o: Quantity,
    t: Quantity,
    p: Quantity,
    burial: Burial,
    *,
    material: str,
    p_a: Quantity,
    DeltaT: Quantity,
    F: float,
    V_a: Quantity,
    epsilon: Quantity = 0 * u.mm,
    table: Table = PLASTIC_PENSTOCKS,
    accept: Acceptance = "",
) -> PolyethylenePenstock:
    """樹脂管の材料定数と照査

    `polyethylene_penstock` with the constants of a row of `table`. The ribs of a ribbed pipe are not counted: t is its
    solid wall, and D_o the diameter over that wall.
    """
    sigma_a = lookup(table, "内圧の許容応力", where={"材料": material})  # 内圧の許容応力
    sigma_ba = lookup(table, "曲げの許容応力", where={"材料": material})  # 曲げの許容応力
    E = lookup(table, "弾性係数", where={"材料": material})  # 弾性係数
    alpha = lookup(table, "線膨張係数", where={"材料": material})  # 線膨張係数
    nu = lookup(table, "ポアソン比", where={"材料": material})  # ポアソン比
    return polyethylene_penstock(
        D_o,
        t,
        p,
        burial,
        DeltaT=DeltaT,
        F=F,
        V_a=V_a,
        epsilon=epsilon,
        sigma_a=sigma_a,
        E=E,
        alpha=alpha,
        nu=nu,
        sigma_ba=sigma_ba,
        p_a=p_a,
        accept=accept,
    )


def _refuse_bad_wall(D_o: Quantity, t: Quantity, epsilon: Quantity) -> None:
    if not epsilon < t < D_o / 4:
        cause = tr(
            "A wall of {t:~.4g}, less {epsilon:~.4g}, does not make a thin pipe of {D_o:~.4g}.",
            t=t,
            epsilon=epsilon,
            D_o=D_o,
        )
        raise CalcError(cause, tr("Check the wall, its allowance and their units."))


@formula(
    source=_STEEL,
    symbols={**_PIPE, **_AXIAL, **_WELDED, **_RATED, "p_0": "作用外圧", "F_a": "座屈の所要安全率"},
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
    _refuse_bad_wall(D_o, t, epsilon)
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
        **_PIPE,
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
    _refuse_bad_wall(D_o, t, epsilon)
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
