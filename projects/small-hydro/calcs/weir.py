"""## 設計条件"""

from calcdocs import assumed, check, u
from calcdocs.standards.channel import uniform_flow
from calcdocs.standards.hydro import counter_dam_spacing, flood_level, rational_flood, runoff_coefficient

A = assumed(4.0 * u("km^2"))  # 流域面積
r = assumed(80 * u("mm/h"))  # 洪水到達時間内の平均雨量強度
Z_c = 821.500 * u.m  # 越流部の天端標高
Z_a = 819.000 * u.m  # 水叩きの天端標高
Z_b = 817.800 * u.m  # 堤底の標高
Z_w = 823.600 * u.m  # 袖部の天端標高
B = 20.0 * u.m  # 越流幅
L_c = 2.50 * u.m  # 堰頂の長さ（流れ方向）
h_f = assumed(0.60 * u.m)  # 袖部の余裕高
L_s = 9.0 * u.m  # 本ダムと副ダムの間隔

"""
## 設計洪水流量と設計洪水位

流量は合理式による。雨量強度とその確率年は、河川管理者との協議で定める値である。
"""
f = runoff_coefficient("起伏のある土地および樹林")
Q_p = rational_flood(f, r, A)

"""下流の河川水位は、越流幅と同じ底幅の台形断面の等流水深による。"""
m = assumed(0.5)  # 河岸の勾配（鉛直 1 に対する水平）
n = assumed(0.040)  # 河道の粗度係数
I = assumed(0.080)  # 河床勾配

river = uniform_flow(Q_p, n, I, b=B, m=m)  # 下流の河道
Z_d = Z_a + river.h  # 洪水時の下流の水位 [m, .3f]

"""越流部を長方形堰として越流水深を求め、袖部が余裕高をもって洪水位より高いことを確認する。"""
flood = flood_level(Q_p, B=B, L_c=L_c, Z_c=Z_c, Z_w=Z_w, h_f=h_f, Z_d=Z_d)

"""
## 副ダムの位置

低いダムであるため経験式により、係数は上限をとる。
"""
H_1 = Z_c - Z_a  # 水叩きからのダムの高さ [m, .3f]
L_req = counter_dam_spacing(H_1, flood.h, k=2.0)
check(L_req <= L_s, "副ダムの間隔")
