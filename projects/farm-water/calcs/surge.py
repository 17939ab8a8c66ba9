"""## 計算条件と負圧対策

停電で送水ポンプが急停止すると、圧力はまず下がり、逆止弁が閉じたあとに上がる。
指針の手順で計算諸元を求め、パーマキアン線図の読取りに代えて特性曲線法で最低・最高圧力線を求める。
"""

from calcdocs import assumed, check, choose, figure, u
from calcdocs.standards.pipeline import profile_chart
from calcdocs.standards.surge import flywheel_effect, mirrored_rise, pipe_modulus, pump_constants, pump_trip
from calcs.conditions import D, L, N, N_n, Q, Z_d, Z_l, Z_s, Z_u, eta, g, p_s, rho, route, t
from calcs.main import H_p, P_m, Q_n, h_l, line

GD_squared_2 = assumed(4.0 * u("N*m^2"), "架空の値。製作者の値で確かめる")  # 電動機の慣性効果
h_0 = assumed(1.25, "架空の値。性能曲線で確かめる")  # 締切り揚程の規定全揚程に対する比
m_0 = assumed(0.50, "架空の値。性能曲線で確かめる")  # 締切りトルクの規定トルクに対する比
h_a = 5.0 * u.m  # 許容する負圧の水頭 @farm:2.5.3
D_f = 0.45 * u.m  # フライホイールの外径

E = pipe_modulus("ダクタイル鋳鉄管")

r"""
負圧対策はフライホイールによる [@farm:2.5.4]。幅を変えて次節以降の計算を繰り返し、管頂の最小圧力水頭 $h_\mathrm{min}$ が許容値に収まる最小の幅とする。
解析は配水池の計画水位で行うため、低水位までの水位差を許容値に余裕として見込む。
幅 0 は対策をしない場合である。−10 m 以下の値は水柱分離が生じることを示すだけで、実際の圧力ではない。
"""


def h_min(B):
    pump = pump_constants(N=N, Q_n=Q_n, H_n=H_p, N_n=N_n, eta_n=eta, P=P_m, GD_squared_2=GD_squared_2, GD_squared_3=flywheel_effect(D_f, B), D=D, L=L, t=t, E=E, h_l=h_l)
    return pump_trip(route, line.heads, Q=Q, D=D, a=pump.a, Z_s=Z_s, H_n=H_p, K=pump.K, h_0=h_0, m_0=m_0, h_a=h_a).h_min


h_b = (Z_d - Z_l) - h_a  # 管頂の圧力水頭の下限 [m, .2f]
B = choose([0, 20, 40, 60] * u.mm, lambda B: h_min(B) >= h_b)  # フライホイールの幅

"""## 計算諸元

項目の番号は、指針の計算手順の表による。
"""
GD_squared_3 = flywheel_effect(D_f, B)
pump = pump_constants(N=N, Q_n=Q_n, H_n=H_p, N_n=N_n, eta_n=eta, P=P_m, GD_squared_2=GD_squared_2, GD_squared_3=GD_squared_3, D=D, L=L, t=t, E=E, h_l=h_l)

"""## 最低・最高圧力線と負圧の判定"""
trip = pump_trip(route, line.heads, Q=Q, D=D, a=pump.a, Z_s=Z_s, H_n=H_p, K=pump.K, h_0=h_0, m_0=m_0, h_a=h_a)

"""## 水撃圧と設計水圧

水撃圧は、解析による上昇水頭と、指針に従って最低圧力線を折り返した上昇水頭の大きい方から求め、送水管の全線に用いる。
"""
DeltaH_m = mirrored_rise(Z_d, trip.H_min)
DeltaH_d = max(trip.DeltaH, DeltaH_m)  # 設計に用いる水撃圧水頭 [m, .2f]
p_d = rho * g * DeltaH_d  # 水撃圧 [MPa, .3f]
p = p_s + p_d  # 送水管の設計水圧 [MPa, .3f]
H_d = Z_d + DeltaH_d  # 設計水圧線の標高 [m, .2f]
figure(profile_chart(route, static=Z_d, grade=line.heads, design=H_d), "送水管の設計水圧線")

"""送水管の弁を閉じたままポンプを運転しても、設計水圧を超えないことを確かめる。"""
H_c = Z_u + h_0 * H_p  # 締切り運転時の水位 [m, .2f]
check(H_c <= H_d, "締切り運転時の水圧")
