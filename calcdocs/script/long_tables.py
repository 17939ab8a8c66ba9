"""Tells of tables so long that typesetting them takes minutes."""

from collections import Counter
from collections.abc import Iterator, Mapping

from calcdocs.messages import tr
from calcdocs.record import blocks
from calcdocs.record.model import Notice, Object, Script

LONG_TABLE = 2000
_OPENING = "This line prints a table of"  # not a message: how the notice starts in a record


def long_table_notices(scripts: Mapping[str, Script], objects: Mapping[str, Object]) -> Iterator[Notice]:
    """The tables that one line prints in a loop count together."""
    rows: Counter[str] = Counter()
    for script in scripts.values():
        for block in blocks.walk(script.blocks):
            if isinstance(block, blocks.Table):
                made = objects.get(block.id)
                rows[made.source if made and made.source.startswith(script.path) else script.path] += len(block.rows)
    remedy = tr(
        "To calculate with a table without printing it, start its name with an underscore, as in _daily, and work on "
        "whole columns in place of a loop."
    )
    for place, count in rows.items():
        if count >= LONG_TABLE:
            cause = tr("This line prints a table of {rows:,} rows, which is slow to typeset and to read.", rows=count)
            yield Notice(place, cause + " " + remedy)


def is_of_a_long_table(notice: Notice) -> bool:
    return notice.message.startswith(_OPENING)
