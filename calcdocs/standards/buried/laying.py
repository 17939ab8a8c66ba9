"""Laying a pipe: cover, trench and bedding."""

from typing import Any, NamedTuple

from calcdocs import CalcError, Quantity, Sketch, Table, check, figure, formula, lookup, tan, u
from calcdocs.messages import tr
from calcdocs.standards._shared import COVER, SIZE, Verdict, nominal_size, refuse_non_flags, warn
from calcdocs.standards.documents import FARM_WATER

_DEPTH, _BEDDING, _TRENCH = (FARM_WATER.at(clause) for clause in ("2.6.1", "2.6.2", "2.6.3"))
_NO_BED = 0 * u.m

# A width of 0 stands for a size that the table does not list.
_SIZES = [50, 75, 100, 150, 200, 250, 300]
_WIDTHS = Table(
    ["管種", "呼び径 [mm]", "素掘 [m, .2f]", "木矢板 [m, .2f]"],
    *(
        [kind, size, width, 1.00]
        for kind, widths in {
            "VP": [0.60, 0.60, 0.60, 0.60, 0.60, 0.60, 0.60],
            "PE": [0.60, 0.60, 0.60, 0.60, 0.60, 0, 0],
            "K形": [0, 0.60, 0.65, 0.70, 0.75, 0.80, 0.85],
            "T形": [0, 0.60, 0.60, 0.60, 0.60, 0.60, 0.60],
            "NS形": [0, 0.60, 0.65, 0.70, 0.75, 0.80, 0.85],
            "GX形": [0, 0.60, 0.60, 0.60, 0.60, 0.65, 0.70],
            "NS形E種": [0, 0.60, 0.60, 0.60, 0.60, 0.65, 0.70],
        }.items()
        for size, width in zip(_SIZES, widths, strict=True)
        if width
    ),
)  # 表-2.6.5 掘削底幅の標準値

_SLOPES = Table(["区分", "掘削深 [m]", "法勾配"], ["1.5 m 以下", 1.5, 0], ["1.5 m 超", None, 0.3])  # 素掘掘削の法勾配

_STEEPEST = Table(
    ["地山", "掘削面の高さ [m]", "勾配 [deg]"],
    ["岩盤又は堅い粘土", None, 90],
    ["岩盤又は堅い粘土", 5, 75],
    ["その他", None, 90],
    ["その他", 2, 75],
    ["その他", 5, 60],
)  # 参考表-2.6.2 明かり掘削の法勾配

_SUPPORT = Table(
    ["埋設条件", "支持角 [deg]"],
    ["一般的な地盤", 60],
    ["強固な溝底に砂を用いる", 60],
    ["強固な溝底", 40],
    ["鋼管", 90],
)  # 表-2.6.3 管底の支持角


_DUCTILE = "ダクタイル鋳鉄管"
_STEELS = ("鋼管", "ステンレス鋼管")
_MATERIALS = (_DUCTILE, *_STEELS, "硬質ポリ塩化ビニル管", "水道配水用ポリエチレン管")


# Each of the guideline's values carries its own citation, so that it goes when the value is replaced.
@formula(source=_DEPTH)
def _standard_cover() -> Quantity:
    return 1.20 * u.m


@formula(source=_DEPTH)
def _reduced_cover() -> Quantity:
    return 0.60 * u.m


@formula(source=_TRENCH)
def _least_width() -> Quantity:
    return 0.60 * u.m


@formula(source=_TRENCH, symbols=SIZE)
def _standard_width(kind: str, size: Quantity, method: str) -> Quantity:
    return lookup(_WIDTHS, method, where={"管種": kind}, up_to={"呼び径": size})


@formula(source=_TRENCH)
def _legal_slope(ground: str, H_e: Quantity) -> Quantity:
    return lookup(_STEEPEST, "勾配", where={"地山": ground}, at_least={"掘削面の高さ": H_e})


@formula(source=_TRENCH)
def _standard_slope(H_e: Quantity) -> float:
    return lookup(_SLOPES, "法勾配", up_to={"掘削深": H_e})


