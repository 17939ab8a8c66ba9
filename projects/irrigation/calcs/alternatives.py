"""管種と口径の異なる 3 案について、末端で必要な水位が得られるかどうかを確かめ、建設費を比べる。
自然圧式で維持管理費に差がないため、イニシャルコストによる [@irrigation:3.6.3]。A 案が採用する案である。

## 候補の管

VP は硬質ポリ塩化ビニル管、GX は内面モルタルライニングの GX 形ダクタイル鋳鉄管（S 種）である。単価は架空のものである。
"""

from calcdocs import Table, assumed, check, lookup, u
from calcdocs.standards import irrigation
from calcdocs.standards.buried import DUCTILE_GX_PIPES, PVC_PIPES
from calcdocs.standards.pipeline import compare_first_cost
from calcs.conditions import H_l, H_r, L, Q, Q_b, Q_c, r_l, sections

t_m = assumed(6 * u.mm, "比較のため全口径で同じとする")  # モルタルライニングの厚さ
m = 10 * u.percent  # 全損失水頭に対する末端余裕水頭の割合 @irrigation:3.3.2


def vinyl(size, price):
    pipe = lookup(PVC_PIPES, where={"呼び径": size * u.mm})
    C = irrigation.hazen_williams_coefficient("硬質ポリ塩化ビニル管", size)
    return [f"VP{size}", price, C, pipe["外径"], pipe["管厚"], 0]


def iron(size, price):
    pipe = lookup(DUCTILE_GX_PIPES, where={"管種": "S種", "呼び径": size * u.mm})
    C = irrigation.hazen_williams_coefficient("モルタルライニング管", size)
    return [f"GX{size}", price, C, pipe["外径"], pipe["管厚"], t_m]


pipes = Table(
    ["管", "単価 [千円/m]", "流速係数", "外径 [mm, .1f]", "管厚 [mm, .1f]", "ライニング [mm]"],
    *[vinyl(200, 20), vinyl(250, 27), vinyl(300, 33), iron(200, 31), iron(250, 38), iron(300, 45)],
)  # 候補の管の内径
for pipe in pipes:
    D_o = pipe["外径"]
    t = pipe["管厚"]
    t_l = pipe["ライニング"]
    pipe["D"] = D_o - 2 * (t + t_l)  # 内径 [mm, .1f]

"""## 所要水頭

上流、中流、下流の区間の値に、添字 1、2、3 を付ける。
"""
L_1 = lookup(sections, "終点の追加距離", where={"区間": "上流"})  # 上流区間の延長
_x_2 = sections[1]["終点の追加距離"]  # 中流区間の終点の追加距離
L_2 = _x_2 - L_1  # 中流区間の延長
L_3 = L - _x_2  # 下流区間の延長
h_u = H_l - H_r  # 利用できる水頭 [m, .2f]

plans = Table(
    ["案", "上流", "中流", "下流"],
    ["A", *[f"VP{size:g}" for size in sections["呼び径"].m_as("mm")]],
    ["B", "VP300", "VP300", "VP250"],
    ["C", "GX300", "GX250", "GX200"],
)  # 比較案


def of_plans(column, section):
    """A column of the pipes, for the one that each plan has in this section."""
    return [lookup(pipes, column, where={"管": name}) for name in plans[section]]


_losses = Table({"案": plans.keys, "流速係数": of_plans("流速係数", "上流"), **{f"{one} [mm, .1f]": of_plans("D", one) for one in sections.keys}})
for plan in _losses:  # 各案の内径と損失水頭
    C = plan["流速係数"]
    D_1 = plan["上流"]
    D_2 = plan["中流"]
    D_3 = plan["下流"]
    h_1 = irrigation.hazen_williams_loss(Q, D_1, L_1, C)  # 上流損失 [m, .2f]
    h_2 = irrigation.hazen_williams_loss(Q_b, D_2, L_2, C)  # 中流損失 [m, .2f]
    h_3 = irrigation.hazen_williams_loss(Q_c, D_3, L_3, C)  # 下流損失 [m, .2f]
    h = (1 + r_l) * (h_1 + h_2 + h_3)  # 全損失 [m, .2f]
    check((1 + m) * h <= h_u, "所要水頭")  # [m, .2f]

"""## 建設費"""
_costs = Table({"案": plans.keys, **{f"{one} [千円/m]": of_plans("単価", one) for one in sections.keys}})
for plan in _costs:  # 各案の単価と建設費
    c_1 = plan["上流"]
    c_2 = plan["中流"]
    c_3 = plan["下流"]
    plan["建設費 C_I"] = c_1 * L_1 + c_2 * L_2 + c_3 * L_3  # [千円, .0f]

最適案 = compare_first_cost(_costs, first_cost="建設費 C_I")
_C_A = _costs[0]["建設費 C_I"]  # A 案の建設費 [千円, .0f]
_C_o = min(_costs[1:]["建設費 C_I"])  # ほかの案の建設費の最小値 [千円, .0f]
check(_C_A <= _C_o, "採用する A 案が最も経済的")
