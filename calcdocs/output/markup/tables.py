"""Tables as HTML with fixed column widths."""

from calcdocs.document.model import HeaderCell, Row, Table
from calcdocs.output.markup.fitting import CELL_PADDING, FEW_ROWS, FittedTable, Fitter
from calcdocs.output.markup.inlines import InlineWriter, anchor_attribute

_ROWS_PER_GROUP = 50  # WeasyPrint goes through a whole group for each page that it touches
_CLASSES = {"left": "", "center": ' class="c"', "right": ' class="r"', "decimal": ' class="r"'}


class TableWriter:
    def __init__(self, inlines: InlineWriter, fitter: Fitter) -> None:
        self._inlines = inlines
        self._fitter = fitter

    def html(self, table: Table, width: float) -> str:
        """`width` is in em of a table's usual type."""
        if not table.columns:
            return ""
        rows = table.all_rows
        fitted = self._fitter.table(table, width)
        size = f"font-size:{fitted.scale}em;" if fitted.scale < 1 else ""
        short = " short" * (len(rows) <= FEW_ROWS)
        parts = [f'<div class="table {table.role}{short}"{anchor_attribute(table.anchor)}>']
        if table.caption:
            parts.append(f'<p class="caption">{self._inlines.html(table.caption, width * 0.9)}</p>')
        parts.append(f'<table style="{size}width:1px">')  # it grows to its columns, and all tables share one style
        parts += [f'<col style="width:{each:.2f}em"/>' for each in fitted.widths]
        if headers := ["".join(self._header(cell, fitted) for cell in cells) for cells in table.header_rows]:
            parts.append(f"<thead><tr>{'</tr><tr>'.join(headers)}</tr></thead>")
        for at, row in enumerate(rows):
            if at % _ROWS_PER_GROUP == 0:
                parts.append("</tbody><tbody>" if at else "<tbody>")
            # Neither the first row nor the last stands alone on a page.
            flags = {"marked": row.marked, "changed": row.changed, "totals": row is table.totals}
            flags["joined"] = at > 0 and at in (1, len(rows) - 1)
            parts.append(self._row(row, table, fitted, " ".join(name for name in flags if flags[name])))
        parts.append("</tbody></table></div>" if rows else "</table></div>")
        return "".join(parts)

    def _header(self, cell: HeaderCell, fitted: FittedTable) -> str:
        spans = f' colspan="{cell.columns}"' * (cell.columns > 1) + f' rowspan="{cell.rows}"' * (cell.rows > 1)
        return f"<th{spans}>{self._inlines.html(cell.content, fitted.limit)}</th>"

    def _row(self, row: Row, table: Table, fitted: FittedTable, classes: str) -> str:
        parts = ["<tr" + (f' class="{classes}"' if classes else "") + anchor_attribute(row.anchor) + ">"]
        for at, column in enumerate(table.columns):
            cell = row.cells[at] if at < len(row.cells) else ()
            attributes = _CLASSES[column.align]
            if column.align == "decimal" and (shortfall := self._fitter.shortfall(cell, fitted, at)):
                attributes += f' style="padding-right:{CELL_PADDING + shortfall:.2f}em"'
            parts.append(f"<td{attributes}>{self._inlines.html(cell, fitted.limit)}</td>")
        return "".join(parts) + "</tr>"
