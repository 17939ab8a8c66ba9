"""Finds text that is still in a page but has been painted over. It needs no other copy of the page."""

from collections.abc import Iterator

import pypdfium2
from pypdfium2 import raw

from calcdocs.messages import tr
from calcdocs.revision.pages.findings import Finding, quoted
from calcdocs.revision.pages.viewer import WHITE, Viewer, characters, contrast, drawn, words_of

_SOLID = 128
_SHOWS = 24
_MOST_HIDDEN = 0.2  # of the ink in a character's box, which includes that of any text written in its place


def painted_over(given: Viewer, at: int) -> Iterator[Finding]:
    """Figures are passed over: a label in one may rightly lie behind a shape."""
    with given.page(at) as page:
        letters, whole = characters(page), drawn(page)
        objects = list(page.get_objects(max_depth=1))
        texts = [one for one in objects if one.type == raw.FPDF_PAGEOBJ_TEXT]
        _show(texts, False)
        without = drawn(page)
        _show(texts, True)
        _show([one for one in objects if one.type != raw.FPDF_PAGEOBJ_TEXT], False)
        # What is the same on white paper and on black is ink, whatever its colour.
        ink = contrast(drawn(page), drawn(page, paper=0)) < WHITE - _SOLID
    hidden = ink & (contrast(whole, without) < _SHOWS)
    lost = {index for index, one in enumerate(letters) if hidden[one.area].sum() > _MOST_HIDDEN * ink[one.area].sum()}
    if lost:
        yield Finding(
            at + 1, tr("page {at}: {letters} is painted over", at=at + 1, letters=quoted(words_of(letters, lost)))
        )


def _show(objects: list[pypdfium2.PdfObject], is_shown: bool) -> None:
    for one in objects:
        raw.FPDFPageObj_SetIsActive(one, is_shown)
