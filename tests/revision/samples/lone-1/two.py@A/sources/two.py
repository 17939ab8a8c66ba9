from calcdocs import u

b = 2.0 * u.m  # Width
h = 2.5 * u.m  # Depth
A = b * h  # Area [m^2, .2f]
