"""The longitudinal profile."""

from collections.abc import Mapping
from itertools import cycle

from calcdocs import Chart, Quantity, Table
from calcdocs.standards.pipeline.route import CENTRE, GROUND, chainages, lengths_of

_GRADE_STYLES = ("solid", "dotted", "dashed")


def profile_chart(
    route: Table,
    *,
    static: Quantity | None = None,
    grade: Quantity | Mapping[str, Quantity] | None = None,
    design: Quantity | None = None,
) -> Chart:
    """A chart of the ground, the pipe and the water levels, for `figure`. Add to it with `line(x, y, label)`.

    Each level is an elevation: one value, or one for each station. `grade` may be several, by their labels.
    `design` is the design pressure as a level: the static or dynamic level plus the surge head.
    """
    x = chainages(route)
    chart = Chart("追加距離 [m]", "標高 [m]", x_range=(x[0], x[-1]))
    grades = grade if isinstance(grade, Mapping) else {} if grade is None else {"動水勾配線": grade}
    if static is not None:
        spare = "centre" if design is None else "thin"
        chart.line(x, static, "静水位", style="dashed" if len(grades) < len(_GRADE_STYLES) else spare)
    for (label, heads), style in zip(grades.items(), cycle(_GRADE_STYLES)):
        chart.line(x, heads, label, style=style)
    if GROUND in route:
        chart.line(x, lengths_of(route, GROUND), "地盤", style="thin")
    chart.line(x, lengths_of(route, CENTRE), "管中心", style="thick")
    if design is not None:
        chart.line(x, design, "設計水圧線", style="centre")
    return chart
