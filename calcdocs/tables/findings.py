"""What the reader left out of a file, and what it doubts."""

import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from calcdocs.errors import CalcError
from calcdocs.messages import shown, tr
from calcdocs.record.model import LeftOut, Omission
from calcdocs.tables.grid import Cell, Line, text_of

_ROWS_QUOTED = 50  # for each reason; any more share one entry
_TEXT_LENGTH = 80

_listener: ContextVar[Callable[["Findings"], None] | None] = ContextVar("listener", default=None)


@dataclass(slots=True)
class Findings:
    file: str = ""
    sheet: str = ""
    header_lines: Sequence[int] = ()
    _left_out: dict[Omission, list[Line]] = field(default_factory=lambda: defaultdict(list))
    _blanked: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    _doubts: dict[int, list[tuple[str, str]]] = field(default_factory=lambda: defaultdict(list))

    def leave_out(self, why: Omission, rows: Iterable[Line]) -> None:
        self._left_out[why] += rows

    def blank(self, column: str, line: int) -> None:
        """A value that its agency's flag rejects."""
        self._blanked[column].append(line)

    def doubt(self, line: int, cause: str, remedy: str) -> None:
        self._doubts[line].append((cause, remedy))

    def lines_left_out(self) -> set[int]:
        return {line for why, rows in self._left_out.items() if why not in ("beside", "outside") for line, _ in rows}

    @property
    def doubts(self) -> list[CalcError]:
        lead = tr("Sheet {sheet}: ", sheet=self.sheet) if self.sheet else ""
        doubts = ((line, *doubt) for line, some in sorted(self._doubts.items()) for doubt in some)
        return [CalcError(lead + cause, remedy, file=self.file, line=line) for line, cause, remedy in doubts]

    @property
    def left_out(self) -> list[LeftOut]:
        entries: list[tuple[list[int], Omission, str]] = [
            (lines, "flagged", column) for column, lines in self._blanked.items()
        ]
        for why, rows in self._left_out.items():
            # The record travels with the report, so it does not quote what the author kept out of sight.
            quoted = 0 if why in ("outside", "hidden") else _ROWS_QUOTED
            entries += [([line], why, _quote(row)) for line, row in rows[:quoted]]
            entries += [([line for line, _ in rows[quoted:]], why, "")] if rows[quoted:] else []
        return [LeftOut(self.file, runs(lines), why, text, self.sheet) for lines, why, text in sorted(entries)]

    def announce(self) -> None:
        if listener := _listener.get():
            listener(self)
        else:  # plain Python has no record to hold them
            for doubt in self.doubts:
                print(f"{shown(tr('Warning'))}: {doubt}", file=sys.stderr)


@contextmanager
def findings_to(listener: Callable[[Findings], None]) -> Iterator[None]:
    """Hands over the findings of every table that is read meanwhile, by whatever code."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def runs(lines: Iterable[int]) -> str:
    """`4, 7-9`."""
    spans: list[list[int]] = []
    for line in sorted(set(lines)):
        if spans and spans[-1][1] == line - 1:
            spans[-1][1] = line
        else:
            spans.append([line, line])
    return ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in spans)


def shortened(rows: str, most: int = 8) -> str:
    """The first of many runs."""
    parts = rows.split(", ")
    return rows if len(parts) <= most else ", ".join([*parts[:most], "…"])


def _quote(row: list[Cell]) -> str:
    text = " | ".join(" ".join(text_of(cell).split()) for cell in row if cell != "")
    return text if len(text) <= _TEXT_LENGTH else text[: _TEXT_LENGTH - 1] + "…"
