"""Steady flow: against the guidelines' tables, closed forms and arithmetic done here."""

import math
import random
from functools import partial

import pytest

from calcdocs import CalcError, Table, u
from calcdocs.standards import farm_water, irrigation
from calcdocs.standards import pipeline as p
from tests.scripts import calculate, page

IMPORT = "from calcdocs.standards import farm_water, irrigation, pipeflow\nfrom calcdocs.standards.pipeline import *\n"
EPOXY, PVC = "水道用液状エポキシ樹脂塗装管", "硬質ポリ塩化ビニル管"
Q = 0.03 * u("m^3/s")
grade_line = partial(p.grade_line, friction=farm_water.hazen_williams_loss)
choose_bore = partial(p.choose_bore, friction=farm_water.hazen_williams_loss)


def loss(Q, D, L, C, k=10.666):
    return k * Q**1.85 * L / (C**1.85 * D**4.87)


def route(**more):
    stations = {"測点": ["A", "B", "C"], "追加距離 [m]": [0, 300, 1000], "管中心高 [m]": [48, 47, 20]}
    return Table(stations | more)


def test_the_forms_of_hazen_williams_agree_within_their_rounding():
    rng = random.Random(1)
    for _ in range(40):
        C, D, I = rng.uniform(80, 150), rng.uniform(0.075, 3) * u.m, 10 ** rng.uniform(-3.5, -1.5)
        # The original: V = 1.318 C R^0.63 S^0.54 in feet.
        v = 1.318 * C * (D.m / 4 / 0.3048) ** 0.63 * I**0.54 * 0.3048
        flow = v * math.pi * D.m**2 / 4 * u("m^3/s")
        assert irrigation.hazen_williams_section_velocity(I, D / 4, C).m == pytest.approx(v, rel=0.001)
        assert irrigation.hazen_williams_velocity(I, D, C).m == pytest.approx(v, rel=0.002)
        assert irrigation.hazen_williams_capacity(I, D, C).m == pytest.approx(flow.m, rel=0.002)
        assert irrigation.hazen_williams_bore(flow, I, C).m == pytest.approx(D.m, rel=0.005)
        assert irrigation.hazen_williams_gradient(flow, D, C) == pytest.approx(I, rel=0.02)
        assert irrigation.hazen_williams_loss(flow, D, 2 * u.km, C).m == pytest.approx(
            loss(flow.m, D.m, 2000, C, 10.67)
        )
        assert farm_water.hazen_williams_loss(flow, D, 2 * u.km, C).m == pytest.approx(loss(flow.m, D.m, 2000, C))


@pytest.mark.parametrize(
    ("material", "size", "options", "C"),
    [
        *[(EPOXY, size, {}, C) for size, C in {300: 100, 350: 110, 500: 110, 600: 120, 700: 120, 800: 130}.items()],
        (EPOXY, 550, {}, 110),
        (EPOXY, 800, {"provisional": True}, 150),
        (EPOXY, 700, {"provisional": True}, 120),
        (EPOXY, 700, {"coated_welds": True}, 150),
        (EPOXY, 800, {"coated_welds": True}, 130),
        (PVC, 150, {}, 140),
        (PVC, 200, {}, 150),
        (PVC, 100, {"value": "最大値"}, 160),
        ("ポリエチレン管", 75, {}, 140),
        ("ポリエチレン管", 200, {"value": "最小値"}, 130),
        ("ガラス繊維強化ポリエチレン管", 300, {}, 150),
        ("強化プラスチック複合管", 200, {}, 150),
        ("ALW形ダクタイル鋳鉄管", 300, {}, 140),
        ("モルタルライニング管", 100, {}, 130),
        ("遠心力鉄筋コンクリート管", 600, {}, 130),
        ("プレストレストコンクリート管", 600, {}, 130),
        ("鋳鉄管（塗装なし）", 100, {}, 100),
        ("鋼管（塗装なし）", 100, {"value": "最小値"}, 90),
    ],
)
def test_irrigation_coefficient(material, size, options, C):
    assert irrigation.hazen_williams_coefficient(material, size * u.mm, **options) == C


def test_farm_water_coefficient():
    assert (farm_water.hazen_williams_coefficient(), farm_water.hazen_williams_coefficient(itemised=True)) == (110, 130)


