"""Finds a grid's header, with the titles above it and the rows below."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.tables.findings import Findings
from calcdocs.tables.grid import Cell, Grid, Line, cell_at, check_size, count_filled
from calcdocs.tables.headers import states_unit
from calcdocs.tables.labels import DITTO
from calcdocs.tables.numerals import is_value
from calcdocs.tables.tiers import is_unit_row, join, tiers_about

HeaderOption = int | Sequence[int] | Sequence[str] | None

_ROWS_SEARCHED = 100
_NAME_THE_HEADER = tr('Give its row, as in header=3 or header=[3, 4], or the names, as in header=["No", "L [m]"].')


@dataclass(slots=True)
class Layout:
    headers: list[str]  # "" for a column that is not read
    body: list[Line]
    header_lines: Sequence[int] = ()
    titles: list[Line] = field(default_factory=list)
    unsure_units: Sequence[int] = ()  # positions whose unit is that of a heading which may not reach them
    drops_columns: bool = False  # of an agency's flags, which have been applied
    has_months: bool = False  # in its first column, for certain


def find_layout(grid: Grid, header: HeaderOption, findings: Findings) -> Layout:
    rows = grid.rows
    if not rows:
        raise CalcError(
            tr("There are no cells to read."), tr("Check the file, and the sheet and range if you gave them.")
        )
    width = max(len(row) for _, row in rows)
    check_size(0, width, width * len(rows))
    given: list[Any] = [header] if isinstance(header, int) else list(header or ())
    if given and isinstance(given[0], str):
        return Layout([str(name) for name in given], _uncovered(grid, rows))
    heads = [_position_of(rows, line) for line in given] or tiers_about(grid, _header_of(grid))
    headers, unsure = join(grid, [rows[position] for position in heads])
    below = rows[heads[-1] + 1][1] if heads[-1] + 1 < len(rows) else []
    if is_unit_row(below, rows[heads[-1]][1]) or is_unit_row(below, list(headers)):
        heads.append(heads[-1] + 1)
        headers, unsure = join(grid, [rows[position] for position in heads])
    titles = _uncovered(grid, [rows[position] for position in range(heads[-1]) if position not in heads])
    if not given:
        _doubt_titles(titles, rows[heads[0]][0], findings)
    repeats = [rows[position][1] for position in heads if len(rows[position][1]) > 1]
    body = _uncovered(grid, rows[heads[-1] + 1 :])
    if repeated := [one for one in body if one[1] in repeats]:
        findings.leave_out("header", repeated)
        body = [one for one in body if one[1] not in repeats]
    return Layout(headers, body, [rows[position][0] for position in heads], titles, unsure)


def heads_a_table(row: list[Cell], below: list[Cell]) -> bool:
    """Whether a row is words, of which one stands over a value."""
    if count_filled(row) < 2 or any(map(is_value, row)):
        return False
    return any(is_value(cell_at(below, at)) and _is_word(cell) for at, cell in enumerate(row))


def _is_word(cell: Cell) -> bool:
    return any(letter.isalpha() for letter in str(cell)) and cell not in DITTO and cell != "ー"


def _uncovered(grid: Grid, rows: list[Line]) -> list[Line]:
    return [one for one in rows if one[0] not in grid.marks.covered] if grid.marks.covered else rows


def _doubt_titles(titles: list[Line], header_line: int, findings: Findings) -> None:
    """A title block has pairs such as 作成日, 2024/4/1. A table has a unit, or several values, under a word."""
    for position, (line, row) in enumerate(titles):
        below = [one for _, one in titles[position + 1 : position + 3] if heads_a_table(row, one)]
        if len(below) == 2 or (below and any(states_unit(str(cell)) for cell in row)):
            last = next(number for number, one in reversed(titles) if any(map(is_value, one)))
            cause = tr("Rows {line} to {last} look like another table, and are not read.", line=line, last=last)
            findings.doubt(
                line,
                cause,
                tr(
                    'Give range="{line}:{last}" for that one, or header={header_line} for this.',
                    line=line,
                    last=last,
                    header_line=header_line,
                ),
            )
            return


def _position_of(rows: list[Line], line: int) -> int:
    for position, (number, _) in enumerate(rows):
        if number == line:
            return position
    raise CalcError(
        tr("Row {line} is empty, so it is not the header.", line=line),
        tr("Count rows from 1, as the spreadsheet does."),
    )


def _header_of(grid: Grid) -> int:
    try:
        return _find_header(grid.rows)
    except CalcError:
        # A few wide headings make a sparse row, but one whose first cell is merged downwards is no title.
        corners = {one.top for one in grid.merges if one.bottom > one.top} & {
            one.top for one in grid.merges if one.right > one.left and one.bottom == one.top
        }
        for position, (line, row) in enumerate(grid.rows[:_ROWS_SEARCHED]):
            if line in corners and count_filled(row) > 1 and not any(map(is_value, row)):
                return position
        raise


def _find_header(rows: list[Line]) -> int:
    """The fullest row of words above the first full row of values."""
    top = [row for _, row in rows[:_ROWS_SEARCHED]]
    has_values = [any(map(is_value, row)) for row in top]
    counts = sorted(
        count_filled(row) for row, values in zip(top, has_values, strict=True) if values or not any(has_values)
    )
    usual = counts[len(counts) // 2]

    def merit(position: int) -> tuple[int, int, bool]:
        row = top[position]
        apart = 0 < position < len(top) - 1 and rows[position][0] - rows[position - 1][0] > 1
        units = sum(states_unit(str(cell)) for cell in row)
        return len(row), units, apart and has_values[position + 1]

    best, values_seen = None, 0
    for position, row in enumerate(top):
        if has_values[position]:
            # Two columns of "date, 2024/1/5" may still be the title block; wider rows are the data.
            values_seen += count_filled(row) >= usual
            if best is not None and len(top[best]) >= usual and (values_seen > 5 or (usual > 2 and values_seen)):
                break
        elif best is not None and is_unit_row(row, top[position - 1]):
            continue
        elif count_filled(row) * 2 > usual and (best is None or merit(position) > merit(best)):
            best = position
    first_data = next(
        (i for i, row in enumerate(top) if has_values[i] and count_filled(row) >= max(usual, 3)), len(top)
    )
    if best is not None and best < first_data:
        return best
    # Numbers may head the columns of a look-up table, whose first column is numbers under a word.
    start = next(position for position, row in enumerate(top) if count_filled(row) >= usual)
    if not is_value(top[start][0]) and len(top) > start + 1 and all(is_value(row[0]) for row in top[start + 1 :]):
        return start
    raise CalcError(tr("No row is plainly the header."), _NAME_THE_HEADER, line=rows[start][0])


def name_unnamed(layout: Layout, grid: Grid, body: list[Line], findings: Findings) -> list[Line]:
    """The rows, without those that only have a remark beside the table. A value without a header is refused."""
    if layout.drops_columns:
        return body
    headers = layout.headers
    named = [position for position, text in enumerate(headers) if text]
    has_gaps, only_remarks = "" in headers, set()
    for line, row in body:
        if len(row) <= len(headers) and not has_gaps:
            continue
        remarks = []
        for position, cell in enumerate(row):
            if cell == "" or cell_at(headers, position):
                continue
            if named and position == named[0] - 1:  # the empty corner above the rows' labels
                headers[position] = grid.letter(position)
            elif grid.delimiter or is_value(cell):
                remedy = tr(
                    "Name the column, or leave it out with range=. A number with a comma in it needs quotation "
                    "marks. If the header is not on row {header_lines}: {name_the_header}",
                    header_lines=min(layout.header_lines, default=0),
                    name_the_header=_NAME_THE_HEADER,
                )
                cause = tr(
                    "{cell!r} is in column {position}, which has no header.",
                    cell=str(cell)[:40],
                    position=grid.letter(position),
                )
                raise CalcError(cause, remedy, line=line)
            else:
                remarks.append(cell)
        if remarks:
            findings.leave_out("beside", [(line, remarks)])
            only_remarks |= {line} if len(remarks) == count_filled(row) else set()
    return [one for one in body if one[0] not in only_remarks] if only_remarks else body
