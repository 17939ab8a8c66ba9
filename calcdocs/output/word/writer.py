"""A document → its sections, each with its paper, header and footer → the file."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from calcdocs.document import layout
from calcdocs.document.model import AppendedPdf, Block, Blocks, Contents, Division, Document, walk
from calcdocs.output.fonts import Fonts
from calcdocs.output.markup.medium import COLUMN_GAP, Area, Sheet
from calcdocs.output.maths import Maths
from calcdocs.output.word import styles
from calcdocs.output.word.blocks import BlockWriter
from calcdocs.output.word.cover import write_cover, write_title_block
from calcdocs.output.word.elements import Children, field, paragraph, spacer, tab_stop, text_run, twips, w
from calcdocs.output.word.inlines import InlineWriter
from calcdocs.output.word.package import package
from calcdocs.output.word.pictures import Album, pages_of
from calcdocs.output.word.place import Place

_ALLOWANCE = 1.2  # Cambria Math is wider than the font that is measured, and LibreOffice sets formulas at 12 pt
_APPENDED_MARGIN = 8.0
_PAPER_LIMITS = (144.0, 1584.0)  # Word has no paper longer than 22 inches
_BLANK, _UPRIGHT, _TURNED = 1, 2, 3  # the numbers of the headers and footers


def render_docx(document: Document) -> bytes:
    fonts, sheet = Fonts(document.design), Sheet.of(document)
    fonts.require(document.title + document.author)
    maths, album = Maths(fonts, _ALLOWANCE), Album(fonts)
    inlines = InlineWriter(fonts, maths, sheet.verdicts)
    blocks = BlockWriter(inlines, maths, album, is_dense=sheet.is_dense)
    usual = Place(sheet.usual.width, sheet.usual.height)
    sections: list[tuple[str, str]] = []
    title_block = ""
    if document.cover and sheet.is_dense:
        title_block = write_title_block(document.cover, usual, inlines, album)
    elif document.cover:
        cover = write_cover(
            document.cover, usual, inlines, album, centred=document.language == "ja", is_tight=document.has_tight_cover
        )
        sections.append((cover, _paper(sheet.usual, sheet.margins, _BLANK)))
    for kind, members in groupby(_by_paper(document.blocks, _UPRIGHT), key=lambda member: member[0]):
        content = tuple(block for _, block in members)
        if kind == _BLANK:
            sections += [page for pdf in content if isinstance(pdf, AppendedPdf) for page in _appended(pdf, album)]
        else:
            area = sheet.landscape if kind == _TURNED else sheet.usual
            written = blocks.write(_with_break_after_contents(content), Place(area.width, area.height))
            marks = inlines.take_marks()
            sections.append((written + (marks and paragraph(marks, "Spacer")), _usual_paper(sheet, area, kind)))
    usual_paper = _usual_paper(sheet, sheet.usual, _UPRIGHT)
    if not sections or (title_block and sections[0][1] != usual_paper):
        sections.insert(0, ("", usual_paper))
    if title_block:
        paper = _usual_paper(sheet, sheet.usual, _UPRIGHT, bare_first_page=document.has_bare_first_page)
        sections[0] = title_block + sections[0][0], paper
    *earlier, (last, paper) = sections
    body = "".join(content + spacer(sectPr=Children(paper)) for content, paper in earlier)
    body += last + ("" if last.endswith("</w:p>") else spacer()) + w("sectPr", paper)
    footnotes = "".join(inlines.footnotes.values())
    parts = {
        "document": w("body", body),
        "styles": styles.styles(document, fonts),
        "settings": styles.settings(has_page_references="> PAGEREF " in body + footnotes),
        "fontTable": styles.font_table(),
        "numbering": styles.numbering(blocks.lists),
        "footnotes": styles.footnote_separators() + footnotes,
        f"header{_BLANK}": spacer(),
        f"footer{_BLANK}": spacer(),
    }
    page_number = text_run("– ", {}) + field("PAGE", text_run("1", {})) + text_run(" –", {})
    for kind, area in ((_UPRIGHT, sheet.usual), (_TURNED, sheet.landscape)):
        words = ("\t".join(document.header),)
        parts[f"header{kind}"] = inlines.paragraph(words, 0, "Header", tabs=tab_stop("right", sheet.line(area)))
        parts[f"footer{kind}"] = paragraph(page_number, "Footer")
    return package(document, parts, album.files)


def _by_paper(blocks: Blocks, kind: int) -> Iterator[tuple[int, Block]]:
    """Each block with the kind of page that it goes on. A division is cut where that changes."""
    for block in blocks:
        if isinstance(block, AppendedPdf):
            yield _BLANK, block
        elif isinstance(block, Division) and any(map(_has_own_paper, walk([block]))):
            inner = _by_paper(block.blocks, _TURNED if block.role == "landscape" else kind)
            for inner_kind, members in groupby(inner, key=lambda member: member[0]):
                if inner_kind == _BLANK:
                    yield from members
                else:
                    yield inner_kind, replace(block, blocks=tuple(member for _, member in members))
        else:
            yield kind, block


def _has_own_paper(block: Block) -> bool:
    return isinstance(block, AppendedPdf) or layout.is_landscape(block)


def _with_break_after_contents(blocks: Blocks) -> Blocks:
    for at, block in enumerate(blocks, 1):
        if isinstance(block, Contents):
            blocks = (*blocks[:at], *layout.on_a_new_page(blocks[at:]))
            break
    return layout.without_idle_breaks(blocks)


def _appended(pdf: AppendedPdf, album: Album) -> Iterator[tuple[str, str]]:
    """Each page as a picture, on paper of its own size."""
    for number, page in enumerate(pages_of(pdf), 1):
        shortest, longest = _PAPER_LIMITS
        scale = min(1.0, longest / max(page.width, page.height))
        area = Area(*(max(side * scale, shortest) - 2 * _APPENDED_MARGIN for side in (page.width, page.height)))
        drawing = album.drawing(page, area.width, area.height - _APPENDED_MARGIN, f"{pdf.name} ({number})")
        yield paragraph(drawing, "AppendedPage"), _paper(area, (_APPENDED_MARGIN,) * 4, _BLANK)


def _usual_paper(sheet: Sheet, area: Area, kind: int, *, bare_first_page: bool = False) -> str:
    whole = replace(area, width=sheet.line(area))
    return _paper(whole, sheet.margins, kind, sheet.columns, bare_first_page=bare_first_page)


def _paper(
    area: Area, margins: tuple[float, ...], kind: int, columns: int = 1, *, bare_first_page: bool = False
) -> str:
    top, right, bottom, left = map(twips, margins)
    width, height = twips(area.width + margins[1] + margins[3]), twips(area.height + margins[0] + margins[2])
    parts = [("header", "default", kind), ("footer", "default", kind)]
    parts += [("header", "first", _BLANK), ("footer", "first", kind)] * bare_first_page
    return (
        "".join(f'<w:{part}Reference w:type="{pages}" r:id="{part}{number}"/>' for part, pages, number in parts)
        + w("pgSz", w=width, h=height, orient="landscape" if width > height else "portrait")
        + w("pgMar", top=top, right=right, bottom=bottom, left=left, header=top // 2, footer=bottom // 2, gutter=0)
        + w("cols", num=columns, space=twips(COLUMN_GAP)) * (columns > 1)
        + w("titlePg") * bare_first_page
    )
