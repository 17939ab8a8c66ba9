"""What is found on a page, and how pages are named."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from calcdocs.messages import tr_count

_LONGEST_QUOTE = 60


@dataclass(frozen=True, slots=True)
class Finding:
    page: int  # counted from 1
    text: str  # names the page
    alters: bool = True  # false for a stamp or a comment that hides nothing


def named(pages: Iterable[int]) -> str:
    """Such as "page 3" or "pages 1, 4-6"."""
    numbers = sorted(set(pages))
    runs = ([page for _, page in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))
    listed = ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    return tr_count("page {listed}", "pages {listed}", len(numbers), listed=listed)


def missing(pages: Sequence[int]) -> Finding:
    text = tr_count(
        "{pages} of the report is missing", "{pages} of the report are missing", len(pages), pages=named(pages)
    )
    return Finding(pages[0], text)


def quoted(text: str) -> str:
    """Words from a file that anyone may have written, made safe for a terminal."""
    plain = "".join(filter(str.isprintable, " ".join(text.split())))
    return f'"{plain[:_LONGEST_QUOTE]}{"..." * (len(plain) > _LONGEST_QUOTE)}"'
