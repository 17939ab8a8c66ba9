"""A body made of prisms with polygon sections: its weight, and its sketch."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from calcdocs import CalcError, Quantity, Sketch, Table, formula, u
from calcdocs.messages import tr
from calcdocs.standards._shared import UNIT_STRIP
from calcdocs.standards.stability import polygons

_NUMBERS = "①②③④⑤⑥⑦⑧⑨⑩⑪⑫⑬⑭⑮⑯⑰⑱⑲⑳"


class Part:
    """A polygon of corners `(x, y)`, extruded over the length L. A void is taken away from the other parts.

    Parts are numbered in order, unless a name starts with its own number, as "③ 背面土" does. `fill` is a Sketch's.
    """

    def __init__(
        self, name: str, *corners: tuple[Any, Any], L: Quantity = UNIT_STRIP, void: bool = False, fill: str = "concrete"
    ) -> None:
        if len(corners) < 3 or not all(isinstance(corner, tuple | list) and len(corner) == 2 for corner in corners):
            raise CalcError(
                tr("The part {name!r} needs three or more corners.", name=name),
                tr('Write Part("壁", (0, 0), (B, 0), (0, H)).'),
            )
        self.name, self.void, self.fill = str(name), void, fill
        self.corners = [(_metres(name, x), _metres(name, y)) for x, y in corners]
        self.length = _metres(name, L)
        if polygons.crosses_itself(self.corners):
            raise CalcError(
                tr("The outline of {name!r} crosses itself.", name=name),
                tr("List its corners in order, either way round."),
            )
        if not polygons.area_and_centroid(self.corners)[0] or self.length <= 0:
            raise CalcError(
                tr("The part {name!r} has no volume.", name=name), tr("Check its corners and its length L.")
            )

    @classmethod
    def rectangle(
        cls,
        name: str,
        corner: tuple[Any, Any],
        b: Quantity,
        h: Quantity,
        *,
        L: Quantity = UNIT_STRIP,
        void: bool = False,
        fill: str = "concrete",
    ) -> "Part":
        """From the corner nearest to the toe, b wide and h high."""
        x, y, width, height = (_metres(name, length) for length in (*corner, b, h))
        if min(width, height) <= 0:
            raise CalcError(
                tr(
                    "The part {name!r} is {width:g} m wide and {height:g} m high.",
                    name=name,
                    width=width,
                    height=height,
                ),
                tr("Both must be above zero."),
            )
        corners = (x, y), (x + width, y), (x + width, y + height), (x, y + height)
        return cls(name, *((x * u.m, y * u.m) for x, y in corners), L=L, void=void, fill=fill)

    def __repr__(self) -> str:
        return f"<Part {self.name}>"


def _metres(name: str, length: Any) -> float:
    if isinstance(length, Quantity) and length.check("[length]"):
        return float(length.m_as("m"))
    if not isinstance(length, Quantity) and length == 0:
        return 0.0
    raise CalcError(
        tr("{length} in the part {name!r} is not a length.", length=length, name=name),
        tr("Give it a unit, such as 1.5 * u.m."),
    )


class Weight(NamedTuple):
    W: Quantity
    x_G: Quantity
    y_G: Quantity
    V_0: Quantity  # volume


@formula(symbols={"gamma": "単位体積重量"}, valid="gamma > 0 kN/m^3")
def body_weight(parts: Sequence[Part], gamma: Quantity) -> Weight:
    """自重と重心

    Parts may overlap in the section, as a side wall and a sill do, so an overlap is not an error and counts twice.
    """
    volumes = _volumes(parts)  # 各部の体積と図心（V = 幅 × 高さ × 係数 × 奥行き）
    V_0: Any = sum(volumes["V"])  # 体積 [m^3, .3f]
    W = (gamma * V_0).to("kN")  # 自重 [kN, .2f]
    x_G: Any = sum(volumes["V·x"]) / V_0  # つま先から重心までの距離 [m, .3f]
    y_G: Any = sum(volumes["V·y"]) / V_0  # 重心の高さ [m, .3f]
    return Weight(W, x_G, y_G, V_0)


def _volumes(parts: Sequence[Part]) -> Table:
    rows = []
    for number, part in _numbered(parts):
        area, x, y = polygons.area_and_centroid(part.corners)
        left, bottom, right, top = polygons.bounds(part.corners)
        b, h, area = right - left, top - bottom, -area if part.void else area
        volume = area * part.length
        rows.append(
            [
                f"{number} {part.name.removeprefix(number).strip()}",
                b,
                h,
                area / (b * h),
                part.length,
                volume,
                x,
                y,
                volume * x,
                volume * y,
            ]
        )
    sizes = ["幅 [m, .3f]", "高さ [m, .3f]", "係数 [-, .3f]", "奥行き [m, .3f]", "V [m^3, .3f]"]
    table = Table(["区分", *sizes, "x [m, .3f]", "y [m, .3f]", "V·x [m^4, .3f]", "V·y [m^4, .3f]"], *rows)
    if table["V"].sum().magnitude <= polygons.TOLERANCE:
        raise CalcError(tr("The voids leave nothing of the body."), tr("Check their sizes and their lengths L."))
    return table


def _numbered(parts: Sequence[Part]) -> list[tuple[str, Part]]:
    if not isinstance(parts, list | tuple) or not parts or not all(isinstance(part, Part) for part in parts):
        raise CalcError(tr("A body is a list of parts."), tr('Write [Part.rectangle("底版", (0, 0), B, t), …].'))
    own = [part.name[:1] if part.name[:1] in _NUMBERS else "" for part in parts]
    spare = [number for number in (*_NUMBERS, *(f"({n})" for n in range(21, 21 + len(parts)))) if number not in own]
    return [(number or spare.pop(0), part) for number, part in zip(own, parts, strict=True)]


def outlines(parts: Sequence[Part]) -> list[polygons.Polygon]:
    """Those of the solid parts."""
    return [part.corners for _, part in _numbered(parts) if not part.void]


def body_sketch(parts: Sequence[Part], B: Quantity) -> Sketch:
    """The numbered parts on a base of width B, with the toe on the left, for `figure`."""
    return draw_body(Sketch("m, .3f"), parts, B)


def draw_body(sketch: Sketch, parts: Sequence[Part], B: Quantity) -> Sketch:
    """Over what `sketch`, which is in metres, already holds."""
    width = B.m_as("m")
    left, bottom, right, top = polygons.bounds(*outlines(parts))
    if abs(bottom) > polygons.TOLERANCE or left > polygons.TOLERANCE or right < width - polygons.TOLERANCE:
        cause = tr(
            "The body spans x = {left:g} to {right:g} m from y = {bottom:g} m, so it does not stand on its base.",
            left=left,
            right=right,
            bottom=bottom,
        )
        raise CalcError(
            cause, tr("Measure x from the toe and y from the underside. The base is {width:g} m wide.", width=width)
        )
    for part in sorted(parts, key=lambda part: part.void):
        sketch.polygon(*part.corners, fill="white" if part.void else part.fill)
    for number, part in _numbered(parts) if len(parts) > 1 else ():
        sketch.text(polygons.area_and_centroid(part.corners)[1:], number)
    sketch.node((0, 0), "つま先", side="below left")
    sketch.dimension((0, 0), (width, 0), "B")
    sketch.dimension((left, 0), (left, top), side="left")
    return sketch
