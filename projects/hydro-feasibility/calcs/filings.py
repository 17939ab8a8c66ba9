"""## 電気事業法

この法律のダムは、堤高を問わず、発電のために河川の流水を貯留または取水する工作物をいう。
"""

from calcdocs import assumed
from calcdocs.standards.hydro_feasibility import required_filings
from calcs.conditions import Q
from calcs.output import P

ダム = assumed("あり", "取水ダムをダムとして扱う")  # ダムの有無（あり、なし）
filings = required_filings(P, Q, dam=ダム != "なし")
_kind = filings.kind

"""## そのほかの法令

出力や水量によらず、地点に応じて河川法（水利使用許可）、砂防法、自然公園法、道路法、森林法、農地法、建築基準法などの
手続きを確認する [@hydro:2.3.13]。
"""
