"""## 所要水頭と判定

各区間の流量は、下流で同時に使用する給水用具の使用水量の和とする。
"""

from calcdocs.standards.service import direct_supply
from calcs.conditions import p_0, pipes, rules

supply = direct_supply(pipes, p_0, rules)
