"""Blocks as HTML that is also well-formed XML."""

from html import escape
from typing import assert_never

from calcdocs.document import model
from calcdocs.document.inlines import without_links
from calcdocs.document.model import Blocks
from calcdocs.output.fonts import Fonts
from calcdocs.output.markup.columns import SIDE_SHARES
from calcdocs.output.markup.fitting import LARGEST_HEADING, Fitter, role_of
from calcdocs.output.markup.inlines import InlineWriter, anchor_attribute, link_to
from calcdocs.output.markup.medium import Area, Medium, Sheet
from calcdocs.output.markup.tables import TableWriter
from calcdocs.output.maths import Maths
from calcdocs.output.pictures import check_picture


class BlockWriter:
    def __init__(self, medium: Medium, fonts: Fonts, maths: Maths, sheet: Sheet) -> None:
        self._medium = medium
        self._fonts = fonts
        self._sheet = sheet
        self._inlines = InlineWriter(medium, fonts, maths, sheet.verdicts)
        self._fitter = Fitter(fonts, maths, sheet, medium.page_number_text)
        self._tables = TableWriter(self._inlines, self._fitter)

    def html(self, blocks: Blocks, area: Area) -> str:
        """The blocks of a whole document."""
        return self._blocks(blocks, area, is_page_new=True)

    def _blocks(self, blocks: Blocks, area: Area, *, is_page_new: bool = False) -> str:
        parts, is_outermost = [], is_page_new
        for block, following in zip(blocks, (*blocks[1:], None), strict=False):
            if isinstance(block, model.Figure) and is_outermost and self._medium.shrinks_figures():
                parts.append(self._figure(block, area, gap=1.6 if isinstance(following, model.Heading) else 0.8))
            elif not (is_page_new and isinstance(block, model.PageBreak)):  # which would leave a page blank
                parts.append(self._block(block, area))
            is_turned = isinstance(block, model.Division) and block.role == "landscape"
            is_page_new = is_turned or isinstance(block, (model.PageBreak, model.AppendedPdf, model.Contents))
        return "".join(parts)

    def _block(self, block: model.Block, area: Area) -> str:
        width = area.width / self._sheet.text_size
        match block:
            case model.Heading():
                return self._heading(block, width)
            case model.Paragraph():
                start, ending = self._fitter.with_ending_apart(block.content, width)
                content = self._inlines.html(start, width - 1)
                content += f'<span class="ending">{self._inlines.text(ending)}</span>' if ending else ""
                return f'<p class="{block.role}"{anchor_attribute(block.anchor)}>{content}</p>'
            case model.ItemList():
                inner = self._fitter.inside("list", area)
                items = "".join(f"<li>{self._blocks(item, inner)}</li>" for item in block.items)
                if block.start is None:
                    return f"<ul>{items}</ul>"
                return f'<ol style="counter-reset:list-item {block.start - 1}" start="{block.start}">{items}</ol>'
            case model.Code():
                return f"<pre>{self._inlines.text(block.text.expandtabs(4))}</pre>"
            case model.Equation():
                return self._equation(block, width)
            case model.Table():
                return self._tables.html(block, self._fitter.table_room(block, area))
            case model.Figure():
                return self._figure(block, area)
            case model.Division():
                content = self._blocks(block.blocks, self._fitter.inside(block.role, area))
                return f'<div class="{role_of(block)}"{anchor_attribute(block.anchor)}>{content}</div>'
            case model.SideBySide():
                return self._side_by_side(block, area)
            case model.Contents():
                return self._contents(block, width, self._fitter.has_close_lines(block, area))
            case model.AppendedPdf():
                return self._medium.appended(block)
            case model.PageBreak():
                return '<div class="page-break"></div>'
        assert_never(block)

    def _heading(self, heading: model.Heading, width: float) -> str:
        tag = f"h{min(max(heading.level, 1), 6)}"
        number = f'<span class="number">{self._inlines.text(heading.number)}</span> ' if heading.number else ""
        title = self._fitter.bookmark(heading)
        attributes = anchor_attribute(heading.anchor) + (' class="new-page"' if heading.new_page else "")
        content = self._inlines.html(heading.content, width / LARGEST_HEADING)
        return f'<{tag}{attributes} data-title="{escape(title)}">{number}{content}</{tag}>'

    def _equation(self, equation: model.Equation, width: float) -> str:
        fitted = self._fitter.equation(equation, width)
        below = f'<p class="tail">{self._inlines.html(fitted.below, width)}</p>' if fitted.below else ""
        tail = self._inlines.html(fitted.tail, width / 2)
        if fitted.label_width:
            classes, words = "equation one-line", self._inlines.html(equation.label, width)
            label = f'<p class="label" style="width:{fitted.label_width:g}em">{words}</p>'
            if equation.citation:
                tail = f'<span class="cited">{self._inlines.html(equation.citation, width)}</span>{tail}'
        else:
            classes, label = "equation narrow" if fitted.is_narrow else "equation", self._label(equation, width)
        body = self._medium.equation(fitted.lines, fitted.room, tail, fitted.tail_width)
        return f'<div class="{classes}"{anchor_attribute(equation.anchor)}>{label}{body}{below}</div>'

    def _label(self, equation: model.Equation, width: float) -> str:
        label, citation = (self._inlines.html(part, width - 1) for part in (equation.label, equation.citation))
        if not citation:
            return f'<p class="label">{label}</p>' if label else ""
        if label and self._fitter.has_citation_beside_label(equation, width):
            return f'<p class="label">{label}<span class="citation">{citation}</span></p>'
        return (f'<p class="label">{label}</p>' if label else "") + f'<p class="citation">{citation}</p>'

    def _figure(self, figure: model.Figure, area: Area, gap: float | None = None) -> str:
        """With the `gap` under it, in em, it may shrink."""
        picture = check_picture(figure.picture, self._fonts)
        width = self._fitter.figure_width(figure, picture, area)
        height, attributes = width * picture.height / picture.width, anchor_attribute(figure.anchor)
        if gap is not None and (scale := self._fitter.least_figure_scale(height, area)) < 1:
            margin = height * (1 - scale) + gap * self._sheet.text_size
            attributes += f' data-grows="{1 / scale:.4f}" style="margin-bottom:{margin:.2f}pt"'
            width *= scale
        image = (
            f'<img src="{self._medium.picture_url(picture)}" alt="{escape(self._fitter.plain(figure.caption))}" '
            f'style="width:{width:.2f}pt"/>'
        )
        caption = self._inlines.html(figure.caption, area.width / self._sheet.text_size)
        below = f"<figcaption>{caption}</figcaption>" if caption else ""
        return f"<figure{attributes}>{image}{below}</figure>"

    def _side_by_side(self, block: model.SideBySide, area: Area) -> str:
        areas = self._fitter.sides(area)
        parts = [
            '<table class="sides">',
            *(f'<col style="width:{share:.0%}"/>' for share in SIDE_SHARES),
            "<thead><tr>",
        ]
        for header, inner in zip(block.headers, areas, strict=True):
            parts.append(f"<th>{self._inlines.html(header, inner.width / self._sheet.text_size)}</th>")
        parts.append("</tr></thead>")
        for row in block.rows:
            cells = (f"<td>{self._blocks(blocks, inner)}</td>" for blocks, inner in zip(row, areas, strict=True))
            parts.append(f"<tbody><tr>{''.join(cells)}</tr></tbody>")
        return "".join(parts) + "</table>"

    def _contents(self, contents: model.Contents, width: float, is_close: bool) -> str:
        opening = '<nav class="close">' if is_close else "<nav>"
        parts = [f'{opening}<p class="title">{self._inlines.text(contents.title)}</p>']
        for heading in contents.headings:
            number = self._inlines.text(heading.number + "\u3000") if heading.number else ""
            words = link_to(heading.anchor, number + self._inlines.html(without_links(heading.content), width - 10))
            page = self._medium.page_number(model.PageNumber(heading.anchor, ""))
            parts.append(f'<p class="entry level{min(heading.level, 3)}">{words}{page}</p>')
        return "".join(parts) + "</nav>"
