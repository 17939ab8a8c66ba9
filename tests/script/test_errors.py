"""Each mistake names the user's own line, the operands and what to do."""

import pytest

from calcdocs.errors import CalcError
from tests.scripts import calculate

RANGED = '@formula(units={"D": "m", "return": "m"}, valid="13 mm <= D <= 50 mm")\ndef f(D):\n    return D**0.5\n'
TABLE = '_t = Table(["k", "D [mm]", "C"], ["a", 50, 1], ["b", 100, None])\n'

EARTH = "from calcdocs.standards import earth\nP = earth.earth_thrust(0.3, 19*u('kN/m^3'), 3*u.m, 20*u.deg)\n"

# The script, whose last line is at fault, and what the message must hold.
MISTAKES = [
    (EARTH + "M = P * 2", ["P holds several results", "P_H"]),
    (EARTH + "M = P.PH", ["Did you mean 'P_H'"]),
    (EARTH + "K = earth.coulomb_active(30, 20)", ['30 * u("deg")']),
    ("K = coulomb_active(1)", ["from calcdocs.standards.earth import coulomb_active"]),
    ("from calcdocs import rigid_body", ["from calcdocs.standards.stability import rigid_body"]),
    ("plt.plot([1])", ["import matplotlib.pyplot as plt"]),
    ("x = 45°", ["45 * u.deg"]),
    ("m = 42*u('kg/m')\nw = 3*u('kN/m') + m", ["multiply the mass by g"]),
    ("D = choose([3*u.m, 4*u.m], lambda d: d >= 9*u.m)", ["the last, 4 m, fails d >= 9 * u.m: 4 m and 9 m"]),
    ("x = (-8) ** (1/3)", ["-8", "not a real number"]),
    ("a = -1\nx = sqrt(a)", ["a = -1", "square root"]),
    ("a = -1\nx = math.sqrt(a)", ["a = -1", "not defined"]),
    ("a = 0*u.m\nx = 1/a", ["Division by zero", "a = 0 m"]),
    ("a = np.float64(0)\nx = 1/a", ["Division by zero"]),
    ("x = 9**9**9", ["too large"]),
    ("x = asin(2)", ["not defined for 2"]),
    ("x = tan(90*u.deg)", ["not defined for 90 deg"]),
    ("x = log(3*u.m)", ["3 m", "pure number"]),
    ('x = float("nan")', ["NaN"]),
    ('Q = 0.35*u("m^3/s"); D = 462*u.mm\nx = Q*2 + D', ["Q = 0.35 m^3/s", "D = 462 mm", "cannot be added"]),
    ('Q = 0.35*u("m^3/s"); D = 0.4*u.m\nh = 10.666*D**-4.87*Q**1.85*D  # [m]', ["@formula"]),
    ("v = 3*u.m\ncheck(v <= 3, 'x')", ["v = 3 m", "cannot be compared"]),
    ("v = 3*u.m\ncheck(v == 3*u.s, 'x')", ["cannot be compared"]),
    ("check(float('nan') <= 3, 'x')", ["NaN"]),
    ("x = 3\ncheck(x, 'a')", ["not given a comparison"]),
    ("theta = 30*u.deg\nx = 90 - theta", ["90 * u.deg"]),
    ("theta = 30*u.deg\ncheck(theta <= 45, 'x')", ["45 * u.deg"]),
    ("theta = 30  # [deg]", ['30 * u("deg")']),
    ("L = 840  # length [m]", ['840 * u("m")']),
    ("T = 15*u.degC\nx = T*(2*u.m)", ["delta_degC"]),
    ("N = 750*u.rpm\nw = N  # [rad/s]", ["2 * pi"]),
    ("p = 0.1*u.MPa\nh = p  # [m]", ["rho * g"]),
    ("x = 3*u.ton", ["t for", "tf for"]),
    ("x = 3*u.metr", ["'metr' is not known"]),
    ("x = round_up(3.14*u.m, 2)", ["0.01 * u.m"]),
    ("D = 2\nx = D^2", ["D**2"]),
    ("x = 3*u.m  # a [m, .3x]", ["not a number format"]),
    ("x = 3*u.m  # a [m, .3f", ["without its pair"]),
    ("x = 3*u.m  # [m, .3f] a", ["out of order"]),
    ("x = 3*u.m  # a [remark]", ["round ones"]),
    ("x = 1  # a @nope:1", ["@nope", "[references]"]),
    ("x = 3 m", ["Syntax error"]),
    ("x = 1　+ 1", ["Full-width"]),
    ("x = " + " + ".join(["1"] * 600), ["500 operations deep"]),
    ('"""$\\frac{a}{b}$"""', ["Put r before"]),
    ("flow = 1\nx = flw", ["'flw' is not defined", "'flow'"]),
    ("import sys\nsys.exit(0)", ["exit()"]),
    ("from calcs.nope import x", ["calcs.nope"]),
    ("from calcs.a import x", ["circle: a → a"]),
    (RANGED + "x = f(75*u.mm)", ["D = 75 mm", "13 mm <= D <= 50 mm"]),
    (RANGED + "x = f(0.02)", ["takes D in m", "no unit"]),
    (RANGED + "x = f(2*u.s)", ["takes D in m", "2 s"]),
    (RANGED + "x = f()", ["missing", "D"]),
    (RANGED + "x = [f(D*u.mm) for D in (20, 75)]", ["D = 75 mm"]),
    ("v = 3\nrequire(v < 1, 'slow')", ["slow", "v = 3"]),
    ("x = solve(lambda x: x**2, equals=-1, between=(0, 5))", ["no root"]),
    ("x = solve(lambda x: x**2, equals=1.1, between=(-5, 5))", ["several roots"]),
    ("x = solve(lambda x: 1/(x - 1.01), equals=0, between=(0, 5))", ["does not converge"]),
    ("x = solve(lambda x: math.floor(x), equals=1.5, between=(0, 5))", ["does not converge"]),
    ("x = solve(lambda x: x, equals=1*u.s, between=(0*u.m, 5*u.m))", ["units do not match"]),
    ("x = choose([1, 2], lambda x: x > 5)", ["None of the 2"]),
    (TABLE + 'x = lookup(_t, "C", up_to={"D": 0.2*u.m})', ["outside the table", "50 mm to 100 mm"]),
    (TABLE + 'x = interpolate(_t, "C", at={"D": 49*u.mm})', ["outside the table"]),
    (TABLE + 'x = lookup(_t, "C", where={"D": 50})', ["units do not match"]),
    (TABLE + 'x = lookup(_t, "C", where={"k": "z"})', ["no row", "a, b"]),
    (TABLE + 'x = max(_t["C"])', ["blank"]),
    (TABLE + 'for r in _t:\n    x = 1/(r["D"] - 100*u.mm)', ["Division by zero", "row b"]),
]


