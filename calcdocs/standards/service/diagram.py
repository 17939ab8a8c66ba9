"""The system diagram: risers go up, other pipes go right, and no two branches share any space."""

import re
from typing import NamedTuple

from calcdocs import Sketch, figure, round_half_up, u
from calcdocs.standards.service.network import Network
from calcdocs.standards.service.sections import METER, Section

Point = tuple[float, float]

# Millimetres on paper, until the diagram no longer fits the page.
_STEP_ACROSS, _STEP_UP, _LABELS, _PAGE_WIDTH, _PAGE_HEIGHT = 44, 7.5, 52, 160, 190
_ROOM_FOR_ONE_LINE, _ROOM_FOR_TWO_LINES = 34, 17
_SYMBOL = 4.4  # from one symbol to the next

# In the order in which they stand along a pipe.
_DEVICES = {
    "分水栓・割T字管": re.compile("分水栓|割T"),
    "止水栓・弁": re.compile("止水栓|(?<!逆止)(?<!逆流防止)弁|バルブ"),
    "メーター": METER,
    "逆止弁": re.compile("逆止弁|逆流防止"),
}


class _Box(NamedTuple):
    """The nodes beyond a node, at whole steps from it."""

    places: dict[str, tuple[int, int]]
    height: int


def draw_system(network: Network, governing: list[Section], pump: str = "") -> None:
    grid = _lay_out(network)
    columns, rows = (max(1, *steps) for steps in zip(*grid.values(), strict=True))
    across = min(_STEP_ACROSS, (_PAGE_WIDTH - _LABELS) / columns)
    in_one_line = across >= _ROOM_FOR_ONE_LINE
    on_risers = max((len(_devices(one)) for one in network.sections if _is_riser(one)), default=0)
    up = min(max(_STEP_UP if in_one_line else 13, (on_risers + 1) * _SYMBOL), _PAGE_HEIGHT / rows)
    at = {node: (x * across, y * up) for node, (x, y) in grid.items()}
    roomy = across >= _ROOM_FOR_TWO_LINES and up >= _STEP_UP
    sketch = Sketch("mm")
    for section in network.sections:
        way = _way(at[section.upstream], at[section.downstream])
        sketch.line(way, style="thick" if section in governing else "thin" if network.flows[section] else "dashed")
        _mark(sketch, way[-2], way[-1], _devices(section))
        if roomy and network.flows[section]:
            (x_1, y_1), (x_2, y_2), clear = *way[-2:], 1.2 * bool(_devices(section))
            x, y, sizes = (x_1 + x_2) / 2, (y_1 + y_2) / 2, _sizes(network, section, "  " if in_one_line else "\n")
            sketch.text((x - clear, y) if x_1 == x_2 else (x, y - clear), sizes, side="left" if x_1 == x_2 else "below")
    for section in network.sections:
        node = section.downstream
        fans_out = any(len(_way(at[node], at[branch.downstream])) > 2 for branch in network.branches[node])
        side = "above left" if fans_out else "above right" if network.branches[node] else "right"
        fill = "black" if section.draw or section.count else "white"
        if node == pump:
            _symbol(sketch, at[node], "増圧装置")
            rises = any(map(_is_riser, network.branches[node]))
            sketch.text((at[node][0], at[node][1] + 1.5), _label(network, section), side="above" + " right" * rises)
        else:
            sketch.node(at[node], _label(network, section), side=side, fill=fill)
    sketch.node(at[network.root], f"{network.root} 配水管", side="left")
    width = max(
        max(x for x, _ in at.values()), _draw_key(sketch, network, pump, -8.5 if in_one_line else -12) - _LABELS / 2
    )
    caption = "給水系統図（太線は所要水頭を決める経路、●は使用する箇所、括弧内は配水管からの高さ m）"
    figure(sketch, caption, width=(width + _LABELS) * u.mm)


def _label(network: Network, section: Section) -> str:
    node = section.downstream
    label = section.outlet_name
    label += f" {section.count.magnitude:g} {section.count.units}" if section.count else ""
    if section.rise or not network.branches[node]:
        label += f" ({round_half_up(network.heights[node].m_as('m'), 0.01) + 0:+g})"
    return label


def _devices(section: Section) -> list[str]:
    return [kind for kind, names in _DEVICES.items() if any(map(names.search, section.devices))]


def _mark(sketch: Sketch, start: Point, end: Point, devices: list[str]) -> None:
    (x_1, y_1), (x_2, y_2) = start, end
    step = min(_SYMBOL * 1.5, (abs(x_2 - x_1) + abs(y_2 - y_1)) / (len(devices) + 1))
    for index, kind in enumerate(devices):
        along = (index - (len(devices) - 1) / 2) * step
        x, y = (x_1 + x_2) / 2, (y_1 + y_2) / 2
        _symbol(sketch, (x, y + along) if x_1 == x_2 else (x + along, y), kind, upright=x_1 == x_2)


def _symbol(sketch: Sketch, centre: Point, kind: str, *, upright: bool = False) -> None:
    def shape(*points: Point) -> list[Point]:
        return [(centre[0] + (b if upright else a), centre[1] + (a if upright else b)) for a, b in points]

    if letter := {"メーター": "M", "増圧装置": "P"}.get(kind):
        sketch.circle(centre, diameter=4, fill="white")
        sketch.text(centre, letter)
    elif kind == "分水栓・割T字管":
        sketch.polygon(shape((-1, -1), (1, -1), (1, 1), (-1, 1)), fill="white")
    else:
        sketch.polygon(shape((-1.6, -1.1), (0, 0), (-1.6, 1.1)), fill="white")
        sketch.polygon(shape((1.6, -1.1), (0, 0), (1.6, 1.1)), fill="black" if kind == "逆止弁" else "white")


def _draw_key(sketch: Sketch, network: Network, pump: str, y: float) -> float:
    """Under the diagram. Gives its width."""
    used, x = {kind for section in network.sections for kind in _devices(section)}, 0.0
    for kind in [kind for kind in _DEVICES if kind in used] + ["増圧装置"] * bool(pump):
        _symbol(sketch, (x, y), kind)
        sketch.text((x + 2, y), kind, side="right")
        x += 10 + 3 * len(kind)
    return x


def _way(start: Point, end: Point) -> list[Point]:
    """A second branch to the right climbs steeply first, to keep clear of the labels of the first."""
    if start[0] == end[0] or start[1] == end[1]:
        return [start, end]
    return [start, (start[0] + 0.2 * (end[0] - start[0]), end[1]), end]


def _sizes(network: Network, section: Section, gap: str) -> str:
    assert section.bore is not None and section.length is not None
    flow = round(network.flows[section].magnitude + 1e-9, 1)
    return f"φ{section.bore.magnitude:g}  {section.length.magnitude:g} m{gap}{flow:g} L/min"


def _is_riser(section: Section) -> bool:
    return section.rise.magnitude > 0 and (section.length is None or 2 * section.rise >= section.length)


def _lay_out(network: Network) -> dict[str, tuple[int, int]]:
    boxes: dict[str, _Box] = {}
    for node in (*(section.downstream for section in network.sections), network.root):
        branches = network.branches[node]
        riser = next(filter(_is_riser, branches), None)
        places, free = {node: (0, 0)}, 0
        for branch in sorted(branches, key=lambda one: one is riser):
            x, y = (0, max(free, 1)) if branch is riser else (1, free)
            box = boxes.pop(branch.downstream)
            places |= {name: (x + i, y + j) for name, (i, j) in box.places.items()}
            free = y + box.height + 1
        boxes[node] = _Box(places, max(free - 1, 0))
    return boxes[network.root].places
