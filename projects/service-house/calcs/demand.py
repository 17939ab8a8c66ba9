"""## 計画使用水量"""

from calcdocs.standards.service import flow_from_fixtures
from calcs.conditions import pipes

Q = flow_from_fixtures(pipes)
