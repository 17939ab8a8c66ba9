"""Pushes the facts of small-hydro both ways. A design that has become unsafe must not pass in silence.

Each case runs only the script named, with those that it imports.
"""

import random
import shutil

import pytest

from calcdocs import CalcError
from calcdocs.project.folder import open_project
from calcdocs.script.run import run_project
from tests.projects.test_small_hydro import PROJECT, failures
from tests.standards.sweeping import pushed

# Script, input, unit, and a range in which the design is unsafe for the reason given.
UNSAFE = [
    ("head", "conditions.Q", "m^3/s", 0.38, 1.0),  # loses over a tenth of the head
    ("headrace", "conditions.Q", "m^3/s", 0.02, 0.25),  # sand settles in the siphon, under 1.5 m/s
    ("headrace", "conditions.Z_1", "m", 819.4, 850),  # drowns the headrace
    ("tank", "conditions.Z_1", "m", 816.7, 818.2),  # draws air in an emergency stop
    ("tailrace", "conditions.Z_2", "m", 690, 721.7),  # the runner is under water
    ("weir", "weir.r", "mm/h", 160, 300),  # tops the wings
    ("intake", "weir.B", "m", 8, 17),  # too little rack
    ("intake", "weir.Z_c", "m", 820.4, 821.1),  # the rack dips below the collector's floor
    ("basin", "basin.Z_s", "m", 818.5, 819.55),  # spills in normal running
    ("basin", "headrace.H", "m", 0.7, 1.05),  # the basin's flood tops the headrace
    ("basin", "basin.a", "m", 0.16, 0.3),  # the gate dips into the running water
    ("basin", "intake.H", "m", 0.5, 1.0),  # the flood fills the culvert, which is not made for pressure
    ("basin", "basin.L_c", "m", 6, 20),  # the stilling basin lies under the river's flood
    ("tank", "tank.Z_o", "m", 817, 818.45),  # spills in normal running
    ("tank", "tank.B_s", "m", 0.2, 0.7),  # tops the tank at load rejection
    ("powerhouse", "powerhouse.A_r", "km^2", 20, 40),  # floods the powerhouse
    ("pressure", "pressure.T", "s", 8, 9),  # a surge above the pipe's class
    ("pressure", "pressure.T", "s", 40, 200),  # empties the tank before the valve has closed
    ("weir_stability", "materials.mu", "", 0.3, 0.42),  # slides with uplift
    ("materials", "materials.mu", "", 0.7, 1.0),  # more than gravel gives
    ("basin_stability", "materials.d_w", "m", 0, 0.5),  # the empty basin nearly floats
]


def script(name, project=PROJECT):
    return open_project(project / "calcs" / f"{name}.py")


@pytest.mark.parametrize(("name", "id", "unit", "low", "high"), UNSAFE)
def test_an_unsafe_design_is_an_ng(name, id, unit, low, high):
    value = random.Random(f"{id}{low}").uniform(low, high)
    assert pushed(script(name), id, f"{value:.3f} {unit}")[0] == "NG"


@pytest.mark.parametrize("level", ["700 m", "716 m", "730 m"])
def test_the_profile_must_end_at_the_turbine(level):
    assert "head.縦断の終点と水車中心の差" in failures(run_project(script("head"), {"conditions.Z_2": level}).record)


def edited(folder, file, old, new):
    project = shutil.copytree(PROJECT, folder / "plant")
    path = project / "data" / file
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    return project


def test_a_bend_must_have_the_bore_of_its_reach(tmp_path):
    project = edited(tmp_path, "bends.csv", "No.9+5.248,0.4522,1.00", "No.9+5.248,0.4620,1.00")
    assert failures(run_project(script("route", project)).record) == {"route.曲りと区間の内径の差"}


def test_a_bore_must_suit_its_wall(tmp_path):
    project = edited(tmp_path, "penstock.csv", ",0.4620,", ",0.5818,")
    with pytest.raises(CalcError, match="too large for SDR26"):
        run_project(script("pressure", project))
