"""## 計画使用水量と貯水槽容量"""

from calcdocs import Table, check, read_table, round_up, u
from calcdocs.standards.service import Rules, choose_meter, daily_demand, direct_supply, monthly_meter_limit, tank_size
from calcs.conditions import m, p_0, v_a

q = 200 * u("L/人·日")  # 1人1日当たりの使用水量 @guide:第V章 2.3 の 5
r = 0.5  # 1日計画使用水量に対する貯水槽容量の比 @guide:第V章 2.3 の 5
T = 10 * u.h  # 1日の使用時間 @guide:第V章 2.3 の 5

flats = Table(["間取り", "戸数 N [戸]", "使用人員 p [人/戸]"], ["2LDK", 20, 3.5], ["3LDK", 30, 4.0])  # 1日計画使用水量
for flat in flats:
    flat["V_f"] = daily_demand(flat["戸数 N"], flat["使用人員 p"], q)  # 使用水量

V_d = sum(flats["V_f"])  # 1日計画使用水量 [m^3/日, .1f]
tank = tank_size(V_d, r, T)
Q = round_up(tank.Q, 0.1 * u("L/s"))  # 引込管の計画使用水量 [L/s, .1f]

"""## メーターの口径"""
D_m = choose_meter(Q, V_d=V_d, T=T)
n_d = 30 * u("日")  # 1か月の日数
V_m = V_d * n_d  # 月間使用量 [m^3, .0f]
V_a = monthly_meter_limit(D_m)
check(V_m <= V_a, "メーターの月間使用量", accept=("月間使用量の基準は参考値であり、メーターを定期に点検して管理する", 1200 * u("m^3")))

"""
## 引込管

貯水槽のボールタップまでの引込管（@tbl:tank.inlet）に、計画使用水量を流す。器具の損失水頭（m）は計算例の値である。
"""
inlet = read_table("data/inlet.csv")  # 引込管
_D = inlet["口径"].min()  # 引込管の最小の口径
check(_D >= D_m, "引込管の口径")
supply = direct_supply(inlet, p_0, Rules(v_a=v_a, margin=m), Q=Q)
