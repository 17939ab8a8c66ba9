"""What the other modules need to know about a MathML tree."""

import unicodedata
from functools import lru_cache
from html import escape
from xml.etree.ElementTree import Element

Row = list[Element]

TOKENS = frozenset({"mi", "mn", "mo", "mtext"})
SCRIPTED = frozenset({"msub", "msup", "msubsup"})
STACKED = frozenset({"munder", "mover", "munderover"})
LARGE_OPERATORS = frozenset("∑∏∐∫∬∭∮∯⋀⋁⋂⋃⨀⨁⨂")
RELATION_SPACE = 0.2778


def node(tag: str, *children: Element, **attributes: str) -> Element:
    element = Element(tag, attributes)
    element.extend(children)
    return element


def token(tag: str, text: str, **attributes: str) -> Element:
    element = Element(tag, attributes)
    element.text = text
    return element


def em(length: str | None) -> float:
    return float(length.removesuffix("em")) if length else 0.0


def core_operator(element: Element) -> Element | None:
    """The operator that `element` is, perhaps under limits or scripts. Its spaces go around the whole."""
    while element.tag in SCRIPTED or element.tag in STACKED or (element.tag == "mrow" and len(element) == 1):
        element = element[0]
    return element if element.tag == "mo" else None


def is_fenced(element: Element) -> bool:
    """Whether this is `\\left( … \\right)`. Its first and last children are then the brackets, "" for none."""
    return element.tag == "mrow" and len(element) > 1 and element[0].get("fence") == "true" == element[-1].get("fence")


def italic(element: Element) -> str:
    """The characters that an `mi` is drawn with."""
    text = element.text or ""
    if len(text) != 1 or element.get("mathvariant") == "normal":
        return text
    for first, last, start in (("a", "z", 0x1D44E), ("A", "Z", 0x1D434), ("α", "ω", 0x1D6FC), ("Α", "Ω", 0x1D6E2)):
        if first <= text <= last:
            return "ℎ" if text == "h" else chr(start + ord(text) - ord(first))
    return chr(0x1D715 + "∂ϵϑϰϕϱϖ".index(text)) if text in "∂ϵϑϰϕϱϖ" else text


def plain_text(row: Row) -> str:
    """The formula's characters in order, for a bookmark."""
    return unicodedata.normalize("NFKC", "".join(text for element in row for text in element.itertext()))


def to_mathml(row: Row, *, display: bool = False) -> str:
    return f'<math displaystyle="{str(display).lower()}">{"".join(map(_remembered_markup, row))}</math>'


def _markup(element: Element) -> str:
    """ElementTree's own writer takes four times as long, most of it to look for namespaces."""
    attributes = "".join([f' {name}="{escape(value)}"' for name, value in element.items()])
    content = escape(element.text, quote=False) if element.text else "".join(map(_markup, element))
    return f"<{element.tag}{attributes}>{content}</{element.tag}>"


_remembered_markup = lru_cache(maxsize=16384)(_markup)  # a formula that is read again has the same elements
