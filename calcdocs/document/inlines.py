"""Numbers, units and values as runs of text."""

import re
from collections.abc import Iterable
from unicodedata import east_asian_width

from calcdocs.document.model import Footnote, Inline, Inlines, Link, Math, Styled
from calcdocs.notation.literals import unit_parts
from calcdocs.record.model import Entry, Object, Value
from calcdocs.units.digits import split_shown

BLANK: Inlines = ("—",)
NO_BREAK_SPACE = "\u00a0"


def words(text: str) -> Inlines:
    return (text,) if text else ()


def maths(latex: str) -> Inlines:
    return (Math(latex),) if latex else ()


def strong(content: Inlines) -> Inlines:
    return (Styled("strong", content),) if content else ()


def number_inlines(shown: str, unit: str | None = None) -> Inlines:
    mantissa, power = split_shown(shown, unit)
    return (f"{mantissa}×10", Styled("superscript", (power,))) if power else (mantissa,)


def unit_inlines(unit: str) -> Inlines:
    parts: list[Inline] = []
    for run, power in unit_parts(unit):
        parts += (run, Styled("superscript", (power,))) if power else (run,)
    return tuple(parts)


def quantity_inlines(shown: str, unit: str) -> Inlines:
    gap = "" if unit in ("", "deg") else NO_BREAK_SPACE
    return merged((*number_inlines(shown, unit), gap, *unit_inlines(unit)))


def entry_inlines(entry: Entry) -> Inlines:
    """A value with its unit, as its block shows it. Nothing for an object that has no short form."""
    if isinstance(entry, Value):
        return quantity_inlines(entry.shown, entry.unit)
    assert isinstance(entry, Object)
    return words(str(entry.value)) if entry.form == "text" else maths(entry.latex)


def merged(parts: Iterable[Inline]) -> Inlines:
    """The same content, with neighbouring texts as one and no empty text."""
    result: list[Inline] = []
    for part in parts:
        if isinstance(part, str) and result and isinstance(result[-1], str):
            result[-1] += part
        elif part != "":
            result.append(part)
    return tuple(result)


def joined(items: Iterable[Inlines], separator: Inline) -> Inlines:
    return merged([part for item in items if item for part in (separator, *item)][1:])


def without_links(content: Inlines) -> Inlines:
    """A heading's words as the contents repeat them."""
    kept: list[Inline] = []
    for inline in content:
        if isinstance(inline, Link):
            kept += without_links(inline.content)
        elif isinstance(inline, Styled):
            kept.append(Styled(inline.style, without_links(inline.content)))
        elif not isinstance(inline, Footnote):
            kept.append(inline)
    return tuple(kept)


def plain_text(content: Inlines) -> str:
    """The words alone, with formulas as their LaTeX."""
    return "".join(map(_plain, content))


def is_wide(character: str) -> bool:
    """Whether it is a character of Japanese text, which has no spaces between its words."""
    return bool(character) and east_asian_width(character) in "WFH"


def width_in_ems(text: str) -> float:
    """An estimate, for choices of layout."""
    return 0.55 * len(text) if text.isascii() else sum(1 if is_wide(character) else 0.55 for character in text)


def width_of(content: Inlines) -> float:
    """As `width_in_ems`, with a formula at about its printed length."""
    letters = re.sub(r"\\(?:text|mathrm)|[{}_^]", "", plain_text(content))
    return width_in_ems(re.sub(r"\\[A-Za-z]+", "x", letters))


def _plain(part: Inline) -> str:
    if isinstance(part, Styled | Link):
        return plain_text(part.content)
    return part if isinstance(part, str) else part.latex if isinstance(part, Math) else ""
