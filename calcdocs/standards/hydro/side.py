"""A side intake, from the river to the tank."""

from typing import NamedTuple

from calcdocs import Quantity, check, figure, formula, round_up, solve, u
from calcdocs.standards.channel import subcritical_depth
from calcdocs.standards.constants import GRAVITY
from calcdocs.standards.documents import HYDRO
from calcdocs.standards.hydro import sketches
from calcdocs.standards.hydro.head import screen_loss


class SideIntake(NamedTuple):
    velocities: tuple[Quantity, ...]  # after the entrance, between the bars, before and after the taper, in the tank
    drops: tuple[Quantity, ...]  # at the entrance, the screen, the taper and the expansion
    Deltah: Quantity  # their sum
    Deltah_d: Quantity  # with its margin, rounded up
    Z: Quantity  # the tank's level
    ok: bool


@formula(
    source=HYDRO.at("3.4.3(2)"),
    symbols={
        "Q": "使用水量",
        "Z_0": "取水位（取水ダムの天端）",
        "Z_1": "流入口の敷高",
        "B_1": "流入口の幅",
        "f_e": "流入損失係数",
        "f_r": "スクリーンの損失係数",
        "t": "バーの厚さ",
        "b": "バーの純間隔",
        "Z_2": "漸縮後の敷高",
        "B_2": "漸縮後の幅",
        "f_gc": "漸縮損失係数",
        "Z_3": "水槽の敷高",
        "B_3": "水槽の幅",
        "alpha": "塵芥による割増率",
        "margin": ("m", "余裕"),
        "v_a": "流入流速の上限",
        "g": "重力加速度",
    },
    valid=["Z_1 < Z_0", "Z_3 <= Z_2", "B_2 <= B_1", "B_2 < B_3", "t > 0 mm", "b > 0 mm", "margin >= 0", "v_a > 0 m/s"],
)
def side_intake(
    Q: Quantity,
    Z_0: Quantity,
    *,
    Z_1: Quantity,
    B_1: Quantity,
    f_e: float,
    f_r: Quantity,
    t: Quantity,
    b: Quantity,
    Z_2: Quantity,
    B_2: Quantity,
    f_gc: float,
    Z_3: Quantity,
    B_3: Quantity,
    alpha: float = 3,
    margin: Quantity = 20 * u.percent,
    v_a: Quantity = 0.5 * u.m / u.s,
    g: Quantity = GRAVITY,
) -> SideIntake:
    """側方取水口の水面低下量

    The expansion loses the whole of (v₁ − v₂)²/2g. The source reduces that again by a coefficient.
    """
    """**流入口**"""
    E_1 = Z_0 - Z_1  # 流入口の比エネルギー [m, .4f]
    h_1 = subcritical_depth(E_1, Q, B_1, f=f_e, g=g)  # 流入後の水深 [m, .4f]
    v_1 = Q / (B_1 * h_1)  # 流入後の流速 [m/s, .3f]
    Deltah_e = E_1 - h_1  # 流入口における水面低下量 [m, .4f]
    ok = check(v_1 <= v_a, "流入流速")
    """**スクリーン**"""
    h_r = screen_loss(f_r, v_1, alpha, g=g)  # [m, .4f]
    E_r = h_1 + v_1**2 / (2 * g) - h_r  # スクリーン通過後の比エネルギー [m, .4f]
    B_r = B_1 * (b / (t + b))  # バーの間の通水幅 [m, .4f]
    h_2 = subcritical_depth(E_r, Q, B_r, g=g)  # スクリーン通過後の水深 [m, .4f]
    v_r = Q / (B_r * h_2)  # バーの間の流速 [m/s, .3f]
    Deltah_r = h_1 - h_2  # スクリーンによる水面低下量 [m, .4f]
    """**漸縮部**"""
    v_2 = Q / (B_1 * h_2)  # 漸縮前の流速 [m/s, .3f]
    E_3 = h_2 + v_2**2 / (2 * g) + (Z_1 - Z_2)  # 漸縮後の敷高に対する比エネルギー [m, .4f]
    h_3 = subcritical_depth(E_3, Q, B_2, f=f_gc, g=g)  # 漸縮後の水深 [m, .4f]
    v_3 = Q / (B_2 * h_3)  # 漸縮後の流速 [m/s, .3f]
    Deltah_c = h_2 + (Z_1 - Z_2) - h_3  # 漸縮部における水面低下量 [m, .4f]
    """**水槽への急拡**"""
    """水面は、流速水頭の減少から損失 $(v_3 - v_4)^2/2g$ を引いた $v_4 (v_3 - v_4)/g$ だけ上がる。"""
    h_0 = h_3 + (Z_2 - Z_3)  # 水面が変わらないときの水槽の水深 [m, .4f]
    h_4 = solve(
        lambda h: h - (Q / (B_3 * h)) * (v_3 - Q / (B_3 * h)) / g, equals=h_0, between=(h_0, h_0 + v_3**2 / g)
    )  # 水槽の水深 [m, .4f]
    v_4 = Q / (B_3 * h_4)  # 水槽の流速 [m/s, .3f]
    Deltah_se = h_0 - h_4  # 急拡部における水面低下量 [m, .4f]
    """**合計**"""
    Deltah = Deltah_e + Deltah_r + Deltah_c + Deltah_se  # 水面低下量の和 [m, .4f]
    Deltah_d = round_up(Deltah * (1 + margin), 0.01 * u.m)  # 余裕を見込んだ水面低下量 [m, .3f]
    Z = Z_0 - Deltah_d  # 水槽基準水位 [m, .3f]
    figure(sketches.side_intake(Z_0, Z, (Z_1, Z_2, Z_3)), "側方取水口の水位（縦断図、横方向は縮尺なし）")
    _drops = Deltah_e, Deltah_r, Deltah_c, Deltah_se
    return SideIntake((v_1, v_r, v_2, v_3, v_4), _drops, Deltah, Deltah_d, Z, ok)
