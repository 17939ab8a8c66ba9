"""CSV and TSV → a grid."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator

from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.project.access import DataFile
from calcdocs.tables.grid import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, Cell, Grid, Line, check_size, tidy
from calcdocs.tables.labels import composed
from calcdocs.textfiles import decode

# In a tie the earlier wins: the commas of a file with tabs or semicolons are inside its numbers.
_DELIMITERS = "\t;,，"
_LINES_SAMPLED = 200
_WIDEST_SHEET = 16_384
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")
_AS_TEXT = re.compile(r'="(.*)"')  # how exporters stop Excel from dropping leading zeros


def read_delimited(file: DataFile, encoding: str | None, delimiter: str | None) -> Grid:
    text = composed(_INVISIBLE.sub("", _text(file, encoding)))
    if text.rstrip().endswith("\x1a"):  # how DOS ended a file
        text = text.rstrip()[:-1]
    if text.lstrip().startswith("```"):  # copied from a chat or a Markdown page
        text = re.sub(r"(?m)^```.*", "", text)
    if text.lstrip()[:1] == "<" and re.search(r"<(?:html|table|\?xml)", text[:2000], re.IGNORECASE):
        raise CalcError(
            tr("The file is a web page or XML, not a table."), tr("Open it in Excel and save it as .xlsx or CSV.")
        )
    if declared := re.match(r'"?sep=(.)"?\n', text):
        delimiter, text = delimiter or declared[1], text[declared.end() - 1 :]
    delimiter = delimiter or _find_delimiter(text)
    text = text[: text.find("\n", len(text.rstrip(f"{delimiter} \n"))) + 1 or None]  # Excel's empty rows at the end
    try:
        rows = _rows(text, delimiter, strict=True)
    except CalcError as error:
        # A space after a closing quote is harmless, provided that no quote swallows the rows below it.
        if not error.line or any(line.count('"') % 2 for line in io.StringIO(text)):
            raise
        rows = _rows(text, delimiter, strict=False)
    if '="' in text:
        rows = tidy([(line, [_AS_TEXT.sub(r"\1", str(cell)) for cell in row]) for line, row in rows])
    return Grid(rows, delimiter)


def _text(file: DataFile, encoding: str | None) -> str:
    remedy = tr(
        'Save it as "CSV UTF-8", or name its encoding: encoding="cp932" (Japanese), "cp1252" (Western), "gbk" or '
        '"cp950" (Chinese), "cp949" (Korean) or "euc_jp".'
    )
    try:
        return decode(file.data, file.name, encoding)
    except CalcError as error:
        raise CalcError(error.cause, remedy, line=error.line) from None


def _find_delimiter(text: str) -> str:
    sample = [line[:10_000] for line in text.lstrip("\n").split("\n", _LINES_SAMPLED)[:_LINES_SAMPLED]]
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in sample]

    def rows_alike(delimiter: str) -> int:
        counts = Counter(line.count(delimiter) for line in unquoted if delimiter in line)
        return max(counts.values(), default=0)

    best = max(_DELIMITERS, key=rows_alike)
    return best if rows_alike(best) else ","


def _lines(text: str, delimiter: str) -> Iterator[str]:
    """The reader makes a whole line's cells before they can be counted."""
    for line in io.StringIO(text):
        if len(line) > _WIDEST_SHEET and line.count(delimiter) > _WIDEST_SHEET:
            check_size(0, MAX_COLUMNS + 1, 0)
        yield line


def _rows(text: str, delimiter: str, *, strict: bool) -> list[Line]:
    reader = csv.reader(_lines(text, delimiter), delimiter=delimiter, skipinitialspace=True, strict=strict)
    rows: list[Line] = []
    line, count = 1, 0
    try:
        for row in reader:
            if any(row):
                cells: list[Cell] = [cell.strip() for cell in row]
                while cells and not cells[-1]:
                    cells.pop()
                if cells:
                    rows.append((line, cells))
                    count += len(cells)
                    if count > MAX_CELLS or len(rows) > MAX_ROWS + 1:
                        check_size(len(rows) - 1, 0, count)
            line = reader.line_num + 1
    except csv.Error:
        cause = tr('A quotation mark (") is not closed, or a cell is very long.')
        raise CalcError(cause, tr("Correct that line."), line=line) from None
    return rows
