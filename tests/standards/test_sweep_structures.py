"""Pushes each input of each structure far both ways. What passes in silence must be safe by the statics written here.

Those are in kN and m, and believe no friction above 1.2, no factor of safety under 1 and no concrete above 30 kN/m³.
"""

import warnings
from math import cos, hypot, pi, radians, sin, sqrt, tan
from types import SimpleNamespace

import numpy as np
import pytest

from calcdocs import CalcError, Table, u
from calcdocs.standards import concrete, earth
from calcdocs.standards import hydro_structures as library
from calcdocs.standards.stability import Part
from tests.standards.sweeping import factors

UNITS = {
    "m": "B H L D t H_s H_w h_2 h_3 l_1 l_2 l_h l_v Deltah x_p y_p x_R y_R h b t_1 t_2 t_3 cover D_o depth "
    "length thickness epsilon delta_a c h_c x_s L_1 l_x l_y",
    "kN/m^3": "gamma gamma_c gamma_0 gamma_e gamma_p gamma_sat gamma_w gamma_prime",
    "kPa": "q_a q_aE q_s q q_h p p_E p_0 W E_prime sigma_a sigma_0 tau_0 sigma_ca sigma_sa tau_a tau_0a",
    "deg": "phi delta alpha theta_1 theta_2 C",
    "kN": "R P S",
    "kN*m": "M",
    "K": "DeltaT",
}
UNIT_OF = {name: u(unit) for unit, names in UNITS.items() for name in names.split()}
GROUND = {"gamma_c": 23, "k_h": 0.16, "mu": 0.6, "q_a": 300, "q_aE": 450, "F_a": 1.5, "F_aE": 1.2, "H_w": 0.3}
FILL = {"H_s": 1.5, "gamma": 19, "K_A": 0.3, "delta": 20, "K_EA": 0.44, **GROUND}
DESIGNS = []


def design(safe, **inputs):
    return lambda run: DESIGNS.append(pytest.param(run, safe, inputs, id=run.__name__))


def taken(given, *names):
    return [given.pop(name) for name in names]


def block(given, B, H):
    return [Part.rectangle("躯体", (0, 0), B, H, L=given.pop("depth"))]


def stands(x, B, L, loads, quake=False):
    """Each load is V, its x, H and its y."""
    V, H = sum(one[0] for one in loads), sum(one[2] for one in loads)
    if V <= 0:
        return False
    e = abs(B / 2 - sum(v * at - h * y for v, at, h, y in loads) / V)
    F_a, q_a = (x.F_aE, x.q_aE) if quake else (x.F_a, x.q_a)
    if e > B / (3 if quake else 6) or min(x.mu, 1.2) * V < max(F_a, 1) * abs(H):
        return False
    return (V / B / L * (1 + 6 * e / B) if e < B / 6 else 2 * V / (3 * L * (B / 2 - e))) <= q_a


def holds_fill(x, B, L, masses, normal=(), seismic=()):
    """Each mass is its weight, x and y."""
    P, P_E = (max(K, 0.1) * max(x.gamma, 7) * x.H_s**2 * L / 2 for K in (x.K_A, x.K_EA))
    water = (-9.8 * x.H_w * B * L, B / 2, 4.9 * x.H_w**2 * L, x.H_w / 3)
    soil = (P * sin(radians(x.delta)), B, P * cos(radians(x.delta)), x.H_s / 3)
    at_rest, shaken = ([(W, at, k * W, y) for W, at, y in masses] for k in (0, x.k_h))
    return stands(x, B, L, [*at_rest, soil, water, *normal]) and stands(
        x, B, L, [*shaken, (0, 0, P_E, x.H_s / 3), water, *seismic], quake=True
    )


def mass(x, B, H):
    return min(x.gamma_c, 30) * B * H * x.depth, B / 2, H / 2


@design(lambda x: holds_fill(x, x.B, x.depth, [mass(x, x.B, x.H)]), B=1.6, H=1.8, depth=1, L=1, **FILL)
def wall(given):
    B, H = taken(given, "B", "H")
    return library.retaining_wall(block(given, B, H), B, **given).ok


def abutment_is_safe(x):
    body, bridge = [mass(x, x.B, x.H)], [[(x.R, x.x_R, x.P + k * 2 * x.R, x.y_R)] for k in (0, x.k_h)]
    return holds_fill(x, x.B, x.depth, body, *bridge) and holds_fill(x, x.B, x.depth, body, (), bridge[1])


@design(abutment_is_safe, B=2, H=1.6, depth=1.5, L=1.5, R=15, x_R=0.7, y_R=1.9, P=5, **FILL)
def abutment(given):
    B, H = taken(given, "B", "H")
    return library.abutment(block(given, B, H), B, **given).ok


