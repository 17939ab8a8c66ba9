"""Finds a statement in text that does not parse, and sets its strings and comments aside."""

import ast
import re
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

# In `Statement.code` each string and each comment is one character of these ranges, which no rewrite touches.
_FIRST_STRING, _FIRST_COMMENT = 0xF0000, 0x100000
STRING, COMMENT = "[\U000f0000-\U000fffff]", "[\U00100000-\U0010ffff]"

_DOUBLE, _SINGLE = '"“”＂', "'‘’＇"
_LITERAL = re.compile(
    r"(?P<sign>[#＃])(?P<comment>.*)"
    rf"|(?P<prefix>(?<!\w)[rRfFbB]{{1,2}})?(?:(?P<triple>[{_DOUBLE}]{{3}})(?P<long>(?s:\\.|.)*?)[{_DOUBLE}]{{3}}"
    r"""|(?P<sound>'''(?s:\\.|.)*?'''|"(?:\\.|[^"\\\n])*"|(?(prefix)|(?<![\w']))'(?:\\.|[^'\\\n])*')"""
    rf"|[{_DOUBLE}](?P<double>[^{_DOUBLE}\n]*)[{_DOUBLE}]"
    rf"|(?<![\w'’])[{_SINGLE}](?P<single>[^{_SINGLE}\n]*)[{_SINGLE}]"
    rf"|(?<![\w)）\]])「(?P<corner>(?![0-9０-９]+[、,，.．」])[^」\n{_DOUBLE}*/+＊／＋]*)」)"
)
# What a clause needs around it to be parsed alone.
_SETTINGS = (
    "{}",
    "{}\n pass",
    "if _: pass\n{}\n pass",
    "try: pass\n{}\n pass",
    "{}\n pass\nfinally: pass",
    "{}\nclass _: pass",
)


@dataclass(frozen=True, slots=True)
class Statement:
    line: int
    typed: str
    code: str
    literals: dict[int, str]  # with half-width quotes and signs

    def text(self, code: str) -> str:
        return code.translate(self.literals)


def statement_at(lines: Sequence[str], line: int) -> Statement | None:
    text = "\n".join(lines)
    literals: dict[int, str] = {}
    originals: dict[int, str] = {}

    def set_aside(found: re.Match[str]) -> str:
        key = (_FIRST_COMMENT if found["sign"] else _FIRST_STRING) + len(literals) % 0xFFFE
        literals[key], originals[key] = _half_width(found), found[0]
        return chr(key)

    first = 1
    for code in _logical_lines(_LITERAL.sub(set_aside, text).split("\n")):
        typed = code.translate(originals)
        if line <= first + typed.count("\n"):
            return Statement(first, typed, code, literals)
        first += typed.count("\n") + 1
    return None


def parses(statement: str) -> bool:
    for setting in _SETTINGS:
        try:
            with warnings.catch_warnings(action="ignore"):
                ast.parse(setting.format(statement.lstrip(" \t")))
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            continue
        return True
    return False


def _half_width(found: re.Match[str]) -> str:
    if found["sign"]:
        return "#" + found["comment"]
    if found["sound"]:
        return found[0]
    quote = '"""' if found["triple"] else '"'
    return (found["prefix"] or "") + quote + found[found.lastgroup or 0] + quote


def _logical_lines(lines: list[str]) -> Iterator[str]:
    """A line whose bracket is never closed stands alone."""
    start = 0
    while start < len(lines):
        depth, last = 0, start
        for index in range(start, len(lines)):
            depth += sum(map(lines[index].count, "([{（［｛「【〔")) - sum(map(lines[index].count, ")]}）］｝」】〕"))
            if depth <= 0 and not lines[index].endswith("\\"):
                last = index
                break
        yield "\n".join(lines[start : last + 1])
        start = last + 1
