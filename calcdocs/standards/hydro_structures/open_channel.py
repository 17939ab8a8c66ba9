"""A U-channel of reinforced concrete in the ground. Forces are for a 1 m length."""

from typing import Any, NamedTuple

import numpy as np

from calcdocs import Quantity, Table, figure, formula, u
from calcdocs.standards._usual import usual
from calcdocs.standards.documents import HYDRO
from calcdocs.standards.hydro_structures import sketches
from calcdocs.standards.hydro_structures.members import HEADER, REAL, SYMBOLS, Member, loaded_slab


class UChannel(NamedTuple):
    W_w: Quantity
    p_1: Quantity
    p_2: Quantity
    q_b: Quantity
    M_A: Quantity
    M_c: Quantity
    sections: Table


@formula(
    source=HYDRO.at("3.6.3(2)"),
    symbols={**SYMBOLS, "K": "土圧係数"},
    valid=[*REAL, "K > 0"],
)
def u_channel(
    B: Quantity, H: Quantity, *, t_2: Quantity, t_3: Quantity, q: Quantity, K: float, gamma: Quantity, gamma_c: Quantity
) -> UChannel:
    """U 型水路の断面力

    The channel is empty, and backfilled to the top on both sides above the water table. Axial forces are neglected.
    """
    """水路は空とし、両側を天端まで埋め戻す。地下水は考慮しない。"""
    usual("earth_coefficient", K=K)
    usual("soil_weight", gamma=gamma)
    usual("concrete_weight", gamma_c=gamma_c)
    L_y: Any = H + t_3 / 2  # 軸線の高さ [m, .3f]
    L_x = B + t_2  # 軸線の幅 [m, .3f]
    p_1: Any = K * q  # 上端の土圧 [kN/m^2, .2f]
    p_2: Any = K * (q + gamma * L_y)  # 下端の土圧 [kN/m^2, .2f]
    W_w = gamma_c * L_y * t_2  # 側壁 1 枚の自重 [kN/m, .2f]
    q_b = 2 * W_w / L_x  # 地盤反力度 [kN/m^2, .2f]
    M_A = -(2 * p_1 + p_2) * L_y**2 / 6 * (1 * u.m)  # 側壁下端の曲げモーメント（内側の引張が正） [kN*m, .2f]
    S_A = (p_1 + p_2) * L_y / 2 * (1 * u.m)  # 側壁下端のせん断力 [kN, .2f]
    M_c = M_A + q_b * L_x**2 / 8 * (1 * u.m)  # 底版中央の曲げモーメント [kN*m, .2f]
    _members = channel_members(L_y, L_x, p_1, p_2, q_b)
    figure(
        sketches.channel(B, H, t_2, t_3, (p_1, p_2, q_b), *_members),
        "U 型水路の断面と荷重、曲げモーメント図（kN·m、引張側に描く）",
    )
    _sections = _channel_sections(_members, t_2, t_3)
    return UChannel(W_w, p_1, p_2, q_b, M_A, M_c, _sections)


def channel_members(L_y: Quantity, L_x: Quantity, p_1: Quantity, p_2: Quantity, q_b: Quantity) -> tuple[Member, Member]:
    """The wall from its top, and the base."""
    height, top = L_y.m_as("m"), p_1.m_as("kPa")
    moment = -np.polynomial.Polynomial([top, (p_2.m_as("kPa") - top) / height]).integ(2)
    wall = Member(height, moment, -moment.deriv(), lambda _: 0)
    return wall, loaded_slab(L_x.m_as("m"), q_b.m_as("kPa"), moment(height), 0)


def _channel_sections(members: tuple[Member, Member], t_2: Quantity, t_3: Quantity) -> Table:
    wall, base = members
    return Table(
        HEADER,
        wall.row("側壁 下端", wall.length, t_2, shear=True),
        base.row("底版 端部", 0, t_3, shear=True),
        base.row("底版 中央", base.length / 2, t_3),
    )
