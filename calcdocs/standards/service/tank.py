"""Supply through a receiving tank. Its inlet is a `direct_supply` of the mean flow."""

from typing import NamedTuple

from calcdocs import Quantity, formula, u
from calcdocs.standards.documents import SERVICE

_SOURCE = SERVICE.at("第V章 2.3 の 5")


class Tank(NamedTuple):
    V: Quantity
    Q: Quantity


@formula(
    source=_SOURCE,
    symbols={"N": "戸数", "p": "1戸当たりの使用人員", "q": "1人1日当たりの使用水量"},
    valid=["N > 0 戸", "p > 0 人/戸", "q > 0 L/人·日"],
)
def daily_demand(N: Quantity, p: Quantity, q: Quantity) -> Quantity:
    V_d = (p * N * q).to("m^3/日")  # 1日計画使用水量 [m^3/日, .1f]
    return V_d


@formula(
    source=_SOURCE,
    symbols={"V_d": "1日計画使用水量", "r": "1日計画使用水量に対する貯水槽容量の比", "T": "1日の使用時間"},
    valid=["V_d > 0 m^3/day", "0 < r <= 1", "0 h < T <= 24 h"],
)
def tank_size(V_d: Quantity, r: float, T: Quantity) -> Tank:
    """貯水槽容量と平均使用水量"""
    V = (r * V_d * (1 * u("日"))).to("m^3")  # 貯水槽容量 [m^3, .1f]
    Q = (V_d * (1 * u("日")) / T).to("L/s")  # 平均使用水量 [L/s, .3f]
    return Tank(V, Q)
