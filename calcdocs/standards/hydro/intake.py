"""The Tyrolean (bottom-rack) intake, and the flushing of gravel."""

from typing import Any, NamedTuple

from calcdocs import CalcError, Quantity, Table, check, figure, formula, interpolate, sin, solve, sqrt, u
from calcdocs.messages import tr
from calcdocs.standards._shared import refuse_non_flags
from calcdocs.standards.channel import uniform_flow
from calcdocs.standards.constants import GRAVITY
from calcdocs.standards.documents import HYDRO
from calcdocs.standards.hydro import sketches
from calcdocs.standards.hydro.flood import overflow_depth, weir_coefficient, weir_flow

_TYROLEAN = HYDRO.at("3.4.3(1)")
_RACK = {"L": "取水工の長さ", "phi": "格子の開度", "L_c": "堰頂の長さ", "g": "重力加速度"}
_REAL_RACK = ["L > 0 m", "0 < phi <= 1", "L_c > 0 m"]

_DEBRIS = Table(
    ["区分", "格子勾配 theta [deg]", "安全率 F [-, .1f]"],
    ["10°", 10, 2.0],
    ["20°", 20, 1.5],
    ["30°", 30, 1.0],
)  # 塵芥閉塞に対する安全率


class RackInflow(NamedTuple):
    C: Quantity
    q: Quantity  # over each metre of the crest
    v: Quantity
    H: Quantity
    r: Quantity  # the share of that metre which the rack needs, before any safety factor


class TyroleanIntake(NamedTuple):
    mu: float
    F: float  # the whole safety factor
    h: Quantity  # the deepest overflow that the rack takes whole
    q: Quantity
    B_req: Quantity
    ok: bool


class TractiveForce(NamedTuple):
    U: Quantity  # the shear velocity squared
    U_c: Quantity  # its critical value
    ok: bool


class Flushing(NamedTuple):
    h: Quantity
    U: Quantity
    U_c: Quantity
    ok: bool


@formula(units={"theta": "deg"}, source=_TYROLEAN, symbols={"theta": "格子勾配"}, valid="0 deg <= theta <= 60 deg")
def rack_coefficient(theta: Quantity) -> float:
    """水平で 0.497、勾配 1/5 で 0.435、60° で 0 となる放物線"""
    mu = (60 - theta) * (0.497 * (11.31 - theta) / (11.31 * 60) + 0.435 * theta / (11.31 * 48.69))  # 流量係数 [.3f]
    return mu


@formula(source=_TYROLEAN, symbols={"t": "バーの厚さ", "b": "バーの純間隔"}, valid=["t > 0 mm", "b > 0 mm"])
def rack_opening(t: Quantity, b: Quantity) -> Quantity:
    phi = (b / (t + b)).to("")  # 格子の開度 [-, .3f]
    return phi


@formula(units={"h": "m", "return": "m^2/s"}, symbols={"C": "越流係数", "h": "越流水深"})
def _unit_overflow(C: float, h: Quantity) -> Quantity:
    q: Any = C * h ** (3 / 2)  # 単位幅あたりの取水量 [m^2/s, .4f]
    return q


@formula(source=_TYROLEAN, symbols={"h": "越流水深", "mu": "流量係数", **_RACK}, valid=["mu > 0", *_REAL_RACK])
def rack_inflow(
    h: Quantity, mu: float, L: Quantity, L_c: Quantity, phi: float = 1.0, g: Quantity = GRAVITY
) -> RackInflow:
    """モストコフの式"""
    C = weir_coefficient(h, L_c)
    q = _unit_overflow(C, h)
    v = q / h  # 接近流速 [m/s, .3f]
    H = h + v**2 / (2 * g)  # エネルギー水頭 [m, .3f]
    r = q / (mu * L * phi * sqrt(2 * g * H))  # 必要な格子の幅と越流幅の比 [-, .3f]
    return RackInflow(C, q, v, H, r)


