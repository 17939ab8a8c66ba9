"""PVC and polyethylene pipe."""

from typing import Any

from calcdocs import CalcError, Quantity, Table, assumed, check, figure, formula, lookup, u
from calcdocs.messages import tr
from calcdocs.standards._shared import Verdict, refuse_non_flags
from calcdocs.standards._usual import usual
from calcdocs.standards.buried import ratings
from calcdocs.standards.buried.catalogues import POLYETHYLENE_PIPES, PVC_PIPES, listed_size
from calcdocs.standards.buried.common import (
    RATED,
    RATINGS,
    SYMBOLS,
    TRUCKS,
    FlexiblePipe,
    note_missing_pressures,
    refuse_narrow_trench,
    section,
)
from calcdocs.standards.buried.loads import SOIL_WEIGHT, boussinesq_load, earth_load, janssen_load, t_load
from calcdocs.standards.buried.steel import ring
from calcdocs.standards.documents import FARM_WATER

_UNCOMPACTED = 0 * u("N/mm^2")
_PVC_BENDING_STRESS = 19.6 * u("N/mm^2")
_DEFLECTION = 5 * u.percent
_LIMITS = {"sigma_d": "設計応力", "sigma_a": "許容曲げ応力度", "V_a": "許容たわみ率", **RATINGS}
_VALID = [*RATED, "sigma_d > 0 MPa", "sigma_a > 0 MPa", "V_a > 0"]

_COEFFICIENTS = Table(
    ["支承角 [deg]", "管頂 K_1 [-, .3f]", "管底 K_1 [-, .3f]", "K_3 [-, .3f]"],
    [60, 0.132, 0.223, 0.102],
    [90, 0.120, 0.160, 0.085],
    [120, 0.107, 0.121, 0.070],
)  # 表-2.6.14、表-2.6.15 曲げモーメント係数とたわみ係数


@formula(
    source=FARM_WATER.at("2.6.6(1)"),
    symbols={"p_s": "静水圧", "p_d": "水撃圧", "D_o": "外径", "t_min": "最小管厚", "sigma_d": "設計応力", **RATINGS},
)
def check_internal_pressure(
    p_s: Quantity,
    p_d: Quantity,
    D_o: Quantity,
    t_min: Quantity,
    sigma_d: Quantity,
    p_sa: Quantity | None,
    p_a: Quantity | None,
) -> Verdict:
    """内圧に対する照査"""
    ratings.doubt_swapped_ratings(p_sa, p_a)
    p = p_s + p_d  # 内圧 [MPa, .3f]
    t_r = p * D_o / (2 * sigma_d + p)  # 必要管厚 [mm, .2f]
    if p_sa is None:
        p_sa = ratings.plastic_working()  # 最高使用圧力
    if p_a is None:
        p_a = ratings.plastic_allowable()  # 最高許容圧力（最高使用圧力と水撃圧の目安の和）
    _passed = [
        check(t_r <= t_min, "内圧による管厚"),
        check(p_s <= p_sa, "最高使用圧力"),
        check(p <= p_a, "最高許容圧力"),
    ]
    return Verdict(all(_passed))


@formula(source=FARM_WATER.at("2.6.6"), symbols={**SYMBOLS, **_LIMITS}, valid=_VALID)
def pvc_pipe(
    size: Any,
    cover: Quantity,
    support_angle: Quantity,
    *,
    p_s: Quantity | None = None,
    p_d: Quantity | None = None,
    truck: str = "T-25",
    gamma: Quantity = SOIL_WEIGHT,
    B: Quantity | None = None,
    phi: Quantity | None = None,
    sigma_d: Quantity | None = None,
    sigma_a: Quantity = _PVC_BENDING_STRESS,
    V_a: Quantity = _DEFLECTION,
    p_sa: Quantity | None = None,
    p_a: Quantity | None = None,
    catalogue: Table | None = None,
    sketch: bool = True,
) -> FlexiblePipe:
    """硬質ポリ塩化ビニル管の照査

    The ring is worked with the nominal wall, and the internal pressure with the minimum wall.
    """
    refuse_non_flags(sketch=sketch)
    usual("plastic_stress", sigma_d=sigma_d, sigma_a=sigma_a)
    usual("deflection", V_a=V_a)
    _pipes = PVC_PIPES if catalogue is None else catalogue
    _size = listed_size(_pipes, size)  # 呼び径
    D_o = lookup(_pipes, "外径", where={"呼び径": _size})  # 外径
    t = lookup(_pipes, "管厚", where={"呼び径": _size})  # 管厚
    refuse_narrow_trench(B, D_o)
    r = (D_o - t) / 2  # 管厚中心半径 [mm, .2f]
    Z = t**2 / 6  # 単位幅の断面係数 [mm^2, .3f]
    I = t**3 / 12  # 単位幅の断面二次モーメント [mm^3, .3f]
    P_e = earth_load(cover, B=B, phi=phi, gamma=gamma)  # 土圧
    P_t = t_load(cover, truck=truck)  # 自動車荷重
    if sketch:
        figure(section(D_o, t, support_angle, P_e, P_t), "硬質ポリ塩化ビニル管の断面と荷重", width=80 * u.mm)

    K_1c = lookup(_COEFFICIENTS, "管頂 K_1", where={"支承角": support_angle})  # 管頂の曲げモーメント係数
    K_1b = lookup(_COEFFICIENTS, "管底 K_1", where={"支承角": support_angle})  # 管底の曲げモーメント係数
    sigma_c = (K_1c * P_e + 0.079 * P_t) * r**2 / Z  # 管頂の曲げ周応力 [N/mm^2, .2f]
    sigma_b = (K_1b * P_e + 0.011 * P_t) * r**2 / Z  # 管底の曲げ周応力 [N/mm^2, .2f]
    sigma = max(sigma_c, sigma_b).to("N/mm^2")  # 曲げ周応力 [N/mm^2, .2f]
    K_3 = lookup(_COEFFICIENTS, "K_3", where={"支承角": support_angle})  # たわみ係数
    _E = 3334 * u("N/mm^2")  # 曲げ弾性率
    V = ((K_3 * P_e + 0.030 * P_t) * (r**4 / (2 * r * _E * I))).to("%")  # たわみ率 [%, .2f]
    _passed = [check(sigma <= sigma_a, "曲げ周応力"), check(V <= V_a, "たわみ率")]

    note_missing_pressures(p_s, p_d)
    if p_s is not None and p_d is not None:
        t_min = lookup(_pipes, "最小管厚", where={"呼び径": _size})  # 最小管厚
        if sigma_d is None:
            _passed.append(check_internal_pressure(p_s, p_d, D_o, t_min, 10.8 * u.MPa, p_sa, p_a).ok)
        else:
            _passed.append(check_internal_pressure(p_s, p_d, D_o, t_min, sigma_d, p_sa, p_a).ok)
    return FlexiblePipe(sigma, V, all(_passed))


