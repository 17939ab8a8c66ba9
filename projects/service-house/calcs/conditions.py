"""## 水圧と配管"""

from calcdocs import assumed, read_table, u
from calcdocs.standards.service import Rules

p_0 = 0.2 * u.MPa  # 配水管の水圧 @guide:第V章 2.3 の 3
v_a = assumed(3.0 * u("m/s"), "給水栓の直前の短い管を含む上限")  # 許容流速
m = 0 * u.percent  # 損失水頭の割増率
区分 = "1時間以内"  # メーターの許容流量の区分 @guide:第V章 2.5

"""@tbl:conditions.pipes の流量は、同時に使用する給水用具にだけ記す。器具損失の単位は m である。"""
pipes = read_table("data/pipes.csv")  # 配管の区間
rules = Rules(v_a=v_a, margin=m, meter_use=区分)
