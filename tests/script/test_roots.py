import math
import random

import pytest
from scipy.optimize import brentq

from calcdocs.script.api.roots import narrow

SHAPES = [
    lambda x, c: x**3 - c,
    lambda x, c: c - x ** (5 / 3) / (1 + 2 * x) ** (2 / 3),
    lambda x, c: 1e-200 * (math.exp(x) - 1 - c),
    lambda x, c: 1e200 * math.atan(50 * (x - c)),
    lambda x, c: max(x - c, (x - c) / 1000),
]


@pytest.mark.parametrize("shape", SHAPES)
def test_the_root_is_scipys_in_few_trials(shape):
    rng, trials = random.Random(3), []
    for _ in range(100):
        c, low, high = rng.uniform(0.1, 5), rng.uniform(0, 0.01), rng.uniform(12, 30)

        def function(x, c=c):
            trials.append(x)
            return shape(x, c)

        root, _ = narrow(function, (low, shape(low, c)), (high, shape(high, c)))
        assert root == pytest.approx(brentq(shape, low, high, (c,), xtol=1e-300, maxiter=500), rel=1e-14)
    # With a kink at the root only the halving helps, at two trials for each bit.
    assert len(trials) / 100 < (2 * 60 if shape is SHAPES[-1] else 40)


@pytest.mark.parametrize("place", [0.0, 0.3])
def test_a_jump_is_found_and_is_no_root(place):
    x, value = narrow(lambda x: 1.0 if x > place else -2.0, (-1.0, -2.0), (1.5, 1.0))
    assert (x, value) == (pytest.approx(place, abs=1e-15), 1.0)
