"""## 設計条件"""

from calcdocs import check, sin, sqrt, u
from calcdocs.standards.channel import channel_backwater
from calcdocs.standards.hydro import head_tank, penstock_grade_line, spillway_level
from calcs import basin, head, headrace
from calcs.basin import h_f
from calcs.conditions import Z_1, Q
from calcs.head import A_s, D_e, H_b, H_f, h_gc, h_v, penstock, theta_s
from calcs.headrace import D_p, I, L_p, n_p, r_a, siphon

B = 2.00 * u.m  # 水槽の内幅
L = 4.00 * u.m  # 水槽の長さ（スクリーンまで）
Z_t = 819.100 * u.m  # 側壁の天端標高
Z_b = 816.100 * u.m  # 底版の上面の標高
T_e = 15.0 * u.s  # 流量に対する非常停止容量

"""
## 容量と被り水深

水位調整が安定する水面積と、非常停止が完了するまでの容量を確保する。閉鎖時間との関係は@sec:pressureで確認する。
空気の混入を防ぐ被り水深は、非常停止開始水位から管頂までとし、管の内径以上とする。
"""
Z_p = penstock[0]["管中心標高"]  # 呑口の管中心標高
tank = head_tank(Q, B=B, L=L, Z_0=Z_1, Z_b=Z_b, Z_p=Z_p, D=D_e, T=T_e)

"""非常停止開始水位でも、@sec:headで見込んだスクリーンの面積が水中にあることを確認する。"""
A_w = B * (tank.Z_s - Z_b) / sin(theta_s)  # 水中のスクリーンの面積 [m^2, .2f]
check(A_s <= A_w, "スクリーンの面積")

"""
## 余水吐と最高水位

洪水時に水車が止まり、導水路からの流入の全量が、天端を刃形とした水槽の余水吐から越流するものとする。
流入量は逆サイフォンで制限される。その損失水頭は流量の 2 乗に比例するため、
沈砂池の洪水位と運転時の下部水槽の水位との差から、流入量の上限を求める。
"""
Z_o = 818.550 * u.m  # 水槽の余水吐の天端標高
B_s = 3.50 * u.m  # 水槽の余水吐の越流長

check(B_s <= L, "水槽の余水吐の越流長")
_Z_f = basin.spill.Z  # 沈砂池の洪水位
Deltah = max(_Z_f - siphon.W_2, siphon.h_l)  # 洪水時の逆サイフォンの水位差の上限 [m, .3f]
Q_f = Q * sqrt(Deltah / siphon.h_l)  # 洪水時の導水路の流量の上限 [m^3/s, .3f]
spill = spillway_level(Q_f, B=B_s, Z_c=Z_o, Z_0=Z_1, Z_w=Z_t, h_f=h_f)

"""この水位と流量でも、管水路が自由水面を保つことを不等流計算で確認する。"""
backwater = channel_backwater(Q_f, n_p, I, L=L_p, Z_b=headrace.Z_p, Z_0=spill.Z, r_a=r_a, D=D_p)

"""
## 動水勾配

最大使用水量が流れる最も低い水位は非常停止開始水位である。このとき、水圧管に負圧が生じないことを確認する。
曲り、漸縮と弁の損失は、摩擦損失に比例させて各区間に配分する。
"""
_h_t = head.h_t  # 水槽における損失水頭
_h_i = head.h_e  # 呑口の流入による損失水頭
E_0 = tank.Z_s - _h_t - _h_i  # 呑口に流入した後のエネルギー線の標高 [m, .3f]
k = 1 + (H_b + h_gc + h_v) / H_f  # 摩擦損失の割増率 [.3f]
penstock_grade_line(penstock, Q, E_0, k)
