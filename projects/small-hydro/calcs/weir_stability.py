"""
## 設計条件

集水路を含む越流部の断面を、高さ 15 m 未満の重力式ダムとして照査する。揚圧力と地震は考慮しない [@hydro:3.5.1]。
基礎地盤は、玉石混じりの粗砂利とする。
"""

from calcdocs import assumed, u
from calcdocs.standards.hydro_structures import creep_ratios, gravity_weir
from calcdocs.standards.stability import Part
from calcs.intake import Z_g, b
from calcs.materials import gamma_n, phi
from calcs.weir import H_1, L_c, L_s, Z_a, Z_b, Z_c, flood, river

b_t = 0.75 * u.m  # 下流側の底版の張出し
b_s = 1.25 * u.m  # 下流面の法幅
b_h = 1.00 * u.m  # 上流側の底版の張出し
mu = assumed(0.6, "礫層")  # 底面の摩擦係数 @hydro:3.5.1
q_a = assumed(400 * u("kN/m^2"), "礫層")  # 許容支持力 @hydro:3.5.1

"""
## 転倒、滑動と支持力

天端の上の越流水は水深が下がるため、その重量は安全側に無視し、上流側の底版の上の分だけを見込む。
"""
B = b_t + b_s + L_c + b_h  # 堤底幅 [m, .3f]
H = Z_c - Z_b  # 堤高 [m, .3f]
_t = Z_a - Z_b
_x = b_t + b_s
_parts = [
    Part.rectangle("底版", (0, 0), B, _t),
    Part("下流側", (b_t, _t), (_x, _t), (_x, _t + H_1)),
    Part.rectangle("本体", (_x, _t), L_c, H_1),
    Part.rectangle("集水路", (_x + b / 2, Z_g - Z_b), b, Z_c - Z_g, void=True),
]
weir = gravity_weir(_parts, B, H, b_3=b_h, gamma_c=gamma_n, h_3=flood.h, phi=phi, mu=mu, q_a=q_a)

"""
## パイピング

堤体の上流端と、堤体に続く水叩きの下流端に止水壁を設ける。水位差は、平常時と洪水時の大きい方とする。
所要クリープ比は、どちらの式も同じ地盤の値とし、幅のあるブライの式では上限をとる。
"""
d = 2.00 * u.m  # 止水壁の深さ
C_c = 6.0  # ブライの式の所要クリープ比 @hydro:3.5.1
C_w = 3.0  # レーンの式の所要クリープ比 @hydro:3.5.1

l_a = L_s - b_s - b_t  # つま先から副ダムまでの水叩きの長さ [m, .2f]
l_h = B + l_a  # 水平方向の浸透経路長 [m, .2f]
l_v = 4 * d  # 鉛直方向の浸透経路長（止水壁 2 枚の両面） [m, .2f]
Z_d = Z_a + river.h  # 洪水時の下流の水位 [m, .3f]
Deltah = max(H_1, flood.Z_f - Z_d)  # 上下流の水位差 [m, .3f]
creep = creep_ratios(l_h, l_v, Deltah, C_c=C_c, C_w=C_w)
