"""
## 沈砂池

水の重量がなく危険側となる断水時に、山側だけから土圧を受けるものとして、長さ 1 m あたりで照査する。
山側の埋戻しは $H_s$ までに限り、その上の積雪は見込まない。
"""

from calcdocs import u
from calcdocs.standards.hydro_structures import apron, chute_sliding, retaining_wall
from calcdocs.standards.stability import Part
from calcs.basin import B, B_c, H_d, L_c, L_d, Z_b, Z_d, Z_r, Z_t, d, t_d, theta_c
from calcs.earth import K_A, K_EA, delta
from calcs.materials import d_w, gamma_c, gamma_s, k_h, mu, q_a, q_aE, q_s

t_w = 0.30 * u.m  # 側壁の厚さ
t_b = 0.40 * u.m  # 底版の厚さ
H_s = 2.00 * u.m  # 底面からの埋戻しの高さ

B_o = B + 2 * t_w  # 沈砂池の外幅 [m, .3f]
H_w = Z_t - Z_b  # 側壁の高さ [m, .3f]
H_u = max(H_s - d_w, 0 * u.m)  # 底面からの地下水位 [m, .3f]
_basin = [
    Part.rectangle("底版", (0, 0), B_o, t_b),
    Part.rectangle("川側の壁", (0, t_b), t_w, H_w),
    Part.rectangle("山側の壁", (B + t_w, t_b), t_w, H_w),
]
wall = retaining_wall(_basin, B_o, gamma_c=gamma_c, H_s=H_s, gamma=gamma_s, K_A=K_A, delta=delta, K_EA=K_EA, k_h=k_h, mu=mu, q_a=q_a, q_aE=q_aE, H_w=H_u)

"""
## 余水路

斜面上の余水路について、底面の摩擦で支えきれない力を求める。
"""
t_c = 0.30 * u.m  # 余水路と水叩きの側壁、余水路の底版の厚さ
h_c = 1.00 * u.m  # 余水路の側壁の高さ

B_a = B_c + 2 * t_c  # 余水路と水叩きの外幅 [m, .3f]
H_c = h_c + t_c  # 余水路の外高 [m, .3f]
chute = chute_sliding(B=B_a, H=H_c, b=B_c, h=h_c, L=L_c, alpha=theta_c, gamma_c=gamma_c, q_s=q_s, mu=mu, k_h=k_h)

"""
## 水叩き

減勢工の重量で余水路を支える。余水路からの力は、底版の上面の高さに作用するものとする。
河岸にあるため、地下水位は合流点の河床の高さとする。
"""
t_a = 0.60 * u.m  # 水叩きの底版の厚さ

L_a = L_d + t_d  # 水叩きの長さ [m, .3f]
H_a = max(Z_r - (Z_d - t_a), 0 * u.m)  # 水叩きの底面からの地下水位 [m, .3f]
_apron = [
    Part.rectangle("底版", (0, 0), L_a, t_a, L=B_a),
    Part.rectangle("両側の壁", (0, t_a), L_a, H_d, L=2 * t_c),
    Part.rectangle("副ダム", (0, t_a), t_d, d, L=B_c),
]
slab = apron(_apron, L_a, L=B_a, gamma_c=gamma_c, P=chute.P, P_E=chute.P_E, alpha=theta_c, y_P=t_a, k_h=k_h, mu=mu, q_a=q_a, q_aE=q_aE, H_w=H_a)
