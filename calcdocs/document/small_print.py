"""The notes under a formula or a table."""

from collections.abc import Iterable
from dataclasses import replace

from calcdocs.document.inlines import joined, plain_text
from calcdocs.document.model import Block, Blocks, Inlines, Paragraph
from calcdocs.document.phrases import Phrases
from calcdocs.record.blocks import Note

_SAID_ONCE = ("empirical", "valid_range", "conversion", "method")  # in a section


class SmallPrint:
    def __init__(self, phrases: Phrases, *, repeats: bool) -> None:
        self.phrases, self.repeats = phrases, repeats
        self._said: set[tuple[str, Note]] = set()
        self._last_look_up: Note | None = None

    def forget(self) -> None:
        self._said.clear()
        self._last_look_up = None

    def notes(self, notes: Iterable[Note], of: str = "") -> list[Inlines]:
        """`of` is the formula that they are about."""
        news = [note for note in notes if self.repeats or (of, note) not in self._said]
        self._said.update((of, note) for note in news if note.key in _SAID_ONCE)
        return [self.phrases.note(_without_a_repeated_key(note)) for note in news]

    def same_look_up(self, notes: Iterable[Note]) -> Note | None:
        """The note of a result that is looked up in the same row as the result before it."""
        note = next((one for one in notes if one.key.startswith("lookup")), None)
        last, self._last_look_up = self._last_look_up, note
        return note if note == last and not self.repeats else None

    def credit(self, citations: Inlines) -> Inlines:
        return self.phrases.inlines("sheet.source", citations=citations) if citations else ()

    def sentences(self, parts: Iterable[Inlines]) -> list[Paragraph]:
        """At most one paragraph."""
        return [block for block in self.run_on((), *parts) if isinstance(block, Paragraph)]

    def run_on(self, legend: Blocks, *notes: Inlines) -> Blocks:
        """Neighbouring sentences as one paragraph."""
        result: list[Block] = []
        for block in (*legend, *(Paragraph(content, "note") for content in notes if content)):
            if result and isinstance(last := result[-1], Paragraph) and isinstance(block, Paragraph):
                has_stop = plain_text(last.content).endswith(("。", "."))
                between = self.phrases.text("general.after_sentence" if has_stop else "general.full_stop")
                result[-1] = replace(last, content=joined((last.content, block.content), between))
            else:
                result.append(block)
        return tuple(result)


def _without_a_repeated_key(note: Note) -> Note:
    """The row 「礫層」 needs no naming where the criterion is 区分 = 礫層."""
    given = dict(note.arguments)
    if note.key != "lookup_row" or f"{{{given.get('row')}}}" not in given.get("criteria", ""):
        return note
    return replace(note, key="lookup")
