"""An EPANET file as it was saved → the lines that hold its network, and those that EPANET would pass over unsaid."""

import os
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from calcdocs import CalcError, read_text
from calcdocs.messages import tr

# Free text, and what would make the toolkit read or write a file of the input's choosing.
_LEFT_OUT = re.compile(r'\[OPTIONS\] "?(HYDR|MAP)|\[(TITLE|LABELS|TAGS|REPORT|BACKDROP)\]', re.IGNORECASE)
_NAME_THINGS = ("[JUNCTIONS]", "[RESERVOIRS]", "[TANKS]", "[PIPES]", "[PUMPS]", "[VALVES]")
_OF_TWO_WORDS = re.compile("DEMAND|MINIMUM|REQUIRED|SPECIFIC|EMITTER|BACKFLOW", re.IGNORECASE)
_MOST_WORDS, _MOST_CHARACTERS = 40, 1023  # that EPANET reads of a line
# How many words a line needs for EPANET to put in no value of its own, and the remedy.
_NEEDS = {
    "[JUNCTIONS]": (2, tr("Give an id and an elevation.")),
    "[PIPES]": (6, tr("Give an id, two nodes, a length, a diameter and a roughness.")),
}


class Line(NamedTuple):
    section: str  # in capitals, with its brackets; "" above the first
    words: list[str]  # without the comment. The first word of a section's first line is its name


def read_lines(path: str | os.PathLike[str], encoding: str | None) -> list[Line]:
    """Only half-width spaces and tabs part words so far."""
    try:
        return _lines(read_text(path, encoding=encoding))
    except CalcError as error:
        if encoding or not error.file:  # no file was read
            raise
        refusal = error
    # EPANET saves in the computer's code page. Which one that was matters only to the names.
    lines = _lines(read_text(path, encoding="latin-1"))
    for number, line in enumerate(lines, 1):
        for index, word in enumerate(line.words):
            if not word.isascii() and (re.search(r"[^\0-\x7f]{3}", word) or not re.search(r"[A-Za-z0-9]", word)):
                remedy = tr('Save it again as UTF-8, or name its code page, as in read_inp(path, encoding="gbk").')
                raise CalcError(refusal.cause, remedy, file=refusal.file, line=number)
            line.words[index] = word.encode("latin-1").decode("cp1252", "replace")
    return lines


def _lines(text: str) -> list[Line]:
    section, lines = "", []
    for whole in text.removesuffix("\x1a").split("\n"):
        line = whole.partition(";")[0]
        if line.strip().lstrip('"').startswith("["):
            name, bracket, rest = line.strip().strip('"').partition("]")
            section, line = name.upper() + bracket, f"{name}{bracket} {rest}"
        elif _LEFT_OUT.match(f"{section} {line.strip()}"):
            line = ""
        lines.append(Line(section, re.findall(r"[^ \t]+", line)))
    return lines


def readings(lines: list[Line]) -> list[list[Line]]:
    """A full-width space parts words too, unless it is inside a name: so first with names kept whole, then without."""
    first_words = {line.words[0].strip() for line in lines if line.words and line.section in _NAME_THINGS}
    later_words = {word.strip() for line in lines for word in line.words[1:]}
    names = first_words | {line.words[0].strip() for line in lines if line.words} & later_words
    kept, parted = ([_parted(line, whole) for line in lines] for whole in (names, set()))
    return [kept] if kept == parted else [kept, parted]


def _parted(line: Line, names: set[str]) -> Line:
    words = [part for word in line.words for part in ([word.strip()] if word.strip() in names else word.split())]
    return Line(line.section, [unicodedata.normalize("NFC", word) for word in words if word])


def passed_over(lines: list[Line]) -> Iterator[tuple[int, str, str]]:
    """Line, cause and remedy for what EPANET would ignore or make up. The line is 0 for one that is missing."""
    has_ended = False
    for number, (section, words) in enumerate(lines, 1):
        is_heading = bool(words) and words[0].upper() == section
        count, needs = _NEEDS.get(section, (0, ""))
        if not words or (is_heading and len(words) == 1):
            has_ended |= section == "[END]"
        elif has_ended and section != "[END]":
            yield number, tr("EPANET reads nothing after [END]"), tr("Move it above [END], or put ; before it.")
            break
        elif (is_heading and section != "[TITLE]") or (not section and _holds_numbers(words)):
            yield (
                number,
                tr("EPANET reads only the lines below a section's name"),
                tr("Move it there, or put ; before it."),
            )
        elif section in ("[OPTIONS]", "[TIMES]") and len(words) < 2 + bool(_OF_TWO_WORDS.match(words[0])):
            yield (
                number,
                tr("EPANET ignores {words!r}", words=" ".join(words)),
                tr("Part a setting's words and its value with spaces."),
            )
        elif len(words) > _MOST_WORDS or len(" ".join(words)) > _MOST_CHARACTERS:
            yield (
                number,
                tr("EPANET cuts off a line this long"),
                tr("Go on in a new line that starts with the same id."),
            )
        elif len(words) < count:
            yield number, tr("EPANET makes up the values that this line lacks"), needs
    options = [(number, one.words) for number, one in enumerate(lines, 1) if one.section == "[OPTIONS]" and one.words]
    if not any(words[0].upper().startswith("UNIT") and words[1:] for _, words in options):
        remedy = tr("Under [OPTIONS], write UNITS LPS for L/s, m and mm; or UNITS GPM if that was meant.")
        yield 0, tr("With no UNITS, EPANET takes its numbers for gallons a minute, feet and inches"), remedy
    patterns = {line.words[0] for line in lines if line.section == "[PATTERNS]" and line.words[1:]}
    for number, words in options:
        # EPANET itself writes PATTERN 1 into every file.
        if words[0].upper().startswith("PATT") and patterns and set(words[1:2]) - patterns - {"1"}:
            yield (
                number,
                tr("There is no pattern {name!r}, so EPANET applies none", name=words[1]),
                tr("Correct it, or delete the line."),
            )


def _holds_numbers(words: list[str]) -> bool:
    return len(words) > 1 and all(re.fullmatch(r"[-+]?[0-9.]+", word) for word in (words[1], words[-1]))
