"""# 設計条件 {#sec:conditions}"""

from calcdocs import assumed, chart_reading, u

Q = 20 * u("L/s")  # 設計流量 @guide:2.1
v_a = 2.0 * u("m/s")  # 許容流速
n = assumed(0.013, "実績による")  # 粗度係数
f_e = chart_reading(0.5, "流入口の図")  # 流入損失係数
r = 1 / 3  # 比
kind = "DIP"  # 管種
sizes = [100, 125, 150] * u.mm  # 口径の候補
