"""The steps from a document to a PDF. They run in a worker process."""

from collections.abc import Callable, Mapping
from contextlib import nullcontext
from dataclasses import replace

from calcdocs.document.model import Document
from calcdocs.errors import CalcError
from calcdocs.output.design import Template
from calcdocs.output.fonts import Fonts
from calcdocs.output.markup import BlockWriter, Sheet
from calcdocs.output.maths import Maths
from calcdocs.output.pdf.assembly import assemble
from calcdocs.output.pdf.chapters import Chapter, likely_pages
from calcdocs.output.pdf.layout import PROBE, Layout
from calcdocs.output.pdf.margins import reused_margins
from calcdocs.output.pdf.paper import Paper
from calcdocs.output.pdf.stamps import Stamps
from calcdocs.output.pdf.writer import RenderedPdf
from calcdocs.output.typesetter import Typesetter

_ATTEMPTS = 5
_EMPTY_MARGINS = "@page{@top-center{content:none}@bottom-center{content:none}}"
# A heading at the top of a document's first page would keep the space above it.
_PAGE_BEFORE = '<div class="appended"></div>'


def render_report(document: Document, chapters: Mapping[range, Chapter]) -> RenderedPdf:
    """`chapters` stand for the blocks at their indexes."""
    press, spans = _Press(document), sorted(chapters, key=lambda span: span.start)

    def body(writer: BlockWriter) -> str:
        parts, start = [], 0
        for span in spans:
            parts += [writer.html(document.blocks[start : span.start], press.sheet.usual), _room_for(chapters[span])]
            start = span.stop
        return "".join(parts) + writer.html(document.blocks[start:], press.sheet.usual)

    digits = max(2, len(str(int(likely_pages(document.blocks)))))
    layout, paper = press.lay_out(body, digits)
    if (needed := len(str(len(layout.marks)))) > digits and paper.has_page_numbers:
        layout, paper = press.lay_out(body, needed)
    laid_out = layout.finish(press.fonts.serif, (page for span in spans for page in chapters[span].pages))
    attached = {name: one(layout.pages) if callable(one) else one for name, one in document.attachments.items()}
    files = (chapters[span].data for span in spans)
    data = assemble(laid_out, layout.marks, press.stamps.resources, paper.appended_pdfs, files, attached)
    return RenderedPdf(data, layout.pages, len(layout.marks))


def render_chapter(document: Document) -> Chapter | None:
    """None if it has a fault. That is met again in the report, where it can be told with its page number."""
    try:
        press = _Press(document, is_chapter=True)
        layout, _ = press.lay_out(lambda writer: _PAGE_BEFORE + writer.html(document.blocks, press.sheet.usual), 0)
        chapter = layout.finish_chapter()
    except CalcError:
        return None
    return replace(chapter, data=assemble(chapter.data, layout.marks, press.stamps.resources))


def _room_for(chapter: Chapter) -> str:
    return "".join(f'<div class="appended {page.name}" data-chapter=""></div>' for page in chapter.pages)


class _Press:
    def __init__(self, document: Document, *, is_chapter: bool = False) -> None:
        self.fonts = Fonts(document.design)
        self._template, self.stamps = Template(document, self.fonts), Stamps(Typesetter(self.fonts))
        self._is_chapter = is_chapter
        self._css = self._template.css("print") + _EMPTY_MARGINS * is_chapter
        self.sheet = Sheet.of(document)
        if self._template.is_overridden:
            self.sheet = self._layout("", PROBE, Paper(self.stamps, 1)).probed_sheet()

    def lay_out(self, write: Callable[[BlockWriter], str], page_digits: int) -> tuple[Layout, Paper]:
        allowance = 1.01
        # Nearly always once: again only if a formula is wider than estimated.
        for _ in range(_ATTEMPTS):
            paper = Paper(self.stamps, page_digits)
            body = paper.typeset(write(BlockWriter(paper, self.fonts, Maths(self.fonts, allowance), self.sheet)))
            if paper.overrun <= 1:
                front = "" if self._is_chapter else self._template.front(paper.picture_url)
                return self._layout(front, body, paper), paper
            allowance *= paper.overrun + 0.02
        raise CalcError("A formula is wider than the page and cannot be broken.", "Split the longest one into steps.")

    def _layout(self, front: str, body: str, paper: Paper) -> Layout:
        faces = self._template.font_faces(front + body + self._css, paper.file_url)
        page = self._template.page("<style>" + faces + self._css.replace("</", "<\\/") + "</style>", front)
        with nullcontext() if self._template.is_overridden else reused_margins():
            return Layout(page, body, paper.files, paper.images)
