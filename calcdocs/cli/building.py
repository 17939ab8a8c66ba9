"""A project → its output files."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from calcdocs.cli import memory, terminal
from calcdocs.cli.publishing import FORMATS, REVIEW_FILE, publish
from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.output.pdf import PdfWriter
from calcdocs.project.folder import Project, open_project
from calcdocs.project.forms import FOLDER as FORMS
from calcdocs.project.forms import forms_of, refuse_overwriting, with_forms
from calcdocs.project.search import placing_faults
from calcdocs.record.model import Calculation, Notice, Record
from calcdocs.record.storage import RECORD_FILE, PagedRecord, dump_record
from calcdocs.script.long_tables import is_of_a_long_table

if TYPE_CHECKING:
    from calcdocs.document.cover import Revision
    from calcdocs.document.model import Document

_MANY_SCRIPTS = 5
_REVIEW_NOTE = (  # not a message
    "The reports in this folder are the checker's copy (--review). They are not for submission.\n"
    "このフォルダの計算書は照査用です。提出用ではありません。\n"
)


@dataclass(frozen=True)
class BuildOptions:
    formats: tuple[str, ...] = ("pdf",)
    overrides: dict[str, str] = field(default_factory=dict)
    review: bool = False
    since: str | None = None  # the revision that bars in the margin show the changes from
    issuing: "Revision | None" = None
    engine: str | None = None  # in place of the project's
    layout: str | None = None  # likewise


@dataclass(frozen=True)
class Built:
    record: Record
    written: tuple[Path, ...]
    superseded: Path | None  # where the earlier build's files went, if they were kept

    def show(self) -> None:
        if self.superseded:
            text = tr(
                "this build does not replace all the earlier reports. They are in {folder}", folder=self.superseded
            )
            terminal.show_remark(text)
        unsaid = tuple(notice for notice in self.record.notices if not is_of_a_long_table(notice))
        news = tr("Wrote {files}", files=", ".join(map(str, self.written)))
        terminal.show_outcome(replace(self.record, notices=unsaid), news=news)


def parse_formats(text: str) -> tuple[str, ...]:
    formats = tuple(dict.fromkeys(part.strip().lower() for part in text.split(",")))
    for name in formats:
        if name not in FORMATS:
            raise CalcError(
                tr("There is no format {name!r}.", name=name),
                tr("Give any of {formats}, with commas between.", formats=", ".join(FORMATS)),
            )
    return formats


def parse_overrides(settings: Sequence[str] | None) -> dict[str, str]:
    overrides = {}
    for setting in settings or ():
        id, equals, value = setting.replace("＝", "=").partition("=")
        if not (equals and id.strip() and value.strip()):
            raise CalcError(
                tr("--set {setting} is not ID=VALUE.", setting=setting), tr('Write it like --set "pipe.Q=0.40 m^3/s".')
            )
        overrides[id.strip()] = value.strip()
    return overrides


def default_folder(name: str, options: BuildOptions) -> Path:
    return Path("build", name, "review") if options.review else Path("build", name)


def build_project(
    path: Path, out: Path | None, options: BuildOptions, say: Callable[[str], None] = lambda _: None
) -> Built:
    project = open_project(path)
    folder = out or default_folder(project.name, options)
    calculation, files = compile_project(project, options, say)
    refuse_overwriting(project, calculation.record, folder)
    superseded = publish(folder, files | ({REVIEW_FILE: _REVIEW_NOTE.encode()} if options.review else {}))
    return Built(calculation.record, tuple(folder / name for name in files), superseded)


def calculate(project: Project, overrides: dict[str, str], say: Callable[[str], None]) -> Calculation:
    from calcdocs.script.run import run_project

    memory.spare_the_libraries()
    calculation = run_project(project, overrides, lambda script: say(tr("Calculating {name}", name=script)))
    return replace(calculation, record=with_forms(calculation.record, project))


def recorded(
    project: Project,
    overrides: dict[str, str],
    paged: bool,
    engine: str | None = None,
    say: Callable[[str], None] = lambda _: None,
) -> Calculation:
    """For a comparison. `paged` typesets the report, for its page numbers."""
    from calcdocs.revision.report import with_report

    if paged:
        return compile_project(project, BuildOptions(overrides=overrides, engine=engine), say)[0]
    return with_report(calculate(project, overrides, say), project)


def compile_project(
    project: Project, options: BuildOptions, say: Callable[[str], None] = lambda _: None
) -> tuple[Calculation, dict[str, bytes]]:
    """The calculation, and each output file's content by its name. Nothing is written."""
    with ExitStack() as stack:
        # The PDF's process starts first, to load its libraries while the scripts run.
        is_long = len(project.scripts) >= _MANY_SCRIPTS
        writer = None
        if "pdf" in options.formats:
            engine = options.engine or project.settings.engine
            writer = stack.enter_context(PdfWriter(engine, expects_chapters=is_long))
        from calcdocs.document.model import Impression
        from calcdocs.revision.history import with_labels
        from calcdocs.revision.printing import PrintedRecord, setup_of

        calculation, document = compose_project(project, options, say)
        stack.enter_context(placing_faults(project, calculation.record.files))
        calculation = with_labels(calculation, document)
        stored = dump_record(calculation.record).encode()
        files = {}
        forms, warnings = _filled_forms(project, calculation.record, options, say)  # before the PDF, which is slow
        if writer:
            say(tr("Typesetting the PDF"))
            paged = PagedRecord(stored, document.anchors)
            setup = setup_of(project, options.issuing, options.since)
            layout = _laid_out(project, options).settings.layout
            printed = PrintedRecord(paged, options.review, options.since or "", setup, layout)
            attached = replace(document, attachments={RECORD_FILE: printed})
            pdf = writer.render(attached if project.settings.attach_record else document, meanwhile=memory.settle)
            files["report.pdf"], stored = pdf.data, printed(Impression(pdf.pages, pdf.engine, pdf.digests))
            calculation = replace(calculation, record=replace(calculation.record, pages=paged.pages(pdf.pages)))
        if "html" in options.formats:
            from calcdocs.output.html import render_html

            say(tr("Writing the web page"))
            files["report.html"] = render_html(document).encode()
        if "docx" in options.formats:
            from calcdocs.output.word import render_docx

            say(tr("Writing the Word file"))
            files["report.docx"] = render_docx(document)
    # What is said of the forms is not stored: the record is the same in every format.
    record = replace(calculation.record, notices=(*calculation.record.notices, *warnings))
    return replace(calculation, record=record), files | forms | {RECORD_FILE: stored}