@formula(
    source=FARM_WATER.at("参考表-2.6.3"),
    symbols={**SYMBOLS, **TRUCKS, "E": "管の曲げ弾性率", "E_prime": "土の反力係数", **_LIMITS},
    valid=[*_VALID, "E > 0 MPa"],
)
def polyethylene_pipe(
    size: Any,
    cover: Quantity,
    support_angle: Quantity,
    *,
    E: Quantity,
    sigma_a: Quantity,
    E_prime: Quantity = _UNCOMPACTED,
    p_s: Quantity | None = None,
    p_d: Quantity | None = None,
    truck: str = "T-25",
    trucks: int = 2,
    gamma: Quantity = SOIL_WEIGHT,
    B: Quantity | None = None,
    phi: Quantity | None = None,
    janssen: bool = False,
    sigma_d: Quantity | None = None,
    V_a: Quantity = _DEFLECTION,
    p_sa: Quantity | None = None,
    p_a: Quantity | None = None,
    catalogue: Table | None = None,
    sketch: bool = True,
) -> FlexiblePipe:
    """水道配水用ポリエチレン管の照査

    The guideline's clause was not available, so the method is inferred from its table of results. `janssen` takes
    Janssen's load at any cover, as that table does; the guideline's own rule gives more.
    """
    refuse_non_flags(janssen=janssen, sketch=sketch)
    """外圧による曲げ応力度とたわみ率は、鋼管の式の形状係数を 1 として求める。"""
    usual("plastic_stress", sigma_d=sigma_d, sigma_a=sigma_a)
    usual("deflection", V_a=V_a)
    usual("plastic_modulus", E=E)
    _refuse_wider_bedding(support_angle)
    _pipes = POLYETHYLENE_PIPES if catalogue is None else catalogue
    _size = listed_size(_pipes, size)  # 呼び径
    D_o = lookup(_pipes, "外径", where={"呼び径": _size})  # 外径
    t = lookup(_pipes, "管厚", where={"呼び径": _size})  # 管厚
    refuse_narrow_trench(B, D_o)
    if janssen:
        if B is None or phi is None:
            raise CalcError(tr("Janssen's load needs the trench."), tr("Give B and phi."))
        W_v = janssen_load(cover, B, phi, gamma=gamma)  # 鉛直土荷重
    else:
        W_v = earth_load(cover, B=B, phi=phi, gamma=gamma)  # 鉛直土荷重
    W_t = boussinesq_load(cover, D_o, truck=truck, trucks=trucks)  # トラック荷重
    if sketch:
        figure(section(D_o, t, support_angle, W_v, W_t), "ポリエチレン管の断面と荷重", width=80 * u.mm)
    W = W_v + W_t  # 鉛直荷重の合計 [N/mm^2, .5f]
    bent = ring(D_o, (D_o - t) / 2, t, W, support_angle, E, E_prime, 1)
    _passed = [check(bent.stress <= sigma_a, "曲げ応力度"), check(bent.deflection <= V_a, "たわみ率")]

    note_missing_pressures(p_s, p_d)
    if p_s is not None and p_d is not None:
        if sigma_d is None:
            _passed.append(
                check_internal_pressure(
                    p_s, p_d, D_o, t, assumed(5 * u.MPa, "水道配水用ポリエチレン管の値"), p_sa, p_a
                ).ok
            )
        else:
            _passed.append(check_internal_pressure(p_s, p_d, D_o, t, sigma_d, p_sa, p_a).ok)
    return FlexiblePipe(bent.stress, bent.deflection, all(_passed))


def _refuse_wider_bedding(angle: Quantity) -> None:
    if isinstance(angle, Quantity) and angle.m_as("deg") > 60 + 1e-9:
        cause = tr(
            "The polyethylene method holds at 60° only: at 120° it gives 5 to 8 % less than the guideline's table."
        )
        raise CalcError(cause, tr("Give support_angle=60 * u.deg, which is on the safe side for a wider bedding."))
