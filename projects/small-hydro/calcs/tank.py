"""## 設計条件"""

from calcdocs import check, u
from calcdocs.standards.hydro import head_tank, penstock_grade_line, spillway_capacity
from calcs.basin import h_f
from calcs.conditions import Z_1, Q
from calcs.head import D_e, H_b, H_f, h_e, h_gc, h_t, h_v, penstock
from calcs.pressure import T

B = 2.00 * u.m  # 水槽の内幅
L = 4.00 * u.m  # 水槽の長さ（スクリーンまで）
Z_t = 819.100 * u.m  # 側壁の天端標高
Z_b = 816.100 * u.m  # 底版の上面の標高
Z_p = penstock[0]["管中心標高"]  # 呑口の管中心標高

"""
## 容量と被り水深

水位調整が安定する水面積と、非常停止が完了するまでの容量を確保する。
流量は閉鎖時間（@sec:pressure）の間に一様に減るものとする。
空気の混入を防ぐ被り水深は、非常停止開始水位から管頂までとし、管の内径以上とする。
"""
_T_c = T  # 閉鎖時間
T_e = _T_c / 2  # 流量に対する非常停止容量（閉鎖時間の半分） [s, .1f]
tank = head_tank(Q, B=B, L=L, Z_0=Z_1, Z_b=Z_b, Z_p=Z_p, D=D_e, T=T_e)

"""
## 余水吐

水車が止まっても導水路からの流入は続くため、その全量を水槽の余水吐から越流できることを確認する。
"""
Z_o = 818.550 * u.m  # 水槽の余水吐の天端標高
B_s = 2.00 * u.m  # 水槽の余水吐の越流長

H_s = Z_t - h_f - Z_o  # 余裕高を除いて許容する越流水頭 [m, .3f]
Q_s = spillway_capacity(B_s, H_s)
check(Q <= Q_s, "水槽の余水吐の容量")

"""
## 動水勾配

最大使用水量が流れる最も低い水位は非常停止開始水位である。このとき、水圧管に負圧が生じないことを確認する。
曲り、漸縮と弁の損失は、摩擦損失に比例させて各区間に配分する。
"""
_h_w = h_t  # 水槽における損失水頭
_h_i = h_e  # 流入による損失水頭
E_0 = tank.Z_s - _h_w - _h_i  # 呑口に流入した後のエネルギー線の標高 [m, .3f]
k = 1 + (H_b + h_gc + h_v) / H_f  # 摩擦損失の割増率 [.3f]
penstock_grade_line(penstock, Q, E_0, k)
