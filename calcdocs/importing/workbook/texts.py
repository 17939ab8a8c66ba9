"""What a cell's text is: a sign, a unit, a symbol or words. And how a number's format shows it."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from typing import Any

from openpyxl.styles.numbers import is_date_format
from openpyxl.utils.datetime import from_excel

from calcdocs.errors import CalcError
from calcdocs.importing.workbook.book import Cell, Fault
from calcdocs.script.annotations import parse_display
from calcdocs.tables.cell_formats import CellFormat, parse_format
from calcdocs.tables.headers import counts_things, parse_header, split_brackets
from calcdocs.units.digits import NumberFormat, show
from calcdocs.units.spelling import normalise

_LETTER = "A-Za-zΑ-Ωα-ω"
_SYMBOL = re.compile(
    rf"[ΣΔ]?(?:[{_LETTER}]['′’]?(?:[{_LETTER}]{{0,2}}|max|min|req|all|eff)|[Α-Ωα-ω][{_LETTER}]{{1,4}}|[A-Z]{{2,4}})"
    rf"(?:[0-9]{{1,2}}[A-Za-z]?)?(?:_\w{{1,8}})*['′’]?"
)
_WORDS = {"of", "at", "in", "on", "to", "for", "is", "the", "and", "or", "by", "per", "no", "nos", "use", "say", "sum"}
_WORDS |= {"top", "bar", "toe", "dia", "net", "end", "bed", "cap", "are", "get", "we", "so", "if", "day", "mix", "low"}
_SIGN = re.compile(r"(?=.*[^\d\s.])[\d\s.π√=≒×xX*/÷+\-−―ー()\[\]{}^·・,:;<>≦≧≤≥∴※、→]+")
_OPERATOR = re.compile(r"[π√×xX*/÷+\-−―ー^·・]")
_OTHER_SPELLINGS = {"sqm": "m2", "sq.m": "m2", "cum": "m3", "cu.m": "m3", "cumecs": "m3/s", "cumec": "m3/s"}
_OTHER_SPELLINGS |= {"cfs": "cfs", "psf": "psf", "pcf": "pcf", "in": "in", "in2": "in2", "fps": "ft/s", "ℓ": "L"}
_OTHER_SPELLINGS |= {"m4": "m^4"}
_IN_WORDS = re.compile(r"°[CF]|deg[CF]|dB|rpm|^K$|^[AVJ]$")  # these do not calculate as a spreadsheet has them
_LONE_LETTERS = ("N", "t", "h", "L", "l", "W", "g", "M", "min")


@dataclass(frozen=True, slots=True)
class Stated:
    """A unit as the sheet states it."""

    words: str = ""
    unit: str | None = None  # as calcdocs spells it; "" for a count or a pure number; None if it stays in words
    is_doubtful: bool = False  # it could be a symbol


@dataclass(frozen=True, slots=True)
class Label:
    symbol: str = ""
    words: str = ""
    stated: Stated = Stated()

    def __or__(self, other: "Label") -> "Label":
        """With the other's parts where it has none."""
        return Label(
            self.symbol or other.symbol, self.words or other.words, self.stated if self.stated.words else other.stated
        )


def tidy(text: str) -> str:
    """On one line, with half-width letters and full-width kana. Superscripts and circled numbers stay."""
    text = re.sub("[！-ﾟ㌀-㏿]+", lambda found: unicodedata.normalize("NFKC", found[0]), text)
    text = re.sub(r"(?<=[ぁ-ヿ一-鿿])[\n　]+(?=[ぁ-ヿ一-鿿])", "", unicodedata.normalize("NFC", text))
    text = text.replace(" ", "") if re.fullmatch(r"(?:[ぁ-ヿ一-鿿] +)+[ぁ-ヿ一-鿿]", text) else text  # as in 合 計
    return " ".join("".join(one if one.isprintable() and one != "\ufffc" else " " for one in text).split())


def is_sign(text: str) -> bool:
    return len(text) < 200 and text != "X" and _SIGN.fullmatch(text) is not None


def is_operator(text: str) -> bool:
    return is_sign(text) and _OPERATOR.search(text) is not None


def is_symbol(text: str) -> bool:
    return _SYMBOL.fullmatch(text) is not None and (text.lower() not in _WORDS or text == "At")


@lru_cache(maxsize=4096)
def stated_unit(text: str) -> Stated | None:
    is_bracketed = text[:1] in "([〔【" and text[-1:] in ")]〕】"
    words = text[1:-1].strip() if is_bracketed else text.rstrip(".,)" if "(" not in text else ".,")
    if words in ("-", "―", "ー", "−"):
        return Stated("-", "") if is_bracketed else None
    if not 0 < len(words) <= 20 or re.fullmatch(r"[A-Za-ln-z][0-9]|M[0-9]|IN|S|d", words):
        return None
    if counts_things(words) or words.lower() in ("nos", "pcs", "ea"):
        return Stated(words, "")
    plain = re.sub(r"(?<=[A-Za-z])[-.](?=m+\b|ft|in)", "*", re.sub(r"\s*/\s*", "/", normalise(words)))
    plain = "/".join(_OTHER_SPELLINGS.get(part.lower().replace("*", "."), part) for part in plain.split("/"))
    is_doubtful = (
        re.fullmatch(r"[A-Za-ln-z][0-9]?(?:[/*·][A-Za-ln-rt-z][0-9]?)*|min", words) is not None or text == "in"
    )
    if _IN_WORDS.fullmatch(plain):
        return Stated(words, None, is_doubtful)
    if unit := _known(plain):
        return Stated(words, None if _IN_WORDS.search(unit) else unit, is_doubtful)
    above = "/" in plain and " " not in plain and stated_unit(plain.partition("/")[0])
    return Stated(words) if above and not above.is_doubtful else None  # as in kN/軸