@formula(symbols={**COVER, "Z": "凍結深", "H_min": "最小の土かぶり"}, valid=["cover > 0 m", "Z >= 0 m", "H_min > 0 m"])
def check_cover(cover: Quantity, Z: Quantity, *, reduced: bool = False, H_min: Quantity | None = None) -> Verdict:
    """埋設深

    `reduced` is for a crossing where the road or river authority has agreed to less than the standard cover.
    `H_min` replaces either.
    """
    refuse_non_flags(reduced=reduced)
    if H_min is None:
        if reduced:
            H_min = _reduced_cover()  # 管理者との協議による最小の土かぶり
        else:
            H_min = _standard_cover()  # 土かぶりの標準
    _H_min = H_min  # 最小の土かぶり
    _passed = [check(cover >= _H_min, "土かぶり"), check(cover > Z, "凍結深より深いこと")]
    return Verdict(all(_passed))


@formula(source=_DEPTH, symbols={"s": "他の埋設物との間隔"}, valid="s >= 0 m")
def check_clearance(s: Quantity) -> Verdict:
    """離隔"""
    _ok = check(s >= 0.30 * u.m, "他の埋設物との間隔")
    return Verdict(_ok)


@formula(source=_BEDDING)
def bedding_angle(material: str, *, hard_bottom: bool = False, sand: bool = False) -> Quantity:
    """管の基礎

    `sand` says that a hard trench bottom gets a bed of sand, or that sand is the backfill.
    """
    refuse_non_flags(hard_bottom=hard_bottom, sand=sand)
    _case = _bedding_case(material, hard_bottom, sand)
    theta_s = lookup(_SUPPORT, "支持角", where={"埋設条件": _case})  # 管底の支持角
    return theta_s


def _bedding_case(material: str, hard_bottom: bool, sand: bool) -> str:
    if material not in _MATERIALS:
        raise CalcError(
            tr("The guideline has no material {material!r}.", material=material),
            tr("Use one of: {materials}.", materials=", ".join(_MATERIALS)),
        )
    if hard_bottom and not sand and material != _DUCTILE:
        remedy = tr("Lay it on at least 0.10 m of sand or good soil, and give sand=True.")
        raise CalcError(
            tr("Only ductile iron may lie directly on a hard bottom, and this is {material}.", material=material),
            remedy,
        )
    if material in _STEELS:
        return "鋼管"
    return "一般的な地盤" if not hard_bottom else "強固な溝底に砂を用いる" if sand else "強固な溝底"


@formula(symbols=SIZE)
def trench_width(kind: str, size: Any, *, sheeted: bool = False, table: Table | None = None) -> Quantity:
    """掘削底幅の標準値

    `kind` is VP, PE or a ductile joint such as GX形. A size between two of the table's takes the larger.
    Another `table` has the columns 管種, 呼び径, and 素掘 or 木矢板.
    """
    refuse_non_flags(sheeted=sheeted)
    _D_n = nominal_size(size)  # 呼び径
    _method = "木矢板" if sheeted else "素掘"
    if table is None:
        C = _standard_width(kind, _D_n, _method)  # 掘削底幅
        return C
    C = lookup(table, _method, where={"管種": kind}, up_to={"呼び径": _D_n})  # 掘削底幅
    return C


class Trench(NamedTuple):
    H_e: Quantity  # depth
    m: float  # slope
    B: Quantity  # width at the pipe's crown
    B_t: Quantity  # top width
    A: Quantity  # area


