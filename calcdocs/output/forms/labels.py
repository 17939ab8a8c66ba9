"""The units that a form prints around a cell, and whether a number agrees with them."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.output.forms.numbers import Number, is_same, named, scale
from calcdocs.output.forms.placeholders import OPENING
from calcdocs.output.forms.sheet import Place, Sheet
from calcdocs.tables.headers import parse_header, parse_unit_and_format, split_brackets
from calcdocs.units.spelling import normalise

_GAP = 3  # empty cells between a value and the unit after it, on squared paper
_AFTER_UNIT = re.compile(r"\s*(?:以[下上内]|未満|程度|[ぁ-ん、。,≦≧≤≥<>=]).*|\s+.*", re.DOTALL)
_NOTE = re.compile(r"\W*(?:単位|units?)\W+(.+?)[)\]】〕]?", re.IGNORECASE)


class Label(NamedTuple):
    unit: str
    text: str
    place: Place | None = None  # None: it is in the number's own cell
    is_sure: bool = False  # that it is a unit, and this number's. Otherwise it counts only if it is of the same kind


def label_after(text: str, place: Place | None = None) -> Iterator[Label]:
    """`m/s`, `(m/s)` or `m/s 以下`."""
    text = normalise(text)
    bare = _AFTER_UNIT.sub("", text).strip("[]【】〔〕")
    bare = bare[1:-1] if re.fullmatch(r"\(.*\)", bare) else bare.removesuffix(")" * ("(" not in bare))
    for label in _labels_in(f"x({bare})", place, is_sure=True):
        yield label._replace(text=text)


def labels_around(sheet: Sheet, place: Place, is_column: bool) -> list[Label]:
    """The nearest first."""
    area = sheet.area(place)
    right = (Place(place.row, area.right + step) for step in range(1, _GAP + 2))
    following = next((one for one in right if not sheet.is_empty(one)), None)
    labels = [*label_after(sheet.text(following), following)] if following else []
    for at in _heading(sheet, (Place(place.row, column) for column in range(area.left - 1, 0, -1)), across=True):
        labels += _naming(sheet.text(at), at, is_sure=not (is_column or labels))
    above = [
        label
        for at in _heading(sheet, (Place(row, place.column) for row in range(area.top - 1, 0, -1)), across=False)
        for label in _naming(sheet.text(at), at, is_sure=is_column)
    ]
    labels = above + labels if is_column else labels + above
    return labels or list(_notes(sheet, place.row))


def disagreement(number: Number, labels: Iterable[Label]) -> CalcError | None:
    labels = list(labels)
    label = next((one for one in labels if scale(number.unit, one.unit) is not None), None)
    if label and (is_same(number.unit, label.unit) or (number.is_stated and not number.unit)):
        return None
    if label:
        remedy = tr("To have it converted, end the placeholder with [{unit}].", unit=label.unit or "-")
    elif number.unit and not number.is_stated and (label := next((one for one in labels if one.is_sure), None)):
        remedy = tr("Check that this is the value that the form asks for.")
    else:
        return None
    if not number.is_stated:
        remedy += " " + tr("If the label is not this number's, end it with [{unit}].", unit=number.unit or "-")
    if label.place:
        form = tr("{cell} says {label!r}.", cell=label.place, label=label.text)
    else:
        form = tr("The form puts {label!r} after it.", label=label.text)
    own = tr("The number is in {unit}.", unit=named(number.unit)) if number.unit else tr("The number has no unit.")
    return CalcError(own + " " + form, remedy)


def _heading(sheet: Sheet, line: Iterable[Place], across: bool) -> list[Place]:
    """The nearest texts: a name, a symbol and a unit may each have a cell. Above, the rows between are passed."""
    found: list[Place] = []
    for corner in (sheet.area(place).corner for place in islice(line, 100)):
        text = sheet.text(corner).strip()
        if text and not OPENING.search(text):
            found += [corner] * (corner not in found)
        elif across and not sheet.is_empty(corner):
            return found[:-1]  # the text after another value is that one's unit
        elif found and not across:
            break
        if len(found) > 2:
            break
    return found if across else found[:2]


def _naming(text: str, place: Place, is_sure: bool) -> list[Label]:
    """`流量 (L/s)`, or a unit on the last line or alone."""
    text = text.strip().rstrip("=＝:：").strip()
    alone = (one for word in text.split()[-1:] for one in label_after(word, place))
    # A lone letter before or above a number is more often its symbol.
    units = [one._replace(is_sure=is_sure) for one in alone if one.is_sure]
    return [*_labels_in(text, place, is_sure)] or units


def _labels_in(text: str, place: Place | None, is_sure: bool) -> Iterator[Label]:
    with suppress(CalcError):
        if unit := parse_header(text).unit:
            yield Label(unit, " ".join(text.split()), place, is_sure)
            return
    with suppress(CalcError):  # such as L and t, which may be symbols
        if unit := parse_unit_and_format(split_brackets(text)[2])[0]:
            yield Label(unit, " ".join(text.split()), place)


def _notes(sheet: Sheet, below: int) -> Iterator[Label]:
    """The last 単位：mm above."""
    for row in sorted((row for row in sheet.cells if row < below), reverse=True):
        for place in (Place(row, column) for column in sheet.cells[row]):
            if found := _NOTE.fullmatch(normalise(sheet.text(place))):
                yield from (one._replace(is_sure=False) for one in label_after(found[1], place))
                return
