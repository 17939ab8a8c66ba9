"""管種と口径の異なる 3 案について、末端で必要な水位が得られるかどうかを確かめ、建設費を比べる。
自然圧式で維持管理費に差がないため、イニシャルコストによる [@irrigation:3.6.3]。
各案の精度をそろえるため、ここでは呼び径を管内径とする。A 案が採用する案で、C 案はダクタイル鋳鉄管である。単価は全線の平均で、架空のものである。
"""

from calcdocs import Table, check, u
from calcdocs.standards import irrigation
from calcdocs.standards.pipeline import compare_first_cost
from calcs.conditions import H_l, H_r, L, Q, Q_b, Q_c, r, sections

_x_1, _x_2, _x_3 = sections["終点の追加距離"]
_L_1, _L_2, _L_3 = _x_1, _x_2 - _x_1, _x_3 - _x_2

m = 10 * u.percent  # 全損失水頭に対する末端余裕水頭の割合 @irrigation:3.3.2
h_u = H_l - H_r  # 利用できる水頭 [m, .2f]

plans = Table(
    ["案", "流速係数", "上流 [mm]", "中流 [mm]", "下流 [mm]", "単価 [千円/m, .1f]"],
    ["A 塩ビ", 150, *sections["呼び径"], 27.5],
    ["B 塩ビ", 150, 300, 300, 250, 31.5],
    ["C 鋳鉄", 130, 300, 250, 200, 39.0],
)  # 比較案
for plan in plans:  # 各案の損失水頭と建設費
    C = plan["流速係数"]
    d_1 = plan["上流"]
    d_2 = plan["中流"]
    d_3 = plan["下流"]
    c = plan["単価"]
    h_1 = irrigation.hazen_williams_loss(Q, d_1, _L_1, C)  # 上流損失 [m, .2f]
    h_2 = irrigation.hazen_williams_loss(Q_b, d_2, _L_2, C)  # 中流損失 [m, .2f]
    h_3 = irrigation.hazen_williams_loss(Q_c, d_3, _L_3, C)  # 下流損失 [m, .2f]
    h = (1 + r) * (h_1 + h_2 + h_3)  # 全損失 [m, .2f]
    check((1 + m) * h <= h_u, "所要水頭")  # [m, .2f]
    plan["建設費 C_I"] = c * L  # [千円, .0f]

最適案 = compare_first_cost(plans, first_cost="建設費 C_I")
C_A = plans[0]["建設費 C_I"]  # A 案の建設費 [千円, .0f]
C_o = min(plans[1:]["建設費 C_I"])  # ほかの案の建設費の最小値 [千円, .0f]
check(C_A <= C_o, "採用する A 案が最も経済的")
