"""The steps from a document to a PDF."""

import io
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import pikepdf
import typst
from pikepdf import Name

from calcdocs.document.model import Document, Impression
from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.output.design import Template
from calcdocs.output.fonts import Fonts
from calcdocs.output.markup import Sheet
from calcdocs.output.markup.fitting import CELL_PADDING, Fitter
from calcdocs.output.markup.medium import COLUMN_GAP
from calcdocs.output.maths import Maths
from calcdocs.output.maths.widths import MATHS_SCALE
from calcdocs.output.pdf.chapters import likely_page_digits, may_shrink_figures
from calcdocs.output.pdf.digests import page_digests
from calcdocs.output.pdf.finishing import attachments_of, saved, without_actions
from calcdocs.output.pdf.fit import with_fitting_formulas
from calcdocs.output.pdf.pango import INSTALL_PANGO
from calcdocs.output.pdf.typeset.blocks import BlockWriter
from calcdocs.output.pdf.typeset.bounds import first_overflow
from calcdocs.output.pdf.typeset.faces import write_faces
from calcdocs.output.pdf.typeset.front import front
from calcdocs.output.pdf.typeset.marks import Findings, Marks
from calcdocs.output.pdf.typeset.values import array, call, points
from calcdocs.output.pdf.writer import RenderedPdf
from calcdocs.output.pictures import SVG, CheckedPicture, set_svg
from calcdocs.output.typesetter import Typesetter, quoted

_ENGINE = "typst"
_EMPTY_SVG = b'<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>'


@dataclass(frozen=True, slots=True)
class _Proof:
    pdf: pikepdf.Pdf  # with its marks resolved
    found: Findings
    appended_pdfs: list[pikepdf.Pdf]
    has_page_numbers: bool
    overflow: CalcError | None


def typeset_pdf(document: Document) -> RenderedPdf:
    fonts = Fonts(document.design)
    _refuse_own_design(Template(document, fonts))
    digits = likely_page_digits(document.blocks)
    proof = with_fitting_formulas(fonts, lambda maths: _attempt(document, fonts, maths, digits))
    if (needed := len(str(len(proof.pdf.pages)))) > digits and proof.has_page_numbers:
        proof = with_fitting_formulas(fonts, lambda maths: _attempt(document, fonts, maths, needed))
    if proof.overflow:
        raise proof.overflow
    with proof.pdf as pdf:
        foreign = (page for other in proof.appended_pdfs for page in other.pages)
        for at, page in zip(proof.found.appended, foreign, strict=True):
            _put_in_place(pdf, at, without_actions(page))
        _describe(pdf, document)
        impression = Impression(proof.found.pages, _ENGINE, page_digests(pdf))
        data = saved(pdf, attachments_of(document, impression))
        return RenderedPdf(data, impression.pages, len(pdf.pages), _ENGINE, impression.digests)


def _refuse_own_design(template: Template) -> None:
    if names := template.own_files_for_print():
        raise CalcError(
            tr(
                "Typst cannot follow the project's own {names}. Only WeasyPrint reads HTML and CSS.",
                names=", ".join(names),
            ),
            tr(
                "For the standard look, move those files out of templates/. To keep yours, build with --engine "
                "weasyprint, which needs Pango:\n{install_pango}",
                install_pango=INSTALL_PANGO,
            ),
            file=f"templates/{names[0]}",
        )


def _attempt(document: Document, fonts: Fonts, maths: Maths, page_digits: int) -> tuple[_Proof, float]:
    fitter, marks = Fitter(fonts, maths, Sheet.of(document), lambda _: "0" * page_digits), Marks()
    writer, margins = BlockWriter(fitter, marks, shrinks_figures=may_shrink_figures(document)), fitter.sheet.margins
    body = front(document, writer, fitter) + writer.markup(document.blocks)
    marks.require_pages()
    source = Path(__file__).with_name("pages.typ").read_text("utf-8") + writer.inlines.definitions() + body
    try:
        with tempfile.TemporaryDirectory(prefix="calcdocs-", ignore_cleanup_errors=True) as folder:
            folders, families = write_faces(fonts, set(source), Path(folder))
            setup = f"#let fonts={families}\n#let setup={_setup(document, fitter.sheet)}\n"
            run = partial(_run, Typesetter(fonts, folders), setup + source, Path(folder))
            pdf = pikepdf.open(io.BytesIO(data := run(writer.pictures)))
            found = marks.resolve(pdf)
            overflow = first_overflow(data, margins, found.appended)
            if overflow and writer.pictures:  # a drawing may hold words that its own edge cuts off
                overflow = first_overflow(run(_without_drawings(writer.pictures)), margins, found.appended)
    except OSError as error:
        remedy = tr("Check that the disk with temporary files has room.")
        raise CalcError(tr("The PDF could not be made: {error}.", error=error), remedy) from None
    return _Proof(pdf, found, writer.appended_pdfs, marks.has_page_numbers, overflow), found.overrun


def _without_drawings(pictures: Mapping[str, CheckedPicture]) -> dict[str, CheckedPicture]:
    return {name: replace(one, data=_EMPTY_SVG) if one.media_type == SVG else one for name, one in pictures.items()}


def _setup(document: Document, sheet: Sheet) -> str:
    return call(
        "",
        language=quoted(document.language),
        template=quoted(document.design.template),
        paper=array(map(points, sheet.paper(sheet.usual))),
        landscape_paper=array(map(points, sheet.paper(sheet.landscape))),
        columns=sheet.columns,
        column_gap=points(COLUMN_GAP),
        is_sheet=sheet.is_dense,
        has_bare_first_page=document.has_bare_first_page,
        has_tight_cover=document.has_tight_cover,
        margins=array(map(points, sheet.margins)),
        text_size=points(sheet.text_size),
        maths_scale=MATHS_SCALE,
        cell_padding=CELL_PADDING,
    )


def _run(typesetter: Typesetter, source: str, folder: Path, pictures: Mapping[str, CheckedPicture]) -> bytes:
    for name, picture in pictures.items():
        (folder / name).write_bytes(picture.data)
    try:
        return typesetter.run_in(folder, source)
    except typst.TypstError as error:
        for picture in pictures.values():
            if picture.media_type == SVG:
                set_svg(picture, typesetter)  # which names the file, if it is at fault
        remedy = tr("If a formula is the cause, write it with plainer LaTeX. If a picture is, save it again as a PNG.")
        raise CalcError(tr("The pages cannot be typeset: {message}.", message=error.message), remedy) from None


def _put_in_place(pdf: pikepdf.Pdf, at: int, foreign: pikepdf.Page) -> None:
    """The page stays the same object, since an anchor may point to it."""
    pdf.pages.append(foreign)
    page, copy = pdf.pages[at].obj, pdf.pages[-1].obj
    for key in set(page.keys()) - {"/Type", "/Parent"}:
        del page[key]
    for key in sorted(set(copy.keys()) - {"/Type", "/Parent"}):
        page[key] = copy[key]
    del pdf.pages[-1]


def _describe(pdf: pikepdf.Pdf, document: Document) -> None:
    """In place of Typst's own description, which has the time."""
    for key in (Name.Metadata, Name.PageLabels):
        if key in pdf.Root:
            del pdf.Root[key]
    del pdf.trailer[Name.ID]
    pdf.docinfo = pdf.make_indirect(pikepdf.Dictionary(Title=document.title, Author=document.author, Producer="Typst"))
    pdf.Root.Lang = document.language
