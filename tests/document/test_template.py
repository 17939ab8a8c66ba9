"""Jinja in report.md."""

import pytest

from calcdocs.document import model
from calcdocs.errors import CalcError
from calcdocs.record.model import Script
from tests.document.records import HOSTILE, build, calculation, every, headings, paragraphs, rows


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("{{ pipe.v }}", "2.088 m/s"),
        ("{{ pipe.Q }}、{{ pipe.d }}", "0.35 m^3/s、−1,250.0 m"),
        ("{{ pipe.Q.description }}{{ pipe.Q.symbol }} {{ pipe.Q.number }} {{ pipe.Q.unit }}", "設計流量$Q$ 0.35 m^3/s"),
        ("{{ pipe.kind }}", HOSTILE),
        ("{{ pipe.kind | safe }}", HOSTILE),
        ("{{ project.title }}", "*A* <b> & $x$"),
        ('{{ script("01-pipe").v }} {{ assumptions.v }}', "2.088 m/s 2.088 m/s"),
        ("$x = {{ pipe.d }}$", r"$x = {-1{,}250.0\,\text{m}}$"),
        (r"$\frac{{{ pipe.v.number }}}{2}$", r"$\frac{{2.088}}{2}$"),
        ("${{ pipe.v }}^2$", r"$\left(2.088\,\text{m/s}\right)^2$"),
        (r"$\{#\} \def\a{#1}$", r"$\{#\} \def\a{#1}$"),
        ("a{# private #}b{#非公開#}c", "abc"),
        ('{{ verdict("pipe.流速") }} {{ verdict("pipe.流速").ratio }}', "[OK] 0.70"),
        ('{% if verdict("pipe.流速").ok %}満足{% else %}不足{% endif %}', "満足"),
        ("{% if pipe.w is defined %}a{% else %}b{% endif %}", "b"),
        ("{% macro m(x) %}**{{ x }}**{% endmacro %}{{ m('*a*') }}", "<strong>*a*</>"),
        ("{{ 2025 }} {{ 0.1 + 0.2 }}", "2025 0.3"),
    ],
)
def test_what_is_inserted(tmp_path, typed, printed):
    others = {name: Script(f"calcs/{name}.py", (), {"v": "pipe.v"}) for name in ("01-pipe", "assumptions")}
    document = build(tmp_path, typed, calculation(others=others), settings='title = "*A* <b> & $x$"')
    assert paragraphs(document)[-1] == printed


def test_a_loop_can_write_a_table(tmp_path):
    report = "|a|b|\n|-|-|\n{% for name in ['Q', 'kind'] %}\n|{{ name }}|{{ pipe[name] }}|\n{% endfor %}"
    assert rows(every(build(tmp_path, report), model.Table)[-1]) == [["Q", "0.35 m^3/s"], ["kind", HOSTILE]]


def test_calc_needs_no_blank_lines_and_can_shift_headings(tmp_path):
    document = build(tmp_path, '# 計算\n- 前\n{{ calc("pipe", shift=1) }}\n後\n# 結論')
    assert headings(document)[1:4] == ["1 計算", "1.1 管路", "2 結論"]
    assert paragraphs(document)[-2:] == ["前", "後"]


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("{{ pipe.vv }}", "Did you mean 'v'"),
        ("{{ pip.v }}", "Did you mean 'pipe'"),
        ('{{ calc("pip") }}', "no script 'pip'"),
        ("{{ calc(pipe) }}", "wrong arguments"),
        ("{{ checks }}", "not called"),
        ("{{ pipe }}", "not a number or a text"),
        ("{{ pipe.v * 2 }}", "not calculated with"),
        ("{% if pipe.v == 2 %}{% endif %}", "not calculated with"),
        ("{{ pipe.v ", "cannot be read"),
        ("{{ 1/0 }}", "Division by zero"),
        ("{{ pipe.__class__ }}", "may not reach into Python"),
        ("{{ calc._call }}", "may not reach into Python"),
        ('{% include "project.toml" %}', "cannot include"),
        ("{{ [1, 2] | random }}", "random"),
        ('see {{ calc("pipe") }}', "line of its own"),
        ('{{ calc("pipe") }}{{ calc("pipe") }}', "already"),
        ('{{ omit("checks") }}', "no optional list"),
        ('{{ pdf("project.toml") }}', "not a PDF"),
        ("@fig:none", "refers to nothing"),
    ],
)
def test_a_mistake_names_the_line_as_typed(tmp_path, typed, message):
    before = "{% for i in range(5) %}\n{{ i }}\n\n{% endfor %}\n{# a\nb #}\n{% if false %}\nx\n{% endif %}\n"
    with pytest.raises(CalcError, match=message) as raised:
        build(tmp_path, before + typed)
    assert (raised.value.file, raised.value.line) == ("report.md", 10)
    assert raised.value.remedy


@pytest.mark.parametrize("encoding", ["cp932", "utf-8-sig"])
def test_a_report_saved_on_windows(tmp_path, encoding):
    (tmp_path / "report.md").write_bytes("# 概要 {#sec:a}\r\n流速は\r\n{{ pipe.v }}\r\n".encode(encoding))
    assert paragraphs(build(tmp_path))[-1] == "流速は2.088 m/s"
