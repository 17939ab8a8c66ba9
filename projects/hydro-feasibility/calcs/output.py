"""## 水圧管の管種

静水圧に水撃圧を見込んだ設計内圧から、区間ごとに管種を選ぶ。鋼管は、内圧に応じて板厚を定めるものとする。
"""

from calcdocs import assumed, check, lookup, read_table, u
from calcdocs.standards.constants import WATER_WEIGHT
from calcdocs.standards.hydro import power_output
from calcdocs.standards.hydro_feasibility import part_load_head, theoretical_power
from calcdocs.standards.pipeflow import darcy_weisbach_loss, manning_friction_factor, mean_velocity
from calcs.conditions import Z_1, Z_2, H_g, Q, eta
from calcs.flows import Q_f

r_w = assumed(20 * u.percent, "実施設計で解析する")  # 静水圧に対する水撃圧の比 @hydro:3.5.4
h_a = assumed(3.0 * u.m, "水槽の数量の前提")  # 取水位から呑口までの深さの上限
alpha = 120 * u.percent  # 摩擦損失に対する最大損失落差の比 @hydro:2.2.1

pipes = read_table("data/pipes.csv")  # 管の諸元（単価は架空の値） @hydro:3.3.6
_w = WATER_WEIGHT  # 水の単位体積重量
penstock = read_table("data/penstock.csv")  # 区間ごとの管種
_z_u = penstock[0]["管中心標高"]  # 区間の始点の管中心標高
for reach in penstock:
    z = reach["管中心標高"]
    p_i = (1 + r_w) * _w * (Z_1 - min(z, _z_u))  # 設計内圧 [MPa, .3f]
    reach["管種"] = lookup(pipes, "管種", where={"用途": reach["用途"]}, up_to={"許容内圧": p_i})
    _z_u = z  # 区間の始点の管中心標高

"""縦断の両端が、取水位と放水位に合うことを確認する。"""
z_1 = penstock[0]["管中心標高"]  # 呑口の管中心標高
z_2 = penstock[-1]["管中心標高"]  # 終点の管中心標高
check(0 * u.m < Z_1 - z_1 <= h_a, "取水位から呑口までの深さ")
check(abs(z_2 - Z_2) <= 0.01 * u.m, "管路の終点と放水位の差")

"""## 損失落差

概略の段階であるため、摩擦損失を割り増して最大損失落差とする。
"""
for pipe in pipes:  # 管種ごとの摩擦損失水頭
    D = pipe["内径"]
    n = pipe["粗度係数"]
    pipe["L"] = sum(penstock[penstock["管種"] == pipe["管種"]]["延長"], 0 * u.m)  # 延長 [m, .3f]
    v = mean_velocity(Q, D)  # 流速
    f = manning_friction_factor(n, D)  # 損失係数
    pipe["h_f"] = darcy_weisbach_loss(f, v, D, pipe["L"])  # 損失水頭

L_p = sum(pipes["L"])  # 水圧管路の延長 [m, .3f]
h_0 = sum(pipes["h_f"])  # 摩擦損失水頭 [m, .3f]
h_l = alpha * h_0  # 最大損失落差 [m, .2f]
check(h_0 <= h_l <= 10 * u.percent * H_g, "損失落差")  # @hydro:2.3.14

"""## 最大出力と常時理論水力"""
H_e = H_g - h_l  # 最大有効落差 [m, .2f]
P_t = theoretical_power(Q, H_e)  # 最大理論水力
P = power_output(Q, H_e, eta)  # 最大出力 [kW, .1f]

H_f = part_load_head(H_g, h_l, Q_f, Q)  # 常時有効落差
P_f = theoretical_power(Q_f, H_f)  # 常時理論水力

"""実際の損失は割り増した値より小さいことがある。買取単価と手続きの区分は、摩擦損失だけを引いた出力で判断する。"""
H_max = H_g - h_0  # 有効落差の上限 [m, .2f]
P_max = power_output(Q, H_max, eta)  # 出力の上限 [kW, .1f]
