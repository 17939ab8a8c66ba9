"""
## 凍結深

管は凍結深より深く埋設する。凍結指数は、標高差を補正した後の架空の値である。
"""

from calcdocs import assumed, check, read_table, u
from calcdocs.standards.frost import frost_depth, ten_year_value
from calcdocs.standards.hydro_structures import flotation_cover
from calcs.headrace import D_p
from calcs.materials import F_u, gamma_sat, gamma_w
from calcs.route import plastic

H = 1.20 * u.m  # 水圧管の土かぶり
H_F = 0.90 * u.m  # 導水路の FRPM 管の土かぶり
C = 4  # 凍結深のための係数（標準値） @hydro:3.5.4
winters = read_table("data/winters.csv", kinds={"寒候年": "text"})  # 各年の凍結指数（架空）

F = ten_year_value(winters["凍結指数"])  # 凍結指数
Z = frost_depth(F, C=C)
check(Z <= min(H, H_F), "凍結深")

"""
## 浮上

飽和した掘削溝に、空の管があるものとする。水圧管は、ポリエチレン管のうち最大の外径と最小の管厚を組み合わせて照査する。
"""
gamma_PE = assumed(9.4 * u("kN/m^3"))  # ポリエチレン管の単位体積重量
t_F = 0.018 * u.m  # 導水路の FRPM 管の管厚
gamma_F = 20.0 * u("kN/m^3")  # FRPM 管の単位体積重量 @hydro:3.5.4

D_max = max(plastic["D_o"])  # ポリエチレン管の最大の外径 [mm, .1f]
t_PE = min(plastic["管厚"])  # ポリエチレン管の最小の管厚 [mm, .1f]
penstock = flotation_cover(H, D_max, t_PE, gamma_p=gamma_PE, gamma_sat=gamma_sat, gamma_w=gamma_w, F_a=F_u)  # 水圧管

D_F = D_p + 2 * t_F  # 導水路の FRPM 管の外径 [m, .3f]
headrace = flotation_cover(H_F, D_F, t_F, gamma_p=gamma_F, gamma_sat=gamma_sat, gamma_w=gamma_w, F_a=F_u)  # 導水路の管水路
