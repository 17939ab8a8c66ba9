"""The words that calcdocs adds to a report. They are in `languages/`, one file for each language."""

import re
import tomllib
from collections.abc import Iterable
from importlib.resources import files
from string import Formatter
from typing import Literal

from calcdocs.document.inlines import is_wide, joined, merged
from calcdocs.document.model import Inline, Inlines, Math
from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.project.verdicts import Verdicts
from calcdocs.record.blocks import Note


class Phrases:
    """A key is `section.name`. Arguments are put in as they are: nothing in them is interpreted."""

    def __init__(self, language: Literal["ja", "en"], verdicts: Verdicts | None = None) -> None:
        """`verdicts` take the place of OK and NG in every phrase."""
        self.language, self.verdicts = language, verdicts or Verdicts()
        sections = tomllib.loads((files(__package__) / "languages" / f"{language}.toml").read_text("utf-8"))
        self.patterns: dict[str, str] = {
            f"{section}.{name}": _with_words(pattern, self.verdicts)
            for section, entries in sections.items()
            for name, pattern in entries.items()
        }

    def text(self, key: str, /, **arguments: object) -> str:
        return self.patterns[key].format(**arguments)

    def inlines(self, key: str, /, **arguments: str | Inlines) -> Inlines:
        parts: list[Inline] = []
        for words, name, _, _ in Formatter().parse(self.patterns[key]):
            argument = arguments[name] if name else ()
            parts += (words, argument) if isinstance(argument, str) else (words, *argument)
        return merged(parts)

    def note(self, note: Note) -> Inlines:
        arguments = {name: (Math(text) if name in note.maths else text,) for name, text in note.arguments}
        try:
            return self.inlines(f"note.{note.key}", **arguments)
        except KeyError:
            cause = tr("The record has a remark, {key!r}, that this version of calcdocs cannot word.", key=note.key)
            raise CalcError(cause, tr("Upgrade calcdocs.")) from None

    def with_aside(self, text: Inlines, aside: Inlines) -> Inlines:
        """`text (aside)`, or whichever of them there is."""
        return self.inlines("general.bracketed", text=text, aside=aside) if text and aside else text or aside

    def labelled(self, label: Inlines, text: Inlines) -> Inlines:
        """`label: text`, or whichever of them there is."""
        return self.inlines("general.labelled", label=label, text=text) if label and text else label or text

    def remarks(self, remarks: Iterable[Inlines]) -> Inlines:
        return joined(remarks, self.text("general.remark_separator"))


def _with_words(pattern: str, verdicts: Verdicts) -> str:
    def worded(found: re.Match[str]) -> str:
        word, before, after = verdicts.of(found[2] == "OK"), found[1], found[3]
        # The spaces that set Latin letters off from Japanese go with them.
        before = "" if is_wide(word[0]) and is_wide(pattern[: found.start()][-1:]) else before
        after = "" if is_wide(word[-1]) and is_wide(pattern[found.end() :][:1]) else after
        return before + word.replace("{", "{{").replace("}", "}}") + after

    return re.sub(r"( ?)(?<![A-Za-z])(OK|NG)(?![A-Za-z])( ?)", worded, pattern)
