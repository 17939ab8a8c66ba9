"""## 建物と土木の工事費

数量と一式の額は、下の設計流量の構造物を想定した架空の値である。単価は [@hydro:2.2.2] の計算事例による。
"""

from calcdocs import Table, assumed, check, lookup, read_table, u
from calcdocs.standards.hydro_feasibility import construction_cost, work_costs
from calcs.conditions import Q, i, 水車, 水車諸元
from calcs.output import P, pipes

k = 1.100  # 時点修正率（平成 23 年度から令和 4 年） @hydro:2.2.2
Q_0 = 0.350 * u("m^3/s")  # 数量の前提とした設計流量
check(Q <= Q_0, "数量の前提とした流量")

_items = read_table("data/quantities.csv")
_works = read_table("data/works.csv")
works = work_costs(_items, _works, k)

"""## 水圧管路とそのほかの工事費

水圧管路は全区間を埋設とし、管種ごとに積み上げる。単価は土工を含む現在の価格（架空の値）とし、時点修正しない。
"""
for pipe in pipes:  # 水圧管路の工事費
    L = pipe["L"]
    p = pipe["単価"]
    pipe["c"] = L * p  # 金額 [千円, .0f]

C_p = sum(pipes["c"])  # 埋設管の工事費 [千円, .0f]

c_l = 10 * u("千円/kW")  # 出力あたりの土地・補償費 @hydro:2.2.2
C_m = assumed(7500 * u("千円"), "架空の値")  # 流量計の工事費
L_r = assumed(50 * u.m, "架空の値")  # 機器搬入路の延長
c_r = 121 * u("千円/m")  # 機器搬入路の単価（明かり新設） @hydro:2.2.2
L_g = assumed(300 * u.m, "架空の値")  # 連系線の延長
c_g = 18.0 * u("千円/m")  # 連系線の単価（架空線 6.6 kV） @hydro:2.2.2
T = assumed(1.5 * u("年"))  # 工期
r_o = 7 * u.percent  # 総係費の率（冬季の作業休止なし） @hydro:2.2.2

C_l = c_l * P  # 土地・補償費 [千円, .0f]
c_e = lookup(水車諸元, "単価", where={"水車": 水車})  # 出力あたりの電気関係工事費
C_e = c_e * P  # 電気関係工事費 [千円, .0f]
C_r = c_r * L_r  # 機器搬入路の工事費 [千円, .0f]
C_g = c_g * L_g  # 送配電設備費 [千円, .0f]

"""## 建設工事費の集計"""
_rates = Table(
    ["規模", "出力の上限 [kW]", "雑工事 [%]", "諸装置 [%]", "仮設備費 [%]", "分担関連費 [%]"],
    ["50 kW 以下", 50, 5, 5, 1, 0],
    ["50 kW 超", None, 10, 10, 5, 1],
)  # 規模別の率
規模 = lookup(_rates, up_to={"出力の上限": P})  # 率の区分 @hydro:2.2.2

total = construction_cost(
    works, C_l=C_l, C_p=C_p, C_m=C_m, C_r=C_r, C_e=C_e, C_g=C_g, k=k, T=T, i=i, r_o=r_o,
    r_s=規模["雑工事"], r_q=規模["諸装置"], r_t=規模["仮設備費"], r_h=規模["分担関連費"],
)
