"""## 水槽における損失

水槽のスクリーンによる損失に余裕を見込み、端数を切り上げる。
"""

from calcdocs import assumed, atan, chart_reading, check, figure, lookup, read_table, round_up, u
from calcdocs.standards.hydro import (
    bend_angle_factor,
    bend_loss,
    bend_radius_factor,
    head_sketch,
    power_output,
    screen_coefficient,
    screen_loss,
)
from calcdocs.standards.pipeflow import darcy_weisbach_loss, local_loss, manning_friction_factor, mean_velocity
from calcs.conditions import Z_1, Z_2, H_g, Q, eta

beta = chart_reading(2.34, "フラットバー")  # バーの断面形状による係数 @hydro:3.4.1
theta_s = 70 * u.deg  # スクリーンの傾斜角
t = 6 * u.mm  # バーの厚さ
b = 10 * u.mm  # バーの純間隔
A_s = assumed(1.00 * u("m^2"))  # スクリーンの面積
alpha = 3  # 塵芥による割増率 @hydro:3.4.1
m_t = 20 * u.percent  # 水槽の損失に対する余裕 @hydro:3.4.1

v_s = Q / (A_s * (b / (t + b)))  # スクリーンを通過する流速 [m/s, .3f]
f_r = screen_coefficient(beta, theta_s, t, b)
h_r = screen_loss(f_r, v_s, alpha)
h_t = round_up(h_r * (1 + m_t), 0.01 * u.m)  # 水槽における損失水頭 [m, .3f]

"""
## 水圧管路における損失

### 流入による損失
"""
penstock = read_table("data/penstock.csv")  # 区間ごとの摩擦損失水頭
f_e = chart_reading(0.50, "流入口の形状")  # 流入損失係数 @hydro:3.4.1

D_e = penstock[0]["内径"]  # 呑口の内径
v_e = mean_velocity(Q, D_e)  # 流入後の流速
h_e = local_loss(f_e, v_e)  # 流入による損失水頭

"""
### 摩擦による損失

管種と内径の異なる区間ごとに求め、合計する（@tbl:head.penstock）。
各行は、その測点で終わる区間である。SDR はポリエチレン管、STPY400 は鋼管であり、SDR26-560 は上流部に用いる一回り大きい管である。
"""
for reach in penstock:
    L = reach["斜距離"]
    D = reach["内径"]
    n = reach["粗度係数"]
    v = mean_velocity(Q, D)  # 流速
    f = manning_friction_factor(n, D)  # 損失係数
    reach["h_f"] = darcy_weisbach_loss(f, v, D, L)  # 損失水頭

L_p = sum(penstock["斜距離"])  # 管路延長 [m, .3f]
H_f = sum(penstock["h_f"])  # 摩擦による損失水頭 [m, .3f]

"""
### 曲りによる損失

ポリエチレン管の生曲げと、ベンド管について求める（@tbl:head.bends）。
"""
bends = read_table("data/bends.csv")  # 曲りごとの損失水頭
for bend in bends:
    D = bend["内径"]
    R = bend["曲率半径"]
    theta = bend["中心角"]
    v = mean_velocity(Q, D)  # 流速
    f_b1 = bend_radius_factor(D, R)
    f_b2 = bend_angle_factor(theta)
    bend["h_b"] = bend_loss(f_b1, f_b2, v)  # 損失水頭

H_b = sum(bends["h_b"])  # 曲りによる損失水頭 [m, .3f]

"""
### 漸縮による損失

発電所内の漸縮管について、漸縮角と面積比から、損失係数を図より読み取る。
"""
L_gc = 0.500 * u.m  # 漸縮管のテーパー部の長さ

D_1 = lookup(penstock, "内径", where={"測点": "EP"})  # 漸縮前の内径
D_2 = lookup(penstock, "内径", where={"測点": "入口弁"})  # 漸縮後の内径
theta_gc = 2 * atan((D_1 - D_2) / (2 * L_gc))  # 漸縮角 [deg, .1f]
r_A = (D_2 / D_1) ** 2  # 面積比 [.3f]
f_gc = chart_reading(0.005, "第3-11図")  # 漸縮損失係数 @hydro:3.4.1
v_gc = mean_velocity(Q, D_2)  # 漸縮後の流速
h_gc = local_loss(f_gc, v_gc)  # 漸縮による損失水頭

"""
### 入口弁による損失

入口弁は漸縮後の管と同じ口径のゲート弁とし、全開で使用する。
"""
f_v = 0.00  # 弁の損失係数（全開時） @hydro:3.4.1

h_v = local_loss(f_v, v_gc)  # 入口弁による損失水頭

"""
### 水圧管路の損失の合計

管種の境界での内径の変化による損失は、余裕に含める。
"""
m_p = 1 * u.percent  # 水圧管路の損失に対する余裕 @hydro:3.4.1

h_0 = h_e + H_f + H_b + h_gc + h_v  # 各損失の和 [m, .3f]
h_p = round_up(h_0 * (1 + m_p), 0.01 * u.m)  # 水圧管路における損失水頭 [m, .3f]

"""
## 有効落差と最大出力

衝動水車であるため、放水路における損失はない。落差の関係を @fig:profile に示す。
"""
h_l = h_t + h_p  # 損失落差 [m, .3f]
H_e = H_g - h_l  # 有効落差 [m, .3f]
P = power_output(Q, H_e, eta)  # 最大出力

_Z_E = penstock[-1]["管中心標高"]  # 縦断の終点の管中心標高
_heads = head_sketch(penstock, Z_1, _Z_E, Z_1 - _Z_E - h_l)
figure(_heads, "水圧管路の縦断と落差（横軸は斜距離、縦は横の 3 倍）", label="profile")

"""
## 判定

損失落差が総落差の 10 % 以内であることと、縦断の終点が水車中心にあることを確認する。
"""
check(h_l <= 10 * u.percent * H_g, "損失落差")  # @hydro:3.4.1
check(abs(_Z_E - Z_2) <= 1 * u.mm, "縦断の終点と水車中心の差")
