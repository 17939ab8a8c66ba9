"""The intake weir as a low gravity dam, and piping under it. The toe is downstream."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from calcdocs import CalcError, Quantity, Sketch, Table, check, figure, formula, u
from calcdocs.messages import tr
from calcdocs.standards._shared import UNIT_STRIP
from calcdocs.standards.constants import GRAVITY
from calcdocs.standards.documents import HYDRO
from calcdocs.standards.earth import rankine_active
from calcdocs.standards.stability import Part, body_weight, polygons, rigid_body
from calcdocs.standards.stability.bodies import Weight, draw_body, outlines
from calcdocs.standards.stability.checks import LOADS, Stability

_SOURCE = HYDRO.at("3.5.1")
_MUDDY_WATER = 11.77 * u("kN/m^3")
_SUBMERGED_SEDIMENT = 9.81 * u("kN/m^3")
_NO_DEPTH = 0 * u.m


class GravityWeir(NamedTuple):
    body: Weight
    debris: Stability
    flood: Stability


class Creep(NamedTuple):
    C_B: Quantity  # by Bligh
    C_L: Quantity  # by Lane
    bligh_ok: bool
    lane_ok: bool


@formula(
    source=_SOURCE,
    symbols={"C_d": "土石流濃度", "rho_g": "礫の密度", "rho_m": "泥水の密度", "g": "重力加速度"},
    valid=["0.3 <= C_d < 1", "rho_m > 0 kg/m^3", "rho_m < rho_g"],
)
def debris_weight(
    C_d: float,
    *,
    rho_g: Any = 2600 * u.kg / u.m**3,
    rho_m: Any = 1200 * u.kg / u.m**3,
    g: Quantity = GRAVITY,
) -> Quantity:
    gamma_d = ((rho_g * C_d + rho_m * (1 - C_d)) * g).to("kN/m^3")  # 土石流の単位体積重量 [kN/m^3, .2f]
    return gamma_d


@formula(
    source=_SOURCE,
    symbols={
        "B": "堤底幅",
        "H": "堤高",
        "b_3": "越流水が載る幅",
        "gamma_c": "堤体の単位体積重量",
        "h_3": "洪水時の越流水深",
        "phi": "堆砂の内部摩擦角",
        "mu": "底面の摩擦係数",
        "q_a": "許容支持力",
        "F_a": "滑動の所要安全率",
        "h_d": "土石流の水深",
        "v_d": "土石流の流速",
        "gamma_d": "土石流の単位体積重量",
        "gamma_0": "泥水の単位体積重量",
        "gamma_e": "堆砂の水中単位体積重量",
        "L": "奥行き",
        "g": "重力加速度",
    },
    valid=[
        *("H < 15 m", "b_3 >= 0 m", "b_3 <= B", "h_3 >= 0 m", "h_d >= 0 m", "h_d < H", "v_d >= 0 m/s"),
        *("gamma_d > 0 kN/m^3", "gamma_0 > 0 kN/m^3", "gamma_e > 0 kN/m^3"),
    ],
)
def gravity_weir(
    parts: Sequence[Part],
    B: Quantity,
    H: Quantity,
    *,
    b_3: Quantity,
    gamma_c: Quantity,
    h_3: Quantity,
    phi: Quantity,
    mu: float,
    q_a: Quantity,
    F_a: float = 1.2,
    h_d: Quantity = _NO_DEPTH,
    v_d: Any = None,
    gamma_d: Quantity | None = None,
    gamma_0: Quantity = _MUDDY_WATER,
    gamma_e: Quantity = _SUBMERGED_SEDIMENT,
    L: Quantity = UNIT_STRIP,
    g: Quantity = GRAVITY,
) -> GravityWeir:
    """重力式取水ダムの安定

    For a dam under 15 m, the source applies neither uplift nor earthquake. The debris flow's surface is at the crest,
    and its own weight on the heel is left out. b_3 is measured from the heel.
    """
    _require_weir(parts, B, H, h_d, v_d, gamma_d)
    figure(_sketch(parts, B, H, h_3, b_3), "取水ダムの断面（洪水時）", width=100 * u.mm)
    body = body_weight(parts, gamma_c)

    A_h = _on_heel(parts, H)[0]  # 上流側の底版に載る堆砂の断面積 [m^2, .3f]
    x_h = _on_heel(parts, H)[1]  # その図心のつま先からの距離 [m, .3f]
    W_e = gamma_e * A_h * L  # 堆砂の重量 [kN, .2f]
    W_w = gamma_0 * A_h * L  # 堆砂の範囲の水の重量 [kN, .2f]
    W_3 = gamma_0 * h_3 * b_3 * L  # 越流水の重量 [kN, .2f]
    P_1 = gamma_0 * H**2 * L / 2  # 天端までの静水圧 [kN, .2f]
    P_2 = gamma_0 * h_3 * H * L  # 越流水深による静水圧 [kN, .2f]
    _flood = Table(
        LOADS,
        ["自重", body.W, body.x_G, None, None],
        ["堆砂", W_e, x_h, None, None],
        ["水（天端まで）", W_w, x_h, P_1, H / 3],
        ["水（越流分）", W_3, B - b_3 / 2, P_2, H / 2],
    )
    """洪水時の水平力は静水圧だけとし、堆砂圧は加えない。"""
    flood = rigid_body(_flood, B, mu=mu, F_a=F_a, q_a=q_a, L=L, case="洪水時")  # 洪水時

    C_e = rankine_active(phi)  # 堆砂の土圧係数
    if _has_depth(h_d):
        """土石流の表面が天端に一致するものとし、その下を堆砂とする。"""
        H_e = H - h_d  # 堆砂の高さ [m, .3f]
        A_d = _on_heel(parts, H_e)[0]  # 上流側の底版に載る堆砂の断面積 [m^2, .3f]
        W_ed = gamma_e * A_d * L  # 堆砂の重量 [kN, .2f]
        W_wd = gamma_0 * A_d * L  # 堆砂の範囲の水の重量 [kN, .2f]
        P_w1 = gamma_0 * H_e**2 * L / 2  # 静水圧 [kN, .2f]
        P_w2 = gamma_0 * h_d * H_e * L  # 土石流の水深による静水圧 [kN, .2f]
        P_e1 = C_e * gamma_e * H_e**2 * L / 2  # 堆砂圧 [kN, .2f]
        P_e2 = C_e * gamma_e * h_d * H_e * L  # 土石流の水深による堆砂圧 [kN, .2f]
        F = (gamma_d / g * h_d * v_d**2 * L).to("kN")  # 土石流流体力 [kN, .2f]
        _debris = Table(
            LOADS,
            ["自重", body.W, body.x_G, None, None],
            ["堆砂", W_ed, _on_heel(parts, H_e)[1], P_e1, H_e / 3],
            ["水", W_wd, _on_heel(parts, H_e)[1], P_w1, H_e / 3],
            ["堆砂圧（土石流分）", None, None, P_e2, H_e / 2],
            ["静水圧（土石流分）", None, None, P_w2, H_e / 2],
            ["土石流流体力", None, None, F, H - h_d / 2],
        )
    else:
        """上流側を天端まで埋め戻すため、土石流の流体力は作用しない。"""
        P_e = C_e * gamma_e * H**2 * L / 2  # 堆砂圧 [kN, .2f]
        _debris = Table(
            LOADS,
            ["自重", body.W, body.x_G, None, None],
            ["堆砂", W_e, x_h, P_e, H / 3],
            ["水", W_w, x_h, P_1, H / 3],
        )
    debris = rigid_body(_debris, B, mu=mu, F_a=F_a, q_a=q_a, L=L, case="土石流時")  # 土石流時
    return GravityWeir(body, debris, flood)


def _require_weir(parts: Sequence[Part], B: Quantity, H: Quantity, h_d: Quantity, *flow: Quantity | None) -> None:
    _, _, right, top = polygons.bounds(*outlines(parts))
    if max(abs(right - B.m_as("m")), abs(top - H.m_as("m"))) > polygons.TOLERANCE:
        raise CalcError(
            tr("The parts are {right:g} m wide and {top:g} m high.", right=right, top=top),
            tr("B and H must be the same as these."),
        )
    if any((one is not None) != _has_depth(h_d) for one in flow):
        raise CalcError(
            tr("A debris flow needs a depth h_d, a speed v_d and a weight gamma_d."), tr("Give all three, or none.")
        )


def _has_depth(h_d: Quantity) -> bool:
    return bool(h_d.magnitude > 0)


def _heel(parts: Sequence[Part]) -> list[polygons.Point]:
    """The space upstream of the crest, between the body and the crest's level."""
    solids = outlines(parts)
    _, _, right, top = polygons.bounds(*solids)
    start = max(x for outline in solids for x, y in outline if y > top - polygons.TOLERANCE)
    return [(start, top), *polygons.skyline(solids, start), (right, top)]


