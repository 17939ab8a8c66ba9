"""
## 設計条件

取水路は、管理用道路の下のボックスカルバートとする。断水時に、トラック、積雪と地下水の作用を受けるものとして、長さ 1 m あたりで計算する。
"""

from calcdocs import u
from calcdocs.standards.concrete import choose_bars, section_stresses
from calcdocs.standards.constants import GRAVITY as g
from calcdocs.standards.hydro_structures import box_culvert
from calcs.concrete import allowable, c
from calcs.intake import H, b
from calcs.materials import F_u, d_w, gamma_c, gamma_s, gamma_sat, gamma_w, q_s, w

t = 0.25 * u.m  # 部材の厚さ
h_c = 0.10 * u.m  # ハンチの寸法
H_c = 1.50 * u.m  # 土かぶり
K_0 = 0.5  # 静止土圧係数 @hydro:3.6.2
i = 0.3  # 衝撃係数 @hydro:3.6.2
beta = 0.9  # 断面力の低減係数 @hydro:3.6.2

P_1 = 0.4 * w * g  # 後輪 1 個の荷重 [kN, .1f]
H_w = max(H_c + H + 2 * t - d_w, 0 * u.m)  # 底版の下面からの地下水位 [m, .3f]
gamma_prime = gamma_sat - gamma_w  # 土の水中単位体積重量 [kN/m^3, .1f]

"""
## 断面力

せん断力は、部材の前面から厚さの半分の位置で照査する。
"""
box = box_culvert(
    b, H, t_1=t, t_2=t, t_3=t, h_c=h_c, cover=H_c, H_w=H_w, q=q_s, q_h=q_s, K_0=K_0,
    gamma=gamma_s, gamma_prime=gamma_prime, gamma_w=gamma_w, gamma_c=gamma_c, x_s=t, P_1=P_1, i=i, beta=beta, F_a=F_u,
)

"""## 配筋と判定"""
主鉄筋 = choose_bars(box.sections, c, allowable)
stresses = section_stresses(box.sections, 主鉄筋, c, allowable)
