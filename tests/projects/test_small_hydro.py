"""The hydraulic chapters of small-hydro, and the whole report at other flows."""

from functools import cache
from itertools import pairwise
from pathlib import Path

import pytest

from calcdocs.project.folder import open_project
from calcdocs.script.run import run_project

PROJECT = Path(__file__).parents[2] / "projects" / "small-hydro"


@cache
def run(Q=0.35):
    return run_project(open_project(PROJECT), {"conditions.Q": f"{Q} m^3/s"}).record


def numbers(record):
    return {id: value.value for id, value in record.values.items()}


def failures(record):
    return {check.id for check in record.checks if not check.ok}


def test_no_check_is_ng_or_accepted():
    assert not failures(run())


def test_headline_values():
    values = numbers(run())
    assert values["weir.Q_p"] == pytest.approx(0.63 * 80 * 4 / 3.6)
    h = values["weir.flood.Z_f"] - 821.5
    assert (1.444 + 0.352 * h / 2.5) * 20 * h**1.5 == pytest.approx(56)
    Q_g = 0.53 * 0.6 * (19.6 * (1.7 + h)) ** 0.5
    assert values["basin.Q_g"] == pytest.approx(Q_g)
    assert 1.84 * 7 * (values["basin.spill.Z"] - 819.7) ** 1.5 == pytest.approx(Q_g)
    assert values["basin.pool.h_1"] == pytest.approx(Q_g / (2 * (19.6 * values["basin.z_0"]) ** 0.5))
    assert 1.84 * 3.5 * (values["tank.spill.Z"] - 818.55) ** 1.5 == pytest.approx(values["tank.Q_f"])
    assert values["tank.tank.h_c"] == pytest.approx(818.5 - 0.8 - 816.6 - 0.496 / 2)


def test_the_rack_takes_the_flow_through_its_gaps_alone():
    values = numbers(run())
    h = (0.39 / (1.5 * 20)) ** (2 / 3)
    assert values["intake.phi"] == pytest.approx(10 / 40)
    assert 0.3 * (20 * 1.0 / 4) * (19.6 * h) ** 0.5 >= 4 * 0.39


@pytest.mark.parametrize(
    "levels",
    [
        "weir.Z_c intake.Z_r basin.Z_s basin.Z_w headrace.siphon.W_1 headrace.siphon.W_2 tank.Z_o conditions.Z_1",
        "weir.Z_w weir.flood.Z_f basin.Z_t headrace.Z_h basin.spill.Z tank.Z_t tank.spill.Z",
        "conditions.Z_2 powerhouse.Z_h tailrace.pool.Z tailrace.Z_r powerhouse.Z_o powerhouse.Z_0",
    ],
)
def test_the_levels_fall_along_the_waterway(levels):
    values = numbers(run())
    assert [(a, b) for a, b in pairwise(levels.split()) if values[a] <= values[b]] == []


def test_the_flow_reaches_every_structure_but_not_the_flood():
    design, high = numbers(run()), numbers(run(0.40))
    for id in (
        *("head.P", "intake.rack.B_req", "intake.flow.h", "basin.jump.L_j", "basin.Z_w", "headrace.pipe.h"),
        *("headrace.siphon.W_1", "headrace.channel.h", "tank.tank.V_e", "tailrace.pool.Z"),
        *("pressure.rise.h_0", "anchor.pipe.P_c"),
    ):
        assert design[id] < high[id], id
    assert design["weir.flood.Z_f"] == high["weir.flood.Z_f"]


def test_a_structure_that_no_longer_suffices_is_an_ng():
    assert {id.split(".")[-1] for id in failures(run(0.40))} == {"損失落差", "取水工の幅", "堆砂容量", "上部水槽の背水"}