def tank_is_safe(x):
    B, L, H, weight = x.B + 2 * x.t_2, x.L + 2 * x.t_2, x.H + x.t_3, min(x.gamma_c, 30)
    shell = [(weight * B * L * H, B / 2, H / 2), (-weight * x.B * x.L * x.H, B / 2, x.t_3 + x.H / 2)]
    full = [*shell, (9.8 * x.B * x.L * x.h, B / 2, x.t_3 + x.h / 2)]
    return holds_fill(x, B, L, shell) and holds_fill(x, B, L, full)


@design(tank_is_safe, B=2.5, L=4, H=3, t_2=0.3, t_3=0.4, h=2.5, **FILL)
def tank(given):
    return library.tank_stability(**given).ok


def weir_is_safe(x):
    water, path = max(x.gamma_0, 9.5) * x.depth, x.l_1 + x.B + x.l_2
    sediment = tan(radians(45 - min(x.phi, 50) / 2)) ** 2 * max(x.gamma_e, 3) * x.depth * x.H**2 / 2
    for over, silt in ((x.h_3, 0), (0, sediment)):
        loads = [(*mass(x, x.B, x.H)[:2], water * x.H**2 / 2 + silt, x.H / 3), (0, 0, water * over * x.H, x.H / 2)]
        loads.append((0, 0, -water * x.h_2**2 / 2, x.h_2 / 3))
        for at in (np.arange(50) + 0.5) * x.B / 50:
            loads.append((-water * (x.h_2 + (x.H + over - x.h_2) * (x.l_2 + at) / path) * x.B / 50, at, 0, 0))
        if not stands(x, x.B, x.depth, loads):
            return False
    return True


@design(
    weir_is_safe,
    **{"B": 4, "H": 2.5, "depth": 1, "L": 1, "gamma_c": 23, "h_3": 0.8, "phi": 30, "mu": 0.6, "q_a": 400, "F_a": 1.2},
    **{"gamma_0": 11.77, "gamma_e": 9.81, "h_2": 0.5, "l_1": 3, "l_2": 1},
)
def weir(given):
    return library.gravity_weir(block(given, given["B"], given["H"]), b_3=0 * u.m, **given).ok


@design(lambda x: x.l_h + x.l_v >= 4 * x.Deltah, l_h=12, l_v=8, Deltah=2.5, C_c=6, C_w=3)
def creep(given):
    return library.creep_ratios(**given).ok


def chute_is_safe(x):
    """With the friction everywhere divided by the required factor, the apron must stay at rest."""
    W, slope = (x.gamma_c * (x.B * x.H - x.b * x.h) + x.q_s * x.B) * x.L, radians(x.alpha)
    slab = mass(x, x.length, x.thickness)[0]
    for k, F in ((0, x.F_a), (x.k_h, x.F_aE)):
        mu = min(x.mu, 1.2) / max(F, 1)
        P = max(W * (sin(slope) + k * cos(slope)) - mu * W * max(cos(slope) - k * sin(slope), 0), 0)
        if P * cos(slope) + k * slab > mu * (slab - 9.8 * x.H_w * x.length * x.depth + P * sin(slope)):
            return False
    return True


@design(chute_is_safe, B=2.6, H=1.3, b=2, h=1, L=10, alpha=30, q_s=7, length=6, thickness=1.2, depth=2.6, **GROUND)
def chute(given):
    own = {name: given.pop(name) for name in ("B", "H", "b", "h", "L", "q_s")}
    forces = library.chute_sliding(**own, **{name: given[name] for name in ("alpha", "gamma_c", "mu", "k_h")})
    (B, H), L = taken(given, "length", "thickness"), given["depth"]
    return library.apron(block(given, B, H), B, L=L, P=forces.P, P_E=forces.P_E, y_P=0.3 * u.m, **given).ok


def anchor_is_safe(x):
    """Sliding in plan, under the pressure on the pipe's two ends, with the earthquake from every side."""
    up, down, turn = np.radians([x.theta_1, x.theta_2, getattr(x, "C", 0)])
    way = np.array([cos(up) - cos(down) * cos(turn), cos(down) * sin(turn), sin(up) - sin(down)]) * pi * x.D**2 / 4
    steel, water = 76.93 * pi * (x.D + x.t) * x.t, 9.8 * pi * x.D**2 / 4
    W = mass(x, x.B, x.H)[0] - x.gamma_c * pi * (x.D / 2 + x.t) ** 2 * x.B + (steel + water) * (x.l_1 + x.l_2)
    along, V = steel * (x.l_1 * sin(up) + x.l_2 * sin(down)), W - 9.8 * x.H_w * x.B * x.depth
    soil, mu = x.gamma * x.H_s**2 * x.depth / 2, min(x.mu, 1.2)
    H, S, lift = x.p * way
    P_H, P_V = (x.K_A * soil * part(radians(x.delta)) for part in (cos, sin))
    if mu * (V + lift + P_V) < max(x.F_a, 1) * hypot(H + along + P_H, S):
        return False
    H, S, lift = x.p_E * way
    worst = max(hypot(H + along + pushed, S) for pushed in (0, x.K_EA * soil)) + x.k_h * W
    return mu * (V + lift) >= max(x.F_aE, 1) * worst and x.y_p + x.D / 2 < x.H and x.depth > x.D


