"""## 最小口径（参考）

仮定した口径にどれだけの余裕があるかを示す。
"""

from calcdocs.standards.service import choose_bores
from calcs.conditions import p_0, pipes, rules

smallest = choose_bores(pipes, p_0, rules)
