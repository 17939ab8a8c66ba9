"""Both reports side by side: each passage that differs in full, and （略） for each run that does not."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from calcdocs.document import model
from calcdocs.document.inlines import joined, words
from calcdocs.document.model import Blocks, Inlines, Paragraph, SideBySide
from calcdocs.record import blocks
from calcdocs.revision.comparison import following
from calcdocs.revision.outline import Item
from calcdocs.revision.table.columns import Columns
from calcdocs.revision.table.grids import changed_pieces
from calcdocs.revision.table.passages import Passage, passage_pairs
from calcdocs.revision.table.side import Side
from calcdocs.revision.table.underlining import underline, underlined

_FIGURE_MM = 95.0


@dataclass(frozen=True, slots=True)
class _Line:
    old: Blocks
    new: Blocks
    pages: tuple[int | None, int | None]
    causes: str = ""


def side_by_side(columns: Columns, headers: tuple[Inlines, Inlines]) -> Blocks:
    """`headers` are the old report's and the new one's."""
    omitted = (Paragraph(columns.say("omitted")),)
    rows: list[tuple[Blocks, Blocks, Blocks]] = []
    headings: list[tuple[Passage, Passage]] = []  # those above this point that are not quoted yet
    skipped = False  # since the last of them
    for old, new in passage_pairs(columns.comparison, columns.old, columns.new):
        lines = list(_lines(old, new, columns))
        level = max(one.heading_level for one in (old, new) if one)
        if level:
            headings, skipped = [pair for pair in headings if pair[1].heading_level < level], False
        if not lines:
            headings += [(old, new)] if level and old and new else []
            skipped |= not level
            continue
        leads = [
            _trail([pair[at] for pair in headings], side) + (omitted if skipped else ())
            for at, side in enumerate((columns.old, columns.new))
        ]
        for line in lines:
            sides = leads[0] + (line.old or _say(columns, "added")), leads[1] + (line.new or _say(columns, "removed"))
            rows.append((*columns.ordered(*sides), _remarks(line, old, new, columns)))
            leads = [(), ()]
        headings, skipped = [], False
    if rows and (skipped or headings):
        rows[-1] = (rows[-1][0] + omitted, rows[-1][1] + omitted, rows[-1][2])
    return (SideBySide((*columns.ordered(*headers), columns.say("remarks")), tuple(rows)),) if rows else ()


def _trail(headings: list[Passage], side: Side) -> Blocks:
    titles = (block.content for one in headings for block in _quote(one, side) if isinstance(block, Paragraph))
    return (Paragraph(joined(titles, " / "), "lead"),) if headings else ()


def _say(columns: Columns, key: str) -> Blocks:
    return (Paragraph(columns.say(key)),)


def _lines(old: Passage | None, new: Passage | None, columns: Columns) -> Iterator[_Line]:
    before, after = (one and one.block for one in (old, new))
    items = [one.item for one in (old, new) if one and one.item]
    if isinstance(before, blocks.Table | None) and isinstance(after, blocks.Table | None) and (before or after):
        for piece in changed_pieces(before, after, columns):
            olds, news = piece.items
            pages = _first_page(columns.old, olds, old), _first_page(columns.new, news, new)
            yield _Line(piece.old, piece.new, pages, _causes([*olds, *news], columns))
        return
    pages = _first_page(columns.old, [], old), _first_page(columns.new, [], new)
    if isinstance(before or after, blocks.Figure):
        if (before, after) in columns.comparison.figures:
            causes = columns.comparison.figure_causes(before, after)  # type: ignore[arg-type]
            yield _Line(
                _figure(old, columns.old),
                _figure(new, columns.new),
                pages,
                columns.listing.cited(causes, following(causes)),
            )
        return
    if (
        before == after
        and isinstance(after, blocks.Result | blocks.Reason)
        and items[-1:]
        and items[-1] not in columns.comparison.changes
    ):
        return
    quoted = _quote(old, columns.old), _quote(new, columns.new)
    is_changed = any(item in columns.comparison.changes for item in items)
    same_value = old and new and not (before and after) and not is_changed
    if (_bare(quoted[0]) != _bare(quoted[1]) and not same_value) or is_changed:
        fills = (id for fill in getattr(after, "fills", ()) for id in fill.uses)
        used = [item for id in fills if (item := columns.new.outline.items.get(id))]
        operands = [used for item in items for used in item.operands] if not is_changed else []
        yield _Line(*underlined(*map(_bare, quoted)), pages, _causes([*items, *used, *operands], columns))


def _quote(passage: Passage | None, side: Side) -> Blocks:
    if passage is None:
        return ()
    item = passage.item
    if item and (passage.block is None or isinstance(passage.block, blocks.Inputs)):
        value = (model.Badge(item.entry.ok),) if hasattr(item.entry, "ok") else side.value(item)  # type: ignore[union-attr]
        return (Paragraph(side.phrases.labelled(side.label(item), value), "lead"),)
    quoted = side.quote(passage.block) if passage.block else ()
    if item and item.row and quoted and isinstance(first := quoted[0], model.Equation):
        return (replace(first, label=side.phrases.with_aside(first.label, words(item.row.name))), *quoted[1:])
    return quoted


def _bare(quoted: Blocks) -> Blocks:
    """Without source lines, which move, and without the rule that keeps a lead-in with what follows."""

    def bare(block: model.Block) -> model.Block:
        if isinstance(block, model.Equation):
            return replace(block, source="")
        if isinstance(block, Paragraph):
            content = tuple(model.Math(one.latex) if isinstance(one, model.Math) else one for one in block.content)
            return Paragraph(content, "note" if block.role == "note" else "body")
        return block

    return tuple(map(bare, quoted))


def _figure(passage: Passage | None, side: Side) -> Blocks:
    if not passage or not isinstance(passage.block, blocks.Figure):
        return ()
    figure = passage.block
    if figure.digest not in side.edition.calculation.pictures:
        return (Paragraph(side.phrases.inlines("revision.see_figure", caption=underline(words(figure.caption)))),)
    quoted = side.quote(replace(figure, width_mm=min(figure.width_mm or _FIGURE_MM, _FIGURE_MM)))
    return tuple(
        replace(one, caption=underline(one.caption)) if isinstance(one, model.Figure) else one for one in quoted
    )


def _first_page(side: Side, items: Iterable[Item], passage: Passage | None) -> int | None:
    # A cell may repeat an input, whose own page is an earlier one.
    start = side.record.pages.get(passage.block.id, 0) if passage and isinstance(passage.block, blocks.Table) else 0
    if pages := [max(page, start) for item in items if (page := side.page(item))]:
        return min(pages)
    if passage and isinstance(passage.block, blocks.Prose | blocks.Figure):
        return side.page(passage.block)
    return start or (side.page(passage.item) if passage else None)


def _causes(items: Iterable[Item], columns: Columns) -> str:
    comparison, items = columns.comparison, set(items)
    changes = [comparison.changes[item] for item in items if item in comparison.changes]
    changes += [following((comparison.edit_of[item],)) for item in items if item in comparison.edit_of]
    return columns.listing.cited((edit for change in changes for edit in change.causes), *changes)


def _remarks(line: _Line, old: Passage | None, new: Passage | None, columns: Columns) -> Blocks:
    numbers = (side.number(one.block if one else None) for side, one in ((columns.old, old), (columns.new, new)))
    places = (
        joined((columns.say(key, page=str(page)), words(number)), " ") if page else ()
        for key, page, number in zip(("old_on_page", "new_on_page"), line.pages, numbers, strict=True)
    )
    lines = (*columns.ordered(*places), columns.say("caused_by", numbers=line.causes) if line.causes else ())
    return (Paragraph(content, "note"),) if (content := joined(lines, model.LineBreak())) else ()
