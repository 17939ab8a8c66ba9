"""Which cells of a form the rows of a table may go into. Rows are never inserted, and never left out."""

import re

from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.output.forms.sheet import LAST_ROW, Area, Place, Sheet
from calcdocs.output.forms.styles import Styles
from calcdocs.tables.headers import fold

_TOTAL = re.compile(r"\W*(?:.*(?:[合小総]計|の計)|計|(?:grand|sub)?-?totals?|sum|[σ∑])\W*(?:\(.*\))?")


def places_below(sheet: Sheet, styles: Styles, first: Place, count: int) -> list[Place]:
    """From `first` down. Where it is merged over two rows, each row of the table takes two."""
    area, places = sheet.area(first), [first]
    while len(places) < count:
        place = Place(places[-1].row + area.bottom - area.top + 1, first.column)
        if obstacle := _obstacle(sheet, styles, area, place):
            cause = tr(
                "The table has {rows} rows, and the form has room for {count} here: {obstacle}.",
                count=len(places),
                rows=count,
                obstacle=obstacle,
            )
            remedy = tr(
                "In Excel, insert {more} more like the empty rows under this cell, and check that the form's totals "
                "and print area take them in.",
                more=count - len(places),
            )
            raise CalcError(cause, remedy)
        places.append(place)
    return places


def _obstacle(sheet: Sheet, styles: Styles, first: Area, place: Place) -> str:
    def is_ruled(at: Place) -> bool:
        return styles.is_ruled(sheet.style(at))

    def has_rules(row: int) -> bool:
        return any(is_ruled(Place(row, column)) for column in sheet.cells.get(row, ()))

    def is_printed(at: Place) -> bool:
        return any(area.holds(at) for area in sheet.printed)

    def has_total(row: int) -> bool:
        texts = (sheet.text(Place(row, column)) for column in sheet.cells.get(row, ()) if column < place.column)
        return any(_TOTAL.fullmatch(fold(text)) for text in texts)

    if not sheet.is_empty(place):
        return tr("{cell} is not empty", cell=place)
    if sheet.area(place) != Area(*place, place.row + first.bottom - first.top, first.right):
        return tr("{cell} is merged otherwise", cell=place)
    if sheet.is_hidden(place.row) and not sheet.is_hidden(first.top):
        return tr("row {row} is hidden", row=place.row)
    if place.row > LAST_ROW or (is_printed(first.corner) and not is_printed(place)):
        return tr("{cell} is outside the print area", cell=place)
    if (is_ruled(first.corner) and not is_ruled(place)) or (has_rules(first.top) and not has_rules(place.row)):
        return tr("the ruled lines end above {cell}", cell=place)
    return tr("row {row} is for a total", row=place.row) if has_total(place.row) else ""
