"""# 試算"""

import sympy

from calcdocs import Table, choose, equation, interpolate, lookup, pi, solve, u
from calcs.conditions import Q, sizes, v_a


@equation
def continuity(Q, A, v):
    """連続の式"""
    return Q == A * v  # noqa: SIM300


_factors = Table(["種別", "土被り [m]", "係数"], ["A", 1.0, 0.5], ["B", 2.0, 0.4])  # 係数表
D = choose(sizes, lambda D: Q / (pi * D**2 / 4) <= v_a)  # 口径
d = solve(lambda d: Q / (pi * d**2 / 4), equals=v_a, between=(10 * u.mm, 1 * u.m))  # 必要内径 [mm, .1f]
A = continuity.solve_for("A", Q=Q, v=v_a)  # 必要流積
k_1 = lookup(_factors, "係数", where={"種別": "B"})  # 係数
k_2 = interpolate(_factors, "係数", at={"土被り": 1.5 * u.m})  # 係数
x = sympy.Symbol("x")
slope = sympy.diff(x**2, x)  # 勾配
