"""Reads a sheet's rows as a person does, and gives each value its symbol, words and unit.

In `断面積 | A | = | 2.0 | × | 1.5 | = | 3.0 | m2`, the 3.0 is the head, which takes the labels. The 2.0 and the 1.5 are
operands: they only spell out its substitution.
"""

import re
from collections.abc import Container
from dataclasses import dataclass, field, replace
from functools import reduce

from calcdocs.importing.workbook.book import Cell, Place, Sheet
from calcdocs.importing.workbook.texts import (
    Label,
    Stated,
    format_of,
    is_operator,
    is_sign,
    read_label,
    stated_unit,
    tidy,
)
from calcdocs.importing.workbook.verdicts import is_typed_verdict

_ROLES = {
    "unit": r"単位|units?",
    "symbol": r"記号|変数名?|symbols?|variables?|notation",
    "remark": r"備考|摘要|適用|根拠|出典|計算式|算式|式|remarks?|notes?|comments?|source|references?|formula",
    "other": r"項目名?|名称|諸元|内容|値|数値|[入出]力値?|計算値|計算結果|結果|設定値|items?|parameters?|description|values?|results?|inputs?",
}
_LONGEST_HEADER, _LONGEST_REMARK, _LONGEST_LABEL = 40, 40, 90


@dataclass(slots=True)
class Labels:
    of: dict[Place, Label] = field(default_factory=dict)
    operands: set[Place] = field(default_factory=set)
    absorbed: dict[Place, list[Place]] = field(default_factory=dict)  # the cells that a head's line stands for
    qualifiers: dict[Place, str] = field(default_factory=dict)  # the header that tells a row's heads apart
    furniture: set[Place] = field(default_factory=set)  # 項目, 記号, 値 and the like


@dataclass(slots=True)
class _Token:
    cell: Cell
    text: str
    kind: str  # value, sign, unit, text, remark or verdict
    is_operand: bool = False


def role_of(text: str) -> str:
    plain = text.replace(" ", "").lower()
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, plain)), "")


def header_label(texts: list[str]) -> Label:
    """Of the cells above a column, from the top."""
    labels = []
    for text in texts:
        unit = stated_unit(text)
        is_unit = unit and (
            text[0] in "(["
            or (len(labels) > 0 and not (unit.is_doubtful and not any(one.symbol for one in labels)))
            or (not unit.is_doubtful and len(text) > 1 and unit.unit != "")
        )
        labels.append(Label(stated=unit) if unit and is_unit else read_label(text))
    words = " ".join(dict.fromkeys(one.words for one in labels if one.words))
    return replace(reduce(Label.__or__, reversed(labels), Label()), words=words)


def read_labels(sheet: Sheet, values: Container[Place], skipped: Container[Place], labels: Labels) -> None:
    """`values` are the cells that can have a name, and `skipped` those that are in tables."""
    reader = _Reader(labels)
    rows = []
    for number, cells in sheet.rows.items():
        tokens = [one for cell in cells if cell.place not in skipped and (one := _token(cell, values))]
        rows += [(number, tokens)] if tokens else []
    for index, (number, tokens) in enumerate(rows):
        following = rows[index + 1][1] if index + 1 < len(rows) and rows[index + 1][0] <= number + 2 else []
        reader.read(number, tokens, _continues(following))


def _token(cell: Cell, values: Container[Place]) -> _Token | None:
    if cell.place in values or not isinstance(cell.value, str):
        return _Token(cell, "", "value")
    text = tidy(cell.value)
    if not text or (text == "×" and cell.place.column == 1):  # a margin's mark on rows that are not to be printed
        return None
    return _Token(cell, text, "sign" if is_sign(text) else "verdict" if is_typed_verdict(text) else "text")


def _continues(tokens: list[_Token]) -> bool:
    return bool(tokens) and tokens[0].kind == "sign" and tokens[0].text[0] in "=≒"


def _has_equals(token: _Token) -> bool:
    return token.text[-1:] in ("=", "≒") or (token.kind == "sign" and "=" in token.text)


