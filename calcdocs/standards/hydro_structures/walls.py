"""A wall or an empty basin against backfill, and what the other rigid structures share with it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from calcdocs import Quantity, Sketch, Table, figure, formula, u
from calcdocs.messages import tr
from calcdocs.standards._shared import UNIT_STRIP, warn
from calcdocs.standards._usual import usual
from calcdocs.standards.constants import WATER_WEIGHT
from calcdocs.standards.documents import HYDRO
from calcdocs.standards.earth import earth_thrust
from calcdocs.standards.stability import Part, body_weight, rigid_body
from calcdocs.standards.stability.bodies import Weight, deepest, draw_body, draw_weight, is_deeper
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
    "H_w": "底面からの地下水位",
}
DRY = 0 * u.m


class Structure(NamedTuple):
    body: Weight
    normal: Stability  # this and `seismic` are the worst of their kind, where several cases are checked
    seismic: Stability
    ok: bool  # every check holds


@formula(
    source=HYDRO.at("3.5.2(1)"),
    symbols={**CONCRETE, **BACKFILL, **BASE},
    valid=["k_h >= 0", "K_EA > 0", "H_w >= 0 m", "L > 0 m"],
)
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
    H_w: Quantity = DRY,
    L: Quantity = UNIT_STRIP,
) -> Structure:
    """土圧を受ける躯体の安定

    The soil presses on a vertical plane through the heel, without wall friction in an earthquake. Soil on a heel,
    surcharge and the soil in front are not counted. Groundwater presses on the back and under the whole base.
    """
    doubt_cases(gamma_c, q_a, q_aE, F_a, F_aE)
    doubt_coefficients(K_A, K_EA, k_h)
    figure(wall_sketch(parts, B, H_s, H_w), "躯体の断面と荷重", width=90 * u.mm)
    if is_deeper(parts, L):
        L = deepest(parts)  # 荷重を受ける奥行き（躯体の奥行き） [m, .3f]
    body = body_weight(parts, gamma_c)
    earth = earth_thrust(K_A, gamma, H_s, delta, L=L)  # 常時
    _wet = []
    if is_wet(H_w):
        water = groundwater(H_w, B, L)
        _wet = [["地下水", -water.U, B / 2, water.P_w, H_w / 3]]
    _normal = Table(LOADS, ["自重", body.W, body.x_G, None, None], ["土圧", earth.P_V, B, earth.P_H, earth.y], *_wet)
    normal = rigid_body(_normal, B, mu=mu, F_a=F_a, q_a=q_a, L=L, case="常時")  # 常時

    H_I = k_h * body.W  # 地震時の慣性力 [kN, .2f]
    P_E = (K_EA * gamma * H_s**2 * L / 2).to("kN")  # 地震時の土圧（水平） [kN, .2f]
    _seismic = Table(
        LOADS, ["自重と慣性力", body.W, body.x_G, H_I, body.y_G], ["土圧", None, None, P_E, earth.y], *_wet
    )
    seismic = rigid_body(_seismic, B, mu=mu, F_a=F_aE, q_a=q_aE, L=L, seismic=True, case="地震時")  # 地震時
    return Structure(body, normal, seismic, all_ok(normal, seismic))


class Groundwater(NamedTuple):
    U: Any
    P_w: Any


@formula(symbols={"gamma_w": "水の単位体積重量"})
def groundwater(H_w: Quantity, B: Quantity, L: Quantity, gamma_w: Quantity = WATER_WEIGHT) -> Groundwater:
    """地下水"""
    """安全側に、揚圧力は底面全体に一様とし、背面の水圧を湿潤土の土圧に加える。"""
    U = (gamma_w * H_w * B * L).to("kN")  # 揚圧力 [kN, .2f]
    P_w = (gamma_w * H_w**2 * L / 2).to("kN")  # 背面の水圧 [kN, .2f]
    return Groundwater(U, P_w)


@formula(symbols={"gamma_w": "水の単位体積重量"})
def buoyancy(H_w: Quantity, B: Quantity, L: Quantity, gamma_w: Quantity = WATER_WEIGHT) -> Any:
    return (gamma_w * H_w * B * L).to("kN")  # 地下水による浮力 [kN, .2f]


def is_wet(H_w: Quantity) -> bool:
    return bool(H_w.magnitude > 0)


def all_ok(*verdicts: Stability | bool) -> bool:
    return all(one.ok if isinstance(one, Stability) else one for one in verdicts)


def doubt_cases(gamma_c: Quantity, q_a: Quantity, q_aE: Quantity, F_a: float, F_aE: float) -> None:
    usual("concrete_weight", gamma_c=gamma_c)
    for name, swapped in (("q_a", q_aE < q_a), ("F_a", F_aE > F_a)):
        if swapped:
            warn(
                tr("{name}E, for an earthquake, is stricter than {name}.", name=name),
                tr("Check that the two are not swapped."),
            )


def doubt_coefficients(K_A: float, K_EA: float, k_h: float) -> None:
    """Wall friction changes a coefficient by about a tenth."""
    if k_h > 0 and K_EA < 0.9 * K_A:
        warn(tr("K_EA, for an earthquake, is smaller than K_A."), tr("Check that the two are not swapped."))


def backfilled(parts: Sequence[Part], B: Quantity, H_s: Quantity, H_w: Quantity, base: str = "B") -> Sketch:
    """The body with the forces of soil and groundwater."""
    sketch, zero, far = Sketch("m, .3f"), 0 * B, B + max(B, H_s) / 2
    if H_s > zero:
        sketch.rectangle((B, zero), far - B, H_s, fill="soil", style="none")
        sketch.ground((B, H_s), (far, H_s))
        sketch.dimension((far, zero), (far, H_s), "H_s", side="right")
    draw_body(sketch, parts, B, clear_below=is_wet(H_w), base=base)
    if H_s > zero:
        sketch.force((B, H_s / 3), "left", "P_H, P_E")
    if is_wet(H_w):
        sketch.line((B, H_w), (far, H_w), style="thin")
        sketch.water_level((B + 0.7 * (far - B), H_w), (far, H_w))
        sketch.force((B / 2, zero), "up", "U")
    return sketch


def wall_sketch(parts: Sequence[Part], B: Quantity, H_s: Quantity, H_w: Quantity, base: str = "B") -> Sketch:
    sketch = backfilled(parts, B, H_s, H_w, base)
    draw_weight(sketch, parts, "H_I")
    return sketch
