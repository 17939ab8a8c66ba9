import inspect
import io
import re
import shutil
import subprocess
import zipfile
from dataclasses import replace
from pathlib import Path

import docx
import pikepdf
import pypdfium2
import pytest
from docx.oxml.ns import nsmap
from docx.oxml.parser import parse_xml
from lxml import etree
from PIL import Image

from calcdocs.document import model
from calcdocs.document.compose import compose
from calcdocs.errors import CalcError
from calcdocs.output.word import render_docx
from calcdocs.script.run import run_project
from tests.output import samples
from tests.output.samples import document
from tests.scripts import write_project


def part(data, name="document"):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return etree.fromstring(archive.read(f"word/{name}.xml"))


def find(root, path):
    return root.xpath(path, namespaces=nsmap)


def words(root):
    return "".join(find(root, ".//w:t/text()"))


@pytest.fixture(scope="module")
def everything():
    return render_docx(samples.everything())


@pytest.fixture(scope="module")
def parts(everything):
    with zipfile.ZipFile(io.BytesIO(everything)) as archive:
        names = [name for name in archive.namelist() if re.fullmatch(r"word/\w+\.xml", name)]
        return [etree.fromstring(archive.read(name)) for name in names]


@pytest.mark.parametrize("tag", ["pPr", "rPr", "tblPr", "trPr", "tcPr", "sectPr", "style", "settings"])
def test_children_are_in_the_order_of_the_schema_as_python_docx_states_it(parts, tag):
    source = inspect.getsource(type(parse_xml(f'<w:{tag} xmlns:w="{nsmap["w"]}"/>')))
    sequence = re.search(r"_tag_seq[^=]*= \((.*?)\)", source, re.DOTALL)[1]
    order = ["headerReference", "footerReference", *re.findall(r'"\w+:(\w+)"', sequence)]
    elements = [element for root in parts for element in find(root, f"//w:{tag}")]
    assert elements
    for element in elements:
        ranks = [order.index(etree.QName(child).localname) for child in element]
        assert ranks == sorted(set(ranks))


def test_nothing_that_word_would_have_to_repair(everything, parts):
    body = part(everything)
    assert not find(body, "//w:tc[not(*[last()][self::w:p])]")
    assert not find(body, "//w:tbl[following-sibling::*[1][self::w:tbl]]")
    assert not find(body, "//w:tr[count(w:tc) != count(../w:tblGrid/w:gridCol)]")
    assert all(int(width) > 0 for width in find(body, "//w:gridCol/@w:w"))
    for path in ("//w:bookmarkStart/@w:id", "//w:bookmarkStart/@w:name", "//wp:docPr/@id"):
        assert len(find(body, path)) == len(set(find(body, path))) > 1
    marks = find(body, "//w:fldChar/@w:fldCharType")
    assert marks.count("begin") == marks.count("separate") == marks.count("end")
    used = {name for root in parts for name in find(root, "(//w:pStyle|//w:rStyle|//w:tblStyle)/@w:val")}
    assert used <= set(find(part(everything, "styles"), "//w:style/@w:styleId"))
    assert set(find(body, "//@r:id|//@r:embed")) <= set(docx.Document(io.BytesIO(everything)).part.rels)


def test_headings_tables_footnotes_and_sections_are_words_own(everything):
    opened, body = docx.Document(io.BytesIO(everything)), part(everything)
    headings = [(each.style.name, each.text) for each in opened.paragraphs if each.style.name.startswith("Heading")]
    assert headings[0] == ("Heading 1", "1\u2003管路の水理計算")
    assert [name for name, _ in headings] == [f"Heading {level}" for level in (1, 2, 3, 1, 1)]
    assert [words(row) for row in find(body, "//w:tr[w:trPr/w:tblHeader]")][0::3] == ["照査項目値判定頁", "旧新備考"]
    notes = [words(note).strip() for note in find(part(everything, "footnotes"), "w:footnote[not(@w:type)]")]
    assert notes == ["表の注。", "見出しの注。", "脚注にも  を書ける。"]
    sizes = [(round(each.page_width.mm), round(each.page_height.mm)) for each in opened.sections]
    assert sizes == [(210, 297), (210, 297), (297, 210), (210, 297), (420, 297), (420, 297), (210, 297)]
    assert [each.header.paragraphs[0].text for each in opened.sections][:2] == ["", "○○川小水力発電所\tHY-001"]
    assert opened.core_properties.title == "試験報告書"
    assert any(code.startswith(" TOC ") for code in find(body, "//w:instrText/text()"))


def test_the_bytes_do_not_depend_on_the_clock(everything):
    assert render_docx(samples.everything()) == everything
    with zipfile.ZipFile(io.BytesIO(everything)) as archive:
        assert {entry.date_time[0] for entry in archive.infolist()} == {1980}