@dataclass
class _Reader:
    labels: Labels
    headers: list[list[_Token]] = field(default_factory=list)
    tall: list[_Token] = field(default_factory=list)  # labels that are merged down over several rows
    waiting: list[_Token] = field(default_factory=list)  # of a line whose result is in a later row
    last_row: int = 0
    was_text: bool = False

    def read(self, number: int, tokens: list[_Token], is_continued: bool) -> None:
        if number > self.last_row + 2:
            self.headers = []
        self.last_row = max(one.cell.bottom for one in tokens)
        self.tall = [one for one in self.tall if one.cell.bottom >= number]
        has_values = any(one.kind == "value" for one in tokens)
        if not has_values:
            self.note_headers(tokens)
        self.was_text = not has_values
        self.mark_units(tokens)
        is_spelled = is_continued or any(map(_has_equals, tokens))
        if is_spelled:
            _mark_operands(tokens, is_continued)
        own = [one for one in tokens if one.kind == "text" and one.cell.bottom > number]
        inherited = self.waiting if _continues(tokens) else []
        self.waiting = self.assign(
            sorted(self.tall + tokens, key=lambda one: one.cell.place.column), inherited, is_spelled
        )
        self.tall += own

    def note_headers(self, tokens: list[_Token]) -> None:
        is_header = not any(_has_equals(one) or one.text[0] == ":" or len(one.text) > _LONGEST_HEADER for one in tokens)
        if not self.was_text or not is_header or len(tokens) == 1:
            self.headers = []
        if is_header and (len(tokens) > 1 or not tokens[0].cell.is_prominent):
            self.headers = [*self.headers[-2:], tokens]
            if sum(bool(role_of(one.text)) for one in tokens) > 1:
                self.labels.furniture.update(one.cell.place for one in tokens if role_of(one.text))

    def above(self, cell: Cell) -> list[_Token]:
        column = cell.place.column
        rows = [row for row in self.headers if len(row) > 1 or len(self.headers) > 1]
        return [
            one
            for row in rows
            for one in row
            if one.cell.place.column <= column <= one.cell.right and one.kind == "text"
        ]

    def role(self, token: _Token) -> str:
        return next((role for one in self.above(token.cell) if one is not token and (role := role_of(one.text))), "")

    def mark_units(self, tokens: list[_Token]) -> None:
        for index, token in enumerate(tokens):
            role = self.role(token) if token.kind in ("text", "sign") else ""
            if role in ("unit", "remark"):
                token.kind = role
            if token.kind != "text" or role == "symbol" or not (unit := stated_unit(token.text)):
                continue
            before, after = tokens[index - 1] if index else None, tokens[index + 1] if index + 1 < len(tokens) else None
            if before and before.kind == "value":
                starts_a_line = after and (_has_equals(after) or after.kind == "value") and unit.is_doubtful
                token.kind = "text" if starts_a_line else "unit"
            elif before and before.kind == "text" and after and after.kind == "value":
                has_symbol = any(read_label(one.text).symbol for one in tokens[:index] if one.kind == "text")
                could_be_symbol = unit.is_doubtful or token.text in ("m", "s")
                token.kind = "unit" if has_symbol or not could_be_symbol else "text"

    def assign(self, tokens: list[_Token], pending: list[_Token], is_spelled: bool) -> list[_Token]:
        """Gives the labels that are left waiting."""
        heads = [one for one in tokens if one.kind == "value" and not one.is_operand]
        pending, is_past_equals = list(pending), False
        shared, taken = Label(), list[Place]()
        for index, token in enumerate(tokens):
            after = tokens[index + 1 : index + 2]
            if token.kind == "value":
                unit = after[0] if after and after[0].kind == "unit" else None
                if token.is_operand:
                    self.labels.operands.add(token.cell.place)
                    self.labels.of[token.cell.place] = Label(stated=_stated(unit))
                    pending.append(token)
                    continue
                texts = [one for one in pending if one.kind == "text"]
                left_unit = next((one for one in pending if one.kind == "unit"), None)
                if pending:
                    shared, taken = (
                        _label_of(texts) | Label(stated=_stated(left_unit)),
                        [one.cell.place for one in pending],
                    )
                rest = tokens[index + 1 :]
                unit = unit or next((one for one in rest if one.kind == "unit" and self.role(one) == "unit"), None)
                last = [one for one in rest if one.kind not in ("sign", "unit")] if token is heads[-1] else []
                self.name(
                    token, shared, [*taken, *([unit.cell.place] if unit else [])], unit, last, is_spelled, len(heads)
                )
                pending, is_past_equals = [], False
            elif token.kind == "unit" and (index == 0 or tokens[index - 1].kind != "value"):
                pending.append(token)
            elif token.kind == "text" and len(token.text) <= _LONGEST_LABEL and not is_past_equals:
                pending.append(token)
            is_past_equals |= _has_equals(token) and bool(pending)
        if heads and not pending:  # a result may go on in the next row, as when it is rounded
            return []
        return pending

    def name(
        self,
        head: _Token,
        label: Label,
        taken: list[Place],
        unit: _Token | None,
        last: list[_Token],
        is_spelled: bool,
        count: int,
    ) -> None:
        place, dress = head.cell.place, format_of(head.cell)
        of_format = None if dress.is_per_cent or dress.scale != 1 else stated_unit(tidy(dress.after))
        label = Label(stated=_stated(unit)) | Label(stated=of_format or Stated()) | label
        if dress.before.endswith("="):
            label |= read_label(tidy(dress.before))
        if (
            len(last) == 1
            and last[0].kind in ("text", "remark")
            and not _has_equals(last[0])
            and not is_typed_verdict(last[0].text)
        ):
            remark = read_label(last[0].text)
            if not label.words and len(last[0].text) <= _LONGEST_LABEL:
                has_unit = remark.stated.words and not label.stated.words and not remark.symbol
                label |= remark if has_unit else Label(words=last[0].text.lstrip("<-←: "))
                taken.append(last[0].cell.place)
            elif len(last[0].text) <= _LONGEST_REMARK:
                label = replace(label, words=f"{label.words} ({last[0].text.strip('()')})")
                taken.append(last[0].cell.place)
        above = [] if is_spelled else [one for one in self.above(head.cell) if not role_of(one.text)]
        if above:
            header = header_label([one.text for one in above])
            self.labels.qualifiers[place] = header.symbol or header.words
            is_the_quantity = header.symbol and not label.symbol
            words = " ".join(filter(None, [label.words, header.words, "" if is_the_quantity else header.symbol]))
            if count == 1 or is_the_quantity:
                del self.labels.qualifiers[place]
            label = replace(label | header, words=words)
            taken += [one.cell.place for one in above]
        if label.stated.unit == "deg" and re.search("温|temp", label.words, re.IGNORECASE):
            label = replace(label, stated=Stated(label.stated.words))
        self.labels.of[place], self.labels.absorbed[place] = label, taken


