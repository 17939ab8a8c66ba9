import shutil
from pathlib import Path

from calcdocs.project.folder import open_project
from calcdocs.script.run import run_project

PROJECT = Path(__file__).parents[2] / "projects" / "service-apartments"


def test_headline_values():
    record = run_project(open_project(PROJECT)).record
    shown = {"tank.V_d": "38.0", "tank.tank.V": "19.0", "tank.D_m": "40", "tank.supply.H": "16.99"}
    shown |= {"booster.supply.P_7": "26.57", "booster.supply.P_8": "16.23"}
    assert {id: record.values[id].shown for id in shown} == shown
    assert [(check.title, check.fails) for check in record.checks if not check.ok] == [("メーターの月間使用量", False)]


def test_a_weak_main_reaches_both_supplies():
    record = run_project(open_project(PROJECT), {"conditions.p_0": "0.09 MPa"}).record
    failed = {check.title for check in record.checks if check.fails}
    assert failed == {"配水管の水圧", "増圧装置の流入圧", "増圧装置の全揚程", "逆流防止器の下流で負圧としないこと"}


def test_both_supplies_are_for_the_same_flats(tmp_path):
    project = shutil.copytree(PROJECT, tmp_path / "flats")
    pipes = project / "data/booster.csv"
    pipes.write_text(pipes.read_text("utf-8").replace("3.0,3.0,9,", "3.0,3.0,4,"), "utf-8")
    assert [check.title for check in run_project(open_project(project)).record.checks if check.fails] == [
        "配管の表の戸数"
    ]
