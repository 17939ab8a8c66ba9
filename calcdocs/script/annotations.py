"""A trailing comment → `description [unit, format, direction] @key:clause`."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.record.blocks import Citation
from calcdocs.units.digits import NumberFormat
from calcdocs.units.registry import u, unit_text
from calcdocs.units.spelling import join_factors, parse_factors

_PRAGMA = re.compile(r"(?:^|#)\s*(?:noqa\b|type:|fmt:|pylint:|pyright:|ruff:|pragma:).*")
_CITATION = re.compile(r"(?:^|(?<=[\s\]］])|(?<=[^\x00-\x7f]))[@＠]([^\W\d][\w-]*)(?:[:：]([^\[［]*))?$")
_BRACKETS = re.compile(r"[\[［]([^\[\]［］]*)[\]］]$")
_FORMAT_LIKE = re.compile(r",?\.?[0-9]+[a-zA-Z%]|\..*")
_DIRECTIONS = {
    **dict.fromkeys(("up", "切上げ", "切り上げ", "切上"), "round_up"),
    **dict.fromkeys(("down", "切捨て", "切り捨て", "切捨"), "round_down"),
    "四捨五入": "round_half_up",
}
_SHAPE = tr("Write the comment as: description [unit, format] @key:clause, for example 流速 [m/s, .3f].")


@dataclass(frozen=True, slots=True)
class Annotation:
    description: str = ""
    unit: str | None = None
    number_format: NumberFormat | None = None
    citation: Citation | None = None
    rounding: str = ""  # the name of the function that rounds this line, where the author chose one

    @property
    def display(self) -> str:
        """What stands in the brackets, in one spelling."""
        digits = f".{self.number_format.count}{self.number_format.style}" if self.number_format else ""
        return ", ".join(filter(None, ["-" if self.unit == "" else self.unit, digits, self.rounding]))

    def over(self, other: "Annotation") -> "Annotation":
        """This one, with the other's parts where it has none. A format belongs to the unit it came with."""
        keeps_format = self.unit is None or self.unit == other.unit
        return Annotation(
            self.description or other.description,
            other.unit if self.unit is None else self.unit,
            self.number_format or (other.number_format if keeps_format else None),
            self.citation or other.citation,
            self.rounding or (other.rounding if keeps_format and not self.number_format else ""),
        )


@lru_cache(maxsize=4096)
def parse_annotation(comment: str) -> Annotation:
    text = _PRAGMA.sub("", comment.removeprefix("#")).strip()
    citation = None
    if cited := _CITATION.search(text):
        citation, text = Citation(cited[1], (cited[2] or "").strip()), text[: cited.start()].rstrip()
    unit = number_format = None
    rounding = ""
    if brackets := _BRACKETS.search(text):
        *parts, last = re.split(r"[,，、]", brackets[1])
        direction = _DIRECTIONS.get(unicodedata.normalize("NFKC", last).strip().lower())
        if direction is None or parts:
            unit, number_format = parse_display(brackets[1] if direction is None else ",".join(parts))
        rounding = direction or ""
        text = text[: brackets.start()].rstrip()
    if len(re.findall(r"[\[［]", text)) != len(re.findall(r"[\]］]", text)):
        raise CalcError(tr("The annotation has a square bracket without its pair."), _SHAPE)
    if re.search(r"[\[［][^\[\]]*\.[0-9]+[fge]\s*[\]］]", text) or re.search(r"\s@[A-Za-z][\w-]*:", text):
        raise CalcError(tr("The annotation's parts are out of order."), _SHAPE)
    return Annotation(text, unit, number_format, citation, rounding)


def parse_display(text: str) -> tuple[str | None, NumberFormat | None]:
    """`m/s, .3f`, or either part alone. `-` is the unit of a pure number."""
    parts = [part.strip() for part in re.split(r"[,，、]", text) if part.strip()]
    last = unicodedata.normalize("NFKC", parts[-1]) if parts else ""
    number_format = None
    if len(parts) > 2 or not parts:
        raise CalcError(tr("[{text}] is not a unit and a format.", text=text), _SHAPE)
    if len(parts) == 2 or _FORMAT_LIKE.fullmatch(last):
        number_format = NumberFormat.parse(last)
        parts.pop()
    try:
        return (_as_written(parts[0]) if parts else None), number_format
    except CalcError as error:
        error.remedy += tr(" Square brackets at the end of a comment hold a unit: use round ones for a remark.")
        raise


def _as_written(typed: str) -> str:
    """The record's spelling, but a moment per metre of wall stays kN·m/m, which pint would cancel to kN."""
    cancelled = unit_text(u.Unit(typed))
    factors = [
        factor for part in parse_factors(typed) for factor in parse_factors(unit_text(u.Unit(join_factors((part,)))))
    ]
    above, below = ({name for name, power in factors if power * sign > 0} for sign in (1, -1))
    return join_factors(tuple(factors)) if above & below and cancelled else cancelled
