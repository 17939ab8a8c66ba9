"""The stability chapters of small-hydro."""

from math import asin, cos, degrees, pi, radians, sin

import pytest

from tests.projects.test_small_hydro import numbers, run


def test_the_weir_stands_with_uplift():
    values = numbers(run())
    h, tail = values["weir.flood.h"], 1.2 + values["weir.river.h"]
    collector = cos(radians(30))
    area = 9 * 1.2 + (1.95 + 0.7) / 2 * 2.0 + collector * 0.8 + (1.8 - collector) * 2.5
    weight = 23 * area + 4.5 * 2.5 * (9.81 + 11.77) + 11.77 * 4.5 * h
    thrust = 11.77 * (3.7**2 / 2 + 3.7 * h)
    assert values["weir_stability.weir.flood.F_s"] == pytest.approx(0.6 * weight / thrust)
    # The middle of the base is 13.5 m from the end of a seepage path of 24 m.
    uplift = 11.77 * 9 * (tail + (3.7 + h - tail) * 13.5 / 24)
    on_toe = 11.77 * (tail - 1.2) * (0.75 + (tail - 1.2) * 0.625 / 2)
    sliding = 0.6 * (weight + on_toe - uplift) / (thrust + 9.81 / 3 * 3.7**2 / 2 - 11.77 * tail**2 / 2)
    assert values["weir_stability.weir.lifted.F_s[洪水時、揚圧力あり]"] == pytest.approx(sliding)


def test_the_chute_and_its_apron_share_one_friction():
    values = numbers(run())
    chute = (24.5 * (2.6 * 1.3 - 2) + 7 * 2.6) * 4 * (sin(radians(40)) - 0.6 * cos(radians(40)))
    assert values["basin_stability.chute.P"] == pytest.approx(chute)
    V, H, F_s = (values[f"basin_stability.slab.normal.{name}"] for name in ("V_0", "H_0", "F_s"))
    assert F_s == pytest.approx(0.6 * V / H)


def test_the_anchor_follows_the_profile_and_the_highest_level():
    values = numbers(run())
    assert values["anchor.theta"] == pytest.approx(degrees(asin(0.465 / 4)))
    assert values["anchor.pipe.phi"] == pytest.approx(20)
    pressure = 9.8 * (values["tank.spill.Z"] - 723) * 1.2
    assert values["anchor.pipe.P_3"] == pytest.approx(pressure * pi * 0.4452**2 / 4)


def test_the_trench_is_saturated_for_thrust_as_for_flotation():
    values = numbers(run())
    assert values["thrust.R_h"] == pytest.approx(0.65 * 3 * (20 - 9.8) * (1.7**2 - 1.2**2) / 2)
    needed = pi * (1.2 * 9.8 * 0.56**2 / 4 - 9.4 * 0.541 * 0.019) / ((20 - 9.8) * 0.56)
    assert values["cover.penstock.H_req"] == pytest.approx(needed)
