"""Holds a PDF's pages against the best evidence that there is, and says what that was.

Best is the issued revision, and next the project typeset again, since whoever altered the PDF had no hand in either.
The digests that the PDF carries outlast edits of the project and new releases, but could have been rewritten.
"""

from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import dataclass

from calcdocs.messages import tr
from calcdocs.revision.pages import printed_values
from calcdocs.revision.pages.annotations import annotation_findings
from calcdocs.revision.pages.findings import Finding, named, quoted
from calcdocs.revision.pages.legibility import painted_over
from calcdocs.revision.pages.order import differences, paired
from calcdocs.revision.pages.references import Copy
from calcdocs.revision.pages.viewer import Viewer, refusing_damage

_TODAY = tr("the project typeset again")


@dataclass(frozen=True, slots=True)
class Inspection:
    findings: list[Finding]
    compared: list[str]
    not_compared: list[str]  # empty if every page was held against evidence from outside the PDF

    @property
    def is_altered(self) -> bool:
        return any(finding.alters for finding in self.findings)


def inspect(given: Copy, pages: Viewer, issued: Copy | None, today: Copy | None) -> Inspection:
    with ExitStack() as stack:
        reference, model = issued or today, None
        if reference and reference.pdf:
            with refusing_damage(reference.name):
                model = stack.enter_context(Viewer(reference.pdf))
        if issued:
            expected = issued.printing.digests if issued.printing else model.digests if model else []
            name = given.record.report.revision if given.record.report else ""
            found = _in_full(differences(pages, expected, model), tr("revision {name} as it was issued", name=name))
        elif today and model and given.is_made_like(today):
            found = _in_full(differences(pages, model.digests, model), _TODAY)
        elif given.printing:
            found = _by_its_digests(pages, given.printing.digests, model)
        else:
            found = _by_its_record(given, pages, model)
    findings = sorted([*found.findings, *annotation_findings(pages)], key=lambda finding: finding.page)
    return Inspection(findings, found.compared, found.not_compared)


def _in_full(findings: Iterable[Finding], reference: str) -> Inspection:
    return Inspection(list(findings), [tr("every page, with {reference}", reference=reference)], [])


def _unconfirmed(pages: Viewer, model: Viewer | None) -> list[int] | None:
    """The pages that are not as the project gives them today. None if the two PDFs are the same throughout."""
    pairs = paired(pages, model.digests, model) if model else [None] * len(pages)
    if model and pairs == list(range(len(model))):
        return None
    return [at + 1 for at, index in enumerate(pairs) if index != at]


def _confirmed(pages: Viewer, unconfirmed: list[int]) -> list[str]:
    rest = set(range(1, len(pages) + 1)) - set(unconfirmed)
    return [tr("{pages}, with {reference}", pages=named(rest), reference=_TODAY)] if rest else []


def _by_its_digests(pages: Viewer, digests: list[str], model: Viewer | None) -> Inspection:
    unconfirmed = _unconfirmed(pages, model)
    if unconfirmed is None:
        return _in_full([], _TODAY)
    findings = list(differences(pages, digests, model))
    compared = [tr("every page, with the digest that the PDF has carried since it was built")]
    if model and digests == model.digests:
        return _in_full(findings, _TODAY)
    doubt = tr(
        "{pages}, with anything outside the PDF, which was not issued so and is not what the project gives today. "
        "A forgery that rewrote the digests too would pass",
        pages=named(unconfirmed) if unconfirmed else tr("the number of pages"),
    )
    return Inspection(findings, compared + _confirmed(pages, unconfirmed), [doubt])


def _by_its_record(given: Copy, pages: Viewer, model: Viewer | None) -> Inspection:
    unconfirmed = _unconfirmed(pages, model)
    if unconfirmed is None:
        return _in_full([], _TODAY)
    record, texts = given.record, [pages.text(at) for at in range(len(pages))]
    findings = list(printed_values.out_of_sequence(record, texts))
    if not findings:  # otherwise every later value is on another page
        findings += printed_values.not_printed(record, texts)
        for title in pages.lost_bookmarks()[:1]:
            findings.append(
                Finding(
                    len(pages),
                    tr(
                        "the page of {title} is missing; page {count} is the last",
                        title=quoted(title),
                        count=len(pages),
                    ),
                )
            )
    placed = set(record.pages.values())
    for page in unconfirmed:
        if page in placed or printed_values.page_number(texts[page - 1]):  # not an appended drawing
            findings += painted_over(pages, page - 1)
    last = max(placed, default=0)
    compared = [
        *_confirmed(pages, unconfirmed),
        tr(
            "the printed page numbers and the bookmarks, and that the pages reach page {last}, which the record names",
            last=last,
        ),
        tr("that the record's verdicts and the digits of its inputs, equations and tables stand on their pages"),
        tr("that no text outside a figure is painted over"),
    ]
    unrecorded = tr(
        "the figures, the prose, the signs and units, the order within a page and all other numbers of {pages}",
        pages=named(unconfirmed),
    )
    not_compared: list[str] = [unrecorded] if unconfirmed else []
    not_compared += [
        tr(
            "whether unnumbered or last pages were added, or any after page {last} that has no bookmark was removed",
            last=last,
        ),
        tr("because it has no page digests, like any PDF from release 0.1.0, and the project has no issued copy of it"),
    ]
    return Inspection(findings, compared, not_compared)
