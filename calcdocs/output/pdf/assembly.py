"""pikepdf's part: adds the stamps' fonts, revision bars, chapters and other files to WeasyPrint's PDF."""

import io
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from typing import Any

import pikepdf

from calcdocs.output.pdf.finishing import saved, without_actions
from calcdocs.output.pdf.layout import PageMarks
from calcdocs.output.pdf.stamps import Resources, as_form


def assemble(
    laid_out: bytes,
    marks: list[PageMarks],
    stamp_resources: Resources,
    appended: Iterable[pikepdf.Pdf] = (),
    chapters: Iterable[bytes] = (),
    attachments: Callable[[pikepdf.Pdf], Mapping[str, bytes]] = lambda _: {},
) -> bytes:
    """`attachments` is given the PDF when its pages are finished."""
    with pikepdf.open(io.BytesIO(laid_out)) as pdf, ExitStack() as files:
        _add_resources(pdf, stamp_resources)
        apart = (page for data in chapters for page in files.enter_context(pikepdf.open(io.BytesIO(data))).pages)
        foreign = (page for other in appended for page in other.pages)
        for at, (page, mark) in enumerate(zip(list(pdf.pages), marks, strict=True)):
            if mark.is_appended:
                pdf.pages[at] = without_actions(next(foreign))
            elif mark.chapter_page:
                _fill(pdf, page, next(apart))
            elif mark.bars:
                lines = "".join(f"{x:.2f} {top:.2f} m {x:.2f} {bottom:.2f} l " for x, top, bottom in mark.bars)
                page.contents_add(f"q 0 G 1.5 w {lines}S Q\n".encode(), prepend=True)
        return saved(pdf, attachments(pdf))


def _add_resources(pdf: pikepdf.Pdf, added: Resources) -> None:
    """WeasyPrint's pages share one list of resources, and each of its groups has its own."""
    groups = [item for item in pdf.objects if isinstance(item, pikepdf.Stream) and "/Group" in item]
    for owner in (pdf.pages[0].obj, *groups):
        for kind, named in added.items():
            copies = {name: pdf.copy_foreign(one) for name, one in named.items()}
            owner.Resources[kind] = _extended(owner.Resources.get(kind, {}), copies)


def _fill(pdf: pikepdf.Pdf, page: pikepdf.Page, source: pikepdf.Page) -> None:
    """Gives a chapter's page to one that has only its margins. Viewers find text best outside a form."""
    margins = as_form(page)
    source.contents_coalesce()
    copy = pdf.copy_foreign(source.obj)
    page.obj.Contents = pikepdf.Array([pdf.make_stream(b"q\n"), copy.Contents, pdf.make_stream(b"\nQ /margins Do")])
    forms = _extended(copy.Resources.XObject, {"/margins": margins})
    page.obj.Resources = _extended(copy.Resources, {"/XObject": forms})


def _extended(shared: pikepdf.Object | dict[str, Any], more: Mapping[str, pikepdf.Object]) -> pikepdf.Dictionary:
    """A copy, since other pages may hold the same dictionary."""
    return pikepdf.Dictionary({**dict(shared.items()), **more})
