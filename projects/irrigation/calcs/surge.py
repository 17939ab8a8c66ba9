"""## 圧力波の伝播速度

水撃圧は計算により求め、経験則の値と対比して採用値を決める [@irrigation:4.3.1]。
管材料の縦弾性係数は、営農飲雑用水施設の指針の値を用いる。
"""

from calcdocs import assumed, check, figure, u
from calcdocs.standards import irrigation
from calcdocs.standards.pipeline import profile_chart
from calcdocs.standards.surge import joukowsky_head, pipe_modulus, round_trip_time, valve_closure, wave_speed
from calcs.conditions import H_h, H_r, L, by_reach, gamma_w, p_e, p_s, route, sections
from calcs.flow import line

E = pipe_modulus("硬質ポリ塩化ビニル管")
for section in sections:  # 区間ごとの圧力波の伝播速度
    section["a"] = wave_speed(section["D"], section["t"], E)  # 伝播速度

"""## 急閉そくの場合の目安

圧力波が往復するより短い時間で弁を閉じた場合の水撃圧を、最大の伝播速度と流速から見積もる。
"""
a_max = max(sections["a"])  # 最大の伝播速度
mu = round_trip_time(L, a_max)
DeltaH_j = joukowsky_head(a_max, line.v_max)
p_j = gamma_w * DeltaH_j  # 急閉そくによる水撃圧 [MPa, .3f]
if p_j > p_e:
    """急閉そくでは経験則の値を上回るため、往復時間より十分長い時間をかけて弁を閉じる必要がある。"""

"""## 弁閉そく時の解析

計画最大流量から、2 か所の分水弁と末端の弁を同時に閉じる。上流の水位は、負圧に対して厳しい調整池の低水位とする。
低水位では弁で減じる水頭が小さく、水位の上昇量も高水位の場合より大きい。
閉そく時間は、弁の全行程ではなく、有効開口面積が減り始めてから 0 になるまでの時間である。
"""
T_v = assumed(60 * u.s, "弁の仕様に定める")  # 弁の閉そく時間
h_a = assumed(0 * u.m, "負圧を許さない")  # 許容する負圧の水頭

if line.H_n > H_r:
    route[-1]["放流水位"] = H_r
    closure = valve_closure(route, line.heads, a=by_reach("a"), valves=list(sections["終点"]), T_v=T_v, h_a=h_a)
    p_c = gamma_w * closure.DeltaH  # 計算による水撃圧 [MPa, .3f]
else:
    """計画最大流量が末端水槽まで流れないため解析はできず、急閉そくの値を用いる。"""
    p_c = p_j  # 計算による水撃圧 [MPa, .3f]

"""## 水撃圧の採用値と設計水圧

解析による上昇量を水撃圧とし、静水位（高水位）による静水圧に加える。管種が全線で同じであるため、最大の静水圧と最大の水撃圧を全線に用いる。
"""
p_d = irrigation.adopted_surge(p_c, p_e)
p = p_s + p_d  # 設計水圧 [MPa, .3f] @irrigation:3.3
check(p <= 1.0 * u.MPa, "各種損失を割合で見込める設計水圧")  # @irrigation:4.2.3
H_d = H_h + p_d / gamma_w  # 設計水圧線の標高 [m, .2f]
figure(profile_chart(route, static=H_h, grade=line.heads, design=H_d), "幹線の縦断と設計水圧線", label="design")
