"""Settlement in soft ground, and the joints that follow it."""

import numpy as np

from calcdocs import CalcError, Quantity, Table, atan, formula, log10, lookup, pi, sin, tan, u
from calcdocs.messages import tr
from calcdocs.standards._shared import Symbols
from calcdocs.standards._usual import usual
from calcdocs.standards.documents import FARM_WATER

_BEDDING = FARM_WATER.at("2.6.2")
_LAYER: Symbols = {"H": ("H_c", "圧密される層の厚さ")}
_ADDED: Symbols = {**_LAYER, "DeltaW": "載荷点の増加荷重", "I_sigma": "深さによる影響値"}
_LOADED = ["H > 0 m", "DeltaW >= 0 kPa", "0 <= I_sigma <= 1"]

_COMPRESSIBILITIES = Table(
    ["地盤の種類", "下限 [m^2/kN, .1e]", "上限 [m^2/kN, .1e]"],
    ["密な砂", 2e-5, 5e-5],
    ["ゆるい砂", 10e-5, 20e-5],
    ["過密粘土", 5e-5, 8e-5],
    ["普通の粘土", 50e-5, 80e-5],
    ["腐植土を含む砂、粘土", 100e-5, 300e-5],
    ["腐植土", 300e-5, 700e-5],
)  # 参考表-2.6.1 体積変化率の値（例）


@formula(
    source=_BEDDING,
    symbols={**_LAYER, "e_0": "原地盤の初期間隙比", "e": "載荷後の間隙比"},
    valid=["H > 0 m", "e > 0", "e <= e_0"],
)
def settlement_by_void_ratio(H: Quantity, e_0: float, e: float) -> Quantity:
    delta = H.to("m") * (e_0 - e) / (1 + e_0)  # 圧密沈下量 [m, .3f]
    return delta


# The table gives ranges. The upper end settles most.
@formula(source=_BEDDING)
def example_compressibility(soil: str) -> Quantity:
    m_v = lookup(_COMPRESSIBILITIES, "上限", where={"地盤の種類": soil})  # 体積変化率（例示の上限） [m^2/kN, .1e]
    return m_v


@formula(source=_BEDDING, symbols={**_ADDED, "m_v": "土の体積変化率"}, valid=[*_LOADED, "m_v > 0 m^2/kN"])
def settlement_by_compressibility(H: Quantity, *, m_v: Quantity, DeltaW: Quantity, I_sigma: float) -> Quantity:
    delta = (H * m_v * (DeltaW * I_sigma)).to("m")  # 圧密沈下量 [m, .3f]
    return delta


@formula(
    source=_BEDDING,
    symbols={**_ADDED, "C_c": "土の圧縮指数", "e_0": "原地盤の初期間隙比", "p_0": "原地盤での先行荷重"},
    valid=[*_LOADED, "C_c > 0", "e_0 > 0", "p_0 > 0 kPa"],
)
def settlement_by_compression_index(
    H: Quantity, *, C_c: float, e_0: float, p_0: Quantity, DeltaW: Quantity, I_sigma: float
) -> Quantity:
    delta = (C_c / (1 + e_0) * H * log10((p_0 + I_sigma * DeltaW) / p_0)).to("m")  # 圧密沈下量 [m, .3f]
    return delta


@formula(symbols={"B": ("b", "載荷幅"), "z": "載荷面からの深さ"}, valid=["B > 0 m", "z > 0 m"])
def strip_influence(B: Quantity, z: Quantity) -> float:
    """帯状荷重の中心下の弾性解

    It stands in for the guideline's chart of the influence value, which was not available.
    """
    alpha = 2 * atan(B / (2 * z))  # 載荷幅を見込む角 [deg, .2f]
    I_sigma = alpha / (180 * u.deg) + sin(alpha) / pi  # 深さによる影響値 [-, .3f]
    return I_sigma


@formula(
    source=_BEDDING,
    symbols={"l": "管長", "theta": "継手の曲げ角度", "n": "最大変位点までの管本数"},
    valid=["l > 0 m", "theta > 0 deg", "n > 0"],
)
def joint_capacity(l: Quantity, theta: Quantity, n: int) -> Quantity:
    """継手の順応性"""
    usual("joint_bend", theta=theta)
    _alone = not _joints_passed(theta, n).size
    if _alone:
        return l * tan(theta)  # 変位吸収量 [m, .3f]
    r"""$\sum$ は、$k = 1$ から $(n - 1)/2$ までの和である。"""
    _k = _joints_passed(theta, n)  # 中央の管より手前の管の番号
    return l * (2 * sum(tan(_k * theta)) + tan((n + 1) / 2 * theta))  # 変位吸収量 [m, .3f]


def _joints_passed(theta: Quantity, n: int) -> np.ndarray:
    if n % 2 != 1:
        raise CalcError(tr("n = {n} is not an odd number of pipes.", n=n), tr("Take the odd number below it."))
    if (n + 1) / 2 * theta >= 90 * u.deg:
        raise CalcError(
            tr("The middle pipe would stand upright."), tr("Check the joint's angle and the number of pipes.")
        )
    return np.arange(1, int(n + 1) // 2)
