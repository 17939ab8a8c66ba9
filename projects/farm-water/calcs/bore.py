"""口径を大きくすると管の工事費は増え、ポンプの電力料金は減る。候補の口径ごとに両者を求め、年総費用で比べる [@farm:2.4.4]。
比較の方法と経済流速の目安は、用排水路の指針による。単価は架空のものである。
"""

from calcdocs import Table, assumed, check, lookup, u
from calcdocs.standards import farm_water, irrigation
from calcdocs.standards.buried import DUCTILE_GX_PIPES
from calcdocs.standards.pipeflow import mean_velocity
from calcdocs.standards.pipeline import compare_running_cost, energy_cost, pump_head, shaft_power
from calcs.conditions import C, D, D_n, L, Q, Z_d, Z_s, eta, g, h_p, rho, t_l, 種別

T = 8760 * u.h  # 年間の運転時間（計画送水量で連続運転）
c = 22 * u("円/kWh")  # 電力量の単価
eta_m = assumed(0.90, "誘導電動機を想定")  # 電動機の効率
i = assumed(0.04, "比較のための値")  # 割引率
n = assumed(40, "管の耐用年数を想定")  # 比較する年数

plans = Table(
    ["案", "呼び径 [mm]", "単価 [千円/m]"],
    ["φ100", 100, 24],
    ["φ150", 150, 30],
    ["φ200", 200, 38],
)  # 口径ごとの建設費と年間経費
for plan in plans:
    c_p = plan["単価"]
    _pipe = lookup(DUCTILE_GX_PIPES, where={"管種": 種別, "呼び径": plan["呼び径"]})
    d = _pipe["外径"] - 2 * (_pipe["管厚"] + t_l)  # 内径 [mm, .1f]
    h_l = farm_water.hazen_williams_loss(Q, d, L, C)  # 損失水頭 [m, .2f]
    H_t = pump_head(Z_d, Z_s, h_l, h_p)
    P = shaft_power(Q, H_t, eta, rho=rho, g=g)  # 軸動力
    plan["建設費 C_I"] = c_p * L  # [千円, .0f]
    plan["年間経費 C_R"] = energy_cost(P, eta_m, T, c)

最適案 = compare_running_cost(plans, i, n, first_cost="建設費 C_I", running_cost="年間経費 C_R")
_D_e = lookup(plans, "呼び径", where={"案": 最適案})  # 最も経済的な案の呼び径
check(D_n == _D_e, "採用口径が経済的な口径")

v = mean_velocity(Q, D)  # 採用口径の流速
economic = irrigation.economic_velocity(D_n)
check(economic.v_1 <= v <= economic.v_2, "経済流速の目安")  # @irrigation:4.2.1
