"""The inside of a Markdown paragraph, heading or cell → inlines."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from markdown_it.tree import SyntaxTreeNode

from calcdocs.document.faults import fault_at
from calcdocs.document.inlines import is_wide, joined, merged, plain_text
from calcdocs.document.insertions import MARK, Insertion, Markdown, as_operand
from calcdocs.document.model import Footnote, Inline, Inlines, LineBreak, Link, Math, Styled
from calcdocs.document.numbering import Numbering
from calcdocs.document.syntax import KINDS
from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.record.blocks import Citation

_STRAY_LABEL = re.compile(rf"\{{#{KINDS}:[^{{}}]*\}}")


class Sentences:
    """Converts the inline parts of one Markdown text. `line` is the line of that text that has been reached."""

    def __init__(
        self, markdown: Markdown, numbering: Numbering, script: str, footnotes: Iterable[SyntaxTreeNode]
    ) -> None:
        self.markdown = markdown
        self.numbering = numbering
        self.script = script
        self.line = 0
        self.uses: set[str] = set()  # ids of the values that have been inserted
        self._footnote_numbers: dict[str, int] = {}
        self._footnotes: dict[str, SyntaxTreeNode] = {}
        for node in footnotes:
            if self._footnotes.setdefault(node.meta["label"], node) is not node:
                self.move_to(node)
                raise self.fault(
                    tr("The footnote [^{label}] is written twice.", label=node.meta["label"]), tr("Rename one of them.")
                )

    @property
    def source(self) -> str:
        return self.markdown.source(self.line)

    def move_to(self, node: SyntaxTreeNode) -> None:
        if node.map:
            self.line = node.map[0]

    def fault(self, cause: str, remedy: str) -> CalcError:
        return fault_at(self.source, cause, remedy)

    def convert(self, nodes: Sequence[SyntaxTreeNode]) -> Inlines:
        lines: list[list[Inline]] = [[]]
        for node in nodes:
            if node.type == "softbreak":
                self.line += 1
                lines.append([])
            else:
                lines[-1] += self._inline(node)
        return _run_together([merged(line) for line in lines])

    def text(self, typed: str) -> str:
        return MARK.sub(lambda found: str(self._insertion(found[1])), typed)

    def latex(self, typed: str) -> str:
        def operand(found: re.Match[str]) -> str:
            return as_operand(self._insertion(found[1]).latex, typed[: found.start()], typed[found.end() :])

        return MARK.sub(operand, typed)

    def refuse_unused_footnotes(self) -> None:
        for label, node in self._footnotes.items():
            if label not in self._footnote_numbers:
                self.move_to(node)
                remedy = tr("Write [^{label}] where it belongs, in the same text, or delete the footnote.", label=label)
                raise self.fault(tr("Nothing refers to the footnote [^{label}].", label=label), remedy)

    def _inline(self, node: SyntaxTreeNode) -> Inlines:
        match node.type:
            case "text" | "text_special":
                return self._words(node.content)
            case "strong":
                return (Styled("strong", self.convert(node.children)),)
            case "em":
                return (Styled("emphasis", self.convert(node.children)),)
            case "s":
                return (Styled("strike", self.convert(node.children)),)
            case "code_inline":
                return (Styled("code", (self.text(node.content),)),)
            case "math_inline" | "math_inline_double":
                formula = Math(self.latex(node.content), self.source)
                self.line += node.content.count("\n")
                return (formula,)
            case "hardbreak":
                self.line += 1
                return (LineBreak(),)
            case "link":
                return self._link(node)
            case "cross_reference":
                return self.numbering.refer(self.text(node.content), self.source, self.script)
            case "citation":
                return self._citations(node.content)
            case "footnote_ref":
                return (self._footnote(node.meta["label"]),)
        raise self.fault(tr("A picture cannot stand here."), tr("Put it in a paragraph of its own."))

    def _words(self, typed: str) -> Inlines:
        if stray := _STRAY_LABEL.search(typed):
            remedy = tr(
                "Put {{#sec:…}} after a heading, {{#fig:…}} after a picture, {{#tbl:…}} after a table's caption, "
                "or {{#eq:…}} after $$…$$."
            )
            raise self.fault(tr("{label} labels nothing.", label=self.text(stray[0])), remedy)
        parts: list[Inline] = []
        for index, part in enumerate(MARK.split(typed)):
            parts += self._insertion(part).content if index % 2 else (part,)
        return tuple(parts)

    def _insertion(self, number: str) -> Insertion:
        inserted = self.markdown.inserted[int(number)]
        if not isinstance(inserted, Insertion):
            raise self.fault(
                tr("{kind}() cannot stand here.", kind=inserted.kind),
                tr("Put it on a line of its own, outside ``` and $$."),
            )
        self.uses.update(inserted.uses)
        return inserted

    def _link(self, node: SyntaxTreeNode) -> Inlines:
        target, content = self.text(str(node.attrs["href"])), self.convert(node.children)
        if (link := Link(target, content)).is_address:
            return (link,)
        # "[kN](注1)" and "<a:b>" only look like links.
        return ("<", *content, ">") if node.markup == "autolink" else ("[", *content, f"]({target})")

    def _citations(self, typed: str) -> Inlines:
        parts = []
        for one in re.split(r"\s*[;；,、]\s*@", typed.removeprefix("@")):
            key, _, clause = one.replace("：", ":", 1).partition(":")
            if re.fullmatch(KINDS, key):
                parts.append(self.numbering.refer(self.text(one), self.source, self.script))
            else:
                citation = Citation(self.text(key).strip(), " ".join(self.text(clause).split()))
                parts.append(self.numbering.cite([citation], self.source))
        return self.numbering.phrases.remarks(parts)

    def _footnote(self, label: str) -> Inline:
        if label in self._footnote_numbers:
            return Styled("superscript", (str(self._footnote_numbers[label]),))
        if label not in self._footnotes:
            raise self.fault(
                tr("The footnote [^{label}] has no text.", label=label),
                tr("Add a line `[^{label}]: …` to the same text.", label=label),
            )
        number = self._footnote_numbers[label] = self.numbering.count("footnote")
        line, paragraphs = self.line, []
        for child in self._footnotes[label].children:
            self.move_to(child)
            if child.type != "paragraph":
                raise self.fault(tr("A footnote can hold only sentences."), tr("Move this part into the main text."))
            paragraphs.append(self.convert(child.children[0].children))
        self.line = line
        return Footnote(number, joined(paragraphs, LineBreak()))


def _run_together(lines: Sequence[Inlines]) -> Inlines:
    """Source lines as one run: with a space at each join, unless Japanese is on either side of it."""
    parts = list(lines[0])
    for previous, line in pairwise(lines):
        japanese = is_wide(plain_text(previous)[-1:]) or is_wide(plain_text(line)[:1])
        parts += line if japanese else (" ", *line)
    return merged(parts)
