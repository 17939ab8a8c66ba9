from calcdocs import Table, check, lookup, u
from calcs.conditions import pipes
from calcs.head import supply

# 読取り値は、この経路と口径のものである。配管が変われば、この節は計算書に載らない。
_path = [(node, lookup(pipes, "口径", where={"下流": node}).m_as("mm")) for node in supply.path[1:]]
_is_the_example = bool(_path == [("N", 25), ("K", 25), ("H", 25), ("G", 25), ("A", 13)])

if _is_the_example:
    """## 流量図による値との照合（参考）

    所要水頭を決める経路を、流量図から読み取った動水勾配で計算する。
    """
    path = Table(
        ["下流", "動水勾配 I [‰]", "器具の損失 h_e [m]"],
        ["A", 230, 0.80],
        ["G", 13, 0.00],
        ["H", 13, 0.00],
        ["K", 48, 0.00],
        ["N", 120, 3.20],
    )  # 流量図の読取り値による所要水頭 @guide:第V章 2.3 の 3
    for reach in path:
        L = lookup(pipes, "延長", where={"下流": reach["下流"]})  # 延長
        z = lookup(pipes, "立上げ高さ", where={"下流": reach["下流"]})  # 立上げ高さ
        reach["H_s"] = reach["動水勾配 I"] * L + reach["器具の損失 h_e"] + z  # 所要水頭 [m, .2f]
    H = sum(path["H_s"])  # 流量図による全所要水頭 [m, .2f]
    _H_f = supply.H  # 公式による全所要水頭
    e = abs(H - _H_f) / _H_f  # 公式による値との差 [%, .1f]
    check(e <= 5 * u.percent, "流量図による値と公式による値の差")
