"""Hazen-Williams C by material, and the allowance for local losses."""

from typing import Any

from calcdocs import CalcError, Quantity, Table, formula, lookup, u
from calcdocs.messages import tr
from calcdocs.standards._shared import SIZE, nominal_size, refuse_non_flags
from calcdocs.standards.documents import IRRIGATION

_EPOXY = "水道用液状エポキシ樹脂塗装管"
_PLASTICS = ("硬質ポリ塩化ビニル管", "ポリエチレン管", "ガラス繊維強化ポリエチレン管", "強化プラスチック複合管")


_COEFFICIENTS = Table(
    ["管種", "最大値", "最小値", "標準値"],
    ["鋳鉄管（塗装なし）", 150, 80, 100],
    ["鋼管（塗装なし）", 150, 90, 100],
    ["モルタルライニング管", 150, 120, 130],
    ["遠心力鉄筋コンクリート管", 140, 120, 130],
    ["プレストレストコンクリート管", 140, 120, 130],
    ["硬質ポリ塩化ビニル管", 160, 140, 150],
    ["ポリエチレン管", 170, 130, 150],
    ["ガラス繊維強化ポリエチレン管", 170, 130, 150],
    ["強化プラスチック複合管", 160, None, 150],
    ["ALW形ダクタイル鋳鉄管", None, None, 140],
)  # 表-4.2.2 流速係数（注 3、注 4 を含む）

_EPOXY_LINED = Table(
    ["呼び径 [mm]", "標準値"],
    [None, 100],
    [350, 110],
    [600, 120],
    [800, 130],
)  # 表-4.2.2 水道用液状エポキシ樹脂塗装管（鋼）の流速係数


@formula(source=IRRIGATION.at("4.2.3"), symbols=SIZE)
def hazen_williams_coefficient(
    material: str, size: Any, *, value: str = "標準値", provisional: bool = False, coated_welds: bool = False
) -> float:
    """流速係数

    `value` may be 最大値 or 最小値. Epoxy-lined steel takes 150 from 800 mm with `provisional`, and below 800 mm with
    `coated_welds`, which says that its field welds are coated inside under control. A size between two of the
    table's bands takes the lower C.
    """
    refuse_non_flags(provisional=provisional, coated_welds=coated_welds)
    _refuse_unknown(material, value, provisional or coated_welds)
    _D_n = _covered_size(size)  # 呼び径
    _is_plastic = bool(material in _PLASTICS and value == "標準値")
    _is_epoxy = bool(material == _EPOXY)
    if _is_epoxy:
        if provisional and _D_n >= 800 * u.mm:
            return 150  # 流速係数（注 1 の暫定標準値）
        if coated_welds and _D_n < 800 * u.mm:
            return 150  # 流速係数（注 1、現場溶接部の内面塗装を十分な管理の下で行う場合）
        return lookup(_EPOXY_LINED, "標準値", at_least={"呼び径": _D_n})  # 流速係数
    if _is_plastic and _D_n <= 150 * u.mm:
        return 140  # 流速係数（注 2）
    C = lookup(_COEFFICIENTS, value, where={"管種": material})  # 流速係数
    return C


def _covered_size(size: Any) -> Quantity:
    if (D_n := nominal_size(size)) > 3000 * u.mm:
        raise CalcError(
            tr("The guideline covers sizes up to 3,000 mm, not {D_n:~g}.", D_n=D_n), tr("Check the size and its unit.")
        )
    return D_n


def _refuse_unknown(material: str, value: str, by_note_1: bool) -> None:
    known = [*_COEFFICIENTS["管種"], _EPOXY]
    if material not in known:
        raise CalcError(
            tr("The table of C has no material {material!r}.", material=material),
            tr("Use one of: {known}.", known=", ".join(known)),
        )
    listed = ["標準値"]
    if material != _EPOXY:
        listed += [name for name in ("最大値", "最小値") if _COEFFICIENTS[known.index(material)].get(name)]
        if by_note_1:
            raise CalcError(
                tr("provisional and coated_welds apply to {epoxy} only.", epoxy=_EPOXY), tr("Leave them out.")
            )
    if value not in listed:
        raise CalcError(
            tr("The table of C has no {value!r} for {material}.", value=value, material=material),
            tr("Use one of: {listed}.", listed=", ".join(listed)),
        )


@formula(
    source=IRRIGATION.at("4.2.3(2)"),
    symbols={"D": "最大の口径", "p": "最大の設計水圧"},
    valid=["0 mm < D <= 300 mm", "0 MPa <= p <= 1.0 MPa"],
)
def local_loss_ratio(D: Quantity, p: Quantity) -> Quantity:
    """小口径管の各種損失"""
    r = 10 * u.percent  # 摩擦損失水頭に対する各種損失水頭の割合
    return r
