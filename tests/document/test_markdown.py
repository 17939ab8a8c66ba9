"""What an author types in report.md or in a script's prose."""

import random

import pytest

from calcdocs.document import model
from calcdocs.errors import CalcError
from calcdocs.record.blocks import FILL, Fill, Prose
from tests.document.records import HOSTILE, SVG, build, calculation, every, headings, paragraphs, rows, text, written


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("判定は**「OK」**である", "判定は<strong>「OK」</>である"),
        ("**注意：**OK でない", "<strong>注意：</>OK でない"),
        ("A**「甲」**と**「乙」**B", "A<strong>「甲」</>と<strong>「乙」</>B"),
        ("流量**(最大)**を", "流量<strong>(最大)</>を"),
        ("幅 * 高さ * 長さ", "幅 * 高さ * 長さ"),
        ("流速を\n求める。\nQ は\n**流量**", "流速を求める。Q は<strong>流量</>"),
        ("The flow\nis steady", "The flow is steady"),
        ("流速\n$v$\nを", "流速$v$を"),
        ("<b>x</b> <script>y</script>", "<b>x</b> <script>y</script>"),
        ("From $5 to $10", "From $5 to $10"),
        ("$a_1 * b_1 * c$", "$a_1 * b_1 * c$"),
        ("荷重[kN](注1)", "荷重[kN](注1)"),
        ("[x](javascript:alert(1))", "[x](javascript:alert(1))"),
        ("[1]: 設計指針", "[1]: 設計指針"),
        ("300*300 と 400*400、B*H と (a+b)*c", "300*300 と 400*400、B*H と (a+b)*c"),
        ("D**2 と L**4、3本*2列と4本*2列", "D**2 と L**4、3本*2列と4本*2列"),
        ("幅は**3 m**とする", "幅は<strong>3 m</>とする"),
        ("      indented", "indented"),
        ("mail a@fig:b.jp", "mail a@fig:b.jp"),
        ("`@fig:x` \\@fig:x", "<code>@fig:x</> @fig:x"),
        ("a[^n] b[^n]\n\n[^n]: *note*", "a(1: <emphasis>note</>) b^1"),
    ],
)
def test_a_paragraph(tmp_path, typed, printed):
    assert paragraphs(written(tmp_path, typed)) == [printed]


def test_only_web_and_mail_addresses_are_links(tmp_path):
    (paragraph,) = written(tmp_path, "[a](https://example.org/x) [b](file:///etc/x)")
    assert [part.target for part in paragraph.content if isinstance(part, model.Link)] == ["https://example.org/x"]


def test_headings_are_numbered_without_gaps(tmp_path):
    report = "# はじめに {-}\n## 経緯\n# A\n### B\n## C\n### D\n# 2. E\n## 2.1 F\n# 3 号管\n"
    report += "{{ appendices() }}\n# G\n## H\n# I"
    expected = "はじめに|経緯|1 A|1.1 B|1.2 C|1.2.1 D|2 E|2.1 F|3 3 号管|付録 A G|A.1 H|付録 B I"
    assert headings(written(tmp_path, report)) == expected.split("|")


def test_any_run_of_headings_gets_distinct_numbers(tmp_path):
    chance = random.Random(4)
    for _ in range(10):
        report = "\n".join("#" * chance.randint(1, 6) + " x" for _ in range(30))
        numbers = [tuple(map(int, one.number.split("."))) for one in every(written(tmp_path, report), model.Heading)]
        assert numbers == sorted(set(numbers))
        assert all(0 not in number and (len(number) == 1 or number[:-1] in numbers) for number in numbers)


def test_display_formulas_are_numbered_by_chapter(tmp_path):
    report = "$$z$$\n# A\n次式による。\n$$\na\n- b\n$$\nよって $$c$$ となる。\n# B\n$$d$$ {-}\n\n$$e$$"
    found = [(one.left, one.number) for one in every(written(tmp_path, report), model.Equation)]
    assert found == [("z", "(1)"), ("a\n- b", "(1.1)"), ("c", "(1.2)"), ("d", ""), ("e", "(2.1)")]


