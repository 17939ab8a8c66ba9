"""What later stages take for granted of a record, beyond the types of its fields."""

import math
import re
import sys
from collections.abc import Iterable, Iterator

from calcdocs.messages import tr
from calcdocs.record import blocks
from calcdocs.record.model import Record

_DIGITS = re.compile(r"-?[0-9]{1,340}(\.[0-9]{1,340})?(e-?[0-9]{1,3})?")
_PLACE = re.compile(r".*:[0-9]{1,9}", re.DOTALL)
_DEEPEST_ARRAY = 64  # NumPy's


def flaws(record: Record) -> Iterator[str]:
    """Each as `place: what is wrong`. A record that calcdocs wrote has none."""
    for id, value in record.values.items():
        if not (math.isfinite(value.value) and _is_digits(value.shown)):
            yield f"values.{id}: " + tr("it is not a number")
    for id, entry in record.objects.items():
        if not _is_content(entry.value, _DEEPEST_ARRAY):
            yield f"objects.{id}: " + tr("it holds something other than numbers and texts")
    checks = {check.id for check in record.checks}
    for check in record.checks:
        sides = [side for one in check.comparisons for side in (one.value, one.limit)]
        optional = (check.reach, *(side for one in check.comparisons for side in (one.unrounded, one.unrounded_limit)))
        sides += filter(None, optional)
        ratios = (check.ratio, *(one.ratio for one in check.comparisons))
        if not (all(map(_is_digits, sides)) and all(math.isfinite(ratio or 0) for ratio in ratios)):
            yield f"checks.{check.id}: " + tr("a side or a ratio is not a number")
    for name, script in record.scripts.items():
        for block in blocks.walk(script.blocks):
            if flaw := _flaw_of(block, checks):
                yield f"scripts.{name}: " + flaw


def _flaw_of(block: blocks.Block, checks: set[str]) -> str:
    match block:
        case blocks.Prose() if not _PLACE.fullmatch(block.source):
            return tr("a text does not say its line")
        case blocks.Verdict() if block.id not in checks:
            return tr("there is no check {id}", id=block.id)
        case blocks.Table():
            lengths = {len(row.cells) for row in block.rows} | ({len(block.totals)} if block.totals else set())
            if lengths - {len(block.columns)}:
                return tr("a row of {id} does not have a cell for each column", id=block.id)
        case blocks.Figure() if block.width_mm is not None and not 0 < block.width_mm < math.inf:
            return tr("the width of {id} is not a length", id=block.id)
    parts: Iterable[blocks.Fill | blocks.Term] = getattr(block, "fills", None) or getattr(block, "terms", ())
    wrong = next((part.shown for part in parts if part.shown and not _is_digits(part.shown)), "")
    return wrong and tr("{text!r} is not a number", text=wrong)


def _is_digits(text: str) -> bool:
    return bool(_DIGITS.fullmatch(text)) and math.isfinite(float(text))


def _is_content(value: object, depth: int) -> bool:
    if isinstance(value, list):
        return depth > 0 and all(_is_content(member, depth - 1) for member in value)
    return (
        value is None or isinstance(value, str) or (isinstance(value, int | float) and abs(value) <= sys.float_info.max)
    )
