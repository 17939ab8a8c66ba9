"""project.toml → settings."""

import datetime
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Literal, get_args, get_origin

from calcdocs.errors import CalcError, did_you_mean
from calcdocs.messages import tr
from calcdocs.record.model import Paper, Reference

FILE = "project.toml"

_OTHER_NAMES = {"number": "document_number", "document": "document_number", "lang": "language"}


@dataclass(frozen=True, slots=True)
class Settings:
    title: str = ""
    subtitle: str = ""
    client: str = ""
    firm: str = ""
    document_number: str = ""
    date: datetime.date | str = ""
    calendar: Literal["western", "wareki"] = "western"
    language: Literal["", "ja", "en"] = ""
    template: str = ""
    paper: Paper = "A4"
    orientation: Literal["portrait", "landscape"] = "portrait"
    landscape_paper: Literal["", Paper] = ""  # of the pages that are turned; "" for `paper`
    layout: Literal["report", "sheet"] = "report"
    logo: str = ""
    header: str = ""
    serif_font: str = ""
    sans_font: str = ""
    substitution: Literal["units", "bare"] = "units"
    rounding: Literal["full", "carried"] = "full"
    slips: Literal["warn", "error"] = "warn"
    renderer: Literal["sympy", "handcalcs"] = "sympy"
    engine: Literal["auto", "weasyprint", "typst"] = "auto"
    attach_record: bool = True
    diff_order: Literal["new-old", "old-new"] = "new-old"
    units: Mapping[str, str] = field(default_factory=dict)  # kind of quantity → "unit, format"
    references: Mapping[str, Reference] = field(default_factory=dict)
    lines: Mapping[str, int] = field(default_factory=dict)  # key → where it is set, for messages

    def fault(self, key: str, cause: str, remedy: str) -> CalcError:
        return CalcError(cause, remedy, file=FILE, line=self.lines.get(key, 0))


def parse_settings(text: str) -> Settings:
    try:
        data = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        found = re.search(r" \(at line (\d+)", str(error))
        line = int(found[1]) if found else len(text.splitlines())
        remedy = tr('Write each setting as name = "text", with half-width quotes, and / in place of \\ in paths.')
        cause = tr("This is not valid TOML: {error}.", error=str(error).partition(" (at ")[0])
        raise CalcError(cause, remedy, file=FILE, line=line, text=text.split("\n")[line - 1]) from None
    except (RecursionError, ValueError):
        raise CalcError(tr("This is not valid TOML."), tr('Write each setting as name = "text".'), file=FILE) from None
    section = data.pop("project") if isinstance(data.get("project"), dict) else {}
    where = Settings(lines=_lines(text))
    types = {item.name: item.type for item in fields(Settings) if item.name != "lines"}
    settings: dict[str, Any] = {}
    for key, value in (*section.items(), *data.items()):
        name = _OTHER_NAMES.get(key, key.replace("-", "_"))
        if name not in types:
            remedy = did_you_mean(key, types) + tr("The settings are {types}.", types=", ".join(types))
            raise where.fault(
                key,
                tr("There is no setting {key!r}.", key=key),
                tr("{remedy} If it is a newer one, upgrade calcdocs.", remedy=remedy),
            )
        if name in settings:
            raise where.fault(key, tr("{name} is set twice.", name=name), tr("Keep one of the two."))
        settings[name] = _checked(where, key, name, value, types[name])
    return Settings(**settings, lines=where.lines)


def _checked(where: Settings, key: str, name: str, value: Any, wanted: Any) -> Any:
    if name in ("units", "references"):
        if not isinstance(value, dict):
            raise where.fault(
                key,
                tr("{key} must be a section.", key=key),
                tr('Write [{key}], then one name = "text" a line.', key=key),
            )
        read = _reference if name == "references" else _text
        return {entry: read(where, entry, content) for entry, content in value.items()}
    if get_origin(wanted) is Literal:
        choices = [choice for choice in get_args(wanted) if choice]
        for choice in choices:
            if str(value).lower() == choice.lower():
                return choice
        raise where.fault(
            key,
            tr("{key} cannot be {value!r}.", key=key, value=value),
            tr("Write {choices}.", choices=" or ".join(map(repr, choices))),
        )
    if wanted is bool:
        if not isinstance(value, bool):
            raise where.fault(
                key, tr("{key} cannot be {value!r}.", key=key, value=value), tr("Write true or false, without quotes.")
            )
        return value
    return value if name == "date" and isinstance(value, datetime.date) else _text(where, key, value)


def _text(where: Settings, key: str, value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise where.fault(key, tr("{key} must be text.", key=key), tr('Write {key} = "…".', key=key))
    return str(value)


def _reference(where: Settings, key: str, value: Any) -> Reference:
    if not isinstance(value, dict):
        return Reference(_text(where, key, value))
    known = {item.name for item in fields(Reference)}
    if "title" not in value or not value.keys() <= known:
        cause = tr("The reference {key!r} has {value}.", key=key, value=", ".join(value) or "nothing")
        raise where.fault(key, cause, tr("Give it a title, and if you wish a publisher, a year and standard = false."))
    # A reference's `title` is not on the line of the report's.
    where = Settings(lines=dict.fromkeys(known, where.lines.get(key, 0)))
    parts = {
        name: _checked(where, name, name, content, bool if name == "standard" else str)
        for name, content in value.items()
    }
    return Reference(**parts)


def _lines(text: str) -> dict[str, int]:
    lines: dict[str, int] = {}
    for number, line in enumerate(text.split("\n"), 1):
        if found := re.match(r'\s*(?:\[(?:\w+\.)?)?"?([\w-]+)"?\s*[=\]]', line):
            lines.setdefault(found[1], number)
    return lines
