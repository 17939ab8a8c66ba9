"""Blocks as paragraphs and tables."""

from dataclasses import replace
from itertools import groupby
from typing import assert_never

from calcdocs.document import model
from calcdocs.document.inlines import plain_text, without_links
from calcdocs.document.model import Blocks
from calcdocs.output.markup.columns import SIDE_SHARES
from calcdocs.output.markup.fitting import role_of, wanted_width
from calcdocs.output.maths import Maths
from calcdocs.output.word import elements
from calcdocs.output.word.elements import Children, cell, length, paragraph, row, rules, spacer, table, twips, w
from calcdocs.output.word.equations import write_equation
from calcdocs.output.word.inlines import InlineWriter
from calcdocs.output.word.pictures import Album, pages_of
from calcdocs.output.word.place import Place
from calcdocs.output.word.styles import CELL_PADDING, REVISION_BAR, TEXT_SIZE
from calcdocs.output.word.tables import write_table

_STYLES = {"body": "BodyText", "lead": "Lead", "note": "Note"}
_INDENT = 2 * TEXT_SIZE
_RULE_GAP = 6  # points between a rule at the left and the text
_CAPTION_ROOM = 90.0


class BlockWriter:
    def __init__(self, inlines: InlineWriter, maths: Maths, album: Album, *, is_dense: bool) -> None:
        self._is_dense = is_dense
        self._inlines = inlines
        self._maths = maths
        self._album = album
        self.lists: list[int | None] = []  # the first number of each list; None for bullets

    def write(self, blocks: Blocks, place: Place, *, together: bool = False) -> str:
        parts: list[str] = []
        for number, block in enumerate(blocks, 1):
            following = blocks[number] if number < len(blocks) else None
            is_remarked = isinstance(following, model.Paragraph) and following.role == "note"
            opens = number > 1 and _goes_on_from(blocks[number - 2], block)
            keep = place.keep if following is None else (together or is_remarked or opens) and not place.in_cell
            parts.append(self._block(block, replace(place, keep=keep)))
        return _apart(parts)

    def _block(self, block: model.Block, place: Place) -> str:
        match block:
            case model.Heading():
                return self._heading(block, place)
            case model.Paragraph():
                return self._paragraph(block, place)
            case model.ItemList():
                return self._list(block, place)
            case model.Code():
                lines = (part for line in block.text.expandtabs(4).splitlines() for part in (model.LineBreak(), line))
                return self._inlines.paragraph(tuple(lines)[1:], 0, "Code", **place.layout())
            case model.Equation():
                return write_equation(block, place, self._inlines, self._maths)
            case model.Table():
                return write_table(block, place, self._inlines)
            case model.Figure():
                return self._figure(block, place)
            case model.Division():
                return self._division(block, place)
            case model.SideBySide():
                return self._side_by_side(block, place)
            case model.Contents():
                return self._contents(block, place)
            case model.AppendedPdf():  # in a list or a cell, where it cannot have pages of its own
                pages = (model.Picture(page.data, page.media_type, block.source) for page in pages_of(block))
                return self.write(tuple(map(model.Figure, pages)), place)
            case model.PageBreak():
                return spacer(pageBreakBefore=True)
        assert_never(block)

    def _heading(self, heading: model.Heading, place: Place, **layout: object) -> str:
        self._inlines.mark(heading.anchor)
        style = f"Heading{min(max(heading.level, 1), 6)}"
        width = place.width / TEXT_SIZE / 1.5
        return self._inlines.paragraph(_numbered(heading), width, style, pageBreakBefore=heading.new_page, **layout)

    def _paragraph(self, block: model.Paragraph, place: Place) -> str:
        self._inlines.mark(block.anchor)
        layout = place.layout(keep=block.role == "lead", indent=TEXT_SIZE * (block.role == "note"))
        style = "Compact" if place.in_cell and block.role == "body" else _STYLES[block.role]
        return self._inlines.paragraph(block.content, place.width / TEXT_SIZE - 2, style, **layout)

    def _list(self, block: model.ItemList, place: Place) -> str:
        self.lists.append(block.start)
        inner, parts = replace(place.indented(_INDENT), keep=False), []
        marker = Children(w("ilvl", val=0) + w("numId", val=len(self.lists)))
        layout = {"numPr": marker, "ind": {"left": twips(inner.indent), "hanging": twips(0.8 * _INDENT)}}
        for item in block.items:
            first = item[0] if item and isinstance(item[0], model.Paragraph) else None
            self._inlines.mark(first.anchor if first else "")
            words = first.content if first else ()
            parts.append(self._inlines.paragraph(words, inner.width / TEXT_SIZE - 1, "ListParagraph", **layout))
            parts.append(self.write(item[1:] if first else item, inner))
        return "".join(parts)

    def _figure(self, figure: model.Figure, place: Place) -> str:
        self._inlines.mark(figure.anchor)
        picture = self._album.prepared(figure.picture)
        width = min(wanted_width(figure, picture, self._is_dense), place.width)
        drawing = self._album.drawing(picture, width, place.height - _CAPTION_ROOM, plain_text(figure.caption))
        written = paragraph(self._inlines.take_marks() + drawing, "Figure", **place.layout(keep=bool(figure.caption)))
        if figure.caption:
            written += self._inlines.paragraph(figure.caption, place.width / TEXT_SIZE, "Caption", **place.layout())
        return written

    def _division(self, division: model.Division, place: Place) -> str:
        self._inlines.mark(division.anchor)
        if division.role not in ("steps", "changed"):
            inner = place.indented(_INDENT) if division.role == "quote" else place
            return self.write(division.blocks, inner, together=role_of(division) == "together")
        parts = []
        for fits, blocks in groupby(division.blocks, _fits_a_cell):
            if fits:
                parts.append(self._ruled(tuple(blocks), place, division.role == "changed"))
            elif division.role == "changed":
                parts += [self._changed(block, place) for block in blocks]
            else:
                parts.append(self.write(tuple(blocks), place.indented(TEXT_SIZE + _RULE_GAP)))
        return _apart(parts)

    def _ruled(self, blocks: Blocks, place: Place, is_bar: bool) -> str:
        """A table of one column: a paragraph's own border would stop at each equation."""
        outer = place.indented(0 if is_bar and place.in_cell else -_RULE_GAP if is_bar else TEXT_SIZE)
        rows = []
        for block in blocks:
            is_lead = isinstance(block, model.Paragraph) and block.role == "lead" and not place.in_cell
            content = self._block(block, replace(outer.cell(outer.width - _RULE_GAP), keep=is_lead))
            rows.append(row([cell(content, outer.width)], cantSplit=_is_one_piece(block)))
        rule = rules("left", REVISION_BAR) if is_bar else rules("left", 0.5, "777777")
        margins = elements.cell_margins(_RULE_GAP, 0)
        return table(rows, [outer.width], "Layout", tblInd=length(outer.indent), tblBorders=rule, tblCellMar=margins)

    def _changed(self, block: model.Block, place: Place) -> str:
        if isinstance(block, model.Heading):
            return self._heading(block, place, pBdr=rules("left", REVISION_BAR, gap=_RULE_GAP))
        if isinstance(block, model.Table):
            block = replace(block, rows=tuple(replace(line, changed=True) for line in block.rows))
        elif isinstance(block, model.Division):
            block = replace(block, role="changed")
        return self._block(block, place)

    def _side_by_side(self, block: model.SideBySide, place: Place) -> str:
        widths = [place.width * share for share in SIDE_SHARES]
        headers = [self._inlines.paragraph(header, widths[-1] / TEXT_SIZE, "TableHeading") for header in block.headers]
        shaded = (cell(*each, shd=elements.shade("EEEEEE")) for each in zip(headers, widths, strict=True))
        rows = [row(shaded, cantSplit=True, tblHeader=True)]
        for sides in block.rows:
            pairs = zip(sides, widths, strict=True)
            rows.append(
                row(cell(self.write(side, place.cell(width - 2 * CELL_PADDING)), width) for side, width in pairs)
            )
        return spacer(6, keepNext=True) + table(rows, widths, "TableGrid", tblInd=length(place.indent)) + spacer(8)

    def _contents(self, contents: model.Contents, place: Place) -> str:
        parts = [self._inlines.paragraph((contents.title,), 0, "TOCHeading")]
        deepest = max((heading.level for heading in contents.headings), default=1)
        # Inside a TOC field, LibreOffice would not fill in the page numbers.
        start, end = map(elements.for_word_only, elements.field_marks(rf'TOC \o "1-{deepest}" \h \z'))
        for number, heading in enumerate(contents.headings, 1):
            words = (*without_links(_numbered(heading)), "\t", model.PageNumber(heading.anchor))
            entry = self._inlines.runs((model.Link(f"#{heading.anchor}", words),), place.width / TEXT_SIZE - 10)
            entry = start * (number == 1) + entry + end * (number == len(contents.headings))
            parts.append(paragraph(entry, f"TOC{min(heading.level, 3)}"))
        return "".join(parts)


