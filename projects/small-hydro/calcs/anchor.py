"""
## 発電所前の固定台

水圧管の力を発電所の基礎に伝えないよう、最後の曲りに固定台を設け、閉じた入口弁による推力も支える。
この曲りは縦断と平面の合成曲りである。縦断の勾配は水圧管路の縦断から、平面の曲り角度は中心角から求める。
上流側の鋼管とポリエチレン管の間には伸縮継手を設ける。常時は設計内圧を、地震時は静水圧を用いる [@hydro:3.5.4]。
埋戻しは水圧管の土かぶりまでとし、掘削溝と同じく地表まで飽和するものとする。
"""

from calcdocs import acos, asin, assumed, check, cos, lookup, require, u
from calcdocs.standards.hydro_structures import anchor_block, pipe_forces
from calcdocs.standards.stability import Part
from calcs import cover
from calcs.conditions import Q
from calcs.earth import K_A, K_EA, delta
from calcs.head import bends, penstock
from calcs.materials import gamma_n, gamma_sat, k_h, mu, q_a, q_aE
from calcs.pressure import profile
from calcs.route import wall_at

B = 5.50 * u.m  # 固定台の長さ
L = 4.20 * u.m  # 固定台の幅
H = 3.30 * u.m  # 固定台の高さ
x_p = 2.00 * u.m  # 下流端から曲点までの距離
y_p = 0.70 * u.m  # 底面から曲点までの高さ
f_E = assumed(7.0 * u("kN/m"), "継手の製造者に確認する")  # 伸縮継手の円周 1 m あたりの摩擦力


def _reaches_around(station):
    index = list(penstock["測点"]).index(station)
    return penstock[index - 1], penstock[index], penstock[index + 1]


_bend = lookup(bends, where={"曲り": "ベンド管 7"})
_above, _reach, _below = _reaches_around(_bend["測点"])
_Z_a = _above["管中心標高"]  # 伸縮継手の管中心標高
_Z_b = _reach["管中心標高"]  # 曲点の管中心標高
_Z_c = _below["管中心標高"]  # 下流側の区間の終点の管中心標高
_L_1 = _reach["斜距離"]  # 曲点から伸縮継手までの管長
_L_2 = _below["斜距離"]  # 下流側の区間の斜距離
_phi = _bend["中心角"]  # 曲りの中心角
_D = _reach["内径"]  # 管内径
_H_c = cover.H  # 水圧管の土かぶり
_t = wall_at(_bend["測点"])  # 管厚

theta = asin((_Z_a - _Z_b) / _L_1)  # 上流側の管の勾配 [deg, .2f]
require(_Z_b == _Z_c and _phi > theta, "下流側の管が水平で、中心角が縦断の曲りより大きいこと")
C = acos(cos(_phi) / cos(theta))  # 平面の曲り角度 [deg, .2f]
l_1 = (B - x_p) / cos(theta)  # 固定台の中の上流側の管長 [m, .3f]
check(x_p <= _L_2, "固定台の中の下流側の管長")
H_s = y_p + _D / 2 + _t + _H_c  # 底面からの埋戻しと地下水位の高さ [m, .3f]
p = profile[-1]["p"]  # 入口弁における設計内圧 [MPa, .3f]
p_E = profile[-1]["p_s"]  # 入口弁における静水圧 [MPa, .3f]
pipe = pipe_forces(
    Q, p=p, p_E=p_E, D=_D, t=_t, theta_1=theta, theta_2=0 * u.deg, C=C,
    l_1=l_1, l_2=x_p, D_2=0 * u.m, L_1=_L_1, f_sp=0, f_E=f_E,
)

_parts = [Part.rectangle("固定台", (0, 0), B, H, L=L)]
block = anchor_block(
    _parts, B, L=L, gamma_c=gamma_n, pipe=pipe, x_p=x_p, y_p=y_p,
    H_s=H_s, H_w=H_s, gamma=gamma_sat, K_A=K_A, delta=delta, K_EA=K_EA, k_h=k_h, mu=mu, q_a=q_a, q_aE=q_aE,
)
