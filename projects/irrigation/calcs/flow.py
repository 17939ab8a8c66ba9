"""## 計画最大流量

調整池の低水位から、実内径による損失水頭を順に差し引いて動水位を求める。
"""

from calcdocs import Table, check, figure, u
from calcdocs.standards import irrigation
from calcdocs.standards.pipeline import grade_line, profile_chart
from calcs.alternatives import m
from calcs.conditions import H_h, H_l, H_r, Q, r_l, route

line = grade_line(route, H_l, r=r_l, friction=irrigation.hazen_williams_loss)

"""## 計画最大流量に対する判定"""
H_e = irrigation.terminal_level(H_r, line.h, margin=m)
h_x = line.H_n - H_e  # 計画水位に対する余剰水頭 [m, .2f]
check(h_x >= 0 * u.m, "末端水位")  # @irrigation:3.3.2
irrigation.check_crown_clearance(line.h_c)
irrigation.check_velocity(line.v_min, line.v_max, line.v_m)
irrigation.check_velocity_spread(line.v_min, line.v_max, line.v_m)
irrigation.check_small_bore_velocity(line.v_max, accept=("急な弁操作による水撃圧を避けるための目安であり、弁の閉そく時間を定めて水撃圧を照査する", 1.8 * u("m/s")))

"""## 最多頻度流量と最小流量

分水量も同じ割合で減るものとして、計画最大流量と同じ手順で動水位を求める。末端の余剰水頭は、末端の弁で減じる。
動水位は全線で計画最大流量のとき以上となるため、管頂からの余裕水頭は計画最大流量で決まる。
"""
flows = irrigation.design_flows(Q)
k_2 = flows.Q_2 / Q  # 最多頻度流量の比 [-, .2f]
k_3 = flows.Q_3 / Q  # 最小流量の比 [-, .2f]
_frequent = grade_line(route, H_l, r=r_l, share=k_2, friction=irrigation.hazen_williams_loss)
_least = grade_line(route, H_l, r=r_l, share=k_3, friction=irrigation.hazen_williams_loss)

levels = Table(
    {
        "測点": route["測点"],
        "管中心高 [m, .2f]": route["管中心高"],
        "計画最大流量 [m, .3f]": line.heads,
        "最多頻度流量 [m, .3f]": _frequent.heads,
        "最小流量 [m, .3f]": _least.heads,
    }
)  # 流量ごとの動水位
_grades = {"計画最大流量": line.heads, "最多頻度流量": _frequent.heads, "最小流量": _least.heads}
figure(profile_chart(route, static=H_h, grade=_grades), "幹線の縦断と、流量ごとの動水勾配線", label="grades")