def _numbered(heading: model.Heading) -> model.Inlines:
    """The number is text, like the references to it, so that the two cannot part."""
    return (f"{heading.number}\u2003", *heading.content) if heading.number else heading.content


def _goes_on_from(title: model.Block, block: model.Block) -> bool:
    """Whether `block` only adds words to a title, so that neither should end a page."""
    if not isinstance(block, model.Paragraph):
        return False
    is_lead = isinstance(title, model.Paragraph) and title.role == "lead"
    return isinstance(title, model.Heading) or (is_lead and block.role == "note")


def _fits_a_cell(block: model.Block) -> bool:
    """In a cell, a heading is missing from Word's navigation pane, and a table's header does not repeat."""
    return not any(
        isinstance(inner, model.Heading | model.PageBreak | model.SideBySide | model.Contents)
        or (isinstance(inner, model.Table) and inner.role != "legend")
        for inner in model.walk([block])
    )


def _is_one_piece(block: model.Block) -> bool:
    return isinstance(block, model.Equation) or (isinstance(block, model.Division) and role_of(block) == "together")


def _apart(parts: list[str]) -> str:
    """Word would make one table of two that touch."""
    joined: list[str] = []
    for part in filter(None, parts):
        if joined and joined[-1].endswith("</w:tbl>") and part.startswith("<w:tbl>"):
            joined.append(spacer())
        joined.append(part)
    return "".join(joined)
