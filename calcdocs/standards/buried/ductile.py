"""Ductile iron pipe: the wall that pressure and load need together, and the class that has it."""

from typing import Any, NamedTuple

from calcdocs import Quantity, Table, check, figure, formula, lookup, sqrt, u
from calcdocs.standards._shared import refuse_non_flags
from calcdocs.standards.buried import ratings
from calcdocs.standards.buried.catalogues import DUCTILE_GX_PIPES, listed_size
from calcdocs.standards.buried.common import RATED, RATINGS, SYMBOLS, TRUCKS, refuse_narrow_trench, section
from calcdocs.standards.buried.loads import SOIL_WEIGHT, boussinesq_load, earth_load
from calcdocs.standards.documents import FARM_WATER

_DUCTILE = FARM_WATER.at("2.6.7")

_COEFFICIENTS = Table(
    ["支持角 [deg]", "管頂 [-, .2e]", "管底 [-, .2e]"],
    [40, 140e-6, 281e-6],
    [60, 132e-6, 223e-6],
    [90, 120e-6, 160e-6],
    [120, 108e-6, 122e-6],
    [180, 96e-6, 96e-6],
)  # 表-2.6.16 管底の支持角によって定まる係数


class DuctilePipe(NamedTuple):
    pipe_class: str
    T: Quantity  # wall
    T_r: Quantity  # required wall
    ok: bool


@formula(
    units={"p_s": "MPa", "p_d": "MPa", "W_f": "kN/m^2", "W_t": "kN/m^2", "S": "N/mm^2", "d": "mm", "return": "mm"},
    source=_DUCTILE,
    symbols={
        "p_s": "静水圧",
        "p_d": "水撃圧",
        "W_f": "土かぶりによる土圧",
        "W_t": "路面荷重による土圧",
        "K_fc": "管頂の係数",
        "K_fb": "管底の係数",
        "S": "管材の引張強さ",
        "d": "管口径",
    },
)
def _calculated_wall(
    p_s: Quantity, p_d: Quantity, W_f: Quantity, W_t: Quantity, K_fc: float, K_fb: float, S: Quantity, d: Quantity
) -> Quantity:
    p = 1.25 * p_s + p_d  # 内圧の項 [MPa, .3f]
    t_c = (p + sqrt(p**2 + 8.4 * (K_fc * W_f + 76e-6 * W_t) * S)) / (2 * S) * d  # 管頂の計算管厚 [mm, .2f]
    t_b = (p + sqrt(p**2 + 8.4 * (K_fb * W_f + 11e-6 * W_t) * S)) / (2 * S) * d  # 管底の計算管厚 [mm, .2f]
    t = max(t_c, t_b)  # 計算管厚 [mm, .2f]
    return t


@formula(source=_DUCTILE, symbols={**SYMBOLS, **TRUCKS, **RATINGS}, valid=RATED)
def ductile_pipe(
    size: Any,
    cover: Quantity,
    support_angle: Quantity,
    *,
    p_s: Quantity,
    p_d: Quantity,
    pipe_class: str | None = None,
    truck: str = "T-25",
    trucks: int = 2,
    gamma: Quantity = SOIL_WEIGHT,
    B: Quantity | None = None,
    phi: Quantity | None = None,
    p_sa: Quantity | None = None,
    p_a: Quantity | None = None,
    catalogue: Table | None = None,
    sketch: bool = True,
) -> DuctilePipe:
    """ダクタイル鋳鉄管の管種選定

    Checks `pipe_class`, or else takes the thinnest class that is enough. If none is, the thickest is judged NG.
    """
    refuse_non_flags(sketch=sketch)
    ratings.doubt_swapped_ratings(p_sa, p_a)
    _pipes = DUCTILE_GX_PIPES if catalogue is None else catalogue
    _d = listed_size(_pipes, size)  # 呼び径
    _first = _classes(_pipes, _d)[0]
    D_o = lookup(_pipes, "外径", where={"呼び径": _d, "管種": pipe_class or _first})  # 外径
    refuse_narrow_trench(B, D_o)
    W_f = earth_load(cover, B=B, phi=phi, gamma=gamma)  # 土かぶりによる土圧
    W_t = boussinesq_load(cover, D_o, truck=truck, trucks=trucks)  # 路面荷重による土圧
    K_fc = lookup(_COEFFICIENTS, "管頂", where={"支持角": support_angle})  # 管頂の係数
    K_fb = lookup(_COEFFICIENTS, "管底", where={"支持角": support_angle})  # 管底の係数
    t = _calculated_wall(p_s, p_d, W_f, W_t, K_fc, K_fb, 420 * u("N/mm^2"), _d)  # 計算管厚
    if t + 2 * u.mm >= 10 * u.mm:
        T_r = (t + 2 * u.mm) * 1.1  # 必要な公称管厚 [mm, .2f]
    else:
        # The guideline prints (t + 2) × 1.0, which gives thinner pipes than its own table of classes.
        T_r = t + 2 * u.mm + 1 * u.mm  # 必要な公称管厚 [mm, .2f]
    管種 = pipe_class or _thinnest(_pipes, _d, T_r)  # 照査する管種
    T = lookup(_pipes, "管厚", where={"呼び径": _d, "管種": 管種})  # 規格管厚
    if sketch:
        figure(section(D_o, T, support_angle, W_f, W_t), "ダクタイル鋳鉄管の断面と荷重", width=80 * u.mm)
    _passed = [check(T_r <= T, "管厚")]
    if p_sa is None:
        p_sa = ratings.ductile_working()  # 最高使用圧力（管種選定表の最大の静水圧）
    if p_a is None:
        p_a = ratings.ductile_allowable()  # 最高許容圧力（管種選定表の最大の静水圧と水撃圧の目安の和）
    _passed.append(check(p_s <= p_sa, "最高使用圧力"))
    _passed.append(check(p_s + p_d <= p_a, "最高許容圧力"))  # [MPa, .3f]
    return DuctilePipe(管種, T, T_r, all(_passed))


def _classes(catalogue: Table, size: Quantity) -> list[Any]:
    """From the thinnest."""
    rows = sorted(catalogue[catalogue["呼び径"] == size], key=lambda row: row["管厚"])
    return [row["管種"] for row in rows]


def _thinnest(catalogue: Table, size: Quantity, wall: Quantity) -> Any:
    enough = _classes(catalogue[catalogue["管厚"] >= wall], size)
    return enough[0] if enough else _classes(catalogue, size)[-1]
