"""Lists the stamps and comments on a PDF's pages, and finds those that cover what is printed.

Each annotated page is drawn three times: bare, with its annotations, and as the annotations alone. Print is covered
where the last two look the same. That holds for any colour, and lets a highlighter pass.
"""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
import pikepdf
from pikepdf import Name

from calcdocs.messages import tr
from calcdocs.revision.pages.findings import Finding, named, quoted
from calcdocs.revision.pages.viewer import (
    PIXELS_PER_MM,
    WHITE,
    Box,
    Mask,
    Viewer,
    area_of,
    characters,
    contrast,
    words_of,
)

_KINDS = {
    "/Text": tr("note"),
    "/FreeText": tr("text box"),
    "/Square": tr("rectangle"),
    "/Circle": tr("ellipse"),
    "/Ink": tr("pen mark"),
    "/StrikeOut": tr("strike-out"),
    "/Widget": tr("signature or form field"),
    "/FileAttachment": tr("attached file"),
    "/Redact": tr("redaction"),
    "/Stamp": tr("stamp"),
    "/Highlight": tr("highlight"),
    "/Underline": tr("underline"),
    "/Line": tr("line"),
    "/Polygon": tr("polygon"),
    "/Link": tr("link"),
}
# Of annotations that bring no appearance of their own: what PDFium draws, and what a viewer shows as a small icon.
_DRAWN = ("/Circle", "/Highlight", "/Ink", "/Square", "/Squiggly", "/StrikeOut", "/Underline")
_ICONS = ("/Text", "/FileAttachment", "/Sound", "/Caret")
_PRINTS = 4  # the only flag of an annotation that is seen both on screen and on paper
_INK = 64
_SHOWS_THROUGH = 0.35  # of the print's contrast
_MOST_OF_A_CHARACTER = 1 / 3
_MOST_OF_A_DRAWING = PIXELS_PER_MM**2  # 1 mm², which a pen that crosses a few rules stays under
_SHORTEST_RULE = round(8 * PIXELS_PER_MM)


@dataclass(frozen=True, slots=True)
class _Mark:
    name: str
    box: Box


def annotation_findings(given: Viewer) -> Iterator[Finding]:
    marks = {at: found for at, page in enumerate(given.pdf.pages) if (found := list(map(_mark, _added(page))))}
    if not marks:
        return
    with Viewer(_exposed(given.data, blank=False)) as marked, Viewer(_exposed(given.data, blank=True)) as alone:
        for at, on_page in marks.items():
            yield from _judged(given, at, on_page, marked, alone)


def _judged(given: Viewer, at: int, marks: list[_Mark], marked: Viewer, alone: Viewer) -> Iterator[Finding]:
    darkness = contrast(given.pixels(at), WHITE)
    ink, paint = darkness > _INK, alone.pixels(at, annotated=True)
    hidden = ink & (contrast(marked.pixels(at, annotated=True), paint) < _SHOWS_THROUGH * darkness)
    # A stroke in black could pass for print, and make a 7 of a 1, however little it hides.
    disguised = hidden & (np.ptp(paint, axis=2) < _INK)
    # A seal may be larger than its box on the cover.
    drawing = hidden & ~_rules(ink) if at == 0 else hidden.copy()
    with given.page(at) as page:
        letters, areas = characters(page), [area_of(page, mark.box) for mark in marks]
    covered = set()
    for index, letter in enumerate(letters):
        drawing[letter.area] = False
        if hidden[letter.area].sum() > _MOST_OF_A_CHARACTER * ink[letter.area].sum() or disguised[letter.area].any():
            covered.add(index)
    for mark, area in zip(marks, areas, strict=True):
        own = np.zeros_like(hidden)
        own[area] = hidden[area]
        if under := {index for index in covered if own[letters[index].area].any()}:
            words = quoted(words_of(letters, under))
            yield Finding(at + 1, tr("page {at}: {name} covers {words}", at=at + 1, name=mark.name, words=words))
        elif drawing[area].sum() > _MOST_OF_A_DRAWING:
            yield Finding(
                at + 1, tr("page {at}: {name} covers part of a figure or of a table's lines", at=at + 1, name=mark.name)
            )
        else:
            yield Finding(at + 1, named([at + 1]) + ": " + mark.name, alters=False)


