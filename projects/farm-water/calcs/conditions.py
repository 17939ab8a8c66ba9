"""## 管とポンプ"""

from calcdocs import assumed, lookup, read_table, u
from calcdocs.standards import farm_water
from calcdocs.standards.buried import DUCTILE_GX_PIPES

Q = 1200 * u("m^3/日")  # 計画送水量（計画一日最大給水量）
送水管種 = "ダクタイル鋳鉄管"  # 送水管の管種（内面モルタルライニング）
D = 150 * u.mm  # 送水管の口径
種別 = "1種"  # 送水管の管厚の種別（GX 形）
Z_s = 102.00 * u.m  # 浄水池の低水位
Z_d = 158.00 * u.m  # 配水池の計画水位（高水位）
Z_l = 155.00 * u.m  # 配水池の低水位
rho = 1000 * u("kg/m^3")  # 水の密度
g = 9.8 * u("m/s^2")  # 重力加速度

D_o = lookup(DUCTILE_GX_PIPES, "外径", where={"管種": 種別, "呼び径": D})  # 送水管の外径
t = lookup(DUCTILE_GX_PIPES, "管厚", where={"管種": 種別, "呼び径": D})  # 送水管の管厚

"""水理計算では呼び径を管内径とし、流速係数には屈曲部などの損失を含んだ値を用いる。"""
C = farm_water.hazen_williams_coefficient()

"""送水ポンプと配水管の条件は、次のとおりとする。"""
N = 1  # 運転台数（ほかに予備 1 台）
N_n = 1450 * u.rpm  # 定格回転速度
eta = assumed(0.65, "同規模の多段渦巻ポンプを想定")  # ポンプ効率
h_p = assumed(2.0 * u.m, "吸込み管、逆止弁、仕切弁の損失")  # ポンプ回りの損失水頭
配水管種 = "硬質ポリ塩化ビニル管"  # 配水管の管種
Q_f = assumed(1.0 * u("m^3/min"), "消火栓 1 栓の使用を想定")  # 防火用水量

"""## 埋設条件と送水管の縦断"""
観測所 = "帯広"  # 最寄りの気象観測所
H = 1.50 * u.m  # 土かぶり
gamma = 18 * u("kN/m^3")  # 土の単位体積重量 @farm:2.6.5
phi = 30 * u.deg  # 埋戻し土の内部摩擦角 @farm:2.6.5
theta_s = 60 * u.deg  # 管底の支持角 @farm:2.6.2

route = read_table("data/route.csv")  # 送水管の縦断（架空）
for station in route:
    x = station["追加距離"]
    z_g = station["地盤高"]
    station["管中心高"] = z_g - H - D_o / 2  # [m, .2f]

L = route[-1]["追加距離"]  # 送水管の延長
