"""The feasibility report, at other flows and with the dam database's own downloads."""

import csv
import runpy
import shutil
from functools import cache
from pathlib import Path

import pytest

from calcdocs.document.compose import compose
from calcdocs.project.folder import open_project
from calcdocs.script.run import run_project
from tests.scripts import page

PROJECT = Path(__file__).parents[2] / "projects" / "hydro-feasibility"
DAMS = Path(__file__).parents[3] / "shared" / "real-files" / "dam"
GAUGE = [f"flows.gauge.Q_{days}" for days in (95, 185, 275, 355)]


@cache
def build(folder=PROJECT, **settings):
    """The record, and the composed report as text."""
    project = open_project(folder)
    calculation = run_project(project, {id.replace("__", "."): value for id, value in settings.items()})
    assert calculation.record.notices == ()
    return calculation.record, repr(compose(calculation, project))


def with_flows(tmp_path, content):
    folder = shutil.copytree(PROJECT, tmp_path / "project")
    (folder / "data" / "flow.csv").write_bytes(content)
    return build(folder)


def download(name):
    if not DAMS.is_dir():
        pytest.skip("the real downloads are not here")
    return (DAMS / name).read_bytes()


def failures(record):
    return {check.id for check in record.checks if not check.ok}


def test_the_shipped_flows_are_the_seeded_ones():
    made = runpy.run_path(PROJECT / "data" / "make_flow.py")["synthetic_flows"]()
    assert made.splitlines() == (PROJECT / "data" / "flow.csv").read_bytes().splitlines()


def test_headline_values():
    record, text = build()
    values = {id: one.value for id, one in record.values.items()}
    rows = list(csv.reader((PROJECT / "data" / "flow.csv").read_text("cp932").splitlines()))[2:]
    years = [sorted(float(row[2]) for row in rows if row[0].startswith(str(year))) for year in range(2014, 2024)]
    assert [values[id] for id in GAUGE] == pytest.approx([sum(y[-n] for y in years) / 10 for n in (95, 185, 275, 355)])
    # The source's 3.4.1 prints a friction of 7.695 m. Two of its reaches, of 0.364 and 0.442 m, take the next class.
    friction = 7.695 + 0.364 * ((0.4620 / 0.4522) ** (16 / 3) - 1) + 0.442 * ((0.4406 / 0.4264) ** (16 / 3) - 1)
    assert values["output.P"] == pytest.approx(9.8 * 0.35 * (95.5 - 1.2 * friction) * 0.85, abs=0.01)
    Q_t = values["threshold.Q_t"]
    assert 198 < 9.8 * Q_t * (95.5 - 69.061 * Q_t**2) * 0.85 < 200  # with the source's detailed losses
    assert values["finance.expense.r_a"] == pytest.approx(0.07721, abs=1e-5)
    assert values["energy.V_mean"] == pytest.approx(29 * 0.955 * values["energy.energy.E_mean"], rel=0.005)
    r = values["finance.mean.IRR"] / 100
    worth = sum(values[f"finance.mean.F[{t}]"] / (1 + r) ** t for t in range(1, 21))
    assert worth == pytest.approx(values["cost.total.C"])
    assert not failures(record)
    assert "であり、目標の" in text and "架空ダム" in text and "欠測のある年はない" in text


def test_one_flow_reaches_all_that_depends_on_it():
    (design, _), (small, text) = build(), build(conditions__Q="0.263 m^3/s", filings__ダム="なし")
    for id in (
        *("flows.Q_min", "output.h_l", "output.P", "energy.energy.E_mean", "energy.energy.E_min", "cost.C_e"),
        *("cost.total.C", "finance.expense.C_a"),
    ):
        assert small.values[id].value < design.values[id].value, id
    for id in ("energy.f_mean", "energy.p", "finance.mean.IRR", "finance.mean.IRR_t"):
        assert small.values[id].value > design.values[id].value, id
    for id in (*GAUGE, "threshold.Q_t"):
        assert small.values[id].value == pytest.approx(design.values[id].value), id
    assert small.values["energy.V_mean"].value == pytest.approx(design.values["threshold.V[閾値未満の案]"].value)
    assert "本計画を上回らない" in text
    assert "filings.ダムの有無と工種の整合" in failures(small)
    assert any(line.endswith("| 工事計画の届出 | 不要 |") for line in page(small, "filings"))
    assert any(line.endswith("| 工事計画の届出 | 要 |") for line in page(design, "filings"))


def test_the_conclusions_follow_a_plant_that_never_repays():
    record, text = build(conditions__Q="0.03 m^3/s")
    assert failures(record) >= {"finance.税前 IRR", "options.choice.採用する水車の適用流量"}
    assert "を満たさない" in text and "であり、目標の" not in text and "'回収できない'" in text
    assert record.values["cost.total.C_h"].value == 0


def test_too_large_a_francis_turbine_fails_the_checks():
    record, _ = build(conditions__Q="0.60 m^3/s", conditions__水車="フランシス")
    assert failures(record) == {
        *(
            "flows.最大使用水量",
            "output.損失落差",
            "energy.設備利用率",
            "finance.税前 IRR",
            "cost.数量の前提とした流量",
        ),
        "options.採用する水車の経済性",
    }
    assert record.values["flows.Q_min"].value == pytest.approx(0.18)


def test_another_head_changes_the_pipes_and_must_fit_the_profile():
    (design, _), (higher, _), (lower, _) = build(), build(conditions__Z_1="880 m"), build(conditions__Z_2="600 m")
    assert higher.values["cost.C_p"].value > 1.3 * design.values["cost.C_p"].value
    assert "output.取水位から呑口までの深さ" in failures(higher) and "output.管路の終点と放水位の差" in failures(lower)


def test_a_plant_that_may_reach_200_kw_does_not_get_the_higher_tariff():
    record, _ = build(conditions__Q="0.266 m^3/s")
    assert record.values["output.P"].value < 200 and record.values["energy.p"].value == 29


def test_other_years_and_a_gap_are_reported(tmp_path):
    lines = (PROJECT / "data" / "flow.csv").read_bytes().splitlines()
    later = [line.replace(b"201", b"203", 1) for line in lines[2:] if line[:4] in (b"2017", b"2018", b"2019")]
    record, text = with_flows(tmp_path, b"\n".join(lines[:2] + later[:-3]))
    assert failures(record) == {"flows.記録の年数"}
    assert "2037～2038 年は降水量の記録がない" in text
    assert any(line.endswith("| 2039 | 362 | 3 |") for line in page(record, "flows"))


def test_isawa(tmp_path):
    record, text = with_flows(tmp_path, download("isawa_2014-2024.csv"))
    flows = ["20.481", "10.144", "6.340", "3.874"]
    assert [record.values[id].shown for id in GAUGE] == flows
    assert all(flow in text for flow in flows)
    assert "2014～2024 年の記録のうち、2014～2023 年の 10 か年" in text
    assert "胆沢" in text and "架空ダム" not in text


def test_okura(tmp_path):
    record, text = with_flows(tmp_path, download("okura_1993-2023.csv"))
    lines = [line.strip() for line in page(record, "flows")]
    assert "| 1999 | 354 | 11 |" in lines and "| 2000 | 362 | 4 |" in lines
    assert "欠測のある年はない" not in text
    assert build(tmp_path / "project", flows__n_0="40")[0].values["flows.gauge.n"].value == 29
