"""The guideline's flows, margins, and limits on velocity and pressure."""

from typing import NamedTuple

from calcdocs import Quantity, Table, check, formula, lookup, u
from calcdocs.messages import tr
from calcdocs.standards._shared import Acceptance, Verdict, refuse_non_flags, warn
from calcdocs.standards.documents import IRRIGATION

_TENTH = 10 * u.percent

_ECONOMIC = Table(
    ["区分", "口径 [mm]", "下限 [m/s, .1f]", "上限 [m/s, .1f]"],
    ["75～150 mm", 150, 0.7, 1.0],
    ["200～400 mm", 400, 0.9, 1.6],
    ["450～800 mm", 800, 1.2, 1.8],
    ["900～1,500 mm", 1500, 1.3, 2.0],
    ["1,600～3,000 mm", 3000, 1.4, 2.5],
)  # 表-4.2.1 ポンプ圧送式の平均流速（目安）


class Flows(NamedTuple):
    Q: Quantity  # the design flow
    Q_2: Quantity  # the most frequent
    Q_3: Quantity  # the least


class VelocityRange(NamedTuple):
    v_1: Quantity  # the lower end
    v_2: Quantity  # the upper end


@formula(source=IRRIGATION.at("3.2.1"), symbols={"Q": "計画最大流量"}, valid="Q > 0 m^3/s")
def design_flows(Q: Quantity) -> Flows:
    """流量の変化が定かでない場合の対象流量"""
    Q_2 = 50 * u.percent * Q  # 最多頻度流量
    Q_3 = 20 * u.percent * Q  # 最小流量
    return Flows(Q, Q_2, Q_3)


@formula(
    source=IRRIGATION.at("3.3.2(3)"),
    symbols={"H_r": "かんがいに必要な末端水位", "h": "末端までの全損失水頭", "margin": ("m", "末端余裕水頭の割合")},
    valid=["h >= 0 m", "0 <= margin <= 1"],
)
def terminal_level(H_r: Quantity, h: Quantity, *, margin: Quantity = _TENTH) -> Quantity:
    H_e = H_r + margin * h  # 余裕水頭を見込んだ末端の計画水位 [m, .3f]
    return H_e


@formula(source=IRRIGATION.at("1.2"), symbols={"h_s": "最大の使用静水頭"})
def check_static_head(h_s: Quantity) -> Verdict:
    """指針の適用範囲"""
    _doubt_negative_head(h_s)
    _ok = check(h_s < 100 * u.m, "使用静水頭")
    return Verdict(_ok)


@formula(source=IRRIGATION.at("3.3.2(2)"), symbols={"h_c": "管頂から動水位までの高さの最小値"})
def check_crown_clearance(h_c: Quantity) -> Verdict:
    """動水位と管頂"""
    _ok = check(h_c >= 0.5 * u.m, "管頂からの余裕水頭")
    return Verdict(_ok)


@formula(
    source=IRRIGATION.at("4.2.1"),
    symbols={"v_min": "最小の流速", "v_max": "最大の流速", "v_m": "延長による加重平均流速"},
    valid=["v_min >= 0 m/s", "v_max >= 0 m/s", "v_m >= 0 m/s"],
)
def check_velocity(
    v_min: Quantity,
    v_max: Quantity,
    v_m: Quantity,
    *,
    concrete: bool = False,
    multipurpose: bool = False,
    temporary: bool = False,
    surge_verified: bool = False,
) -> Verdict:
    """許容設計流速

    At the design flow. `multipurpose` lines also carry sprays or fertiliser. `temporary` ones, such as spillways,
    run now and then, and have only a greatest velocity. `surge_verified` says that surge was calculated and is safe.
    """
    refuse_non_flags(concrete=concrete, multipurpose=multipurpose, temporary=temporary, surge_verified=surge_verified)
    _doubt_order(v_min, v_max, v_max if temporary else v_m)
    if concrete:
        v_a = 3.0 * u("m/s")  # 許容最大流速（コンクリート）
    else:
        v_a = 5.0 * u("m/s")  # 許容最大流速（コンクリート以外）
    if temporary:
        _ok = check(v_max <= 1.5 * v_a, "許容最大流速（一時的な通水）")
        return Verdict(_ok)
    if multipurpose:
        v_l = 0.6 * u("m/s")  # 許容最小流速（多目的に使用する場合）
    else:
        v_l = 0.3 * u("m/s")  # 許容最小流速
    if surge_verified:
        v_ma = 2.5 * u("m/s")  # 許容平均流速（水撃圧に対する安全を確かめた場合）
    else:
        v_ma = 2.0 * u("m/s")  # 許容平均流速
    _passed = [
        check(v_max <= v_a, "許容最大流速"),
        check(v_min >= v_l, "許容最小流速"),
        check(v_m <= v_ma, "許容平均流速"),
    ]
    return Verdict(all(_passed))


@formula(source=IRRIGATION.at("4.2.1"), symbols={"v_max": "小口径管の最大の流速"}, valid="v_max >= 0 m/s")
def check_small_bore_velocity(v_max: Quantity, *, accept: Acceptance = "") -> Verdict:
    """小口径管の望ましい流速

    The guideline calls this desirable, as small valves shut in seconds. `accept` is a reason for exceeding it.
    """
    _ok = check(v_max <= 1.0 * u("m/s"), "小口径管の望ましい流速", accept=accept)
    return Verdict(_ok)


@formula(
    source=IRRIGATION.at("4.2.1"),
    symbols={"v_min": "最小の流速", "v_max": "最大の流速", "v_m": "延長による加重平均流速"},
    valid=["v_min >= 0 m/s", "v_max >= 0 m/s", "v_m > 0 m/s"],
)
def check_velocity_spread(v_min: Quantity, v_max: Quantity, v_m: Quantity, *, accept: Acceptance = "") -> Verdict:
    """自然圧式管路の流速のばらつき

    The guideline calls this desirable. `accept` is a reason for exceeding it.
    """
    _doubt_order(v_min, v_max, v_m)
    s = (max(v_max - v_m, v_m - v_min) / v_m).to("%")  # 平均値に対するばらつき [%, .1f]
    _ok = check(s <= 10 * u.percent, "流速の望ましいばらつき", accept=accept)
    return Verdict(_ok)


@formula(source=IRRIGATION.at("4.2.1"), symbols={"D": "口径"}, valid="75 mm <= D <= 3000 mm")
def economic_velocity(D: Quantity) -> VelocityRange:
    """ポンプ圧送式の経済流速の目安

    A size between two of the table's bands takes the larger band.
    """
    v_1 = lookup(_ECONOMIC, "下限", up_to={"口径": D})  # 経済流速の下限
    v_2 = lookup(_ECONOMIC, "上限", up_to={"口径": D})  # 経済流速の上限
    return VelocityRange(v_1, v_2)


def _doubt_order(v_min: Quantity, v_max: Quantity, v_m: Quantity) -> None:
    slack = 0.05 * u("m/s")  # for values that were rounded by hand
    if max(v_min, v_m) > v_max + slack or v_m < v_min - slack:
        cause = tr("The mean velocity v_m does not lie between the least, v_min, and the greatest, v_max.")
        warn(cause, tr("Give them in the order v_min, v_max, v_m."))


def _doubt_negative_head(h_s: Quantity) -> None:
    if u.Quantity(h_s).magnitude < 0:
        warn(tr("The greatest static head h_s is negative."), tr("Subtract the pipe's level from the water level."))
