"""
買取単価は最大出力の区分で変わる。同じ水圧管路と水車の形式で、出力を閾値未満とする最大の流量を求める。
完成後の出力が閾値を超えないよう、損失は摩擦損失だけとする。
"""

from calcdocs import Table, u
from calcdocs.standards.hydro import power_output, waterway_resistance
from calcdocs.standards.hydro_feasibility import annual_energy, effective_energy, feed_in_tariff, flow_under_output
from calcs.conditions import H_g, Q, eta, 地域
from calcs.energy import V_mean, _curve, p, sold
from calcs.flows import r_0, site
from calcs.output import P, h_0, h_l

P_a = 200 * u.kW  # 買取単価が変わる出力 @hydro:2.2
K = waterway_resistance(h_0, Q)
Q_t = flow_under_output(P_a, H_g, K, eta)
H_t_max = H_g - K * Q_t**2  # この案の有効落差の上限 [m, .2f]
P_t_max = power_output(Q_t, H_t_max, eta)  # この案の出力の上限 [kW, .1f]

"""
この流量について、@sec:outputと同じ方法で電力量と買取単価を求める。建設工事費の違いは、この比較に含まない。
"""
h_t = h_l * (Q_t / Q) ** 2  # この案の最大損失落差 [m, .2f]
H_t = H_g - h_t  # この案の最大有効落差 [m, .2f]
P_t = power_output(Q_t, H_t, eta)  # この案の最大出力 [kW, .1f]
_energy = annual_energy(site, Q_t, H_g=H_g, h_l=h_t, eta=eta, curve=_curve, r_0=r_0)
_sold = effective_energy(_energy, 地域)
_p = feed_in_tariff(P_t_max)

plans = Table(
    ["案", "最大使用水量 [m^3/s, .3f]", "最大出力 [kW, .1f]", "有効電力量 W [MWh, .1f]", "買取単価 p [円/kWh]"],
    ["閾値未満の案", Q_t, P_t, _sold.W_mean, _p],
    ["本計画", Q, P, sold.W_mean, p],
)  # 平均年の売上高の比較
for plan in plans:
    plan["V"] = plan["買取単価 p"] * plan["有効電力量 W"]  # 売上高 [千円, .0f]

_V_t = plans[0]["V"]
_outcome = "上回るため、最大使用水量の決定ではこの案も候補となる" if _V_t > V_mean else "上回らない"
f"""閾値未満の案の売上高は、本計画を{_outcome}。"""