@pytest.mark.parametrize("layout", ["表: 管種\n\n{table}", "Table: 管種\n{table}", "{table}\n\n: 管種"])
def test_a_table_with_its_caption(tmp_path, layout):
    table = "|名|値|中|量|\n|-|-|:-:|-|\n|a|1,250.5|1|3 m|\n|b|—|2|12.5 m|"
    (found,) = written(tmp_path, layout.format(table=table))
    assert text(found.caption) == "表 1　管種"
    assert [column.align for column in found.columns] == ["left", "decimal", "center", "right"]
    assert rows(found)[0] == ["a", "1,250.5", "1", "3 m"]


def test_lists_quotes_and_code(tmp_path):
    numbered, quote, code = written(tmp_path, "3. a\n    - b\n4. c\n\n> d\n\n```\n*e*\n```")
    assert (numbered.start, paragraphs([numbered])) == (3, ["a", "b", "c"])
    assert (quote.role, code.text) == ("quote", "*e*")


def test_pictures_become_numbered_figures(tmp_path):
    (tmp_path / "平面 図.svg").write_bytes(SVG)
    report = "# A\n前\n![平面図](平面%20図.svg){#fig:plan width=8cm}\n後\n\n![](<平面 図.svg>)"
    blocks = written(tmp_path, report)
    found = [(text(one.caption), one.width_mm, one.picture.data) for one in every(blocks, model.Figure)]
    assert found == [("図 1.1　平面図", 80, SVG), ("", None, SVG)]
    assert paragraphs(blocks) == ["前", "後"]


@pytest.mark.parametrize("path", ["../out.svg", "..%2Fout.svg", "link.svg", "{outside}", "C:/x.svg", "file:out.svg"])
def test_files_outside_the_project_are_refused(tmp_path, path):
    outside, folder = tmp_path / "out.svg", tmp_path / "job"
    outside.write_bytes(SVG)
    folder.mkdir()
    try:
        (folder / "link.svg").symlink_to(outside)
    except OSError:
        pytest.skip("this user may not make links")
    with pytest.raises(CalcError, match=r"(outside|inside) the project"):
        written(folder, f"![x]({path.format(outside=outside.as_posix())})")


@pytest.mark.parametrize(
    ("typed", "line", "cause"),
    [
        ("a\n\n![x](none.png)", 3, "none.png does not exist"),
        ("![x](project.toml)", 1, "not a PNG"),
        ("a\n\n$$ x\n\ny", 3, "never closed"),
        ("a\nb[^1]", 2, "has no text"),
        ("a\n\n[^1]: lost", 3, "Nothing refers"),
        ("|a|b|\n|-|-|\n|1|2|3|", 3, "more cells"),
        ("a\nb {#sec:x}", 2, "labels nothing"),
        ("# a {#fig:x}", 1, "no meaning here"),
        ("# ![x](y.png)", 1, "cannot stand here"),
    ],
)
def test_a_mistake_names_its_line(tmp_path, typed, line, cause):
    with pytest.raises(CalcError, match=cause) as raised:
        written(tmp_path, typed)
    assert (raised.value.file, raised.value.line) == ("report.md", line)
    assert raised.value.remedy


def test_script_prose_is_not_jinja_and_its_fills_are_not_markdown(tmp_path):
    fills = (Fill(HOSTILE), Fill(shown="1.31e-6", unit="m^2/s"), Fill(shown="-3"), Fill("a_b"))
    prose = Prose(f"{{{{ 1/0 }}}} {FILL} **{FILL}** $1 - {FILL} + {FILL}$", "calcs/pipe.py:1", fills)
    document = build(tmp_path, calc=calculation([prose], checks=()))
    formula = r"$1 - \left(-3\right) + {\text{a\_b}}$"
    assert paragraphs(document) == [f"{{{{ 1/0 }}}} {HOSTILE} <strong>1.31×10^−6 m^2/s</> {formula}"]


def test_any_text_gives_a_document_or_a_located_error(tmp_path):
    pieces = [
        *"*_`$|[]()#>-!\\^@{}:<\n\n\n 図a1",
        "$$",
        "**",
        "@fig:",
        "[^",
        "{#sec:a}",
        "{{ pipe.v }}",
        "|-|",
        "\ufdd00\ufdd1",
    ]
    chance = random.Random(1)
    for _ in range(200):
        try:
            document = build(tmp_path, "".join(chance.choices(pieces, k=25)))
        except CalcError as error:
            assert (error.file, bool(error.line)) == ("report.md", True)
        else:
            assert "\\ufdd" not in repr(document.blocks)
