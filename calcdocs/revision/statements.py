"""Gives the statements that differ between two records' sources. Where a statement stands does not count."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass
from difflib import SequenceMatcher

from calcdocs.record.model import Record, Statement
from calcdocs.revision.sameness import callee

_WORD = re.compile(r"[^\W\d]\w*")
_MOST_PAIRS_WEIGHED = 400
_ALIKE = 0.5


@dataclass(frozen=True, eq=False, slots=True)
class Placed:
    file: str
    statement: Statement

    @property
    def place(self) -> str:
        return f"{self.file}:{self.statement.line}"

    @property
    def name(self) -> str:
        """What it defines, or says something of."""
        head = self.statement.head
        words = _WORD.findall(head.removesuffix(" in"))
        return "" if not words or head in ("if", "return", "text") else words[0 if head.endswith("=") else -1]

    def covers(self, place: str) -> bool:
        file, _, line = place.rpartition(":")
        return file == self.file and line.isdecimal() and self.statement.line <= int(line) <= self.statement.last


Difference = tuple[Placed | None, Placed | None]


def renamed(code: str, names: Mapping[str, str]) -> str:
    whole = re.sub(r"'([^'\\]*)'", lambda found: repr(names.get(found[1], found[1])), code)
    return _WORD.sub(lambda found: names.get(found[0], found[0]), whole)


def differences(old: Record, new: Record, names: Mapping[str, str]) -> Iterator[Difference]:
    """`names` are the renames that are known."""
    olds, news = (
        [Placed(file, one) for file, statements in (record.statements or {}).items() for one in statements]
        for record in (old, new)
    )

    def pair_by(key: Callable[[Placed, Statement], Hashable], names: Mapping[str, str]) -> list[tuple[Placed, Placed]]:
        waiting: dict[Hashable, list[Placed]] = defaultdict(list)
        for one in reversed(news):
            waiting[key(one, one.statement)].append(one)
        keys = ((one, key(one, _under(names, one.statement))) for one in olds)
        pairs = [(one, waiting[own].pop()) for one, own in keys if waiting.get(own)]
        taken = {one for pair in pairs for one in pair}
        olds[:], news[:] = ([one for one in side if one not in taken] for side in (olds, news))
        return pairs

    pair_by(lambda at, one: (at.file, _all_of(one)), {})
    pair_by(lambda _, one: _all_of(one), {})
    pair_by(lambda _, one: _all_of(one), names)
    for known in ({}, names):
        yield from pair_by(lambda _, one: (one.head, one.note if one.head == "text" else one.code), known)
    yield from pair_by(
        lambda at, one: (at.file, one.code, one.within) if at.name and "import" not in one.head else at, names
    )
    for kind in dict.fromkeys(map(_kind, news)):
        earlier, later = ([one for one in side if _kind(one) == kind] for side in (olds, news))
        yield from _most_alike(earlier, later, olds, news)
    yield from ((one, None) for one in olds)
    yield from ((None, one) for one in news)


def _all_of(one: Statement) -> Hashable:
    return one.head, one.code, one.note, one.zeros, one.within


def _under(names: Mapping[str, str], one: Statement) -> Statement:
    if not names:
        return one
    return Statement(0, 0, renamed(one.head, names), renamed(one.code, names), one.note, one.zeros, one.within)


def _kind(one: Placed) -> Hashable:
    return one.file, one.statement.head or callee(one.statement.code)


def _most_alike(
    earlier: list[Placed], later: list[Placed], olds: list[Placed], news: list[Placed]
) -> Iterator[tuple[Placed, Placed]]:
    """Takes the pairs out of `olds` and `news`."""
    pairs = list(zip(earlier, later, strict=False))
    if len(earlier) != len(later) and len(earlier) * len(later) <= _MOST_PAIRS_WEIGHED:
        scores = {
            (a, b): SequenceMatcher(None, a.statement.code, b.statement.code).ratio() for a in earlier for b in later
        }
        pairs = sorted((pair for pair in scores if scores[pair] >= _ALIKE), key=scores.__getitem__, reverse=True)
    for one, other in pairs:
        if one in olds and other in news:
            olds.remove(one)
            news.remove(other)
            yield one, other
