"""Lateral pressure of dry or submerged soil without cohesion.

alpha is positive where the ground rises away from the wall, and theta where the soil rests on the wall's back.
"""

from typing import Any, NamedTuple

from calcdocs import Quantity, atan, cos, formula, require, sin, sqrt, tan, u
from calcdocs.standards._shared import UNIT_STRIP
from calcdocs.standards._usual import usual
from calcdocs.standards.documents import HYDRO, borrowed

__all__ = ["coulomb_active", "earth_thrust", "mononobe_okabe_active", "rankine_active", "rankine_passive"]

_BOOK = borrowed(HYDRO)
_PHI = {"phi": "土の内部摩擦角"}
_WEDGE = {**_PHI, "delta": "壁面摩擦角", "alpha": "地表面が水平面となす角", "theta": "壁背面が鉛直面となす角"}
_FRICTION = "0 deg <= phi < 90 deg"
# Within these, every root is real and the wedge has a wall to push on.
_WEDGE_RANGE = ["0 deg <= delta <= phi <= 50 deg", "-50 deg <= alpha <= phi", "-30 deg <= theta <= 30 deg"]
_SQUARE = 0 * u.deg


class EarthThrust(NamedTuple):
    P: Quantity
    P_H: Quantity
    P_V: Quantity  # downward on the wall
    y: Quantity  # above the wall's foot


@formula(source=_BOOK.at("3.5.1"), symbols=_PHI, valid=_FRICTION)
def rankine_active(phi: Quantity) -> float:
    usual("soil_friction", phi=phi)
    K_A = (1 - sin(phi)) / (1 + sin(phi))  # ランキンの主働土圧係数 [-, .3f]
    return K_A


@formula(source=_BOOK.at("3.5.4(2)"), symbols=_PHI, valid=_FRICTION)
def rankine_passive(phi: Quantity) -> float:
    usual("soil_friction", phi=phi)
    K_P = tan(45 * u.deg + phi / 2) ** 2  # ランキンの受働土圧係数 [-, .3f]
    return K_P


@formula(source=_BOOK.at("3.5.4(3)"), symbols=_WEDGE, valid=_WEDGE_RANGE)
def coulomb_active(phi: Quantity, delta: Quantity, *, alpha: Quantity = _SQUARE, theta: Quantity = _SQUARE) -> float:
    """クーロンの式"""
    r = sqrt(sin(phi + delta) * sin(phi - alpha) / (cos(delta + theta) * cos(theta - alpha)))  # 根号の項 [-, .4f]
    K_A = cos(phi - theta) ** 2 / (cos(theta) ** 2 * cos(delta + theta) * (1 + r) ** 2)  # 主働土圧係数 [-, .3f]
    return K_A


@formula(source=_BOOK.at("3.5.4(3)"), symbols={**_WEDGE, "k_h": "設計水平震度"}, valid=[*_WEDGE_RANGE, "k_h >= 0"])
def mononobe_okabe_active(
    phi: Quantity, delta: Quantity, k_h: float, *, alpha: Quantity = _SQUARE, theta: Quantity = _SQUARE
) -> float:
    """物部・岡部の式

    There is no vertical acceleration. Ground that would slide by itself in the earthquake is refused.
    """
    theta_0 = atan(k_h)  # 地震合成角 [deg, .2f]
    psi = delta + theta_0 + theta  # 土圧の向きと地震合成角の和 [deg, .2f]
    require(theta_0 + alpha < phi and psi < 90 * u.deg, "土くさびが釣り合うこと")
    r = sqrt(sin(phi + delta) * sin(phi - alpha - theta_0) / (cos(psi) * cos(theta - alpha)))  # 根号の項 [-, .4f]
    K_EA = cos(phi - theta_0 - theta) ** 2 / (
        cos(theta_0) * cos(theta) ** 2 * cos(psi) * (1 + r) ** 2
    )  # 地震時の主働土圧係数 [-, .3f]
    return K_EA


@formula(
    source=_BOOK.at("3.5.2(1)"),
    symbols={"K": "土圧係数", "gamma": "土の単位体積重量", "H_s": "土圧高", "delta": "壁面摩擦角", "L": "奥行き"},
    valid=["K > 0", "gamma > 0 kN/m^3", "H_s >= 0 m", "0 deg <= delta < 90 deg", "L > 0 m"],
)
def earth_thrust(K: float, gamma: Quantity, H_s: Quantity, delta: Quantity, *, L: Quantity = UNIT_STRIP) -> EarthThrust:
    """鉛直な壁に作用する土圧

    The pressure is triangular: there is no surcharge and no water table.
    """
    usual("earth_coefficient", K=K)
    usual("soil_weight", gamma=gamma)
    usual("soil_friction", delta=delta)
    P = (K * gamma * H_s**2 * L / 2).to("kN")  # 土圧の合力 [kN, .2f]
    P_H = P * cos(delta)  # 水平分力 [kN, .2f]
    P_V = P * sin(delta)  # 鉛直分力 [kN, .2f]
    y: Any = H_s / 3  # 作用高さ [m, .3f]
    return EarthThrust(P, P_H, P_V, y)
