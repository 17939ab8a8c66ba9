"""A wall or an empty basin against backfill, and a spillway chute with the apron that holds it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from calcdocs import Quantity, Sketch, Table, cos, figure, formula, sin, u
from calcdocs.standards._shared import UNIT_STRIP
from calcdocs.standards.documents import HYDRO
from calcdocs.standards.earth import earth_thrust
from calcdocs.standards.stability import Part, body_sketch, body_weight, rigid_body
from calcdocs.standards.stability.bodies import Weight, draw_body
from calcdocs.standards.stability.checks import LOADS, Stability

CONCRETE = {"gamma_c": "コンクリートの単位体積重量"}
BACKFILL = {
    "H_s": "土圧高",
    "gamma": "土の単位体積重量",
    "K_A": "常時の主働土圧係数",
    "delta": "常時の壁面摩擦角",
    "K_EA": "地震時の主働土圧係数",
}
BASE = {
    "B": "底面の幅",
    "L": "奥行き",
    "k_h": "設計水平震度",
    "mu": "底面の摩擦係数",
    "q_a": "常時の許容支持力",
    "q_aE": "地震時の許容支持力",
    "F_a": "常時の滑動の所要安全率",
    "F_aE": "地震時の滑動の所要安全率",
}
_CHUTE = HYDRO.at("3.5.2(2)")
_SLOPE = "0 deg < alpha < 90 deg"


class Structure(NamedTuple):
    body: Weight
    normal: Stability
    seismic: Stability


class Chute(NamedTuple):
    W: Quantity  # the first four are per metre of slope, without earthquake
    N: Quantity
    T: Quantity
    F_s: Quantity
    P: Quantity  # what the whole chute passes down its slope
    P_E: Quantity  # the same in an earthquake


@formula(source=HYDRO.at("3.5.2(1)"), symbols={**CONCRETE, **BACKFILL, **BASE}, valid=["k_h >= 0", "K_EA > 0"])
def retaining_wall(
    parts: Sequence[Part],
    B: Quantity,
    *,
    gamma_c: Quantity,
    H_s: Quantity,
    gamma: Quantity,
    K_A: float,
    delta: Quantity,
    K_EA: float,
    k_h: float,
    mu: float,
    q_a: Quantity,
    q_aE: Quantity,
    F_a: float = 1.5,
    F_aE: float = 1.2,
    L: Quantity = UNIT_STRIP,
) -> Structure:
    """土圧を受ける躯体の安定

    The soil presses on a vertical plane through the heel, without wall friction in an earthquake. Soil on a heel,
    surcharge, groundwater and the soil in front are not counted.
    """
    figure(backfilled(parts, B, H_s), "躯体の断面", width=90 * u.mm)
    body = body_weight(parts, gamma_c)
    earth = earth_thrust(K_A, gamma, H_s, delta, L=L)  # 常時
    _normal = Table(LOADS, ["自重", body.W, body.x_G, None, None], ["土圧", earth.P_V, B, earth.P_H, earth.y])
    normal = rigid_body(_normal, B, mu=mu, F_a=F_a, q_a=q_a, L=L, case="常時")  # 常時

    H_I = k_h * body.W  # 地震時の慣性力 [kN, .2f]
    P_E = (K_EA * gamma * H_s**2 * L / 2).to("kN")  # 地震時の土圧（水平） [kN, .2f]
    _seismic = Table(LOADS, ["自重と慣性力", body.W, body.x_G, H_I, body.y_G], ["土圧", None, None, P_E, earth.y])
    seismic = rigid_body(_seismic, B, mu=mu, F_a=F_aE, q_a=q_aE, L=L, seismic=True, case="地震時")  # 地震時
    return Structure(body, normal, seismic)


def backfilled(parts: Sequence[Part], B: Quantity, H_s: Quantity) -> Sketch:
    sketch, zero = Sketch("m, .3f"), 0 * B
    if H_s > zero:
        sketch.rectangle((B, zero), B / 3, H_s, fill="soil", style="none")
        sketch.ground((B, H_s), (4 / 3 * B, H_s))
        sketch.dimension((4 / 3 * B, zero), (4 / 3 * B, H_s), "H_s", side="right")
    return draw_body(sketch, parts, B)


@formula(
    source=_CHUTE,
    symbols={
        "B": "余水路の外幅",
        "H": "余水路の外高",
        "b": "水路の幅",
        "h": "水路の深さ",
        "L": "斜長",
        "alpha": "傾斜角",
        **CONCRETE,
        "q_s": "積雪荷重",
        "mu": BASE["mu"],
        "k_h": BASE["k_h"],
    },
    valid=[
        *("b > 0 m", "b < B", "h > 0 m", "h < H", "L > 0 m", _SLOPE),
        *("gamma_c > 0 kN/m^3", "q_s >= 0 kN/m^2", "mu >= 0", "k_h >= 0"),
    ],
)
def chute_sliding(
    *,
    B: Quantity,
    H: Quantity,
    b: Quantity,
    h: Quantity,
    L: Quantity,
    alpha: Quantity,
    gamma_c: Quantity,
    q_s: Quantity,
    mu: float,
    k_h: float,
) -> Chute:
    """余水路の滑動力

    It makes no check: what friction cannot hold goes to the apron. The source leaves out the chute's own inertia, which
    k_h = 0 repeats.
    """
    figure(_chute_sketch(H, h, L, alpha), "余水路（縦断図）", width=80 * u.mm)
    W = (gamma_c * (B * H - b * h) + q_s * B).to("kN/m")  # 斜長 1 m あたりの重量 [kN/m, .2f]
    N = W * cos(alpha)  # 斜面に垂直な成分 [kN/m, .2f]
    T = W * sin(alpha)  # 斜面に沿う成分 [kN/m, .2f]
    F_s = (mu * N / T).to("")  # 余水路だけの滑動の安全率 [-, .2f]
    """底面の摩擦で支えきれない力は、下端の水叩きで支持する。"""
    P = max(T - mu * N, 0 * u("kN/m")) * L  # 常時に水叩きへ伝わる力 [kN, .2f]
    P_E = max(T + k_h * N - mu * max(N - k_h * T, 0 * u("kN/m")), 0 * u("kN/m")) * L  # 同じく地震時 [kN, .2f]
    return Chute(W, N, T, F_s, P, P_E)


def _chute_sketch(H: Quantity, h: Quantity, L: Quantity, alpha: Quantity) -> Sketch:
    def at(along: Any, above: Any) -> tuple[Any, Any]:
        return along * cos(alpha) - above * sin(alpha), along * sin(alpha) + above * cos(alpha)

    sketch, zero = Sketch("m, .3f"), 0 * L
    sketch.polygon(at(zero, zero), at(L, zero), at(L, H), at(zero, H), fill="concrete")
    sketch.line(at(zero, H - h), at(L, H - h), style="dashed")
    sketch.line((zero, zero), (L / 2, zero), style="thin")
    sketch.angle((zero, zero), (L, zero), at(L, zero), "α")
    sketch.dimension(at(zero, H), at(L, H), "L", side="along")
    sketch.force(at(L / 2, H / 2), "down", "W", pulls=True)
    sketch.force(at(zero, H / 2), alpha + 180 * u.deg, "P", pulls=True)
    return sketch


@formula(
    source=_CHUTE,
    symbols={
        **CONCRETE,
        "P": "常時に余水路から伝わる力",
        "P_E": "地震時に余水路から伝わる力",
        "alpha": "余水路の傾斜角",
        "y_P": "その力が作用する高さ",
        **BASE,
    },
    valid=["P >= 0 kN", "P_E >= 0 kN", _SLOPE, "y_P >= 0 m", "k_h >= 0"],
)
def apron(
    parts: Sequence[Part],
    B: Quantity,
    *,
    L: Quantity,
    gamma_c: Quantity,
    P: Quantity,
    P_E: Quantity,
    alpha: Quantity,
    y_P: Quantity,
    k_h: float,
    mu: float,
    q_a: Quantity,
    q_aE: Quantity,
    F_a: float = 1.5,
    F_aE: float = 1.2,
) -> Structure:
    """余水路を支える水叩きの安定

    The chute pushes on the heel's end, down its own slope. The apron is empty.
    """
    figure(_apron_sketch(parts, B, alpha, y_P), "水叩き（縦断図）", width=110 * u.mm)
    body = body_weight(parts, gamma_c)
    P_H = P * cos(alpha)  # 常時の余水路からの水平力 [kN, .2f]
    P_V = P * sin(alpha)  # 同じく鉛直力 [kN, .2f]
    _normal = Table(LOADS, ["自重", body.W, body.x_G, None, None], ["余水路", P_V, B, P_H, y_P])
    normal = rigid_body(_normal, B, mu=mu, F_a=F_a, q_a=q_a, L=L, case="常時")  # 常時

    H_I = k_h * body.W  # 地震時の慣性力 [kN, .2f]
    P_EH = P_E * cos(alpha)  # 地震時の余水路からの水平力 [kN, .2f]
    P_EV = P_E * sin(alpha)  # 同じく鉛直力 [kN, .2f]
    _seismic = Table(LOADS, ["自重と慣性力", body.W, body.x_G, H_I, body.y_G], ["余水路", P_EV, B, P_EH, y_P])
    seismic = rigid_body(_seismic, B, mu=mu, F_a=F_aE, q_a=q_aE, L=L, seismic=True, case="地震時")  # 地震時
    return Structure(body, normal, seismic)


def _apron_sketch(parts: Sequence[Part], B: Quantity, alpha: Quantity, y_P: Quantity) -> Sketch:
    sketch = body_sketch(parts, B)
    sketch.force((B, y_P), alpha + 180 * u.deg, "P")
    if y_P.magnitude:
        sketch.dimension((B, 0 * B), (B, y_P), "y_P", side="right")
    return sketch
