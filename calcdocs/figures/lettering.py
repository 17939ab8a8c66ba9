"""The words on a figure: their font, their width, and their subscripts and powers."""

import re
import unicodedata
from functools import cache, lru_cache
from html import escape
from typing import Any

from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.notation.literals import unit_parts
from calcdocs.shipped import font_folder
from calcdocs.units.digits import NumberFormat, show, split_shown
from calcdocs.units.measures import magnitude_of, unit_of

FONT = "Noto Sans JP"
FONT_FILE = "NotoSansJP-Regular.otf"
SIZE = 8.5  # pt

_SMALL = 0.72
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
# The font has no ⁻ or ⁶, so such runs are drawn as small raised digits. h_f is a symbol; DIP_GX is a word.
_SCRIPT = re.compile(r"(?<![A-Za-z0-9_])([A-Za-zΑ-ω])_([A-Za-z0-9]+)(?![A-Za-z0-9_])|([₀-₉]+)|([⁰¹²³⁴-⁹⁻]{2,}|[⁰⁵-⁹⁻])")
_LOOK_ALIKES = str.maketrans({"≒": "≈", "\t": " ", "\r": None})


def runs(line: str) -> list[tuple[str, float]]:
    """The pieces of a line, each with how far it is lowered, in font sizes."""
    line = line.translate(_LOOK_ALIKES)
    pieces, position = [], 0
    for match in _SCRIPT.finditer(line):
        pieces.append((line[position : match.start()] + (match[1] or ""), 0.0))
        small = unicodedata.normalize("NFKC", match[2] or match[3] or match[4])
        pieces.append((small, -0.38 if match[4] else 0.18))
        position = match.end()
    return [piece for piece in (*pieces, (line[position:], 0.0)) if piece[0]]


def markup(line: str) -> str:
    """The content of an SVG <text>."""
    parts, level = [], 0.0
    for text, lowered in runs(line):
        if lowered or level:
            size = f' font-size="{SIZE * _SMALL:.2f}"' if lowered else ""
            parts.append(f'<tspan dy="{(lowered - level) * SIZE:.2f}"{size}>{escape(text, quote=False)}</tspan>')
        else:
            parts.append(escape(text, quote=False))
        level = lowered
    return "".join(parts)


@lru_cache(maxsize=4096)
def width_of(line: str) -> float:
    """In points. Refuses a character that would print as an empty box."""
    return SIZE * sum(sum(map(_advance, text)) * (_SMALL if lowered else 1) for text, lowered in runs(line))


def checked(text: Any) -> str:
    if not isinstance(text, str):
        raise CalcError(
            tr("A figure's label is text, not {text!r}.", text=text), tr('Put it in quotes, as in "A" or f"{{n}}".')
        )
    for line in text.split("\n"):
        width_of(line)
    return text


def missing_character(character: str) -> CalcError:
    cause = tr(
        "The figures' font, {font}, has no character {character!r} (U+{code:04X}).",
        font=FONT,
        character=character,
        code=ord(character),
    )
    return CalcError(cause, tr("Write it another way."))


def printed_unit(unit: str) -> str:
    """`kN*m/s^2` → `kN·m/s²`."""
    parts = unit_parts(unit)
    return "".join(
        run + (f"^({power})" if power.strip("0123456789") else power.translate(_RAISED)) for run, power in parts
    )


def printed_number(shown: str) -> str:
    mantissa, power = split_shown(shown)
    if not power:
        return mantissa
    return ("" if mantissa == "1" else f"{mantissa}×") + "10" + power.replace("−", "-").translate(_RAISED)


def printed_quantity(shown: str, unit: str) -> str:
    sign = printed_unit(unit)
    return f"{printed_number(shown)}{'' if sign in ('', '°') else ' '}{sign}"


def printed_value(value: Any, number_format: NumberFormat | None = None) -> str:
    return printed_quantity(show(float(magnitude_of(value)), number_format), unit_of(value))


def named(label: str, value: str) -> str:
    return " = ".join(filter(None, (label, value)))


@cache
def _font() -> Any:
    import uharfbuzz as hb

    return hb.Font(hb.Face(hb.Blob.from_file_path(font_folder() / FONT_FILE)))


def _advance(character: str) -> float:
    font = _font()
    glyph = font.get_nominal_glyph(ord(character))
    if not glyph or unicodedata.category(character) == "Cc":
        raise missing_character(character)
    return float(font.get_glyph_h_advance(glyph) / font.face.upem)
