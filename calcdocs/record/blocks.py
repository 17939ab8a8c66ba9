"""What a script prints, in order. Blocks name values and checks by id; no word in them is generated prose."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

# Stands in a Prose's text for each of its fills, in order.
FILL = "\ufffc"


@dataclass(frozen=True, slots=True)
class Citation:
    """A clause of a reference, or with no `key` a source given as free text in `clause`."""

    key: str = ""
    clause: str = ""


@dataclass(frozen=True, slots=True)
class Fill:
    """What an f-string put into prose: a number with its unit, or else text that must stay text."""

    text: str = ""
    shown: str = ""
    unit: str = ""
    uses: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Prose:
    """Markdown. From a formula's body, its headings count from the heading that the call stands under."""

    text: str
    source: str
    fills: tuple[Fill, ...] = ()
    relative_headings: bool = False
    type: Literal["prose"] = "prose"


@dataclass(frozen=True, slots=True)
class Inputs:
    """Neighbouring inputs: numbers, texts and arrays."""

    ids: tuple[str, ...]
    type: Literal["inputs"] = "inputs"


@dataclass(frozen=True, slots=True)
class Step:
    """One link of a chain: a relation such as `=` or `\\le`, and what follows it. Both are LaTeX."""

    relation: str
    latex: str


@dataclass(frozen=True, slots=True)
class Term:
    """A symbol as one formula uses it."""

    id: str
    symbol: str
    description: str = ""
    shown: str = ""
    unit: str = ""
    known: bool = False  # it stands on the page already, so a legend need not list it


@dataclass(frozen=True, slots=True)
class Note:
    """A remark under an equation. `key` names a phrase of the report's language; `{name}` in it takes an argument.

    An argument is LaTeX if its name is in `maths`, and text otherwise.
    """

    key: str
    arguments: tuple[tuple[str, str], ...] = ()
    maths: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Result:
    """`left = formula = substitution = result`. A value with no mathematical form has the last step only.

    `id` is "" for an equation that is stated or derived but not evaluated. A text result has no steps.
    """

    id: str
    left: str
    steps: tuple[Step, ...]
    description: str = ""
    title: str = ""  # of the @formula that this is the result of
    citations: tuple[Citation, ...] = ()
    terms: tuple[Term, ...] = ()
    legend: bool = False  # whether the page lists the terms under ここに、
    notes: tuple[Note, ...] = ()
    lead: Note | None = None  # words in place of a description
    type: Literal["result"] = "result"


@dataclass(frozen=True, slots=True)
class Reason:
    """Why a branch was taken: relations that all hold, in LaTeX."""

    relations: tuple[str, ...]
    description: str = ""
    requirement: bool = False  # a condition of use that was enforced, not a branch
    type: Literal["reason"] = "reason"


@dataclass(frozen=True, slots=True)
class Verdict:
    """A check, worked in full: one line of LaTeX for each comparison, as it turned out."""

    id: str
    relations: tuple[str, ...]
    terms: tuple[Term, ...] = ()
    notes: tuple[Note, ...] = ()
    type: Literal["verdict"] = "verdict"


@dataclass(frozen=True, slots=True)
class Column:
    description: str
    symbol: str = ""
    unit: str = ""
    kind: Literal["text", "number", "verdict"] = "number"
    across: str = ""  # in a two-way table, the row of the inner loop that this column stands for


@dataclass(frozen=True, slots=True)
class Cell:
    """`text` is digits in a number column, "OK" or "NG" in a verdict column, and "" for a blank.

    `id` names the value or the check, where there is one.
    """

    text: str = ""
    id: str = ""
    unit: str | None = None  # where it differs from the column's


@dataclass(frozen=True, slots=True)
class Row:
    key: str
    cells: tuple[Cell, ...]
    marked: bool = False  # the row that was chosen or looked up


@dataclass(frozen=True, slots=True)
class Table:
    """A data table, or all the rows of a loop. `totals` has a cell for each column, or none."""

    id: str
    caption: str
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    totals: tuple[Cell, ...] = ()
    label: str = ""  # for @tbl:label, beside the id
    citations: tuple[Citation, ...] = ()
    notes: tuple[Note, ...] = ()
    type: Literal["table"] = "table"


@dataclass(frozen=True, slots=True)
class Figure:
    """A picture. Its bytes travel beside the record, under `digest`."""

    id: str
    caption: str
    digest: str
    media_type: str
    source: str
    label: str = ""  # for @fig:label
    width_mm: float | None = None
    uses: tuple[str, ...] = ()
    type: Literal["figure"] = "figure"


@dataclass(frozen=True, slots=True)
class Group:
    """Blocks that belong together: a `row` of a loop worked in full, or the steps of a `formula`."""

    role: Literal["row", "formula"]
    title: str
    blocks: "tuple[Block, ...]"
    citations: tuple[Citation, ...] = ()
    terms: tuple[Term, ...] = ()  # a formula's arguments, listed before its steps
    notes: tuple[Note, ...] = ()
    governing: bool = False
    lead: Note | None = None  # words in place of a title
    type: Literal["group"] = "group"


Block = Prose | Inputs | Result | Reason | Verdict | Table | Figure | Group


def walk(blocks: Iterable[Block]) -> Iterator[Block]:
    """Every block in reading order, with a group before those in it."""
    for block in blocks:
        yield block
        if isinstance(block, Group):
            yield from walk(block.blocks)
