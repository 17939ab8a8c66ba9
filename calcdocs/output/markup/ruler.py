"""How wide running text is, in em."""

import re
from collections.abc import Callable

from calcdocs.document import model
from calcdocs.document.model import Inlines
from calcdocs.output.fonts import Fonts, Stack
from calcdocs.output.maths import Maths

Sign = model.PageNumber | model.Footnote | model.Badge | model.TickBox

SMALLER = {"superscript": 0.7, "subscript": 0.7, "code": 0.9}
# What stays on one line: a Latin word or number, or one other character with the punctuation that clings to it.
_WORD = re.compile(r"[（「『［]*(?:[^\s\u2e80-\U0010ffff]+|\S)[、。，．）」』］・ーァィゥェォッャュョ]*")


class Ruler:
    """Each format draws the signs in its own way, and may leave a `formula_gap` around a formula."""

    def __init__(
        self, fonts: Fonts, maths: Maths, width_of_sign: Callable[[Sign, Stack], float], formula_gap: float = 0.0
    ) -> None:
        self.fonts = fonts
        self._maths = maths
        self._width_of_sign = width_of_sign
        self._formula_gap = formula_gap

    def width(self, content: Inlines, limit: float, font: Stack | None = None) -> float:
        return self.extent(content, limit, font)[1]

    def extent(self, content: Inlines, limit: float, font: Stack | None = None) -> tuple[float, float]:
        """The width of the widest part that cannot be broken, and of the longest line when nothing is.

        A formula is in pieces no wider than `limit`. The font is the body's unless it is given.
        """
        font = self.fonts.serif if font is None else font
        least = longest = line = 0.0
        for inline in content:
            if isinstance(inline, model.LineBreak):
                line = 0.0
                continue
            part, whole = self._extent(inline, limit, font)
            least, line = max(least, part), line + whole
            longest = max(longest, line)
        return least, longest

    def _extent(
        self, inline: str | model.Math | model.Styled | model.Link | Sign, limit: float, font: Stack
    ) -> tuple[float, float]:
        match inline:
            case str():
                whole = font.width(inline)
                if inline.isascii() and " " not in inline:
                    return whole, whole
                return max(map(font.width, _WORD.findall(inline)), default=0.0), whole
            case model.Math():
                widths = [self._maths.width(row) for row in self._maths.pieces(inline.latex, inline.source, limit)]
                return max(widths) + self._formula_gap, sum(widths) + self._formula_gap
            case model.Styled():
                face = {"strong": self.fonts.bold, "code": self.fonts.mono}.get(inline.style, font)
                part, whole = self.extent(inline.content, limit, face)
                return part * SMALLER.get(inline.style, 1), whole * SMALLER.get(inline.style, 1)
            case model.Link():
                return self.extent(inline.content, limit, font)
        whole = self._width_of_sign(inline, font)
        return whole, whole
