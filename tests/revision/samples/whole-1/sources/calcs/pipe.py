"""# 管路"""

from calcdocs import Sketch, check, figure, formula, pi, read_table, require, round_up, u
from calcs.conditions import Q, n, v_a


@formula(units={"D": "m", "return": ""}, source="@guide:3.4", symbols={"D": "内径", "n": "粗度係数"}, valid="D <= 2 m")
def friction_factor(n, D):
    """摩擦損失係数"""
    return 124.5 * n**2 / D ** (1 / 3)


@formula
def circle(D):
    """円形断面"""
    A = pi * D**2 / 4  # 流積
    R = D / 4  # 径深
    return {"A": A, "R": R}


def spare(length):
    return length / 10


require(n < 0.02, "滑らかな管")
reaches = read_table("data/reaches.csv")  # 区間
for reach in reaches:
    v = Q / (pi * reach["内径"] ** 2 / 4)  # 流速
    check(v <= v_a, "流速")
L = sum(reaches["延長"])  # 総延長 [m, .1f]
D = 150 * u.mm  # 内径
f = friction_factor(n=n, D=D)  # 摩擦損失係数 [.4f]
section = circle(D)
L_s = spare(L)  # 予備 [m]
L_s = round_up(L_s, 7 * u.m)  # 予備
if 250 * u.m < L:  # noqa: SIM108
    k = 1.1  # 割増し
else:
    k = 1.0  # 割増し
check(k * L <= 400 * u.m, "延長")  # @memo
check(200 * u.mm <= D, "最小口径", accept="既設管のため")
f"""総延長は {L}、区間は {"二つ"} である。"""

_plan = Sketch("m")
_plan.dimension((0 * u.m, 0 * u.m), (L, 0 * u.m), "L")
figure(_plan, "平面", label="plan", width=80 * u.mm)
