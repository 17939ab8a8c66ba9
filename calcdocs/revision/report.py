"""Puts into the record what a report prints besides its calculation: report.md, the cover, pictures and PDFs."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from calcdocs.document.files import find_file
from calcdocs.document.syntax import KINDS, markdown_parser
from calcdocs.errors import CalcError
from calcdocs.project.folder import Project
from calcdocs.record.model import Calculation, Record, Report
from calcdocs.revision.issued import digest_of
from calcdocs.revision.texts import REPORT, all_paragraphs, filled
from calcdocs.textfiles import read_bytes, read_text

_COVER = ("title", "subtitle", "client", "firm", "document_number", "date", "header")
# Not {#fig:label} or LaTeX's {#1}.
_COMMENT = re.compile(rf"(?<!\\)\{{#(?!{KINDS}:|[\w:.-]+\}}).*?#\}}", re.DOTALL)
# What pdf() is given, and any other quoted name of a PDF or a picture: a loop or a macro may be given those.
_QUOTED_FILE = re.compile(r"""(?:\bpdf\(\s*["']|["'](?=[^"'\n]+\.(?i:pdf|png|jpe?g|svg)["']))([^"'\n]+)""")


def with_report(calculation: Calculation, project: Project) -> Calculation:
    settings = project.settings
    text = read_text(project.report, REPORT) if project.report else ""
    # Comments are private, and the record goes out with the PDF. Their line ends stay, to keep the line numbers.
    text = _COMMENT.sub(lambda found: "\n" * found[0].count("\n"), text)
    facts = {name: str(value) for name in _COVER if (value := getattr(settings, name))}
    report = Report(facts=facts, text=text, order=settings.diff_order, calendar=settings.calendar, paper=settings.paper)
    record = replace(calculation.record, report=report)
    for name in filter(None, [*_pictures(record), settings.logo, *_QUOTED_FILE.findall(text)]):
        with suppress(CalcError):  # composing the report says so, with the line
            report.files[name] = digest_of(read_bytes(find_file(project.root, name, ""), name))
    return replace(calculation, record=record)


def _pictures(record: Record) -> Iterator[str]:
    texts = [filled(prose) for prose in all_paragraphs(record, with_report=True) if "![" in prose.text]
    parser = markdown_parser()
    for line in (line for text in texts for line in parser.parseInline(text)):
        yield from (str(token.attrs["src"]) for token in line.children or () if token.type == "image")
