"""The numeric rules for laying a service pipe."""

from calcdocs import CalcError, Quantity, Table, check, formula, lookup, u
from calcdocs.messages import tr
from calcdocs.standards._shared import Verdict
from calcdocs.standards.documents import SERVICE

_PIPING = SERVICE.at("第III章 4.3")

# The source heads the radii "mm". They are centimetres: 25 to 50 times the outside diameter.
_BEND_RADII = Table(
    ["口径 [mm]", "1種 [cm]", "2種 [cm]", "3種 [cm]"],
    [13, 55, 110, None],
    [20, 70, 135, 80],
    [25, 85, 170, 100],
    [30, 105, 210, 120],
    [40, 120, 240, 150],
    [50, 150, 300, 200],
)  # 表III-4-8 ポリエチレン二層管の曲げ半径


@formula(source=_PIPING, symbols={"s": "他の埋設物・構造物との間隔"}, valid="s >= 0 cm")
def check_clearance(s: Quantity) -> Verdict:
    """他の埋設物との離隔"""
    """給水管の漏水や集中荷重による損傷を防ぐため、上下左右の間隔を確保する。"""
    _ok = check(s >= 30 * u.cm, "埋設物との間隔")
    return Verdict(_ok)


@formula(source=_PIPING, symbols={"R": "曲げ半径", "D": "口径"}, valid=["R > 0 cm", "D > 0 mm"])
def check_polyethylene_bend(R: Quantity, D: Quantity, pipe_class: str) -> Verdict:
    """ポリエチレン二層管の曲げ配管

    `pipe_class` is "1種", "2種" or "3種".
    """
    f"""管種は{pipe_class}管とする。"""
    R_min = lookup(_BEND_RADII, _known_class(pipe_class), where={"口径": D})  # 最小曲げ半径
    _ok = check(R >= R_min, "曲げ半径")
    return Verdict(_ok)


def _known_class(pipe_class: str) -> str:
    if pipe_class not in ("1種", "2種", "3種"):
        raise CalcError(
            tr("There is no polyethylene pipe of class {pipe_class!r}.", pipe_class=pipe_class),
            tr('Write "1種", "2種" or "3種".'),
        )
    return pipe_class


@formula(
    source=_PIPING,
    symbols={"R": "管軸線上の曲率半径", "D": "口径", "theta": "曲げ角度", "L_s": "前後の直管部の長さ", "e": "楕円化率"},
    valid=["R > 0 mm", "D > 0 mm", "theta > 0 deg", "L_s >= 0 cm", "e >= 0"],
)
def check_stainless_bend(R: Quantity, D: Quantity, *, theta: Quantity, L_s: Quantity, e: Quantity) -> Verdict:
    """ステンレス鋼管の曲げ配管"""
    _passed = [
        check(R >= 4 * D, "曲率半径"),
        check(theta <= 90 * u.deg, "曲げ角度"),
        check(L_s >= 10 * u.cm, "直管部の長さ"),
        check(e <= 5 * u.percent, "楕円化率"),
    ]
    return Verdict(all(_passed))


@formula(
    source=SERVICE.at("第III章 3.1, 5.1"),
    symbols={"p": "試験水圧", "T": "加圧時間"},
    valid=["p > 0 MPa", "T > 0 min"],
)
def check_pressure_test(p: Quantity, T: Quantity) -> Verdict:
    """分岐から止水栓までの耐圧試験"""
    _passed = [check(p >= 0.75 * u.MPa, "試験水圧"), check(T >= 5 * u.min, "加圧時間")]
    return Verdict(all(_passed))


@formula(
    source=SERVICE.at("第III章 3.1, 3.2"),
    symbols={"D_m": "配水管の口径", "D": "分岐する給水管の口径", "theta": "管頂からの傾き"},
    valid=["D_m > 0 mm", "D > 0 mm", "theta >= 0 deg"],
)
def check_saddle(D_m: Quantity, D: Quantity, theta: Quantity) -> Verdict:
    """サドル分水栓による分岐

    On a main of 400 or 450 mm the bureau must approve the saddle, so that is NG here.
    """
    _passed = [
        check(D_m <= 350 * u.mm, "配水管の口径"),
        check(D < 75 * u.mm, "分岐口径"),
        check(theta <= 45 * u.deg, "据付け角度"),
    ]
    return Verdict(all(_passed))


@formula(
    source=SERVICE.at("第III章 2.3"),
    symbols={"t_1": "管天端までの一層の仕上り厚", "t_2": "その上の一層の仕上り厚", "s": "管上から埋設シートまでの高さ"},
    valid=["t_1 > 0 cm", "t_2 > 0 cm", "s >= 0 cm"],
)
def check_backfill(t_1: Quantity, t_2: Quantity, s: Quantity) -> Verdict:
    """道路の埋戻し

    The guideline puts the marker sheet at 30 or 40 cm; heights between them pass too.
    """
    _passed = [
        check(t_1 <= 15 * u.cm, "人力締固めの層厚"),
        check(t_2 <= 20 * u.cm, "機械締固めの層厚"),
        check(30 * u.cm <= s <= 40 * u.cm, "埋設シートの位置"),
    ]
    return Verdict(all(_passed))