def test_itemised_losses():
    fittings = Table(["名称", "内径 [mm]", "損失係数", "個数"], ["流入", 200, 0.5, 1], ["曲管", 100, 0.2, 3])
    head = (0.03 / (math.pi * 0.01)) ** 2 / 19.6
    assert p.itemised_losses(fittings, Q).m_as("m") == pytest.approx(0.5 * head + 0.6 * 16 * head)


def test_flows_margins_and_economic_range():
    assert irrigation.local_loss_ratio(300 * u.mm, 1 * u.MPa).m_as("") == pytest.approx(0.1)
    assert [flow.m_as("L/s") for flow in irrigation.design_flows(Q)] == pytest.approx([30, 15, 6])
    assert irrigation.terminal_level(50 * u.m, 12 * u.m).m_as("m") == pytest.approx(51.2)
    table = {75: (0.7, 1.0), 150: (0.7, 1.0), 200: (0.9, 1.6), 800: (1.2, 1.8), 900: (1.3, 2.0), 3000: (1.4, 2.5)}
    assert {size: tuple(v.m for v in irrigation.economic_velocity(size * u.mm)) for size in table} == table


def test_grade_line_with_changing_flow_and_bore():
    stations = route(**{"流量 [L/s]": [None, 60, 20], "内径 [mm]": [None, 200, 150]})
    line = grade_line(stations, 50 * u.m, C=140, r=10 * u.percent, share=0.5, friction=irrigation.hazen_williams_loss)
    h_1, h_2 = 1.1 * loss(0.03, 0.2, 300, 140, 10.67), 1.1 * loss(0.01, 0.15, 700, 140, 10.67)
    v_1, v_2 = 0.03 / (math.pi * 0.1**2), 0.01 / (math.pi * 0.075**2)
    assert line.heads.m_as("m") == pytest.approx([50, 50 - h_1, 50 - h_1 - h_2])
    assert (line.h.m_as("m"), line.H_n.m_as("m")) == pytest.approx((h_1 + h_2, 50 - h_1 - h_2))
    assert line.h_c.m_as("m") == pytest.approx(50 - h_1 - 47.1)
    assert [v.m_as("m/s") for v in line[-3:]] == pytest.approx([v_2, v_1, 0.3 * v_1 + 0.7 * v_2])


def test_grade_line_counts_the_first_station_and_takes_pipe_lengths():
    line = grade_line(route(**{"管長 [m]": [None, 310, 720]}), 48.2 * u.m, Q=Q / 10, D=200 * u.mm, C=110)
    assert line.h_c.m_as("m") == pytest.approx(0.1)
    assert line.h.m_as("m") == pytest.approx(loss(0.003, 0.2, 1030, 110))


def test_grade_line_with_itemised_losses():
    line = grade_line(route(損失係数=[None, 0.5, 2]), 50 * u.m, Q=Q, D=200 * u.mm, C=130)
    assert line.h.m_as("m") == pytest.approx(loss(0.03, 0.2, 1000, 130) + 2.5 * (3 / math.pi) ** 2 / 19.6)


def test_a_bore_for_each_reach_is_the_same_as_the_column():
    listed = grade_line(route(), 50 * u.m, Q=Q, D=[200, 150] * u.mm, C=110)
    assert listed.h.m_as("m") == pytest.approx(loss(0.03, 0.2, 300, 110) + loss(0.03, 0.15, 700, 110))


def test_the_crown_is_that_of_the_larger_pipe_where_the_bore_changes():
    line = grade_line(route(**{"内径 [mm]": [None, 200, 600]}), 50 * u.m, Q=Q, C=110)
    assert line.h_c.m_as("m") == pytest.approx(50 - loss(0.03, 0.2, 300, 110) - 47.3)


def test_choose_bore_by_loss_or_by_velocity():
    sizes = [100, 150, 200, 250] * u.mm
    assert loss(0.03, 0.2, 1000, 110) < 10 < loss(0.03, 0.15, 1000, 110)
    assert choose_bore(sizes, Q, L=1 * u.km, C=110, h_a=10 * u.m, v_a=3 * u("m/s")) == 200 * u.mm
    assert choose_bore(sizes, Q, L=1 * u.m, C=110, h_a=10 * u.m, v_a=3 * u("m/s")) == 150 * u.mm


