"""## 埋設深

管は道路の下に布設する。土かぶりが標準の値以上で凍結深より深いことと、交差する埋設物との間隔を確かめる。
"""

from calcdocs import assumed, check, u
from calcdocs.standards.buried import (
    bedding_angle,
    check_clearance,
    check_cover,
    example_compressibility,
    joint_capacity,
    settlement_by_compressibility,
    strip_influence,
    trench,
    trench_width,
)
from calcs.conditions import D_n, D_o, H, theta_s
from calcs.frost import Z

s = assumed(0.50 * u.m, "架空の横断排水管")  # 交差する埋設物との間隔

check_cover(H, Z)
check_clearance(s)

"""## 送水管の掘削断面と基礎

送水管は、水替えをして素掘りで布設する。地盤は礫を含まない良質な土であり、平らに仕上げた溝底をそのまま基礎とする。
"""
C = trench_width("GX形", D_n)
ditch = trench(H, D_o, C, Z=Z)

theta_b = bedding_angle("ダクタイル鋳鉄管")  # 埋設条件から見込める支持角
check(theta_s <= theta_b, "管底の支持角")

"""## 軟弱地盤の沈下

No.2 付近の直線区間では、管底の下に腐植土を含む粘土層（架空）がある。
層の中央での増加荷重から沈下量を求め、継手の曲がりで吸収できるかどうかを確かめる。
"""
H_c = assumed(2.0 * u.m, "架空の地質調査")  # 粘土層の厚さ
DeltaW = assumed(10 * u("kN/m^2"), "管、水、締め固めた埋戻し土と、掘削した土との差")  # 溝底での増加荷重
l = 5.0 * u.m  # 管の有効長
theta_j = assumed(1.0 * u.deg, "実施設計では継手の許容曲げ角度による")  # 継手の曲げ角度
n = assumed(3, "軟弱な区間の延長を 30 m と想定")  # 最大変位点までの管本数

m_v = example_compressibility("腐植土を含む砂、粘土")
I_sigma = strip_influence(C, H_c / 2)
delta = settlement_by_compressibility(H_c, m_v=m_v, DeltaW=DeltaW, I_sigma=I_sigma)
delta_a = joint_capacity(l, theta_j, n)
check(delta <= delta_a, "沈下に対する継手の順応性")
