"""## 最大使用水量

買取単価は最大出力の区分で変わる。同じ水圧管路と水車の形式で、出力を閾値未満とする最大の流量を求める。
"""

from calcdocs import Table, u
from calcdocs.standards.hydro import power_output, waterway_resistance
from calcdocs.standards.hydro_feasibility import annual_energy, feed_in_tariff, flow_under_output
from calcs.conditions import H_g, Q, eta
from calcs.energy import V_mean, a, energy, p, 効率曲線
from calcs.flows import r_0, site
from calcs.output import P, h_l

P_a = 200 * u.kW  # 買取単価が変わる出力 @hydro:2.2
K = waterway_resistance(h_l, Q)
Q_t = flow_under_output(P_a, H_g, K, eta)
h_t = K * Q_t**2  # 損失落差 [m, .2f]
P_t = power_output(Q_t, H_g - h_t, eta)  # 最大出力 [kW, .1f]

"""## 売上高の比較

この流量について、@sec:outputと同じ方法で電力量と買取単価を求める。建設工事費の違いは、この比較に含まない。
"""
_energy = annual_energy(site, Q_t, H_g=H_g, h_l=h_t, eta=eta, curve=効率曲線, r_0=r_0)
_p = feed_in_tariff(P_t)

plans = Table(
    ["案", "最大使用水量 [m^3/s, .3f]", "最大出力 [kW, .1f]", "可能発電電力量 E [MWh, .1f]", "買取単価 p [円/kWh]"],
    ["閾値未満の案", Q_t, P_t, _energy.E_mean, _p],
    ["本計画", Q, P, energy.E_mean, p],
)  # 平均年の売上高の比較
for plan in plans:
    plan["V"] = plan["買取単価 p"] * a * plan["可能発電電力量 E"]  # 売上高 [千円, .0f]

V_t = plans[0]["V"]  # 閾値未満の案の売上高 [千円, .0f]
if V_t > V_mean:
    """閾値未満の案の売上高が本計画を上回るため、この案の内部収益率も調べるのがよい。"""
else:
    """閾値未満の案の売上高は、本計画を上回らない。"""
