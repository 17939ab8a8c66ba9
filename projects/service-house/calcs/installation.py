"""## 施工の基準"""

from calcdocs import u
from calcdocs.standards.service import check_clearance, check_polyethylene_bend, check_pressure_test
from calcs.conditions import pipes

s = 40 * u.cm  # 他の埋設物との間隔
R = 100 * u.cm  # ポリエチレン二層管の曲げ半径
p_t = 0.75 * u.MPa  # 試験水圧
T = 5 * u.min  # 加圧時間

_bores = pipes.without_blanks("口径")["口径"]
_D = _bores.max()  # 最大の口径

check_clearance(s)
check_polyethylene_bend(R, _D, "1種")
check_pressure_test(p_t, T)
