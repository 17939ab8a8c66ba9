"""The shared rigid-body check, against closed forms and the balance of forces."""

import re

import numpy as np
import pytest

from calcdocs import CalcError, Table, u
from calcdocs.script.run import run_project
from calcdocs.standards.stability import Part, body_sketch, body_weight, rigid_body
from tests.scripts import calculate, write_project

HEADER = ["荷重", "V [kN]", "x [m]", "H [kN]", "y [m]"]
m, KPA, GAMMA = u.m, u("kN/m^2"), 20 * u("kN/m^3")


def judge(V, x, H, y, q_a=300, **options):
    return rigid_body(Table(HEADER, ["a", V, x, H, y]), 3 * m, mu=0.6, F_a=1.5, q_a=q_a * KPA, **options)


def test_the_ground_reaction_balances_the_load_without_tension():
    for x in np.linspace(0.1, 2.9, 15):
        result = judge(100, x, None, None, L=2 * m)
        high, low = result.q_max.m_as(KPA), result.q_min.m_as(KPA)
        width = 100 / (high + low)  # of the trapezoid that carries 100 kN over 2 m
        assert low >= -1e-9 and (width == pytest.approx(3) or (low == 0 and width < 3))
        assert width * (high + 2 * low) / (3 * (high + low)) == pytest.approx(min(x, 3 - x))


@pytest.mark.parametrize(
    ("load", "options", "verdicts"),
    [
        ((100, 1.5, 40, 1.25), {}, (True, True, True)),  # on both limits
        ((100, 1.5, 41, 1), {}, (True, False, True)),
        ((100, 1.5, -41, 1), {}, (True, False, True)),
        ((100, 2.1, 1, 0), {}, (False, True, True)),
        ((100, 2.1, 1, 0), {"seismic": True}, (True, True, True)),
        ((100, 0.4, 1, 0), {"seismic": True}, (False, True, True)),
        ((100, 1.9, 1, 0), {"q_a": 50}, (True, True, False)),  # the heel's pressure governs
        ((100, 1.5, 40, 4), {}, (False, False, False)),  # tips over
        ((-5, 1.5, 1, 0), {}, (False, False, False)),  # floats
    ],
)
def test_verdicts(load, options, verdicts):
    result = judge(*load, **options)
    assert (result.overturning_ok, result.sliding_ok, result.bearing_ok) == verdicts
    assert result.ok == all(verdicts)


def test_cohesion_acts_only_where_the_base_is_in_contact():
    assert judge(100, 1.5, 50, 0, c=10 * KPA).F_s == pytest.approx((60 + 30) / 50)
    assert judge(100, 0.5, 50, 0, c=10 * KPA).F_s == pytest.approx((60 + 15) / 50)


@pytest.mark.parametrize(
    ("load", "failed"),
    [("100, 1.5, 40, 4", ["転倒"]), ("0, 1.5, 1, 1", ["浮上り"]), ("100, 0.8, None, None", ["転倒"])],
)
def test_a_body_that_fails_is_an_ng_on_the_page_and_no_error(tmp_path, load, failed):
    script = f"""
    from calcdocs.standards.stability import rigid_body
    _loads = Table({HEADER}, ["a", {load}])
    rigid_body(_loads, 3 * u.m, mu=0.6, F_a=1.5, q_a=300 * u.kPa, c=5 * u.kPa)
    """
    record = calculate(tmp_path, script)
    assert [check.title for check in record.checks if not check.ok] == failed
    assert record.notices == ()


def test_a_polygon_weighs_what_its_pieces_do_either_way_round():
    corners = [(x * m, y * m) for x, y in [(0, 0), (4, 0), (4, 1), (1, 1), (1, 4), (0, 1)]]
    for order in (corners, corners[::-1]):
        W, x, y, _ = body_weight([Part("a", *order, L=200 * u.cm)], GAMMA)
        assert (W.m_as("kN"), x.m_as(m), y.m_as(m)) == pytest.approx((220, (8 + 1) / 5.5, (2 + 3) / 5.5))


def test_a_void_is_taken_away():
    parts = [Part.rectangle("a", (0, 0), 4 * m, 2 * m), Part.rectangle("b", (0, 1 * m), 2 * m, 1 * m, void=True)]
    W, x, y, _ = body_weight(parts, GAMMA)
    assert (W.m_as("kN"), x.m_as(m), y.m_as(m)) == pytest.approx((120, 14 / 6, 5 / 6))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Part("a", (0, 0), (1 * m, 0)), "three or more"),
        (lambda: Part("a", (0, 0), (2, 0), (0, 1 * m)), "not a length"),
        (lambda: Part("a", (0, 0), (2 * m, 1 * m), (3 * m, 0), (0, 1 * m)), "crosses itself"),
        (lambda: Part("a", (0, 0), (1 * m, 0), (2 * m, 0)), "no volume"),
        (lambda: Part.rectangle("a", (0, 0), -1 * m, 1 * m), "wide"),
        (lambda: body_weight([], GAMMA), "list of parts"),
        (lambda: body_weight([Part.rectangle("a", (0, 0), 1 * m, 1 * m, void=True)], GAMMA), "leave nothing"),
        (lambda: body_sketch([Part.rectangle("a", (0, 818 * m), 1 * m, 1 * m)], 1 * m), "stand on its base"),
        (lambda: body_sketch([Part.rectangle("a", (0, 0), 1 * m, 1 * m)], 2 * m), "stand on its base"),
        (lambda: judge(100, None, 1, 1), "blank"),
        (lambda: rigid_body(Table(["a", "V [kN]"], ["a", 1]), 3 * m, mu=0.6, F_a=1.5, q_a=KPA), "not a table of"),
        (
            lambda: rigid_body(Table(["a", "V [kN/m]", *HEADER[2:]], ["a", 1, 1, 1, 1]), 3 * m, mu=1, F_a=1, q_a=KPA),
            "not a force",
        ),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(CalcError, match=message):
        call()


def test_a_force_without_its_arm_is_not_advised_away():
    with pytest.raises(CalcError, match="has H, and its y is blank") as caught:
        judge(100, 1.5, 90, None)
    assert "without_blanks" not in caught.value.remedy


def test_a_part_keeps_its_own_number_in_the_table_and_the_sketch(tmp_path):
    script = """
        from calcdocs.standards.stability import Part, body_sketch, body_weight
        _base = [Part.rectangle("底版", (0, 0), 2 * u.m, 1 * u.m), Part.rectangle("壁", (0, 1 * u.m), 1 * u.m, 1 * u.m)]
        _soil = [Part.rectangle("③ 土", (1 * u.m, 1 * u.m), 1 * u.m, 1 * u.m, fill="soil")]
        figure(body_sketch(_soil + _base, 2 * u.m))
        soil = body_weight(_soil, 19 * u("kN/m^3"))
        """
    calculation = run_project(write_project(tmp_path, script))
    (sketch,) = (picture.decode() for picture in calculation.pictures.values())
    assert re.findall("[①-⑳]", sketch) == ["③", "①", "②"] and "sketch-soil" in sketch
    assert calculation.record.objects["a.soil.volumes"].value == ["③ 土"]
