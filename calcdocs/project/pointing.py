"""Puts a corrected line into an error, and marks the characters that it changes."""

import re
import unicodedata
from collections.abc import Sequence
from difflib import SequenceMatcher

from calcdocs.errors import CalcError
from calcdocs.messages import joined, tr


def show_correction(fault: CalcError, line: int, typed: str, corrected: str, advice: Sequence[str]) -> None:
    """`typed` starts at `line`. The fault moves to the first line that differs, and points at what differs."""
    old, new = typed.split("\n"), corrected.split("\n")
    changed = [index for index, pair in enumerate(zip(old, new, strict=False)) if pair[0] != pair[1]]
    if not changed:
        return
    first, last = changed[0], changed[-1] if len(old) == len(new) else len(new)
    fault.line, fault.text = line + first, old[first]
    shown = "\n".join(f"    {one}" for one in new[first : last + 1])
    fault.remedy = joined(" ", [*dict.fromkeys(advice), tr("The corrected line is:")]) + f"\n{shown}"
    point_at(fault, _differences(old[first], new[first]))


def is_invisible(character: str) -> bool:
    return character != " " and unicodedata.category(character) in ("Zs", "Zl", "Zp", "Cf")


def _differences(typed: str, corrected: str) -> list[int]:
    """The places of the characters that go; or, if none does, the first at which something comes in."""
    old, new = (re.findall("[A-Za-z_]+|.", text) for text in (typed, corrected))
    edits = [one for one in SequenceMatcher(None, old, new, autojunk=False).get_opcodes() if one[0] != "equal"]
    spans = [(len("".join(old[:start])), len("".join(old[:end]))) for _, start, end, _, _ in edits]
    return [index for start, end in spans for index in range(start, end)] or [spans[0][0]]


def point_at(fault: CalcError, columns: Sequence[int]) -> None:
    fault.columns = tuple(columns)
    for character in dict.fromkeys(fault.text[index] for index in columns if 0 <= index < len(fault.text)):
        if character == "\u3000":
            fault.details.append(tr("The mark is under a full-width space (U+3000), which cannot be seen."))
        elif is_invisible(character):
            name = unicodedata.name(character, "").lower()
            fault.details.append(
                tr(
                    "The mark is at an invisible character, U+{character:04X} {name}.",
                    character=ord(character),
                    name=name,
                )
            )
