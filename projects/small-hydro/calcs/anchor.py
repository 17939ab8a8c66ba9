"""
## 発電所前の固定台

水圧管の力を発電所の基礎に伝えないよう、最後の縦断曲りに固定台を設け、閉じた入口弁による推力も支える。
上流側には伸縮継手を設ける。常時は設計内圧を、地震時は静水圧を用いる [@hydro:3.5.4]。
"""

from calcdocs import assumed, lookup, u
from calcdocs.standards.hydro_structures import anchor_block, pipe_forces
from calcdocs.standards.stability import Part
from calcs.conditions import H_g, Q
from calcs.earth import K_A, K_EA, delta
from calcs.head import D_1, bends
from calcs.materials import gamma_n, gamma_s, gamma_w, k_h, mu, q_a, q_aE
from calcs.pressure import classes, profile

B = 4.50 * u.m  # 固定台の長さ
L = 3.50 * u.m  # 固定台の幅
H = 2.60 * u.m  # 固定台の高さ
x_p = 2.00 * u.m  # 下流端から曲点までの距離
y_p = 1.00 * u.m  # 底面から曲点までの高さ
H_s = 1.50 * u.m  # 山側の埋戻しの高さ
P_o = assumed(20 * u.kN)  # 伸縮継手の摩擦と内圧による推力

theta = lookup(bends, "中心角", where={"曲り": "ベンド管 7"})  # 上流側の管の勾配
t = lookup(classes, "管厚", where={"管種": "STPY400"})  # 管厚
p = profile[-1]["p"]  # 入口弁における設計内圧
p_E = gamma_w * H_g  # 静水圧 [MPa, .3f]
l_1 = B - x_p  # 曲点より上流側の管長 [m, .3f]
pipe = pipe_forces(Q, p=p, p_E=p_E, D=D_1, t=t, theta_1=theta, theta_2=0 * u.deg, l_1=l_1, l_2=x_p, D_2=0 * u.m, P_o=P_o)

_parts = [Part.rectangle("固定台", (0, 0), B, H, L=L)]
block = anchor_block(_parts, B, L=L, gamma_c=gamma_n, pipe=pipe, x_p=x_p, y_p=y_p, H_s=H_s, gamma=gamma_s, K_A=K_A, delta=delta, K_EA=K_EA, k_h=k_h, mu=mu, q_a=q_a, q_aE=q_aE)
