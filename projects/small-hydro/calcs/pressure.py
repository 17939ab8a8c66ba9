"""
## 設計条件

設計内圧は、静水圧に水撃圧を加えた値とする。
水撃圧は、計算値が小さくても、[@hydro:3.5.4] の計算事例にならって静水圧の一定の割合を見込む。
管種の判定の割増率は、FRPM 管の事例では 1.1、ポリエチレン管の事例では 1.0 である。
@tbl:pressure.classes のうち、ポリエチレン管の弾性係数と許容内圧は同書による。
管厚は内径に合わせた値、鋼管の値は仮定であり、実際の設計では製造者の値を用いる。
"""

from calcdocs import assumed, check, read_table, u
from calcdocs.standards.hydro_structures import allievi_rise, design_pressures, equivalent_pipe
from calcs.conditions import Z_1, H_g, Q
from calcs.head import penstock
from calcs.materials import gamma_w

classes = read_table("data/pipe_classes.csv")  # 管種ごとの諸元
T = assumed(30 * u.s, "製造者に指定する下限")  # 閉鎖時間
r_min = 20 * u.percent  # 静水圧に対する水撃圧の下限 @hydro:3.5.4
k = 1.0  # 管種の選定に用いる割増率 @hydro:3.6.5

"""## 水撃圧"""
pipe = equivalent_pipe(penstock, classes, Q)
rise = allievi_rise(H_g, L=pipe.L_0, a=pipe.a_0, v=pipe.v_0, T_v=T, r_min=r_min)

"""## 設計内圧と管種の判定"""
_reason = "水撃圧の計算値では許容内圧以内であることを別に照査するため。製造者の解析値で超えるときは、管種の境界を上流へ移す。"
profile = design_pressures(penstock, classes, Z_0=Z_1, h=rise.h, k=k, accept=(_reason, 105 * u.percent))

# The reason above holds only while this check, which nothing excuses, passes at every station.
"""
## 水撃圧の計算値による照査

管種の境界は [@hydro:3.4.1] の計算事例のままであり、動かせば@sec:headの損失水頭が変わる。
水撃圧に下限を設けない場合について、許容内圧に対する比が最大の測点を照査する。
設計内圧による管の応力は@sec:strengthで照査する。
"""


def _worst(h):
    return max(profile, key=lambda row: (row["H_s"] + h * row["追加距離"] / pipe.L_0) / row["許容内圧"])


_point = _worst(rise.h_0)
f"""その測点は {_point["測点"]}（{_point["管種"]}）である。"""
_x = _point["追加距離"]  # 追加距離
_p_a = _point["許容内圧"]  # 許容内圧
p_0 = gamma_w * (_point["H_s"] + rise.h_0 * (_x / pipe.L_0))  # 水撃圧の計算値による内圧 [MPa, .3f]
check(k * p_0 <= _p_a, "水撃圧の計算値による耐圧")
