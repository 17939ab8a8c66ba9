"""## Dimensions and materials"""

from calcdocs import Sketch, Table, chart_reading, check, figure, formula, u

H = 1.70 * u.m  # Height of the wall
B = 1.40 * u.m  # Width of the base
t = 0.20 * u.m  # Thickness of the stem and the base
L = 2.00 * u.m  # Length of a unit
gamma_c = 24 * u("kN/m^3")  # Unit weight of concrete
gamma_s = 18 * u("kN/m^3")  # Unit weight of the fill
K_a = chart_reading(0.30, "earth pressure (synthetic)")  # Active pressure coefficient
mu = 0.60  # Friction under the base
q_a = 120 * u("kN/m^2")  # Allowable ground pressure

wall = Sketch("m, .2f")
wall.rectangle((t, t), B - t, H - t, fill="soil", style="none")
wall.polygon((0, 0), (B, 0), (B, t), (t, t), (t, H), (0, H), fill="concrete")
wall.dimension((0, 0), (B, 0), "B")
wall.dimension((0, 0), (0, H), "H", side="left")
wall.dimension((0, H), (t, H), "t", side="above")
wall.force((B, H / 3), "left", "P")
figure(wall, "Section of the wall", label="section", width=60 * u.mm)

"""## Weights

One precast unit is checked. Moments are taken about its toe: a weight $W$ has the arm $x$.
"""
weights = Table(
    ["Part", "W [kN, .2f]", "x [m, .2f]"],
    ["Stem", gamma_c * t * (H - t) * L, t / 2],
    ["Base", gamma_c * t * B * L, B / 2],
    ["Fill", gamma_s * (B - t) * (H - t) * L, (B + t) / 2],
)  # Weights and their moments
weights["M"] = weights["W"] * weights["x"]  # Moment [kN*m, .2f]
V = sum(weights["W"])  # Vertical load [kN, .2f]
M_r = sum(weights["M"])  # Resisting moment [kN*m, .2f]


@formula
def thrust(s):
    """Earth pressure with a surcharge"""
    P = K_a * (gamma_s * H / 2 + s) * H * L  # Thrust [kN, .2f]
    M_o = K_a * (gamma_s * H / 6 + s / 2) * H**2 * L  # Overturning moment [kN*m, .2f]
    return P, M_o


"""## Stability

The surcharge on the heel steadies the wall, so it counts only in the ground pressure.
"""
cases = Table({"Case": ["Lorry", "Car", "Empty"], "s [kN/m^2]": [10, 2.5, 0]})  # Load cases
for case in cases:
    s = case["s"]  # Surcharge
    P, M_o = thrust(s)
    e = abs(B / 2 - (M_r - M_o) / V)  # Eccentricity [m, .3f]
    check(mu * V / P >= 1.5, "Sliding")
    check(e <= B / 6, "Middle third")
    W_s = s * (B - t) * L  # Load on the heel [kN, .2f]
    e_s = abs(B / 2 - (M_r + W_s * (B + t) / 2 - M_o) / (V + W_s))  # Eccentricity with it [m, .3f]
    case["q"] = (V + W_s) / (B * L) * (1 + 6 * e_s / B)  # Ground pressure [kN/m^2, .1f]

q_max = max(cases["q"])  # Greatest ground pressure [kN/m^2, .1f]
check(q_max <= q_a, "Bearing")
