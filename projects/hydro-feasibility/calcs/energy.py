"""## 部分負荷の効率

最大使用水量のときの総合効率に対する比を、相対効率として与える。実際の計画では、製造者の効率曲線に置き換える。
"""

from calcdocs import assumed, check, read_table, u
from calcdocs.standards.hydro_feasibility import annual_energy, capacity_factor, feed_in_tariff, regional_availability
from calcs.conditions import H_g, Q, eta, 地域, 水車
from calcs.flows import r_0, site
from calcs.output import P, h_l

_curves = read_table("data/efficiency.csv")  # 流量比と相対効率
効率曲線 = assumed(_curves[_curves["水車"] == 水車], "架空の値")  # 流量比と相対効率

"""## 可能発電電力量"""
energy = annual_energy(site, Q, H_g=H_g, h_l=h_l, eta=eta, curve=効率曲線, r_0=r_0)

"""## 設備利用率"""
f_a = 60 * u.percent  # 設備利用率の目安 @hydro:2.2.1
f_mean = capacity_factor(energy.E_mean, P)  # 平均年の設備利用率
f_min = capacity_factor(energy.E_min, P)  # 最小年の設備利用率
check(f_mean >= f_a, "設備利用率")

"""## 有効電力量と売上高"""
a = regional_availability(地域)
W_mean = a * energy.E_mean  # 平均年の有効電力量 [MWh, .1f]
W_min = a * energy.E_min  # 最小年の有効電力量 [MWh, .1f]

p = feed_in_tariff(P)
V_mean = p * W_mean  # 平均年の売上高 [千円, .0f]
V_min = p * W_min  # 最小年の売上高 [千円, .0f]
