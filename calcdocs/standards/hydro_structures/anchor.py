"""An anchor block at a vertical bend of the penstock. The toe is downstream."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from calcdocs import Quantity, Sketch, Table, cos, figure, formula, pi, sin, tan, u
from calcdocs.standards._shared import WATER
from calcdocs.standards.constants import GRAVITY, WATER_DENSITY
from calcdocs.standards.documents import HYDRO
from calcdocs.standards.earth import earth_thrust
from calcdocs.standards.hydro_structures.walls import BACKFILL, BASE, CONCRETE, Structure, backfilled
from calcdocs.standards.pipeflow import mean_velocity
from calcdocs.standards.stability import Part, body_weight, rigid_body
from calcdocs.standards.stability.checks import LOADS
from calcdocs.standards.thrust import bend_thrust, centrifugal_thrust, end_thrust, reducer_thrust

_SOURCE = HYDRO.at("3.5.4(3)")
_STEEL_DENSITY = 7850 * u("kg/m^3")


class PipeForces(NamedTuple):
    """H is downstream and V downward, both at the bend."""

    D_o: Quantity
    theta_1: Quantity
    theta_2: Quantity
    l_1: Quantity
    l_2: Quantity
    W_1: Quantity
    W_2: Quantity
    H: Quantity
    V: Quantity
    H_E: Quantity
    V_E: Quantity


@formula(
    source=_SOURCE,
    symbols={
        "Q": "最大使用水量",
        "p": "設計内圧（常時）",
        "p_E": "静水圧（地震時）",
        "D": "管内径",
        "t": "管厚",
        "theta_1": "上流側の管の下り勾配",
        "theta_2": "下流側の管の下り勾配",
        "l_1": "固定台が支える上流側の管長",
        "l_2": "固定台が支える下流側の管長",
        "D_2": "漸縮後の内径（閉じた弁は 0）",
        "P_o": "継手、支承などによる下流向きの力",
        "rho_p": "管材の密度",
        **WATER,
    },
    valid=[
        *("Q >= 0 m^3/s", "p_E >= 0 MPa", "p > 0 MPa", "D > 0 m", "t > 0 m", "l_1 > 0 m", "l_2 >= 0 m"),
        *("-90 deg < theta_1 < 90 deg", "-90 deg < theta_2 < 90 deg", "D_2 >= 0 m", "rho_p > 0 kg/m^3"),
    ],
)
def pipe_forces(
    Q: Quantity,
    *,
    p: Quantity,
    p_E: Quantity,
    D: Quantity,
    t: Quantity,
    theta_1: Quantity,
    theta_2: Quantity,
    l_1: Quantity,
    l_2: Quantity,
    D_2: Quantity | None = None,
    P_o: Quantity = 0 * u.kN,
    rho_p: Quantity = _STEEL_DENSITY,
    rho: Quantity = WATER_DENSITY,
    g: Quantity = GRAVITY,
) -> PipeForces:
    """水圧管から固定台に作用する力

    The bend lies in a vertical plane, and may be convex or concave. D_2 is for a reducer on the downstream side, and is
    zero for a closed valve. As in the source, the pipe's weight along its axis is taken whole as a level force.
    """
    D_o: Any = D + 2 * t  # 管の外径 [m, .4f]
    w_s = (rho_p * g * pi * (D + t) * t).to("kN/m")  # 管の重量 [kN/m, .3f]
    w_w = (rho * g * pi * D**2 / 4).to("kN/m")  # 管内水の重量 [kN/m, .3f]
    W_1 = (w_s + w_w) * l_1  # 上流側の管と水の重量 [kN, .2f]
    W_2 = (w_s + w_w) * l_2  # 下流側の管と水の重量 [kN, .2f]
    P_1 = w_s * (l_1 * sin(theta_1) + l_2 * sin(theta_2)) + P_o  # 管の自重、継手などによる推力 [kN, .2f]

    phi = abs(theta_2 - theta_1)  # 曲り角度 [deg, .1f]
    v = mean_velocity(Q, D)  # 流速
    P_c = centrifugal_thrust(v, D, phi, rho=rho)
    P_R = bend_thrust(p, D, phi)  # 常時の不平衡力
    P_RE = P_R * (p_E / p)  # 地震時の不平衡力 [kN, .2f]
    if theta_2 >= theta_1:
        beta = (theta_1 + theta_2) / 2  # 凸の曲りの力の向き（鉛直上向きから下流側へ） [deg, .1f]
    else:
        beta = (theta_1 + theta_2) / 2 + 180 * u.deg  # 凹の曲りの力の向き（鉛直上向きから下流側へ） [deg, .1f]
    if D_2 is None:
        H = P_1 + (P_c + P_R) * sin(beta)  # 常時の水平力 [kN, .2f]
        V = -(P_c + P_R) * cos(beta)  # 常時の鉛直力 [kN, .2f]
        H_E = P_1 + (P_c + P_RE) * sin(beta)  # 地震時の水平力 [kN, .2f]
        V_E = -(P_c + P_RE) * cos(beta)  # 地震時の鉛直力 [kN, .2f]
    else:
        if _is_closed(D_2):
            P_3 = end_thrust(p, D)  # 常時の閉じた弁による推力
        else:
            P_3 = reducer_thrust(p, D, D_2)  # 常時の漸縮管による推力
        P_3E = P_3 * (p_E / p)  # 同じく地震時 [kN, .2f]
        H = P_1 + (P_c + P_R) * sin(beta) + P_3 * cos(theta_2)  # 常時の水平力 [kN, .2f]
        V = P_3 * sin(theta_2) - (P_c + P_R) * cos(beta)  # 常時の鉛直力 [kN, .2f]
        H_E = P_1 + (P_c + P_RE) * sin(beta) + P_3E * cos(theta_2)  # 地震時の水平力 [kN, .2f]
        V_E = P_3E * sin(theta_2) - (P_c + P_RE) * cos(beta)  # 地震時の鉛直力 [kN, .2f]
    return PipeForces(D_o, theta_1, theta_2, l_1, l_2, W_1, W_2, H, V, H_E, V_E)


def _is_closed(D_2: Quantity) -> bool:
    return not D_2.magnitude


@formula(
    source=_SOURCE,
    symbols={**CONCRETE, "x_p": "つま先から曲点までの距離", "y_p": "曲点の高さ", **BACKFILL, **BASE},
    valid=["x_p >= 0 m", "x_p <= B", "y_p > 0 m", "k_h >= 0", "K_EA > 0"],
)
def anchor_block(
    parts: Sequence[Part],
    B: Quantity,
    *,
    L: Quantity,
    gamma_c: Quantity,
    pipe: PipeForces,
    x_p: Quantity,
    y_p: Quantity,
    H_s: Quantity,
    gamma: Quantity,
    K_A: float,
    delta: Quantity,
    K_EA: float,
    k_h: float,
    mu: float,
    q_a: Quantity,
    q_aE: Quantity,
    F_a: float = 2.0,
    F_aE: float = 1.2,
) -> Structure:
    """固定台の安定

    `parts` is the block without its hole, and `pipe` comes from pipe_forces. As in the source, the hole and the pipe
    are weighed as if level at the bend's height. The soil and the earthquake both push downstream.
    """
    figure(_sketch(parts, B, H_s, pipe, x_p, y_p), "固定台（縦断図）", width=110 * u.mm)
    body = body_weight(parts, gamma_c)
    W_0 = -gamma_c * (pi * pipe.D_o**2 / 4) * B  # 管が占める部分の控除 [kN, .2f]
    W_p = pipe.W_1 + pipe.W_2  # 管と水の重量 [kN, .2f]
    x_W = x_p + (pipe.W_1 * pipe.l_1 - pipe.W_2 * pipe.l_2) / (2 * W_p)  # その作用位置 [m, .3f]
    earth = earth_thrust(K_A, gamma, H_s, delta, L=L)  # 常時
    _normal = Table(
        LOADS,
        ["自重", body.W, body.x_G, None, None],
        ["管の控除", W_0, B / 2, None, None],
        ["管と水", W_p, x_W, None, None],
        ["管からの力", pipe.V, x_p, pipe.H, y_p],
        ["土圧", earth.P_V, B, earth.P_H, earth.y],
    )
    normal = rigid_body(_normal, B, mu=mu, F_a=F_a, q_a=q_a, L=L, case="常時")  # 常時

    """地震時は、自重、管の控除および管と水の重量に設計水平震度を乗じた慣性力を加える。"""
    P_E = (K_EA * gamma * H_s**2 * L / 2).to("kN")  # 地震時の土圧（水平） [kN, .2f]
    _seismic = Table(
        LOADS,
        ["自重", body.W, body.x_G, k_h * body.W, body.y_G],
        ["管の控除", W_0, B / 2, k_h * W_0, y_p],
        ["管と水", W_p, x_W, k_h * W_p, y_p],
        ["管からの力", pipe.V_E, x_p, pipe.H_E, y_p],
        ["土圧", None, None, P_E, earth.y],
    )
    seismic = rigid_body(_seismic, B, mu=mu, F_a=F_aE, q_a=q_aE, L=L, seismic=True, case="地震時")  # 地震時
    return Structure(body, normal, seismic)


def _sketch(parts: Sequence[Part], B: Quantity, H_s: Quantity, pipe: PipeForces, x: Quantity, y: Quantity) -> Sketch:
    sketch = backfilled(parts, B, H_s)
    runs = x + B / 15, B - x + B / 15
    axis = (x - runs[0], y - runs[0] * tan(pipe.theta_2)), (x, y), (x + runs[1], y + runs[1] * tan(pipe.theta_1))
    slopes = pipe.theta_2, (pipe.theta_1 + pipe.theta_2) / 2, pipe.theta_1
    halves = [pipe.D_o / 2 / cos(slope) for slope in slopes]
    crown, invert = ([(a, b + way * half) for (a, b), half in zip(axis, halves, strict=True)] for way in (1, -1))
    sketch.polygon(*crown, *reversed(invert), fill="water")
    sketch.line(*axis, style="centre")
    sketch.node((x, y), "")
    sketch.leader((x, y), "曲点", side="below")
    return sketch
