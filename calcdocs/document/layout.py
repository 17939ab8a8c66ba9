"""Choices that depend on the whole report: where pages start, which are turned, and what the contents list."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise
from typing import TypeGuard

from calcdocs.document import model
from calcdocs.document.inlines import plain_text, width_in_ems
from calcdocs.document.model import Block, Blocks, Division, Heading, Paragraph, walk

_LINES_A_PAGE = 40
_EMS_A_LINE = 45
_FIGURE_LINES = 14
_BRIEF_LINES = _LINES_A_PAGE / 2
_LEAST_LAST_LINES = 6
_MOST_CONTENTS_LINES = 34


def estimated_pages(blocks: Iterable[Block]) -> float:
    return sum(map(_lines, walk(blocks))) / _LINES_A_PAGE


def is_landscape(block: object) -> TypeGuard[Division]:
    return isinstance(block, Division) and block.role == "landscape"


def turned(blocks: Iterable[Block]) -> Division:
    """One landscape section, with none inside it."""
    inner = (part for block in blocks for part in (block.blocks if is_landscape(block) else (block,)))
    return Division("landscape", tuple(inner))


def with_landscapes_joined(blocks: Iterable[Block]) -> Blocks:
    """Landscape sections take along the headings that introduce them, and neighbours share their pages."""
    result: list[Block] = []
    for block in blocks:
        if is_landscape(block):
            start = len(result)
            while start and _introduces(result[start - 1]):
                start -= 1
            if start and is_landscape(result[start - 1]):
                start -= 1
            result[start:] = [turned([*result[start:], block])]
        else:
            result.append(block)
    return tuple(result)


def with_chapters_on_new_pages(blocks: Blocks) -> Blocks:
    """But not a brief one, such as a conclusion, nor the one after a brief opening."""
    flat = list(walk(blocks))
    starts = [index for index, block in enumerate(flat) if isinstance(block, Heading) and block.level == 1]
    is_brief = [sum(map(_lines, flat[start:end])) < _BRIEF_LINES for start, end in pairwise([*starts, len(flat)])]
    running_on = [flat[start] for at, start in enumerate(starts) if at and (is_brief[at] or all(is_brief[:at]))]

    def started(block: Block) -> Block:
        if isinstance(block, Division) and block.role in ("landscape", "changed"):
            return replace(block, blocks=tuple(map(started, block.blocks)))
        if isinstance(block, Heading) and block.level == 1 and block not in running_on:
            return replace(block, new_page=True)
        return block

    return tuple(map(started, blocks))


def with_endings_together(blocks: Blocks) -> Blocks:
    """The last lines of the report, and before a chapter's new page, stay together, so that none is alone on a page."""
    result: list[Block] = []
    for block in (*blocks, None):
        if (isinstance(block, Heading) and block.new_page) or (block is None and estimated_pages(blocks) > 1):
            start, lines = len(result), 0.0
            while start and lines < _LEAST_LAST_LINES and _is_small(result[start - 1]):
                start -= 1
                lines += sum(map(_lines, walk([result[start]])))
            if len(result) - start > 1:
                result[start:] = [Division("together", tuple(result[start:]))]
        result += [block] if block else []
    return tuple(result)


def on_a_new_page(blocks: Blocks) -> Blocks:
    if not blocks or is_landscape(blocks[0]):
        return blocks
    if isinstance(blocks[0], Heading):
        return (replace(blocks[0], new_page=True), *blocks[1:])
    return (model.PageBreak(), *blocks)


def without_idle_breaks(blocks: Blocks) -> Blocks:
    """Without the page breaks that would give an empty page: a new one starts there anyway."""
    kept: list[Block] = []
    for block, following in zip(blocks, (*blocks[1:], None), strict=False):
        starts_page = following is None or _has_own_pages(following) or getattr(following, "new_page", False)
        ended_page = not kept or _has_own_pages(kept[-1]) or isinstance(kept[-1], model.PageBreak)
        if not (isinstance(block, model.PageBreak) and (starts_page or ended_page)):
            kept.append(block)
    return tuple(kept)


def listed_headings(blocks: Iterable[Block]) -> tuple[Heading, ...]:
    """Three levels of headings if they fit a page, or else two."""
    headings = tuple(block for block in walk(blocks) if isinstance(block, Heading) and block.level <= 3)
    if len(headings) <= _MOST_CONTENTS_LINES:
        return headings
    return tuple(heading for heading in headings if heading.level <= 2)


def with_contents(blocks: Blocks) -> Blocks:
    """Fills in the table of contents, wherever it stands."""
    # The revision history is not listed where it stands above the contents.
    opens_with_history = bool(blocks) and isinstance(blocks[0], Heading) and blocks[0].anchor == "history"
    headings = listed_headings(blocks[1:] if opens_with_history else blocks)

    def filled(block: Block) -> Block:
        if is_landscape(block):
            return replace(block, blocks=tuple(map(filled, block.blocks)))
        return replace(block, headings=headings) if isinstance(block, model.Contents) else block

    return tuple(map(filled, blocks))


def _is_small(block: Block) -> bool:
    turns_the_page = any(
        _has_own_pages(inner) or isinstance(inner, model.Contents) or getattr(inner, "new_page", False)
        for inner in walk([block])
    )
    return not turns_the_page and sum(map(_lines, walk([block]))) <= _LEAST_LAST_LINES + 3


def _has_own_pages(block: Block) -> bool:
    return is_landscape(block) or isinstance(block, model.AppendedPdf)


def _introduces(block: Block) -> bool:
    return isinstance(block, Heading) or (isinstance(block, Paragraph) and block.role == "lead")


def _lines(block: Block) -> float:
    match block:
        case Paragraph():
            return 1 + width_in_ems(plain_text(block.content)) // _EMS_A_LINE
        case Heading():
            return 2
        case model.Equation():
            return 3 if block.label else 2
        case model.Table():
            return len(block.rows) + (0 if block.role == "legend" else 3)
        case model.Figure():
            return _FIGURE_LINES
        case model.Code():
            return block.text.count("\n") + 2
        case model.Contents():
            return len(block.headings) + 3
        case model.AppendedPdf() | model.PageBreak():
            return _LINES_A_PAGE / 2
    return 0
