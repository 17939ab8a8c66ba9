"""
## 凍結深

水圧管は凍結深より深く埋設する。凍結指数は、標高差を補正した後の架空の値である。
"""

from calcdocs import assumed, check, lookup, read_table, u
from calcdocs.standards.frost import frost_depth, ten_year_value
from calcdocs.standards.hydro_structures import flotation_cover
from calcs.headrace import D_p
from calcs.pressure import classes

H = 0.80 * u.m  # 水圧管の土かぶり
C = 4  # 凍結深のための係数（標準値） @hydro:3.5.4
winters = read_table("data/winters.csv", kinds={"寒候年": "text"})  # 各年の凍結指数（架空）

F = ten_year_value(winters["凍結指数"])  # 凍結指数
Z = frost_depth(F, C=C)
check(Z <= H, "凍結深")

"""
## 浮上

地表まで地下水で飽和した地盤に、空の管があるものとする。水圧管は、最も軽い SDR26 について照査する。
"""
gamma_sat = assumed(20.0 * u("kN/m^3"))  # 埋戻し土の飽和単位体積重量
D_o = 0.500 * u.m  # ポリエチレン管の外径
gamma_PE = assumed(9.4 * u("kN/m^3"))  # ポリエチレン管の単位体積重量
H_F = 0.70 * u.m  # 導水路の FRPM 管の土かぶり
t_F = 0.018 * u.m  # 導水路の FRPM 管の管厚
gamma_F = 20.0 * u("kN/m^3")  # FRPM 管の単位体積重量 @hydro:3.5.4

t_PE = lookup(classes, "管厚", where={"管種": "SDR26"})  # ポリエチレン管の管厚
penstock = flotation_cover(H, D_o, t_PE, gamma_p=gamma_PE, gamma_sat=gamma_sat)  # 水圧管

D_F = D_p + 2 * t_F  # 導水路の FRPM 管の外径 [m, .3f]
_reason = "砂質地盤で地下水位が低く、地表まで飽和しないため。地下水位は掘削時に確認する。"
headrace = flotation_cover(H_F, D_F, t_F, gamma_p=gamma_F, gamma_sat=gamma_sat, accept=(_reason, 110 * u.percent))  # 導水路の管水路
