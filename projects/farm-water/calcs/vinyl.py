"""管網に用いる口径ごとに、@sec:distributionの最大静水圧と経験的な水撃圧、土圧、T-25 荷重に対して照査する。"""

from calcdocs import Table
from calcdocs.standards import farm_water
from calcdocs.standards.buried import pvc_pipe
from calcs.conditions import H, gamma, theta_s
from calcs.distribution import p_s, sizes

p_d = farm_water.empirical_surge("硬質ポリ塩化ビニル管")

pipes = Table({"管": sizes.keys, "呼び径 [mm]": sizes["呼び径"]})  # 配水管の照査
for pipe in pipes:
    vinyl = pvc_pipe(pipe["呼び径"], H, theta_s, p_s=p_s, p_d=p_d, gamma=gamma, sketch=False)
