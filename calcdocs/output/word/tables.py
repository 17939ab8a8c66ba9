"""Tables of values, with a header that repeats on each page."""

from collections.abc import Iterator

from calcdocs.document.model import HeaderCell, Table
from calcdocs.output.markup.columns import Column, fraction_width, measure, share
from calcdocs.output.word.elements import Children, cell, length, row, rules, shade, spacer, tab_stop, table
from calcdocs.output.word.inlines import InlineWriter
from calcdocs.output.word.place import Place
from calcdocs.output.word.styles import CELL_PADDING, REVISION_BAR, TABLE_SIZE, TEXT_SIZE

_MARGIN = 2 * CELL_PADDING + 2
_KEPT_WHOLE = 10  # a table of no more rows stays on one page


def write_table(given: Table, place: Place, inlines: InlineWriter) -> str:
    if not given.columns:
        return ""
    is_legend = given.role == "legend"
    place = place.indented(2 * TEXT_SIZE) if is_legend and not place.is_narrow else place
    lines = given.all_rows
    limit = max(place.width / TABLE_SIZE * max(1 / len(given.columns), 0.4), 6.0)
    columns = measure(given, inlines.ruler, limit)
    widths = _widths(given, columns, place.width)
    inlines.mark(given.anchor)
    if given.caption:
        above = inlines.paragraph(given.caption, place.width / TEXT_SIZE, "Caption", **place.layout(keep=True))
    else:
        above = spacer(1 if is_legend else 6, keepNext=not place.in_cell)
    rows = list(_header_rows(given, widths, limit, inlines))
    for number, line in enumerate(lines, 1):
        inlines.mark(line.anchor)
        # Neither the first row nor the last stands alone on a page.
        is_joined = number < len(lines) and (number in (1, len(lines) - 1) or len(lines) <= _KEPT_WHOLE)
        keep, written = is_joined or (place.keep and number == len(lines)), []
        for at, (column, width) in enumerate(zip(columns, widths, strict=True)):
            content, align = line.cells[at] if at < len(line.cells) else (), given.columns[at].align
            is_number = align == "decimal" and fraction_width(content, inlines.ruler, limit) is not None
            alignment = _alignment(align, is_number, column, width)
            words = inlines.paragraph(content, limit, "TableText", keepNext=keep, **alignment)
            edges = rules("top", 1.0) * (line is given.totals) + rules("left", REVISION_BAR) * (line.changed and not at)
            look = {"tcBorders": Children(edges) if edges else None, "shd": shade("DDDDDD") if line.marked else None}
            written.append(cell(words, width, vAlign="center", **look))
        rows.append(row(written, cantSplit=True))
    if not rows:
        return above
    position = {"tblInd": length(place.indent)} if is_legend or given.role == "wide" else {"jc": "center"}
    # Word may still widen a column, where its fonts need more room than was estimated.
    ruled = table(rows, widths, "Legend" if is_legend else "TableGrid", tblLayout={"type": "autofit"}, **position)
    return above + ruled + spacer(4 if is_legend else 8, keepNext=place.keep)


def _header_rows(given: Table, widths: list[float], limit: float, inlines: InlineWriter) -> Iterator[str]:
    """A cell of two rows is written in both, the second time empty."""
    continued: list[HeaderCell] = []
    for headers in given.header_rows:
        cells = []
        for one in sorted([*headers, *continued], key=lambda one: one.at):
            merge = True if one in continued else "restart" if one.rows > 1 else None
            words = inlines.paragraph(() if one in continued else one.content, limit, "TableHeading")
            spans = {"gridSpan": one.columns if one.columns > 1 else None, "vMerge": merge}
            cells.append(cell(words, one.width(widths), shd=shade("EEEEEE"), vAlign="center", **spans))
        yield row(cells, cantSplit=True, tblHeader=True)
        continued = [one for one in headers if one.rows > 1]


def _widths(given: Table, columns: list[Column], room: float) -> list[float]:
    """A table that is too wide is squeezed: in Word its author can still turn the page."""
    widths = share(given, columns, room / TABLE_SIZE, _MARGIN / TABLE_SIZE)
    return [width * min(TABLE_SIZE, room / sum(widths)) for width in widths]


def _alignment(align: str, is_number: bool, column: Column, width: float) -> dict[str, object]:
    if align != "decimal":
        return {"jc": align}
    if not is_number:
        return {"jc": "right"}
    # In a cell, Word goes to a decimal stop without a tab character.
    return {"tabs": tab_stop("decimal", width - _MARGIN - column.fraction * TABLE_SIZE)}
