"""Penstock pipe on the market, as 3.3.6 and 3.6.5 of the source list it. Classes run from the weakest up."""

import re
from typing import Any

from calcdocs import Quantity, Table, formula, lookup, require, u
from calcdocs.standards._shared import SIZE, nominal_size, refuse_non_flags
from calcdocs.standards._usual import usual
from calcdocs.standards.documents import HYDRO

# The source's worked example takes 1.05 MPa for class 2. This is its catalogue's figure, the lower.
FRPM_CLASSES = Table(
    ["管種", "許容内圧 [MPa, .2f]"],
    ["5種管", 0.25],
    ["4種管", 0.50],
    ["3種管", 0.70],
    ["2種管", 1.02],
    ["1種管", 1.30],
)  # FRPM 管の許容内圧

FRPM_SIZES = Table({"内径 [mm]": [250, 300, 350, 400, 450, 500, 600, 700, 800, 900, 1000]})  # FRPM 管の内径

POLYETHYLENE_CLASSES = Table(
    ["管種", "許容内圧 [MPa, .2f]"],
    ["SDR26", 0.60],
    ["SDR21", 0.80],
    ["SDR17", 1.00],
    ["SDR13.6", 1.25],
    ["SDR11", 1.60],
    ["SDR9", 2.00],
    ["SDR7.4", 2.50],
)  # 高密度ポリエチレン管の許容内圧

# Bores by outside diameter, in the order of the classes. None stands for a bore that the source prints with a wall
# 7 to 11 % thinner than its SDR allows.
_BORES = {
    250: (230.8, 226.2, 220.4, 213.2, 204.6, 194.2, 181.6),
    280: (258.6, 253.2, 246.8, 238.8, 229.2, 217.4, 203.4),
    315: (290.8, 285.0, 277.6, 268.6, 257.8, 244.6, 228.8),
    355: (327.8, 321.2, 312.8, 302.8, 290.6, 275.6, 258.0),
    400: (369.4, 361.8, 352.6, 341.2, 327.4, 310.6, 290.6),
    450: (415.6, 407.0, 396.6, 383.8, 368.2, 349.4, 327.0),
    500: (461.8, 452.2, 440.6, 426.4, 409.2, 388.4),
    560: (517.2, 506.6, 493.6, 477.6, 458.4, None),
    630: (581.8, 570.0, 555.2, 537.4, 515.6, 489.4),
    710: (655.6, 642.2, 625.8, 605.6, 581.0, 551.4),
    800: (738.8, 723.8, 705.2, 682.4, 654.8, 621.4),
    900: (831.2, 814.2, 793.4, None, 736.6),
    1000: (923.6, 904.6, 881.4, None, 819.6),
}

POLYETHYLENE_PENSTOCKS = Table(
    ["管種", "外径 [mm]", "内径 [mm, .1f]", "管厚 [mm, .1f]"],
    *(
        [name, D, bore, round((D - bore) / 2, 1)]
        for D, bores in _BORES.items()
        for name, bore in zip(POLYETHYLENE_CLASSES["管種"], bores, strict=False)
        if bore
    ),
)  # 高密度ポリエチレン管の寸法

# The source gives a range for the expansion, of which this is the top.
PLASTIC_PENSTOCKS = Table(
    [
        "材料",
        *("内圧の許容応力 [N/mm^2, .1f]", "曲げの許容応力 [N/mm^2, .1f]"),
        *("弾性係数 [N/mm^2]", "ポアソン比 [-, .2f]", "線膨張係数 [1/K]"),
    ],
    ["塩ビ管", 10.0, 17.7, 2942, 0.38, 7e-5],
    ["押出ポリ管", 8.0, 8.0, 830, 0.37, 13e-5],
    ["リブ管 PE80", 6.3, 10.8, 980, 0.35, 13e-5],
    ["リブ管 PE100", 8.0, 8.0, 980, 0.35, 13e-5],
)  # 樹脂管の許容応力と物性値

STEEL_CLASSES = Table(
    ["管種", "許容引張応力 [N/mm^2]", "許容せん断応力 [N/mm^2]"],
    ["SGP", 70, 40],
    ["STW290", 70, 40],
    ["STW370", 115, 65],
    ["STW400", 125, 70],
    ["STPG370", 115, 65],
    ["STPG410", 135, 75],
    ["STS370", 115, 65],
    ["STS410", 135, 75],
    ["STS480", 150, 85],
    ["STPY400", 125, 70],
    ["SUS304TP", 110, 60],
    ["SUS304TPY", 110, 60],
)  # JIS 鋼管の許容応力

# The fittings' cell of the last row is blank in the source.
_DUCTILE_TESTS = Table(
    ["呼び径 [mm]", "直管 [MPa, .1f]", "異形管 [MPa, .1f]"],
    [300, 6.0, 3.0],
    [600, 5.0, 2.5],
    [1000, 4.0, 2.0],
    [1500, 3.0, 1.5],
    [2600, 2.5, None],
)  # ダクタイル鋳鉄管の水圧試験圧力


def named_sdr(kind: Any) -> float | None:
    """The outside diameter over the wall, for a class with a name such as SDR13.6."""
    match = re.search(r"SDR *(\d+(?:\.\d+)?)", str(kind))
    return float(match[1]) if match else None


def polyethylene_class(D_o: Quantity, t: Quantity, sigma_a: Quantity) -> str | None:
    """That of a PE100 pipe with this wall, which a maker rounds up by as much as 5 %."""
    ratio = (D_o / t).m_as("")
    fitting = (kind for kind in POLYETHYLENE_CLASSES["管種"] if 0.95 <= ratio / named_sdr(kind) <= 1.02)
    return next(fitting, None) if sigma_a == PLASTIC_PENSTOCKS[1]["内圧の許容応力"] else None


@formula(symbols={**SIZE, "F_a": "使用圧力に対する試験圧力の比"}, valid="F_a > 0")
def ductile_working_pressure(
    size: Any, *, fittings: bool = True, F_a: float = 1.5, table: Table | None = None
) -> Quantity:
    """ダクタイル鋳鉄管の使用圧力

    The fittings govern. `fittings=False` gives the straight pipe's. A `table` of test pressures has 呼び径, as the
    largest size of each row, 直管 and 異形管.
    """
    refuse_non_flags(fittings=fittings)
    _D_n = nominal_size(size)  # 呼び径
    usual("safety_factor", F_a=F_a)
    _column = _part(fittings)
    if table is None:
        require(75 * u.mm <= _D_n <= 2600 * u.mm, "表の呼び径の範囲")
        p_t = _test_pressure(_D_n, _column)
    else:
        p_t = lookup(table, _column, up_to={"呼び径": _D_n})  # 水圧試験圧力
    p_a = p_t / F_a  # 使用圧力 [MPa, .2f]
    return p_a


@formula(source=HYDRO.at("3.3.6(2)"))
def _test_pressure(D_n: Quantity, _column: str) -> Any:
    return lookup(_DUCTILE_TESTS, _column, up_to={"呼び径": D_n})  # 水圧試験圧力


def _part(fittings: bool) -> str:
    return "異形管" if fittings else "直管"
