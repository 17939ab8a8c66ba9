"""The first chapter of small-hydro against the worked example in 3.4.1 of its source."""

import csv
from math import pi
from pathlib import Path

import pytest

from calcdocs.project.folder import open_project
from calcdocs.script.run import run_project

PROJECT = Path(__file__).parents[2] / "projects" / "small-hydro"
# The pipe classes are laid out differently from the source's, so only the reaches that kept their pipe are compared.
PUBLISHED = {
    **{"f_r": "1.113", "h_r": "0.053", "h_t": "0.070", "h_gc": "0.004"},
    **{"h_p": "8.390", "h_l": "8.460", "H_e": "87.040", "P": "254"},
    **{"v[No.4+13.889]": "2.088", "f[No.4+13.889]": "0.01610", "h_f[No.4+13.889]": "0.471"},
    **{"h_f[No.13+7.453]": "0.489", "h_f[入口弁]": "0.381", "f_b1[ベンド管 1]": "0.142"},
}


def run(**overrides):
    return run_project(open_project(PROJECT / "calcs" / "head.py"), overrides).record


def test_published_values():
    record = run()
    assert {name: record.values[f"head.{name}"].shown for name in PUBLISHED} == PUBLISHED
    assert record.values["head.L_p"].value == pytest.approx(840.68, abs=0.01)
    (check,) = (one for one in record.checks if one.id == "head.損失落差")
    assert (check.ok, check.ratio) == (True, pytest.approx(8.46 / 9.55))


def test_friction_by_mannings_formula():
    with (PROJECT / "data" / "penstock.csv").open(encoding="utf-8") as file:
        reaches = [[float(row[name]) for name in ("斜距離(m)", "内径(m)", "粗度係数")] for row in csv.DictReader(file)]
    friction = sum(L * (n * 0.35 / (pi * D**2 / 4)) ** 2 / (D / 4) ** (4 / 3) for L, D, n in reaches)
    assert run().values["head.H_f"].value == pytest.approx(friction, rel=5e-4)  # 124.5 stands for 124.45


def test_losses_grow_with_the_square_of_the_flow():
    before, after = run(), run(**{"conditions.Q": "0.40 m^3/s"})
    for name in ("h_r", "h_e", "H_f", "H_b", "h_gc"):
        assert after.values[f"head.{name}"].value / before.values[f"head.{name}"].value == pytest.approx(
            (0.4 / 0.35) ** 2
        )
    assert after.values["head.P"].value == pytest.approx(9.8 * 0.4 * after.values["head.H_e"].value * 0.85)
    assert not next(one for one in after.checks if one.id == "head.損失落差").ok
