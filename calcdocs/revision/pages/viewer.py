"""A PDF's pages as a reader meets them: their words and their pixels."""

import ctypes
import io
import math
import unicodedata
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pikepdf
import pypdfium2
from numpy.typing import NDArray
from pypdfium2 import raw

from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.output.pdf.digests import page_digests

Pixels = NDArray[np.int16]  # rows, columns and colours
Mask = NDArray[np.bool_]
Area = tuple[slice, slice]  # rows and columns
Box = tuple[float, float, float, float]  # left, bottom, right and top, in the page's points

PIXELS_PER_MM = 144 / 25.4
WHITE = 255
_MOST_PIXELS = 16e6  # a drawing larger than A1 is seen less finely
_SAME_TONE = 24


@dataclass(frozen=True, slots=True)
class Character:
    text: str
    area: Area


class Viewer:
    """Pages are counted from 0."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self._texts: dict[int, str] = {}

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            self.pdf = stack.enter_context(pikepdf.open(io.BytesIO(self.data)))
            self._document = stack.enter_context(closing(pypdfium2.PdfDocument(self.data)))
            if len(self._document) != len(self.pdf.pages):
                raise pikepdf.PdfError("viewers would not agree on its pages")  # not a message
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *exception: object) -> None:
        self._stack.close()

    def __len__(self) -> int:
        return len(self._document)

    @cached_property
    def digests(self) -> list[str]:
        return page_digests(self.pdf)

    def page(self, at: int) -> "closing[pypdfium2.PdfPage]":
        """Read afresh, so that it may be changed."""
        return closing(self._document[at])

    def text(self, at: int) -> str:
        """With maths letters as plain ones, and a space before an exponent, which would read as one more digit."""
        if at not in self._texts:
            with self.page(at) as page, closing(page.get_textpage()) as text:
                self._texts[at] = unicodedata.normalize("NFKC", "".join(_spelled(text)))
        return self._texts[at]

    def lost_bookmarks(self) -> list[str]:
        """The titles of those that lead to no page of this file. None if all do: some programs drop every target."""
        targets = [(one, one.get_dest()) for one in self._document.get_toc()]
        lost = [one.get_title() for one, target in targets if target is None or target.get_index() is None]
        return lost if len(lost) < len(targets) else []

    def pixels(self, at: int, *, annotated: bool = False) -> Pixels:
        with self.page(at) as page:
            return drawn(page, annotated=annotated)


@contextmanager
def refusing_damage(name: str) -> Iterator[None]:
    try:
        yield
    except (pikepdf.PdfError, pypdfium2.PdfiumError):
        remedy = tr("Fetch it again. To verify its values alone, give the results.json that was built with it.")
        raise CalcError(tr("The pages of this PDF are damaged and cannot be read."), remedy, file=name) from None


def drawn(page: pypdfium2.PdfPage, *, annotated: bool = False, paper: int = WHITE) -> Pixels:
    fill = (paper, paper, paper, 255)
    with closing(page.render(_scale(page), draw_annots=annotated, may_draw_forms=False, fill_color=fill)) as bitmap:
        return np.array(bitmap.to_numpy()[:, :, :3], dtype=np.int16)


def area_of(page: pypdfium2.PdfPage, box: Box) -> Area:
    """The pixels of `drawn` that a box takes up, however the page is turned or cropped."""
    width, height = (math.ceil(side * _scale(page)) for side in page.get_size())
    converter = pypdfium2.PdfPosConv(page, (0, 0, width, height, 0))
    columns, rows = map(sorted, zip(converter.to_bitmap(*box[:2]), converter.to_bitmap(*box[2:]), strict=True))
    return slice(max(rows[0], 0), max(rows[1] + 1, 0)), slice(max(columns[0], 0), max(columns[1] + 1, 0))


def characters(page: pypdfium2.PdfPage) -> list[Character]:
    """Spaces too, which take up no area."""
    found = []
    with closing(page.get_textpage()) as text:
        for at in range(text.count_chars()):
            letter = _letter(text, at)
            area = (slice(0), slice(0)) if letter.isspace() else area_of(page, text.get_charbox(at))
            found.append(Character(letter, area))
    return found


def words_of(all_characters: list[Character], chosen: set[int]) -> str:
    """The characters at those indexes, with a space for each gap."""
    spelled = "".join(one.text if at in chosen else " " for at, one in enumerate(all_characters))
    return unicodedata.normalize("NFKC", spelled.encode("utf-16", "surrogatepass").decode("utf-16", "replace"))


def contrast(one: Pixels, other: Pixels | int) -> Pixels:
    """For each pixel, the largest difference in any colour."""
    difference = np.abs(one - other)
    return np.maximum(np.maximum(difference[:, :, 0], difference[:, :, 1]), difference[:, :, 2])


def look_alike(one: Pixels, other: Pixels) -> bool:
    """Ink may lie one pixel off: a program that writes a page anew rounds its coordinates."""
    if one.shape != other.shape:
        return False
    rows, columns = np.nonzero(contrast(one, other) > _SAME_TONE)
    for seen, model in ((one, other), (other, one)):
        padded = np.pad(model, ((1, 1), (1, 1), (0, 0)), mode="edge")
        near = np.stack([padded[rows + down, columns + across] for down in range(3) for across in range(3)])
        tones = seen[rows, columns]
        if ((tones < near.min(axis=0) - _SAME_TONE) | (tones > near.max(axis=0) + _SAME_TONE)).any():
            return False
    return True


def _scale(page: pypdfium2.PdfPage) -> float:
    width, height = page.get_size()
    return float(min(2, math.sqrt(_MOST_PIXELS / max(width * height, 1))))


def _letter(text: pypdfium2.PdfTextPage, at: int) -> str:
    return chr(min(raw.FPDFText_GetUnicode(text, at), 0x10FFFF))


def _spelled(text: pypdfium2.PdfTextPage) -> str:
    letters, x, y, baseline = [], ctypes.c_double(), ctypes.c_double(), None
    for at in range(text.count_chars()):
        letter = _letter(text, at)
        if letter.isdigit():
            raw.FPDFText_GetCharOrigin(text, at, x, y)
            if baseline is not None and abs(y.value - baseline) > 1:
                letters.append(" ")
        baseline = y.value if letter.isdigit() else None
        letters.append(letter)
    return "".join(letters).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
