"""Markdown → blocks."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from markdown_it import MarkdownIt
from markdown_it.rules_block.table import escapedSplit
from markdown_it.tree import SyntaxTreeNode

from calcdocs.document import model
from calcdocs.document.files import read_picture
from calcdocs.document.inlines import merged, plain_text
from calcdocs.document.insertions import MARK, Markdown, Placement
from calcdocs.document.model import Block, Blocks, Inlines
from calcdocs.document.numbering import Numbering, Place
from calcdocs.document.sentences import Sentences
from calcdocs.document.tables import grouped, turned_if_wide, with_tick_boxes
from calcdocs.messages import tr

_CAPTION = re.compile(r"(?:Table|表)?[:：]\s*")
_ATTRIBUTES = r"\s*\{((?:#|-\}|width\s*=)[^{}]*?|-)\}"
_LEADING_ATTRIBUTES, _TRAILING_ATTRIBUTES = re.compile(_ATTRIBUTES), re.compile(_ATTRIBUTES + r"\s*$")
_WIDTH = re.compile(r"width=([0-9]+(?:\.[0-9]+)?)(mm|cm|%)")
_MILLIMETRES = {"mm": 1, "cm": 10, "%": 1.65}  # per cent of a portrait page's line
_NUMBER = re.compile(r"[-−+▲△]?[0-9][0-9,]*(\.[0-9]+)?(×10)?")
_ANCHORED = model.Heading | model.Paragraph | model.Equation | model.Table | model.Figure | model.Division
_NO_NUMBER = ("", "-", "—", "–", "－", "―")
_ALIGNMENTS: dict[object, Literal["left", "center", "right"]] = {
    "text-align:left": "left",
    "text-align:center": "center",
    "text-align:right": "right",
}


@dataclass(frozen=True, slots=True)
class Surroundings:
    """What a Markdown text needs from the report that it is in."""

    parser: MarkdownIt
    numbering: Numbering
    root: Path | None  # None: pictures are named, not opened
    changed: Collection[str]
    review: bool


@dataclass(slots=True)
class _Attributes:
    label: str = ""
    numbered: bool = True
    width_mm: float | None = None


class ProseReader:
    """Converts one text. `level_of` gives the level in the report of a heading with so many `#`."""

    def __init__(
        self, markdown: Markdown, around: Surroundings, level_of: Callable[[int], int], script: str = ""
    ) -> None:
        self.markdown = markdown
        self.around = around
        self.numbering = around.numbering
        self.level_of = level_of
        self.tree = SyntaxTreeNode(around.parser.parse(markdown.text))
        footnotes = (node for node in self.tree.walk() if node.type == "footnote_reference")
        self.sentences = Sentences(markdown, self.numbering, script, footnotes)

    def parts(self) -> Iterator[Block | Placement]:
        """One at a time, so that whatever the caller places in between is numbered in its turn."""
        for node, caption in _with_captions(self.tree.children):
            found = MARK.fullmatch(node.children[0].content) if node.type == "paragraph" else None
            if found and isinstance(placement := self.markdown.inserted[int(found[1])], Placement):
                yield placement
                continue
            self.sentences.uses.clear()
            key = model.text_key(self.markdown.source(node.map[0] if node.map else 0))
            blocks = self._anchored(self._blocks(node, caption), key)
            changed = any(id in self.around.changed for id in (key, *self.sentences.uses))
            shown: Blocks = (model.Division("changed", blocks),) if changed else blocks
            yield from turned_if_wide(blocks[0], shown) if node.type == "table" else shown
        self.sentences.refuse_unused_footnotes()

    def _anchored(self, blocks: Blocks, key: str) -> Blocks:
        """Notes where prose starts, so that a comparison of revisions can give its page."""
        first = blocks[0] if blocks else None
        if isinstance(first, model.ItemList) and first.items:
            return (replace(first, items=(self._anchored(first.items[0], key), *first.items[1:])), *blocks[1:])
        if not isinstance(first, _ANCHORED):
            return blocks
        anchor = first.anchor or self.numbering.anchor("prose")
        self.numbering.note_place(key, Place(anchor))
        return (replace(first, anchor=anchor), *blocks[1:])

    def _nested(self, parent: SyntaxTreeNode) -> Blocks:
        return tuple(block for pair in _with_captions(parent.children) for block in self._blocks(*pair))

    def _blocks(self, node: SyntaxTreeNode, caption: SyntaxTreeNode | None) -> Blocks:
        self.sentences.move_to(node)
        match node.type:
            case "heading":
                return (self._heading(node),)
            case "paragraph":
                return tuple(self._paragraph(node.children[0].children))
            case "bullet_list" | "ordered_list":
                start = int(node.attrs.get("start", 1)) if node.type == "ordered_list" else None
                return (model.ItemList(tuple(map(self._nested, node.children)), start),)
            case "blockquote":
                return (model.Division("quote", self._nested(node)),)
            case "fence":
                return (model.Code(self.sentences.text(node.content).rstrip("\n")),)
            case "table":
                return (self._table(node, caption),)
            case "math_block":
                return (self._equation(node.content, self._attributes(node.info[1:-1], "eq")),)
            case "math_unclosed":
                raise self.sentences.fault(
                    tr("This $$ is never closed."), tr("End the formula with $$, before any blank line.")
                )
        return ()  # a rule, or a footnote's text

    def _heading(self, node: SyntaxTreeNode) -> model.Heading:
        nodes = node.children[0].children
        attributes = self._take_attributes(nodes[-1:], _TRAILING_ATTRIBUTES, "sec")
        level, content = self.level_of(int(node.tag[1])), self.sentences.convert(nodes)
        heading = self.numbering.heading(level, content, numbered=attributes.numbered)
        self._define(attributes, self.numbering.section)
        return heading

    def _paragraph(self, nodes: Sequence[SyntaxTreeNode]) -> Iterator[Block]:
        """A paragraph, parted at each picture and display formula in it."""
        start = 0
        for index, node in enumerate(nodes):
            if node.type in ("image", "math_inline_double"):
                yield from self._text(nodes[start:index])
                start = index + 1
                kind = "fig" if node.type == "image" else "eq"
                attributes = self._take_attributes(nodes[start : start + 1], _LEADING_ATTRIBUTES, kind)
                yield self._figure(node, attributes) if kind == "fig" else self._equation(node.content, attributes)
        yield from self._text(nodes[start:])

    def _text(self, nodes: Sequence[SyntaxTreeNode]) -> Iterator[Block]:
        content = self.sentences.convert(nodes)
        visible = [part for part in content if not isinstance(part, str) or part.strip()]
        if visible:
            is_title = len(visible) == 1 and isinstance(visible[0], model.Styled) and visible[0].style == "strong"
            yield model.Paragraph(content, "lead" if is_title else "body")

    def _equation(self, latex: str, attributes: _Attributes) -> Block:
        if not latex.strip():
            raise self.sentences.fault(
                tr("There is nothing between $$ and $$."), tr("Write the formula, or delete them.")
            )
        number, place = self.numbering.equation() if attributes.numbered else ("", Place(""))
        self._define(attributes, place)
        latex, source = self.sentences.latex(latex.strip()), self.sentences.source
        tick = (model.TickBox(),) if self.around.review else ()
        return model.Equation(latex, number=number, tail=tick, anchor=place.anchor, source=source)

    def _figure(self, node: SyntaxTreeNode, attributes: _Attributes) -> Block:
        name, caption = self.sentences.text(str(node.attrs["src"])), self.sentences.convert(node.children)
        if self.around.root is None:
            return model.Paragraph(self.numbering.phrases.with_aside(caption, (name,)))
        picture = read_picture(self.around.root, name, self.sentences.source)
        caption, place = self._numbered("fig", caption, attributes)
        return model.Figure(picture, caption, attributes.width_mm, place.anchor)

    def _table(self, node: SyntaxTreeNode, caption_node: SyntaxTreeNode | None) -> model.Table:
        caption: Inlines = ()
        place = Place("")
        if caption_node:
            self.sentences.move_to(caption_node)
            nodes = caption_node.children[0].children
            attributes = self._take_attributes(nodes[-1:], _TRAILING_ATTRIBUTES, "tbl")
            first, *others = self.sentences.convert(nodes)
            caption = merged((_CAPTION.sub("", first, count=1) if isinstance(first, str) else first, *others))
            caption, place = self._numbered("tbl", caption, attributes)
        head, *body = (row for part in node.children for row in part.children)
        typed = self.markdown.text.split("\n")
        headers, *rows = (self._cells(row, typed) for row in (head, *body))
        columns = grouped(
            model.Column(header, _alignment(cell.attrs.get("style"), [row[index] for row in rows]))
            for index, (header, cell) in enumerate(zip(headers, head.children, strict=True))
        )
        table = model.Table(columns, tuple(map(model.Row, rows)), caption=caption, anchor=place.anchor)
        return with_tick_boxes(table, self.numbering.phrases) if self.around.review else table

    def _cells(self, row: SyntaxTreeNode, typed: Sequence[str]) -> tuple[Inlines, ...]:
        self.sentences.move_to(row)
        line = typed[self.sentences.line].lstrip("> \t").removeprefix("|")
        # Markdown would drop the cells that are over, without a word.
        if row.parent and row.parent.type == "tbody" and "".join(escapedSplit(line)[len(row.children) :]).strip():
            remedy = tr("Add a column to the header, or write \\| for a bar inside a cell.")
            raise self.sentences.fault(tr("This row has more cells than the table's header."), remedy)
        return tuple(self.sentences.convert(cell.children[0].children) for cell in row.children)

    def _numbered(self, kind: str, caption: Inlines, attributes: _Attributes) -> tuple[Inlines, Place]:
        if not attributes.numbered or not (caption or attributes.label):
            return caption, Place("")
        caption, place = self.numbering.caption(kind, caption)
        self._define(attributes, place)
        return caption, place

    def _define(self, attributes: _Attributes, place: Place) -> None:
        if attributes.label:
            self.numbering.define(attributes.label, place, self.sentences.source)

    def _take_attributes(self, beside: Sequence[SyntaxTreeNode], pattern: re.Pattern[str], kind: str) -> _Attributes:
        """Reads `{#fig:label width=80mm}` from the text beside something, and removes it from that text."""
        token = beside[0].token if beside and beside[0].type == "text" else None
        find = pattern.match if pattern is _LEADING_ATTRIBUTES else pattern.search
        if not token or not (found := find(token.content)):
            return _Attributes()
        token.content = token.content[: found.start()] + token.content[found.end() :]
        return self._attributes(found[1], kind)

    def _attributes(self, typed: str, kind: str) -> _Attributes:
        attributes = _Attributes()
        for word in self.sentences.text(typed).split():
            if re.fullmatch(rf"#{kind}:[\w.-]+", word):
                attributes.label = word[1:]
            elif word == "-":
                attributes.numbered = False
            elif kind == "fig" and (width := _WIDTH.fullmatch(word)) and float(width[1]):
                attributes.width_mm = float(width[1]) * _MILLIMETRES[width[2]]
            else:
                example = "{#fig:label width=80mm}" if kind == "fig" else f"{{#{kind}:label}}"
                raise self.sentences.fault(
                    tr("{word!r} has no meaning here.", word=word),
                    tr("Write {example}, or {{-}} for no number.", example=example),
                )
        if attributes.label and not attributes.numbered and kind != "sec":
            raise self.sentences.fault(
                tr("Without a number it cannot be referred to."), tr("Remove the label or the -.")
            )
        return attributes


def _with_captions(nodes: Sequence[SyntaxTreeNode]) -> list[tuple[SyntaxTreeNode, SyntaxTreeNode | None]]:
    """Each node, and for a table the `Table: …` paragraph before it, or else after it."""

    def is_caption(node: SyntaxTreeNode) -> bool:
        return node.type == "paragraph" and bool(_CAPTION.match(node.children[0].content))

    pairs: list[tuple[SyntaxTreeNode, SyntaxTreeNode | None]] = []
    for node in nodes:
        previous, taken = pairs[-1] if pairs else (None, None)
        if previous and node.type == "table" and is_caption(previous):
            pairs[-1] = (node, previous)
        elif previous and previous.type == "table" and not taken and is_caption(node):
            pairs[-1] = (previous, node)
        else:
            pairs.append((node, None))
    return pairs


def _alignment(style: object, cells: Sequence[Inlines]) -> Literal["left", "center", "right", "decimal"]:
    chosen = _ALIGNMENTS.get(style)
    filled = [cell for cell in cells if plain_text(cell) not in _NO_NUMBER]
    if chosen in ("left", "center") or not filled:
        return chosen or "left"
    if all(isinstance(cell[0], str) and _NUMBER.fullmatch(cell[0]) for cell in filled):
        return "decimal"
    return chosen or ("right" if all(_NUMBER.match(plain_text(cell)) for cell in filled) and _alike(filled) else "left")


def _alike(cells: Sequence[Inlines]) -> bool:
    """Whether the same text follows each number, as a unit does."""
    return len({_NUMBER.sub("", plain_text(cell), count=1) for cell in cells}) == 1
