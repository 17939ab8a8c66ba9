"""## Lifting the headwall

The culvert's headwall hangs from two slings at different angles. Their tensions balance across and carry its weight.
"""

import numpy as np

from calcdocs import check, cos, require, sin, u

W = 28 * u.kN  # Weight of the headwall
alpha = 60 * u.deg  # Slope of the front sling
beta = 45 * u.deg  # Slope of the rear sling
T_s = 30 * u.kN  # Rating of a sling
T_e = 25 * u.kN  # Rating of a lifting eye

require(max(alpha, beta) < 90 * u.deg, "the slings lean towards each other")
K = np.array([[cos(alpha), -cos(beta)], [sin(alpha), sin(beta)]])  # Directions of the slings [.3f]
T = np.linalg.solve(K, [0, 1]) * W  # Tensions [kN, .2f]
T_a = min(T_s, T_e)  # Allowable tension
check(max(T) <= T_a, "Lifting")