@formula(
    source=_TYROLEAN,
    symbols={
        "Q": "最大取水量",
        "B": "取水工の幅",
        "theta": "格子勾配",
        **_RACK,
        "B_w": "越流部の全幅",
        "h_n": "越流部の天端からの取水工の切下げ",
        "Q_r": "最大取水量を取るときの河川流量",
        "h_c": "取水工の天端からの集水路の深さ",
    },
    valid=[
        *("Q > 0 m^3/s", "B > 0 m", "10 deg <= theta <= 30 deg", *_REAL_RACK),
        *("B <= B_w", "h_n >= 0 m", "Q_r > 0 m^3/s", "h_c > 0 m"),
    ],
)
def tyrolean_intake(
    Q: Quantity,
    *,
    B: Quantity,
    L: Quantity,
    theta: Quantity,
    L_c: Quantity,
    freezes: bool,
    phi: float = 1.0,
    B_w: Quantity | None = None,
    h_n: Quantity | None = None,
    Q_r: Quantity | None = None,
    h_c: Quantity | None = None,
    g: Quantity = GRAVITY,
) -> TyroleanIntake:
    """チロル式取水工の幅

    `freezes` where one of the last ten years had a lowest mean temperature of -5 °C or less.
    The safety factors are the source's own practice, and so is `phi` = 1 for round bars; see `rack_opening`.
    With the whole crest's width `B_w`, it checks that the rack gets `Q` when `Q_r` (or else `Q`) comes to the crest.
    `h_n` is how far the rack lies below the rest of the crest. The collector's depth `h_c` is for the sketch.
    """
    refuse_non_flags(freezes=freezes)
    _refuse_no_crest(B_w, h_n, Q_r)
    _refuse_shallow_collector(h_c, L, theta)
    if _is_all_open(phi):
        """格子の開度は 1 とし、バーがふさぐ面積は差し引いていない。"""
    mu = rack_coefficient(theta)
    F_2: float = interpolate(_DEBRIS, "安全率 F", at={"格子勾配 theta": theta})  # 塵芥閉塞に対する安全率
    _F_1 = 2.0  # 実験式の誤差に対する安全率
    _F_3 = 2.0 if freezes else 1.0  # 凍結閉塞に対する安全率
    F = _F_1 * F_2 * _F_3  # 安全率 [.2f]
    h = _deepest_overflow(F, mu, L, L_c, phi, g)  # 全量を取水できる越流水深 [m, .3f]
    inflow = rack_inflow(h, mu, L, L_c, phi, g)
    B_req = Q / inflow.q  # 取水工の必要幅 [m, .2f]
    figure(sketches.rack(L, theta, h, h_c), "チロル式取水工の格子（縦断図）", width=80 * u.mm)
    ok = check(B_req <= B, "取水工の幅")
    if B_w is None:
        """河川の流れは、すべて取水工の上を通るものとしている。"""
    else:
        Q_req = _river_flow_needed(Q, B, L_c, B_w, h_n)
        if Q_r is None:
            ok &= check(Q_req <= Q, "取水に必要な河川流量")
        else:
            ok &= check(Q_req <= Q_r, "取水に必要な河川流量")
    return TyroleanIntake(mu, F, h, inflow.q, B_req, ok)


@formula(
    symbols={
        "Q": "最大取水量",
        "B": "取水工の幅",
        "L_c": _RACK["L_c"],
        "B_w": "越流部の全幅",
        "h_n": "越流部の天端からの取水工の切下げ",
    }
)
def _river_flow_needed(Q: Quantity, B: Quantity, L_c: Quantity, B_w: Quantity, h_n: Quantity | None) -> Quantity:
    """取水工に届く流量"""
    if h_n is None:
        """天端が水平であるため、流れは越流部の全幅に一様に広がる。"""
        return Q * (B_w / B)  # 取水に必要な河川流量 [m^3/s, .3f]
    h = overflow_depth(Q, B, L_c)  # 最大取水量が取水工を越える水深
    if h <= h_n or _spans(B, B_w):
        """流れは、すべて取水工の上を通る。"""
        return Q
    h_s = h - h_n  # 取水工以外の越流水深 [m, .3f]
    B_s = B_w - B  # 取水工以外の越流幅 [m, .2f]
    C = weir_coefficient(h_s, L_c)
    Q_s = weir_flow(C, B_s, h_s)  # 取水工以外の越流量
    return Q + Q_s  # 取水に必要な河川流量 [m^3/s, .3f]


