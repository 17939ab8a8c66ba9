"""## 設計条件"""

from calcdocs import assumed, chart_reading, check, u
from calcdocs.standards.channel import uniform_flow
from calcdocs.standards.hydro import tailwater
from calcs.conditions import Z_2, Q
from calcs.intake import n

b = 0.80 * u.m  # 放水路の内幅
I = assumed(0.005)  # 放水路の勾配
L = 20.0 * u.m  # 放水路の延長
Z_r = 721.400 * u.m  # 放水路の始点の敷高
B = 1.50 * u.m  # 放水庭の幅
Z_p = 721.100 * u.m  # 放水庭の敷高
f_gc = chart_reading(0.065, "45°、面積比が約 0.23")  # 漸縮損失係数 @hydro:3.4.7
c_a = assumed(1.00 * u.m, "水車の製造者に確認する")  # 水車中心から水面までの必要高さ

"""
## 放水庭の水位

放水路の等流水深から、放水庭の水位を求める。
"""
flow = uniform_flow(Q, n, I, b=b)  # 放水路
pool = tailwater(Q, b=b, h_1=flow.h, Z_1=Z_r, B=B, Z_2=Z_p, f_gc=f_gc)

"""
## 水車の据付け高さ

衝動水車であるため、放水庭の水位は落差に影響しない。ランナが水面から離れていることを確認する。
"""
c = Z_2 - pool.Z  # 水車中心から水面までの高さ [m, .3f]
check(c >= c_a, "水車の据付け高さ")
