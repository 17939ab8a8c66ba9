"""One of the two reports, as the comparison quotes it."""

from calcdocs.document import model
from calcdocs.document.excerpts import Excerpts
from calcdocs.document.inlines import entry_inlines, joined, maths, quantity_inlines, words
from calcdocs.document.model import Blocks, Inlines, Paragraph, text_key
from calcdocs.document.phrases import Phrases
from calcdocs.errors import CalcError
from calcdocs.notation.literals import text_latex
from calcdocs.record import blocks
from calcdocs.record.model import Check, Object, Value
from calcdocs.revision.editions import Edition
from calcdocs.revision.outline import Item, Outline
from calcdocs.revision.texts import filled, printed_blocks


class Side:
    def __init__(self, edition: Edition, outline: Outline, phrases: Phrases) -> None:
        self.edition, self.record, self.outline, self.phrases = edition, edition.record, outline, phrases
        self._excerpts = Excerpts(edition.calculation, phrases)
        self.blocks: dict[str, blocks.Result | blocks.Verdict | blocks.Table] = {}  # by an item's key
        self.captions: dict[str, str] = {}  # of tables, by their own ids and those of their data
        self.headings: dict[str, blocks.Column] = {}  # that a cell stands under, by its id
        for block in printed_blocks(self.record):
            if isinstance(block, blocks.Result | blocks.Verdict | blocks.Table):
                self.blocks[model.check_key(block.id) if isinstance(block, blocks.Verdict) else block.id] = block
            if isinstance(block, blocks.Table):
                self.captions |= dict.fromkeys((block.id, block.label), block.caption)
                for row in block.rows:
                    self.headings |= {cell.id: column for cell, column in zip(row.cells, block.columns, strict=False)}

    def quote(self, block: blocks.Block) -> Blocks:
        """Without a formula's legend, whose values stand in the substitution."""
        try:
            quoted = self._excerpts.convert([block])
        except CalcError:
            if not isinstance(block, blocks.Prose):
                raise
            return (Paragraph((filled(block),)),)  # a footnote, say, that was parted from its text
        parts = [one for one in model.walk(quoted) if not isinstance(one, model.Division)]
        return tuple(parts) if not isinstance(block, blocks.Prose) else _upright(quoted)

    def page(self, thing: Item | blocks.Prose | blocks.Figure | None) -> int | None:
        pages = self.record.pages
        if isinstance(thing, Item):
            parts = (*thing.walk(), *thing.ancestors())
            return next((pages[part.key] for part in parts if part.key in pages), None)
        return pages.get(text_key(thing.source) if isinstance(thing, blocks.Prose) else thing.id) if thing else None

    def number(self, block: blocks.Block | None) -> str:
        """Such as `Eq. (1.2)`."""
        kind = {"result": "eq", "table": "tbl", "figure": "fig"}.get(block.type if block else "")
        return self.record.report.labels.get(f"{kind}:{getattr(block, 'id', '')}", "") if self.record.report else ""

    def label(self, item: Item, *, with_row: bool = True) -> Inlines:
        """What the report calls it."""
        entry, row = item.entry, item.row
        if entry is None or item.form in ("table", "loop"):
            holder = item if entry else item.parent
            assert holder is not None
            name = self.captions.get(holder.id) or getattr(holder.entry, "description", "") or holder.id
            return self.phrases.with_aside((name,), () if entry else (item.name,))
        if isinstance(entry, Check):
            return self.phrases.with_aside(words(entry.title), words(entry.row if with_row else ""))
        heading = self.headings.get(item.id)
        symbol, description = (
            (heading.symbol, heading.description) if heading and item.column else (entry.symbol, entry.description)
        )
        if item.parent and isinstance(item.parent.entry, Check):
            return self.phrases.with_aside(self.label(item.parent), self.phrases.inlines("column.limit"))
        description = "" if symbol == text_latex(description) else description
        name = joined((words(description), maths(symbol)), " ") or words(entry.name or item.id)
        # Two calls of one formula, such as two load cases, have steps of the same name.
        calls = [one.entry for one in item.ancestors() if isinstance(one.entry, Object) and one.form == "other"]
        within = [call.description or call.name for call in calls[-1:]] + ([row.name] if row else [])
        return self.phrases.with_aside(name, words(" / ".join(within) if with_row else ""))

    def value(self, item: Item, digits: str = "") -> Inlines:
        entry = item.entry
        if isinstance(entry, Value):
            return quantity_inlines(digits or entry.shown, entry.unit)
        return entry_inlines(entry) if entry and not isinstance(entry, Check) else ()


def _upright(quoted: Blocks) -> Blocks:
    """A cell cannot hold a page of its own."""
    turned = (one.blocks if isinstance(one, model.Division) and one.role == "landscape" else (one,) for one in quoted)
    return tuple(block for part in turned for block in part)
