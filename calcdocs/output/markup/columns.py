"""The widths of a table's columns, in em of its type, for every format.

They are worked out from the fonts. That is several times faster than a layout engine's trials.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from calcdocs.document.model import Inlines, Table
from calcdocs.output.markup.ruler import Ruler

SIDE_SHARES = (0.42, 0.42, 0.16)  # of the two reports and the remarks, side by side

_LONG_WORD = 9.0  # a longer one may be cut, unless it is a number or a formula
_SHORT_TEXT = 7.0  # a column of such cells is wrapped last
_WHOLE_PART = re.compile(r"[^\d.]*[\d,]*")


@dataclass(slots=True)
class Column:
    """Widths that a column could have, from the least that loses nothing to that which wraps nothing."""

    cut: float = 1.0
    wrapped: float = 1.0
    comfortable: float = 1.0
    body: float = 1.0
    whole: float = 1.0
    fraction: float = 0.0  # from the decimal point to the end of the longest cell

    def steps(self, margin: float) -> list[float]:
        steps = [self.cut, self.wrapped, self.comfortable, self.body, self.whole]
        return [max(steps[: at + 1]) + margin for at in range(len(steps))]


def measure(table: Table, ruler: Ruler, limit: float) -> list[Column]:
    """`limit` is the widest that a piece of a formula in a cell may be."""
    columns = [_measure(table, at, ruler, limit) for at in range(len(table.columns))]
    for cell in (cell for cells in table.header_rows[:-1] for cell in cells if cell.rows == 1):
        least, whole = ruler.extent(cell.content, limit, ruler.fonts.sans)
        for column in columns[cell.at : cell.at + cell.columns]:  # each bears its share of the group's header
            column.cut = max(column.cut, _uncut(cell.content, least, ruler, limit) / cell.columns)
            column.whole = max(column.whole, whole / cell.columns)
    return columns


def fraction_width(cell: Inlines, ruler: Ruler, limit: float) -> float | None:
    """The width of what follows a number's whole part, or None if the cell is not a number."""
    first = cell[0] if cell else None
    if not isinstance(first, str) or not (match := _WHOLE_PART.match(first)) or not match[0][-1:].isdigit():
        return None
    return ruler.fonts.serif.width(first[match.end() :]) + (ruler.width(cell[1:], limit) if len(cell) > 1 else 0.0)


def share(table: Table, columns: Sequence[Column], width: float, margin: float) -> list[float]:
    """Takes every column through its steps, as far as the line allows. A cell needs `margin` besides its content."""
    first, *later = zip(*(column.steps(margin) for column in columns), strict=True)
    widths = list(first)
    for wanted in later:
        if sum(wanted) > width:
            # A column that lacks little gets all of it. Those with long text share the rest.
            spare = max(width - sum(widths), 0.0)
            for done, at in enumerate(sorted(range(len(widths)), key=lambda at: wanted[at] - widths[at])):
                gain = min(wanted[at] - widths[at], spare / (len(widths) - done))
                widths[at] += gain
                spare -= gain
            return widths
        widths = list(wanted)
    spare = width - sum(widths)
    if table.role != "wide":
        return [each + min(spare / len(widths), 0.0 if table.role == "legend" else 1.0) for each in widths]
    weights = [each * (3 if column.align == "left" else 1) for each, column in zip(widths, table.columns, strict=True)]
    return [each + spare * weight / sum(weights) for each, weight in zip(widths, weights, strict=True)]


def _measure(table: Table, at: int, ruler: Ruler, limit: float) -> Column:
    column, is_decimal = Column(), table.columns[at].align == "decimal"
    before = 0.0
    for cell in {row.cells[at] for row in table.all_rows if at < len(row.cells)}:
        least, whole = ruler.extent(cell, limit)
        if is_decimal and (fraction := fraction_width(cell, ruler, limit)) is not None:
            before, column.fraction = max(before, whole - fraction), max(column.fraction, fraction)
            column.cut = max(column.cut, before + column.fraction)
        else:
            column.cut = max(column.cut, _uncut(cell, least, ruler, limit))
            column.wrapped, column.body = max(column.wrapped, min(least, 2 * _LONG_WORD)), max(column.body, whole)
    header = table.columns[at].header if table.role != "legend" else ()
    least, column.whole = ruler.extent(header, limit, ruler.fonts.sans)
    column.cut = max(column.cut, _uncut(header, least, ruler, limit))
    column.wrapped = max(column.wrapped, min(least, 2 * _LONG_WORD))
    column.comfortable = max(min(column.body, _SHORT_TEXT), min(column.whole / 2, _SHORT_TEXT / 2))
    return column


def _uncut(cell: Inlines, least: float, ruler: Ruler, limit: float) -> float:
    if least <= _LONG_WORD:
        return least
    others = tuple(inline for inline in cell if not isinstance(inline, str) or not re.search("[^-−\\d,. ]", inline))
    return max(_LONG_WORD, min(ruler.extent(others, limit)[0], limit))
