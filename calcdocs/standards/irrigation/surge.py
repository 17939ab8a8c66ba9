"""The empirical surge pressures for gravity lines, and the choice between those and a calculated one."""

from calcdocs import CalcError, Quantity, check, formula, require, u
from calcdocs.messages import tr
from calcdocs.standards._shared import Acceptance, refuse_non_flags
from calcdocs.standards.documents import IRRIGATION


@formula(source=IRRIGATION.at("4.3.2(1)"), symbols={"p_w": "設計流量が流れるときの動水圧"}, valid="p_w >= 0 MPa")
def open_system_surge(p_w: Quantity) -> Quantity:
    """オープンタイプの経験則"""
    p_e = 20 * u.percent * p_w  # 経験則による水撃圧 [MPa, .3f]
    return p_e


@formula(source=IRRIGATION.at("4.3.2(1)"), symbols={"p_s": "静水圧"}, valid="p_s >= 0 MPa")
def closed_system_surge(p_s: Quantity) -> Quantity:
    """クローズド及びセミクローズドタイプの経験則"""
    if p_s < 0.35 * u.MPa:
        p_e = 100 * u.percent * p_s  # 経験則による水撃圧 [MPa, .3f]
    else:
        p_e = max(40 * u.percent * p_s, 0.35 * u.MPa)  # 経験則による水撃圧 [MPa, .3f]
    return p_e


@formula(source=IRRIGATION.at("4.3.1"), symbols={"p_s": "最大の静水圧"}, valid="p_s >= 0 MPa")
def require_empirical_allowed(p_s: Quantity, *, open_type: bool = False, paddy_hydrants: bool = False) -> None:
    """経験則だけで推定してよい条件

    An error unless the line is of the open type, or a low-pressure paddy distribution line with hydrants.
    """
    refuse_non_flags(open_type=open_type, paddy_hydrants=paddy_hydrants)
    if open_type:
        "オープンタイプのパイプラインであるため、水撃圧は経験則により推定する。"
    elif paddy_hydrants:
        require(p_s < 0.35 * u.MPa, "給水栓を有する水田配水系パイプラインで、低圧であること")
    else:
        cause = tr("The guideline allows the empirical rule alone only for open lines and low-pressure paddy lines.")
        raise CalcError(cause, tr("Calculate the surge with valve_closure(), and compare it with adopted_surge()."))


@formula(
    source=IRRIGATION.at("4.3.1"),
    symbols={"p_c": "計算による水撃圧", "p_e": "経験則による水撃圧"},
    valid=["p_c >= 0 MPa", "p_e >= 0 MPa"],
)
def adopted_surge(p_c: Quantity, p_e: Quantity, *, accept: Acceptance = "") -> Quantity:
    """水撃圧の採用値

    The larger of the two. A calculated value above the empirical one is an NG, as the guideline asks for it to be
    brought down first; `accept` is the reason why it cannot be.
    """
    """
    計算値は、弁の操作を遅くするなどして経験則の値以下とし、計算に含まれない不確定要素を考えて経験則の値を採用する。
    経験則の値以下にできない場合は、計算値を採用する。
    """
    check(p_c <= p_e, "計算による水撃圧が経験則の値以下", accept=accept)
    p_d = max(p_c, p_e)  # 設計に用いる水撃圧 [MPa, .3f]
    return p_d
