"""Running text as HTML."""

import re
from html import escape
from typing import assert_never
from urllib.parse import quote

from calcdocs.document import model
from calcdocs.document.model import Inlines
from calcdocs.output.fonts import Fonts
from calcdocs.output.markup.fitting import FOOTNOTE_WIDTH, LONG_WORD
from calcdocs.output.markup.medium import Medium
from calcdocs.output.maths import Maths
from calcdocs.project.verdicts import Verdicts

_TAGS = {
    "strong": "strong",
    "emphasis": "em",
    "code": "code",
    "superscript": "sup",
    "subscript": "sub",
    "strike": "s",
    "underline": "u",
}
_LONG_WORDS = re.compile(rf"([!-~]{{{LONG_WORD},}})")


def anchor_attribute(anchor: str) -> str:
    return f' id="{escape(anchor)}"' if anchor else ""


def link_to(anchor: str, content: str) -> str:
    return f'<a href="#{quote(anchor)}">{content}</a>'


class InlineWriter:
    def __init__(self, medium: Medium, fonts: Fonts, maths: Maths, verdicts: Verdicts) -> None:
        self._verdicts = verdicts
        self._medium = medium
        self._fonts = fonts
        self._maths = maths

    def text(self, text: str) -> str:
        self._fonts.require(text)
        if len(text) < LONG_WORD:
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
                return self._medium.footnote(inline.number, self.html(inline.content, FOOTNOTE_WIDTH))
            case model.Badge():
                word = self.text(self._verdicts.of(inline.ok))
                return f'<span class="badge {"ok" if inline.ok else "ng"}">{word}</span>'
            case model.TickBox():
                return '<span class="tick"></span>'
            case model.LineBreak():
                return "<br/>"
        assert_never(inline)

    def _link(self, link: model.Link, content: str) -> str:
        if link.target.startswith("#"):
            return link_to(link.target[1:], content)
        return f'<a href="{escape(link.target)}">{content}</a>' if link.is_address else content
