"""The irrigation example against arithmetic done apart from the library."""

import math
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from calcdocs.project.folder import open_project
from calcdocs.script.run import run_project

PROJECT = Path(__file__).parents[2] / "projects" / "irrigation"
DEPTH = 1.2 + 0.318 / 2
REACHES = [(0.110, 0.2840, 900), (0.075, 0.2386, 900), (0.045, 0.1930, 600)]


def run(**overrides):
    return run_project(open_project(PROJECT), overrides).record


def rise_of_a_chain_of_columns(cell=25):
    """The closure by another method: short rigid columns between elastic nodes, integrated in time."""
    counts = [L // cell for _, _, L in REACHES]
    Q_0, D = (np.repeat([reach[i] for reach in REACHES], counts) for i in (0, 1))
    A, loss = math.pi * D**2 / 4, 1.1 * 10.67 * 150**-1.85 * D**-4.87 * Q_0**1.85 * cell
    storage = 9.8 * (A + np.append(A[1:], 0)) / 2 * cell / 402**2
    H_0, drawn, outlet = (
        142 - loss.cumsum(),
        Q_0 - np.append(Q_0[1:], 0),
        np.repeat([126.4 - DEPTH, 101.4 - DEPTH, 112], counts),
    )

    def rates(t, state):
        Q, H = np.split(state, 2)
        out = drawn * max(0, 1 - t / 60) * np.sqrt(abs((H - outlet) / (H_0 - outlet)))
        driving = np.append(142, H[:-1]) - H - loss * Q * abs(Q) / Q_0**2
        return np.append(9.8 * A / cell * driving, (Q - np.append(Q[1:], 0) - out) / storage)

    return solve_ivp(rates, (0, 65), np.append(Q_0, H_0), rtol=1e-6, atol=1e-8).y.max() - 142


def test_headline_values():
    record = run()
    value = {id: entry.value for id, entry in record.values.items()}
    p_s = 0.0098 * (145 - 101.4 + DEPTH)
    loss = 1.1 * sum(10.67 * 150**-1.85 * D**-4.87 * Q**1.85 * L for Q, D, L in REACHES)
    assert (value["flow.line._H_n"], value["flow.H_e"]) == pytest.approx((142 - loss, 112 + 0.1 * loss))
    assert (value["conditions.p_s"], value["surge.p_d"], value["surge.p"]) == pytest.approx((p_s, 0.35, p_s + 0.35))
    assert value["surge.p_c"] == pytest.approx(0.0098 * rise_of_a_chain_of_columns(), rel=0.01)
    assert [(one.title, one.fails) for one in record.checks if not one.ok] == [("小口径管の望ましい流速", False)]


def test_a_fast_closure_is_ng_and_raises_the_design_pressure():
    record = run(**{"surge.T_v": "15 s"})
    assert record.values["surge.p_d"].value == record.values["surge.p_c"].value > 0.35
    assert any("経験則" in check.id and not check.ok for check in record.checks)


def test_the_rise_is_less_from_the_high_water_level():
    """The report says so, and analyses only the low one."""
    rises = [run(**{"conditions.H_l": level}).values["surge.p_c"].value for level in ("142 m", "145 m")]
    assert rises[0] > rises[1]


def test_a_flow_that_cannot_reach_the_tank_is_ng():
    assert "末端水位" in [one.title for one in run(**{"conditions.Q": "147 L/s"}).checks if one.fails]
