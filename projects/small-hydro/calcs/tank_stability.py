"""
水槽と逆サイフォンの水槽を、四周に壁のある箱として、断水時と、天端まで満水したときについて照査する。
側壁と底版の厚さは沈砂池と同じとし、山側だけから土圧を受けるものとする。
"""

from calcdocs import Table, u
from calcdocs.standards.hydro_structures import tank_stability
from calcs import headrace, tank
from calcs.basin_stability import t_b, t_w
from calcs.earth import K_A, K_EA, delta
from calcs.materials import d_w, gamma_c, gamma_s, gamma_w, k_h, mu, q_a, q_aE

H_t = 2.00 * u.m  # 水槽の底面からの埋戻しの高さ
H_p = 1.60 * u.m  # 逆サイフォンの水槽の底面からの埋戻しの高さ

_tanks = Table(
    ["水槽", "内幅 [m, .2f]", "長さ [m, .2f]", "天端標高 [m, .3f]", "敷高 [m, .3f]", "埋戻し [m, .2f]"],
    ["水槽", tank.B, tank.L, tank.Z_t, tank.Z_b, H_t],
    ["上部水槽", headrace.B_t, headrace.L_t, headrace.Z_h, headrace.Z_u, H_p],
    ["下部水槽", headrace.B_t, headrace.L_t, headrace.Z_h, headrace.Z_l, H_p],
)
for one in _tanks:  # 水槽の安定
    B = one["内幅"]
    L = one["長さ"]
    Z_t = one["天端標高"]
    Z_b = one["敷高"]
    H = Z_t - Z_b  # 壁の高さ [m, .3f]
    H_s = one["埋戻し"]
    H_w = max(H_s - d_w, 0 * u.m)  # 地下水位 [m, .3f]
    box = tank_stability(
        B, L, H, t_2=t_w, t_3=t_b, gamma_c=gamma_c, h=H, H_w=H_w, gamma_w=gamma_w,
        H_s=H_s, gamma=gamma_s, K_A=K_A, delta=delta, K_EA=K_EA, k_h=k_h, mu=mu, q_a=q_a, q_aE=q_aE,
    )
