"""## 流量の記録"""

from calcdocs import Table, assumed, check, figure, read_table, read_text, u
from calcdocs.standards.hydro_feasibility import (
    cut_off_ratio,
    duration_chart,
    gauge_flows,
    maintenance_flow,
    rainfall_factors,
    site_flows,
)
from calcs.conditions import A, Q, 水車

_daily = read_table("data/flow.csv")
_name = read_text("data/flow.csv").partition(",")[0]
f"""取水地点には流量の記録がないため、測水所「{_name}」の日流入量から推定する。"""

A_0 = assumed(135.0 * u("km^2"), "架空の値")  # 測水所の流域面積（間接流域を含む）
最終年 = "2023"  # 検討期間の最終年
n_0 = 10  # 検討期間の年数 @hydro:2.2.1

gauge = gauge_flows(_daily, last_year=最終年, count=n_0)
check(gauge.n >= n_0, "記録の年数")

"""
測水所は離れているため、年ごとに降水量の比で補正する。降水量は架空の値である。
"""
_rainfall = read_table("data/rainfall.csv", kinds={"年": "text"})
rain = rainfall_factors(_rainfall)

"""## 維持流量

期別に比流量を仮定する。各期の維持流量は、開始日から次の期の前日まで放流する。
"""
q_1 = assumed(1.0 * u("m^3/s"), "河川管理者との協議で定める")  # 夏期の比流量（100 km² あたり）
q_2 = assumed(0.7 * u("m^3/s"), "河川管理者との協議で定める")  # 冬期の比流量（100 km² あたり）
seasons = Table(
    ["期別", "開始月", "開始日", "比流量 q [m^3/s]"],
    ["夏期", 4, 1, q_1],
    ["冬期", 11, 1, q_2],
)  # 期別の維持流量
for season in seasons:
    season["Q_m"] = maintenance_flow(season["比流量 q"], A)

Q_m_max = max(seasons["Q_m"])  # 最大の維持流量 [m^3/s, .3f]

"""## 利用可能流量"""
site = site_flows(gauge, A, A_0, seasons, rain=rain)

"""## 使用水量

水車は、流量が無負荷限界を下回ると運転できない。各年の同じ順位の流量を平均した流況曲線を @fig:duration に示す。
"""
r_0 = cut_off_ratio(水車)
Q_min = r_0 * Q  # 最小使用水量 [m^3/s, .3f]
Q_f = min(site.Q_355, Q)  # 常時使用水量 [m^3/s, .3f]
figure(duration_chart(site, Q, Q_min), "取水地点の流況曲線", label="duration")

"""最大使用水量は、利用可能流量の豊水量未満であることを確認する。"""
check(Q < site.Q_95, "最大使用水量")  # @hydro:2.2.1
