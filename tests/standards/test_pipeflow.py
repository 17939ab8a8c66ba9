import csv
import math
import random
from collections import Counter
from pathlib import Path

import pytest

from calcdocs import CalcError, u
from calcdocs.standards import pipeflow
from calcdocs.standards.pipeflow import hazen_williams_flow, hazen_williams_loss, weston_flow, weston_loss
from tests.scripts import calculate, page

CASES = Path(__file__).parent / "cases"
LPS = u("L/s")


def agreement(file, flow):
    """Checks every cell against its recomputed value, and counts how it stands to the printed one."""
    counts, misses = Counter(), []
    for row in csv.DictReader((CASES / file).read_text(encoding="utf-8").splitlines()):
        H, D, L = float(row["head_m"]) * u.m, float(row["bore_mm"]) * u.mm, float(row["length_m"]) * u.m
        Q, printed = flow(H, D, L).m_as("L/s"), float(row["published"])
        digit = 10.0 ** -len(row["published"].partition(".")[2])
        status = "ok" if abs(Q - printed) <= digit else "near" if abs(Q / printed - 1) <= 0.02 else "misprint"
        counts[status] += 1
        if pytest.approx(float(row["recomputed"]), rel=1e-5) != Q or status != row["status"]:
            misses.append((row, Q))
    assert misses == []
    return counts


def test_every_cell_of_the_weston_tables():
    assert agreement("weston_flow.csv", weston_flow) == {"ok": 1090, "near": 562, "misprint": 28}


def test_every_cell_of_the_hazen_williams_tables():
    assert agreement("hazen_williams_flow.csv", lambda *pipe: hazen_williams_flow(*pipe, 130)) == {"ok": 720}


def test_flow_inverts_loss_in_any_units():
    pick = random.Random(1).uniform
    for _ in range(30):
        Q, D, L = pick(0.01, 900) * u("L/min"), pick(5, 7.4) * u.cm, pick(0.001, 1) * u.km
        assert weston_flow(weston_loss(Q, D, L), D, L).m_as("L/min") == pytest.approx(Q.m)
        assert hazen_williams_flow(hazen_williams_loss(Q, D, L, 110), D, L, 110).m_as("L/min") == pytest.approx(Q.m)


def test_still_water_loses_nothing():
    assert weston_loss(0 * LPS, 20 * u.mm, 5 * u.m) == 0 * u.m
    assert weston_flow(0 * u.m, 20 * u.mm, 5 * u.m) == 0 * LPS


def test_the_choice_by_bore():
    choose = pipeflow.friction_formula
    assert [choose(D * u.mm, between="hazen-williams") for D in (50, 65)] == ["weston", "hazen-williams"]
    assert [choose(D * u.mm, between="weston") for D in (65, 75)] == ["weston", "hazen-williams"]


def test_density_is_interpolated():
    assert pipeflow.water_density(20 * u.degC).m_as("kg/m^3") == 998.20
    assert pipeflow.water_density(298.15 * u.K).m_as("kg/m^3") == pytest.approx((998.20 + 995.65) / 2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: weston_loss(1 * LPS, 75 * u.mm, 1 * u.m), "valid range"),
        (lambda: weston_loss(-1 * LPS, 20 * u.mm, 1 * u.m), "valid range"),
        (lambda: weston_flow(1 * u.MPa, 20 * u.mm, 1 * u.m), "units do not match"),
        (lambda: hazen_williams_loss(1 * LPS, 40 * u.mm, 1 * u.m, 110), "valid range"),
        (lambda: hazen_williams_flow(1 * u.m, 100, 1 * u.m, 110), "units do not match"),
        (lambda: pipeflow.friction_formula(65 * u.mm), "Choose one"),
        (lambda: pipeflow.friction_formula(65 * u.mm, between="manning"), "no friction formula"),
        (lambda: pipeflow.water_density(31 * u.degC), "valid range"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(CalcError, match=message):
        call()


@pytest.mark.parametrize("call", ["head_from_pressure(10 * u.m)", "pressure_from_head(1 * u.MPa)"])
def test_a_head_is_not_taken_for_a_pressure(tmp_path, call):
    with pytest.raises(CalcError):
        calculate(tmp_path, f"from calcdocs.standards.pipeflow import *\nx = {call}")


def test_the_page_shows_g_and_survives_still_water(tmp_path):
    script = """
    from calcdocs.standards.pipeflow import head_from_pressure, weston_loss
    H = head_from_pressure(0.1 * u.MPa)
    h = weston_loss(0 * u("L/s"), 20 * u.mm, 5 * u.m)
    """
    record = calculate(tmp_path, script)
    assert "9.8 m/s^2} = 10.20 m" in page(record)[0]
    assert (record.values["a.h"].value, record.values["a.h"].unit) == (0, "m")


def test_laminar_loss_is_poiseuilles():
    v = pipeflow.mean_velocity(1e-5 * u("m^3/s"), 20 * u.mm)
    f = pipeflow.colebrook_friction_factor(v, 20 * u.mm, 0 * u.mm, 1e-6 * u("m^2/s"))
    h = pipeflow.darcy_weisbach_loss(f, v, 20 * u.mm, 10 * u.m)
    assert h.m_as("m") == pytest.approx(128 * 1e-6 * 10 * 1e-5 / (math.pi * 9.8 * 0.02**4))


@pytest.mark.parametrize(("Re", "roughness"), [(2500, 0.05), (1e4, 0), (1e5, 1e-4), (1e6, 1e-2), (1e8, 0)])
def test_the_turbulent_factor_is_the_closed_form_of_colebrook(Re, roughness):
    from scipy.special import wrightomega

    a, b, c = roughness / 3.7, 2.51 / Re, 2 / math.log(10)
    f = (c * wrightomega(a / (b * c) - math.log(b * c)) - a / b) ** -2
    found = pipeflow.colebrook_friction_factor(1 * u("m/s"), 1 * u.m, roughness * u.m, u("m^2/s") / Re)
    assert found == pytest.approx(f, rel=1e-8)
