"""Fills the cells of one sheet."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import chain

from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.output.forms.labels import Label, disagreement, label_after, labels_around
from calcdocs.output.forms.numbers import Number
from calcdocs.output.forms.placeholders import Filling
from calcdocs.output.forms.room import places_below
from calcdocs.output.forms.sheet import Place, Sheet
from calcdocs.output.forms.splicing import Node
from calcdocs.output.forms.styles import Styles, digits_code, is_for_numbers, with_digits
from calcdocs.output.forms.texts import Change, cell_text, changed_runs, changed_string
from calcdocs.tables.cell_formats import parse_format

Warn = Callable[[CalcError], None]

_LONGEST_TEXT = 32_767
_FORMULA_STARTS = ("=", "+", "-", "@")


class CellFiller:
    def __init__(self, sheet: Sheet, styles: Styles) -> None:
        self._sheet, self._styles = sheet, styles
        self._keys: dict[Place, tuple[str, ...]] = {}  # of each column, by the place to its right

    def fill(self, first: Place, string: Node, found: Sequence[Filling], warn: Warn) -> None:
        sheet, text = self._sheet, cell_text(string)
        if sheet.area(first).corner != first:
            remedy = tr("Unmerge the cells, move it to the upper left one, and merge them again.")
            raise CalcError(tr("The placeholder is hidden under merged cells."), remedy)
        columns = [piece for filling in found for piece in filling.pieces if piece.keys is not None]
        keys = self._rows(first, [piece.keys or () for piece in columns], warn)
        is_alone = len(found) == 1 and not (text[: found[0].start] + text[found[0].end :]).strip()
        labels = labels_around(sheet, first, bool(columns))
        # Where each row of a column has its own unit, a number alone would not say which.
        is_mixed = any(len({one.unit for one in piece.items if isinstance(one, Number)}) > 1 for piece in columns)
        for row, place in enumerate(places_below(sheet, self._styles, first, len(keys))):
            if columns and not (keys and any(piece.items[row] for piece in columns)):
                sheet.write(place, sheet.style(place))
                continue
            items = [item for item in found[0].items(row) if item]
            if is_alone and len(items) == 1 and isinstance(items[0], Number) and (items[0].is_bare or not is_mixed):
                self._write_number(place, items[0], labels, warn)
            else:
                self._write_text(place, string, changes(text, found, row, warn, labels))

    def _rows(self, place: Place, columns: list[tuple[str, ...]], warn: Warn) -> tuple[str, ...]:
        if not columns:
            return ()
        remedy = tr("Take the columns of one row from one table.")
        if len(set(columns)) > 1:
            raise CalcError(tr("The columns in this cell have different rows."), remedy)
        if self._keys.get(place, columns[0]) != columns[0]:
            warn(CalcError(tr("This column has other rows than the one to its left."), remedy))
        self._keys[Place(place.row, self._sheet.area(place).right + 1)] = columns[0]
        return columns[0]

    def _write_number(self, place: Place, number: Number, labels: list[Label], warn: Warn) -> None:
        style = self._sheet.style(place)
        code = self._styles.code(style)
        own = parse_format(code)
        is_per_cent = bool(own and own.is_per_cent and is_for_numbers(code))
        if is_per_cent and not number.unit:
            number = number.converted("%")
        if own and is_for_numbers(code):
            labels = [*label_after(own.after), *labels]
        _compare(number, labels, warn)
        digits = digits_code(number.shown, "," in str(replace(number, is_bare=not number.unit)))
        style = self._styles.showing(style, with_digits(code if is_for_numbers(code) else "", digits))
        stored = Decimal(number.shown).scaleb(-2 * is_per_cent)
        self._sheet.write(place, style, number=f"{stored:E}" if "e" in number.shown else f"{stored:f}")

    def _write_text(self, place: Place, string: Node, made: Sequence[Change]) -> None:
        sheet, style = self._sheet, self._sheet.style(place)
        [text] = changed_runs([cell_text(string)], made)
        if len(text.encode("utf-16-le", "surrogatepass")) > 2 * _LONGEST_TEXT:
            cause = tr("The text has more than the {most:,} characters that a cell holds.", most=_LONGEST_TEXT)
            raise CalcError(cause, tr("Shorten it."))
        style = self._styles.quoted(style) if text.startswith(_FORMULA_STARTS) else style
        sheet.write(place, style, string=changed_string(string, made, sheet.part.root) if text else "")


def changes(text: str, found: Sequence[Filling], row: int, warn: Warn, around: Sequence[Label] = ()) -> list[Change]:
    """For placeholders among words. A unit that is typed after a number is held against it, or else those `around`."""
    made = []
    for filling, next_start in zip(found, chain((one.start for one in found[1:]), [len(text)]), strict=True):
        items = filling.items(row)
        if items and isinstance(last := items[-1], Number):
            labels = list(label_after(text[filling.end : next_start]))
            if labels and (last.is_bare or not last.unit or labels[0].is_sure):
                _compare(last, labels, warn)
                items[-1] = replace(last, is_bare=True)  # the form prints the unit itself
            elif last.is_bare and len(found) == 1:
                _compare(last, [label._replace(is_sure=False) for label in around], warn)
        made.append((filling.start, filling.end, "".join(map(str, items))))
    return made


def _compare(number: Number, labels: list[Label], warn: Warn) -> None:
    if fault := disagreement(number, labels):
        if not number.is_stated:
            raise fault
        warn(fault)
