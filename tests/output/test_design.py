"""Templates, a firm's own files, fonts and pictures."""

import io
import shutil
from pathlib import Path

import matplotlib
import pikepdf
import pytest
from PIL import Image

from calcdocs.document.model import Cover, Design, Equation, Figure, Paragraph, Picture
from calcdocs.errors import CalcError
from calcdocs.output.fonts import Fonts
from calcdocs.output.html import render_html
from calcdocs.output.pictures import check_picture, svg_to_png
from tests.output.ink import ink_outside_margins, page_texts
from tests.output.samples import SKETCH, document, long_sum, number_table, png, svg

COVER = Cover("設計計算書", "A & <B>")
DEJAVU = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "templates").mkdir()
    (tmp_path / "private.png").write_bytes(png().data)
    return tmp_path / "templates"


def drawing(content):
    return svg(f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 20">{content}</svg>')


def test_an_unknown_template_lists_the_known_ones():
    with pytest.raises(CalcError, match="en and ja"):
        render_html(document(design=Design("base")))


def test_a_firm_replaces_single_files(weasyprint_writer, folder):
    (folder / "印.svg").write_text(SKETCH, encoding="utf-8")
    cover = '<section class="cover"><img style="opacity: 0.5" src="印.svg"><h1>当社 {{ cover.title }}</h1></section>'
    (folder / "cover.html").write_text(cover, encoding="cp932")
    report = document(Paragraph(("本文",)), cover=COVER, header=("見出し", ""), design=Design("ja", overrides=folder))
    first, second = page_texts(weasyprint_writer.render(report).data)
    assert "当社 A & <B>" in first
    assert "落差" in first
    assert "見出し" in second
    assert "当社 A &amp; &lt;B&gt;" in render_html(report)


def test_formulas_and_tables_follow_a_firms_margins_and_type_size(weasyprint_writer, folder):
    (folder / "extra.css").write_text("@page { margin-left: 50mm } html { font-size: 12pt }")
    blocks = Equation(long_sum(30), number="(1)"), number_table(3, 8, role="wide")
    assert (
        ink_outside_margins(weasyprint_writer.render(document(*blocks, design=Design("ja", overrides=folder))).data)
        == []
    )


@pytest.mark.parametrize(
    ("css", "cause"), [("p { white-space: nowrap }", "does not fit"), ("p { colour: red }", "colour")]
)
def test_css_that_would_lose_something_stops_the_build(weasyprint_writer, folder, css, cause):
    (folder / "extra.css").write_text(css)
    with pytest.raises(CalcError, match=cause):
        weasyprint_writer.render(document(Paragraph(("あ" * 99,)), design=Design("ja", overrides=folder)))


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("cover.html", '<img src="../private.png">', "not in the project's templates/"),
        ("cover.html", '<img src="https://example.invalid/a.png">', "not in the project's templates/"),
        ("cover.html", '{% include "../private.png" %}', "not in the project's templates/"),
        ("cover.html", "\n{{ title.__class__.__mro__ }}", r"cover.html:2: .*unsafe"),
        ("cover.html", "{{ tilte }}", "tilte"),
        ("header.html", "\n\n{% if %}", "header.html:3"),
        ("extra.css", "p { background: url(../private.png) }", "not in the project's templates/"),
        ("extra.css", '@import "other.css";', "@import"),
    ],
)
def test_a_template_reaches_only_its_own_folder(folder, name, content, cause):
    (folder / name).write_text(content)
    with pytest.raises(CalcError, match=cause):
        render_html(document(cover=COVER, design=Design("ja", overrides=folder)))


def test_the_layout_opens_no_file_by_any_other_route(weasyprint_writer, folder):
    (folder / "cover.html").write_text(f'<object data="{(folder.parent / "private.png").as_uri()}"></object>')
    with pytest.raises(CalcError, match="reaches only"):
        weasyprint_writer.render(document(cover=COVER, design=Design("ja", overrides=folder)))


def test_a_project_font_supplies_a_missing_character_or_the_body_text(writer, folder):
    blocks = Paragraph(("ᚁ text",)), Equation(r"\text{ᚁ}"), Figure(drawing('<text y="15">ᚁ</text>'))
    with pytest.raises(CalcError, match="OGHAM"):
        writer.render(document(*blocks))
    shutil.copy(DEJAVU, folder)
    assert page_texts(writer.render(document(*blocks, design=Design("ja", fonts=folder))).data)[0].count("ᚁ") == 3
    data = writer.render(document(Paragraph(("a 水",)), design=Design("ja", fonts=folder, serif=DEJAVU.name))).data
    with pikepdf.open(io.BytesIO(data)) as pdf:
        files = [
            item.FontFile2.read_bytes()
            for item in pdf.objects
            if isinstance(item, pikepdf.Dictionary) and "/FontFile2" in item
        ]
    assert any("DejaVu Sans".encode("utf-16-be") in file for file in files)


def test_a_wrong_font_is_refused(folder):
    (folder / "mine.ttf").write_text("no font")
    with pytest.raises(CalcError, match=r"Did you mean 'mine\.ttf'"):
        Fonts(Design("ja", fonts=folder, sans="mine.otf"))
    with pytest.raises(CalcError, match="not a font"):
        render_html(document(design=Design("ja", fonts=folder, sans="mine.ttf")))


@pytest.mark.parametrize(
    "picture",
    [
        drawing('<image href="../private.png"/>'),
        drawing('<image xmlns:l="http://www.w3.org/1999/xlink" l:href="https://example.invalid/a.png"/>'),
        drawing('<use href="other.svg#a"/>'),
        drawing('<rect style="fill: url(other.svg#a)"/>'),
        drawing('<style>@import "other.css";</style>'),
        drawing("<foreignObject><p>words</p></foreignObject>"),
        svg('<!DOCTYPE svg [<!ENTITY e SYSTEM "private.png">]><svg viewBox="0 0 1 1"><text>&e;</text></svg>'),
        svg("<svg/>"),
        svg("<svg"),
        Picture(png().data[:80], "image/png", "figures/a.svg"),
    ],
)
def test_a_picture_that_would_be_incomplete_is_refused(picture):
    with pytest.raises(CalcError) as raised:
        check_picture(picture, Fonts(Design("ja")))
    assert raised.value.file == "figures/a.svg"


def test_scripts_are_taken_out_of_a_drawing():
    picture = drawing('<script>alert(1)</script><rect onclick="alert(2)" fill="url( \'#a\')"/>')
    data = check_picture(picture, Fonts(Design("ja"))).data
    assert b"<rect" in data
    assert b"alert" not in data


def test_a_drawing_becomes_a_png_with_its_words():
    with Image.open(io.BytesIO(svg_to_png(svg(SKETCH), Fonts(Design("ja")), 254))) as image:
        assert image.size == (800, 300)
        assert image.convert("L").crop((100, 100, 400, 160)).getextrema() == (0, 255)
