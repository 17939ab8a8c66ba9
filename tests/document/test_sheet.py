"""A script's blocks on the page."""

from dataclasses import replace

import pytest

from calcdocs.document import model
from calcdocs.document.excerpts import Excerpts
from calcdocs.document.phrases import Phrases
from calcdocs.record.blocks import (
    Cell,
    Citation,
    Column,
    Figure,
    Group,
    Inputs,
    Note,
    Prose,
    Reason,
    Result,
    Row,
    Table,
    Verdict,
)
from tests.document.records import (
    HOSTILE,
    PIPE,
    TERMS,
    VALUES,
    VELOCITY,
    build,
    calculation,
    check,
    every,
    headings,
    paragraphs,
    rows,
    text,
    value,
)

REACHES = Table(
    "pipe.t",
    HOSTILE,
    (Column("区間", kind="text"), Column("延長", "L", "m"), Column("判定", kind="verdict")),
    (
        Row("a", (Cell(HOSTILE), Cell("-1250.50", "pipe.L[a]"), Cell("NG", "pipe.流速"))),
        Row("b", (Cell("1000"), Cell(), Cell("OK")), marked=True),
        Row("c", (Cell("c"), Cell("1.5e-7", "pipe.L[c]", "mm"), Cell())),
    ),
    (Cell(), Cell("12345.6", "pipe.total"), Cell()),
    notes=(Note("data_file", (("file", "data/{x}.csv"),)),),
)


def converted(blocks, language="ja", **record):
    return Excerpts(calculation(blocks, language=language, **record), Phrases(language)).convert(blocks)


def test_inputs_have_a_remarks_column_only_when_there_are_remarks():
    (table,) = converted([Inputs(("pipe.A", "pipe.d"))])
    assert rows(table) == [["断面積", "$A$", "0.1676", "m^2"], ["", "$d$", "−1,250.0", "m"]]
    values = {
        "k": value("k", "0.3333", description="係数", typed=r"\frac{1}{3}", mark="assumed", mark_note="安全側"),
        "n": value("n", "2", overridden=True, citation=Citation("guide", "3.1")),
    }
    (table,) = converted([Inputs(("k", "n", "pipe.kind"))], values=values)
    assert [row[-1] for row in rows(table)] == [
        r"$= \frac{1}{3}$；仮定：安全側",
        "--set による指定値",
        "",
    ]
    assert rows(table)[2][2] == HOSTILE


def test_a_result_with_its_title_source_legend_and_notes(tmp_path):
    citations = (Citation("guide", "3.4.1"), Citation("", "*free*"))
    note = Note("rounded_up", (("step", "0.01"),), ("step",))
    result = replace(VELOCITY, title="連続の式", citations=citations, legend=True, notes=(note,))
    (together,) = every(build(tmp_path, calc=calculation([result], checks=())), model.Division)
    equation, _ = together.blocks
    assert (text(equation.label), text(equation.citation), equation.number) == (
        "平均流速（連続の式；$0.01$ 単位に切上げ）",
        "[1] 3.4.1；*free*",
        "(1)",
    )
    assert paragraphs([together]) == ["ここに、$Q$：設計流量 0.35 m^3/s；$A$：断面積 0.1676 m^2"]


@pytest.mark.parametrize(
    ("block", "japanese", "english"),
    [
        (Reason((r"v = 2 \le 3",)), r"$v = 2 \le 3$ より", r"Since $v = 2 \le 3$:"),
        (Reason(("a", "b"), requirement=True), "適用条件：$a$、$b$", "Condition of use: $a$ and $b$"),
        (Result("pipe.kind", "k", (), "管種"), f"管種：$k$ = {HOSTILE}", f"管種: $k$ = {HOSTILE}"),
        (Group("row", "No. 1", ()), "<strong>計算例（No. 1）</>", "<strong>Worked example (No. 1)</>"),
        (Verdict("pipe.流速", ()), "流速 [OK]", "流速 [OK]"),
    ],
)
def test_wording(block, japanese, english):
    assert paragraphs(converted([block])) == [japanese]
    assert paragraphs(converted([block], "en")) == [english]


def test_an_accepted_ng_is_still_ng():
    blocks = converted([PIPE[-1]], checks=[check(ok=False, accepted="短区間")])
    assert text(every(blocks, model.Equation)[0].tail) == "[NG]"
    assert paragraphs(blocks) == ["NG を許容する理由：短区間"]


def test_a_table():
    table, note = converted([REACHES])
    assert text(table.caption) == HOSTILE
    assert [text(column.header) for column in table.columns] == ["区間", "延長\n$L$\n(m)", "判定"]
    assert rows(table) == [[HOSTILE, "−1,250.50", "[NG]"], ["1000", "—", "[OK]"], ["c", "1.5×10^−7 mm", "—"]]
    assert [text(cell) for cell in table.totals.cells] == ["合計", "12,345.6", ""]
    assert [row.marked for row in table.rows] == [False, True, False]
    assert text(note.content) == "データ：data/{x}.csv"


