import shutil
from pathlib import Path

import pytest

from calcdocs.project.folder import open_project
from calcdocs.script.run import run_project
from tests.scripts import page

PROJECT = Path(__file__).parents[2] / "projects" / "service-house"


def test_headline_values_and_the_sheet():
    record = run_project(open_project(PROJECT)).record
    shown = {"demand.Q": "44", "head.supply.H": "12.40", "head.supply.p": "0.122", "chart.H_c": "12.50"}
    assert {id: record.values[id].shown for id in shown} == shown
    assert all(check.ok for check in record.checks)
    lines = [line.strip() for line in page(record, "head")]
    assert "| 給水管 N～O | 44.0 | 25 | 112.1 | 9.20 | 1.03 | 1.00 | 2.03 | 9.20 |  |" in lines
    assert "所要水頭を決める経路は O → N → K → H → G → A である。" in lines


def failed(**overrides):
    record = run_project(open_project(PROJECT), {f"conditions.{key}": one for key, one in overrides.items()}).record
    return {f"{check.title} {check.row}".strip() for check in record.checks if not check.ok}


def test_a_weak_main_fails_and_no_bores_help():
    assert failed(p_0="0.12 MPa") == {"配水管の水圧", "最小口径での所要水頭"}


def test_a_stricter_bureau():
    assert failed(v_a="2.0 m/s", 区分="適正") == {"管内流速 E～L", "メーターの流量 N～O", "口径を変えない区間"}


def with_pipes(tmp_path, old, new):
    project = shutil.copytree(PROJECT, tmp_path / "house")
    pipes = project / "data/pipes.csv"
    pipes.write_text(pipes.read_text("utf-8").replace(old, new), "utf-8")
    return run_project(open_project(project)).record


def test_the_chart_chapter_follows_the_table_of_pipes(tmp_path):
    record = with_pipes(tmp_path, "N,K,25,2.5,2.5", "N,K,25,3.5,3.5")
    assert record.values["chart.H_c"].value == pytest.approx(12.50 + 1 + 0.048, abs=0.005)


def test_a_loss_that_only_the_table_of_pipes_has_is_noticed(tmp_path):
    record = with_pipes(tmp_path, "メーター=1.80", "メーター=3.80")
    assert [check.title for check in record.checks if check.fails] == ["流量図による値と公式による値の差"]


def test_other_bores_have_no_chart_chapter(tmp_path):
    record = with_pipes(tmp_path, "H,G,25", "H,G,20")
    assert "chart.H_c" not in record.values and all(check.ok for check in record.checks)
