"""Running text as HTML."""

import re
from html import escape
from typing import assert_never
from urllib.parse import quote

from calcdocs.document import model
from calcdocs.document.inlines import without_links
from calcdocs.document.model import Inlines
from calcdocs.output.fonts import Fonts, Stack
from calcdocs.output.markup.medium import Medium
from calcdocs.output.markup.ruler import SMALLER, Ruler, Sign
from calcdocs.output.maths import Maths, plain_text

_TAGS = {
    "strong": "strong",
    "emphasis": "em",
    "code": "code",
    "superscript": "sup",
    "subscript": "sub",
    "strike": "s",
    "underline": "u",
}
_BADGE_WIDTH, _TICK_BOX_WIDTH = 2.15, 1.36
_LONG_WORD = 24  # characters; such a word, often an address, may be broken anywhere
_LONG_WORDS = re.compile(rf"([!-~]{{{_LONG_WORD},}})")
_FOOTNOTE_WIDTH = 20.0  # for the formulas in one, wherever its mark is


def anchor_attribute(anchor: str) -> str:
    return f' id="{escape(anchor)}"' if anchor else ""


def link_to(anchor: str, content: str) -> str:
    return f'<a href="#{quote(anchor)}">{content}</a>'


class InlineWriter:
    def __init__(self, medium: Medium, fonts: Fonts, maths: Maths) -> None:
        self._medium = medium
        self._fonts = fonts
        self._maths = maths
        self.ruler = Ruler(fonts, maths, self._width_of_sign)

    def text(self, text: str) -> str:
        self._fonts.require(text)
        if len(text) < _LONG_WORD:
            return escape(text)
        parts = map(escape, _LONG_WORDS.split(text))
        return "".join(f'<span class="long">{part}</span>' if at % 2 else part for at, part in enumerate(parts))

    def html(self, content: Inlines, width: float) -> str:
        """`width` is that of the line, which no formula may pass."""
        return "".join([self._inline(inline, width) for inline in content])

    def _inline(self, inline: model.Inline, width: float) -> str:
        match inline:
            case str():
                return self.text(inline)
            case model.Math():
                pieces = self._maths.pieces(inline.latex, inline.source, width)
                return "".join(self._medium.formula(row, self._maths.width(row)) for row in pieces)
            case model.Styled():
                return f"<{_TAGS[inline.style]}>{self.html(inline.content, width)}</{_TAGS[inline.style]}>"
            case model.Link():
                return self._link(inline, self.html(inline.content, width))
            case model.PageNumber():
                return self._medium.page_number(inline)
            case model.Footnote():
                return self._medium.footnote(inline.number, self.html(inline.content, _FOOTNOTE_WIDTH))
            case model.Badge():
                return '<span class="badge ok">OK</span>' if inline.ok else '<span class="badge ng">NG</span>'
            case model.TickBox():
                return '<span class="tick"></span>'
            case model.LineBreak():
                return "<br/>"
        assert_never(inline)

    def _link(self, link: model.Link, content: str) -> str:
        if link.target.startswith("#"):
            return link_to(link.target[1:], content)
        return f'<a href="{escape(link.target)}">{content}</a>' if link.is_address else content

    def plain(self, content: Inlines) -> str:
        """For a bookmark or a picture's description."""
        parts = []
        for inline in without_links(content):
            if isinstance(inline, str):
                parts.append(inline)
            elif isinstance(inline, model.Math):
                parts.append(plain_text(self._maths.row(inline.latex, inline.source)))
            elif isinstance(inline, model.Styled):
                parts.append(self.plain(inline.content))
            elif isinstance(inline, model.LineBreak):
                parts.append(" ")
        return "".join(parts)

    def _width_of_sign(self, sign: Sign, font: Stack) -> float:
        if isinstance(sign, model.PageNumber):
            return font.width(self._medium.page_number_text(sign))
        if isinstance(sign, model.Footnote):
            return font.width(f"{sign.number})") * SMALLER["superscript"]
        return _BADGE_WIDTH if isinstance(sign, model.Badge) else _TICK_BOX_WIDTH
