"""## 水位と流量

口径は調整池の低水位で、静水圧は高水位で検討する [@irrigation:3.3.2]。
"""

from calcdocs import Table, assumed, check, figure, lookup, read_table, require, u
from calcdocs.standards import irrigation
from calcdocs.standards.buried import PVC_PIPES
from calcdocs.standards.pipeline import route_sketch

H_h = 145.00 * u.m  # 調整池の高水位（静水位）
H_l = 142.00 * u.m  # 調整池の低水位
H_r = 112.00 * u.m  # かんがいに必要な末端水槽の水位
gamma_w = 9.8 * u("kN/m^3")  # 水の単位体積重量
Q = 110 * u("L/s")  # 始点の計画最大流量
q_1 = 35 * u("L/s")  # 第 1 分水工の分水量
q_2 = 30 * u("L/s")  # 第 2 分水工の分水量
H = 1.20 * u.m  # 土かぶり（最大の口径の管頂まで）
H_a = assumed(1.20 * u.m, "道路の下に布設する")  # 最小の土かぶり

Q_b = Q - q_1  # 中流区間の計画最大流量
Q_c = Q_b - q_2  # 下流区間の計画最大流量
require(Q_c > 0 * u("L/s"), "分水量の合計が始点の流量より小さいこと")
check(H >= H_a, "土かぶり")

"""## 区間ごとの管

管は硬質ポリ塩化ビニル管とし、分水工で区間を分ける。口径は@sec:alternativesの比較による。
"""
d_1 = 300 * u.mm  # 上流区間の呼び径
d_2 = 250 * u.mm  # 中流区間の呼び径
d_3 = 200 * u.mm  # 下流区間の呼び径

_管種 = "硬質ポリ塩化ビニル管"
sections = Table(
    ["区間", "終点", "計画最大流量 [L/s]", "呼び径 [mm]"],
    ["上流", "No.9", Q, d_1],
    ["中流", "No.18", Q_b, d_2],
    ["下流", "No.24", Q_c, d_3],
)  # 区間ごとの流量と管
for section in sections:
    d = section["呼び径"]
    section["D_o"] = lookup(PVC_PIPES, "外径", where={"呼び径": d})  # 外径
    section["t"] = lookup(PVC_PIPES, "管厚", where={"呼び径": d})  # 管厚
    section["D"] = section["D_o"] - 2 * section["t"]  # 内径 [mm, .1f]
    section["C"] = irrigation.hazen_williams_coefficient(_管種, d)  # 流速係数

"""## 路線と静水圧

路線を@fig:planに示す。偏角は右への曲りを正とする。
"""
_d_max = max(sections["呼び径"])  # 最大の口径
_D_max = max(sections["D_o"])  # 最大の外径
z_c = H + _D_max / 2  # 管中心の深さ（全線で同じとする） [m, .3f]

route = read_table("data/route.csv")  # 幹線の路線（架空）
for station in route:
    x = station["追加距離"]
    IA = station["偏角"]
    z_g = station["地盤高"]
    station["管中心高"] = z_g - z_c  # [m, .2f]
    station["静水頭"] = H_h - station["管中心高"]  # [m, .2f]
figure(route_sketch(route), "幹線の平面（架空）", label="plan", width=150 * u.mm)

L = lookup(route, "追加距離", where={"測点": sections[-1]["終点"]})  # 幹線の延長
h_s = max(route["静水頭"])  # 最大の静水頭 [m, .2f]
p_s = gamma_w * h_s  # 最大静水圧 [MPa, .3f]
irrigation.check_static_head(h_s)

_z_e = route[-1]["管中心高"]  # 終点の管中心高
check(_z_e + _D_max / 2 < H_r, "末端水槽の水位が管頂より高いこと")  # [m, .2f]
check(H_l <= H_h, "調整池の低水位が高水位以下")

"""## 各種損失

経験則による水撃圧で設計水圧を概定し、各種損失を摩擦損失に対する割合で見込めることを確かめる。
"""
p_e = irrigation.closed_system_surge(p_s)
p_0 = p_s + p_e  # 設計水圧の概定値 [MPa, .3f]
r_l = irrigation.local_loss_ratio(_d_max, p_0)

sections["終点の追加距離 [m]"] = [lookup(route, "追加距離", where={"測点": end}) for end in sections["終点"]]


def by_reach(column):
    """A section's value for each reach of the route."""
    return [lookup(sections, column, up_to={"終点の追加距離": x}) for x in route["追加距離"][1:]]


route["流量 [L/s]"] = [None, *by_reach("計画最大流量")]
route["内径 [mm, .1f]"] = [None, *by_reach("D")]
route["流速係数"] = [None, *by_reach("C")]