def _filled_forms(
    project: Project, record: Record, options: BuildOptions, say: Callable[[str], None]
) -> tuple[dict[str, bytes], list[Notice]]:
    """An issue has them whenever the project has forms."""
    is_asked = "xlsx" in options.formats
    if is_asked and project.is_chapter:
        raise CalcError(tr("One chapter cannot fill the forms."), tr("Build the project, {root}.", root=project.root))
    if is_asked and not forms_of(project):
        remedy = tr("Save the form there as an Excel Workbook (.xlsx), with placeholders like {{{{ pipe.v }}}}.")
        raise CalcError(tr("There is no .xlsx file in {folder}.", folder=project.root / FORMS), remedy)
    if not (is_asked or (options.issuing and forms_of(project))):
        return {}, []
    from calcdocs.output.forms import fill_forms

    say(tr("Filling the forms"))
    return fill_forms(project, record)


def _laid_out(project: Project, options: BuildOptions) -> Project:
    if options.layout is None:
        return project
    return replace(
        project, settings=replace(project.settings, layout="sheet" if options.layout == "sheet" else "report")
    )


def _barred(old: Record, new: Record) -> set[str]:
    from calcdocs.revision.bars import barred

    return barred(old, new)


def compose_project(
    project: Project, options: BuildOptions, say: Callable[[str], None] = lambda _: None, baseline: Record | None = None
) -> "tuple[Calculation, Document]":
    """What differs from `baseline` gets a revision bar."""
    from calcdocs.document.compose import compose
    from calcdocs.revision.history import with_history

    laid_out = _laid_out(project, options)  # the record keeps the project's own setting, so --layout is no edit
    calculation, history = with_history(calculate(laid_out, options.overrides, say), project, options.issuing)
    for notice in filter(is_of_a_long_table, calculation.record.notices):
        terminal.show_notice(notice)  # now, while there is still a wait to be saved
    say(tr("Composing the report"))
    if options.since is None:
        moved = _barred(baseline, calculation.record) if baseline else ()
        try:
            return calculation, compose(calculation, laid_out, review=options.review, history=history, changed=moved)
        except CalcError as error:  # an NG is often why a value that report.md quotes was not worked out
            from calcdocs.script.run import failures

            error.details += failures(calculation.record.checks)
            # So is a script that was not run.
            error.details += [f"{one.source}: " + one.message for one in calculation.record.warnings][:5]
            raise
    from calcdocs.cli.workers import in_own_process
    from calcdocs.revision.bars import barred, with_key_to_bars
    from calcdocs.revision.editions import open_revision

    earlier = open_revision(project.path, options.since, lambda then: in_own_process(recorded, then, {}, False))
    changed = barred(earlier.record, calculation.record)
    document = compose(calculation, laid_out, review=options.review, history=history, changed=changed)
    return calculation, with_key_to_bars(document, earlier.origin or options.since)
