"""Sketches of the waterway's structures. They show the wetted outline, as the hydraulics does not know the walls."""

from collections.abc import Sequence

from calcdocs import Quantity, Sketch, Table, cos, sin, u
from calcdocs.standards._shared import in_metres

_Point = tuple[float, float]


def _channel(bed: Sequence[_Point], surface: Sequence[_Point]) -> Sketch:
    """Water between two lines that both run from left to right."""
    sketch = Sketch("m, .3f")
    sketch.polygon(*bed, *reversed(surface), fill="water", style="none")
    sketch.line(*surface, style="thin")
    sketch.line(*bed, style="thick")
    return sketch


def flood(B: Quantity, Z_c: Quantity, Z_w: Quantity, Z: Quantity) -> Sketch:
    width, crest, top, level = in_metres(B, Z_c, Z_w, Z)
    wing, foot = width / 4, crest - (top - crest) / 2
    sketch = Sketch("m, .3f")
    sketch.rectangle((0, crest), width, level - crest, fill="water", style="none")
    notch = (-wing, top), (0, top), (0, crest), (width, crest), (width, top), (width + wing, top)
    sketch.polygon(*notch, (width + wing, foot), (-wing, foot), fill="concrete")
    sketch.line((0, level), (width, level), style="thin")
    sketch.level((0.15 * width, level), "設計洪水位")
    sketch.level((0.6 * width, crest), "越流部")
    sketch.level((width + wing / 4, top), "袖部")
    sketch.dimension((0, foot), (width, foot), "B")
    return sketch


def rack(L: Quantity, theta: Quantity, h: Quantity, h_c: Quantity | None) -> Sketch:
    """Downstream is on the left, as on the weir's section for stability. Without `h_c` the collector is left open."""
    run, fall, depth = in_metres(L * cos(theta), L * sin(theta), h)
    floor = -fall - run / 3 if h_c is None else -in_metres(h_c)[0]
    near, far = [(run, 0), (0, 0), (0, floor)], [(-run, floor), (-run, -fall), (-1.3 * run, -fall)]
    sketch = Sketch("m, .3f")
    sketch.polygon((run, 0), (0, 0), (-0.7 * run, -0.7 * fall), (0, depth), (run, depth), fill="water", style="none")
    if h_c is None:
        sketch.line(*near, style="thick")
        sketch.line(*far, style="thick")
    else:
        sketch.line(*near, *far, style="thick")
        sketch.dimension((run, floor), (run, 0), "h_c", side="right")
        sketch.line((0, floor), (run, floor), style="thin")
    sketch.line((0, 0), (-run, -fall), style="dashed")
    sketch.line((0, -fall), (-run, -fall), style="thin")
    sketch.water_level((run, depth), (0, depth))
    sketch.line((0.6 * run, depth / 2), (0.1 * run, depth / 2), style="thin", arrow=True)
    sketch.angle((-run, -fall), (0, -fall), (0, 0), "θ")
    sketch.dimension((-run, -fall), (0, 0), "L", side="along", tier=2)
    sketch.dimension((run, 0), (run, depth), "h", side="right")
    sketch.text((-run / 2, (floor - fall) / 2), "集水路")
    return sketch


def side_intake(Z_0: Quantity, Z: Quantity, floors: Sequence[Quantity]) -> Sketch:
    river, tank, sill, taper, floor = in_metres(Z_0, Z, *floors)
    x = river - floor
    bed = (0, sill), (1.5 * x, sill), (2.2 * x, taper), (2.6 * x, taper), (2.6 * x, floor), (4 * x, floor)
    sketch = _channel(bed, [(0, river), (x, river), (2.6 * x, tank), (4 * x, tank)])
    sketch.line((x, sill), (1.2 * x, river + x / 5), style="dashed")
    sketch.text((1.2 * x, river + x / 5), "スクリーン", side="right")
    for point, label, side in (
        ((0, river), "取水位", "left"),
        ((0, sill), "流入口", "left"),
        ((4 * x, tank), "水槽基準水位", "right"),
        ((4 * x, floor), "水槽の敷高", "right"),
    ):
        sketch.level(point, label, side=side)
    return sketch


def settling_basin(L: Quantity, h: Quantity, h_s: Quantity, L_j: Quantity) -> Sketch:
    length, depth, store, jump = in_metres(L, h, h_s, L_j)
    lead = length / 8
    bed = (-lead, 0), (0, 0), (0, -store), (length, -store), (length, 0), (length + lead, 0)
    sketch = _channel(bed, [(-lead, depth), (length + lead, depth)])
    sketch.water_level((0, depth), (length, depth))
    sketch.line((0.55 * length, depth / 2), (0.75 * length, depth / 2), style="thin", arrow=True)
    sketch.dimension((0, -store), (length, -store), "L")
    sketch.dimension((length + lead, 0), (length + lead, depth), "h", side="right")
    if store:
        sketch.rectangle((0, -store), length, store, fill="sand", style="thin")
        sketch.dimension((0, -store), (0, 0), "h_s", side="left", at=-lead)
    if jump:
        sketch.dimension((0, depth), (jump, depth), "L_j", side="above")
    return sketch