def _on_heel(parts: Sequence[Part], level: Quantity) -> tuple[Quantity, Quantity]:
    area, x, _ = polygons.area_and_centroid(polygons.below(_heel(parts), level.m_as("m")))
    return area * u.m**2, x * u.m


def _sketch(parts: Sequence[Part], B: Quantity, H: Quantity, h_3: Quantity, b_3: Quantity) -> Sketch:
    sketch, zero, far, surface = Sketch("m, .3f"), 0 * B, 1.25 * B, H + h_3
    sketch.rectangle((_heel(parts)[0][0], zero), far - _heel(parts)[0][0] * u.m, H, fill="sand", style="none")
    sketch.line((B - b_3, H), (far, H), style="thin")
    if h_3 > zero:
        sketch.rectangle((B - b_3, H), far - B + b_3, h_3, fill="water", style="none")
        sketch.dimension((far, H), (far, surface), "h_3", side="right")
    sketch.water_level((B - b_3, surface), (far, surface))
    sketch.line((B, zero), (B, surface), style="dashed")
    if b_3 > zero:
        sketch.dimension((B - b_3, surface), (B, surface), "b_3", side="above")
    sketch.text(((B + far) / 2, H / 2), "堆砂")
    return draw_body(sketch, parts, B)


@formula(
    source=_SOURCE,
    symbols={
        "l_h": "水平方向の浸透経路長",
        "l_v": "鉛直方向の浸透経路長",
        "Deltah": "上下流の水位差",
        "C_c": "ブライの式の所要クリープ比",
        "C_w": "レーンの式の所要クリープ比",
    },
    valid=["l_h > 0 m", "l_v >= 0 m", "Deltah > 0 m", "C_c > 0", "C_w > 0"],
)
def creep_ratios(l_h: Any, l_v: Quantity, Deltah: Quantity, *, C_c: float, C_w: float) -> Creep:
    """パイピング

    Take C_c and C_w for the same soil. l_v counts both faces of each cut-off.
    """
    C_B = ((l_h + l_v) / Deltah).to("")  # ブライの式のクリープ比 [-, .2f]
    bligh = check(C_B >= C_c, "パイピング（ブライの式）")
    C_L = ((l_h / 3 + l_v) / Deltah).to("")  # レーンの式の加重クリープ比 [-, .2f]
    lane = check(C_L >= C_w, "パイピング（レーンの式）")
    return Creep(C_B, C_L, bligh, lane)
