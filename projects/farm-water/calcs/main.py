"""## 損失水頭と動水位

配水池の計画水位に計画送水量の摩擦損失水頭を加えてポンプ直後の動水位とし、各測点の動水位を求める（@fig:main-profile）。
"""

from calcdocs import assumed, check, choose, figure, round_up, u
from calcdocs.standards import farm_water
from calcdocs.standards.pipeline import grade_line, motor_power, profile_chart, pump_head, shaft_power
from calcs.conditions import C, D, L, N, Q, Z_d, Z_s, eta, g, h_p, rho, route

h_l = farm_water.hazen_williams_loss(Q, D, L, C)  # 管路の損失水頭
H_0 = Z_d + h_l  # ポンプ直後の動水位 [m, .3f]
line = grade_line(route, H_0, Q=Q, D=D, C=C, friction=farm_water.hazen_williams_loss)

figure(profile_chart(route, static=Z_d, grade=line.heads), "送水管の縦断と動水勾配線", label="main-profile")

farm_water.check_velocity(line.v_max)
check(line.h_c > 0 * u.m, "送水時に正圧")  # @farm:2.4.1

"""## 送水ポンプ

ポンプは始点の管中心高に据える。全揚程は 1 m 単位に切り上げ、電動機は所要出力を満たす最小の定格出力とする。
"""
alpha = assumed(0.15, "電動機の余裕")  # 余裕率
h_sa = assumed(4.0 * u.m, "架空の値。性能曲線で確かめる")  # 許容する吸込み実揚程

H_t = pump_head(Z_d, Z_s, h_l, h_p)
H_p = round_up(H_t, 1 * u.m)  # ポンプの規定全揚程 [m, .0f]
Q_n = Q / N  # ポンプの規定吐出し量 [m^3/min, .3f]
P = shaft_power(Q_n, H_p, eta, rho=rho, g=g)
P_r = motor_power(P, alpha)
P_m = choose([11, 15, 18.5, 22, 30, 37] * u.kW, lambda P_m: P_r <= P_m)  # 電動機の定格出力

_z_0 = route[0]["管中心高"]  # 始点の管中心高
check(_z_0 - Z_s <= h_sa, "吸込み実揚程")  # [m, .2f]