def anchor(given):
    names = [name for name in ("p", "p_E", "D", "t", "theta_1", "theta_2", "l_1", "l_2", "C") if name in given]
    pipe = library.pipe_forces(0 * u("m^3/s"), **{name: given.pop(name) for name in names})
    B, H = taken(given, "B", "H")
    return library.anchor_block(block(given, B, H), B, pipe=pipe, **given).ok


BEND = {"p": 1800, "p_E": 1500, "D": 0.8, "t": 0.009, "theta_1": 55, "theta_2": 20, "l_1": 3, "l_2": 3}
ANCHOR = {"B": 4.5, "H": 3.2, "depth": 3, "L": 3, "x_p": 2.2, "y_p": 1, **BEND, **FILL}
design(anchor_is_safe, **ANCHOR)(anchor)
design(anchor_is_safe, **ANCHOR | {"C": 15})(anchor)


def is_held_down(x):
    pipe = min(x.gamma_p, 90) * pi / 4 * (x.D_o**2 - max(x.D_o - 2 * x.t, 0) ** 2)
    water = max(x.gamma_w, 9.5)
    return pipe + (min(x.gamma_sat, 26) - water) * x.D_o * x.cover >= max(x.F_a, 1) * water * pi * x.D_o**2 / 4


@design(is_held_down, cover=0.6, D_o=0.5, t=0.019, gamma_p=9.4, gamma_sat=20, F_a=1.2, gamma_w=9.8)
def flotation(given):
    return library.flotation_cover(**given).ok


def plastic_is_safe(x):
    """Its rating by the mean diameter, and Spangler's deflection."""
    r, t = (x.D_o - x.t) / 2, x.t - x.epsilon
    deflection = 0.096 * x.W / (830e3 * t**3 / 12 / r**3 + 0.061 * min(x.E_prime, 30e3))
    return x.p * r / x.t <= 1.05 * min(x.sigma_a, 25e3) and max(x.F, 1) * deflection <= min(x.V_a, 0.1)


@design(
    plastic_is_safe, D_o=0.45, t=0.041, epsilon=0.001, p=1200, W=20, E_prime=2750, DeltaT=20, F=1, V_a=0.03, sigma_a=8e3
)
def plastic(given):
    burial = library.Burial(*taken(given, "W", "E_prime"), 90 * u.deg)
    return library.polyethylene_penstock(burial=burial, **given).ok


STEEL = {"D_o": 0.4572, "t": 0.0079, "epsilon": 0.0015, "p": 1500, "sigma_0": 125e3, "eta": 0.95}


def hoop(x):
    return x.p * (x.D_o - 2 * x.t) / 2 / (x.t - x.epsilon)


def steel_is_safe(x):
    buckling = 2 * 206e6 / 0.91 * ((x.t - x.epsilon) / x.D_o) ** 3
    return max(hoop(x), 2472 * x.DeltaT) <= min(x.sigma_0, 280e3) * min(x.eta, 1) and buckling >= max(x.F_a, 1) * x.p_0


@design(steel_is_safe, **STEEL, DeltaT=30, p_0=60, F_a=1.5)
def steel(given):
    return library.steel_penstock(**given).ok


def beam_is_safe(x):
    w = max(x.gamma_p, 68) * pi * (x.D_o - x.t) * x.t + 9.8 * pi * (x.D_o / 2 - x.t) ** 2 + x.q * x.D_o
    bending = hypot(1, x.k_h) * w * x.L**2 / 8 / (pi * x.D_o**2 / 4 * (x.t - x.epsilon))
    return sqrt(hoop(x) ** 2 + hoop(x) * bending + bending**2) <= min(x.sigma_0, 280e3) * min(x.eta, 1)


@design(beam_is_safe, **STEEL, L=10, tau_0=70e3, gamma_p=77, q=7, k_h=0.16, delta_a=0.03)
def beam(given):
    return library.pipe_beam(**given).ok


def is_within_its_class(x):
    return 9.8 * (x.H + x.h) * max(x.k, 1) <= min(x.p, 1100)


