"""The one error that users see: where, why, and what to do."""

import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches

from calcdocs.messages import Message, joined, shown, tr


class CalcError(ValueError):
    """A fault in the user's project. The command line prints it without a traceback and exits 2."""

    def __init__(self, cause: str, remedy: str = "", *, file: str = "", line: int = 0, text: str = "") -> None:
        super().__init__(cause)
        self.cause = cause
        self.remedy = remedy
        self.file = file
        self.line = line
        self.text = text
        self.columns: tuple[int, ...] = ()  # the characters of a one-line text that are at fault
        self.details: list[str] = []
        self.culprit = ""  # text to look for in the project's files, where the place is not known

    def locate(self, file: str, line: int = 0, text: str = "") -> "CalcError":
        """Say where the fault is, unless a stage nearer to it already has."""
        if not self.file:
            self.file, self.line, self.text = file, line, text
        return self

    def message(self) -> Message:
        """All that the user is told, in both languages."""
        place = f"{self.file}:{self.line}" if self.line else self.file
        lines = [f"{place}: " + self.cause if place else self.cause]
        lines += [f"    {line}" for line in self.text.splitlines()]
        if self.columns:
            lines.append(f"    {_carets(self.text, self.columns)}")
        lines += ["  " + detail for detail in self.details]
        if self.remedy:
            lines.append("  " + tr("What to do: {remedy}", remedy=self.remedy))
        return joined("\n", lines)

    def __str__(self) -> str:
        return shown(self.message())


def _carets(text: str, columns: tuple[int, ...]) -> str:
    """A terminal gives a full-width character two cells, and a combining or invisible one none."""
    marks = []
    for index, character in enumerate(text + " "):
        is_wide = unicodedata.east_asian_width(character) in ("W", "F")
        width = 0 if unicodedata.category(character) in ("Mn", "Cf") else 1 + is_wide
        marks.append("^" * max(width, 1) if index in columns else "\t" if character == "\t" else " " * width)
    return "".join(marks).rstrip()


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence to open a remedy with, or "" when nothing is close."""
    close = get_close_matches(word, list(choices), n=3)
    return tr("Did you mean {names}? ", names=joined(tr(" or "), map(repr, close))) if close else ""