def _known(plain: str) -> str | None:
    try:
        if re.search(r"\w\s+\w|\w\s*\(", plain):
            return None  # as in L (m), which is no litre metre
        is_american = re.fullmatch(r"(?:(?:in|ft|kip|lbf?|s)(?:\^?[2-4])?[*/]?)+", plain)
        if plain not in _LONE_LETTERS and plain not in _OTHER_SPELLINGS.values() and not is_american:
            header = parse_header(f"x({plain})")
            if header.name != "x" or not header.unit or header.number_format:
                return None
        return parse_display(plain)[0]
    except CalcError:
        return None


@lru_cache(maxsize=4096)
def read_label(text: str) -> Label:
    """`設計流量 Q (m3/s) =` and `kd (neutral axis)`."""
    text = re.sub(r"^(?:<-+|←|[・※∴:]|\((?!.*\))|ここに[、,]?)\s*|[\s=:\-]+$", "", text[:300])
    stated, symbol = Stated(), ""
    name, opening, inside = split_brackets(text)
    unit = stated_unit(f"({text[len(name) :].strip()[1:-1].removeprefix('単位:')})") if inside else None
    if unit and (not unit.is_doubtful or opening == "[" or _ends_in_symbol(name) or _is_unit_beside(name, inside)):
        text, stated = name, unit
        name, _, inside = split_brackets(text)
    if is_symbol(text):
        return Label(text, "", stated)
    if inside and is_symbol(name):
        return Label(name, text[len(name) :].strip()[1:-1], stated)
    if inside and is_symbol(inside):
        return Label(inside, name, stated)
    if found := _ends_in_symbol(text):
        text, symbol = found
    elif (found := re.fullmatch(r"(\S+?)(?:\s*:\s*|\s(?=[ぁ-ヿ一-鿿]))([^=]+)", text)) and is_symbol(found[1]):
        symbol, text = found[1], found[2]
    return Label(symbol, text, stated)


def _ends_in_symbol(text: str) -> Any:
    """The words and the symbol, or None."""
    found = re.fullmatch(rf"(|.*?(?:[,:、ぁ-ヿ一-鿿)]\s*|\s))([{_LETTER}][{_LETTER}0-9_'′’]*)", text)
    if not found or not is_symbol(found[2]) or re.search(r"[-+*/×=・]\s*$|\sx\s*$", found[1]):
        return None
    is_english_word = re.search("[A-Za-z] $", found[1]) and re.fullmatch("[A-Za-z]{3,}", found[2])
    return None if is_english_word else (found[1].rstrip(" ,:、"), found[2])


def _is_unit_beside(name: str, inside: str) -> bool:
    try:
        return bool(parse_header(f"{name}({inside})").unit)
    except CalcError:
        return False


def format_of(cell: Cell) -> CellFormat:
    return (None if is_date_format(cell.number_format) else parse_format(cell.number_format)) or CellFormat()


def digits_shown(cell: Cell) -> NumberFormat | None:
    code = re.sub(r'"[^"]*"|\[[^\]]*\]|[\\_*].', "", cell.number_format).partition(";")[0]
    if found := re.search(r"0(?:\.(0{1,14}))?E[-+]", code, re.IGNORECASE):
        return NumberFormat(len(found[1] or ""), "e")
    if is_date_format(cell.number_format) or "0" not in code or "/" in code or re.search(r"\.0*[#?]|,\s*$", code):
        return None
    return NumberFormat(min(format_of(cell).decimals, 12), "f")


def date_shown(cell: Cell, epoch: datetime) -> str:
    if isinstance(cell.value, float) and is_date_format(cell.number_format) and 0 <= cell.value < 2_900_000:
        return re.sub(r" 00:00:00$|(?<=:\d\d):00$", "", str(from_excel(cell.value, epoch)))
    return ""


def as_shown(cell: Cell, epoch: datetime) -> str:
    value = cell.value
    if isinstance(value, float):
        digits, dress = digits_shown(cell), format_of(cell)
        number = value * (100 if dress.is_per_cent else 1)
        text = show(number, digits) if digits else f"{number:.10g}"
        return date_shown(cell, epoch) or tidy(dress.before + text + dress.after)
    if isinstance(value, bool):
        return str(value).upper()
    return tidy(value.text if isinstance(value, Fault) else "?" if value is None else value)
