from calcdocs import Table, check, lookup, u
from calcs.conditions import pipes
from calcs.head import supply

# 読取り値は、この経路と口径のものである。配管が変われば、この節は計算書に載らない。
_nodes = supply.path[:0:-1]  # 末端から
_rows = [lookup(pipes, where={"下流": node}) for node in _nodes]
_bores = [row["口径"].m_as("mm") for row in _rows]
_is_the_example = bool(_nodes == ("A", "G", "H", "K", "N") and _bores == [13, 25, 25, 25, 25])

if _is_the_example:
    path = Table(
        {
            "区間": ["A～G", "G～H", "H～K", "K～N", "N～O"],
            "動水勾配 I [‰]": [230, 13, 13, 48, 120],
            "延長 L [m, .1f]": [row["延長"] for row in _rows],
            "器具の損失 h_e [m, .2f]": [0.80, 0.00, 0.00, 0.00, 3.20],
            "立上げ高さ z [m, .1f]": [row.get("立上げ高さ") or 0 * u.m for row in _rows],
        }
    )  # 流量図の読取り値による、最も不利な経路の所要水頭 @guide:第V章 2.3 の 3
    path["H_s"] = path["動水勾配 I"] * path["延長 L"] + path["器具の損失 h_e"] + path["立上げ高さ z"]  # 所要水頭 [m, .2f]
    H_c = sum(path["H_s"])  # 流量図による全所要水頭 [m, .2f]
    _H_f = supply.H  # 公式による全所要水頭
    e = abs(H_c - _H_f) / _H_f  # 公式による値との差 [%, .1f]
    check(e <= 5 * u.percent, "流量図による値と公式による値の差")
