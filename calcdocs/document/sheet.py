"""A script's blocks in the record → blocks on the page."""

import re
from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from calcdocs.document import model
from calcdocs.document.faults import fault_at
from calcdocs.document.inlines import entry_inlines, joined, maths, quantity_inlines, strong, words
from calcdocs.document.insertions import Markdown, Placement
from calcdocs.document.layout import is_landscape
from calcdocs.document.model import (
    Badge,
    Blocks,
    Division,
    Equation,
    Inlines,
    PageNumber,
    Paragraph,
    TickBox,
    check_key,
)
from calcdocs.document.numbering import Numbering, Place
from calcdocs.document.prose import ProseReader, Surroundings
from calcdocs.document.summary import verdict_remarks
from calcdocs.document.syntax import markdown_parser
from calcdocs.document.tables import (
    data_table,
    input_table,
    mark_of,
    turned_if_wide,
    with_tick_boxes,
    without_empty_columns,
)
from calcdocs.messages import tr
from calcdocs.record import blocks
from calcdocs.record.model import Calculation, Entry, Value

_LEGEND_COLUMNS = (model.Column(),) * 4


class Sheet:
    """Converts blocks in reading order. `root` is the project's folder, for the pictures that prose names."""

    def __init__(
        self,
        calculation: Calculation,
        numbering: Numbering,
        root: Path | None = None,
        *,
        review: bool = False,
        changed: Collection[str] = (),
    ) -> None:
        self.record = calculation.record
        self.pictures = calculation.pictures
        self.numbering = numbering
        self.phrases = numbering.phrases
        self.review = review
        self.changed = frozenset(changed)
        self.surroundings = Surroundings(markdown_parser(), numbering, root, self.changed, review)
        self.symbols: dict[tuple[str, str, str], Place] = {}  # symbol, meaning and unit → where it first stands
        self._checks = {check.id: check for check in self.record.checks}
        self._tick: Inlines = (TickBox(),) if review else ()
        self._script = ""
        self._shift = 0
        self._level = 0  # of the last heading
        self._call_level = 0  # of the heading that a formula's own headings count from

    def script(self, name: str, shift: int = 0) -> Blocks:
        self._script, self._shift = name, shift
        converted = self.convert(self.record.scripts[name].blocks)
        self._script, self._shift = "", 0
        for variable, id in self.record.scripts[name].names.items():
            if place := self.numbering.labels.get(f"eq:{id}"):
                self.numbering.labels.setdefault(f"eq:{name}.{variable}", place)
        return converted

    def convert(self, items: Iterable[blocks.Block]) -> Blocks:
        return tuple(block for item in items for block in self._block(item))

    def level_of(self, hashes: int) -> int:
        """The level of a heading that an author wrote with so many `#`."""
        self._level = self._call_level = max(1, hashes + self._shift)
        return self._level

    def _relative_level_of(self, hashes: int) -> int:
        self._level = self._call_level + hashes
        return self._level

    def _block(self, item: blocks.Block) -> Blocks:
        match item:
            case blocks.Prose():
                return self._prose(item)
            case blocks.Inputs():
                return self._inputs(item)
            case blocks.Result():
                return self._barred(item.id, self._result(item))
            case blocks.Reason():
                return self._barred(model.reason_key(item.relations), (self._reason(item),))
            case blocks.Verdict():
                return self._barred(item.id, self._verdict(item))
            case blocks.Table():
                return self._table(item)
            case blocks.Figure():
                return self._barred(item.id, self._figure(item))
            case blocks.Group():
                return self._group(item)

    def _barred(self, id: str, shown: Blocks) -> Blocks:
        return (Division("changed", shown),) if id and id in self.changed else shown

    def _prose(self, prose: blocks.Prose) -> Blocks:
        level_of = self._relative_level_of if prose.relative_headings else self.level_of
        reader = ProseReader(Markdown.of_prose(prose), self.surroundings, level_of, self._script)
        return tuple(part for part in reader.parts() if not isinstance(part, Placement))

    def _inputs(self, inputs: blocks.Inputs) -> Blocks:
        entries = {id: entry for id in inputs.ids if (entry := self.record.entry(id))}
        table = input_table(entries, self.numbering, self.changed)
        for id in entries:
            self._note_symbol(id, self.numbering.places[id])
        return (with_tick_boxes(table, self.phrases) if self.review else table,)

    def _result(self, result: blocks.Result) -> Blocks:
        entry = self.record.entry(result.id)
        source = entry.source if entry else ""
        description = self.phrases.note(result.lead) if result.lead else words(result.description)
        title = words(result.title if result.title != result.description else "")
        label = self.phrases.with_aside(description, title)
        citation = self.numbering.cite(result.citations, source)
        main: model.Block
        if result.steps:
            number, place = self.numbering.equation()
            steps = tuple((step.relation, step.latex) for step in result.steps)
            main = Equation(result.left, steps, label, citation, number, self._tick, place.anchor, source)
        elif entry:
            place = self.numbering.unnumbered("text", self.numbering.section.name)
            name = () if label and result.left.startswith(r"\text") else maths(result.left)  # a word, said twice
            statement = joined((name, entry_inlines(entry)), " = ")
            content = self.phrases.with_aside(self.phrases.labelled(label, statement), citation)
            main = Paragraph(joined((content, self._tick), " "), anchor=place.anchor)
        else:
            number, place = self.numbering.equation()
            main = Equation(result.left, (), label, citation, number, self._tick, place.anchor)
        self.numbering.note_place(result.id, place, "eq" if result.steps else "")
        self._note_symbol(result.id, place)
        remarks = self._notes(result.notes, mark_of(entry, self.phrases) if entry else ())
        return _together(main, *self._legend(result.terms, place, source, wanted=result.legend), *remarks)

    def _reason(self, reason: blocks.Reason) -> Paragraph:
        relations = joined(map(maths, reason.relations), self.phrases.text("sheet.and"))
        if reason.requirement:
            content = self.phrases.inlines("sheet.requirement", relations=relations)
            return Paragraph(self.phrases.with_aside(content, words(reason.description)), "lead")
        relations = self.phrases.with_aside(relations, words(reason.description))
        return Paragraph(self.phrases.inlines("sheet.since", relations=relations), "lead")

    def _verdict(self, verdict: blocks.Verdict) -> Blocks:
        check = self._checks[verdict.id]
        place = self.numbering.unnumbered("check")
        self.numbering.note_place(check_key(check.id), place)
        label, citation = words(check.title), self.numbering.cite([check.citation], check.source)
        outcomes = [comparison.ok for comparison in check.comparisons]
        # Each line gets its own badge only where those badges add up to the check's.
        each = len(outcomes) == len(verdict.relations) and all(outcomes) == check.ok
        lines: list[model.Block] = []
        for index, relation in enumerate(verdict.relations):
            last = index == len(verdict.relations) - 1
            tail = (Badge(outcomes[index] if each else check.ok), *self._tick) if each or last else ()
            line = Equation(relation, tail=tail, source=check.source)
            lines.append(line if index else replace(line, label=label, citation=citation, anchor=place.anchor))
        if not lines:
            content = joined((self.phrases.with_aside(label, citation), (Badge(check.ok),), self._tick), " ")
            lines.append(Paragraph(content, anchor=place.anchor))
        lines += map(Paragraph, verdict_remarks(check, self.phrases))
        return _together(
            *lines, *self._legend(verdict.terms, place, check.source, wanted=True), *self._notes(verdict.notes)
        )

    def _table(self, table: blocks.Table) -> Blocks:
        caption, place = self.numbering.caption("tbl", words(table.caption))
        entry = self.record.entry(table.id)
        source = entry.source if entry else self._script_path()
        self._name("tbl", table.id, table.label, place, source)
        converted = replace(data_table(table, place, self.numbering, self.changed), caption=caption)
        for column in table.columns:
            if column.symbol and column.description and column.kind == "number":
                self.symbols.setdefault((column.symbol, column.description, column.unit), place)
        citations = self.numbering.cite(table.citations, source)
        credit = self.phrases.inlines("sheet.source", citations=citations) if citations else ()
        if self.review:
            converted = with_tick_boxes(converted, self.phrases)
        return turned_if_wide(converted, self._barred(table.id, (converted, *self._notes(table.notes, credit))))

    def _figure(self, figure: blocks.Figure) -> Blocks:
        caption, place = self.numbering.caption("fig", words(figure.caption))
        self._name("fig", figure.id, figure.label, place, figure.source)
        for id in figure.uses:
            self.numbering.mentions.setdefault(id, place)
        if figure.digest not in self.pictures:
            if self.surroundings.root is None:
                return (Paragraph(self.phrases.with_aside(caption, (figure.source,))),)
            raise fault_at(
                figure.source, tr("The picture of {id} is missing.", id=figure.id), tr("Build the project again.")
            )
        picture = model.Picture(self.pictures[figure.digest], figure.media_type, figure.source)
        return (model.Figure(picture, caption, figure.width_mm, place.anchor),)

    def _group(self, group: blocks.Group) -> Blocks:
        title = self.phrases.note(group.lead) if group.lead else words(group.title)
        if group.role == "row":
            title = self.phrases.inlines("sheet.governing_example" if group.governing else "sheet.example", row=title)
        lead = self.phrases.with_aside(strong(title), self.numbering.cite(group.citations, self._script_path()))
        place = self.numbering.unnumbered("steps", self.numbering.section.name)
        legend = self._legend(group.terms, place, wanted=True, introduced=False)
        levels = self._level, self._call_level
        self._call_level = self._level
        inner = (*legend, *self._notes(group.notes), *self.convert(group.blocks))
        self._level, self._call_level = levels
        opening = Paragraph(lead, "lead", place.anchor) if lead else None
        # Only a short run of steps gets a rule beside it: rules within rules, page after page, are clutter.
        holds_more = any(isinstance(block, blocks.Group | blocks.Table | blocks.Figure) for block in group.blocks)
        if not holds_more and not any(isinstance(block, model.Heading) for block in model.walk(inner)):
            inner = _ruled(inner)
        return (opening, *inner) if opening else inner

    def _legend(
        self, terms: Iterable[blocks.Term], place: Place, source: str = "", *, wanted: bool, introduced: bool = True
    ) -> Blocks:
        """The symbols of a formula. The checker's copy always has them, each with its origin."""
        rows = []
        for term in terms:
            if term.id:
                self.numbering.mentions.setdefault(term.id, place)
            if (wanted and not term.known) or self.review:
                spelled_out = re.sub(r"^\\\w+\{(.*)\}$", r"\1", term.symbol)
                meaning = () if spelled_out == term.description else words(term.description)
                cells = (
                    maths(term.symbol),
                    meaning,
                    self._term_value(term),
                    self._origin(term, place, source) if self.review else (),
                )
                rows.append(model.Row(cells, changed=term.id in self.changed))
        if not rows:
            return ()
        table = without_empty_columns(model.Table(_LEGEND_COLUMNS, tuple(rows), "legend"))
        return (Paragraph(self.phrases.inlines("sheet.where"), "note"), table) if wanted and introduced else (table,)

    def _term_value(self, term: blocks.Term) -> Inlines:
        if term.shown:
            return quantity_inlines(term.shown, term.unit)
        entry = self.record.entry(term.id)
        return entry_inlines(entry) if entry and term.id not in self.record.values else ()  # Σ has many values

    def _origin(self, term: blocks.Term, here: Place, source: str) -> Inlines:
        """Where an operand was given or worked out: its place on the page, or else its line in the project."""
        entry = self.record.entry(term.id)
        table = entry.table if entry else ""
        # The many values under a Σ are in their table, and an array's element is in its array.
        ids = ("" if term.shown else table, term.id, term.id.rpartition("[")[0] if not table else "")
        places = (self.numbering.place_of(id) for id in ids if id)
        if place := next((place for place in places if place and place.name), None):
            return self.phrases.inlines("review.page", origin=place.name, page=(PageNumber(place.anchor),))
        if entry is None:
            return ()
        if original := self._original(entry):
            return self._origin(replace(term, id=original), here, source)
        listed = self.numbering.mentions.get(term.id)
        if listed and listed is not here and listed.name and not entry.name.startswith("_"):
            return self.phrases.inlines("review.page", origin=listed.name, page=(PageNumber(listed.anchor),))
        # An argument that was typed into the call, or left at its default, has the line of that call.
        given_here = entry.kind == "input" and entry.source == source
        return self.phrases.inlines("review.given_here" if given_here else "review.line", source=entry.source)

    def _original(self, entry: Entry) -> str:
        """The id of the value that this one only hands on, as a formula's `return h` does."""
        first = self.record.values.get(entry.uses[0]) if entry.uses else None
        same = isinstance(entry, Value) and first and (first.value, first.unit) == (entry.value, entry.unit)
        return entry.uses[0] if same and entry.formula.isidentifier() else ""

    def _notes(self, notes: Iterable[blocks.Note], *others: Inlines) -> Blocks:
        return tuple(Paragraph(content, "note") for content in (*map(self.phrases.note, notes), *others) if content)

    def _name(self, kind: str, id: str, label: str, place: Place, source: str) -> None:
        self.numbering.note_place(id, place, kind)
        if label:
            self.numbering.define(f"{kind}:{label.removeprefix(f'{kind}:')}", place, source)

    def _note_symbol(self, id: str, place: Place) -> None:
        entry = self.record.entry(id)
        if entry and entry.symbol and entry.description and (isinstance(entry, Value) or entry.form == "array"):
            self.symbols.setdefault((entry.symbol, entry.description, entry.unit), place)

    def _script_path(self) -> str:
        return self.record.scripts[self._script].path if self._script else ""


def _together(*parts: model.Block) -> Blocks:
    return (Division("together", parts),) if len(parts) > 1 else parts


def _ruled(steps: Blocks) -> Blocks:
    """The rule is interrupted for each landscape page: those stay outermost."""
    result: list[model.Block] = []
    for turned, run in groupby(steps, is_landscape):
        parts = tuple(run)
        result += parts if turned else [Division("steps", parts)]
    return tuple(result)
