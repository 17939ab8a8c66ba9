"""Pressures that the sheet does not show: at taps that are shut, at high points, and at the lowest pipe."""

from calcdocs import Quantity, formula
from calcdocs.standards.constants import GRAVITY, WATER_DENSITY
from calcdocs.standards.service.network import Network
from calcdocs.standards.service.sections import Section
from calcdocs.standards.service.sheet import Route, Sheet


@formula
def pressure_to_reach(_sheet: Sheet, _sections: list[Section], _places: str) -> Quantity:
    _route = _hardest(_sheet, _sections)
    f"""{_places}では {_route.sections[-1].outlet_name} が最も不利である。{_blank_heights(_sections)}"""
    _rho = WATER_DENSITY  # 水の密度
    _g = GRAVITY  # 重力加速度
    _h_r = _route.loss  # 計画使用水量での途中の損失水頭 [m, .2f]
    _z_r = _route.rise  # 高低差 [m, .2f]
    p_r = (_rho * _g * (_h_r + _z_r)).to("MPa")  # 水が届くための水圧 [MPa, .3f]
    return p_r


def _hardest(sheet: Sheet, sections: list[Section]) -> Route:
    return max(map(sheet.route_to, sections), key=lambda route: route.loss + route.rise)


def _blank_heights(sections: list[Section]) -> str:
    return "立上げ高さの空欄は 0 とした。" * any(one.length is None and not one.rise for one in sections)


@formula(symbols={"H_st": "起点の静水頭"})
def highest_pressure(_network: Network, H_st: Quantity) -> Quantity:
    _node = _lowest(_network)
    f"""静水圧は、最も低い {_node} で最大となる。"""
    _rho = WATER_DENSITY  # 水の密度
    _g = GRAVITY  # 重力加速度
    _z_d = _network.depth  # 最も低い箇所までの下がり [m, .2f]
    p_st = (_rho * _g * (H_st + _z_d)).to("MPa")  # 最大の静水圧 [MPa, .3f]
    return p_st


def _lowest(network: Network) -> str:
    node = min(network.heights, key=lambda one: network.heights[one])
    return network.feeder[node].outlet_name if node in network.feeder else node
