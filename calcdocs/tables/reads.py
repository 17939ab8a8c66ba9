"""Notes which cells plain Python reads, so that its result need not depend on all of a table."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# By the `id` of a whole table, and then by a column's name: the rows. The name "" stands for which rows there are.
Reads = dict[int, dict[str, set[int]]]

_reads: ContextVar[Reads | None] = ContextVar("reads", default=None)


@contextmanager
def noting_reads() -> Iterator[Reads]:
    reads: Reads = {}
    token = _reads.set(reads)
    try:
        yield reads
    finally:
        _reads.reset(token)


def note_read(table: object, column: str = "", rows: Iterable[int] = ()) -> None:
    if (reads := _reads.get()) is not None:
        reads.setdefault(id(table), {}).setdefault(column, set()).update(rows)
