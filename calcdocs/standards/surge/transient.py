"""Valve closure and pump trip by the method of characteristics, with their assumptions, envelopes and check."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from calcdocs import Chart, Quantity, Table, check, figure, formula, u
from calcdocs.messages import tr
from calcdocs.standards._shared import Acceptance, Symbols, warn
from calcdocs.standards.pipeline import profile_chart
from calcdocs.standards.surge.characteristics import ROUND_TRIPS, Trip
from calcdocs.standards.surge.system import Analysis, close_valves, read_system, trip_pumps

# The head at which the water column parts, by 2.5.3 of the farm-water guideline.
_SEPARATION = -10 * u.m  # 水柱分離が生じる圧力水頭
_LINE: Symbols = {
    "Q": "流量",
    "D": "管内径",
    "a": "圧力波の伝播速度",
    "h_a": "許容する負圧の水頭",
    "divisions": ("N_x", "管路の分割数の下限"),
}
_SHORT_OF_SEPARATION = "0 m <= h_a < 10 m"


class Surge(NamedTuple):
    DeltaH: Quantity  # the highest head anywhere, above the upstream level, or the tank's
    H_min: Quantity  # the lowest head anywhere, as an elevation
    h_max: Quantity  # as a head above the pipe's centre
    h_min: Quantity  # as a head above the crown
    separates: bool  # the column would part, so the other values do not hold
    highest: Quantity  # at each station, as an elevation
    lowest: Quantity
    times: Quantity
    history: Quantity  # the head at the furthest valve, or at the pumps
    delta: Quantity  # how far the extremes move on a grid twice as coarse


@formula(symbols={"T_v": "弁の閉そく時間", **_LINE}, valid=["T_v >= 0 s", _SHORT_OF_SEPARATION])
def valve_closure(
    route: Table,
    heads: Quantity,
    *,
    T_v: Quantity,
    h_a: Quantity,
    Q: Quantity | None = None,
    D: Quantity | None = None,
    a: Quantity | None = None,
    valves: Sequence[str] = (),
    opening: Sequence[float] = (1, 0),
    divisions: int = 200,
    accept: Acceptance = "",
) -> Surge:
    """特性曲線法による弁閉そく時の水撃解析

    `route` is the table that `grade_line` takes, and `heads` its steady heads. The valves at the stations `valves`
    (the last, by default) close together. `opening` is their effective area at equal steps of `T_v`.
    """
    _system = read_system(route, heads, Q, D, a)
    _run = close_valves(_system, valves, T_v.m_as("s"), opening, divisions)
    _stations = _names(valves) or route.keys[-1]
    _openings = " → ".join(f"{100 * Quantity(share).m_as(''):.0f} %" for share in opening)
    f"""
    上流の水位を一定とし、定常状態から {_stations} の弁を {T_v} で操作する。
    弁と分水工は、流量が水頭差の平方根に比例するオリフィスとする。
    弁の有効開口面積は、操作前に対して {_openings} と等しい時間間隔で直線的に変える。ほかの分水工の開度は変えない。
    """
    _H_s = _metres(_system.steady[0])  # 上流の水位 [m, .2f]
    return _results(_run, _H_s, h_a, accept, "上流の水位")


@formula(
    symbols={
        "Z_s": "吸込み水位",
        "H_n": "ポンプ規定全揚程",
        "K": "ポンプの慣性係数",
        "h_0": "締切り揚程の規定全揚程に対する比",
        "m_0": "締切りトルクの規定トルクに対する比",
        **_LINE,
    },
    valid=["H_n > 0 m", "K > 0 1/s", "h_0 > 1", "0 < m_0 <= 1", _SHORT_OF_SEPARATION],
)
def pump_trip(
    route: Table,
    heads: Quantity,
    *,
    Z_s: Quantity,
    H_n: Quantity,
    K: Quantity,
    h_0: float,
    m_0: float,
    h_a: Quantity,
    Q: Quantity | None = None,
    D: Quantity | None = None,
    a: Quantity | None = None,
    divisions: int = 200,
    accept: Acceptance = "",
) -> Surge:
    """特性曲線法によるポンプ急停止時の水撃解析

    Like pumps at the first station all lose power at their rated point. The last station is a tank. `K` is step 14
    of `pump_constants`. `h_0` and `m_0` are the head and torque at shut-off, as ratios to the rated ones.
    """
    _system = read_system(route, heads, Q, D, a)
    _ratios = Quantity(h_0).m_as(""), Quantity(m_0).m_as("")
    _trip = Trip(Z_s.m_as("m"), H_n.m_as("m"), K.m_as("1/s"), *_ratios, len(route) - 1)
    _run = trip_pumps(_system, _trip, divisions)
    r"""
    規定点で運転中の全ポンプが同時に動力を失うものとし、吸込み水位と吐出し水位は一定とする。
    規定点に対する回転速度の比を $n$、吐出し量の比を $q$ として、揚程と回転速度の変化を次式で近似する。
    $$ \frac{H}{H_n} = h_0 n^2 - (h_0 - 1) q^2, \qquad \frac{dn}{dt} = -K \left( m_0 n^2 + (1 - m_0) n q \right) $$
    規定全揚程のうち管路に要しない分は、ポンプ回りで流量の 2 乗に比例して失われるものとする。
    逆止弁は流量が 0 になると同時に閉じるものとし、閉じ遅れによる圧力上昇は含まない。
    """
    t_c = _simulated(_run.solution.closed_at, "s")  # 逆止弁が閉じる時刻 [s, .1f]
    _is_driven = bool(_run.solution.watched.min() < Z_s.m_as("m"))
    if _is_driven:
        """
        **ポンプ直後の水位が吸込み水位を下回る。** この範囲では上の近似式は通常の性能曲線の外挿となるため、
        ポンプ付近の最低圧力は製作者の完全特性により確かめる必要がある。
        """
    points = _chart_points(_run, _trip)  # ポンプ直後、1/2 L、3/4 L 地点の最低圧力（吸込み水位を基準とする）
    _H_s = _metres(_system.steady[-1])  # 静水位（吐出し水位） [m, .2f]
    return _results(_run, _H_s, h_a, accept, "静水位")


@formula(symbols={"H_s": "水撃圧の基準とする水位"})
def _results(run: Analysis, H_s: Quantity, h_a: Quantity, accept: Acceptance, _level: str) -> Surge:
    """解析の方法と結果"""
    _solution = run.solution
    _count, _step, _trips = f"{_solution.divisions}", f"{_solution.step:.3g}", f"{ROUND_TRIPS}"
    f"""
    管は満流の弾性管とし、摩擦は定常時の損失水頭に合わせて流量の 2 乗に比例させる。
    水柱分離、空気の混入、非定常摩擦、管の粘弾性、空気弁などの保護施設は考慮しない。
    管路を {_count} 分割し、時間刻み {_step} s で、弁が閉じてから圧力波が {_trips} 往復するまで計算する。
    """
    stations = _station_table(run)  # 各測点の水位と、その上流側の区間の圧力水頭
    figure(_envelope_chart(run, H_s, _level), "最高・最低圧力線")
    _times = u.Quantity(np.arange(len(_solution.watched)) * _solution.step, "s")
    _history = _metres(_solution.watched)
    figure(_history_chart(_times, _history, H_s, _level), f"{run.system.route.keys[run.watch]} の水位の時間変化")

    """次の水位と圧力水頭は、測点の間を含む全計算点の、全時刻を通じた最大と最小である。"""
    H_max = _simulated(run.peak, "m")  # 最高水位 [m, .2f]
    H_min = _simulated(run.trough, "m")  # 最低水位 [m, .2f]
    h_min = _simulated(run.least_pressures().min(), "m")  # 管頂の最小圧力水頭 [m, .2f]
    delta = _simulated(run.grid_change, "m")  # 分割数を半分にしたときの最高水位・最小圧力水頭の変化 [m, .2f]
    _h_v = _SEPARATION  # 水柱分離が生じる圧力水頭
    _separates = bool(h_min <= _h_v)
    if not _separates:
        DeltaH = H_max - H_s  # 水撃圧水頭 [m, .2f]
    else:
        DeltaH = H_max - H_s  # 水柱分離を無視した水撃圧水頭（設計に用いない） [m, .2f]
        """
        **管頂の圧力水頭が −10 m 以下となり、水柱分離が生じる。この解析の適用範囲を超えているため、
        上の水位と水撃圧は設計に用いることができない。これらを用いた以降の照査は、OK であっても無効である。**
        水柱が再結合するときの圧力は、これより高くなることがある。
        """
    h_n = max(-h_min, 0 * u.m)  # 最大の負圧の水頭 [m, .2f]
    check(h_n <= h_a, "水撃作用による負圧", accept=accept)
    if _separates:
        check(h_min > _h_v, "水柱分離が生じないこと")
        _doubt_excuse(accept)
    _highest, _lowest = (_metres(run.at_stations(envelope)) for envelope in (_solution.highest, _solution.lowest))
    _h_max = _metres(run.greatest_pressures().max())  # 最大圧力水頭 [m, .2f]
    return Surge(DeltaH, H_min, _h_max, h_min, _separates, _highest, _lowest, _times, _history, delta)


def _doubt_excuse(accept: Acceptance) -> None:
    if accept:
        cause = tr("accept does not cover column separation: this analysis gives no surge to design with.")
        warn(cause, tr("Prevent the separation, or take the surge from an analysis that models the protection."))


def _metres(value: float | np.ndarray) -> Quantity:
    return u.Quantity(value, "m")


def _simulated(value: float, unit: str) -> Quantity:
    """特性曲線法による数値解析"""
    return u.Quantity(value, unit)


def _names(stations: Sequence[str]) -> str:
    return stations if isinstance(stations, str) else "、".join(stations)


def _station_table(run: Analysis) -> Table:
    system = run.system
    highest, lowest = run.at_stations(run.solution.highest), run.at_stations(run.solution.lowest)
    crown = system.centre[0] + system.tree.bore[0] / 2
    return Table(
        {
            "測点": system.route.keys,
            "管中心高 [m, .2f]": system.centre,
            "定常時の水位 [m, .2f]": system.steady,
            "最高水位 [m, .2f]": highest,
            "最低水位 [m, .2f]": lowest,
            "最大圧力水頭 [m, .2f]": [highest[0] - system.centre[0], *run.greatest_pressures()],
            "管頂の最小圧力水頭 [m, .2f]": [lowest[0] - crown, *run.least_pressures()],
        }
    )


def _chart_points(run: Analysis, trip: Trip) -> Table:
    """What the guideline reads from Parmakian's charts."""
    x, _, lowest = run.envelopes_to(trip.tank)
    places = x[0] + np.array([0, 0.5, 0.75]) * (x[-1] - x[0])
    heads = np.interp(places, x, lowest) - trip.suction
    return Table(
        {
            "地点": ["ポンプ直後", "1/2 L", "3/4 L"],
            "追加距離 [m, .0f]": places,
            "最低圧力 [m, .2f]": heads,
            "規定全揚程に対する比 [%, .1f]": 100 * heads / trip.head,
        }
    )


def _envelope_chart(run: Analysis, level: Quantity, name: str) -> Chart:
    way = run.system.way_to(run.end)
    chart = profile_chart(run.system.route[way], grade=_metres(run.system.steady[way]))
    x, highest, lowest = run.envelopes_to(run.end)
    chart.line(x, level, name, style="dashed")
    chart.line(x, highest, "最高圧力線", style="centre")
    chart.line(x, lowest, "最低圧力線", style="dotted")
    return chart


def _history_chart(times: Quantity, heads: Quantity, level: Quantity, name: str) -> Chart:
    chart = Chart("時間 [s]", "水位 [m]", x_range=(0, times[-1]))
    chart.line(times, heads)
    chart.limit(name, y=level)
    return chart