def _stated(token: _Token | None) -> Stated:
    """A text in the column of units is one, even if it is not known."""
    return (stated_unit(token.text) or stated_unit(f"({token.text})") or Stated(token.text)) if token else Stated()


def _label_of(tokens: list[_Token]) -> Label:
    labels = [read_label(one.text) for one in tokens]
    nearest = reduce(Label.__or__, reversed(labels), Label())
    others = (" ".join(filter(None, [one.words, one.symbol * (one.symbol != nearest.symbol)])) for one in labels)
    return replace(nearest, words=" ".join(filter(None, others)))


def _mark_operands(tokens: list[_Token], is_continued: bool) -> None:
    seen = [one for one in tokens if one.kind != "unit"]
    for index, token in enumerate(seen):
        if token.kind == "value":
            before, after = seen[max(index - 1, 0) : index], seen[index + 1 : index + 3]
            is_equated = (
                len(after) == 2 and after[0].kind == "sign" and _has_equals(after[0]) and "(" not in after[0].text
            )
            token.is_operand = is_equated or any(
                is_operator(one.text) and not (one in before and _has_equals(one) and one.text[-1] == "=")
                for one in before + after[:1]
            )
    for index in reversed(range(len(seen) - 1)):  # a base, with its exponent in the next cell
        one, other = seen[index : index + 2]
        one.is_operand |= one.kind == "value" and other.is_operand and index > 0 and seen[index - 1].kind == "sign"
