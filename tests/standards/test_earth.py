"""The closed forms against a search over trial wedges."""

import numpy as np
import pytest

from calcdocs import CalcError, u
from calcdocs.standards.earth import (
    coulomb_active,
    earth_thrust,
    mononobe_okabe_active,
    rankine_active,
    rankine_passive,
)


def worst_wedge(phi, delta, alpha, theta, k_h):
    """2P/γH² from the balance of forces on the wedge over each plane through the wall's foot."""
    phi, delta, alpha, theta = np.radians([phi, delta, alpha, theta])
    plane = np.linspace(alpha, np.pi / 2 + theta, 20_000)[1:-1]
    top = np.array([-np.tan(theta), 1.0])
    reach = (top[1] * np.cos(alpha) - top[0] * np.sin(alpha)) / np.sin(plane - alpha)
    weight = reach * (top[1] * np.cos(plane) - top[0] * np.sin(plane))
    slip = plane - phi
    thrust = weight * (np.sin(slip) + k_h * np.cos(slip)) / np.cos(slip - delta - theta)
    return thrust[np.cos(slip - delta - theta) > 0].max()


def test_coulomb_and_mononobe_okabe_give_the_worst_wedge():
    for phi, delta, alpha, theta, k_h in np.random.default_rng(1).uniform(
        [28, 0, -10, -15, 0], [42, 25, 12, 20, 0.25], (25, 5)
    ):
        angles = dict(zip(("phi", "delta", "alpha", "theta"), [phi, delta, alpha, theta] * u.deg, strict=True))
        assert coulomb_active(**angles) == pytest.approx(worst_wedge(phi, delta, alpha, theta, 0), rel=1e-5)
        assert mononobe_okabe_active(k_h=k_h, **angles) == pytest.approx(
            worst_wedge(phi, delta, alpha, theta, k_h), rel=1e-5
        )


def test_rankine_is_coulomb_for_a_smooth_wall():
    assert rankine_active(37 * u.deg) == pytest.approx(coulomb_active(37 * u.deg, 0 * u.deg))
    assert rankine_active(37 * u.deg) * rankine_passive(37 * u.deg) == pytest.approx(1)
    assert rankine_passive(30 * u.deg) == pytest.approx(3)


def test_the_thrust_leans_by_the_wall_friction():
    thrust = earth_thrust(0.5, 18 * u("kN/m^3"), 300 * u.cm, 30 * u.deg, L=2 * u.m)
    assert [one.m_as("kN") for one in thrust[:3]] == pytest.approx([81, 81 * 3**0.5 / 2, 40.5])
    assert thrust.y == 1 * u.m


def test_ground_that_cannot_stand_is_refused():
    with pytest.raises(CalcError, match="valid range"):
        coulomb_active(30 * u.deg, 20 * u.deg, alpha=31 * u.deg)
    with pytest.raises(CalcError):
        mononobe_okabe_active(30 * u.deg, 0 * u.deg, 0.2, alpha=20 * u.deg)
