"""Pushes each condition of hydro-feasibility both ways. A plan that has become unsound must not pass in silence.

Each case runs only the script named, with those that it imports.
"""

import random

import pytest

from calcdocs.project.folder import open_project
from tests.projects.test_hydro_feasibility import PROJECT, failures
from tests.standards.sweeping import pushed

# Script, condition, unit, a range in which the plan is unsound, and the check that must say so.
UNSOUND = [
    ("flows", "Q", "m^3/s", 0.45, 3, "最大使用水量"),  # the river has 0.43 m³/s on 95 days
    ("finance", "Q", "m^3/s", 0.03, 0.08, "税前 IRR"),  # too small to pay for the waterway
    ("output", "Z_1", "m", 820, 880, "取水位から呑口までの深さ"),  # a tank deeper than the one priced
    ("output", "Z_1", "m", 780, 816, "取水位から呑口までの深さ"),  # the inlet is dry
    ("output", "Z_2", "m", 500, 722, "管路の終点と放水位の差"),  # head that no pipe reaches
    ("output", "Z_2", "m", 724, 800, "管路の終点と放水位の差"),  # the turbine is under water
    ("flows", "A", "km^2", 0.3, 3, "最大使用水量"),  # too little river for the flow
    ("finance", "n", "", 21, 60, "売上高を見込む年数"),  # outlasts the tariff
    ("finance", "n", "", 2, 10, "税前 IRR"),  # repaid in the ninth year
    ("finance", "i", "%", 11, 25, "金利に対する税前 IRR"),  # the loan costs more than the plant earns
]


def push(script, name, value):
    return pushed(open_project(PROJECT / "calcs" / f"{script}.py"), f"conditions.{name}", value)


@pytest.mark.parametrize(("script", "name", "unit", "low", "high", "title"), UNSOUND)
def test_an_unsound_plan_is_an_ng(script, name, unit, low, high, title):
    value = random.Random(f"{name}{low}").uniform(low, high)
    said, record = push(script, name, f"{value:.3f} {unit}" if unit else f"{value:.0f}")
    assert said == "NG" and f"{script}.{title}" in failures(record)


def test_a_poorer_turbine_is_an_ng():
    assert "options.採用する水車の経済性" in failures(push("options", "水車", "クロスフロー")[1])


@pytest.mark.parametrize(
    ("script", "name", "value"), [("flows", "水車", "カプラン"), ("energy", "地域", "沖縄"), ("cost", "i", "-2 %")]
)
def test_a_condition_that_cannot_be_calculated_is_refused(script, name, value):
    assert push(script, name, value)[0] == "refused"