def test_a_users_text_stays_text():
    typed = '</w:t><b>&amp; "x" *x* {{ 1/0 }} $x$ \\frac {PAGE}'
    table = model.Table((model.Column((typed,)),), (model.Row(((typed,),)),), caption=(typed,))
    links = (model.Link('https://example.com/" \\l "x', ("web",)), model.Link("file:///c:/a.exe", ("file",)))
    blocks = (
        model.Heading(1, "", (typed,), typed),
        table,
        model.Figure(samples.png(), (typed,)),
        model.Paragraph(links),
    )
    data = render_docx(replace(document(*blocks, cover=model.Cover("", typed), header=(typed, "")), title=typed))
    assert words(part(data)).count(typed) == 6
    assert words(part(data, "header2")) == docx.Document(io.BytesIO(data)).core_properties.title == typed
    assert find(part(data), "//w:instrText/text()") == [' HYPERLINK "https://example.com/%22%20%5Cl%20%22x" ']


def test_a_character_that_xml_cannot_hold_is_refused():
    with pytest.raises(CalcError, match="control character"):
        render_docx(document(model.Paragraph(("\frac",))))


def test_an_empty_report_opens():
    assert len(docx.Document(io.BytesIO(render_docx(document()))).sections) == 1


def test_an_appended_pdf_is_drawn_wherever_it_stands():
    source = io.BytesIO()
    with pikepdf.new() as pdf:
        pdf.add_blank_page(page_size=(2384, 1684)).contents_add(b"0 0 1192 1684 re f")  # A1, its left half black
        pdf.save(source)
    drawing = model.AppendedPdf(source.getvalue(), "plan.pdf")
    data = render_docx(document(model.Division("landscape", (drawing,)), model.ItemList(((drawing,),))))
    opened = docx.Document(io.BytesIO(data))
    assert len(opened.inline_shapes) == 2
    assert opened.sections[0].page_width.inches == 22
    picture = Image.open(io.BytesIO(next(iter(opened.part.package.image_parts)).blob)).convert("L")
    assert [picture.getpixel((x, 100)) for x in (100, picture.width - 100)] == [0, 255]
    with pytest.raises(CalcError, match=r"report.md:3: plan.pdf cannot be read"):
        render_docx(document(model.AppendedPdf(b"%PDF-1.4 cut", "plan.pdf", "report.md:3")))


def test_a_photograph_taken_sideways_stands_upright():
    file, exif = io.BytesIO(), Image.Exif()
    exif[0x0112] = 6
    Image.new("RGB", (200, 100)).save(file, "JPEG", exif=exif)
    opened = docx.Document(
        io.BytesIO(render_docx(document(model.Figure(model.Picture(file.getvalue(), "image/jpeg")))))
    )
    assert Image.open(io.BytesIO(next(iter(opened.part.package.image_parts)).blob)).size == (100, 200)
    assert opened.inline_shapes[0].height == 2 * opened.inline_shapes[0].width


def test_the_checkers_copy_has_its_boxes_and_every_reference_has_a_target(tmp_path):
    project = write_project(tmp_path, '"""# 流速"""\nQ = 2 * u.m  # 幅\nv = Q * 2  # 倍\ncheck(v <= Q, "限度")')
    data = render_docx(compose(run_project(project), project, review=True))
    body = part(data)
    assert words(body).count("☐") >= 3 and "NG" in words(body) and "照査用" in words(part(data, "header2"))
    wanted = {
        *find(body, "//w:hyperlink/@w:anchor"),
        *re.findall(r"_Ref\d+", "".join(find(body, "//w:instrText/text()"))),
    }
    assert wanted and wanted <= set(find(body, "//w:bookmarkStart/@w:name"))


def has_libreoffice(*parts):
    """A Linux system may have Calc alone."""
    soffice = shutil.which("soffice")
    return soffice and all(shutil.which(part, path=Path(soffice).resolve().parent) for part in parts)


@pytest.mark.skipif(not has_libreoffice("swriter", "smath"), reason="LibreOffice Writer and Math are not installed")
def test_libreoffice_reads_every_formula_and_finds_the_pages(everything, tmp_path):
    (tmp_path / "a.docx").write_bytes(everything)
    command = ["soffice", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--convert-to", "pdf", "a.docx"]
    subprocess.run([*command, "--headless"], cwd=tmp_path, check=True, capture_output=True, timeout=300)
    pdf = pypdfium2.PdfDocument((tmp_path / "a.pdf").read_bytes())
    pages = [page.get_textpage().get_text_range() for page in pdf]
    pdf.close()
    assert "¿" not in "".join(pages)  # its mark for a formula that it cannot read
    assert "0.01739" in "".join(pages)
    listed = int(re.search(r"Long formulas\.+(\d+)", pages[1])[1])
    assert listed > 2 and "Long formulas" in pages[listed - 1]


def test_a_headings_opening_sentence_stays_with_what_it_introduces():
    sentences = [model.Paragraph((text,)) for text in ("opening", "second", "third")]
    root = part(render_docx(document(model.Heading(2, "", ("heading",), "h"), *sentences)))
    kept = [words(paragraph) for paragraph in find(root, "//w:p[w:pPr/w:keepNext]")]
    assert ("opening" in kept, "second" in kept) == (True, False)
