"""## 送水管（ダクタイル鋳鉄管）

@sec:mainの静水圧、@sec:surgeの水撃圧、土圧、T-25 のトラック 2 台による荷重から必要な管厚を求め、これを満たす最も薄い管種を調べる。
"""

from calcdocs import Table, assumed, check, read_table, u
from calcdocs.standards import farm_water
from calcdocs.standards.buried import ductile_pipe, polyethylene_pipe, pvc_pipe
from calcs import distribution, main, surge
from calcs.burial import ditch
from calcs.conditions import D, H, gamma, phi, t, theta_s, 種別, 配水管種

iron = ductile_pipe(D, H, theta_s, p_s=main.p_s, p_d=surge.p_d, gamma=gamma, B=ditch.B, phi=phi)  # 送水管

f"""上で照査した管種は {iron.pipe_class}である。採用する{種別}の管厚（水撃圧の計算に用いた値）も確かめる。"""
check(iron.T_r <= t, "送水管の採用管厚")

"""## 配水管（硬質ポリ塩化ビニル管）

管網に用いる口径ごとに、@sec:distributionの最大静水圧と経験的な水撃圧、土圧、T-25 荷重に対して照査する。
"""
p_e = farm_water.empirical_surge(配水管種)

_pipes = read_table("data/pipes.csv")
_bores = sorted(set(_pipes["内径"].m_as("mm")))
sizes = Table({"管": [f"VP {bore:g}" for bore in _bores], "呼び径 [mm]": _bores})  # 配水管の照査
for size in sizes:
    vinyl = pvc_pipe(size["呼び径"], H, theta_s, p_s=distribution.p_s, p_d=p_e, gamma=gamma, sketch=False)

"""## 配水管の代替管種（ポリエチレン管）

地盤が変動しやすい区間ではポリエチレン管に替えることがあるため、管網の最大の口径で照査しておく。
"""
E = assumed(700 * u("N/mm^2"), "指針の参考表を再現する値。実施設計では製作者の値による")  # 曲げ弾性率
sigma_a = assumed(8.0 * u("N/mm^2"), "実施設計では製作者の値による")  # 許容曲げ応力度
D_max = max(sizes["呼び径"])  # 管網の最大の口径

poly = polyethylene_pipe(D_max, H, theta_s, E=E, sigma_a=sigma_a, p_s=distribution.p_s, p_d=p_e, gamma=gamma)  # 代替管種
