"""The strength of a penstock: plastic pipe when full, filling and empty, and what steel pipe shares with it."""

from typing import Any, NamedTuple

from calcdocs import CalcError, Quantity, Sketch, Table, check, formula, lookup, u
from calcdocs.messages import tr
from calcdocs.standards._shared import WATER, Acceptance
from calcdocs.standards._usual import usual
from calcdocs.standards.constants import GRAVITY, WATER_DENSITY
from calcdocs.standards.documents import HYDRO
from calcdocs.standards.hydro_structures import sketches
from calcdocs.standards.hydro_structures.catalogues import PLASTIC_PENSTOCKS, POLYETHYLENE_CLASSES, polyethylene_class

_PLASTIC = HYDRO.at("3.6.5(1)")

_BEDDING = Table(
    ["支持角 [deg]", *(f"{name} [-, .3f]" for name in ("K", "K_1", "K_2", "K_0"))],
    [0, 0.110, 0.587, 0.750, 0.107],
    [60, 0.103, 0.377, 0.420, 0.096],
    [90, 0.096, 0.314, 0.321, 0.085],
    [120, 0.089, 0.275, 0.260, 0.075],
    [180, 0.083, 0.250, 0.220, 0.065],
)  # 管底の支持角による係数

_WALL = {"D_o": "外径", "t": "管厚", "epsilon": "腐食と摩耗に対する余裕厚", "p": "設計内圧"}
PIPE = {**_WALL, "E": "弾性係数"}
AXIAL = {"alpha": "線膨張係数", "nu": "ポアソン比", "DeltaT": "温度変化"}
RATED = {"p_a": "管と継手の許容内圧"}
_DEFLECTED = {"F": "変形遅れ係数", "V_a": "設計たわみ率"}
REAL_PIPE = ["D_o > 0 mm", "t > 0 mm", "epsilon >= 0 mm", "p >= 0 MPa", "E > 0 MPa"]


class Burial(NamedTuple):
    W: Quantity  # vertical pressure on the crown
    E_prime: Quantity  # the soil's passive modulus
    support_angle: Quantity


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
        **PIPE,
        **AXIAL,
        **RATED,
        **_DEFLECTED,
        "sigma_a": "許容応力",
        "sigma_ba": "曲げの許容応力",
        "sigma_rba": "内圧と曲げの和の許容応力",
    },
    valid=[*REAL_PIPE, "DeltaT >= 0 K", "F >= 1", "sigma_a > 0 MPa", "sigma_ba > 0 MPa", "0 % < V_a < 100 %"],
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
    refuse_bad_wall(D_o, t, epsilon)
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


@formula(symbols={**_WALL, **RATED, **_DEFLECTED, "DeltaT": "温度変化", "material": "材料"})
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


def refuse_bad_wall(D_o: Quantity, t: Quantity, epsilon: Quantity) -> None:
    if not epsilon < t < D_o / 4:
        cause = tr(
            "A wall of {t:~.4g}, less {epsilon:~.4g}, does not make a thin pipe of {D_o:~.4g}.",
            t=t,
            epsilon=epsilon,
            D_o=D_o,
        )
        raise CalcError(cause, tr("Check the wall, its allowance and their units."))
