"""Downloads from Japanese agencies whose layout is their own. A value that its flag rejects becomes a blank."""

import calendar
import re

from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.tables.findings import Findings
from calcdocs.tables.grid import Cell, Grid, Line, cell_at, text_of
from calcdocs.tables.headers import split_brackets
from calcdocs.tables.layout import Layout

# 品質情報: 8 正常値, 5 準正常値, 4 資料不足値, 2 疑問値, 1 欠測, 0 not observed
_JMA_USABLE = {"8": True, "5": True, "4": False, "2": False, "1": False, "0": False, "": False}
# * 暫定値, $ 欠測, # 閉局, - 未登録
_RIVER_USABLE = {"": True, "*": True, "$": False, "#": False, "-": False}
_RIVER_TITLE = re.compile(r"(?:日(.+)年表|時刻(.+)月表)検索結果")
_JMA_HEADER_ROWS = 8
# Downloads "with symbols": ) 準正常値, ] 資料不足値, # 疑問値, * one of several extremes, × 欠測, /// not observed
_JMA_SYMBOL = re.compile(r"(.*?) ?([)\]#*×]+|///)")
_JMA_AMOUNT = "降水|降雪|積雪|日照"  # of which -- says that there was none


def agency_layout(grid: Grid, findings: Findings) -> Layout | None:
    """None when the grid is not such a download."""
    rows = grid.rows
    first = str(rows[0][1][0]) if rows else ""
    if title := _RIVER_TITLE.fullmatch(first):
        layout = _river_days(rows, title[1], findings) if title[1] else _river_hours(rows, title[2], findings)
        read = {line for line, _ in layout.body}
        layout.titles = [one for one in rows if one[0] not in read]
        return layout
    has_flags = any(row[0] == "" and "品質情報" in row for _, row in rows[:_JMA_HEADER_ROWS])
    return _jma(rows, findings) if has_flags or first.startswith("ダウンロードした時刻") else None


def apply_river_flags(layout: Layout, findings: Findings) -> None:
    """水文水質データベース's lists have an ordinary header, with a column of flags after the values."""
    lead = [str(row[0]) for _, row in layout.titles] + layout.headers[:1]
    is_download = any(text.startswith(("#", "観測所記号")) for text in lead)
    for at, header in enumerate(layout.headers):
        flags = {cell_at(row, at) for _, row in layout.body} if at and header.endswith("フラグ") else set()
        if flags and flags <= set(_RIVER_USABLE) and (is_download or "$" in flags):
            for line, row in layout.body:
                if len(row) > at:
                    row[at - 1] = _flagged(row[at - 1], row[at], _RIVER_USABLE, line, layout.headers[at - 1], findings)


def _jma(rows: list[Line], findings: Findings) -> Layout | None:
    """気象庁「過去の気象データ・ダウンロード」: rows of stations, elements and details head each value and flag."""
    start = next((i for i, (_, row) in enumerate(rows) if str(row[0])[:1].isdigit()), len(rows))
    heads = [(line, row) for line, row in rows[:start] if len(row) > 1]
    level = max((i for i, (_, row) in enumerate(heads) if row[0] != ""), default=None)
    if level is None:
        return None
    elements = [str(cell) for cell in heads[level][1]]
    stations = [str(cell_at(heads[level - 1][1], i)) if level else "" for i in range(len(elements))]
    several = len(set(stations) - {""}) > 1
    body = [(line, row + [""] * (len(elements) - len(row))) for line, row in rows[start:]]
    headers: list[str] = []
    value_position = 0
    for position, element in enumerate(elements):
        details = [str(cell) for _, row in heads[level + 1 :] if (cell := cell_at(row, position))]
        name = " ".join([split_brackets(element)[0], *details]) if details else element
        name = f"{stations[position]} {name}".strip() if several else name
        if "品質情報" in details:
            for line, row in body:
                value, column = row[value_position], headers[value_position]
                row[value_position] = _flagged(value, row[position], _JMA_USABLE, line, column, findings)
            name = ""
        elif "均質番号" in details:
            # It matters only where it changes: the station moved, or its instruments did.
            name = name if len({row[position] for _, row in body}) > 1 else ""
        elif "現象なし情報" in details:
            name = ""
        else:
            value_position = position
            if position:
                _read_symbols(body, position, name, findings)
        headers.append(name)
    titles = [one for one in rows[:start] if len(one[1]) == 1]
    layout = Layout(headers, body, [line for line, _ in heads], titles, drops_columns=True)
    _join_date(layout)
    return layout


def _read_symbols(body: list[Line], position: int, name: str, findings: Findings) -> None:
    marked = {cell: _JMA_SYMBOL.fullmatch(str(cell)) for cell in {row[position] for _, row in body}}
    for line, row in body if "--" in marked or any(marked.values()) else ():
        if match := marked[row[position]]:
            row[position] = match[1] if set(match[2]) <= set(")*") else ""
            if not row[position]:
                findings.blank(name, line)
        if row[position] == "--" and re.search(_JMA_AMOUNT, name):
            row[position] = "0"


def _join_date(layout: Layout) -> None:
    """A download may have 年, 月, 日 and 時 apart. They stay, behind a column that joins them."""
    parts = next((one for one in ("年月日時", "年月日", "年月") if layout.headers[: len(one)] == list(one)), "")
    if parts:
        layout.headers.insert(0, parts)
        pattern = {"年月": "{}/{}", "年月日": "{}/{}/{}", "年月日時": "{}/{}/{} {}:00"}[parts]
        for _, row in layout.body:
            row.insert(0, pattern.format(*map(text_of, row[: len(parts)])))
    layout.has_months = layout.headers[0] == "年月"


def _river_days(rows: list[Line], name: str, findings: Findings) -> Layout:
    """水文水質データベース: a row for the year, then for each month a row of value and flag pairs."""
    body: list[Line] = []
    year = None
    for line, row in rows:
        if match := re.fullmatch("([12][0-9]{3})年", str(row[0])):
            year = int(match[1])
        elif match := re.fullmatch("(0?[1-9]|1[0-2])月", str(row[0])):
            if year is None:
                raise CalcError(tr("A month comes before its year's row."), tr("Download the file again."), line=line)
            month = int(match[1])
            days = range(1, calendar.monthrange(year, month)[1] + 1)
            body += [(line, [f"{year}/{month}/{day}", _pair(row, day, line, name, findings)]) for day in days]
    return Layout(["年月日", name], body)


def _river_hours(rows: list[Line], name: str, findings: Findings) -> Layout:
    """The same database's hourly values: a row for each day, from 1時 to 24時."""
    days = [(line, row) for line, row in rows if str(row[0])[:1].isdigit()]
    hours = range(1, 25)
    body = [(n, [f"{row[0]} {h}:00", _pair(row, h, n, name, findings)]) for n, row in days for h in hours]
    return Layout(["日時", name], body)


def _pair(row: list[Cell], number: int, line: int, name: str, findings: Findings) -> Cell:
    return _flagged(cell_at(row, 2 * number - 1), cell_at(row, 2 * number), _RIVER_USABLE, line, name, findings)


def _flagged(value: Cell, flag: Cell, usable: dict[str, bool], line: int, name: str, findings: Findings) -> Cell:
    text = flag if isinstance(flag, str) else f"{flag:g}"
    if text not in usable:
        cause = tr("The quality flag {text!r} is not one that the agency defines.", text=text[:20])
        raise CalcError(cause, tr("Download the file again, and leave it as it comes."), line=line)
    if value != "" and not usable[text]:
        findings.blank(name, line)
    return value if usable[text] else ""
