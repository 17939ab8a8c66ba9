"""## Channel"""

from calcdocs import check, choose, equation, formula, pi, solve, sqrt, u
from calcs.runoff import Q

b = 0.60 * u.m  # Width of the channel
d = 0.45 * u.m  # Depth of the channel
f = 0.10 * u.m  # Freeboard
S = 0.30 * u.percent  # Gradient of the channel and the culvert
n = 0.013 * u("s/m^(1/3)")  # Roughness of concrete
g = 9.81 * u("m/s^2")  # Acceleration of gravity


@formula(symbols={"A": "Flow area", "R": "Hydraulic radius"})
def manning(A, R):
    """Manning's formula"""
    Q_m = A * R ** (2 / 3) * sqrt(S) / n
    return Q_m


h = solve(lambda h: manning(A=b * h, R=b * h / (b + 2 * h)), equals=Q, between=(0.01 * u.m, 1 * u.m))  # Normal depth [m, .3f]
check(h + f <= d, "Freeboard")

"The critical depth is that at which the specific energy is least."


@equation
def energy(E, y, Q, b, g):
    """Specific energy at depth y"""
    return E == y + Q**2 / (2 * g * b**2 * y**2)


y_c = energy.stationary_point("E", "y", Q=Q, b=b, g=g)  # Critical depth [m, .3f]
check(h >= 1.1 * y_c, "Flow is clear of critical")
check(Q / (b * h) >= 1.2 * u("m/s"), "Self-cleansing velocity", accept=("The channel is open, and is swept each month.", 1.1 * u("m/s")))

"""## Culvert

The smallest pipe that carries the design flow when running full is taken.
"""
D = choose([375, 450, 525, 600] * u.mm, lambda D: manning(A=pi * D**2 / 4, R=D / 4) >= Q)  # Diameter of the culvert
