"""## 設計条件"""

from calcdocs import assumed, chart_reading, check, sin, u
from calcdocs.standards.hydro import gate_inflow, hydraulic_jump, settling_basin, spillway_capacity, stilling_basin
from calcs.conditions import Q
from calcs.intake import Z_e, Z_g, b, flow
from calcs.weir import flood

B = 2.40 * u.m  # 沈砂池の内幅
L = 8.00 * u.m  # 沈砂池の長さ
Z_t = 820.150 * u.m  # 側壁の天端標高
Z_s = 819.450 * u.m  # 余水吐の天端標高
Z_w = 819.400 * u.m  # 沈砂池の水位
Z_o = 818.750 * u.m  # 流出口の敷高（堆砂面）
Z_b = 817.750 * u.m  # 底版の上面の標高
v_g = chart_reading(0.10 * u("m/s"), "粒径 0.5～1.0 mm")  # 限界沈降速度 @hydro:3.4.4
k_j = assumed(6, "計算事例から逆算")  # 跳水の高さに対する長さの比

"""
## 流入部の跳水

取水路の流れが射流であれば、沈砂池の入口で跳水する。跳水の区間は砂の沈降に役立たないため、沈砂池の長さに加える。
また、沈砂池の水位が跳水後の水深を保てることを確認する。
"""
jump = hydraulic_jump(Q, b, flow.h, k_j)
check(jump.h_2 <= Z_w - Z_e, "跳水後の水深")

"""## 水深、長さと堆砂容量"""
h = Z_w - Z_o  # 流出口の敷高からの水深 [m, .3f]
h_s = Z_o - Z_b  # 堆砂の深さ [m, .3f]
settling_basin(Q, B=B, L=L, h=h, h_s=h_s, v_g=v_g, L_j=jump.L_j)

"""
## 余水吐

洪水時に制水ゲートが全開のままであっても、流入する全量を余水吐から越流できることを確認する。
導水路への流入は、流出口で最大使用水量以下に絞るものとする。
"""
a = 1.00 * u.m  # 制水ゲートの開度（全開）
C = chart_reading(0.53, "水深が開度の約 3 倍")  # ゲートの流量係数 @hydro:3.4.4
B_s = 5.00 * u.m  # 余水吐の越流長
h_f = 0.20 * u.m  # 側壁の余裕高

h_0 = flood.Z_f - Z_g  # 設計洪水時のゲートの上流水深 [m, .3f]
Q_g = gate_inflow(C, a, b, h_0)
H_s = Z_t - h_f - Z_s  # 許容する越流水頭 [m, .3f]
Q_s = spillway_capacity(B_s, H_s)
check(Q_g <= Q_s, "余水吐の容量")

"""
## 余水路の減勢工

[@hydro:3.4.4] の計算事例は最大使用水量を対象とするが、余水吐を越えた洪水時の流入量も同じ余水路を流れる。
このため、両者の大きい方を対象とする。
"""
B_c = 2.00 * u.m  # 余水路と減勢工の内幅
L_c = 9.50 * u.m  # 余水路の斜長
theta_c = assumed(40 * u.deg)  # 余水路の傾斜角
d = 1.00 * u.m  # 減勢工の副ダムの高さ
t_d = 0.80 * u.m  # 副ダムの堰頂の長さ
L_d = 8.50 * u.m  # 減勢工の長さ
H_d = 2.10 * u.m  # 減勢工の側壁の高さ

Q_d = max(Q, Q_g)  # 対象流量 [m^3/s, .3f]
z_0 = (Z_s - Z_b) + L_c * sin(theta_c)  # 余水吐の天端からの全落差 [m, .3f]
pool = stilling_basin(Q_d, B=B_c, z_0=z_0, d=d, L=L_d, L_c=t_d)
check(pool.h_2 + h_f <= H_d, "減勢工の側壁の高さ")