def test_a_wide_table_is_turned_with_its_heading_even_inside_a_formula(tmp_path):
    wide = Table("pipe.w", "", (Column("値"),) * 14, (Row("a", (Cell("12345.678"),) * 14),))
    blocks = [Prose("# A", "a.py:1"), REACHES, Prose("## B", "a.py:2"), Group("formula", "式", (wide, wide))]
    document = build(tmp_path, calc=calculation(blocks))
    (turned,) = [block for block in document.blocks if getattr(block, "role", "") == "landscape"]
    assert headings([turned]) == ["1.1 B"]
    assert [text(table.caption) for table in every([turned], model.Table)] == ["表 1.2", "表 1.3"]


def test_a_formulas_headings_nest_under_the_heading_of_its_call(tmp_path):
    def call(title, *inner):
        return Group("formula", "", (Prose(f"# {title}", "lib.py:1", relative_headings=True), *inner), terms=TERMS)

    blocks = [Prose("# A\n## B", "a.py:1"), call("C", call("D")), call("E"), Prose("## F", "a.py:9")]
    document = build(tmp_path, calc=calculation(blocks, checks=()))
    assert headings(document) == ["1 A", "1.1 B", "1.1.1 C", "1.1.1.1 D", "1.1.2 E", "1.2 F"]
    assert every(document, model.Division) == []


def test_every_value_and_check_can_be_found(tmp_path):
    values = VALUES | {"pipe.x[c]": value("x", "1", table="pipe.t", row="c"), "pipe.流速": value("流速", "1")}
    document = build(tmp_path, calc=calculation([Inputs(("pipe.流速",)), VELOCITY, REACHES], values=values))
    table, lone_input = every(document, model.Table)[1], every(document, model.Paragraph)[2]
    equation = every(document, model.Equation)[0]
    assert document.anchors["pipe.v"] == document.anchors["pipe.A"] == equation.anchor != ""
    assert document.anchors["pipe.L[a]"] == document.anchors["check:pipe.流速"] == table.rows[0].anchor != ""
    assert document.anchors["pipe.流速"] == lone_input.anchor != ""
    assert document.anchors["pipe.x[c]"] == table.rows[2].anchor
    assert document.anchors["pipe.total"] == table.totals.anchor
    assert "pipe.d" not in document.anchors


def test_only_what_changed_gets_a_revision_bar(tmp_path):
    blocks = (*PIPE, Prose("edited", "a.py:1"), Prose("same", "a.py:2"), REACHES)
    report = '{{ pipe.v }}\n\n{{ pipe.Q }}\n{{ calc("pipe") }}'
    document = build(tmp_path, report, calculation(blocks), changed={"pipe.A", "pipe.v", "pipe.L[c]", "text:a.py:1"})
    barred = [division for division in every(document, model.Division) if division.role == "changed"]
    assert paragraphs(barred) == ["2.088 m/s", "edited"]
    assert [equation.left for equation in every(barred, model.Equation)] == ["v"]
    assert [text(row.cells[0]) for table in every(document, model.Table) for row in table.rows if row.changed] == [
        "断面積",
        "c",
    ]


def test_the_checkers_copy_has_tick_boxes_and_origins_but_the_same_numbers(tmp_path):
    calc = calculation((PIPE[0], PIPE[3], VELOCITY, PIPE[1], REACHES))
    document, plain = build(tmp_path, calc=calc, review=True), build(tmp_path, calc=calc)
    verdict, equation = every(document, model.Equation)
    _, verdict_operands, operands, inputs, table, _ = every(document, model.Table)
    assert (text(verdict.tail), text(equation.tail)) == ("[OK]☐", "☐")
    assert {row[-1] for row in rows(inputs) + rows(table)} == {"☐"}
    assert rows(verdict_operands)[0][-1] == f"← 式(1.1) p. @{equation.anchor}"
    assert rows(operands)[1][-1] == f"← 入力表（第1章） p. @{inputs.rows[1].anchor}"
    assert "照査用" in document.cover.kind and "照査用" in document.header[0]
    assert every(plain, model.Equation)[1].number == equation.number
    assert "TickBox" not in repr(plain)


def test_excerpts_can_be_repeated_and_need_no_files():
    figure = Figure("pipe.f", "縦断図", "lost", "image/png", "a.py:3", label="f")
    blocks = [*PIPE, REACHES, figure, Prose("@fig:f ![図](none.png)", "a.py:1")] * 2
    quoted = converted(blocks)
    assert paragraphs(quoted).count("<strong>管路</>") == 2
    assert {"縦断図（a.py:3）", "図（none.png）"} <= set(paragraphs(quoted))
    anchored = [*every(quoted, model.Equation), *(row for table in every(quoted, model.Table) for row in table.rows)]
    assert {item.anchor for item in anchored} == {""}