def test_pump():
    H = p.pump_head(150 * u.m, 100 * u.m, 8 * u.m, 2 * u.m)
    P = p.shaft_power(Q, H, 0.7)
    assert (H.m_as("m"), P.m_as("kW"), p.motor_power(P, 0.15).m_as("kW")) == pytest.approx((60, 25.2, 28.98))
    assert p.energy_cost(P, 0.9, 1000 * u.h, 20 * u("円/kWh")).m_as("円") == pytest.approx(560_000)


def test_the_cheapest_plan_depends_on_the_method_and_the_rate():
    def plans():
        return Table(["案", "建設費 [万円]", "年間経費 [千円]"], ["small", 1000, 900], ["large", 2000, 300])

    assert p.compare_first_cost(plans()) == "small"
    assert [p.compare_running_cost(plans(), i, 40) for i in (0, 0.04, 0.08)] == ["large", "large", "small"]
    table = plans()
    p.compare_running_cost(table, 0.04, 40)
    annuity = sum(1.04**-year for year in range(1, 41))
    assert table["C_T"].m_as("千円") == pytest.approx([10_000 / annuity + 900, 20_000 / annuity + 300])


@pytest.mark.parametrize(
    ("call", "verdicts"),
    [
        ("irrigation.check_small_bore_velocity(1 * V); irrigation.check_small_bore_velocity(1.01 * V)", [True, False]),
        ("irrigation.check_velocity_spread(1.8 * V, 2.2 * V, 2 * V)", [True]),
        ("irrigation.check_velocity_spread(1.79 * V, 2 * V, 2 * V)", [False]),
        ("irrigation.check_velocity_spread(2 * V, 2.21 * V, 2 * V)", [False]),
        ("farm_water.check_velocity(3.0 * V)", [True]),
        ("farm_water.check_velocity(3.01 * V)", [False]),
        ("farm_water.check_pressure(0.15 * u.MPa, 0.74 * u.MPa)", [True, True]),
        ("farm_water.check_pressure(0.149 * u.MPa, 0.741 * u.MPa)", [False, False]),
        ("irrigation.check_crown_clearance(0.5 * u.m); irrigation.check_crown_clearance(0.49 * u.m)", [True, False]),
        ("irrigation.check_static_head(99.9 * u.m); irrigation.check_static_head(100 * u.m)", [True, False]),
        ("irrigation.check_velocity(0.3 * V, 5 * V, 2 * V)", [True, True, True]),
        ("irrigation.check_velocity(0.29 * V, 5.1 * V, 2.1 * V)", [False, False, False]),
        (
            "irrigation.check_velocity(0.5 * V, 3.1 * V, 2.5 * V,"
            " concrete=True, multipurpose=True, surge_verified=True)",
            [False, False, True],
        ),
        ("irrigation.check_velocity(0 * V, 7.5 * V, 7 * V, temporary=True)", [True]),
        ("irrigation.check_velocity(0 * V, 4.6 * V, 4 * V, concrete=True, temporary=True)", [False]),
    ],
)
def test_limits(tmp_path, call, verdicts):
    record = calculate(tmp_path, f"{IMPORT}V = 1 * u('m/s')\n{call}")
    assert [check.ok for check in record.checks] == verdicts
    assert not any("True" in line or "False" in line for line in page(record))


