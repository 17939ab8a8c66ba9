"""Sketches of the concrete members and the penstock, with their loads and section forces."""

from collections.abc import Callable, Sequence

import numpy as np

from calcdocs import Quantity, Sketch, cos, sin, u
from calcdocs.standards._shared import in_metres
from calcdocs.standards.hydro_structures.members import Member


def _along(force: Callable[[float], float], length: float) -> np.ndarray:
    return np.array([force(x) for x in np.linspace(0, length, 201)])


def box(
    B: Quantity, H: Quantity, thicknesses: Sequence[Quantity], h_c: Quantity, H_c: Quantity, H_w: Quantity
) -> Sketch:
    width, height, top, wall, base, haunch, cover, water = in_metres(B, H, *thicknesses, h_c, H_c, H_w)
    left, right, roof = -wall, width + wall, height + top
    reach = 0.6 * (right - left)
    sketch = Sketch("m, .3f")
    sketch.rectangle((left, -base), right - left, roof + base, fill="concrete")
    half = (haunch, 0), (0, haunch), (0, height - haunch), (haunch, height)
    sketch.polygon(*half, *((width - x, y) for x, y in reversed(half)), fill="white")
    sketch.ground((left - reach, roof + cover), (right + reach / 3, roof + cover))
    if water:
        sketch.water_level((left - reach, water - base), (left, water - base))
        sketch.dimension((left, -base), (left, water - base), "H_w", side="left", at=left - reach)
    sketch.dimension((0, -base), (width, -base), "B")
    sketch.dimension((left, roof), (0, roof), "t_2", side="above")
    for low, high, name, tier in ((-base, 0, "t_3", 2), (0, height, "H", 1), (height, roof, "t_1", 2)):
        sketch.dimension((right, low), (right, high), name, side="right", tier=tier)
    if cover:
        sketch.dimension((right, roof), (right, roof + cover), "H_c", side="right")
    return sketch


def box_loads(
    L_x: Quantity,
    L_y: Quantity,
    W_1: Quantity,
    W_2: Quantity,
    sides: Sequence[Quantity],
    a: Quantity,
    wheel: Sequence[Quantity],
) -> Sketch:
    span, height, wet = in_metres(L_x, L_y, a)
    p_1, p_0, p_2 = sides
    heights = np.linspace(0, height, 201)
    below = np.maximum(1 - heights / wet, 0) if wet else 0
    on_wall = p_0 + (p_1 - p_0) * heights / height + (p_2 - p_0) * below
    corners = (0, 0), (span, 0), (span, height), (0, height)
    under_wheel = abs(np.linspace(-span / 2, span / 2, 201)) <= wheel[1].m_as("m") / 2
    on_top = W_1 + wheel[0] * under_wheel
    sketch = Sketch("m")
    for index, values in enumerate(([W_2, W_2], on_wall, on_top, on_wall[::-1])):
        sketch.diagram(corners[index], corners[(index + 1) % 4], values, unit="kN/m^2, .2f")
    sketch.polygon(*corners, style="thick")
    sketch.text((0, 0), "A", side="above right")
    sketch.text((0, height), "B", side="below right")
    sketch.text((span, height), "C", side="below left")
    sketch.text((span, 0), "D", side="above left")
    return sketch


def box_diagrams(top: Member, wall: Member, base: Member) -> Sketch:
    span, height = top.length, wall.length
    sketch = Sketch("m")
    for left, force, unit, mirror in ((0, "M", "kN*m", 1), (span + 0.9 * max(span, height), "S", "kN", -1)):
        corners = (left, 0), (left, height), (left + span, height), (left + span, 0)
        on_top, on_wall, on_base = (_along(getattr(one, force), one.length) for one in (top, wall, base))
        for index, values in enumerate((on_wall, on_top, mirror * on_wall[::-1], on_base)):
            sketch.diagram(corners[index], corners[(index + 1) % 4], values * u(unit), unit=f"{unit}, .2f")
        sketch.polygon(*corners, style="thick")
    return sketch


