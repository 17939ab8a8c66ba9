"""Holds the text of a PDF from release 0.1.0 against what its own record says is printed, and where.

That release's layout is fixed for ever, so it can be relied on here. Only what it always printed is looked for.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from calcdocs.document.model import check_key, text_key
from calcdocs.messages import tr
from calcdocs.record.blocks import Block, Group, Inputs, Prose, Reason, Result, Table, Term, Verdict, walk
from calcdocs.record.model import Check, Record
from calcdocs.revision.pages.findings import Finding, missing, quoted

_TOKEN = re.compile(r"\d+(?:,\d{3}(?!\d))*(?:\.\d+)?|OK|NG")
_PAGE_NUMBER = re.compile(r"– (\d{1,6}) –\s*$", re.MULTILINE)
_SUMMARY_ROW = re.compile(r"^([^<>≤≥=≠\n]+) [<>≤≥=≠] ([^<>≤≥=≠\n]+) (OK|NG) (\d{1,6})\s*$", re.MULTILINE)
_LATEX_WITHOUT_VALUES = re.compile(r"\\(?:text|mathrm|operatorname|hspace|color)\{[^{}]*\}|[_^](?:\{[^{}]*\}|\w)")


@dataclass(frozen=True, slots=True)
class _Printed:
    id: str
    tokens: list[str]
    first: int
    last: int = 0  # the last page that it may run on to; 0 until that is known


def page_number(text: str) -> int | None:
    """The number at the foot of a page. The cover and appended PDFs have none."""
    numbers = _PAGE_NUMBER.findall(text)
    return int(numbers[-1]) if numbers else None


def out_of_sequence(record: Record, texts: list[str]) -> Iterator[Finding]:
    """A run of pages that are all off by as many is one finding."""
    numbers, shift = list(map(page_number, texts)), 0
    for page, number in enumerate(numbers, 1):
        if number and number - page != shift:
            shift = number - page
            if shift:
                yield Finding(
                    page,
                    tr(
                        "page {page} is numbered {number}: pages were removed, added or reordered",
                        page=page,
                        number=number,
                    ),
                )
    last = max(record.pages.values(), default=0)
    if lost := range(max([len(texts), *filter(None, numbers)]) + 1, min(last, 1_000_000) + 1):
        yield missing(lost)


def not_printed(record: Record, texts: list[str]) -> Iterator[Finding]:
    """Each number on a page answers for one place only, so a limit that is printed twice must be there twice."""
    stock = [Counter(_tokens(text)) for text in texts]
    expected = [one for script in record.scripts.values() for one in _of_script(record, script.blocks, len(texts))]
    lacking: dict[int, list[str]] = {}
    for one in sorted(expected, key=lambda one: (one.last, one.first)):
        for token in one.tokens:
            if found := next((page for page in stock[max(one.first - 1, 0) : one.last] if page[token]), None):
                found[token] -= 1
            else:
                lacking.setdefault(one.first, []).append(token)
    for page, tokens in lacking.items():
        yield Finding(
            page,
            tr(
                "page {page} lacks {tokens}, which its record prints",
                page=page,
                tokens=quoted(", ".join(dict.fromkeys(tokens))),
            ),
        )
    yield from _summary(record, texts)


def _summary(record: Record, texts: list[str]) -> Iterator[Finding]:
    """The rows of the summary of checks that fit on one line. Each ends with the page of its check."""
    by_page: dict[int, list[Check]] = {}
    for check in record.checks:
        by_page.setdefault(record.pages.get(check_key(check.id), 0), []).append(check)
    for page, text in enumerate(texts, 1):
        for row in _SUMMARY_ROW.finditer(text):
            checks = by_page.get(int(row[4]), [])
            if checks and not any(_reads_as(check, *row.groups()[:3]) for check in checks):
                yield Finding(
                    page, tr("page {page}: its record has no check that reads {row}", page=page, row=quoted(row[0]))
                )


def _reads_as(check: Check, left: str, right: str, verdict: str) -> bool:
    def is_in(number: str, text: str) -> bool:
        return set(_mantissa(number)) <= set(_tokens(text))

    sides = any(is_in(one.value, left) and is_in(one.limit, right) for one in check.comparisons)
    return sides and check.ok == (verdict == "OK")


def _of_script(record: Record, blocks: Iterable[Block], page_count: int) -> list[_Printed]:
    """A block lies between its own page and that of the next one."""
    flat = list(walk(blocks))
    if not any(_is_placed(record, block) for block in flat):
        return []
    found: list[_Printed] = []
    seen: set[str] = set()
    reached = 0
    for one in (one for block in flat for one in _of_block(record, block)):
        # The record has one page for each id, which says nothing of where it is printed a second time.
        is_anchored = one.first >= max(reached, 1) and one.id and one.id not in seen
        seen.add(one.id)
        reached = max(reached, one.first) if is_anchored or not one.id else reached
        if is_anchored:
            at = len(found)
            while at and not found[at - 1].last:
                at -= 1
                found[at] = replace(found[at], last=reached)
        found.append(replace(one, first=reached, last=one.last if is_anchored else 0))
    return [replace(one, last=one.last or page_count) for one in found if one.first]


def _is_placed(record: Record, block: Block) -> bool:
    """Whether it shows that its script is printed. The values of any other have the page of their first use."""
    if isinstance(block, Result | Table):
        return bool(record.report and {f"eq:{block.id}", f"tbl:{block.id}"} & record.report.labels.keys())
    if isinstance(block, Prose):
        return text_key(block.source) in record.pages and not block.relative_headings
    return isinstance(block, Verdict) and check_key(block.id) in record.pages


def _of_block(record: Record, block: Block) -> Iterator[_Printed]:
    match block:
        case Inputs():
            for id in (id for id in block.ids if id in record.values):
                page = record.pages.get(id, 0)
                yield _Printed(id, _mantissa(record.values[id].shown), page, page)
        case Result():
            tokens = [token for step in block.steps for token in _in_latex(step.latex)]
            tokens += _in_legend(block.terms) * block.legend
            yield _Printed(block.id, tokens, record.pages.get(block.id, 0))
        case Verdict():
            verdicts = ["OK" if check.ok else "NG" for check in record.checks if check.id == block.id]
            tokens = [token for relation in block.relations for token in _in_latex(relation)]
            tokens += verdicts[:1]  # not its legend, which some of these PDFs lack
            yield _Printed(check_key(block.id), tokens, record.pages.get(check_key(block.id), 0))
        case Reason():
            yield _Printed("", [token for relation in block.relations for token in _in_latex(relation)], 0)
        case Group():
            yield _Printed("", _in_legend(block.terms), 0)
        case Table():
            yield _Printed(block.id, [], record.pages.get(block.id, 0))
            for row in (*(row.cells for row in block.rows), block.totals):
                cells = [cell for cell, column in zip(row, block.columns, strict=False) if column.kind != "text"]
                tokens = [token for cell in cells for token in _mantissa(cell.text)]
                yield _Printed("", tokens, 0)


def _in_legend(terms: Iterable[Term]) -> list[str]:
    return [token for term in terms if not term.known for token in _mantissa(term.shown)]


def _in_latex(latex: str) -> list[str]:
    return _tokens(_LATEX_WITHOUT_VALUES.sub(" ", latex.replace("{,}", ",")))


def _mantissa(shown: str) -> list[str]:
    return _tokens(shown)[:1]


def _tokens(text: str) -> list[str]:
    return [token.replace(",", "") for token in _TOKEN.findall(text)]
