"""Networks: against closed forms, an independent solver, and EPANET's published results."""

import math
import random
import re
import tempfile
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import root

from calcdocs import CalcError, Table, u
from calcdocs.document.compose import compose
from calcdocs.script.run import run_project
from calcdocs.standards import farm_water, irrigation
from calcdocs.standards.network import (
    greatest_static_pressure,
    network_analysis,
    network_from_tables,
    network_sketch,
    read_inp,
)
from tests.scripts import calculate, page, write_project

REAL = Path(__file__).parents[3] / "shared" / "real-files" / "epanet"
real_files = pytest.mark.skipif(not REAL.is_dir(), reason="the EPANET example files are not here")
IMPORT = "from calcdocs.standards.network import *\nfrom calcdocs.standards.farm_water import hazen_williams_loss\n"
PIPE_HEADER = ["管路", "始点", "終点", "延長 [m]", "内径 [mm]"]

LOOP = """\
[JUNCTIONS]
A 10 {q}
B 12 {q}
[RESERVOIRS]
R 60
[PIPES]
1 R A 500 {d} 110 2.5
2 A B 400 {d} 110
3 R B 900 {d} 110
[OPTIONS]
UNITS {units}
"""
METRIC = LOOP.format(q=10, d=150, units="LPS")


def loss(Q, D, L, C, k=10.666):
    return k * np.sign(Q) * np.abs(Q) ** 1.85 * L / (C**1.85 * D**4.87)


def inp(folder, text, encoding="utf-8", **options):
    (folder / "net.inp").write_text(text, encoding)
    return read_inp(folder / "net.inp", **options)


def branched(*pipes, nodes=(["A", 20, 5], ["B", 25, 3]), **options):
    table = Table(["節点", "標高 [m]", "取出し水量 [L/s]"], ["池", None, None], *nodes)
    rows = pipes or (["1", "池", "A", 800, 150], ["2", "B", "A", 500, 75])
    return network_from_tables(table, Table(PIPE_HEADER, *rows), **{"sources": {"池": 60 * u.m}, "C": 110} | options)


def test_static_pressure_is_at_the_lowest_junction_and_refuses_pumps(tmp_path):
    assert greatest_static_pressure(branched(), 63 * u.m, 1.2 * u.m).m_as("kPa") == pytest.approx(9.8 * 44.2)
    pumped = inp(tmp_path, METRIC + "[PUMPS]\nP R A HEAD 1\n[CURVES]\n1 10 60\n")
    with pytest.raises(CalcError, match="has a pump"):
        greatest_static_pressure(pumped, 63 * u.m, 0 * u.m)


def test_a_branched_line_under_a_guideline():
    state = branched().solve(friction=irrigation.hazen_williams_loss, r=0.1, share=0.5, extra={"A": 600 * u("L/min")})
    H_A = 60 - 1.1 * loss(0.014, 0.15, 800, 110, 10.67)
    H_B = H_A - 1.1 * loss(0.0015, 0.075, 500, 110, 10.67)
    assert [state.heads[id].m_as("m") for id in "AB"] == pytest.approx([H_A, H_B], abs=1e-6)
    assert [state.flows[id].m_as("L/s") for id in (1, 2)] == pytest.approx([14, -1.5])
    assert state.pressures["B"].m_as("kPa") == pytest.approx(9.8 * (H_B - 25))


def test_without_a_guideline_the_formula_is_epanets():
    state = branched().solve()
    assert 60 - state.heads["A"].m_as("m") == pytest.approx(10.667 * 800 * (0.008 / 110) ** 1.852 / 0.15**4.871, 1e-4)
    assert state.head_residual is None


