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

    @property
    def altered(self) -> str:
        """The variable that it may change in place, as `t[0]["L"] = x` and `sizes.sort()` do."""
        found = re.match(r"(\w+)[.\[]", self.statement.head or self.statement.code)
        return found[1] if found else ""

    def covers(self, place: str) -> bool:
        file, _, line = place.rpartition(":")
        return file == self.file and line.isdecimal() and self.statement.line <= int(line) <= self.statement.last


Difference = tuple[Placed | None, Placed | None]


def renamed(code: str, names: Mapping[str, str]) -> str:
    whole = re.sub(r"'([^'\\]*)'", lambda found: repr(names.get(found[1], found[1])), code)
    return _WORD.sub(lambda found: names.get(found[0], found[0]), whole)


def is_renamed(old: str, new: str, names: Mapping[str, str]) -> bool:
    """Or the same. A column may keep the name that a variable has given up."""
    return old == new or renamed(old, names) in (new, renamed(new, names))


class Differences:
    def __init__(self, old: Record, new: Record, names: Mapping[str, str]) -> None:
        """`names` are the renames that are known."""
        self._olds, self._news = (
            [Placed(file, one) for file, statements in (record.statements or {}).items() for one in statements]
            for record in (old, new)
        )
        self.names: dict[str, str] = {}
        self._pair_by(lambda one: (one.file, self._all_of(one)))
        self._pair_by(self._all_of)
        self.names = dict(names)
        self._pair_by(self._all_of)
        # A loop's variable or a parameter that was renamed differs where it is defined, and not at each use.
        self.pairs: list[Difference] = [*self._pair_by(self._definition)]
        self.names = {**dict(_own_names(self.pairs)), **names}
        self._pair_by(self._all_of)
        self.pairs += self._pair_by(self._same_code)
        for kind in dict.fromkeys(map(self._kind, self._news)):
            self.pairs += self._most_alike(kind)
        self.pairs += [*((one, None) for one in self._olds), *((None, one) for one in self._news)]

    def _pair_by(self, key: Callable[[Placed], Hashable]) -> list[tuple[Placed, Placed]]:
        waiting: dict[Hashable, list[Placed]] = defaultdict(list)
        for one in reversed(self._news):
            waiting[key(one)].append(one)
        return self._take([(one, waiting[own].pop()) for one in self._olds if waiting.get(own := key(one))])

    def _take(self, pairs: list[tuple[Placed, Placed]]) -> list[tuple[Placed, Placed]]:
        taken = {one for pair in pairs for one in pair}
        self._olds, self._news = ([one for one in side if one not in taken] for side in (self._olds, self._news))
        return pairs

    def _said(self, code: str) -> str:
        return renamed(code, self.names) if self.names else code

    def _all_of(self, placed: Placed) -> Hashable:
        one = placed.statement
        return self._said(one.head), self._said(one.code), one.note, one.zeros, one.within

    def _same_code(self, placed: Placed) -> Hashable:
        one = placed.statement
        return self._said(one.head), one.note if one.head == "text" else self._said(one.code)

    def _definition(self, placed: Placed) -> Hashable:
        one = placed.statement
        if one.head.startswith("def "):
            return placed.file, self._said(one.head)
        binds = one.head.startswith("for ") or one.head.removesuffix(" =").isidentifier()
        return (placed.file, self._said(one.code), one.within) if binds and placed.name else placed

    def _kind(self, placed: Placed) -> Hashable:
        return placed.file, self._said(placed.statement.head) or callee(placed.statement.code)

    def _most_alike(self, kind: Hashable) -> list[tuple[Placed, Placed]]:
        olds, news = ([one for one in side if self._kind(one) == kind] for side in (self._olds, self._news))
        if len(olds) == len(news) or len(olds) * len(news) > _MOST_PAIRS_WEIGHED:
            return self._take(list(zip(olds, news, strict=False)))
        scores = {(a, b): SequenceMatcher(None, a.statement.code, b.statement.code).ratio() for a in olds for b in news}
        pairs: dict[Placed, Placed] = {}
        for one, other in sorted(scores, key=scores.__getitem__, reverse=True):
            if scores[one, other] >= _ALIKE and one not in pairs and other not in pairs.values():
                pairs[one] = other
        return self._take(list(pairs.items()))


def _own_names(pairs: list[Difference]) -> Iterator[tuple[str, str]]:
    for pair in pairs:
        texts = (
            one.statement.head + one.statement.code * one.statement.code.startswith("lambda") for one in pair if one
        )
        before, after = map(_WORD.findall, texts)
        yield from ((a, b) for a, b in zip(before, after, strict=False) if a not in after and b not in before)