@pytest.mark.parametrize(("script", "words"), MISTAKES, ids=[script.split("\n")[-1][:50] for script, _ in MISTAKES])
def test_mistake(script, words, tmp_path):
    with pytest.raises(CalcError) as caught:
        calculate(tmp_path, script)
    error, lines = caught.value, script.split("\n")
    assert (error.file, error.line) == ("calcs/a.py", len(lines) + 1)
    assert lines[-1].strip()[:100] in error.text
    assert error.remedy
    assert [word for word in words if word not in str(error)] == []


def test_a_fault_in_a_function_names_its_line_and_the_caller(tmp_path):
    with pytest.raises(CalcError, match=r"reached from calcs/a\.py:4") as caught:
        calculate(tmp_path, "def f(x):\n    return x / 0\ny = f(2)")
    assert caught.value.line == 3


def test_a_fault_in_the_library_names_the_users_line(tmp_path):
    script = "from calcdocs.standards.pipeflow import local_loss\nh = local_loss(0.5, 2*u('m/s'), g=9.8)"
    with pytest.raises(CalcError, match="units do not match") as caught:
        calculate(tmp_path, script)
    assert (caught.value.file, caught.value.line) == ("calcs/a.py", 3)


@pytest.mark.parametrize(
    ("id", "text", "words"),
    [
        ("a.q", "1 m", "no input with this id"),
        ("a.x", "1 m", "is a result"),
        ("a.L", "1 s", "units do not match"),
        ("a.L", "1", "units do not match"),
        ("a.L", "m", "does not start with a number"),
        ("a.L", "1 metr", "is not known"),
        ("a.v[0]", "1", "cannot be set"),
    ],
)
def test_a_bad_setting_is_refused(id, text, words, tmp_path):
    with pytest.raises(CalcError, match=words):
        calculate(tmp_path, "L = 2*u.m\nx = L*2\nv = [1, 2]", overrides={id: text})


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ('title = "a"\ntitel = "b"', "Did you mean 'title'"),
        ('title = "a"\nlanguage = "fr"', "'ja' or 'en'"),
        ('title = "a"\nclient = 「市」', "not valid TOML"),
        ('[units]\nspeed = "m/s"', "not a kind"),
        ('[units]\nvelocity = "m"', "not a unit of velocity"),
        ('[references]\nx = { author = "y" }', "Give it a title"),
    ],
)
def test_a_bad_project_file_names_its_line(settings, words, tmp_path):
    with pytest.raises(CalcError, match=words) as caught:
        calculate(tmp_path, "x = 1", settings)
    assert (caught.value.file, caught.value.line) == ("project.toml", 2)
