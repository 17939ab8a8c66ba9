"""Binds the parts of the 新旧対照表."""

from dataclasses import replace
from typing import Literal

from calcdocs.document import model
from calcdocs.document.cover import date_text
from calcdocs.document.inlines import joined, words
from calcdocs.document.model import Blocks, Design, Document, Heading, Inlines, Paragraph
from calcdocs.document.phrases import Phrases
from calcdocs.project.settings import Settings
from calcdocs.project.verdicts import Verdicts
from calcdocs.record.model import Report
from calcdocs.revision.comparison import Comparison
from calcdocs.revision.editions import Edition
from calcdocs.revision.listing import Listing
from calcdocs.revision.table.columns import Columns
from calcdocs.revision.table.side import Side
from calcdocs.revision.table.sides import side_by_side
from calcdocs.revision.table.summary import edit_table, result_table, verdict_table


def compose_comparison(
    comparison: Comparison,
    old: Edition,
    new: Edition,
    *,
    order: str | None = None,
    language: Literal["ja", "en"] | None = None,
    design: Design | None = None,
) -> Document:
    """The order of the columns and the language are the new report's unless they are given."""
    record, report = new.record, new.record.report or Report()
    verdicts = Verdicts(*(report.settings.get(f"verdicts.{key}") or word for key, word in Verdicts()._asdict().items()))
    phrases = Phrases(language or record.language, verdicts)
    sides = Side(old, comparison.before, phrases), Side(new, comparison.after, phrases)
    columns = Columns(comparison, Listing(comparison), *sides, phrases, (order or report.order) == "new-old")
    names = _name("old", old, columns), _name("new", new, columns)
    parts = {
        "verdicts": verdict_table(columns),
        "edits": edit_table(columns),
        "results": result_table(columns),
        "sides": side_by_side(columns, names),
    }
    kind = phrases.text("revision.title")
    blocks: list[model.Block] = [Heading(1, "", joined(((record.title,), (kind,)), "\u2003"), "title")]
    blocks += (*_editions(old, new, names, columns), Paragraph(_scope(columns), "note"))
    blocks += [Paragraph(columns.say("doubtful"), "note")] if columns.listing.has_doubts else []
    for number, (key, content) in enumerate(((key, part) for key, part in parts.items() if part), 1):
        blocks += (Heading(2, str(number), columns.say(key), key), *content)
    return Document(
        title=f"{record.title} {kind}",
        language=phrases.language,
        design=replace(design or Design(phrases.language, report.paper), is_sheet=False, verdicts=verdicts),
        cover=None,
        blocks=tuple(blocks),
        header=(f"{record.title}\u2003{kind}", report.facts.get("document_number", "")),
        author=report.facts.get("firm", ""),
        landscape=True,
    )


def _name(age: str, edition: Edition, columns: Columns) -> Inlines:
    report = edition.record.report
    revision = columns.say("named", name=report.revision) if report and report.revision else ()
    return columns.phrases.with_aside(columns.say(age), revision or words(edition.origin))


def _editions(old: Edition, new: Edition, names: tuple[Inlines, Inlines], columns: Columns) -> Blocks:
    def row(edition: Edition, name: Inlines) -> model.Row:
        report = edition.record.report or Report()
        date = date_text(
            report.date or report.facts.get("date", ""), Settings(calendar=report.calendar), columns.phrases
        )
        overridden = any(value.overridden for value in edition.record.values.values())
        remarks = (words(date), words(report.note), columns.phrases.inlines("sheet.overridden") if overridden else ())
        return model.Row((name, joined(remarks, "\u2003")))

    rows = columns.ordered(row(old, names[0]), row(new, names[1]))
    return (model.Table((model.Column(),) * 2, rows, "legend"),) if any(one.cells[1] for one in rows) else ()


def _scope(columns: Columns) -> Inlines:
    comparison = columns.comparison
    if gaps := comparison.not_compared:
        return joined((columns.say("underlined"), *(columns.say(f"without_{gap}") for gap in gaps)), " ")
    return columns.say("no_differences" if comparison.is_empty else "scope")