@design(is_within_its_class, H=80, h=16, k=1, p=1000, L=900)
def profile(given):
    reaches = Table(["測点", "管種", "斜距離", "管中心標高"], ["EP", "SDR17", given["L"], 0 * u.m])
    classes = Table(["管種", "許容内圧"], ["SDR17", given["p"]])
    last = library.design_pressures(reaches, classes, Z_0=given["H"], h=given["h"], k=given["k"])[-1]
    return given["k"] * last["p"] <= last["許容内圧"]


BARS = {"c": 0.1, "sigma_ca": 8e3, "sigma_sa": 160e3, "tau_a": 230, "tau_0a": 1600}


def reinforced(sections, given):
    return concrete.section_stresses(
        sections, "D16@250", given["c"], concrete.Allowable(*map(given.get, [*BARS][1:]))
    ).ok


def carries(x, M, S, h):
    """A lever arm of the whole effective depth, which no section has."""
    d = h - max(x.c, 0.016)
    return d > 0 and 794.4e-6 * min(x.sigma_sa, 450e3) * d >= M and min(x.tau_a, 2000) * d >= S


@design(lambda x: carries(x, x.M, x.S, x.h), h=0.3, M=15, S=30, **BARS)
def section(given):
    return reinforced(Table(["断面", "h", "M", "N", "S"], ["a", given["h"], given["M"], 0 * u.kN, given["S"]]), given)


def channel_is_safe(x):
    K, gamma = tan(radians(45 - min(x.phi, 50) / 2)) ** 2, max(x.gamma, 7)
    M, S = K * x.H**2 * (x.q / 2 + gamma * x.H / 6), K * x.H * (x.q + gamma * x.H / 2)
    return carries(x, M, S, x.t_2) and carries(x, M, 0, x.t_3)


@design(channel_is_safe, B=2, H=1.8, t_2=0.3, t_3=0.3, q=7, phi=30, gamma=19, gamma_c=24.5, **BARS)
def channel(given):
    bars = {name: given.pop(name) for name in BARS}
    return reinforced(library.u_channel(K=earth.rankine_active(given.pop("phi")), **given).sections, bars)


def slab_is_safe(x):
    """The edge of a fixed square has 0.051 w l², the least of any shape."""
    return carries(x, 0.05 * (x.q + max(x.gamma_c, 12) * x.h) * min(x.l_x, x.l_y) ** 2, 0, x.h)


@design(slab_is_safe, l_x=3.6, l_y=5.4, h=0.3, q=12, gamma_c=24.5, nu=0.2, **BARS)
def slab(given):
    bars = {name: given.pop(name) for name in BARS}
    return reinforced(library.slab_on_four_edges(**given).sections, bars)


def box_is_safe(x):
    """It does not float, and the top slab has room for the shear at its section."""
    width = x.B + 2 * x.t_2
    shell = min(x.gamma_c, 30) * (width * (x.H + x.t_1 + x.t_3) - x.B * x.H + 4 * x.h_c**2)
    grounded = shell + max(min(x.gamma, 26), 26 * (x.H_w > x.H)) * x.cover * width >= 9.5 * x.H_w * width
    return grounded and carries(SimpleNamespace(**BARS), 0, (x.q + 7 * x.cover) * (x.B / 2 - x.x_s) / 2, x.t_1)


@design(
    box_is_safe,
    **{"B": 1.5, "H": 1.5, "t_1": 0.3, "t_2": 0.3, "t_3": 0.3, "h_c": 0.1, "cover": 0.5, "H_w": 1.5, "x_s": 0.3},
    **{"q": 7, "q_h": 7, "K_0": 0.5, "gamma": 19, "gamma_prime": 10, "gamma_w": 9.8, "gamma_c": 24.5},
)
def box(given):
    culvert = library.box_culvert(**given)
    return culvert.ok and reinforced(culvert.sections, with_units(BARS))


def with_units(inputs):
    return {name: value * UNIT_OF[name] if name in UNIT_OF else value for name, value in inputs.items()}


def passes_in_silence(run, inputs):
    with warnings.catch_warnings(record=True) as said:
        try:
            return run(with_units(inputs)) and not said
        except CalcError:
            return False


@pytest.mark.parametrize(("run", "safe", "inputs"), DESIGNS)
def test_no_unsafe_design_passes_in_silence(run, safe, inputs):
    assert passes_in_silence(run, inputs) and safe(SimpleNamespace(**inputs))
    pushed = [(name, inputs | {name: value * k}) for name, value in inputs.items() for k in factors(name)]
    unsafe = [(name, one) for name, one in pushed if not safe(SimpleNamespace(**one))]
    assert unsafe and [(name, one[name]) for name, one in unsafe if passes_in_silence(run, one)] == []
    for _, one in [case for case in pushed if case not in unsafe][::6]:
        passes_in_silence(run, one)  # no traceback
