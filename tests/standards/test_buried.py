import csv
import math
from collections import Counter
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import dblquad

from calcdocs import CalcError, Table, u
from calcdocs.standards import buried
from tests.scripts import calculate, page

MPA = u.MPa


def cases(name):
    with (Path(__file__).parent / "cases" / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def misses(rows, calculate_pipe):
    """Rows that differ from the recomputed value, or by more than the last digit from a sound published one."""
    found = []
    for row in rows:
        pipe = calculate_pipe(int(row["nominal_mm"]), float(row["cover_m"]), int(row["support_angle_deg"]))
        value = pipe.stress.m_as("MPa") if "stress" in row["quantity"] else pipe.deflection.m_as("%")
        digit = 10.0 ** -len(row["published"].partition(".")[2])
        wrong = row["status"] == "ok" and abs(value - float(row["published"])) > digit
        if wrong or value != pytest.approx(float(row["recomputed"]), rel=1e-5):
            found.append((row, value))
    return found


def test_the_pvc_table():
    rows = cases("pvc_buried")

    @cache
    def pipe(size, cover, angle):
        return buried.pvc_pipe(size, cover * u.m, angle * u.deg, sketch=False)

    assert misses(rows, pipe) == []
    assert Counter(row["status"] for row in rows) == {"ok": 251, "misprint": 1}


def test_the_polyethylene_table():
    rows = cases("pe_buried")

    @cache
    def pipe(size, cover, angle):
        trench = {"B": 0.6 * u.m, "phi": 20 * u.deg, "janssen": True, "sketch": False}
        return buried.polyethylene_pipe(size, cover * u.m, angle * u.deg, E=700 * MPA, sigma_a=8 * MPA, **trench)

    assert misses([row for row in rows if row["support_angle_deg"] == "60"], pipe) == []
    with pytest.raises(CalcError, match="60° only"):
        pipe(75, 1.2, 120)
    assert Counter(row["support_angle_deg"] for row in rows if row["status"] == "ok") == {"60": 40}
    shortfalls = [1 - float(r["recomputed"]) / float(r["published"]) for r in rows if r["support_angle_deg"] == "120"]
    assert (round(min(shortfalls), 2), round(max(shortfalls), 2)) == (0.05, 0.08)


def test_the_ductile_table():
    """The walls are those of the case file, which are unverified; the library does not ship them."""
    rows, wrong, agreeing = cases("ductile_class"), [], 0
    for row in rows:
        size, walls = int(row["nominal_mm"]), [one.split(":") for one in row["assumed_class_walls_mm"].split()]
        catalogue = Table(
            ["管種", "呼び径 [mm]", "外径 [mm]", "管厚 [mm]"],
            *([name, size, float(row["outer_diameter_mm"]), float(wall)] for name, wall in walls),
        )
        pipe = buried.ductile_pipe(
            size,
            float(row["cover_m"]) * u.m,
            60 * u.deg,
            p_s=float(row["static_pressure_mpa"]) * MPA,
            p_d=0.55 * MPA,
            B=1 * u.m,
            phi=30 * u.deg,
            catalogue=catalogue,
            sketch=False,
        )
        wall = pytest.approx(float(row["required_wall_mm"]), rel=1e-5)
        if (pipe.pipe_class, pipe.T_r.m_as("mm"), pipe.ok) != (row["recomputed"], wall, True):
            wrong.append(row)
        agreeing += pipe.pipe_class == row["published"][0]
    assert (wrong, agreeing, len(rows)) == ([], 177, 180)


def by_table(size, cover, pressure, surge=0.55):
    pressures = {"p_s": pressure * MPA, "p_d": surge * MPA}
    return buried.ductile_class_from_table(size, cover * u.m, 60 * u.deg, **pressures)


def test_the_ductile_table_as_printed():
    rows = cases("ductile_class")
    found = [by_table(int(r["nominal_mm"]), float(r["cover_m"]), float(r["static_pressure_mpa"])) for r in rows]
    assert [one.replace("種", "").replace("、", ",") for one in found] == [row["published"] for row in rows]
    assert [by_table(75, 1.2, 0.1), by_table(500, 2.5, 1.1)] == ["3種", "2種、S種"]
    for beyond in [(75, 1.1, 1), (75, 3.1, 1), (75, 2, 2.1), (75, 2, 1, 0.56), (700, 2, 1)]:
        with pytest.raises(CalcError):
            by_table(*beyond)


@pytest.mark.parametrize(
    ("material", "deepest", "phi"), [("硬質ポリ塩化ビニル管", 2.4, None), ("水道配水用ポリエチレン管", 1.5, 20)]
)
def test_the_exemption_from_calculation(material, deepest, phi):
    def exempt(cover=0.6, angle=60, gamma=18, phi=phi):
        buried.require_usual_burial(
            material, cover * u.m, angle * u.deg, gamma=gamma * u("kN/m^3"), phi=phi and phi * u.deg
        )

    exempt()
    exempt(cover=deepest, angle=120)
    for beyond in [{"cover": 0.59}, {"cover": deepest + 0.01}, {"angle": 40}, {"gamma": 18.1}, {"phi": 19}]:
        with pytest.raises(CalcError):
            exempt(**beyond)


def test_ductile_classes():
    def pipe(pressure, **options):
        pressures = {"p_s": pressure * MPA, "p_d": 0.55 * MPA}
        return buried.ductile_pipe(400, 3 * u.m, 60 * u.deg, **pressures, **options)

    pipes = pipe(0), pipe(0, pipe_class="1種"), pipe(1.5), pipe(1.5, pipe_class="S種"), pipe(6)
    assert [(one.pipe_class, one.ok) for one in pipes] == [
        *[("S種", True), ("1種", True), ("1種", True)],
        *[("S種", False), ("1種", False)],
    ]
    # The invert governs, with W_f = 54 and W_t = 15.58 kN/m²; the wall is over 8 mm, so it is taken 1.1 times.
    t = (8.05 + math.sqrt(8.05**2 + 8.4 * (223e-6 * 54 + 11e-6 * 15.58) * 420)) / 840 * 400
    assert pipes[-1].T_r.m_as("mm") == pytest.approx((t + 2) * 1.1, rel=1e-4)


def test_the_earth_load_rule():
    def load(cover, width=None):
        return buried.earth_load(cover * u.m, B=width and width * u.m, phi=30 * u.deg).m_as("kPa")

    friction = 2 / 3 / math.sqrt(3)
    janssen = 18 * 3 / friction * (1 - math.exp(-friction * 4 / 3))
    assert [load(2, 0.6), load(4, 0.6), load(4, 3), load(4)] == pytest.approx([36, 36, janssen, 72])


def test_t_load_by_truck_and_impact():
    loads = [buried.t_load(cover * u.m, truck=truck).m_as("kPa") for cover, truck in [(0.9, "T-14"), (6.9, "T-20")]]
    assert loads == pytest.approx([2 * 55 * 1.5 / (2.75 * 2), 2 * 78 / (2.75 * 14)])


@pytest.mark.parametrize(("trucks", "wheels"), [(1, [0.9]), (2, [0.5, 2.3])])
def test_boussinesq_is_the_integral_of_point_loads(trucks, wheels):
    """Pairs of wheels stand symmetrically about the middle of 2 m of pipe."""
    H, D = 1.2, 0.3
    share = sum(
        dblquad(lambda y, x: 3 * H**3 / (2 * math.pi * (x * x + y * y + H * H) ** 2.5), at - 1, at + 1, -D / 2, D / 2)[
            0
        ]
        for at in wheels
    )
    expected = 2 * share / (2 * D) * 1.5 * 100 * 0.9
    assert buried.boussinesq_load(H * u.m, D * u.m, trucks=trucks).m_as("kPa") == pytest.approx(expected)


def ring_analysis(top, bedding, side):
    """Half a ring of radius 1 and EI = 1, by the force method: the invert's moment and the widening.

    `side` is the peak of Spangler's parabolic pressure over the middle 100° of each side.
    """
    steps = 20_000
    angle, ds = (np.arange(steps) + 0.5) * np.pi / steps, np.pi / steps
    x, y = np.sin(angle), np.cos(angle)
    under = angle > np.pi - bedding / 2
    fy = np.where(y > 0, -top, under * top / math.sin(bedding / 2)) * abs(y) * ds
    fx = -side * np.clip(1 - (y / math.sin(math.radians(50))) ** 2, 0, None) * x * ds
    free = np.cumsum(x * fy - y * fx) - x * np.cumsum(fy) + y * np.cumsum(fx)
    redundants = np.column_stack([np.ones(steps), y])
    moment = free - redundants @ np.linalg.lstsq(redundants, free, rcond=None)[0]
    return np.array([moment[-1], np.sum(moment * abs(y)) * ds])


@pytest.mark.parametrize("angle", [60, 90, 120, 150])
@pytest.mark.parametrize("reaction", [0, 14])
def test_steel_against_an_analysis_of_the_ring(angle, reaction):
    R, t, EI = 156.05, 6.4, 200_000 * 6.4**3 / 12
    W = (buried.earth_load(2 * u.m) + buried.boussinesq_load(2 * u.m, 318.5 * u.mm)).m_as("MPa")
    loaded, pressed = (ring_analysis(top, math.radians(angle), side) for top, side in [(W, 0), (0, 1)])
    sign = np.sign(loaded[1])
    spring = sign * reaction * R**3 / (2 * EI)
    moment, widening = abs(loaded + pressed * spring * loaded[1] / (1 - spring * pressed[1]))
    pipe = buried.steel_pipe("300A", 2 * u.m, angle * u.deg, pipe_class="STW370", E_prime=reaction * MPA, lining="塗装")
    assert pipe.stress.m_as("MPa") == pytest.approx(moment * R**2 / (1.5 * t**2 / 6), rel=0.01)
    assert float(pipe.deflection.m_as("")) == pytest.approx(widening * R**3 / (2 * EI), rel=0.01)


def test_catalogues_give_the_guidelines_radii():
    def radii(pipes):
        return ((pipes["外径"] - pipes["管厚"]) / 2).m_as("mm").tolist()

    assert radii(buried.PVC_PIPES[1:]) == pytest.approx([27.75, 41.55, 53.45, 77.7, 102.3, 126.4, 150.5], abs=0.051)
    assert radii(buried.STEEL_PIPES[::2]) == pytest.approx([42.45, 54.9, 67.65, 80.1, 105.25, 130.4, 155.8])
    assert radii(buried.STEEL_PIPES[1::2]) == pytest.approx([42.3, 54.7, 67.35, 79.85, 104.95, 130.5, 156.05])
    assert buried.soil_reaction("細粒土を含む粗粒土", compaction="軽度") == 2.8 * MPA


def test_internal_pressure_can_fail():
    def passes(pipe, size, static, surge, **more):
        return pipe(size, 1.2 * u.m, 60 * u.deg, p_s=static * MPA, p_d=surge * MPA, **more).ok

    # 2σt / (D − t) is 1.423 MPa for PVC 75 and 1.002 MPa for polyethylene 75; 2σt / d is 6.44 MPa for steel 150A.
    pvc = [passes(buried.pvc_pipe, 75, *pair, p_a=2 * MPA) for pair in [(0.75, 0.67), (0.75, 0.68), (0.76, 0)]]
    material = {"E": 700 * MPA, "sigma_a": 8 * MPA, "p_a": 2 * MPA}
    polyethylene = [passes(buried.polyethylene_pipe, 75, 0.75, surge, **material) for surge in (0.25, 0.26)]
    material = {"pipe_class": "STW290", "E_prime": 0 * MPA, "lining": "モルタル", "p_sa": 7 * MPA, "p_a": 7 * MPA}
    steel = [passes(buried.steel_pipe, 150, 6, surge, **material) for surge in (0.44, 0.45)]
    assert (pvc, polyethylene, steel) == ([True, False, False], [True, False], [True, False])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"size": 80}, "no size 80"),
        ({"size": 75 * u.kN}, "not a nominal size"),
        ({"cover": 1.2}, "units do not match"),
        ({"cover": 0.3 * u.m}, "valid range"),
        ({"support_angle": 75 * u.deg}, "no row"),
        ({"truck": "T-30"}, "no row"),
        ({"p_s": 0.5 * MPA}, "Only one of"),
        ({"B": 1 * u.m}, "without a friction angle"),
        ({"catalogue": Table(["呼び径 [mm]", "外径 [mm]", "管厚 [m]"], [75, 89, 5.9])}, "does not fit"),
    ],
)
def test_bad_input(changes, message):
    with pytest.raises(CalcError, match=message):
        buried.pvc_pipe(**{"size": 75, "cover": 1.2 * u.m, "support_angle": 60 * u.deg, **changes})


