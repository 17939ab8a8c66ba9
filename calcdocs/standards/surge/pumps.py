"""表-2.5.2 of the farm-water guideline: the constants of a pumped main that has lost power.

A description starts with its step's number in that table. GD² is the weight of the rotating parts times the square of
their diameter of gyration, so it is 4g times the moment of inertia.
"""

from typing import Any, NamedTuple

from calcdocs import Quantity, formula, pi, require, sqrt, u
from calcdocs.standards._usual import usual
from calcdocs.standards.constants import GRAVITY, WATER_DENSITY
from calcdocs.standards.documents import FARM_WATER
from calcdocs.standards.pipeflow import mean_velocity
from calcdocs.standards.pipeline import shaft_power
from calcdocs.standards.surge.waves import WATER_BULK_MODULUS, round_trip_time

_TABLE = FARM_WATER.at("表-2.5.2")
_STEEL = 76440 * u("N/m^3")
_NO_FLYWHEEL = 0 * u("N*m^2")


class PumpConstants(NamedTuple):
    GD_squared: Quantity
    P_n: Quantity  # shaft power
    M_n: Quantity  # torque
    K: Quantity  # the rate at which the speed starts to fall, as a share of the rated speed
    Q: Quantity  # flow
    v_n: Quantity  # velocity
    a: Quantity  # wave speed
    rho_2: Quantity  # the pipeline constant 2ρ
    mu: Quantity  # the wave's round trip
    K_mu: Quantity
    r_l: Quantity  # loss ratio


@formula(
    source=_TABLE,
    symbols={"D_f": "フライホイールの外径", "B": "フライホイールの幅", "gamma_f": "比重量"},
    valid=["D_f > 0 m", "B >= 0 m", "gamma_f > 0 N/m^3"],
)
def flywheel_effect(D_f: Quantity, B: Quantity, *, gamma_f: Quantity = _STEEL) -> Quantity:
    """フライホイール効果

    For a solid disc on the pump's shaft.
    """
    G = pi / 4 * D_f**2 * B * gamma_f  # フライホイールの自重 [N, .1f]
    GD_squared_3: Any = G * (D_f**2 / 2)  # (10) フライホイール効果 [N*m^2, .2f]
    return GD_squared_3


@formula(units={"P_n": "kW", "N_n": "rpm", "return": "N*m"})
def _torque(P_n: Quantity, N_n: Quantity) -> Quantity:
    M_n: Any = 9545.2 * P_n / N_n
    return M_n


@formula(units={"M_n": "N*m", "GD_squared": "N*m^2", "N_n": "rpm", "return": "1/s"})
def _inertia_coefficient(M_n: Quantity, GD_squared: Quantity, N_n: Quantity) -> Quantity:
    return 375 * M_n / (GD_squared * N_n)


@formula(
    source=_TABLE,
    symbols={
        "N": "(1) ポンプ台数",
        "Q_n": "(2) ポンプ規定吐出し量",
        "H_n": "(3) ポンプ規定全揚程",
        "N_n": "(4) ポンプ定格回転速度",
        "eta_n": "(5) ポンプ効率",
        "specific_gravity": ("gamma", "(6) 水の比重"),
        "P": "(7) 電動機定格出力",
        "GD_squared_2": "(8) 電動機の慣性効果",
        "GD_squared_3": "(10) フライホイール効果",
        "D": "(16) 管路内径",
        "L": "(17) 管路長さ",
        "t": "管厚",
        "E": "管材料の縦弾性係数",
        "h_l": "(23) 管路損失",
    },
    valid=[
        *["N > 0", "Q_n > 0 m^3/s", "H_n > 0 m", "N_n > 0 rpm", "0 < eta_n <= 1", "specific_gravity > 0", "P > 0 kW"],
        *["GD_squared_2 > 0 N*m^2", "GD_squared_3 >= 0 N*m^2", "D > 0 m", "L > 0 m", "t > 0 m", "E > 0 Pa"],
        "h_l >= 0 m",
    ],
)
def pump_constants(
    *,
    N: int,
    Q_n: Quantity,
    H_n: Quantity,
    N_n: Quantity,
    eta_n: float,
    specific_gravity: float = 1.0,
    P: Quantity,
    GD_squared_2: Quantity,
    GD_squared_3: Quantity = _NO_FLYWHEEL,
    D: Quantity,
    L: Quantity,
    t: Quantity,
    E: Quantity,
    h_l: Quantity,
) -> PumpConstants:
    """ポンプ圧送系の水撃圧の計算諸元

    The guideline reads the motor's GD² from a chart against its output `P`. Take it from that chart or from the maker.
    """
    GD_squared_1 = 0.1 * GD_squared_2  # (9) ポンプの慣性効果 [N*m^2, .2f]
    GD_squared: Any = GD_squared_1 + GD_squared_2 + GD_squared_3  # (11) 回転部分の全慣性効果 [N*m^2, .2f]
    _rho = specific_gravity * WATER_DENSITY  # 水の密度
    P_n = shaft_power(Q_n, H_n, eta_n, rho=_rho)  # (12) ポンプ軸動力
    require(P_n <= P, "軸動力が電動機の定格出力以下であること")
    M_n = _torque(P_n, N_n)  # (13) ポンプのトルク [N*m, .1f]
    K = _inertia_coefficient(M_n, GD_squared, N_n)  # (14) ポンプの慣性係数 [1/s, .3f]
    Q: Any = N * Q_n  # (15) 管路規定流量 [m^3/s, .4g]
    v_n = mean_velocity(Q, D)  # (18) 管路規定流速
    _kappa = WATER_BULK_MODULUS  # 水の体積弾性率 [kgf/m^2, .2e]
    _g = GRAVITY  # 重力加速度
    a = 1425 * u("m/s") / sqrt(1 + (_kappa / E) * (D / t))  # (19) 圧力波伝播速度 [m/s, .0f]
    rho_2 = (a / _g) * (v_n / H_n)  # (20) 管路定数 2ρ [-, .3f]
    mu = round_trip_time(L, a)  # (21) 圧力波往復時間
    K_mu = K * mu  # (22) パーマキアンの係数 K·μ [-, .3f]
    r_l = h_l / H_n  # (24) 管路損失とポンプ規定揚程の比率 [%, .1f]
    usual("wave_speed", a=a)
    return PumpConstants(GD_squared, P_n, M_n, K, Q, v_n, a, rho_2, mu, K_mu, r_l)


@formula(
    source=FARM_WATER.at("2.5.3"),
    symbols={"Z_d": "最高吐出し水位", "H_min": "最低圧力線の最も低い水位"},
    valid="H_min <= Z_d",
)
def mirrored_rise(Z_d: Quantity, H_min: Quantity) -> Quantity:
    """最低圧力線を最高吐出し水位について折り返した最高圧力線"""
    DeltaH_m = Z_d - H_min  # 最高吐出し水位からの上昇水頭 [m, .2f]
    return DeltaH_m
