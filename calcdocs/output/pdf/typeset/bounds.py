"""Finds words that leave the margins, which Typst allows without a warning."""

from collections.abc import Collection

import pypdfium2

from calcdocs.errors import CalcError
from calcdocs.output.pdf.fit import overflow

_TOLERANCE = 1.5  # points
_FOOT = 3.0  # points by which the last line's tails may hang


def first_overflow(data: bytes, margins: tuple[float, ...], skip: Collection[int]) -> CalcError | None:
    """`skip` has the indexes of pages that are not ours."""
    _, right, bottom, left = margins
    with pypdfium2.PdfDocument(data) as pdf:
        for at in (at for at in range(len(pdf)) if at not in skip):
            page = pdf[at]
            (width, height), text = page.get_size(), page.get_textpage()
            for box in (text.get_rect(index) for index in range(text.count_rects())):
                x0, y0, x1, y1 = box
                if min(x0 - left, width - right - x1, height - y1, y0 + _FOOT - bottom) < -_TOLERANCE:
                    words = text.get_text_bounded(*box).strip()
                    if words and not (y1 < bottom and words in f"– {at + 1} –"):
                        return overflow(words, at + 1)
            page.close()
    return None
