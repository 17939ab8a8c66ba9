"""## 可能発電電力量と設備利用率

最大使用水量のときの総合効率に対する比を、相対効率として与える。
"""

from calcdocs import assumed, check, read_table, u
from calcdocs.standards.hydro_feasibility import annual_energy, capacity_factor, effective_energy, feed_in_tariff
from calcs.conditions import H_g, Q, eta, 地域, 水車
from calcs.flows import r_0, site
from calcs.output import P, P_max, h_l

効率曲線 = assumed(read_table("data/efficiency.csv"), "架空の値")  # 流量比と相対効率
_curve = 効率曲線[効率曲線["水車"] == 水車]

energy = annual_energy(site, Q, H_g=H_g, h_l=h_l, eta=eta, curve=_curve, r_0=r_0)

f_a = 60 * u.percent  # 設備利用率の目安 @hydro:2.2.1
f_mean = capacity_factor(energy.E_mean, P)  # 平均年の設備利用率
f_min = capacity_factor(energy.E_min, P)  # 最小年の設備利用率
check(f_mean >= f_a, "設備利用率")

"""## 有効電力量と売上高"""
sold = effective_energy(energy, 地域)

p = feed_in_tariff(P_max)
V_mean = p * sold.W_mean  # 平均年の売上高 [千円, .0f]
V_min = p * sold.W_min  # 最小年の売上高 [千円, .0f]
