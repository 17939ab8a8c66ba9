"""`layout = "sheet"`: conditions, each formula once, tables, figures and verdicts."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import groupby
from typing import Any

from calcdocs.document.folding import folded
from calcdocs.document.inlines import plain_text
from calcdocs.document.model import Blocks, Heading, Table, check_key
from calcdocs.document.numbering import Place
from calcdocs.document.sheet import Sheet, has_working
from calcdocs.record import blocks
from calcdocs.record.model import without_rows

_OF_ONE_ROW = ("governing_row", "lookup", "lookup_row", "interpolated", "no_formula")


class ShortSheet(Sheet):
    """A loop gives its formulas and its table, and no worked row. An OK with no working is left to the summary."""

    deepest_fresh_start = 0
    most_rows_listed = 1
    is_long = False

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._formulas: dict[tuple[str, str], Place] = {}  # where each was first printed
        self._is_section_bare = False  # nothing but verdicts has followed its heading
        self._general: set[str] = set()  # the ids of results that print only their formula
        self._citations: list[tuple[blocks.Citation, ...]] = []  # of the calls that are open, outermost first

    @cached_property
    def _values_by_line(self) -> dict[str, set[float]]:
        """What each value is in the different rows of its loop."""
        found: dict[str, set[float]] = {}
        for id, value in self.record.values.items():
            found.setdefault(without_rows(id), set()).add(value.value)
        return found

    def convert(self, items: Iterable[blocks.Block]) -> Blocks:
        runs = [(is_row, list(run)) for is_row, run in groupby(items, _is_row)]
        kept: list[blocks.Block] = []
        for (are_rows, run), following in zip(runs, [*(run[0] for _, run in runs[1:]), None], strict=False):
            kept += self._of_every_row(run, following) if are_rows and isinstance(following, blocks.Table) else run
        return super().convert(kept)

    def _of_every_row(self, rows: list[blocks.Block], table: blocks.Table) -> Iterator[blocks.Block]:
        """Where rows have different formulas for one column, each names the first row that takes it."""
        general = [(row, block) for row in rows for block in self._in_general(row, table)]
        formulas = {(one.left, one.steps[:1]) for _, one in general if isinstance(one, blocks.Result)}
        counts = Counter(left for left, _ in formulas)
        for row, block in general:
            if isinstance(block, blocks.Result) and isinstance(row, blocks.Group) and counts[block.left] > 1:
                name = plain_text(self.phrases.note(row.lead)) if row.lead else row.title
                block = replace(block, title=self.phrases.text("sheet.rows_like", row=name))
            yield block

    def _in_general(self, block: blocks.Block, table: blocks.Table) -> Iterator[blocks.Block]:
        """What a block of a worked row says of every row of the table."""
        match block:
            case blocks.Group() if block.role == "row" and any(map(_is_beyond_a_row, blocks.walk(block.blocks))):
                yield block
            case blocks.Group():
                inner = tuple(one for part in block.blocks for one in self._in_general(part, table))
                terms = self._in_all_rows(block.terms, table)
                yield from inner if block.role == "row" else [replace(block, blocks=inner, terms=terms)]
            case blocks.Result() if len(block.steps) > 1 or not block.id:
                notes = tuple(note for note in block.notes if note.key not in _OF_ONE_ROW)
                self._general.add(block.id)
                yield replace(block, steps=block.steps[:1], terms=self._in_all_rows(block.terms, table), notes=notes)
            case blocks.Result() if block.notes or block.citations or not _is_in(table, block.id):
                yield block  # it says where the column comes from
            case blocks.Inputs() if ids := tuple(id for id in block.ids if not _is_in(table, id)):
                yield blocks.Inputs(ids)
            case blocks.Verdict() | blocks.Reason() | blocks.Prose():
                yield block

    def _in_all_rows(self, terms: Iterable[blocks.Term], table: blocks.Table) -> tuple[blocks.Term, ...]:
        """The table's headings explain its own symbols, and only a constant has a value to give."""
        columns = {column.symbol for column in table.columns if column.description}
        return tuple(
            term if len(self._values_by_line.get(without_rows(term.id), ())) < 2 else replace(term, shown="")
            for term in terms
            if term.symbol not in columns or not (_is_in(table, term.id) or "[" in term.id)
        )

    def level_of(self, hashes: int) -> int:
        self._is_section_bare = True
        return super().level_of(hashes)

    def _block(self, item: blocks.Block) -> Blocks:
        shown = super()._block(item)
        if shown and not isinstance(item, blocks.Verdict | blocks.Group):
            self._is_section_bare = isinstance(shown[-1], Heading)
        return shown

    def _inputs(self, inputs: blocks.Inputs) -> Blocks:
        self.said_in_place.update(inputs.ids)
        return super()._inputs(inputs)

    def _result(self, result: blocks.Result) -> Blocks:
        formula = (result.left, result.steps[0].latex) if result.steps and result.id else None
        if formula in self._formulas and result.id in self._general:
            self.numbering.note_place(result.id, self._formulas[formula], "eq")
            return ()
        is_repeated = formula in self._formulas and len(result.steps) > 2
        self.said_in_place.update((result.id, *(term.id for term in result.terms if result.legend and term.shown)))
        shown = super()._result(replace(result, steps=result.steps[1:]) if is_repeated else result)
        if formula:
            self._formulas.setdefault(formula, self.numbering.places[result.id])
        return shown

    def _verdict(self, verdict: blocks.Verdict, call: blocks.Group | None = None) -> Blocks:
        check = self._checks[verdict.id]
        of_calls = [list(cited) for cited in reversed(self._citations) if cited]
        citations = self._citations_of(check) or next(iter(of_calls), self._citations_of(check, printed=True))
        for one in self._checks.values() if check.table else [check]:
            if (one.table, one.source) == (check.table, check.source):
                self.grounds[one.id] = self.numbering.cite(citations, check.source)
        needs_its_line = not check.ok or self._is_section_bare or verdict.notes or has_working(verdict.relations)
        if needs_its_line or self.review:
            if check.row:  # no worked row stands above it to say which it is
                named = call or blocks.Group("formula", "", ())
                call = replace(named, title=" – ".join(filter(None, (named.title, check.row_label or check.row))))
            return super()._verdict(verdict, call)
        if not check.table:
            place = self.numbering.unnumbered("check")
            self.numbering.note_place(check_key(check.id), place)
            self.only_in_summary[check.id] = place.anchor
        return ()

    def _finished(self, table: Table) -> Table:
        return super()._finished(table) if self.review else folded(table, self.numbering)

    def _group(self, group: blocks.Group) -> Blocks:
        self._citations.append(group.citations)
        # A few lines that each have their own description need no title above them.
        is_plain = all(isinstance(one, blocks.Result | blocks.Verdict) for one in group.blocks) and not group.citations
        if is_plain:  # nor a legend for the verdicts that have gone to the summary
            group = replace(group, terms=tuple(one for one in group.terms if one.id not in self.numbering.places))
        shown = super()._group(
            replace(group, title="") if is_plain and " – " not in group.title and group.role == "formula" else group
        )
        self._citations.pop()
        if shown:
            self.said_in_place.update(term.id for term in group.terms if term.shown)
        return shown


def _is_row(block: blocks.Block) -> bool:
    return isinstance(block, blocks.Group) and block.role == "row"


def _is_beyond_a_row(block: blocks.Block) -> bool:
    return isinstance(block, blocks.Table | blocks.Figure)


def _is_in(table: blocks.Table, id: str) -> bool:
    return any(cell.id == id for row in table.rows for cell in row.cells)
