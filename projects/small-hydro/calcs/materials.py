"""
## 材料、地盤と荷重

地盤はすべての構造物で同じとし、埋戻しにもその掘削土を用いる。
管路の掘削溝は雨水と融雪水が集まるため、地表まで飽和するものとする。
"""

from calcdocs import assumed, check, lookup, u
from calcdocs.standards.hydro_structures import FOUNDATIONS

gamma_c = 24.5 * u("kN/m^3")  # 鉄筋コンクリートの単位体積重量 @hydro:3.6.2
gamma_n = 23.0 * u("kN/m^3")  # 無筋コンクリートの単位体積重量 @hydro:3.5.4
gamma_w = 9.8 * u("kN/m^3")  # 水の単位体積重量 @hydro:3.6.2
地盤 = assumed("礫層")  # 基礎地盤の区分
gamma_s = assumed(19.0 * u("kN/m^3"))  # 土の湿潤単位体積重量
gamma_sat = assumed(20.0 * u("kN/m^3"))  # 土の飽和単位体積重量
phi = assumed(30 * u.deg)  # 土の内部摩擦角
mu = assumed(0.6)  # 底面の摩擦係数 @hydro:3.5.1
q_a = assumed(300 * u("kN/m^2"))  # 常時の許容支持力 @hydro:3.5.4
d_w = assumed(2.00 * u.m, "掘削時に確認する")  # 水路と水槽の、地表から地下水位までの深さ
q_s = assumed(7.0 * u("kN/m^2"))  # 積雪荷重
w = 25_000 * u.kg  # トラックの総質量（T-25） @hydro:3.3.6
k_h = assumed(0.16, "I 種地盤、地域区分 A")  # 設計水平震度 @hydro:3.5.2
F_u = assumed(1.2, "管の浮上の値を構造物にも用いる")  # 浮上の所要安全率 @hydro:3.5.4

q_aE = 1.5 * q_a  # 地震時の許容支持力 [kN/m^2, .0f] @hydro:3.5.4

"""摩擦係数と許容支持力が、地盤の区分による値を超えないことを確認する。"""
mu_0 = lookup(FOUNDATIONS, "摩擦係数", where={"区分": 地盤})  # 区分による摩擦係数 @hydro:3.5.1
q_a0 = lookup(FOUNDATIONS, "許容支持力", where={"区分": 地盤})  # 区分による許容支持力 @hydro:3.5.1
check(mu <= mu_0, "採用した摩擦係数")
check(q_a <= q_a0, "採用した許容支持力")
