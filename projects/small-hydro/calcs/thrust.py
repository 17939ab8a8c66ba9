"""
## スラストブロックの要否

埋設したベンド管は平面で曲がるものとし、管の背面の受働土圧だけでスラスト力を支えられるかを調べる。
融着継手による拘束は見込まない。ベンド管の位置は架空であり、設計内圧はその区間の終点の値とする。
"""

from calcdocs import Table, lookup, u
from calcdocs.standards.pipeflow import mean_velocity
from calcdocs.standards.thrust import bend_thrust, centrifugal_thrust, passive_resistance, thrust_block
from calcs.conditions import Q
from calcs.cover import D_o, H
from calcs.head import bends
from calcs.materials import gamma_n, gamma_s, mu, phi
from calcs.pressure import profile

B_b = 1.00 * u.m  # ベンド管の背面の幅
F = 0.65  # 曲面の受働土圧の補正係数 @hydro:3.5.4
F_a = 1.5  # 滑動の所要安全率 @hydro:3.5.4

H_2 = H + D_o  # 管底の深さ [m, .3f]
R_h = passive_resistance(B_b, h_1=H, h_2=H_2, phi=phi, gamma=gamma_s, F=F)


def _need(F_s):
    return "不要" if F_s >= F_a else "要"


places = Table(
    ["曲り", "測点"],
    ["ベンド管 1", "No.1+4.235"],
    ["ベンド管 2", "No.11+2.998"],
    ["ベンド管 3", "No.13+7.453"],
    ["ベンド管 4", "No.13+7.453"],
    ["ベンド管 5", "No.14+0.391"],
    ["ベンド管 6", "No.14+44.419"],
)  # ベンド管のスラスト力
for place in places:
    p = lookup(profile, "p", where={"測点": place["測点"]})  # 設計内圧
    theta = lookup(bends, "中心角", where={"曲り": place["曲り"]})  # 角度
    place["d"] = lookup(bends, "内径", where={"曲り": place["曲り"]})  # 内径
    v = mean_velocity(Q, place["d"])  # 流速
    P_p = bend_thrust(p, D_o, theta)  # 内圧分
    P_c = centrifugal_thrust(v, place["d"], theta)  # 遠心力
    place["P"] = P_p + P_c  # スラスト力 [kN, .2f]
    F_s = R_h / place["P"]  # 安全率 [-, .2f]
    place["ブロック"] = _need(F_s)  # ブロック

f"""
## スラストブロック

安全率が {F_a} に満たない箇所には、同じ寸法のブロックを設けるものとし、最大のスラスト力について照査する。
"""
L = 2.60 * u.m  # ブロックの長さ
B = 1.20 * u.m  # ブロックの幅
h = 1.20 * u.m  # ブロックの高さ

P_max = max(places["P"])  # 最大のスラスト力 [kN, .2f]
d_max = max(places["d"])  # 最大の内径
h_1 = H + D_o / 2 - h / 2  # ブロック上面までの深さ [m, .3f]
block = thrust_block(P_max, d_max, L=L, B=B, h=h, h_1=h_1, phi=phi, gamma=gamma_s, mu=mu, gamma_c=gamma_n, F_a=F_a)
