"""The frost, burial, strength and thrust chapters of farm-water."""

from pathlib import Path

import pytest

from calcdocs.project.folder import open_project
from calcdocs.script.run import run_project

PROJECT = Path(__file__).parents[2] / "projects" / "farm-water"


def run(**overrides):
    return run_project(open_project(PROJECT), overrides).record


def test_the_pvc_stresses_are_those_of_the_guidelines_table():
    values = run().values
    stresses = [values[f"vinyl.vinyl[VP {size}].sigma"].shown for size in (75, 150, 200)]
    assert stresses == ["1.89", "2.50", "3.02"]
    assert values["frost.Z"].value == pytest.approx(5.0 * values["frost.F"].value ** 0.5)


def test_the_standard_cover_is_too_shallow_for_the_frost():
    failed = [check.id for check in run(**{"conditions.H": "1.2 m"}).checks if not check.ok]
    assert len(failed) == 1 and "凍結深" in failed[0]


def test_the_main_follows_the_cover():
    assert run(**{"conditions.H": "2.0 m"}).values["conditions.p_s"].value == pytest.approx(
        0.0098 * (158 - 103.6 + 2.0845)
    )
