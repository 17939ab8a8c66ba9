"""## 配管と増圧装置

配管を @tbl:booster.pipes に示す。節点 P に増圧装置を置く。
住戸内の配管はどの住戸も同じであるため、最も不利な最上階の住戸についてだけ計算し、他の住戸の作動水圧はこれで代表させる。器具損失の単位は m である。
"""

from calcdocs import assumed, check, read_table, u
from calcdocs.standards.service import Rules, booster_supply
from calcs.conditions import m, p_0, v_a
from calcs.tank import flats

C = assumed(110, "新しい鋳鉄管の 130 から、経年による低下を見込む")  # 流速係数
区分 = "1時間以内"  # メーターの許容流量の区分 @guide:第V章 2.5
p_u = 0.07 * u.MPa  # 増圧装置の圧力損失（逆流防止器を含む）
Q_p = 300 * u("L/min")  # 増圧装置の定格流量
H_p = 20 * u.m  # 定格流量での全揚程
p_min = assumed(0.07 * u.MPa, "配水管の水圧を下げないよう、ポンプを止める圧力")  # 増圧装置の流入圧の下限
p_max = assumed(0.75 * u.MPa, "給水装置の試験水圧を超えないものとする")  # 増圧装置の吐水圧の上限

pipes = read_table("data/booster.csv")  # 配管の区間（架空）
N_b = sum(pipes.without_blanks("戸数")["戸数"])  # 配管が受け持つ戸数
N_t = sum(flats["戸数 N"])  # 建物の戸数
check(N_b == N_t, "配管の表の戸数")

"""## 増圧系統"""
rules = Rules(v_a=v_a, margin=m, meter_use=区分, C=C)
supply = booster_supply(pipes, p_0, rules, pump="P", p_u=p_u, p_min=p_min, p_max=p_max)

"""## 増圧装置の能力

計画使用水量と所要全揚程が、増圧装置の定格以下であることを確かめる。
"""
check(supply.Q <= Q_p, "増圧装置の流量")
check(supply.P_8 <= H_p, "増圧装置の全揚程")