def test_every_procedure_prints_cleanly(tmp_path):
    script = f"""
Q = 30 * u("L/s")
D = 200 * u.mm
C = irrigation.hazen_williams_coefficient("{PVC}", D)
C_1 = irrigation.hazen_williams_coefficient("{PVC}", 100 * u.mm)
C_2 = irrigation.hazen_williams_coefficient("{EPOXY}", D, coated_welds=True)
r = irrigation.local_loss_ratio(D, 0.6 * u.MPa)
flows = irrigation.design_flows(Q)
route = Table(
    ["測点", "追加距離 [m]", "地盤高 [m]", "管中心高 [m]", "内径 [mm]"],
    ["A", 0, 49, 48, None], ["B", 300, 45, 43, 200], ["C", 1000, 22, 20, 150],
)
line = grade_line(route, 50 * u.m, Q=flows.Q_2, C=C, r=r, friction=irrigation.hazen_williams_loss)
route["損失係数"] = [None, 0.5, 1.2]
itemised = grade_line(route, 50 * u.m, Q=Q, C=C, friction=farm_water.hazen_williams_loss)
irrigation.check_velocity(line.v_min, line.v_max, line.v_m)
irrigation.check_crown_clearance(line.h_c)
H_e = irrigation.terminal_level(30 * u.m, line.h)
figure(profile_chart(route, static=50 * u.m, grade={{"Case 2": line.heads}}, design=80 * u.m), "縦断")
_limits = dict(h_a=10 * u.m, v_a=2 * u("m/s"))
D_1 = choose_bore([100, 150, 200] * u.mm, Q, L=1 * u.km, C=C, **_limits, friction=irrigation.hazen_williams_loss)
D_2 = irrigation.hazen_williams_bore(Q, 0.005, C)
v = pipeflow.mean_velocity(Q, D)
f = pipeflow.colebrook_friction_factor(v, D, 0.1 * u.mm, 1.31e-6 * u("m^2/s"))
h_1 = pipeflow.darcy_weisbach_loss(f, v, D, 1 * u.km)
h_2 = itemised_losses(Table(["名称", "内径 [mm]", "損失係数", "個数"], ["流入", 200, 0.5, 1], ["弁", 200, 0.1, 2]), Q)
案 = compare_first_cost(Table(["案", "建設費 [千円]"], ["山側", 1200], ["川側", 1000]))
"""
    record = calculate(tmp_path, IMPORT + script)
    text = "\n".join(page(record))
    assert not record.notices
    assert "True" not in text and "False" not in text
    assert "案 = 川側" in text
    assert record.values["a.H_e"].value == pytest.approx(
        30 + 0.11 * (loss(0.015, 0.2, 300, 150, 10.67) + loss(0.015, 0.15, 700, 150, 10.67))
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: irrigation.local_loss_ratio(350 * u.mm, 0.5 * u.MPa), "300"),
        (lambda: irrigation.local_loss_ratio(300 * u.mm, 1.1 * u.MPa), "1.0 MPa"),
        (lambda: irrigation.hazen_williams_coefficient("VP", 100 * u.mm), PVC),
        (
            lambda: irrigation.hazen_williams_coefficient("強化プラスチック複合管", 300 * u.mm, value="最小値"),
            "no '最小値'",
        ),
        (lambda: irrigation.hazen_williams_coefficient(PVC, 800 * u.mm, provisional=True), "only"),
        (lambda: grade_line(route(), 50 * u.m, Q=Q, C=110), "neither as the argument D"),
        (lambda: grade_line(route(流速係数=[None, 110, 110]), 50 * u.m, Q=Q, D=1 * u.m, C=110), "both"),
        (lambda: grade_line(route(内径=[None, 200, 150]), 50 * u.m, Q=Q, C=110), "unit"),
        (lambda: grade_line(route(), 50, Q=Q, D=1 * u.m, C=110), "water level"),
        (lambda: grade_line(route(), 50 * u.m, Q=Q, D=1 * u.m, C=110, r=10), "10 %"),
        (lambda: grade_line(route(損失係数=[None, 1, 1]), 50 * u.m, Q=Q, D=1 * u.m, C=110, r=0.1), "Leave one out"),
        (lambda: grade_line(route(損失係数=[None, 1, -1]), 50 * u.m, Q=Q, D=1 * u.m, C=110), "negative"),
        (lambda: irrigation.hazen_williams_coefficient(PVC, 3500), "up to 3,000 mm"),
        (lambda: grade_line(route(), 50 * u.m, Q=Q, D=[1, 1, 1] * u.m, C=110), "3 values, where 2"),
        (
            lambda: p.itemised_losses(Table(["名称", "内径 [mm]", "損失係数", "個数"], ["弁", 200, 1, -1]), Q),
            "negative",
        ),
        (lambda: p.profile_chart(route(**{"追加距離 [m]": [0, 300, 300]})), "from 'B' to 'C'"),
        (lambda: p.profile_chart(route(**{"管中心高 [m]": [48, None, 20]})), "blank in row 'B'"),
        (lambda: p.compare_first_cost(Table(["案", "建設費"], ["a", 1], ["b", 2])), "money"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(CalcError, match=message):
        call()