def test_in_a_script(tmp_path):
    script = """
    from calcdocs.standards.buried import *
    pipe = pvc_pipe(size=75, cover=1.2*u.m, support_angle=60*u.deg)
    sigma = pipe.stress
    V = pipe.deflection
    ring = dict(cover=1.2 * u.m, support_angle=60 * u.deg, sketch=False)
    pressures = dict(p_s=0.5 * u.MPa, p_d=0.25 * u.MPa)
    iron = ductile_pipe(150 * u.mm, **ring, **pressures)
    steel = steel_pipe("150A", pipe_class="STW290", E_prime=1.4 * u.MPa, lining="塗装", **ring, **pressures)
    soft = polyethylene_pipe(75, E=160 * u.MPa, sigma_a=8 * u.MPa, **ring, **pressures)
    """
    record = calculate(tmp_path, script)
    shown = [(record.values[id].shown, record.values[id].unit) for id in ("a.sigma", "a.V")]
    assert (shown, record.notices) == ([("1.74", "N/mm^2"), ("0.21", "%")], ())
    assert [check.id for check in record.checks if not check.ok] == ["a.soft.たわみ率"]
    assert "".join(page(record)).count("内圧に対する照査は行っていない") == 1
    assert "鋼管の式の形状係数を 1 として" in "".join(page(record))
