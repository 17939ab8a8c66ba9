"""The whole report: cover, order and pages."""

import datetime
import subprocess
import sys
from string import Formatter

import pytest

from calcdocs.document import model
from calcdocs.document.compose import Revision
from calcdocs.document.cover import date_text
from calcdocs.document.phrases import Phrases
from calcdocs.errors import CalcError
from calcdocs.project.settings import Settings
from calcdocs.record.blocks import Inputs, Prose
from calcdocs.record.model import Script
from tests.document.records import (
    PIPE,
    SVG,
    VALUES,
    build,
    calculation,
    every,
    headings,
    paragraphs,
    rows,
    table_under,
    value,
)

HISTORY = (Revision("A", "2025-04-01", "初版"), Revision("B", datetime.date(2025, 6, 2), "管径の変更"))
LONG = (*PIPE, Inputs(("pipe.n",)), Prose("text\n\n" * 200 + "# 次章", "calcs/pipe.py:20"))
ASSUMED = VALUES | {"pipe.n": value("n", "0.013", description="粗度係数", mark="chart", mark_note="図 3")}
PDF = b"%PDF-1.7\n"


def test_a_long_report_has_everything_in_a_firms_order(tmp_path):
    (tmp_path / "plan.pdf").write_bytes(PDF)
    report = '{{ calc("pipe") }}\n{{ appendices() }}\n{{ pdf("plan.pdf", title="図面") }}'
    document = build(tmp_path, report, calculation(LONG, values=ASSUMED), history=HISTORY)
    order = [
        "改訂履歴",
        "照査結果一覧",
        "準拠基準",
        "仮定・読取り値一覧",
        "1 管路",
        "2 次章",
        "記号一覧",
        "付録 A 図面",
    ]
    assert headings(document) == order
    assert headings(every(document, model.Contents)[0].headings) == order[1:]
    assert [one.number for one in every(document, model.Heading) if one.new_page and one.number] == [
        "1",
        "付録 A",
    ]  # 2 is brief
    assert document.blocks[-1].data == PDF
    assert rows(table_under(document, "history")) == [
        ["A", "2025年4月1日", "初版"],
        ["B", "2025年6月2日", "管径の変更"],
    ]
    assert rows(table_under(document, "assumptions"))[0][:4] == ["粗度係数", "$n$", "0.013", "図より読取り：図 3"]
    assert [row[0] for row in rows(table_under(document, "symbols"))] == ["$A$", "$n$", "$Q$", "$v$"]


def test_a_short_lone_script_is_one_sheet(tmp_path):
    document = build(tmp_path, lone=True)
    assert document.cover is None
    assert headings(document) == ["照査結果一覧", "1 管路", "参考文献"]
    assert not every(document, model.Contents | model.PageBreak)
    assert not any(heading.new_page for heading in every(document, model.Heading))


def test_scripts_follow_in_name_order_and_one_without_headings_gets_a_chapter(tmp_path):
    others = {"intake": Script("calcs/intake.py", (Prose("text", "calcs/intake.py:1"),)), "empty": Script("e.py", ())}
    assert headings(build(tmp_path, calc=calculation(others=others)))[1:3] == ["1 intake", "2 管路"]


def test_a_placed_list_takes_the_authors_heading_or_brings_its_own(tmp_path):
    report = "# 結果\n次の通り。\n{{ checks() }}\n# 仮定\n{{ assumptions() }}\n"
    report += '{{ calc("pipe") }}\n{{ symbols() }}\n{{ omit("contents") }}'
    document = build(tmp_path, report)
    assert headings(document) == ["1 結果", "2 仮定", "3 管路", "記号一覧", "参考文献"]
    assert "該当なし。" in paragraphs(document)
    assert not every(document, model.Contents)


def test_pdfs_under_a_heading_are_its_sections_and_back_matter_goes_before_the_others(tmp_path):
    (tmp_path / "a.pdf").write_bytes(PDF)
    report = (
        '# 資料 [@book]\n{{ pdf("a.pdf", "甲") }}\n{{ pdf("a.pdf", "乙") }}\n# 結論\n{{ checks() }}\n{{ pdf("a.pdf") }}'
    )
    assert headings(build(tmp_path, report)) == ["1 資料 [1]", "1.1 甲", "1.2 乙", "2 結論", "参考文献", "3 a"]


def test_landscape_sections_and_page_breaks_leave_no_empty_page(tmp_path):
    lines = ["{{ page_break() }}", "a", "{{ page_break() }}{{ page_break() }}", "b", "{{ page_break() }}"]
    lines += ["{{ landscape() }}", "c", "{{ portrait() }}", "d", "{{ landscape() }}", "e"]
    blocks = build(tmp_path, "\n".join(lines), calculation(checks=())).blocks
    assert [getattr(block, "role", "break") for block in blocks] == [
        "body",
        "break",
        "body",
        "landscape",
        "body",
        "landscape",
    ]


def test_the_cover(tmp_path):
    (tmp_path / "logo.svg").write_bytes(SVG)
    (tmp_path / "templates").mkdir()
    settings = 'title = "導水路"\nclient = "甲市"\ndocument_number = "C-01"\ncalendar = "wareki"\nlogo = "logo.svg"'
    document = build(tmp_path, settings=settings, history=HISTORY)
    cover = document.cover
    assert (cover.title, cover.date, cover.logo.data) == ("導水路", "令和7年6月2日", SVG)
    assert cover.facts == (("発注者", "甲市"), ("文書番号", "C-01"), ("版", "B"))
    assert cover.signatures == ("作成", "照査", "承認")
    assert document.design == model.Design("ja", overrides=tmp_path / "templates")
    assert build(tmp_path, settings="date = 2025-01-05", history=HISTORY).cover.date == "2025年1月5日"
    assert build(tmp_path).cover.date == ""


@pytest.mark.parametrize("setting", ['logo = "none.png"', 'serif_font = "none.otf"', 'date = "2025-02-30"'])
def test_a_bad_setting_names_its_line(tmp_path, setting):
    with pytest.raises(CalcError, match=r"project.toml:2: "):
        build(tmp_path, settings=f'title = "a"\n{setting}')


@pytest.mark.parametrize(
    ("date", "printed"),
    [
        ("2019-04-30", "平成31年4月30日"),
        ("2019-05-01", "令和元年5月1日"),
        ("2020-01-01", "令和2年1月1日"),
        ("1989-01-07", "昭和64年1月7日"),
        ("1989-01-08", "平成元年1月8日"),
        ("1926-12-24", "大正15年12月24日"),
        ("1926-12-25", "昭和元年12月25日"),
        ("1912-07-29", "明治45年7月29日"),
        ("令和7年3月", "令和7年3月"),
    ],
)
def test_japanese_eras(date, printed):
    assert date_text(date, Settings(calendar="wareki"), Phrases("ja")) == printed


def test_an_english_date():
    assert date_text(datetime.date(2025, 3, 9), Settings(), Phrases("en")) == "9 March 2025"


def test_both_languages_have_the_same_phrases_with_the_same_arguments():
    def arguments(language):
        patterns = Phrases(language).patterns
        # Japanese names the place that is dropped, and English counts those that are kept.
        patterns = {key: text.replace("{place}", "{decimals}") for key, text in patterns.items()}
        return {key: {part[1] for part in Formatter().parse(text)} - {None} for key, text in patterns.items()}

    assert arguments("ja") == arguments("en")


def test_the_stage_loads_neither_pint_nor_sympy():
    program = (
        "import sys, calcdocs.document.compose, calcdocs.document.template; print({'pint', 'sympy'} & {*sys.modules})"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"
