"""Tables as HTML with fixed column widths.

A table that is too wide wraps its words, then takes smaller type, and only then stops the build.
"""

from calcdocs.document.model import Row, Table
from calcdocs.errors import CalcError
from calcdocs.output.markup.columns import Column, fraction_width, measure, share
from calcdocs.output.markup.inlines import InlineWriter, anchor_attribute

_PADDING = 0.45  # on each side of a cell
_MARGIN = 2 * _PADDING + 0.15  # with room for the rules, and for rounding
_SCALES = (1.0, 0.94, 0.88, 0.82, 0.76)
_ROWS_PER_GROUP = 50  # WeasyPrint goes through a whole group for each page that it touches
_FEW_ROWS = 6  # stay on one page
_CLASSES = {"left": "", "center": ' class="c"', "right": ' class="r"', "decimal": ' class="r"'}


class TableWriter:
    def __init__(self, inlines: InlineWriter) -> None:
        self._inlines = inlines
        self._ruler = inlines.ruler

    def html(self, table: Table, width: float) -> str:
        """`width` is in em of a table's usual type."""
        if not table.columns:
            return ""
        rows = table.all_rows
        limit, columns, scale = self._fit(table, width)
        widths = share(table, columns, width / scale - 0.1, _MARGIN)
        size = f"font-size:{scale}em;" if scale < 1 else ""
        short = " short" * (len(rows) <= _FEW_ROWS)
        parts = [f'<div class="table {table.role}{short}"{anchor_attribute(table.anchor)}>']
        if table.caption:
            parts.append(f'<p class="caption">{self._inlines.html(table.caption, width * 0.9)}</p>')
        parts.append(f'<table style="{size}width:1px">')  # it grows to its columns, and all tables share one style
        parts += [f'<col style="width:{each:.2f}em"/>' for each in widths]
        if table.role != "legend" and any(column.header for column in table.columns):
            headers = (f"<th>{self._inlines.html(column.header, limit)}</th>" for column in table.columns)
            parts.append(f"<thead><tr>{''.join(headers)}</tr></thead>")
        for at, row in enumerate(rows):
            if at % _ROWS_PER_GROUP == 0:
                parts.append("</tbody><tbody>" if at else "<tbody>")
            # Neither the first row nor the last stands alone on a page.
            flags = {"marked": row.marked, "changed": row.changed, "totals": row is table.totals}
            flags["joined"] = at > 0 and at in (1, len(rows) - 1)
            parts.append(self._row(row, table, columns, limit, " ".join(name for name in flags if flags[name])))
        parts.append("</tbody></table></div>" if rows else "</table></div>")
        return "".join(parts)

    def _fit(self, table: Table, width: float) -> tuple[float, list[Column], float]:
        """The widest that a formula in a cell may be, the columns, and the size of type."""
        for limit in (width * 0.55, max(width / len(table.columns) - _MARGIN, 6.0)):
            columns = measure(table, self._ruler, limit)
            steps = [column.steps(_MARGIN) for column in columns]
            for step, scales in ((2, _SCALES[:3]), (1, _SCALES[:3]), (0, _SCALES)):
                for scale in scales:
                    if sum(each[step] for each in steps) * scale <= width:
                        return limit, columns, scale
        name = self._inlines.plain(table.caption) or " | ".join(self._inlines.plain(c.header) for c in table.columns)
        raise CalcError(
            f"A table of {len(columns)} columns is too wide for the page, even in smaller type.",
            "Put it on a landscape page, show fewer columns or digits, or split it in two.",
            text=name[:200],
        )

    def _row(self, row: Row, table: Table, columns: list[Column], limit: float, classes: str) -> str:
        parts = ["<tr" + (f' class="{classes}"' if classes else "") + anchor_attribute(row.anchor) + ">"]
        for at, column in enumerate(table.columns):
            cell = row.cells[at] if at < len(row.cells) else ()
            attributes = _CLASSES[column.align]
            if column.align == "decimal" and (fraction := fraction_width(cell, self._ruler, limit)) is not None:
                shortfall = columns[at].fraction - fraction
                attributes += f' style="padding-right:{_PADDING + shortfall:.2f}em"' if shortfall > 0.02 else ""
            parts.append(f"<td{attributes}>{self._inlines.html(cell, limit)}</td>")
        return "".join(parts) + "</tr>"
