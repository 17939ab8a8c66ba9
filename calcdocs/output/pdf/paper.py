"""The markup's `Medium` for a PDF. It orders each formula from Typst, and places them all when the markup is done."""

import re
from dataclasses import dataclass
from html import escape
from urllib.parse import quote

import pikepdf

from calcdocs.document.model import AppendedPdf, PageNumber
from calcdocs.output.maths import Line, Row
from calcdocs.output.maths.typst_source import typst_display, typst_maths
from calcdocs.output.pdf.finishing import open_appended
from calcdocs.output.pdf.fit import INLINE_TOLERANCE
from calcdocs.output.pdf.stamps import StampImage, Stamps
from calcdocs.output.pictures import SVG, CheckedPicture

_LINE_GAP = 0.5
_LEAST_ASCENT, _LEAST_DESCENT = 0.75, 0.25  # so that plain lines are evenly spaced
_FREE_DESCENT = 0.36  # a formula may hang this far under the baseline without making its line taller
_LINES_KEPT_TOGETHER = 6
_FORMULA = re.compile(r'<img src="formula:(\d+)"')


@dataclass(frozen=True, slots=True)
class _Formula:
    lines: list[tuple[str, str, float]]  # Typst's source for the left and right parts, and the indent
    width: float
    reserve: float = 0.0  # of the width, on the last line
    is_inline: bool = False
    shown: slice | None = None  # the lines of this image, if the equation has several


class Paper:
    def __init__(self, stamps: Stamps, page_digits: int, *, shrinks_figures: bool = False) -> None:
        self._shrinks_figures = shrinks_figures
        self._stamps = stamps
        self._page_digits = page_digits
        self._formulas: list[_Formula] = []
        self._inline: dict[tuple[int, ...], tuple[Row, str]] = {}
        self._axes: dict[int, float] = {}
        self.images: dict[str, StampImage] = {}
        self.files: dict[str, bytes] = {}
        self.appended_pdfs: list[pikepdf.Pdf] = []
        self.has_page_numbers = False
        self.overrun = 1.0  # the worst ratio of a formula's real width to the room that it was given

    def formula(self, row: Row, width: float) -> str:
        key = tuple(map(id, row))
        if key not in self._inline:
            self._inline[key] = row, self._image(_Formula([("", typst_maths(row), 0.0)], width, is_inline=True))
        return self._inline[key][1]

    def equation(self, lines: list[Line], width: float, tail: str, tail_width: float) -> str:
        sources = [
            (typst_display(line.left) if line.left else "", typst_display(line.right), line.indent) for line in lines
        ]
        if len(lines) <= _LINES_KEPT_TOGETHER:
            return f'<div class="lines">{self._image(_Formula(sources, width, tail_width))}{tail}</div>'
        # A page may end between two images, and each holds at least two lines.
        starts = range(0, len(lines) - 1, 2)
        parts = [slice(start, None if start == starts[-1] else start + 2) for start in starts]
        images = [self._image(_Formula(sources, width, tail_width, shown=part)) for part in parts]
        return '<div class="lines">' + '</div><div class="lines more">'.join(images) + f"{tail}</div>"

    def _image(self, formula: _Formula) -> str:
        self._formulas.append(formula)
        for left, right, _ in formula.lines[formula.shown or slice(None)]:
            self._stamps.order(left, right)
        return f'<img src="formula:{len(self._formulas) - 1}"/>'

    def picture_url(self, picture: CheckedPicture) -> str:
        if picture.media_type != SVG:
            return self.file_url(picture.data)
        stamp = self._stamps.drawing(picture)
        url = f"drawing:{len(self.images)}"
        self.images[url] = StampImage(stamp.width, stamp.ascent, ((stamp, 0.0, stamp.ascent),), follows_text=False)
        return url

    def file_url(self, data: bytes) -> str:
        url = f"held:{len(self.files)}"
        self.files[url] = data
        return url

    def shrinks_figures(self) -> bool:
        return self._shrinks_figures

    def page_number(self, number: PageNumber) -> str:
        self.has_page_numbers = True
        anchor, digits = number.anchor, self.page_number_text(number)
        return f'<a class="page" href="#{quote(anchor)}" data-page-of="{escape(anchor)}">{digits}</a>'

    def page_number_text(self, number: PageNumber) -> str:
        return "0" * self._page_digits

    def footnote(self, number: int, content: str) -> str:
        return f'<sup>{number})</sup><span class="footnote">{number}) {content}</span>'

    def appended(self, pdf: AppendedPdf) -> str:
        """Empty pages, which keep the count until the real ones replace them."""
        self.appended_pdfs.append(open_appended(pdf))
        return '<div class="appended" data-appended=""></div>' * len(self.appended_pdfs[-1].pages)

    def typeset(self, markup: str) -> str:
        """Waits for the formulas, and gives `markup` with each one lowered onto its baseline."""
        self._stamps.collect()
        drops = [self._compose(f"formula:{at}", formula) for at, formula in enumerate(self._formulas)]

        def lowered(match: re.Match[str]) -> str:
            drop = drops[int(match[1])]
            return f'{match[0]} style="vertical-align:{-drop:.2f}em"' if drop else match[0]

        return _FORMULA.sub(lowered, markup)

    def _compose(self, url: str, formula: _Formula) -> float:
        """Makes the formula's image, and says how far under the baseline it ends."""
        stamps = self._stamps.formulas
        if id(formula.lines) not in self._axes:
            self._axes[id(formula.lines)] = max(stamps[left].width if left else 0.0 for left, _, _ in formula.lines)
        axis = self._axes[id(formula.lines)]
        placed, bottom, descent, widest = [], -_LINE_GAP, 0.0, 0.01
        for left, right, indent in formula.lines[formula.shown or slice(None)]:
            parts = [(stamps[left], axis - stamps[left].width)] if left else []
            parts.append((stamps[right], axis + indent))
            baseline = bottom + _LINE_GAP + max(_LEAST_ASCENT, *(stamp.ascent for stamp, _ in parts))
            descent = max(_LEAST_DESCENT, *(stamp.descent for stamp, _ in parts))
            bottom, widest = baseline + descent, max(widest, axis + indent + stamps[right].width)
            placed += [(stamp, x, baseline) for stamp, x in parts]
        self.overrun = max(self.overrun, widest / (formula.width + INLINE_TOLERANCE * formula.is_inline))
        if formula.reserve and not (formula.shown and formula.shown.stop):
            self.overrun = max(self.overrun, (axis + indent + stamps[right].width) / (formula.width - formula.reserve))
        drop = round(descent, 2) if descent > _FREE_DESCENT else 0.0
        width = widest if formula.is_inline else formula.width - formula.reserve
        self.images[url] = StampImage(width, bottom - descent + drop, tuple(placed))
        return drop
