"""## 損失落差

概略の段階であるため、水圧管路の摩擦損失を割り増して最大損失落差とする。
"""

from calcdocs import check, read_table, u
from calcdocs.standards.hydro import power_output
from calcdocs.standards.hydro_feasibility import part_load_head, theoretical_power
from calcdocs.standards.pipeflow import darcy_weisbach_loss, manning_friction_factor, mean_velocity
from calcs.conditions import H_g, Q, eta
from calcs.flows import Q_f

alpha = 120 * u.percent  # 摩擦損失に対する最大損失落差の比 @hydro:2.2.1

_penstock = read_table("data/penstock.csv")
for reach in _penstock:  # 区間ごとの摩擦損失水頭
    _kind = reach["管種"]
    L = reach["延長"]
    D = reach["内径"]
    n = reach["粗度係数"]
    v = mean_velocity(Q, D)  # 流速
    f = manning_friction_factor(n, D)  # 損失係数
    reach["h_f"] = darcy_weisbach_loss(f, v, D, L)  # 損失水頭

L_p = sum(_penstock["延長"])  # 水圧管路の延長 [m, .3f]
h_l = alpha * sum(_penstock["h_f"])  # 最大損失落差 [m, .2f]
check(h_l <= 10 * u.percent * H_g, "損失落差")  # @hydro:2.3.14

"""## 最大出力と常時理論水力"""
H_e = H_g - h_l  # 最大有効落差 [m, .2f]
P_t = theoretical_power(Q, H_e)  # 最大理論水力
P = power_output(Q, H_e, eta)  # 最大出力 [kW, .1f]

H_f = part_load_head(H_g, h_l, Q_f, Q)  # 常時有効落差
P_f = theoretical_power(Q_f, H_f)  # 常時理論水力
