"""`read_inputs`: a sheet with a row for each input → values by their symbols."""

import os
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Any, Protocol

from calcdocs.errors import CalcError, did_you_mean
from calcdocs.messages import tr
from calcdocs.notation.symbols import symbol_latex
from calcdocs.project.access import open_data_file
from calcdocs.tables.grid import Cell, Grid, cell_at, count_filled, text_of
from calcdocs.tables.headers import fold, split_brackets
from calcdocs.tables.input_rows import InputRow
from calcdocs.tables.labels import DASHES, DITTO
from calcdocs.tables.numerals import find_decimal_mark
from calcdocs.tables.reading import read_grid

_HEADINGS = {
    "item": "項目 項目名 名称 名前 諸元 説明 内容 item items description name parameter",  # not a message
    "symbol": "記号 変数 変数名 symbol symbols variable",  # not a message
    "value": "値 数値 入力値 設計値 設定値 採用値 value values",  # not a message
    "unit": "単位 unit units",  # not a message
    "remark": "備考 摘要 根拠 出典 remark remarks note notes comment comments source",  # not a message
}
_ROLES = {word: role for role, words in _HEADINGS.items() for word in words.split()}
_SYMBOLS_LISTED = 30


class Listener(Protocol):
    def opened(self, inputs: "Inputs") -> None: ...
    def value_of(self, inputs: "Inputs", row: InputRow) -> Any: ...


_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


class Inputs(Mapping[str, Any]):
    """A row is interpreted only when it is asked for, so one that is not needed cannot stop a calculation."""

    def __init__(self, file: str, rows: list[InputRow]) -> None:
        self.file, self.rows = file, rows
        self._by_symbol: dict[str, InputRow] = {}
        for row in rows:
            if row.symbol and (first := self._by_symbol.setdefault(row.symbol, row)) is not row:
                cause = tr(
                    "The symbol {symbol} is in both {first} and {second}.",
                    symbol=row.symbol,
                    first=first.cell("symbol"),
                    second=row.cell("symbol"),
                )
                raise CalcError(cause, tr("Delete one of the rows, or give it another symbol."), line=row.line)

    def row(self, symbol: object) -> InputRow:
        wanted = _as_symbol(str(symbol))
        if wanted in self._by_symbol:
            return self._by_symbol[wanted]
        cause = tr("{file} has no input with the symbol {symbol!r}.", file=self.file, symbol=symbol)
        alike = [one for one in self.rows if _is_alike(wanted, one)]
        if alike and not alike[0].symbol:
            raise CalcError(cause, tr("Type a symbol for it in {cell}.", cell=alike[0].cell("symbol")))
        close = tr("Did you mean {names}? ", names=repr(alike[0].symbol)) if alike else did_you_mean(wanted, self)
        symbols = [*self][:_SYMBOLS_LISTED] + ["…"] * (len(self) > _SYMBOLS_LISTED)
        raise CalcError(cause, close + tr("Its symbols are: {symbols}.", symbols=", ".join(symbols)))

    def __getitem__(self, symbol: str) -> Any:
        row, listener = self.row(symbol), _listener.get()
        return listener.value_of(self, row) if listener else row.read().value

    def __contains__(self, symbol: object) -> bool:
        return _as_symbol(str(symbol)) in self._by_symbol

    def get(self, symbol: str, default: Any = None) -> Any:
        return self[symbol] if symbol in self else default  # noqa: SIM401

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_symbol)

    def __len__(self) -> int:
        return len(self._by_symbol)

    def __repr__(self) -> str:
        return f"<{self.file}: {', '.join(self)}>"


def read_inputs(path: str | os.PathLike[str], *, sheet: str | None = None, encoding: str | None = None) -> Inputs:
    """Reads a sheet or CSV of 項目, 記号, 値, 単位, 備考 (or item, symbol, value, unit, remark).

    `inputs["Q"]` is then an input like a typed one, with its row's description, digits, unit and remark.
    """
    if not isinstance(path, str | os.PathLike) or not isinstance(encoding, str | None):
        example = 'read_inputs("data/inputs.xlsx")'
        raise CalcError(tr("read_inputs takes a file's name."), tr("Write it like {example}.", example=example))
    file = open_data_file(path)
    try:
        inputs = Inputs(file.name, _rows(file.name, read_grid(file, sheet, encoding)))
    except CalcError as error:
        raise error.locate(file.name, error.line) from None
    if listener := _listener.get():
        listener.opened(inputs)
    return inputs


