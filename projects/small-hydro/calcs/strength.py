"""
## ポリエチレン管

林道に埋設する区間について、管種ごとに最大の設計内圧（@sec:pressure）で、満水時、充水時と空虚時を照査する。
管の周囲は、仕様を定めて締め固める。
管種の境界は、満水時の周応力と曲げ応力の和が許容応力以内となるように定めている。
温度変化とポアソン効果による軸応力は、同時に同じ向きに生じるため、足し合わせる。
"""

from calcdocs import Table, assumed, figure, lookup, u
from calcdocs.standards.hydro_structures import (
    SOIL_MODULI,
    STEEL_CLASSES,
    Burial,
    crown_load,
    penstock_sketch,
    pipe_beam,
    polyethylene_penstock,
    steel_penstock,
)
from calcs import route
from calcs.anchor import H as H_a
from calcs.cover import H
from calcs.head import penstock
from calcs.materials import gamma_n, gamma_sat, k_h, q_s, w
from calcs.pressure import classes, profile
from calcs.route import outside_at, wall_at

埋戻し = assumed("粗粒土（細粒分 12% 以下）")  # 管の周囲の埋戻し土
theta = 120 * u.deg  # 管底の支持角 @hydro:3.6.5
F = 1.0  # 変形遅れ係数（十分に締め固めた砂） @hydro:3.6.5
V_a = 3 * u.percent  # 設計たわみ率 @hydro:3.6.5
DeltaT = 40 * u.delta_degC  # 据付時から通水後までの温度変化 @hydro:3.6.5

E_prime = lookup(SOIL_MODULI, "一定の仕様", where={"区分": 埋戻し})  # 土の受動抵抗係数 @hydro:3.6.5
load = crown_load(H, gamma_sat, w, W_s=q_s)
burial = Burial(load.W, E_prime, theta)


def _pressure_at(station):
    return lookup(profile, "p", where={"測点": station})


def _highest(kind):
    return max(profile[profile["管種"] == kind]["p"])


_rows = [[size["管種"], size["D_o"], size["管厚"], _highest(size["管種"])] for size in route.plastic]
_pipes = Table(["管種", "外径 [mm, .1f]", "管厚 [mm, .1f]", "設計内圧 [MPa, .3f]"], *reversed(_rows))
figure(penstock_sketch(_pipes[0]["外径"], _pipes[0]["管厚"], H, burial=burial), "埋設管の断面と荷重", width=75 * u.mm)
for pipe in _pipes:  # ポリエチレン管の照査
    D_o = pipe["外径"]
    t = pipe["管厚"]
    p = pipe["設計内圧"]
    plastic = polyethylene_penstock(D_o, t, p, burial, DeltaT=DeltaT, F=F, V_a=V_a)

"""
## 鋼管

水槽、固定台と発電所の中の鋼管は、土圧とトラックの荷重を受けない。
外圧は、固定台の全高 $H_a$ に等しい高さのフレッシュコンクリートの圧力とする。
"""
eta = 0.95  # 溶接継手効率（工場製作） @hydro:3.6.5

p_0 = gamma_n * H_a  # 作用外圧 [N/mm^2, .4f]
_rows = [
    [reach["測点"], reach["管種"], outside_at(reach["測点"]), wall_at(reach["測点"]), _pressure_at(reach["測点"])]
    for reach in penstock
    if not reach["管種"].startswith("SDR")
]
_pipes = Table(["測点", "管種", "外径 [mm, .1f]", "管厚 [mm, .1f]", "設計内圧 [MPa, .3f]"], *reversed(_rows))
for pipe in _pipes:  # 鋼管の照査
    t = pipe["管厚"]
    p = pipe["設計内圧"]
    D_s = pipe["外径"]
    sigma_0 = lookup(STEEL_CLASSES, "許容引張応力", where={"管種": pipe["管種"]})  # 鋼材の許容応力
    p_a = lookup(classes, "許容内圧", where={"管種": pipe["管種"]})  # 継手と弁の許容内圧
    steel = steel_penstock(D_s, t, p, sigma_0=sigma_0, p_a=p_a, eta=eta, DeltaT=DeltaT, p_0=p_0)

"""
## 水管橋（代案）

林道の沢の横断部で埋設できない場合の代案として、STPY400 のパイプビームを概略で検討する。
位置は未定であるため、最大の設計内圧を用いる。採用するときは、@sec:headの損失水頭に加える。
"""
L = 10.0 * u.m  # 支間
D_b = 457.2 * u.mm  # 外径（450A） @hydro:3.6.5
t_b = 7.9 * u.mm  # 管厚 @hydro:3.6.5
gamma_p = assumed(77.0 * u("kN/m^3"))  # 鋼の単位体積重量
k_d = assumed(350)  # 許容たわみに対する支間の比

sigma_b0 = lookup(STEEL_CLASSES, "許容引張応力", where={"管種": "STPY400"})  # 鋼材の許容引張応力
tau_0 = lookup(STEEL_CLASSES, "許容せん断応力", where={"管種": "STPY400"})  # 鋼材の許容せん断応力
p_max = max(profile["p"])  # 最大の設計内圧 [MPa, .3f]
delta_a = L / k_d  # 許容たわみ [mm, .1f]
bridge = pipe_beam(L, D_b, t_b, p_max, sigma_0=sigma_b0, tau_0=tau_0, eta=eta, gamma_p=gamma_p, q=q_s, k_h=k_h, delta_a=delta_a)
