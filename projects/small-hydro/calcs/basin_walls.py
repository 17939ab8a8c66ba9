"""
## 断面力

沈砂池を、U 型水路として長さ 1 m あたりで計算する。
断水時は、安全側に、埋戻しを天端まで見込み、その上に積雪を載せる。
側壁に水圧を見込まないため、地下水位が底版の上面より低いことを確認する。
"""

from calcdocs import Table, check, u
from calcdocs.standards.concrete import choose_bars, section_stresses
from calcdocs.standards.earth import rankine_active
from calcdocs.standards.hydro_structures import u_channel
from calcs.basin import B
from calcs.basin_stability import H_u, H_w, t_b, t_w
from calcs.concrete import allowable, c
from calcs.materials import gamma_c, gamma_s, gamma_w, phi, q_s

check(H_u <= t_b, "側壁の背面の地下水位")
K = rankine_active(phi)
channel = u_channel(B, H_w, t_2=t_w, t_3=t_b, q=q_s, K=K, gamma=gamma_s, gamma_c=gamma_c)

"""
天端まで満水したときは、安全側に両側の埋戻しを無視する。側壁と底版は内面が引張となり、底版には軸引張力も生じる。
水の重量は、直下の地盤反力と相殺する。
"""
S_w = gamma_w * H_w**2 / 2 * (1 * u.m)  # 満水時の側壁下端のせん断力 [kN, .2f]
M_w = S_w * (H_w / 3 + t_b / 2)  # 満水時の側壁下端の曲げモーメント [kN*m, .2f]
M_b = M_w + channel.q_b * (B + t_w) ** 2 / 8 * (1 * u.m)  # 満水時の底版中央の曲げモーメント [kN*m, .2f]
_empty = [[row.key, row["h"], row["M"], row["N"], row.get("S")] for row in channel.sections]
_full = [["側壁 満水時", t_w, M_w, 0, S_w], ["底版 満水時", t_b, M_b, -S_w, None]]
_sections = Table(["断面", "h [mm]", "M [kN*m]", "N [kN]", "S [kN]"], *_empty, *_full)

"""
## 配筋と判定

応力度の計算方法は@sec:culvertと同じである。
"""
主鉄筋 = choose_bars(_sections, c, allowable)
stresses = section_stresses(_sections, 主鉄筋, c, allowable, worked=False)