@pytest.mark.parametrize("seed", range(8))
def test_looped_networks_agree_with_an_independent_solver(seed):
    rng, count = random.Random(seed), 12
    ends = [(rng.randrange(node), node) for node in range(1, count)] + [rng.sample(range(count), 2) for _ in range(5)]
    L, D, C = (np.array([rng.choice(some) for _ in ends]) for some in ([200, 450, 900], [0.1, 0.15, 0.2], [110, 140]))
    q = np.array([rng.uniform(0.5, 4) for _ in range(count - 2)])
    nodes = Table({"節点": range(count), "標高 [m]": [0] * count, "取出し水量 [L/s]": [None, None, *q]})
    columns = dict(zip(PIPE_HEADER, [range(len(ends)), *zip(*ends, strict=True), L, 1000 * D], strict=True))
    network = network_from_tables(nodes, Table(columns | {"流速係数": C}), {0: 80 * u.m, 1: 77 * u.m})
    state = network.solve(friction=farm_water.hazen_williams_loss)

    leaves = np.array([[(node == a) - (node == b) for node in range(count)] for a, b in ends])

    def residuals(x):
        flows, heads = x[: len(ends)], np.r_[80, 77, x[len(ends) :]]
        return np.r_[leaves @ heads - loss(flows / 1000, D, L, C), (flows @ leaves)[2:] + q]

    x = root(residuals, np.r_[np.ones(len(ends)), np.full(count - 2, 70)], method="lm", tol=1e-14).x
    assert [flow.m_as("L/s") for flow in state.flows.values()] == pytest.approx(x[: len(ends)], abs=1e-4)
    assert [state.heads[id].m_as("m") for id in range(2, count)] == pytest.approx(x[len(ends) :], abs=1e-5)


@pytest.mark.parametrize(
    ("units", "flow"),
    {
        **{"CFS": "ft^3/s", "GPM": "3.785411784 L/min", "MGD": "3785.411784 m^3/day", "IMGD": "4546.09 m^3/day"},
        **{"AFD": "43560 ft^3/day", "LPS": "L/s", "LPM": "L/min", "MLD": "1000 m^3/day", "CMH": "m^3/h"},
        **{"CMD": "m^3/day", "CMS": "m^3/s"},
    }.items(),
)
def test_every_flow_unit_with_a_local_loss(tmp_path, units, flow):
    metre, bore = (0.3048, 0.1524) if units in ("CFS", "GPM", "MGD", "IMGD", "AFD") else (1, 0.15)
    text = LOOP.format(q=0.01 / (1 * u(flow)).m_as("m^3/s"), d=150 if metre == 1 else 6, units=units)
    state = inp(tmp_path, text).solve(friction=farm_water.hazen_williams_loss)
    Q_1, Q_3 = (state.flows[id].m_as("m^3/s") for id in "13")
    h = loss(Q_1, bore, 500 * metre, 110) + 2.5 * (Q_1 / (math.pi * bore**2 / 4)) ** 2 / 19.6
    assert pytest.approx(0.02) == Q_1 + Q_3
    assert state.heads["A"].m_as("m") == pytest.approx(60 * metre - h, abs=1e-6)
    assert state.head_residual.m_as("m") < 1e-6


def test_an_extra_demand_follows_no_pattern_and_no_multiplier(tmp_path):
    network = inp(tmp_path, METRIC + "DEMAND MULTIPLIER 3\n[PATTERNS]\n1 0.5 2\n", time=0 * u.h)
    assert network.solve(extra={"B": 7 * u("L/s")}).demands["B"].m_as("L/s") == pytest.approx(15 + 7)
    assert network.solve().demands["B"].m_as("L/s") == pytest.approx(15)


@pytest.mark.parametrize(
    "text", [METRIC + "[CONTROLS]\nLINK 3 OPEN AT TIME 0\n", METRIC.replace("900 150 110", "900 150 110 0 CV")]
)
def test_a_closed_link_stays_closed(tmp_path, text):
    state = inp(tmp_path, text).solve(friction=farm_water.hazen_williams_loss, closed=["3"])
    assert [flow.m_as("L/s") for flow in state.flows.values()] == pytest.approx([20, 10, 0], abs=1e-3)
    assert state.closed == {"3"}


def test_a_dead_end_and_a_negative_pressure_are_results():
    state = branched(nodes=(["A", 70, 5], ["B", 25, 0])).solve(friction=farm_water.hazen_williams_loss)
    assert state.heads["B"].m == pytest.approx(60 - loss(0.005, 0.15, 800, 110), abs=1e-5)
    assert state.pressures["A"].m < 0
    assert len(state.warnings) == 1 and "Negative pressures" in state.warnings[0]


