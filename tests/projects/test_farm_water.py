"""The hydraulic chapters of farm-water, against arithmetic done here."""

from pathlib import Path

import pytest

from calcdocs.project.folder import open_project
from calcdocs.script.run import run_project

PROJECT = Path(__file__).parents[2] / "projects" / "farm-water"


def loss(Q, D, L):
    return 10.666 * L * (Q / 110) ** 1.85 / D**4.87


@pytest.fixture(scope="module")
def record():
    return run_project(open_project(PROJECT)).record


def test_every_check_passes_without_a_notice(record):
    assert [check.id for check in record.checks if not check.ok] == []
    assert not record.notices


def test_the_main_and_its_pump(record):
    Q = 1200 / 86400
    depth = 158 - (103.6 - 1.5 - 0.169 / 2)
    expected = {"h_l": loss(Q, 0.146, 1800), "H_p": 72, "P": 9.8 * Q * 72 / 0.65, "P_m": 18.5}
    assert {name: record.values[f"main.{name}"].value for name in expected} == pytest.approx(expected)
    assert record.values["conditions.p_s"].value == pytest.approx(0.0098 * depth)
    assert record.values["bore._D_e"].value == 150


@pytest.mark.parametrize(("case", "fire_flow"), [("peak", 0), ("fire", 1 / 60)])
def test_the_printed_flows_lead_to_the_printed_head_at_the_far_end(record, case, fire_flow):
    def printed(table, row, column):
        return float(record.values[f"distribution.{case}.{table}[{row}].{column}"].shown)

    path = {"P1": (0.2386, 700), "P2": (0.193, 780), "P3": (0.193, 800), "P7": (0.1458, 780), "P9": (0.1458, 700)}
    flows = {pipe: printed("pipes", pipe, "流量 Q") / 1000 for pipe in path}
    assert (flows["P1"], flows["P9"]) == pytest.approx((0.022 + fire_flow, 0.002 + fire_flow), abs=5e-6)
    head = 155 - sum(loss(flows[pipe], *size) for pipe, size in path.items())
    assert printed("nodes", "J7", "動水位 H") == pytest.approx(head, abs=0.01)


def test_a_steep_pump_curve_overloads_the_main_at_shut_off():
    record = run_project(open_project(PROJECT / "calcs" / "surge.py"), {"surge.h_0": "1.6"}).record
    assert record.values["surge.H_c"].value == pytest.approx(105 + 1.6 * 72)
    assert [check.title for check in record.checks if not check.ok] == ["締切り運転時の水圧"]


def test_a_larger_fire_flow_fails():
    record = run_project(open_project(PROJECT / "calcs" / "distribution.py"), {"conditions.Q_f": "1.5 m^3/min"}).record
    assert [check.title for check in record.checks if not check.ok] == ["全節点で負圧にならないこと", "火災時に正圧"]
