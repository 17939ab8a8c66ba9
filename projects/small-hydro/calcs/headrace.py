"""
## 下流の管水路

水位は下流から決まるため、水槽の側から順に計算する。
逆サイフォンの下部水槽から水槽までは、FRPM 管を無圧で流す。
"""

from calcdocs import assumed, chart_reading, check, figure, u
from calcdocs.standards.channel import channel_sketch, uniform_flow
from calcdocs.standards.hydro import entrance_drop, inverted_siphon
from calcs.conditions import Z_1, Q
from calcs.intake import n

D_p = 0.90 * u.m  # 管水路の内径
L_p = 200 * u.m  # 管水路の延長
Z_l = 818.600 * u.m  # 管水路の始点と下部水槽の敷高
I = assumed(0.001)  # 導水路の勾配
n_p = 0.011  # 粗度係数（FRPM 管） @hydro:3.4.5
r_a = assumed(80 * u.percent)  # 内空の高さに対する水深の上限

pipe = uniform_flow(Q, n_p, I, D=D_p)  # 管水路
figure(channel_sketch(pipe.h, D=D_p), "管水路の断面", width=55 * u.mm)
check(pipe.h <= r_a * D_p, "管水路の水深")

"""運転時の水槽の水位が管水路の終点の水面より低く、背水が生じないことを確認する。"""
Z_p = Z_l - I * L_p  # 管水路の終点の敷高 [m, .3f]
h_b = Z_1 - Z_p  # 管水路の終点の敷高から測った水槽の水深 [m, .3f]
check(h_b <= pipe.h, "水槽の背水")

"""
## 逆サイフォン

沢を逆サイフォンで横断する。
"""
D = 0.50 * u.m  # サイフォン管の内径（FRPM 管）
L_s = 20.0 * u.m  # サイフォン管の延長
D_s = 0.80 * u.m  # 竪坑の内径
L_1 = 3.00 * u.m  # 上部の竪坑の高さ
L_2 = 3.40 * u.m  # 下部の竪坑の高さ
B_t = 1.30 * u.m  # 上部水槽と下部水槽の幅
L_t = 2.50 * u.m  # 上部水槽と下部水槽の長さ
Z_u = 818.400 * u.m  # 上部水槽の敷高
f_c = chart_reading(0.29, "内径の比が約 0.7")  # 管水路の入口の急縮損失係数 @hydro:3.4.5

siphon = inverted_siphon(
    Q, D=D, L=L_s, n=n_p,
    D_s=D_s, L_1=L_1, L_2=L_2, n_s=n,
    B_t=B_t, L_t=L_t, Z_1=Z_u, Z_2=Z_l,
    h_o=pipe.h, v_o=pipe.v, f_c=f_c, D_c=D_p,
)

"""
## 上流の開水路

沈砂池から上部水槽までは、長方形の開水路とする。側壁の高さは洪水時の水位（@sec:basin）で決まる。
上部水槽と下部水槽の天端は、開水路の終点の天端にそろえる。
"""
b = 0.80 * u.m  # 開水路の内幅
H = 1.35 * u.m  # 開水路の側壁の高さ
L = 100 * u.m  # 開水路の延長
Z_e = 818.950 * u.m  # 開水路の終点の敷高
f_e = chart_reading(0.50, "角端")  # 流入損失係数 @hydro:3.4.5

channel = uniform_flow(Q, n, I, b=b)  # 開水路
figure(channel_sketch(channel.h, H=H, b=b), "開水路の断面", width=42 * u.mm)
check(channel.h <= r_a * H, "開水路の水深")
Z_h = Z_e + H  # 開水路の終点の天端標高 [m, .3f]

"""上部水槽の背水を受けないことを確認し、沈砂池から流れ込むときの水面低下量を求める。"""
h_u = siphon.W_1 - Z_e  # 開水路の終点の敷高から測った上部水槽の水深 [m, .3f]
check(h_u <= channel.h, "上部水槽の背水")
h_e = entrance_drop(f_e, channel.v)