def _rules(ink: Mask) -> Mask:
    """The ink in long, straight runs."""
    found = np.zeros_like(ink)
    for lines, marked in ((ink, found), (ink.T, found.T)):
        edges = np.diff(np.pad(lines, ((0, 0), (1, 1))).astype(np.int8))
        for (line, start), (_, stop) in zip(np.argwhere(edges > 0), np.argwhere(edges < 0), strict=True):
            marked[line, start:stop] |= stop - start >= _SHORTEST_RULE
    return found


def _added(page: pikepdf.Page) -> Iterator[Any]:
    """Not the report's own links, which draw nothing, nor the windows in which notes open."""
    listed = page.obj.get("/Annots")
    for one in listed if isinstance(listed, pikepdf.Array) else ():
        if isinstance(one, pikepdf.Dictionary):
            is_unseen = _kind(one) == "/Popup" or (_kind(one) == "/Link" and not _border(one))
            if "/AP" in one or not is_unseen:
                yield one


def _mark(annotation: Any) -> _Mark:
    author, words = (annotation.get(key) for key in ("/T", "/Contents"))
    name = _KINDS.get(_kind(annotation)) or tr("annotation")
    name += f" {quoted(_text(words))}" if _text(words) else ""
    name += tr(" by {author}", author=quoted(_text(author))) if _text(author) and _kind(annotation) != "/Widget" else ""
    return _Mark(name, _box(annotation))


def _exposed(data: bytes, *, blank: bool) -> bytes:
    """The PDF with every annotation in view, and if `blank`, with nothing else on its pages."""
    with pikepdf.open(io.BytesIO(data)) as pdf, io.BytesIO() as output:
        # Pages may share an annotation, so none is changed in place.
        for page in pdf.pages:
            shown = [pdf.make_indirect(part) for one in _added(page) for part in _as_drawn(one)]
            page.obj.Annots = pikepdf.Array(shown)
            if blank:
                page.obj.Contents = pdf.make_stream(b"")
        pdf.save(output, compress_streams=False, stream_decode_level=pikepdf.StreamDecodeLevel.none)
        return output.getvalue()


def _as_drawn(annotation: Any) -> Iterator[pikepdf.Dictionary]:
    """Annotations that PDFium draws, for the most that any viewer or printer might make of this one."""
    kind, copy = _kind(annotation), pikepdf.Dictionary({key: one for key, one in annotation.items() if key != "/OC"})
    copy.F = _PRINTS
    points = _numbers(annotation.get("/L") or annotation.get("/Vertices"))
    if "/AP" in annotation:
        copy.Subtype = Name.Highlight if kind == "/Highlight" else Name.Stamp
    elif kind == "/Link":
        copy.Subtype = Name.Square
    elif points and (kind != "/Polygon" or "/IC" not in annotation):
        copy.Subtype, copy.InkList = Name.Ink, [points + points[:2] * (kind == "/Polygon")]
    elif kind in _ICONS:
        return
    elif kind not in _DRAWN:
        yield _opaque(_box(annotation))
        return
    yield copy
    if kind == "/FreeText":  # words on top of words are unreadable even without a background
        left, bottom, right, top = _box(annotation)
        inset = [max(0, one) for one in (*_numbers(annotation.get("/RD")), 0, 0, 0, 0)]
        yield _opaque((left + inset[0], bottom + inset[1], right - inset[2], top - inset[3]))


def _opaque(box: Box) -> pikepdf.Dictionary:
    return pikepdf.Dictionary(Subtype=Name.Square, Rect=box, IC=[1, 1, 1], Border=[0, 0, 0], F=_PRINTS)


def _kind(annotation: Any) -> str:
    kind = annotation.get("/Subtype")
    return bytes(kind).decode(errors="replace") if isinstance(kind, Name) else ""


def _border(annotation: Any) -> float:
    style = annotation.get("/BS")
    widths = _numbers(pikepdf.Array([style.get("/W", 1)])) if isinstance(style, pikepdf.Dictionary) else []
    return [*widths, *_numbers(annotation.get("/Border"))[2:3], 1][0]


def _box(annotation: Any) -> Box:
    x, y, other_x, other_y = [*_numbers(annotation.get("/Rect")), 0, 0, 0, 0][:4]
    return min(x, other_x), min(y, other_y), max(x, other_x), max(y, other_y)


def _numbers(array: Any) -> list[float]:
    """Kept to a size that pixels can count."""
    members = array if isinstance(array, pikepdf.Array) else ()
    return [max(-1e6, min(float(one), 1e6)) for one in members if isinstance(one, int | float | Decimal)]


def _text(item: Any) -> str:
    try:
        return str(item).strip() if isinstance(item, pikepdf.String) else ""
    except UnicodeError:
        return ""
