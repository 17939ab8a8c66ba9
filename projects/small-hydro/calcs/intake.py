"""## 設計条件"""

from calcdocs import assumed, check, u
from calcdocs.standards.channel import uniform_flow
from calcdocs.standards.hydro import tractive_force, tyrolean_intake
from calcs.conditions import Q
from calcs.weir import L_c

B = 4.50 * u.m  # 取水工の幅
L_r = 0.70 * u.m  # 取水工の長さ
theta = 30 * u.deg  # 格子勾配 @hydro:3.4.3
d = 10 * u.mm  # 流入する礫の粒径（格子の純間隔） @hydro:3.4.3
Q_d = assumed(0.075 * u("m^3/s"), "概略可能性調査の値")  # 維持流量を除いた渇水量
b = 0.60 * u.m  # 集水路と取水路の内幅
H = 1.20 * u.m  # 取水路の内高
I = assumed(0.020)  # 集水路と取水路の勾配
n = 0.014  # 粗度係数（コンクリート） @hydro:3.4.3
Z_g = 820.000 * u.m  # 制水ゲートの敷高（取水路の始点）
L = 60.0 * u.m  # 取水路の延長

"""
## 取水工の幅

格子は丸鋼とし、冬期の凍結による閉塞を見込む。
"""
rack = tyrolean_intake(Q, B=B, L=L_r, theta=theta, L_c=L_c, freezes=True)

"""
## 集水路の掃流力

格子を通った礫が、渇水時にも集水路に堆積しないことを確認する。
底に溝を設けて径深を増し、隅部のテーパーの終わりの断面で照査する。
"""
B_A = 2.00 * u.m  # テーパー部の長さ @hydro:3.4.3
b_g = 0.40 * u.m  # 溝の幅
h_g = 0.10 * u.m  # 溝の深さ

Q_A = Q_d * (B_A / B)  # 照査する断面の流量 [m^3/s, .3f]
drought = uniform_flow(Q_A, n, I, b=b_g)  # 渇水時の溝
check(drought.h <= h_g, "溝の水深")
tractive_force(drought.R, I, d)

"""
## 取水路

最大使用水量を、自由水面をもって沈砂池へ流せることを確認する。
"""
flow = uniform_flow(Q, n, I, b=b)  # 取水路
Z_e = Z_g - I * L  # 取水路の終点の敷高 [m, .3f]
check(flow.h <= H, "取水路の水深")