@pytest.mark.parametrize("encoding", ["cp932", "utf-8-sig"])
def test_japanese_names_and_paths_leave_no_files(tmp_path, monkeypatch, encoding):
    folder, scratch, name = tmp_path / "設計 表", tmp_path / "一時", "第二配水区の末端にある消火栓"
    folder.mkdir()
    scratch.mkdir()
    monkeypatch.chdir(folder)
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    asks_for_files = f"HYDRAULICS SAVE {tmp_path / 'a.hyd'}\n[REPORT]\nFILE {tmp_path / 'a.rpt'}\n"
    state = inp(folder, "[TITLE]\n管網 ; 注\n" + re.sub(r"\bB\b", name, METRIC) + asks_for_files, encoding).solve()
    assert state.demands[name].m_as("L/s") == pytest.approx(10)
    with pytest.raises(CalcError):
        inp(folder, "[PIPES]\n1 X Y 1 1 1\n")
    assert {path.name for path in tmp_path.rglob("*")} == {"設計 表", "一時", "net.inp"}
    assert Path.cwd() == folder


def test_a_fault_in_a_file_names_its_line(tmp_path):
    with pytest.raises(CalcError, match="undefined node 末端") as caught:
        inp(tmp_path, METRIC.replace("2 A B", "2   A 末端"))
    assert (Path(caught.value.file).name, caught.value.line) == ("net.inp", 8)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda at: inp(at, ""), "network"),
        (lambda at: inp(at, METRIC + "[OPTIONS]\nSPECIFIC GRAVITY 1.03\n"), "specific gravity of 1.03"),
        (lambda at: inp(at, "区間,延長\nA,1\n"), "network"),
        (lambda at: read_inp(at / "none.inp"), "does not exist"),
        (lambda at: inp(at, METRIC + "HEADLOSS D-W\n").solve(friction=farm_water.hazen_williams_loss), "friction=None"),
        (lambda at: inp(at, METRIC + "TRIALS 1\n").solve(), "no balanced solution"),
        (lambda at: inp(at, METRIC).solve(closed=["2", "3"]), "these nodes: B"),
        (lambda at: inp(at, METRIC).solve().heads["Z"], "no node 'Z'"),
        (lambda at: inp(at, METRIC).solve(extra={"R": 1 * u("L/s")}), "junction"),
        (lambda at: inp(at, METRIC).solve(extra={"A": 1}), "not a flow"),
        (lambda at: inp(at, METRIC).solve(share=0), "above 0"),
        (lambda at: branched(["1", "池", "A", 800, 150]).solve(), "B"),
        (lambda at: branched(["1", "池", "C", 800, 150]), "from '池' to 'C'"),
        (lambda at: branched(["1", "池", "A", 800, 150], ["1", "A", "B", 5, 75]), "2 rows"),
        (lambda at: branched(["1", "池", "A", 0, 150]), "not positive"),
        (lambda at: branched(nodes=(["A", 20, None], ["B", 25, 3])), "blank in row 'A'"),
        (lambda at: branched(sources={"川": 60 * u.m}), "sources"),
        (lambda at: branched(sources={"池": 60}), "unit"),
        (lambda at: branched(C=None), "流速係数"),
    ],
)
def test_refusals(tmp_path, call, message):
    with pytest.raises(CalcError, match=message):
        call(tmp_path)


def test_the_analysis_prints_its_formula_residuals_and_plan(tmp_path):
    script = 'net = read_inp("data/a.inp")\nday = network_analysis(net, friction=hazen_williams_loss)\n'
    script += 'figure(network_sketch(day.solution), "平面")\n'
    record = calculate(tmp_path, IMPORT + script + "p = day.p_min", files={"data/a.inp": METRIC})
    text = "\n".join(page(record))
    assert "10.666" in text and "| 3 | R | B | 900.0 | 150 |" in text and "figure 平面" in text
    assert [(check.title, check.ok) for check in record.checks] == [("流量収支の残差", True), ("損失水頭の残差", True)]
    assert "data/a.inp" in record.files and not record.notices