@formula(
    symbols={
        **COVER,
        "D_o": "管の外径",
        "C": "掘削底幅",
        "t_s": "基礎の厚さ",
        "m": "法勾配",
        "Z": "凍結深",
        "C_min": "最小の掘削底幅",
        "m_min": "最も急な法勾配",
    },
    valid=["cover > 0 m", "D_o > 0 m", "D_o < C", "t_s >= 0 m", "m >= 0", "Z >= 0 m", "C_min > 0 m", "m_min >= 0"],
)
def trench(
    cover: Quantity,
    D_o: Quantity,
    C: Quantity,
    *,
    t_s: Quantity = _NO_BED,
    m: float | None = None,
    ground: str = "その他",
    sheeted: bool = False,
    Z: Quantity | None = None,
    C_min: Quantity | None = None,
    m_min: float | None = None,
) -> Trench:
    """掘削断面

    The sides are 1 : m over their whole height. Without m they are as steep as the guideline allows. Z is only drawn.
    `C_min` and `m_min` replace the guideline's least width and steepest slope.
    """
    refuse_non_flags(sheeted=sheeted)
    H_e = cover + D_o + t_s  # 掘削深 [m, .3f]
    if C_min is None:
        C_min = _least_width()  # 最小の掘削底幅
    check(C >= C_min, "掘削底幅")
    if m_min is not None:
        _doubt_steep(m_min, H_e, ground, sheeted)
    elif sheeted:
        m_min = 0.0  # 土留工を用いるときの法勾配
    else:
        theta_a = _legal_slope(ground, H_e)  # 法令上の限度
        m_0 = _standard_slope(H_e)  # 指針による法勾配
        m_min = max(m_0, tan(90 * u.deg - theta_a))  # 最も急な法勾配 [-, .2f]
    if m is None:
        m = m_min  # 法勾配 [-, .2f]
    else:
        check(m >= m_min, "法勾配")
    B = C + 2 * m * (D_o + t_s)  # 管頂溝幅 [m, .3f]
    B_t = C + 2 * m * H_e  # 掘削上幅 [m, .3f]
    A = (C + B_t) / 2 * H_e  # 掘削断面積 [m^2, .3f]
    figure(_trench_sketch(cover, D_o, C, t_s, m, Z), "掘削断面", width=100 * u.mm)
    return Trench(H_e, m, B, B_t, A)


def _doubt_steep(m_min: float, depth: Quantity, ground: str, sheeted: bool) -> None:
    """The legal limit is national, so it holds under any bureau's rules."""
    steepest = _legal_slope(ground, depth)
    if not sheeted and m_min < tan(90 * u.deg - steepest) - 0.005:
        cause = tr("m_min allows sides steeper than the {angle:g}° of 労働安全衛生規則.", angle=steepest.m_as("deg"))
        warn(cause, tr("Give a gentler slope, or sheeted=True."))


def _trench_sketch(H: Quantity, D_o: Quantity, C: Quantity, t_s: Quantity, m: float, Z: Quantity | None) -> Sketch:
    zero, depth, margin = 0 * H, H + D_o + t_s, 0.4 * u.m
    foot, bed, top = C / 2, C / 2 + m * t_s, C / 2 + m * depth
    sketch = Sketch("m, .3f")
    sketch.polygon((-top, zero), (-foot, -depth), (foot, -depth), (top, zero))
    if t_s > zero:
        sketch.polygon((-bed, -H - D_o), (-foot, -depth), (foot, -depth), (bed, -H - D_o), fill="sand", style="thin")
    sketch.ground((-top - margin, zero), (-top, zero))
    sketch.ground((top, zero), (top + margin, zero))
    sketch.circle((zero, -H - D_o / 2), diameter=D_o, fill="white", style="thick")
    if Z is not None:
        sketch.line((-top, -Z), (top, -Z), style="dashed")
        sketch.text((zero, -Z), f"凍結深 {Z.m_as('m'):.2f} m", side="above")
    if m:
        sketch.text(((foot + top) / 2, -depth / 2), f"1 : {m:.3g}", side="right")
    sketch.dimension((-foot, -depth), (foot, -depth), "C")
    sketch.dimension((-top, zero), (top, zero), "B_t", side="above")
    sketch.dimension((zero, -H), (-top, zero), "H", side="left", at=-top - margin)
    sketch.dimension((foot, -depth), (top, zero), "H_e", side="right", at=top + margin)
    return sketch
