"""
## 設計条件

集水路が最も深い制水ゲートの位置の断面を、高さ 15 m 未満の重力式ダムとして照査する。地震は考慮しない [@hydro:3.5.1]。
基礎は透水性の礫層であるため、揚圧力を加えた場合も照査する。
堤体の上流端と、堤体に続く水叩きの下流端に止水壁を設ける。
"""

from calcdocs import assumed, check, lookup, u
from calcdocs.standards.hydro_structures import CREEP_RATIOS, creep_ratios, gravity_weir
from calcdocs.standards.stability import Part
from calcs.intake import Z_g, Z_r, b_c
from calcs.materials import F_u, gamma_n, gamma_w, mu, phi, q_a
from calcs.weir import H_1, L_c, L_s, Z_a, Z_b, Z_c, Z_d, flood

b_t = 0.75 * u.m  # 下流側の底版の張出し
b_s = 1.25 * u.m  # 下流面の法幅
b_w = 0.70 * u.m  # 集水路の下流側の壁の厚さ
b_h = 4.50 * u.m  # 上流側の底版の張出し
d = 3.00 * u.m  # 上流端の止水壁の深さ
d_2 = 1.00 * u.m  # 下流端の止水壁の深さ

B = b_t + b_s + L_c + b_h  # 堤底幅 [m, .3f]
H = Z_c - Z_b  # 堤高 [m, .3f]
t = Z_a - Z_b  # 底版と水叩きの厚さ [m, .3f]
b_u = L_c - b_w - b_c  # 集水路の上流側の壁の厚さ [m, .3f]
check(b_u >= b_w, "集水路の上流側の壁の厚さ")

"""
## パイピング

水位差は、平常時と洪水時の大きい方とする。止水壁は、その両面を浸透経路とする。
所要クリープ比に幅のあるものは、上限をとる。
"""
材料 = assumed("玉石混じり粗砂利")  # 基礎の構成材料

C_c = lookup(CREEP_RATIOS, "ブライ", where={"区分": 材料})  # ブライの式の所要クリープ比 @hydro:3.5.1
C_w = lookup(CREEP_RATIOS, "レーン", where={"区分": 材料})  # レーンの式の所要クリープ比 @hydro:3.5.1
l_a = L_s - b_s - b_t  # つま先から副ダムまでの水叩きの長さ [m, .2f]
l_h = B + l_a  # 水平方向の浸透経路長 [m, .2f]
l_v = 2 * (d + d_2)  # 鉛直方向の浸透経路長 [m, .2f]
Deltah = max(H_1, flood.Z_f - Z_d)  # 上下流の水位差 [m, .3f]
creep = creep_ratios(l_h, l_v, Deltah, C_c=C_c, C_w=C_w)

"""
## 水叩きの浮上

浸透による揚圧力が最大となる堤体のつま先で、水叩きの水中重量と比べる。
"""
l_2 = l_a + 2 * d_2  # つま先より下流の浸透経路長 [m, .2f]
p_u = gamma_w * Deltah * (l_2 / (l_h + l_v))  # 下流の水圧を超える揚圧力 [kN/m^2, .2f]
F_s = (gamma_n - gamma_w) * t / p_u  # 浮上の安全率 [-, .2f]
check(F_s >= F_u, "水叩きの浮上")

"""
## 転倒、滑動と支持力

天端の上と集水路の中の水の重量は安全側に無視し、越流水は上流側の底版の上の分だけを見込む。
"""
l_1 = 2 * d  # 堤底より上流の浸透経路長 [m, .2f]
h_2 = Z_d - Z_b  # 底面からの下流の水深 [m, .3f]
_x = b_t + b_s
_parts = [
    Part.rectangle("底版", (0, 0), B, t),
    Part("下流側", (b_t, t), (_x + b_w, t), (_x + b_w, Z_r - Z_b), (_x, Z_r - Z_b)),
    Part.rectangle("集水路の下", (_x + b_w, t), b_c, Z_g - Z_a),
    Part.rectangle("上流側", (_x + b_w + b_c, t), b_u, H_1),
]
weir = gravity_weir(_parts, B, H, b_3=b_h, gamma_c=gamma_n, h_3=flood.h, phi=phi, mu=mu, q_a=q_a, C_u=1, h_2=h_2, l_1=l_1, l_2=l_2)
