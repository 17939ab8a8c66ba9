"""Compares what is not a value: prose, figures, the cover, references, and the words around a value."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Literal

from calcdocs.document.inlines import is_wide
from calcdocs.record.blocks import FILL, Block, Figure, Fill, Prose, Reason, Result, Table, walk
from calcdocs.record.model import Check, Record, Value
from calcdocs.revision.outline import Item

REPORT = "report.md"

# A line that stands alone even with no blank line around it: a heading, or a call such as {{ calc("pipe") }}.
_OWN_LINE = re.compile(r"\s*(#+\s.*|\{\{\s*\w+\(.*\)\s*\}\}\s*)")
_VALUE = re.compile(r"\{\{\s*(\w+)\.([\w.]+)\s*\}\}")
_ALIKE = 0.4
_MOST_PAIRS_WEIGHED = 2500


@dataclass(frozen=True, slots=True)
class TextChange:
    """Each side is None where there is nothing."""

    kind: Literal["prose", "figure", "setting", "file", "wording"]
    id: str  # a source line, a figure, a setting, a file, or the value that the words are about
    old: Prose | Figure | str | None
    new: Prose | Figure | str | None
    field: str = ""  # which of a value's words
    item: Item | None = None  # that value, as it is now

    @property
    def change(self) -> str:
        return "added" if self.old is None else "removed" if self.new is None else "changed"


def printed_blocks(record: Record) -> Iterator[Block]:
    return walk(block for script in record.scripts.values() for block in script.blocks)


def paragraphs(prose: Prose) -> Iterator[Prose]:
    file, _, first = prose.source.rpartition(":")
    runs: list[tuple[int, list[str]]] = []
    is_open = False
    for number, line in enumerate(prose.text.split("\n"), int(first) if first.isdecimal() else 1):
        alone = bool(_OWN_LINE.fullmatch(line))
        if line.strip() and is_open and not alone:
            runs[-1][1].append(line)
        elif line.strip():
            runs.append((number, [line]))
        is_open = bool(line.strip()) and not alone
    fills = iter(prose.fills)
    for number, lines in runs:
        text = "\n".join(lines)
        own = tuple(fill for _, fill in zip(range(text.count(FILL)), fills, strict=False))
        yield Prose(text, f"{file}:{number}", own)


def report_paragraphs(record: Record) -> list[Prose]:
    """report.md with its plain `{{ script.name }}` filled in. Its Jinja is never run: it may come from any PDF."""
    fills = []

    def fill(found: re.Match[str]) -> str:
        script = record.scripts.get(found[1])
        id = script.names.get(found[2], "") if script else ""
        entry = record.entry(id)
        if isinstance(entry, Value):
            fills.append(Fill(shown=entry.shown, unit=entry.unit, uses=(id,)))
        elif entry and entry.form == "text":
            fills.append(Fill(str(entry.value), uses=(id,)))
        else:
            return found[0]
        return FILL

    text = _VALUE.sub(fill, record.report.text.replace(FILL, "") if record.report else "")
    return list(paragraphs(Prose(text, f"{REPORT}:1", tuple(fills))))


def filled(prose: Prose) -> str:
    """As one line, with its values."""
    first, *others = unwrapped(prose.text).split(FILL, len(prose.fills))
    texts = (f"{fill.shown} {fill.unit}".strip() or fill.text for fill in prose.fills)
    return first + "".join(text + other for text, other in zip(texts, others, strict=False))


def all_paragraphs(record: Record, with_report: bool) -> list[Prose]:
    own = [part for block in printed_blocks(record) if isinstance(block, Prose) for part in paragraphs(block)]
    return (report_paragraphs(record) if with_report else []) + own


def prose_pairs(old: list[Prose], new: list[Prose]) -> Iterator[tuple[Prose | None, Prose | None]]:
    """A paragraph that was only moved or wrapped again is paired with itself."""
    olds, news = _by_words(old), _by_words(new)
    yield from ((olds[text], news[text]) for text in reversed(news) if text in olds)
    gone = [text for text in reversed(olds) if text not in news]
    come = [text for text in reversed(news) if text not in olds]
    weighed = len(gone) * len(come) <= _MOST_PAIRS_WEIGHED
    for text in come:
        scores = {one: _likeness(olds[one], news[text]) for one in gone} if weighed else {}
        best = max(scores, key=scores.__getitem__, default=None)
        if best is not None and scores[best] >= _ALIKE:
            gone.remove(best)
            yield olds[best], news[text]
        else:
            yield None, news[text]
    yield from ((olds[text], None) for text in gone)


def _by_words(paragraphs: list[Prose]) -> dict[tuple[str, int], Prose]:
    """Last first. A paragraph counts once for each place that it is typed at, however often a loop prints it."""
    places: dict[str, dict[str, Prose]] = {}
    for one in paragraphs:
        places.setdefault(unwrapped(one.text), {}).setdefault(one.source, one)
    found = [((text, at), one) for text, own in places.items() for at, one in enumerate(own.values())]
    return dict(reversed(found))


def same_words(old: Prose | None, new: Prose | None) -> bool:
    return bool(old and new and unwrapped(old.text) == unwrapped(new.text))


def figure_pairs(old: Record, new: Record) -> Iterator[tuple[Figure | None, Figure | None]]:
    olds, news = ([block for block in printed_blocks(one) if isinstance(block, Figure)] for one in (old, new))
    for part in ("id", "digest", "caption", "source"):
        for figure in list(news):
            own = getattr(figure, part)
            if twin := next((one for one in olds if own and getattr(one, part) == own), None):
                olds.remove(twin)
                news.remove(figure)
                yield twin, figure
    yield from ((None, figure) for figure in news)
    yield from ((figure, None) for figure in olds)


def look_alike(before: Figure | None, after: Figure | None, old: Record, new: Record) -> bool:
    return bool(
        before and after and before.caption == after.caption and _same_file(before.digest, after.digest, old, new)
    )


def _same_file(before: object, after: object, old: Record, new: Record) -> bool:
    """Of two digests. Git changes the line ends of an SVG on Windows."""
    return after in (before, old.line_ends.get(str(before), "")) or before == new.line_ends.get(str(after), "")


def setting_changes(old: Record, new: Record) -> Iterator[TextChange]:
    if old.report and new.report:
        yield from _differences("setting", old.report.facts, new.report.facts)
        shared = old.report.facts.keys() & new.report.facts.keys()
        yield from _differences("setting", *(_order_of_fields(one.facts, shared) for one in (old.report, new.report)))
        sides = (old, old.report), (new, new.report)
        detailed = old.statements is not None and new.statements is not None
        files = [report.files | (report.design if detailed else {}) for _, report in sides]
        settings = [
            {
                "language": record.language,
                "calendar": report.calendar,
                "paper": report.paper,
                **(report.settings if detailed else {}),
            }
            for record, report in sides
        ]
        yield from _differences("setting", *settings)
        yield from (one for one in _differences("file", *files) if not _same_file(one.old, one.new, old, new))
    before, after = (
        {
            f"references.{key}": ", ".join(
                filter(None, [one.title, one.publisher, one.year, "standard = false" * (not one.standard)])
            )
            for key, one in record.references.items()
        }
        for record in (old, new)
    )
    yield from _differences("setting", before, after)


def _order_of_fields(facts: Iterable[str], shared: set[str]) -> dict[str, str]:
    labels = (key.removeprefix("cover.") for key in facts if key in shared and key.startswith("cover."))
    return {"cover": ", ".join(labels)}


def requirement_changes(old: Record, new: Record) -> Iterator[TextChange]:
    """For a record that has no statements: the conditions of use that a script prints, by their messages."""

    def printed(record: Record) -> Counter[str]:
        blocks = (block for script in record.scripts.values() for block in script.blocks)
        return Counter(one.description or "require" for one in blocks if isinstance(one, Reason) and one.requirement)

    before, after = printed(old), printed(new)
    yield from (TextChange("wording", "require", text, None) for text in before - after)
    yield from (TextChange("wording", "require", None, text) for text in after - before)


def wording_changes(old: Record, new: Record, items: Iterable[Item]) -> Iterator[TextChange]:
    """Descriptions, citations and reasons. The rows of a loop share theirs, which count once."""
    printed = [
        {block.id: block for block in printed_blocks(one) if isinstance(block, Table | Result)} for one in (old, new)
    ]
    seen = set()
    for item in items:
        if not (item.entry and item.twin and item.twin.entry) or item.column or item.form == "column":
            continue
        pairs = [(field, words(item.twin), words(item)) for field, words in _WORDS.items()]
        for field, before, after in (*pairs, *_printed_words(printed[0].get(item.twin.id), printed[1].get(item.id))):
            is_repeated = item.parent and item.parent.parent
            shared = field, before, after, item.entry.source if is_repeated else item
            if before != after and shared not in seen and (before, after) != (item.twin.name, item.name):
                seen.add(shared)
                yield TextChange("wording", item.id, before or None, after or None, field, item)


def _printed_words(old: Block | None, new: Block | None) -> Iterator[tuple[str, str, str]]:
    if isinstance(old, Result) and isinstance(new, Result):
        yield "description", old.title, new.title
    if isinstance(old, Table) and isinstance(new, Table):
        yield "description", old.caption, new.caption
        before, after = ({one.symbol: one.description for one in table.columns if one.symbol} for table in (old, new))
        yield from (("description", before[key], after[key]) for key in after if before.get(key) and after[key])


def _citation(item: Item) -> str:
    citation = item.entry and item.entry.citation
    return f"{citation.key} {citation.clause}".strip() if citation else ""


def _basis(item: Item) -> str:
    return ": ".join(filter(None, (getattr(item.entry, part, "") for part in ("mark", "mark_note", "remark"))))


def _acceptance(item: Item) -> str:
    """Where the verdict has flipped, the reason came or went with it."""
    check, twin = item.entry, item.twin and item.twin.entry
    if not (isinstance(check, Check) and isinstance(twin, Check)) or twin.ok or check.ok:
        return ""
    if check.reach == twin.reach != "" and check.fails != twin.fails:
        return ""  # the value has crossed the reach
    reach = f"{check.reach} {check.reach_unit or ''}".strip()
    return f"{check.accepted} ({reach})" if check.accepted and reach else check.accepted


_WORDS: dict[str, Callable[[Item], str]] = {
    "description": lambda item: getattr(item.entry, "description", ""),
    "citation": _citation,
    "basis": _basis,
    "accepted": _acceptance,
}


def _differences(
    kind: Literal["setting", "file"], old: Mapping[str, str], new: Mapping[str, str]
) -> Iterator[TextChange]:
    return (TextChange(kind, key, old.get(key), new.get(key)) for key in {**new, **old} if old.get(key) != new.get(key))


def unwrapped(text: str) -> str:
    def join(found: re.Match[str]) -> str:
        beside = text[found.start() - 1 : found.start()] + text[found.end() : found.end() + 1]
        return "" if "\n" in found[0] and any(map(is_wide, beside)) else " "

    return re.sub(r"\s+", join, text).strip()


def _likeness(old: Prose, new: Prose) -> float:
    if old.text.startswith("#") != new.text.startswith("#") or any(one.text.startswith("{{") for one in (old, new)):
        return 0
    ratio = SequenceMatcher(None, old.text, new.text, autojunk=False).ratio()
    return max(ratio, _ALIKE) if old.source == new.source else ratio
