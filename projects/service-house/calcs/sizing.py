"""## 最小口径（参考）"""

from calcdocs.standards.service import choose_bores
from calcs.conditions import p_0, pipes, rules

smallest = choose_bores(pipes, p_0, rules)
