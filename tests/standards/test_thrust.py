import math

import pytest

from calcdocs import CalcError, u
from calcdocs.standards.thrust import (
    bend_thrust,
    centrifugal_thrust,
    end_thrust,
    passive_resistance,
    reducer_thrust,
    tee_thrust,
    thrust_block,
)


@pytest.mark.parametrize(
    ("p", "angle", "published"),
    [(23, 45, 10.614), (36, 40, 14.356), (75, 15, 11.054), (162, 20, 31.251), (205, 20, 39.429)],
)
def test_the_bends_of_the_hydropower_example(p, angle, published):
    v, theta = 0.8 / (math.pi * 0.4**2) * u("m/s"), angle * u.deg
    P = bend_thrust(p * u.kPa, 835 * u.mm, theta) + centrifugal_thrust(v, 0.8 * u.m, theta)
    assert P.m_as("kN") == pytest.approx(published, abs=0.0005)


def test_every_fitting_is_a_sum_of_closed_ends():
    p, large, small = 1 * u.MPa, 200 * u.mm, 100 * u.mm
    forces = end_thrust(p, large), tee_thrust(p, small), reducer_thrust(p, large, small)
    forces += (bend_thrust(p, large, 90 * u.deg),)
    expected = [10 * math.pi, 2.5 * math.pi, 7.5 * math.pi, 10 * math.pi * math.sqrt(2)]
    assert [force.m_as("kN") for force in forces] == pytest.approx(expected)


def test_swapped_diameters_and_bare_angles_are_refused():
    with pytest.raises(CalcError, match="valid range"):
        reducer_thrust(1 * u.MPa, 100 * u.mm, 200 * u.mm)
    with pytest.raises(CalcError, match="units do not match"):
        bend_thrust(1 * u.MPa, 100 * u.mm, 45)


def test_the_resistances_of_the_hydropower_example():
    soil = {"phi": 30 * u.deg, "gamma": 18 * u("kN/m^3")}
    bare = passive_resistance(2.0 * u.m, h_1=0.7 * u.m, h_2=1.535 * u.m, **soil, F=0.65)
    shape = {"L": 2.4 * u.m, "B": 1.5 * u.m, "h": 1.5 * u.m, "h_1": 0.35 * u.m}
    block = thrust_block(46.846 * u.kN, 0.8 * u.m, **shape, **soil, mu=0.6, gamma_c=22.56 * u("kN/m^3"))
    found = [bare.m_as("kN"), block.W.m_as("kN"), block.R.m_as("kN"), float(block.F_s)]
    assert found == pytest.approx([65.504, 129.111, 291.306, 6.218], abs=0.001)
