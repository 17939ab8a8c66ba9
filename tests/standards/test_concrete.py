"""Reinforced concrete sections. The published ones are in test_hydro_structures.py."""

import numpy as np
import pytest
from scipy.optimize import brentq

from calcdocs import CalcError, Table, u
from calcdocs.standards.concrete import (
    REBARS,
    Allowable,
    bending_stress,
    choose_bars,
    reinforcement,
    section_stresses,
    shear_stress,
)
from tests.scripts import calculate, page

ALLOWABLE = Allowable(8 * u.MPa, 160 * u.MPa, 0.23 * u.MPa, 1.6 * u.MPa)
COVER = 100 * u.mm
HEADER = ["断面", "h [mm]", "M [kN*m]", "N [kN]", "S [kN]"]


def by_layers(M, N, h, d, A_s):
    """Turns a plane of strain over thin layers until their forces have the given direction. N and mm, b = 1,000."""
    depths = np.append((np.arange(4000) + 0.5) * h / 4000, d)
    areas = np.append(np.full(4000, 1000 * h / 4000), 15 * A_s)
    arms = np.average(depths, weights=areas) - depths

    def state(angle):
        stress = np.sin(angle) + np.cos(angle) * arms / h
        stress[:-1] = np.maximum(stress[:-1], 0)
        return stress, (stress * areas).sum(), (stress * areas * arms).sum()

    angle = brentq(lambda angle: state(angle)[1] * M - state(angle)[2] * N, -0.39, np.pi / 2)
    stress, _, moment = state(angle)
    return stress[0] * M / moment, max(-15 * stress[-1] * M / moment, 0)


def test_stresses_agree_with_a_section_of_layers():
    random, kinds = np.random.default_rng(1), set()
    for _ in range(60):
        h, A_s, M = random.uniform(300, 600), random.uniform(800, 3000), 10 ** random.uniform(6, 8)
        N = random.choice([0, -0.2, 1, 3, 7, 20]) * M / h
        bent = bending_stress(M * u("N*mm"), N * u.N, h=h * u.mm, d=h * u.mm - COVER, A_s=A_s * u("mm^2"))
        stresses = bent.sigma_c.m_as("MPa"), bent.sigma_s.m_as("MPa")
        assert stresses == pytest.approx(by_layers(M, N, h, h - 100, A_s), rel=2e-3, abs=1e-3)
        kinds.add((np.sign(N), bool(bent.x > h * u.mm)))
    assert kinds == {(-1, False), (0, False), (1, False), (1, True)}


def test_pure_compression_and_no_load():
    section, A_s = {"h": 300 * u.mm, "d": 200 * u.mm}, 1000 * u("mm^2")
    assert bending_stress(0 * u("kN*m"), 315 * u.kN, **section, A_s=A_s).sigma_c.m_as("MPa") == pytest.approx(1)
    assert bending_stress(0 * u("kN*m"), 0 * u.kN, **section, A_s=A_s).sigma_s.magnitude == 0
    assert shear_stress(1 * u.kN, 0 * u("kN*m"), 315 * u.kN, **section, U=200 * u.mm).C_N == 2


def test_the_bars_are_circles_of_their_nominal_diameter():
    for bar, D in zip(REBARS, (9.53, 12.7, 15.9, 19.1, 22.2, 25.4, 28.6, 31.8), strict=True):
        assert bar["公称断面積"].m_as("mm^2") == pytest.approx(np.pi * D**2 / 4, abs=0.05)
        assert bar["公称周長"].m_as("mm") == pytest.approx(np.pi * D, abs=0.06)
    assert reinforcement("D19@125").A_s.m_as("mm^2") == pytest.approx(8 * 286.5)


@pytest.mark.parametrize(
    ("row", "bars", "failure"),
    [
        ([300, 25, 0, None], "D16@250", "引張応力度"),
        ([300, 85, 0, None], "D25@125", "圧縮応力度"),
        ([300, 1, 0, 47], "D19@250", "せん断応力度"),
        ([300, 1, 0, -45], "D13@250", "付着応力度"),
    ],
)
@pytest.mark.parametrize("worked", [True, False])
def test_each_stress_fails_alone_and_in_any_row(tmp_path, row, bars, failure, worked):
    script = f"""
    from calcdocs.standards.concrete import Allowable, section_stresses
    _sections = Table({HEADER}, ["light", 300, 1, 5, 1], ["heavy", *{row}])
    allowable = Allowable(8 * u.MPa, 160 * u.MPa, 0.23 * u.MPa, 1.6 * u.MPa)
    result = section_stresses(_sections, "{bars}", 100 * u.mm, allowable, worked={worked})
    """
    record = calculate(tmp_path, script)
    assert [check.title for check in record.checks if not check.ok] == [failure]
    assert any("単鉄筋長方形断面" in line for line in page(record)) == worked
    assert not section_stresses(Table(HEADER, ["heavy", *row]), bars, COVER, ALLOWABLE).ok


def test_a_column_r_lowers_the_allowable_compression():
    def passes(r):
        return section_stresses(Table([*HEADER, "r"], ["a", 300, 60, 0, None, r]), "D25@125", COVER, ALLOWABLE).ok

    assert passes(1)
    assert not passes(0.75)


def test_the_lightest_bars_that_pass_are_chosen():
    # M ≤ A_s σ_sa j d with j near 0.9 gives 14.9 kN·m for D13@250, 23.0 for D16@250 and 32.6 for D19@250.
    for M, bars in ((14, "D13@250"), (22, "D16@250"), (-24, "D19@250")):
        sections = Table(HEADER, ["a", 300, M, 0, 10])
        assert choose_bars(sections, COVER, ALLOWABLE) == bars
        assert choose_bars(sections, COVER, ALLOWABLE, candidates=["D19@250", "D13@250", "D16@250"]) == bars
        assert section_stresses(sections, bars, COVER, ALLOWABLE).ok


def test_when_no_bars_suffice_the_heaviest_is_an_ng():
    sections = Table(HEADER, ["a", 300, 200, 0, 10])
    assert choose_bars(sections, COVER, ALLOWABLE) == "D25@125"
    assert not section_stresses(sections, "D25@125", COVER, ALLOWABLE).ok


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"bars": "16@250"}, "not a bar and a pitch"),
        ({"bars": "D16@0"}, "not a bar and a pitch"),
        ({"bars": "D17@250"}, "D17"),
        ({"c": 150 * u.mm}, "tension half"),
        ({"allowable": Allowable(8, 160, 0.23, 1.6)}, "not a stress"),
        ({"sections": Table(HEADER, ["a", 300, 0.1, -50, 1])}, "no part of the section in compression"),
        ({"sections": Table(HEADER[:4], ["a", 300, 1, 0])}, "S"),
        ({"sections": Table(["断面", "h [mm]", "M [kN]", "N [kN]", "S [kN]"], ["a", 300, 1, 0, 1])}, "not a moment"),
    ],
)
def test_bad_input_is_refused(changes, message):
    given = {"sections": Table(HEADER, ["a", 300, 1, 0, 1]), "bars": "D16@250", "c": COVER, "allowable": ALLOWABLE}
    with pytest.raises(CalcError, match=message):
        section_stresses(**given | changes)
