"""Narrows a bracket down to its root. Loading SciPy for this would take longer than most projects' calculations."""

import math
from collections.abc import Callable

_MOST_STEPS = 200  # each halves the bracket at least, and a root at zero has no last digit to stop at

Trial = tuple[float, float]  # x, and the function's value there


def narrow(function: Callable[[float], float], low: Trial, high: Trial) -> Trial:
    """By Ridders' method, from two trials of opposite sign. The caller judges whether the last one is a root."""
    for _ in range(_MOST_STEPS):
        (a, at_a), (b, at_b) = low, high
        if b - a <= 4 * math.ulp(max(abs(a), abs(b))):
            break
        middle = a + (b - a) / 2
        at_middle = function(middle)
        spread = math.hypot(at_middle, math.sqrt(abs(at_a)) * math.sqrt(abs(at_b)))
        guess = middle + (middle - a) * math.copysign(1, at_a) * at_middle / spread
        # The guesses close in from one side. One that has arrived steps just past the root, which ends the search.
        guess = min(max(guess, a + 2 * math.ulp(a)), b - 2 * math.ulp(b))
        for trial in sorted([(middle, at_middle), (guess, function(guess))]):
            if trial[1] == 0:
                return trial
            if (trial[1] < 0) != (at_a < 0):
                high = trial
                break
            low = trial
    return min(low, high, key=lambda trial: abs(trial[1]))
