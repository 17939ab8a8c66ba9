"""Reads a cell as a date."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime, timedelta

DATE_ORDERS = ("ymd", "dmy", "mdy")

_ERAS = {"令和": 2018, "平成": 1988, "昭和": 1925, "大正": 1911, "明治": 1867}
_ERAS |= dict(zip("RHSTM", _ERAS.values(), strict=True)) | {name[0]: year for name, year in _ERAS.items()}
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?P<m>{'|'.join(_MONTHS)})[a-z]{{0,6}}\.?"
_TIME = (
    r"(?: ?\([月火水木金土日]\))?"
    r"(?:[ T]?(?P<H>(?<![0-9])[0-9]{1,2})(?:[:時](?P<M>[0-9]{1,2})分?(?::?(?P<S>[0-9]{2})(?:\.0+|秒)?)?|時)"
    r" ?(?P<half>[AP]M)?)?"
)
_MONTH_DAY = r" ?[-/.年] ?(?P<m>[0-9]{1,2}) ?[-/.月] ?(?P<d>[0-9]{1,2})日?"
_FORMS = [
    re.compile(form + _TIME, re.IGNORECASE)
    for form in (
        r"(?P<y>[0-9]{4})" + _MONTH_DAY,
        rf"(?P<era>{'|'.join(_ERAS)})\.? ?(?P<y>[0-9]{{1,2}}|元)(?!-)" + _MONTH_DAY,
        rf"(?P<d>[0-9]{{1,2}})[- ]{_MONTH}[-, ]+(?P<y>[0-9]{{4}}|[0-9]{{2}})",
        rf"{_MONTH} (?P<d>[0-9]{{1,2}}),? (?P<y>[0-9]{{4}})",
        # 1-2-10 and 1.2.10 are more likely a plot or a clause than a date.
        r"(?P<a>[0-9]{1,2})[-/.](?P<b>[0-9]{1,2})(?:[-/.](?=[0-9]{4})|/)(?P<c>[0-9]{4}|[0-9]{1,2})",
    )
]
_EXCEL_EPOCH = datetime(1899, 12, 30)
_FIRST_SERIAL, _LAST_SERIAL = 61, 109_574  # 1900-03-01, after Excel's 29 February 1900, to 2199-12-31


def date_parts(text: str) -> dict[str, str] | None:
    """The fields of text that is written as a date, whether or not there is such a day."""
    if not 6 <= len(text) <= 40:
        return None
    plain = text if text.isascii() else unicodedata.normalize("NFKC", text)
    for form in _FORMS:
        if match := form.fullmatch(plain):
            return match.groupdict()
    return None


def possible_orders(column: Iterable[dict[str, str]]) -> list[str]:
    """The orders in which every date such as 05/01/2024 exists; one order when the column has none of that form."""
    unordered = [parts for parts in column if "a" in parts]
    if not unordered:
        return ["ymd"]
    return [order for order in DATE_ORDERS if all(make_date(parts, order) for parts in unordered)]


def make_date(parts: dict[str, str], order: str) -> datetime | None:
    """None when there is no such day or time."""
    if "a" in parts:
        parts = parts | dict(zip(order, (parts["a"], parts["b"], parts["c"]), strict=True))
    year = 1 if parts["y"] == "元" else int(parts["y"])
    if "era" in parts:
        year += _ERAS[parts["era"].upper()]
    elif len(parts["y"]) <= 2:
        year += 2000 if year < 30 else 1900  # as Excel reads it
    month = int(parts["m"]) if parts["m"].isdigit() else _MONTHS.index(parts["m"].lower()) + 1
    hour, minute, second = (int(parts[field] or 0) for field in "HMS")
    if parts["half"]:
        hour = hour % 12 + (12 if parts["half"].upper() == "PM" else 0)
    try:
        if (hour, minute, second) == (24, 0, 0):
            return datetime(year, month, int(parts["d"])) + timedelta(days=1)
        return datetime(year, month, int(parts["d"]), hour, minute, second)
    except (ValueError, OverflowError):
        return None


def month_from_text(text: str) -> datetime | None:
    """The first day of `2024/1`, `2024.10` or `令和6年1月`."""
    parts = date_parts(re.sub(r"(?<=\d)月?$", "/1", text, count=1))
    return make_date(parts, "ymd") if parts and "a" not in parts else None


def date_from_number(number: float) -> datetime | None:
    """From an Excel serial or from 20240105."""
    if _FIRST_SERIAL <= number <= _LAST_SERIAL:
        return _EXCEL_EPOCH + timedelta(seconds=round(number * 86_400))
    parts = date_parts(re.sub(r"^([12][0-9]{3})([0-9]{2})([0-9]{2})$", r"\1/\2/\3", f"{number:.15g}"))
    return make_date(parts, "ymd") if parts else None


def as_datetime(day: date) -> datetime:
    return day if isinstance(day, datetime) else datetime(day.year, day.month, day.day)