def _refuse_shallow_collector(h_c: Quantity | None, L: Quantity, theta: Quantity) -> None:
    if h_c is not None and h_c <= L * sin(theta):
        cause = tr("The rack falls {fall:~.3g}, to the floor of its collector or below.", fall=L * sin(theta))
        raise CalcError(cause, tr("Measure h_c from the rack's top."))


def _spans(B: Quantity, B_w: Quantity) -> bool:
    return bool(B >= B_w * (1 - 1e-9))


def _is_all_open(phi: float) -> bool:
    return bool(phi == 1)


def _refuse_no_crest(B_w: Quantity | None, h_n: Quantity | None, Q_r: Quantity | None) -> None:
    if B_w is None and (h_n is not None or Q_r is not None):
        raise CalcError(tr("h_n and Q_r have no effect without the crest's whole width."), tr("Give B_w too."))


def _deepest_overflow(F: float, mu: float, L: Quantity, L_c: Quantity, phi: float, g: Quantity) -> Quantity:
    """安全率を乗じた格子の幅が越流幅に等しくなる（F·r = 1）水深を反復計算で求め、次に代入して確かめる。"""

    def need(h: Quantity) -> float:
        return F * rack_inflow(h, mu, L, L_c, phi, g).r

    deepest = min(L.m_as("m"), 1.5 * L_c.m_as("m")) * u.m
    if need(deepest) < 1:
        raise CalcError(tr("The crest, {L_c:~.4g} long, is too short for the weir formula.", L_c=L_c), tr("Check L_c."))
    return solve(need, equals=1, between=(1e-6 * deepest, deepest))


@formula(
    units={"d": "cm", "return": "cm^2/s^2"}, source=_TYROLEAN, symbols={"d": "砂礫の平均粒径"}, valid="d >= 0.303 cm"
)
def _critical_traction(d: Quantity) -> Quantity:
    U_c: Any = 80.9 * d  # 限界掃流力（限界摩擦速度の 2 乗） [cm^2/s^2, .1f]
    return U_c


@formula(
    source=_TYROLEAN,
    symbols={"R": "径深", "I": "水路勾配", "d": "砂礫の平均粒径", "g": "重力加速度"},
    valid=["R > 0 m", "I > 0"],
)
def tractive_force(R: Quantity, I: float, d: Quantity, *, g: Quantity = GRAVITY) -> TractiveForce:
    """掃流力の照査

    Both forces are divided by the density of water, as the source has them.
    """
    U = g * R * I  # 掃流力（摩擦速度の 2 乗） [cm^2/s^2, .1f]
    U_c = _critical_traction(d)
    ok = check(U >= U_c, "掃流力")
    return TractiveForce(U, U_c, ok)


@formula(
    source=HYDRO.at("3.4.4(5)"),
    symbols={
        "Q": "排砂時の流量",
        "n": "粗度係数",
        "I": "水路勾配",
        "b": "溝の幅",
        "H": "溝の深さ",
        "d": "砂礫の平均粒径",
        "g": "重力加速度",
    },
    valid="H > 0 m",
)
def flushing_channel(
    Q: Quantity, n: float, I: float, *, b: Quantity, H: Quantity, d: Quantity, g: Quantity = GRAVITY
) -> Flushing:
    """溝による排砂

    A groove in the floor of a basin that has been drawn down, or of a rack's collector.
    """
    flow = uniform_flow(Q, n, I, b=b)
    ok = check(flow.h <= H, "溝の水深")
    force = tractive_force(flow.R, I, d, g=g)
    return Flushing(flow.h, force.U, force.U_c, ok and force.ok)
