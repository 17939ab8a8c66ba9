"""Chapters laid out apart: the same pages as in one layout, and the same bytes however they were come by."""

import io
from dataclasses import replace

import pikepdf
import pytest

from calcdocs.document.model import (
    Contents,
    Cover,
    Design,
    Division,
    Figure,
    Footnote,
    Heading,
    Link,
    PageBreak,
    PageNumber,
    Paragraph,
)
from calcdocs.errors import CalcError
from calcdocs.output.pdf import PdfWriter, chapters
from calcdocs.output.pdf.process import Process
from tests.output.ink import page_ink, page_texts
from tests.output.samples import SKETCH, document, number_table, png, svg, weston


def report(*edit):
    """Two chapters that can be set apart, and between them one that cannot. `edit` is added to the first."""
    headings = [Heading(1, str(at), (f"章{at}",), f"ch{at}", new_page=True) for at in (1, 2, 3)]
    links = Paragraph((Link("#eq29", ("次",)), Link("https://example.com/", ("外",)), Footnote(1, ("注",))))
    return document(
        Contents("目次", tuple(headings)),
        headings[0],
        links,
        *edit,
        Division("changed", (weston(0),)),
        Division("landscape", (Heading(2, "1.1", ("横",), "wide"), number_table(50, 2))),
        headings[1],
        Paragraph(("p.", PageNumber("eq29"))),
        number_table(60, 1),
        headings[2],
        Figure(svg(SKETCH)),
        Figure(png()),
        *map(weston, range(22, 30)),
        cover=Cover("設計計算書", "表紙"),
        header=("左", "右"),
    )


@pytest.fixture
def writer(weasyprint_writer):
    return weasyprint_writer


@pytest.fixture
def laid_out(monkeypatch):
    """The number of each chapter that is laid out apart, and the process that does it."""
    calls, call = [], Process.call

    def noted(process, function, *arguments, **options):
        if function == "render_chapter":
            calls.append((arguments[0].blocks[0].number, process))
        return call(process, function, *arguments, **options)

    monkeypatch.setattr(Process, "call", noted)
    return calls


def characters(data):
    return ["".join(text.split()) for text in page_texts(data)]


def navigation(data):
    with pikepdf.open(io.BytesIO(data)) as pdf:
        index = {page.obj.objgen: at for at, page in enumerate(pdf.pages)}

        def place(destination):
            return index[destination[0].objgen], *destination[1:]

        def bookmarks(items):
            return [(item.title, place(item.destination), bookmarks(item.children)) for item in items]

        anchors = {name: place(to) for name, to in pikepdf.NameTree(pdf.Root.Names.Dests).items()}
        links = [[link.unparse(resolved=True) for link in page.get("/Annots", ())] for page in pdf.pages]
        return anchors, links, bookmarks(pdf.open_outline().root)


def test_the_pages_are_those_of_a_single_layout(writer, laid_out, tmp_path, monkeypatch):
    apart = writer.render(report())
    monkeypatch.setenv("CALCDOCS_CACHE", str(tmp_path / "other"))
    monkeypatch.setattr(chapters, "chapters_of", lambda _: {})
    whole = writer.render(report())
    assert sorted(number for number, _ in laid_out) == ["1", "3"]
    assert (apart.pages, apart.page_count) == (whole.pages, whole.page_count)
    assert characters(apart.data) == characters(whole.data)
    assert navigation(apart.data) == navigation(whole.data)
    for page in range(1, whole.page_count + 1):
        assert (page_ink(apart.data, page, 4) == page_ink(whole.data, page, 4)).all(), page


def test_only_an_edited_chapter_is_laid_out_again_and_the_bytes_are_a_cold_builds(
    writer, laid_out, tmp_path, monkeypatch
):
    before, edited = writer.render(report()), report(number_table(50, 1))
    laid_out.clear()
    warm = writer.render(edited)
    assert [number for number, _ in laid_out] == ["1"]
    assert warm.pages["ch3"] > before.pages["ch3"]

    laid_out.clear()
    for entry in (tmp_path / "cache" / "pdf").iterdir():
        entry.write_bytes(entry.read_bytes()[:-1])
    monkeypatch.setattr("calcdocs.output.pdf.writer._PAGES_FOR_A_PROCESS", 1)
    monkeypatch.setattr("os.cpu_count", lambda: 2)
    assert writer.render(edited) == warm
    assert len(laid_out) == 2 and not all(process.is_alive for _, process in laid_out)  # a second one, since ended


def test_a_fault_in_a_chapter_is_told(writer):
    with pytest.raises(CalcError, match="U\\+1F30A"):
        writer.render(report(Paragraph(("🌊",))))


@pytest.mark.parametrize(
    ("name", "content", "count"),
    [("extra.css", "", 0), ("cover.html", "<STYLE></STYLE>", 0), ("cover.html", "<section></section>", 2)],
)
def test_a_firms_css_keeps_the_report_in_one_layout(tmp_path, name, content, count):
    (tmp_path / name).write_text(content)
    assert len(chapters.chapters_of(replace(report(), design=Design("ja", overrides=tmp_path)))) == count


def test_a_spare_process_that_was_started_early_is_used_and_ended(pango, laid_out, monkeypatch):
    monkeypatch.setattr("calcdocs.output.pdf.pool._SPARE_SECONDS", 0)
    monkeypatch.setattr("calcdocs.output.pdf.writer._PAGES_FOR_A_PROCESS", 1)
    monkeypatch.setattr("os.cpu_count", lambda: 2)
    with PdfWriter(expects_chapters=True) as writer:
        writer._pool._spare.join()
        first, spare = writer._pool._processes
        writer.render(report())
    assert spare in [process for _, process in laid_out]
    assert not (first.is_alive or spare.is_alive)


def test_page_numbers_run_on_through_chapters_and_get_a_third_digit(writer, monkeypatch):
    monkeypatch.setattr("calcdocs.output.pdf.writer._PAGES_FOR_A_PROCESS", 1000)
    rendered = writer.render(report(*[part for at in range(100) for part in (Paragraph((f"{at}",)), PageBreak())]))
    texts = page_texts(rendered.data)
    assert all(f"– {number} –" in text for number, text in enumerate(texts[1:], 2))
    assert rendered.pages["eq29"] > 100 and f"p.{rendered.pages['eq29']}" in "".join(characters(rendered.data))