def channel(
    B: Quantity, H: Quantity, t_2: Quantity, t_3: Quantity, loads: Sequence[Quantity], wall: Member, base: Member
) -> Sketch:
    width, height, side, floor = in_metres(B, H, t_2, t_3)
    p_1, p_2, q_b = (load.to("kN/m^2") for load in loads)
    sketch = Sketch("m, .3f")
    half = (-side, -floor), (-side, height), (0, height), (0, 0)
    sketch.polygon(*half, *((width - x, y) for x, y in reversed(half)), fill="concrete")
    sketch.load((-side, height), (-side, -floor / 2), p_1, p_2, side="left")
    sketch.load((-side / 2, -floor), (width + side / 2, -floor), q_b, label="q_b", side="below")
    sketch.dimension((0, height), (width, height), "B", side="above")
    sketch.dimension((width, height), (width + side, height), "t_2", side="above", tier=2)
    sketch.dimension((width + side, 0), (width + side, height), "H", side="right")
    sketch.dimension((width + side, -floor), (width + side, 0), "t_3", side="right", tier=2)

    left = width + side + 1.7 * max(width, height)
    axis = (left, height), (left, -floor / 2), (left + base.length, -floor / 2), (left + base.length, height)
    on_wall, on_base = (_along(one.M, one.length) for one in (wall, base))
    for index, values in enumerate((on_wall[::-1], on_base, on_wall)):
        sketch.diagram(axis[index + 1], axis[index], values * u("kN*m"), unit="kN*m, .2f")
    sketch.line(*axis, style="thick")
    return sketch


def slab(l_x: Quantity, l_y: Quantity, h: Quantity, *, fixed: bool) -> Sketch:
    short, long, rim = in_metres(l_x, l_y, h)
    sketch = Sketch("m, .3f")
    if fixed:
        sketch.rectangle((-rim, -rim), long + 2 * rim, short + 2 * rim, fill="concrete", style="thin")
    sketch.rectangle((0, 0), long, short, fill="white", style="thick")
    sketch.line((long / 2, 0), (long / 2, short), style="centre")
    sketch.line((0, short / 2), (long, short / 2), style="centre")
    sketch.node((long / 2, 0), "①", side="above right")
    sketch.node((long / 2, short / 2), "②④", side="above right")
    sketch.node((0, short / 2), "③", side="above right")
    sketch.dimension((0, 0), (long, 0), "l_y", at=-rim)
    sketch.dimension((long, 0), (long, short), "l_x", side="right", at=long + rim)
    return sketch


def buried_pipe(D_o: Quantity, t: Quantity, H: Quantity, W: Quantity, support_angle: Quantity) -> Sketch:
    diameter, wall, cover = in_metres(D_o, t, H)
    r = diameter / 2
    edge, level = r * float(sin(support_angle / 2)), -r * float(cos(support_angle / 2))
    sketch = Sketch("m, .3f")
    sketch.rectangle((-2 * r, -2 * r), 4 * r, 2 * r + level, fill="sand", style="thin")
    sketch.circle((0, 0), diameter=diameter, fill="grey")
    sketch.circle((0, 0), diameter=2 * (r - wall), fill="white")
    if edge:
        sketch.line((-edge, level), (0, 0), (edge, level), style="thin")
        half = support_angle.m_as("deg") / 2
        sketch.arc((0, 0), radius=r / 2, start=270 - half, end=270 + half, style="thin")
        sketch.leader((0, -r / 2), f"θ = {2 * half:g}°", side="right", tier=4)
    sketch.ground((-4 * r, r + cover), (4 * r, r + cover))
    sketch.load((-r, 1.1 * r), (r, 1.1 * r), W.to("kN/m^2"), label="W")
    sketch.dimension((0, -r), (0, r), "D_o", side="left", at=-2 * r)
    sketch.dimension((0, r), (0, r + cover), "H", side="right", at=3 * r)
    return sketch


def encased_pipe(D_o: Quantity, t: Quantity, H: Quantity) -> Sketch:
    diameter, wall, cover = in_metres(D_o, t, H)
    r, half = diameter / 2, 1.5 * diameter
    sketch = Sketch("m, .4g")
    sketch.rectangle((-half, -diameter), 2 * half, diameter + r + cover, fill="concrete")
    sketch.circle((0, 0), diameter=diameter, fill="black")
    sketch.circle((0, 0), diameter=diameter - 2 * wall, fill="water")
    sketch.dimension((-r, 0), (r, 0), "D_o", at=-diameter)
    sketch.dimension((0, r), (0, r + cover), "H", side="right", at=half)
    sketch.leader((-r, 0), f"t = {t.m_as('mm'):.1f} mm", side="left", tier=3)
    return sketch


def pipe_beam(L: Quantity, D_o: Quantity, w: Quantity) -> Sketch:
    span, depth = in_metres(L, D_o)
    sketch = Sketch("m, .3f")
    sketch.rectangle((-depth, 0), span + 2 * depth, depth, fill="grey")
    sketch.support((0, 0), "pin")
    sketch.support((span, 0), "roller")
    sketch.load((0, depth), (span, depth), w.to("kN/m"), label="w")
    sketch.dimension((0, 0), (span, 0), "L", tier=2)
    return sketch
