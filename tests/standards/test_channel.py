import math
import random

import numpy as np
import pytest

from calcdocs import CalcError, u
from calcdocs.standards.channel import channel_sketch, conjugate_depth, flow_section, subcritical_depth, uniform_flow
from tests.scripts import calculate

M, FLOW, G = u.m, u("m^3/s"), 9.8


def outline(h, b=None, m=0, D=None):
    """The wetted outline as a polygon, which gives area and perimeter without the formulas under test."""
    if D is None:
        return np.array([-b / 2 - m * h, -b / 2, b / 2, b / 2 + m * h]), np.array([h, 0, 0, h])
    angles = np.linspace(-1, 1, 4001) * math.acos(1 - 2 * h / D)
    return D / 2 * np.sin(angles), D / 2 * (1 - np.cos(angles))


@pytest.mark.parametrize("shape", [{"b": 1.2}, {"b": 0.4, "m": 1.5}, {"D": 0.9}])
def test_normal_depth_recovers_the_depth_that_gave_the_flow(shape):
    chance = random.Random(2)
    for _ in range(4):
        h, n, slope = chance.uniform(0.01, 0.73), chance.uniform(0.01, 0.04), 10 ** chance.uniform(-4, -1)
        x, y = outline(h, **shape)
        A, S = abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2, np.hypot(np.diff(x), np.diff(y)).sum()
        Q = A * (A / S) ** (2 / 3) * slope**0.5 / n
        in_mm = {name: size if name == "m" else 1000 * size * u.mm for name, size in shape.items()}
        flow = uniform_flow(1000 * Q * u("L/s"), n, slope, **in_mm)
        found = flow.h.m_as("m"), flow.A.m_as("m^2"), flow.S.m_as("m"), flow.v.m_as("m/s")
        assert found == pytest.approx((h, A, S, Q / A), rel=1e-5)


def test_a_pipe_takes_the_lower_of_two_depths_and_refuses_more_than_it_can_carry():
    full = math.pi / 4 * 0.25 ** (2 / 3) * 0.001**0.5 / 0.013 * FLOW
    assert uniform_flow(full / 2, 0.013, 0.001, D=1 * M).h.m_as("m") == pytest.approx(0.5)
    assert uniform_flow(full, 0.013, 0.001, D=1 * M).h.m_as("m") == pytest.approx(0.82, abs=0.001)
    with pytest.raises(CalcError, match="at most with a free surface"):
        uniform_flow(1.08 * full, 0.013, 0.001, D=1 * M)


@pytest.mark.parametrize("shape", [{}, {"m": 1}, {"b": 1 * M, "D": 1 * M}, {"D": 1 * M, "m": 1}])
def test_an_unclear_shape_is_refused(shape):
    with pytest.raises(CalcError, match="shape is not clear"):
        uniform_flow(0.1 * FLOW, 0.013, 0.001, **shape)


def test_impossible_values_are_refused():
    for call in (flow_section, channel_sketch):
        with pytest.raises(CalcError, match="more than the bore"):
            call(1.1 * M, D=1 * M)
    with pytest.raises(CalcError, match="I > 0"):
        uniform_flow(1 * FLOW, 0.013, 0, b=1 * M)
    with pytest.raises(CalcError, match="units do not match"):
        uniform_flow(1 * FLOW, 0.013, 0.001, b=1)
    with pytest.raises(CalcError, match="units do not match"):
        subcritical_depth(2, 1 * FLOW, 1 * M)


@pytest.mark.parametrize("f", [None, 0.5])
def test_subcritical_depth_is_the_largest_root_of_the_energy_cubic(f):
    depth = max(np.roots([1, -0.9, 0, (1 + (f or 0)) / (2 * G)]).real)
    assert subcritical_depth(90 * u.cm, 2 * FLOW, 2 * M, f=f).m_as("m") == pytest.approx(depth)
    with pytest.raises(CalcError, match="chokes"):
        subcritical_depth(0.7 * M, 2 * FLOW, 2 * M, f=f)


def test_a_jump_keeps_its_momentum():
    q, h_1 = 1.5, 0.2
    h_2 = conjugate_depth(h_1 * M, q / math.sqrt(G * h_1**3)).m_as("m")
    assert h_2 > 1
    assert h_2**2 / 2 + q**2 / (G * h_2) == pytest.approx(h_1**2 / 2 + q**2 / (G * h_1))


def test_each_shape_is_drawn_and_an_overflowing_one_too(tmp_path):
    script = """
    from calcdocs.standards.channel import channel_sketch
    figure(channel_sketch(0.5 * u.m, b=1 * u.m, m=1.5), "a")
    figure(channel_sketch(0.5 * u.m, H=0.4 * u.m, b=800 * u.mm), "b")
    figure(channel_sketch(0.5 * u.m, D=600 * u.mm), "c")
    """
    assert [block.caption for block in calculate(tmp_path, script).scripts["a"].blocks] == ["a", "b", "c"]
