"""Brings whatever starts a page out of the divisions and lists that hold it, since Typst turns no page inside one."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from calcdocs.document.model import AppendedPdf, Block, Blocks, Contents, Division, Heading, ItemList, PageBreak, walk


def with_breaks_outside(blocks: Blocks) -> Iterator[Block]:
    """Page breaks, appended PDFs and landscape divisions are then inside nothing but landscape divisions."""
    for block in blocks:
        match block:
            case Heading(new_page=True):
                yield from (PageBreak(), replace(block, new_page=False))
            case Contents():
                yield from (block, PageBreak())
            case Division(role="landscape"):
                yield replace(block, blocks=tuple(with_breaks_outside(block.blocks)))
            case Division() if _holds_a_break(block):
                yield from _parts(block)
            case ItemList() if _holds_a_break(block):
                yield from _items(block)
            case _:
                yield block


def turns_the_page(block: Block) -> bool:
    return isinstance(block, PageBreak | AppendedPdf) or (isinstance(block, Division) and block.role == "landscape")


def _holds_a_break(holder: Block) -> bool:
    return any(
        turns_the_page(block) or isinstance(block, Contents) or (isinstance(block, Heading) and block.new_page)
        for block in walk([holder])
    )


def _parts(division: Division) -> Iterator[Block]:
    """Each has the division's anchor, of which only the first counts."""
    for turns, run in groupby(with_breaks_outside(division.blocks), turns_the_page):
        if not turns:
            yield replace(division, blocks=tuple(run))
            continue
        for block in run:
            if isinstance(block, Division):
                yield replace(block, blocks=tuple(_parts(replace(division, blocks=block.blocks))))
            else:
                yield from (Division("together", (), division.anchor), block)


def _items(items: ItemList) -> Iterator[Block]:
    """What follows a break in an item goes on as a quotation, which has the same indent."""
    for at, item in enumerate(items.items):
        first, *rest = list(_parts(Division("quote", item))) or [Division("quote", ())]
        if not isinstance(first, Division) or turns_the_page(first):
            first, rest = Division("quote", ()), [first, *rest]
        yield ItemList((first.blocks,), None if items.start is None else items.start + at)
        yield from rest
