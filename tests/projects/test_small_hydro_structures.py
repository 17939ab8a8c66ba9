"""The structural chapters of small-hydro."""

import pytest

from tests.projects.test_small_hydro import numbers, run


def test_headline_values():
    values = numbers(run())
    assert values["culvert.H_w"] == pytest.approx(1.5 + 1.7 - 2.0)
    assert values["culvert.box.W_1"] == pytest.approx(7 + 19 * 1.5 + 24.5 * (1.1 * 0.25 + 0.01) / 0.85)
    assert values["basin_walls.channel.M_A"] == pytest.approx(-(2.55**2) * (3 * 7 + 19 * 2.55) / 18)
    assert values["basin_walls.M_w"] == pytest.approx(9.8 * 2.35**2 / 2 * (2.35 / 3 + 0.2))
    # Moments about the middle of the base, of one half: the water's push, the wall, the water and the ground.
    wall, water = 24.5 * 2.55 * 0.3, 9.8 * 2.35 * 1.2
    middle = values["basin_walls.M_w"] + wall * 1.35 + water * 0.6 - (wall + water) * 0.675
    assert middle <= values["basin_walls.M_b"] <= 1.06 * middle
    assert values["strength.steel[BP+1.400].wall.sigma_T"] == pytest.approx(1.2e-5 * 206_000 * 40)
    assert values["strength.load.W"] == pytest.approx((20 * 1.2 + 2 * 98 * 1.5 / (4.65 * 2.6)) / 1000)


@pytest.mark.parametrize(
    ("kind", "end", "bore", "wall"),
    [
        ("SDR26", "No.7+4.880", 462.0, 19.0),
        ("SDR21", "No.9+5.248", 452.2, 23.9),
        ("SDR17", "No.13+7.453", 440.6, 29.7),
        ("SDR13.6", "EP-7.212", 426.4, 36.8),
    ],
)
def test_each_class_holds_hoop_and_bending_together_at_its_lower_end(kind, end, bore, wall):
    values = numbers(run())
    hoop = values[f"pressure.profile.p[{end}]"] * bore / (2 * wall)
    assert values[f"strength.plastic[{kind}].wall.sigma_r"] == pytest.approx(hoop)
    assert hoop + values[f"strength.plastic[{kind}].ring.sigma_b1"] <= 8