def test_a_formula_that_is_not_met_fails_the_residual_check(tmp_path, monkeypatch):
    monkeypatch.setattr("calcdocs.standards.network.solver._PASSES", 0)
    record = calculate(
        tmp_path,
        IMPORT + 'day = network_analysis(read_inp("a.inp"), friction=hazen_williams_loss)',
        files={"a.inp": METRIC},
    )
    assert [check.ok for check in record.checks] == [True, False]


def test_the_least_pressures_tell_drawing_nodes_from_others():
    result = network_analysis(branched(nodes=(["A", 20, 5], ["B", 45, 0])), friction=farm_water.hazen_williams_loss)
    H = 60 - loss(0.005, 0.15, 800, 110)
    assert (result.p_min.m_as("kPa"), result.p_0.m_as("kPa")) == pytest.approx((9.8 * (H - 20), 9.8 * (H - 45)))
    assert result.v_max.m_as("m/s") == pytest.approx(0.005 / (math.pi * 0.075**2))


def test_a_plan_without_coordinates_names_every_pipe():
    svg = network_sketch(branched())._svg(None).decode()
    assert "1: φ150, 800 m" in svg and "2: φ75, 500 m" in svg and "池" in svg


@real_files
def test_the_manuals_tutorial():
    text = (REAL / "tutorial.out").read_text().split("Node Results at")[1]
    nodes, links = (re.findall(r"^ +(\d) +(\S+) +(\S+)", part, re.MULTILINE) for part in text.split("Link Results"))
    state = read_inp(REAL / "tutorial.inp", time=0 * u.h).solve()
    assert (len(nodes), len(links)) == (7, 7)
    assert {id: f"{state.heads[id].m_as('ft'):.2f}" for id, _, _ in nodes} == {id: head for id, _, head in nodes}
    gallons = {id: state.flows[id].m_as("L/min") / 3.785411784 for id, _, _ in links}
    assert gallons == pytest.approx({id: float(flow) for id, flow, _ in links}, abs=0.01)


@real_files
@pytest.mark.parametrize("name", ["tutorial", "Net1", "Net3", "Todini_Fig2_optCost_CMH", "ky4"])
def test_public_networks_obey_the_guideline(name):
    network = read_inp(REAL / f"{name}.inp", time=0 * u.h)
    plain, state = network.solve(), network.solve(friction=farm_water.hazen_williams_loss)
    for pipe in (network.links[id] for id in state.losses):
        h = loss(state.flows[pipe.id].m_as("m^3/s"), pipe.bore, pipe.length, pipe.roughness)
        assert state.heads[pipe.start].m - state.heads[pipe.end].m == pytest.approx(h, abs=1e-5)
    assert state.continuity_residual.m_as("L/s") < 0.001
    assert max(abs(plain.heads[id].m - head.m) for id, head in state.heads.items()) < 0.5


@real_files
def test_a_town_network_builds_into_a_report(tmp_path):
    script = 'town = network_analysis(read_inp("ky4.inp"), friction=hazen_williams_loss)\n'
    script += 'figure(network_sketch(town.solution), "平面")'
    project = write_project(tmp_path, IMPORT + script, files={"ky4.inp": (REAL / "ky4.inp").read_bytes()})
    calculation = run_project(project)
    assert compose(calculation, project).blocks
    assert len(calculation.record.objects["a.town.pipes"].value) == 1156
    assert [check.ok for check in calculation.record.checks] == [True, True]


def test_a_pump_and_a_reducing_valve_under_a_guideline(tmp_path):
    text = (
        "[JUNCTIONS]\nA 0 0\nB 0 0\nC 5 0\nD 0 10\n[RESERVOIRS]\nR 10\n[PIPES]\n1 A B 900 150 110\n2 C D 400 100 110\n"
        "[PUMPS]\nP R A HEAD 1\n[VALVES]\nV B C 100 PRV 20\n[CURVES]\n1 10 60\n[OPTIONS]\nUNITS LPS\n"
    )
    heads = network_analysis(inp(tmp_path, text), friction=farm_water.hazen_williams_loss).solution.heads
    expected = [70, 70 - loss(0.01, 0.15, 900, 110), 25, 25 - loss(0.01, 0.1, 400, 110)]
    assert [heads[id].m_as("m") for id in "ABCD"] == pytest.approx(expected, abs=1e-3)
