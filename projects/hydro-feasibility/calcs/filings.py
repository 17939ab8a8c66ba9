"""## 電気事業法

この法律のダムは、堤高を問わず、発電のために河川の流水を貯留または取水する工作物をいう。
"""

from calcdocs import assumed, check
from calcdocs.standards.hydro_feasibility import required_filings
from calcs.conditions import Q
from calcs.cost import _works
from calcs.output import P_max

ダム = assumed("あり", "取水ダムをダムとして扱う")  # ダムの有無（あり、なし）
if ダム == "なし":
    n_d = len(_works[_works["工種"] == "取水ダム"])  # 建設工事費に計上した取水ダムの数
    check(n_d <= 0, "ダムの有無と工種の整合")
filings = required_filings(P_max, Q, dam=ダム != "なし")
_kind = filings.kind

"""## そのほかの法令

出力や水量によらず、地点に応じて河川法（水利使用許可）、砂防法、自然公園法、道路法、森林法、農地法、建築基準法などの
手続きを確認する [@hydro:2.3.13]。
"""