@contextmanager
def inputs_to(listener: Listener) -> Iterator[None]:
    """Hands over every sheet that is opened meanwhile, and every value that is asked of one, by whatever code."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def _rows(file: str, grid: Grid) -> list[InputRow]:
    """A header may come again above each section."""
    rows: list[InputRow] = []
    columns: dict[str, int] = {}
    for line, cells in grid.rows:
        if header := _header(grid, line, cells):
            columns = header
        elif columns and line not in grid.marks.covered:
            texts = {role: _text(cells, columns.get(role)) for role in ("item", "symbol", "unit", "remark")}
            texts |= {role: getattr(rows[-1], role) for role, text in texts.items() if text in DITTO and rows}
            texts["symbol"] = _as_symbol(texts["symbol"])
            has_value = cell_at(cells, columns["value"]) != "" or (line, columns["value"]) in grid.faults
            is_heading = count_filled(cells) == 1 and not _is_a_symbol(texts["symbol"])
            if (has_value or texts["symbol"]) and not (is_heading and isinstance(cells[-1], str)):
                rows.append(InputRow(file, grid, line, cells, columns, **texts))
    if not columns:
        remedy = tr("Head its columns 項目, 記号, 値, 単位 and 備考, or item, symbol, value, unit and remark.")
        raise CalcError(tr("No row has the headers of a symbol and a value."), remedy)
    if not rows:
        raise CalcError(tr("There are no rows below the header."), tr("Type a row for each input."))
    if grid.delimiter == ";":
        decimal = ""
        with suppress(CalcError):  # a row that it matters to will say so
            decimal = find_decimal_mark((row.line, [row.content]) for row in rows)
        for row in rows:
            row.decimal = decimal
    return rows


def _header(grid: Grid, line: int, cells: list[Cell]) -> dict[str, int]:
    """The columns by their roles, if the row is a header."""
    roles = {position: _role(cell) for position, cell in enumerate(cells) if cell != ""}
    if not {"symbol", "value"} <= {*roles.values()}:
        return {}
    columns: dict[str, int] = {}
    for position, role in roles.items():
        if role in columns and role in ("symbol", "value", "unit"):
            first, second = grid.address(line, columns[role]), grid.address(line, position)
            cause = tr("{first} and {second} head the same kind of column.", first=first, second=second)
            raise CalcError(cause, tr("Keep one list of inputs, with one column of values."), line=line)
        columns.setdefault(role, position)
    if "unit" not in columns and "" in columns:
        cause = tr("No column is headed 単位 or unit, and {cell} may be it.", cell=grid.address(line, columns[""]))
        raise CalcError(cause, tr("Head a column 単位 or unit, even if it stays empty."), line=line)
    return columns


def _role(cell: Cell) -> str:
    """`記号 (Symbol)` is a symbol; but `値 (mm)` is no value, since its unit would be lost."""
    name, _, inside = split_brackets(str(cell).replace("\n", " "))
    role = _ROLES.get(fold(name), "")
    return "" if role == "value" and inside and _ROLES.get(fold(inside)) != role else role


def _text(cells: list[Cell], position: int | None) -> str:
    text = "" if position is None else " ".join(text_of(cell_at(cells, position)).split())
    return "" if text in DASHES else text


def _as_symbol(text: str) -> str:
    return "".join(unicodedata.normalize("NFKC", text).split()).removesuffix("=")


def _is_a_symbol(text: str) -> bool:
    return text.isidentifier() and all(letter < "\u0400" for letter in text) and len(text.partition("_")[0]) <= 5


def _is_alike(wanted: str, row: InputRow) -> bool:
    """q for Q, sigma for σ, h_f for hf, or the item for its symbol."""
    spellings = {fold(wanted).replace("_", ""), symbol_latex(wanted)} - {""}
    return not spellings.isdisjoint({fold(row.symbol).replace("_", ""), symbol_latex(row.symbol), fold(row.item)})