def stilling_basin(
    L: Quantity, d: Quantity, L_c: Quantity, h_1: Quantity, h_2: Quantity, H: Quantity | None, alpha: Quantity | None
) -> Sketch:
    """Downstream is on the left, as on the apron's section for stability."""
    length, sill, crest, inflow, depth = in_metres(L, d, L_c, h_1, h_2)
    angle, end = 45 * u.deg if alpha is None else alpha, length + crest
    x, y = end + 1.8 * depth * cos(angle), 1.8 * depth * sin(angle)
    bed = (0, sill), (crest, sill), (crest, 0), (end, 0), (x, y)
    sketch = _channel(bed, [(0, depth), (crest + 0.4 * length, depth), (end, inflow), (x, y + inflow)])
    sketch.rectangle((0, 0), crest, sill, fill="concrete")
    sketch.water_level((0, depth), (crest + 0.4 * length, depth))
    sketch.line((0.5 * end, depth / 3), (0.3 * end, depth / 3), style="thin", arrow=True)
    sketch.text((x, y), "余水路", side="above")
    sketch.dimension((crest, 0), (end, 0), "L")
    sketch.dimension((0, 0), (0, sill), "d", side="left")
    sketch.dimension((0, 0), (0, depth), "h_2", side="left", tier=2)
    if alpha is not None:
        sketch.line((end, 0), (end + depth, 0), style="thin")
        sketch.angle((end, 0), (end + depth, 0), (x, y), "α")
    if H is not None:
        sketch.rectangle((0, 0), end, H, style="thin")
        sketch.dimension((0, 0), (0, H), "H", side="left", tier=3)
    return sketch


def siphon(
    D: Quantity,
    D_s: Quantity,
    L_t: Quantity,
    floors: Sequence[Quantity],
    shafts: Sequence[Quantity],
    levels: Sequence[Quantity],
) -> Sketch:
    bore, shaft, tank = in_metres(D, D_s, L_t)
    apart = 2 * max(tank, *in_metres(*shafts))
    sketch, mouths = Sketch("m, .3f"), []
    for x, way, name, *heights in zip((0, apart), (-1, 1), ("上部", "下部"), floors, shafts, levels, strict=True):
        floor, height, level = in_metres(*heights)
        top, foot = level + shaft / 2, floor - height
        half = (tank / 2, floor), (shaft / 2, floor), (shaft / 2, foot)
        outline = [*((x - across, y) for across, y in half), *((x + across, y) for across, y in reversed(half))]
        sketch.polygon((x - tank / 2, level), *outline, (x + tank / 2, level), fill="water", style="thin")
        sketch.line((x - tank / 2, top), *outline, (x + tank / 2, top), style="thick")
        side = "left" if way < 0 else "right"
        sketch.level((x + way * tank / 2, level), f"{name}水槽の水位", side=side)
        sketch.dimension((x + way * shaft / 2, foot), (x + way * shaft / 2, floor), side=side, at=x + way * tank / 2)
        sketch.dimension((x - shaft / 2, foot), (x + shaft / 2, foot), "D_s")
        mouths.append((x - way * shaft / 2, foot))
    crowns = [(x, y + bore) for x, y in mouths]
    sketch.polygon(*mouths, *reversed(crowns), fill="water", style="thick")
    sketch.line(*crowns, style="thin", label=f"サイフォン管 D = {bore:.3f} m")
    return sketch


def head_tank(L: Quantity, levels: Sequence[Quantity], Z_b: Quantity, Z_p: Quantity, D: Quantity) -> Sketch:
    length, floor, centre, bore, normal, stop, lowest = in_metres(L, Z_b, Z_p, D, *levels)
    top, crown, invert, end = normal + bore, centre + bore / 2, centre - bore / 2, 1.4 * length
    sketch = Sketch("m, .3f")
    sketch.rectangle((0, floor), length, normal - floor, fill="water", style="thin")
    sketch.rectangle((length, invert), end - length, bore, fill="water", style="none")
    sketch.line((0, top), (0, floor), (length, floor), (length, invert), (end, invert), style="thick")
    sketch.line((length, top), (length, crown), (end, crown), style="thick")
    for level, label in ((normal, "基準水位"), (stop, "非常停止開始水位"), (lowest, "最低水位"), (floor, "敷高")):
        sketch.level((0, level), label, side="left")
    for level in (stop, lowest):
        sketch.line((0, level), (length, level), style="dashed")
    sketch.dimension((0, floor), (length, floor), "L")
    sketch.text(((length + end) / 2, invert), f"D = {bore:.4g} m", side="below")
    if stop > crown:
        sketch.dimension((length, stop), (end, crown), "h_c", side="right")
    return sketch


def penstock(reaches: Table) -> tuple[Sketch, Quantity]:
    """The pipe's centre line over its own length, and where each reach ends."""
    sketch, x = Sketch("m, .3f", exaggeration=3), reaches["斜距離"].cumsum()
    heights = reaches["管中心標高"]
    sketch.line((0 * u.m, heights[0]), *zip(x, heights, strict=True), style="thick", label="水圧管")
    return sketch, x


def grade_line(reaches: Table, levels: Sequence[Quantity]) -> Sketch:
    sketch, x = penstock(reaches)
    sketch.line((0 * u.m, levels[0]), *zip(x, levels, strict=True), style="dashed", label="動水勾配線")
    sketch.level((x[0], levels[0]), "", side="left")
    sketch.level((x[-1], levels[-1]), "")
    sketch.level((x[-1], reaches["管中心標高"][-1]), "")
    return sketch


def tailwater(Z_2: Quantity, Z: Quantity, Z_1: Quantity, h_1: Quantity) -> Sketch:
    floor, pool, sill, depth = in_metres(Z_2, Z, Z_1, h_1)
    x = 1.5 * (pool - floor)
    bed = (0, pool + x / 5), (0, floor), (x, floor), (2 * x, sill), (3 * x, sill)
    surface = (0, pool), (x, pool), (2 * x, sill + depth), (3 * x, sill + depth)
    sketch = _channel(bed, surface)
    sketch.level((0, pool), "放水庭の水位", side="left")
    sketch.level((0, floor), "敷高", side="left")
    sketch.level((3 * x, sill + depth), "放水路の水位")
    sketch.text((2.5 * x, sill), f"敷高 {sill:,.3f} m", side="below")
    return sketch
