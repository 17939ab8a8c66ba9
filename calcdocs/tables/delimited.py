"""CSV and TSV → a grid."""

import csv
import io
import re
from collections import Counter

from calcdocs.errors import CalcError
from calcdocs.project.access import DataFile
from calcdocs.tables.grid import Grid, Line, check_size, tidy
from calcdocs.textfiles import decode

# In a tie the earlier wins: the commas of a file with tabs or semicolons are inside its numbers.
_DELIMITERS = "\t;,，"
_LINES_SAMPLED = 200
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]|\x1a\\s*\\Z")
_AS_TEXT = re.compile(r'="(.*)"')  # how exporters stop Excel from dropping leading zeros


def read_delimited(file: DataFile, encoding: str | None, delimiter: str | None) -> Grid:
    text = _INVISIBLE.sub("", _text(file, encoding))
    if text.lstrip().startswith("```"):  # copied from a chat or a Markdown page
        text = re.sub(r"(?m)^```.*", "", text)
    if text.lstrip()[:1] == "<" and re.search(r"<(?:html|table|\?xml)", text[:2000], re.IGNORECASE):
        raise CalcError("The file is a web page or XML, not a table.", "Open it in Excel and save it as .xlsx or CSV.")
    if declared := re.match(r'"?sep=(.)"?\n', text):
        delimiter, text = delimiter or declared[1], text[declared.end() - 1 :]
    delimiter = delimiter or _find_delimiter(text)
    lines = text.count("\n")
    check_size(lines - 1, 0, text.count(delimiter) + lines)
    try:
        rows = _rows(text, delimiter, strict=True)
    except CalcError:
        # A space after a closing quote is harmless, provided that no quote swallows the rows below it.
        if any(line.count('"') % 2 for line in text.split("\n")):
            raise
        rows = _rows(text, delimiter, strict=False)
    if '="' in text:
        rows = [(line, [_AS_TEXT.sub(r"\1", str(cell)) for cell in row]) for line, row in rows]
    return Grid(tidy(rows), delimiter)


def _text(file: DataFile, encoding: str | None) -> str:
    remedy = (
        'Save it as "CSV UTF-8", or name its encoding: encoding="cp932" (Japanese), "cp1252" (Western), '
        '"gbk" or "cp950" (Chinese), "cp949" (Korean) or "euc_jp".'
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


def _rows(text: str, delimiter: str, *, strict: bool) -> list[Line]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict)
    rows: list[Line] = []
    line = 1
    try:
        for row in reader:
            rows.append((line, [cell.strip() for cell in row]))
            line = reader.line_num + 1
    except csv.Error:
        cause = 'A quotation mark (") is not closed, or a cell is very long.'
        raise CalcError(cause, "Correct that line.", line=line) from None
    return rows
