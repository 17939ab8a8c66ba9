"""Where lines and pages end."""

import numpy as np
import pytest

from calcdocs.document.layout import with_endings_together
from calcdocs.document.model import Contents, Division, Equation, Figure, Heading, Paragraph, Picture
from tests.output.ink import page_ink, page_texts
from tests.output.samples import document


def lines(count, word="行"):
    return tuple(Paragraph((f"{word}{number}",)) for number in range(count))


def black(height_mm):
    size = f'width="100mm" height="{height_mm}mm" viewBox="0 0 100 {height_mm}"'
    drawing = f'<svg xmlns="http://www.w3.org/2000/svg" {size}><rect width="100" height="{height_mm}"/></svg>'
    return Figure(Picture(drawing.encode(), "image/svg+xml"), ("図の題",))


def black_size_mm(data, page):
    ink = page_ink(data, page, 3)
    rows = np.nonzero(ink[:, 280:370].all(axis=1) & (ink.sum(axis=1) < 320))[0]
    return len(rows) / 3, ink[rows[len(rows) // 2]].sum() / 3


def test_a_paragraph_never_ends_with_a_lone_syllable(writer):
    # A line holds 47 characters, less one for the indent.
    paragraphs = [Paragraph(("水" * count + "を求める。",)) for count in range(40, 48)]
    (text,) = page_texts(writer.render(document(*paragraphs)).data)
    assert text.count("を求める。") == len(paragraphs)


def test_the_rule_beside_steps_ends_with_the_last_step_of_its_page(writer):
    steps = Division("steps", (*lines(25), Division("together", lines(12))))
    data = writer.render(document(*lines(3), steps)).data
    ink = page_ink(data, 1, 6)[: 277 * 6]
    rule, words = (np.nonzero(part.any(axis=1))[0][-1] / 6 for part in (ink[:, : 28 * 6], ink[:, 30 * 6 :]))
    assert words < 240 and words - 1 < rule < words + 4


@pytest.mark.parametrize(("before", "page", "shrinks"), [(2, 1, False), (9, 1, True), (20, 2, False)])
def test_a_tall_figure_shrinks_into_the_rest_of_its_page_if_it_can(writer, before, page, shrinks):
    rendered = writer.render(document(*lines(before), black(200), Paragraph(("続き",))))
    height, width = black_size_mm(rendered.data, page)
    assert (170 < height < 185) if shrinks else height == pytest.approx(200, abs=1)
    assert width == pytest.approx(height / 2, abs=1)
    texts = page_texts(rendered.data)
    assert "図の題" in texts[page - 1] and "続き" in texts[page - 1 + shrinks]


def test_a_tall_group_does_not_leave_its_page_empty(writer):
    assert "組0" in page_texts(writer.render(document(*lines(8), Division("together", lines(30, "組")))).data)[0]


def test_contents_that_are_a_little_too_long_fit_one_page(writer):
    headings = tuple(Heading(1 if number % 8 == 0 else 2, "1", ("節",), f"h{number}") for number in range(47))
    assert writer.render(document(Contents("目次", headings), *headings)).pages["h0"] == 2


def test_a_chapters_last_line_takes_others_along(writer):
    chapter = (*lines(34), Equation("x = 1"), Paragraph(("以上",)), Heading(1, "2", ("次",), "next", new_page=True))
    texts = page_texts(writer.render(document(*with_endings_together(chapter))).data)
    assert all("行31" in text for text in texts if "以上" in text) and len(texts) == 3


def test_the_contents_are_not_taken_for_the_end_of_a_chapter():
    blocks = (*lines(2), Contents("目次", ()), Heading(1, "1", ("章",), "first", new_page=True))
    assert with_endings_together(blocks) == blocks


@pytest.mark.parametrize("is_ruled", [False, True])
def test_a_title_and_its_note_do_not_end_a_page(writer, is_ruled):
    rest = Paragraph(("ただし",), "note"), Division("together", lines(6, "式"))
    blocks = *lines(31), Paragraph(("計算例",), "lead"), *((Division("steps", rest),) if is_ruled else rest)
    assert "計算例" in page_texts(writer.render(document(*blocks)).data)[1]
