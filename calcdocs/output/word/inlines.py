"""Running text as runs, with the bookmarks and footnotes that it makes."""

from typing import assert_never
from urllib.parse import quote

from calcdocs.document import model
from calcdocs.document.inlines import plain_text
from calcdocs.document.model import Inlines
from calcdocs.output.fonts import Fonts, Stack
from calcdocs.output.markup.ruler import Ruler, Sign
from calcdocs.output.maths import Maths
from calcdocs.output.word.elements import Properties, field, paragraph, run, text_run, w
from calcdocs.output.word.omml import omml
from calcdocs.project.verdicts import Verdicts

_LOOKS: dict[str, Properties] = {
    "strong": {"b": True},
    "emphasis": {"i": True},
    "code": {"rStyle": "CodeText"},
    "superscript": {"vertAlign": "superscript"},
    "subscript": {"vertAlign": "subscript"},
    "strike": {"strike": True},
    "underline": {"u": "single"},
}
# Only Word knows its pages. Until it has updated a field, no number is better than a wrong one.
_PAGE_UNKNOWN = "–"
_GAP = text_run("\u200b", {})
_FOOTNOTE_WIDTH = 30.0
_SIGN_WIDTH = 2.6  # of a badge, a tick box, a page number or a footnote's mark, at most
_FORMULA_GAP = 0.4


class InlineWriter:
    """Widths are in em."""

    def __init__(self, fonts: Fonts, maths: Maths, verdicts: Verdicts) -> None:
        self._verdicts = verdicts
        self._fonts = fonts
        self._maths = maths
        self.ruler = Ruler(fonts, maths, self._width_of_sign, _FORMULA_GAP)
        self._bookmarks: dict[str, int] = {}
        self._placed = {""}
        self._waiting: list[str] = []
        self.footnotes: dict[int, str] = {}

    def mark(self, anchor: str) -> None:
        """The next paragraph will hold the anchor."""
        if anchor not in self._placed:
            self._placed.add(anchor)
            self._waiting.append(anchor)

    def take_marks(self) -> str:
        waiting, self._waiting = self._waiting, []
        return "".join(
            w("bookmarkStart", id=self._number(anchor), name=self._bookmark(anchor))
            + w("bookmarkEnd", id=self._number(anchor))
            for anchor in waiting
        )

    def paragraph(self, content: Inlines, width: float, style: str, **layout: object) -> str:
        runs = self.runs(content, width)
        if runs.endswith("</m:oMath>"):  # alone on its line, Word would take it for a displayed one and centre it
            runs += _GAP
        return paragraph(self.take_marks() + runs, style, **layout)

    def runs(self, content: Inlines, width: float, look: Properties | None = None) -> str:
        return "".join([self._inline(inline, width, look or {}) for inline in content])

    def _width_of_sign(self, sign: Sign, font: Stack) -> float:
        words = self._fonts.bold.width(self._verdicts.of(sign.ok)) + 1 if isinstance(sign, model.Badge) else 0.0
        return max(words, _SIGN_WIDTH)

    def _number(self, anchor: str) -> int:
        return self._bookmarks.setdefault(anchor, len(self._bookmarks) + 1)

    def _bookmark(self, anchor: str) -> str:
        """Word's names are short and plain, which an anchor need not be."""
        return f"_Ref{self._number(anchor):09}"

    def _inline(self, inline: model.Inline, width: float, look: Properties) -> str:
        match inline:
            case str():
                self._fonts.require(inline)
                return text_run(inline, look)
            case model.Math():
                # Word joins equations that touch, and LibreOffice breaks a line only between two.
                return _GAP.join(map(omml, self._maths.pieces(inline.latex, inline.source, width)))
            case model.Styled():
                return self.runs(inline.content, width, {**look, **_LOOKS[inline.style]})
            case model.Link():
                return self._link(inline, self.runs(inline.content, width, look))
            case model.PageNumber():
                return field(rf"PAGEREF {self._bookmark(inline.anchor)} \h", text_run(_PAGE_UNKNOWN, look))
            case model.Footnote():
                return self._footnote(inline)
            case model.Badge():
                self._fonts.require(word := self._verdicts.of(inline.ok))
                return text_run(f"\xa0{word}\xa0", {"rStyle": "OK" if inline.ok else "NG"})
            case model.TickBox():
                return text_run("☐", {"rStyle": "TickBox"})
            case model.LineBreak():
                return run(w("br"), look)
        assert_never(inline)

    def _link(self, link: model.Link, content: str) -> str:
        if link.target.startswith("#"):
            return w("hyperlink", content, anchor=self._bookmark(link.target[1:]))
        if link.is_address:
            # With no quotation mark, backslash or space left in it, an address cannot add to the field's code.
            address = quote(link.target, safe="%/:?#[]@!$&()*+,;=")
            return field(f'HYPERLINK "{address}"', content)
        return content

    def _footnote(self, note: model.Footnote) -> str:
        look = {"rStyle": "FootnoteReference"}
        if note.number in self.footnotes:
            return text_run(str(list(self.footnotes).index(note.number) + 1), look)
        # Word allows no footnote within a footnote.
        content = tuple(
            f" ({plain_text(each.content)})" if isinstance(each, model.Footnote) else each for each in note.content
        )
        words = run(w("footnoteRef"), look) + self.runs((" ", *content), _FOOTNOTE_WIDTH)
        id = len(self.footnotes) + 1  # LibreOffice pairs marks and notes by their order
        self.footnotes[note.number] = w("footnote", paragraph(words, "FootnoteText"), id=id)
        return run(w("footnoteReference", id=id), look)
