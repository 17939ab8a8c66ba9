"""The usual conditions, under which the guideline's tables replace the calculation of earth and traffic loads."""

from typing import Any

from calcdocs import CalcError, Quantity, Table, formula, lookup, require, u
from calcdocs.messages import tr
from calcdocs.standards._shared import nominal_size
from calcdocs.standards.buried.common import SYMBOLS
from calcdocs.standards.buried.loads import SOIL_WEIGHT
from calcdocs.standards.documents import FARM_WATER

_SOURCE = FARM_WATER.at("2.6.4")
_PVC, _POLYETHYLENE = "硬質ポリ塩化ビニル管", "水道配水用ポリエチレン管"

# The guideline sets no greatest cover. These are the deepest for which it tabulates results.
_DEEPEST = {_PVC: 2.4 * u.m, _POLYETHYLENE: 1.5 * u.m}

_PRESSURES = (2.0, 1.5, 1.0, 0.75, 0.45)
# By the greatest cover and size of each band. The guideline's columns for 1.2 to 1.8 m are alike, as are 2.1 and 2.4 m.
_PRINTED = {
    **{(cover, 300): "3 3 3 3 3" for cover in (1.8, 2.4, 3.0)},
    **{(cover, 350): "1 3 3 3 3" for cover in (1.8, 2.4, 3.0)},
    **{(cover, size): "2 3 3 3 3" for cover in (1.8, 2.4, 3.0) for size in (400, 450)},
    **{(1.8, 500): "2S 3S 3S 3S 3S", (2.4, 500): "1 3S 3S 3S 3S", (3.0, 500): "1 2S 3S 3S 3S"},
    **{(1.8, 600): "2S 3S 4S 4S 4S", (2.4, 600): "2S 3S 4S 4S 4S", (3.0, 600): "2S 2S 4S 4S 4S"},
}
_CLASSES = Table(
    ["呼び径 [mm]", "土かぶり [m]", "静水圧 [MPa]", "管種"],
    *(
        [size, cover, pressure, f"{cell[0]}種" + "、S種" * cell.endswith("S")]
        for (cover, size), cells in _PRINTED.items()
        for pressure, cell in zip(_PRESSURES, cells.split(), strict=True)
    ),
)  # 表-2.6.7 ダクタイル鋳鉄管の管種選定表


@formula(
    source=_SOURCE,
    symbols={name: SYMBOLS[name] for name in ("cover", "support_angle", "gamma", "phi")},
    valid="gamma > 0 kN/m^3",
)
def require_usual_burial(
    material: str,
    cover: Quantity,
    support_angle: Quantity,
    *,
    gamma: Quantity = SOIL_WEIGHT,
    phi: Quantity | None = None,
) -> None:
    """構造計算を省略できる条件

    An error unless 表-2.6.6 exempts this plastic pipe. Lighter soil passes too. Polyethylene needs `phi`.
    """
    _H_max = _deepest(material, phi)  # 指針が計算結果を示す最大の土かぶり
    require(0.6 * u.m <= cover <= _H_max, "土かぶり")
    require(60 * u.deg <= support_angle <= 120 * u.deg, "支承角")
    require(gamma <= 18 * u("kN/m^3"), "土の単位体積重量")
    if phi is not None:
        require(20 * u.deg <= phi <= 30 * u.deg, "砂～ロームの内部摩擦角")
    f"""
    {material}は、自動車荷重が T-25 以下であれば表-2.6.6 の条件に当たるため、外圧に対する構造計算を省略する。
    内圧に対する照査は、これに含まれない。
    """


def _deepest(material: str, phi: Quantity | None) -> Quantity:
    if material not in _DEEPEST:
        remedy = tr(
            "Use {pvc} or {polyethylene}. For ductile iron, use ductile_class_from_table.",
            pvc=_PVC,
            polyethylene=_POLYETHYLENE,
        )
        raise CalcError(tr("The guideline does not exempt {material!r} from calculation.", material=material), remedy)
    if (material == _POLYETHYLENE) == (phi is None):
        raise CalcError(tr("phi is a condition for polyethylene, and only for it."), tr("Give it or leave it out."))
    return _DEEPEST[material]


@formula(
    source=_SOURCE,
    symbols={name: meaning for name, meaning in SYMBOLS.items() if name not in ("B", "phi")},
    valid=[
        *["1.2 m <= cover <= 3.0 m", "support_angle >= 60 deg", "0 MPa <= p_s <= 2.0 MPa"],
        *["0 MPa <= p_d <= 0.55 MPa", "0 kN/m^3 < gamma <= 18 kN/m^3"],
    ],
)
def ductile_class_from_table(
    size: Any,
    cover: Quantity,
    support_angle: Quantity,
    *,
    p_s: Quantity,
    p_d: Quantity,
    gamma: Quantity = SOIL_WEIGHT,
) -> str:
    """管種選定表によるダクタイル鋳鉄管の管種

    Between the table's values it takes the next larger. The table is reproduced with a surge of 0.55 MPa, so a
    greater one is refused.
    """
    """自動車荷重は、245 kN のトラック 2 台の並行同時通過までとする。"""
    _D_n = nominal_size(size)  # 呼び径
    管種 = lookup(_CLASSES, "管種", up_to={"呼び径": _D_n, "土かぶり": cover, "静水圧": p_s})  # 管種
    return 管種
