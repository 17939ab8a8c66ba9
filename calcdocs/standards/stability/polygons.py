"""Plane geometry, in metres."""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

Point = tuple[float, float]
Polygon = Sequence[Point]

TOLERANCE = 1e-9
_STRIPS = 8


def edges(polygon: Polygon) -> Iterator[tuple[Point, Point]]:
    return pairwise([*polygon, *polygon[:1]])


def area_and_centroid(polygon: Polygon) -> tuple[float, float, float]:
    """Either way round. A polygon without area has its centroid at the origin."""
    area = x = y = 0.0
    for (x_1, y_1), (x_2, y_2) in edges(polygon):
        triangle = (x_1 * y_2 - x_2 * y_1) / 2
        area, x, y = area + triangle, x + triangle * (x_1 + x_2) / 3, y + triangle * (y_1 + y_2) / 3
    return (abs(area), x / area, y / area) if abs(area) > TOLERANCE else (0.0, 0.0, 0.0)


def bounds(*polygons: Polygon) -> tuple[float, float, float, float]:
    """Left, bottom, right and top."""
    xs, ys = zip(*(point for polygon in polygons for point in polygon), strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def crosses_itself(polygon: Polygon) -> bool:
    return any(_straddles(one, other) and _straddles(other, one) for one, other in combinations(edges(polygon), 2))


def _straddles(edge: tuple[Point, Point], line: tuple[Point, Point]) -> bool:
    (x_1, y_1), (x_2, y_2) = line
    sides = [(x_2 - x_1) * (y - y_1) - (y_2 - y_1) * (x - x_1) for x, y in edge]
    return min(sides) < -TOLERANCE and max(sides) > TOLERANCE


def below(polygon: Polygon, level: float) -> list[Point]:
    kept = []
    for (x_1, y_1), (x_2, y_2) in edges(polygon):
        if y_1 <= level:
            kept.append((x_1, y_1))
        if (y_1 - level) * (y_2 - level) < 0:
            kept.append((x_1 + (x_2 - x_1) * (level - y_1) / (y_2 - y_1), level))
    return kept


def skyline(polygons: Sequence[Polygon], start: float) -> list[Point]:
    """The top of polygons that do not overlap, from x = start to their right end."""
    xs = sorted({round(x, 9) for polygon in polygons for x, _ in polygon if x >= start - TOLERANCE})
    sides = [sorted(edge) for polygon in polygons for edge in edges(polygon)]
    line: list[Point] = []
    for span in pairwise(xs):
        heights = [
            [y_1 + (y_2 - y_1) * (x - x_1) / (x_2 - x_1) for x in span]
            for (x_1, y_1), (x_2, y_2) in sides
            if x_1 < sum(span) / 2 < x_2
        ]
        line += zip(span, max(heights, key=sum, default=[0.0, 0.0]), strict=True)
    return line


def heights_at(polygon: Polygon, x: float) -> list[float]:
    """Where a vertical line crosses the outline, from below. It must pass through no corner."""
    crossed = (edge for edge in edges(polygon) if (edge[0][0] - x) * (edge[1][0] - x) < 0)
    return sorted(y_1 + (y_2 - y_1) * (x - x_1) / (x_2 - x_1) for (x_1, y_1), (x_2, y_2) in crossed)


def top_at(polygons: Sequence[Polygon], x: float) -> float:
    """The higher side, at a step. Zero where there is nothing."""
    sides = x - 1e-7, x + 1e-7
    return round(max((y for one in polygons for side in sides for y in heights_at(one, side)), default=0.0), 6)


def cells(polygons: Sequence[Polygon]) -> Iterator[tuple[float, list[int]]]:
    """Cuts overlapping polygons into small pieces. Gives each one's area, and the polygons that cover it."""
    for left, right in pairwise(sorted({round(x, 9) for polygon in polygons for x, _ in polygon})):
        width = (right - left) / _STRIPS
        for strip in range(_STRIPS):
            crossings = [heights_at(polygon, left + (strip + 0.5) * width) for polygon in polygons]
            for low, high in pairwise(sorted({y for ys in crossings for y in ys})):
                covering = [index for index, ys in enumerate(crossings) if sum(y <= low for y in ys) % 2]
                yield width * (high - low), covering
