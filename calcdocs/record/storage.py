"""The record → results.json."""

import dataclasses
import json
from collections.abc import Mapping
from functools import cache
from typing import Any

from calcdocs.record.model import Record

RECORD_FILE = "results.json"

# Written even at their defaults: readers rely on them. The others are left out, so no default may ever change.
_ALWAYS = {"format", "type", "uses"}
_PAGES, _END = b',\n "pages": ', b"\n}\n"


def plain(item: Any) -> Any:
    """A part of the record as JSON data, without the fields that are at their defaults."""
    if isinstance(item, str | float | int) or item is None:
        return item
    if isinstance(item, tuple | list):
        return [plain(member) for member in item]
    if isinstance(item, dict):
        return {key: plain(member) for key, member in item.items()}
    fields = ((name, getattr(item, name), default) for name, default in _defaults(item.__class__))
    return {name: plain(member) for name, member, default in fields if member != default}


def dump_record(record: Record) -> str:
    """One line for each value, check and script, so that the file can be searched and compared as text."""

    def compact(item: Any) -> str:
        return json.dumps(item, ensure_ascii=False, allow_nan=False)

    def spread(item: Any) -> str:
        if isinstance(item, dict) and item:
            return "{\n" + ",\n".join(f"  {compact(key)}: {compact(one)}" for key, one in item.items()) + "\n }"
        if isinstance(item, list) and item:
            return "[\n" + ",\n".join(f"  {compact(one)}" for one in item) + "\n ]"
        return compact(item)

    parts = {key: part for key, part in plain(record).items() if part or key != "pages"}
    return "{\n" + ",\n".join(f" {compact(key)}: {spread(part)}" for key, part in parts.items()) + "\n}\n"


@dataclasses.dataclass(frozen=True, slots=True)
class PagedRecord:
    """results.json, waiting for the page that each anchor falls on. The PDF that it describes also carries it."""

    unpaged: bytes
    anchors: Mapping[str, str]

    def pages(self, by_anchor: Mapping[str, int]) -> dict[str, int]:
        return {id: by_anchor[anchor] for id, anchor in self.anchors.items() if anchor in by_anchor}

    def __call__(self, by_anchor: Mapping[str, int]) -> bytes:
        pages = json.dumps(self.pages(by_anchor), ensure_ascii=False).encode()
        return self.unpaged.removesuffix(_END) + _PAGES + pages + _END


def without_pages(stored: bytes) -> bytes:
    """results.json as a build without a PDF writes it."""
    before, found, _ = stored.partition(_PAGES)
    return before + _END if found else stored


@cache
def _defaults(model: type) -> tuple[tuple[str, Any], ...]:
    return tuple(
        (field.name, dataclasses.MISSING if field.name in _ALWAYS else field.default)
        for field in dataclasses.fields(model)
    )
