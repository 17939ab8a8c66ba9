import datetime
import subprocess
import sys

import pytest

from calcdocs import CalcError, read_inputs, u
from calcdocs.document.compose import compose
from calcdocs.revision.as_text import sections
from calcdocs.revision.comparison import Comparison
from calcdocs.script.run import run_project
from tests.scripts import calculate, page, write_project
from tests.tables.books import Formula, Shown, xlsx

HEADER = ["項目", "記号", "値", "単位", "備考"]
CSV = """導水管 設計条件
項目,記号,値,単位,備考
1. 水理条件
設計流量,Q,0.350,m3/s,計画最大
内径,D,500,mm,
"""
OPEN = 'inputs = read_inputs("in.csv")\n'


@pytest.fixture
def sheet(tmp_path):
    def save(content):
        (tmp_path / "in").write_bytes(content.encode() if isinstance(content, str) else xlsx(content))
        return read_inputs(tmp_path / "in")

    return save


def run(folder, script, csv=CSV, **options):
    return calculate(folder, OPEN + script, files={"in.csv": csv, **options.pop("files", {})}, **options)


@pytest.mark.parametrize(
    ("cell", "unit", "value", "shown"),
    [
        (Shown(0.35, "0.000"), "m3/s", 0.35 * u("m^3/s"), "0.350"),
        (Shown(0.4625, "0.00"), "(m)", 0.4625 * u.m, "0.4625"),
        (Shown(0.855, "0%"), "", 85.5 * u.percent, "85.5"),
        (Shown(0.07, "0.0%"), "％", 7 * u.percent, "7.0"),
        (Shown(12, '0.0"m"'), "", 12 * u.m, "12.0"),
        (Formula("=1/3", 1 / 3), "-", 0.333333333333333, "0.3333"),
        (Formula("=0.1+0.2", 0.1 + 0.2), "", 0.3, "0.3"),
        ("１．５０", "ｋＮ／㎡", 1.5 * u.kPa, "1.50"),
        ("▲2.5", "m", -2.5 * u.m, "-2.5"),
        ("EL.102.50", "m", 102.5 * u.m, "102.50"),
        ("120 mm", "", 120 * u.mm, "120"),
        ("22°30′", "", 22.5 * u.deg, "22.5"),
        ("1/200", "", 0.005, "0.005"),
        ("1/200", "‰", 5 * u("‰"), "5"),
        (3, "本", 3, "3"),
        ("25A", "", "25A", ""),
        ("007", "", "007", ""),
        ("1,2号機", "", "1,2号機", ""),
        (False, "", False, ""),
        ("令和6年4月1日", "", datetime.date(2024, 4, 1), ""),
        (Shown(45383, "yyyy/m/d"), "", datetime.date(2024, 4, 1), ""),
    ],
)
def test_values(sheet, cell, unit, value, shown):
    inputs = sheet([HEADER, ["項", "x", cell, unit]])
    assert (inputs["x"], inputs.row("x").read().shown) == (value, shown)


@pytest.mark.parametrize(
    ("cell", "unit", "words"),
    [
        ("", "m", "x in C2: The value is blank"),
        ("－", "", "x in C2: The value is blank"),
        (1, "メータ毎", "x in D2: 'メータ毎' is not a unit"),
        ("120 mm", "m", "x in C2: '120 mm' has a unit, and D2 gives m too"),
        (Shown(12, '0"mm"'), "m", "'12mm' has a unit"),
        (Shown(0.5, "0%"), "m", "'50%' has a unit"),
        (Shown(12000, "#,##0,"), "", "another number"),
        ("1,250", "m", "x in C2: '1,250' is text"),
        ("１，５", "", "is text"),
        ("約3", "m", "x in C2: '約3' is not a number"),
        ("3~5", "m", "is not a number"),
        (Shown(45311, "m/d"), "m", "the date 2024-01-20"),
        (Formula("=1/0", "#DIV/0!"), "m", "x in C2: It holds #DIV/0!"),
        (Formula("=A1", ""), "m", "x in C2"),
    ],
)
def test_a_fault_names_its_cell_when_the_row_is_asked_for(sheet, cell, unit, words):
    inputs = sheet([HEADER, ["項", "x", cell, unit], ["他", "y", 2]])
    assert inputs["y"] == 2
    with pytest.raises(CalcError, match=words):
        inputs["x"]


def test_layouts(sheet):
    inputs = sheet(
        "Conditions\n\nNo,Unit,Value,Symbol,Item\n,,,Pipe data\n1,m,5,Ｌ,Length\n2,〃,2,H,Head\n記号,値\nn,4\n"
    )
    assert dict(inputs) == {"L": 5 * u.m, "H": 2 * u.m, "n": 4}
    assert inputs.get("m", 1) == 1
    assert sheet('記号,値,単位\nL,"1,250",m\ne,85%,%')["L"] == 1250 * u.m
    assert sheet("symbol;value;unit\nL;1,25;m")["L"] == 1.25 * u.m
    assert sheet("項目,記号,値,単位\n水温,T,20,度")["T"] == u.Quantity(20, "degC")


@pytest.mark.parametrize(
    ("text", "symbol", "words"),
    [
        ("記号,値\nQ,1\nＱ,2", "Q", "Q is in both A2 and A3"),
        ("記号,値\nQ,1", "q", "Did you mean 'Q'"),
        ("記号,値\nσ,1", "sigma", "Did you mean 'σ'"),
        ("項目,記号,値\n流量,,1", "流量", "Type a symbol for it in B2"),
        ("記号,値\nL,1,250", "L", "'1,250' is text"),
        ("記号;値\nL;1,250", "L", "'1,250' is text"),
        ("記号,値(mm)\nL,1", "L", "No row has the headers"),
        ("記号,値,Einheit\nL,1,mm", "L", "C1 may be it"),
        ("記号,値,記号,値\nL,1,B,2", "L", "A1 and C1"),
    ],
)
def test_faults_of_a_sheet(sheet, text, symbol, words):
    with pytest.raises(CalcError, match=words):
        sheet(text)[symbol]


def test_an_input_is_like_a_typed_one(tmp_path):
    book = xlsx([HEADER, ["設計流量", "Q", Shown(0.35, "0.000"), "m3/s", "計画*最大*"], ["予備", "k", 2]])
    script = 'inputs = read_inputs("in.xlsx")\nQ = inputs["Q"]\nq = 2 * Q'
    project = write_project(tmp_path, script, files={"in.xlsx": book})
    calculation = run_project(project)
    Q = calculation.record.values["a.Q"]
    assert (Q.kind, Q.source, Q.description, Q.shown, Q.uses) == ("input", "in.xlsx:C2", "設計流量", "0.350", ())
    assert "計画*最大*" in repr(compose(calculation, project).blocks)
    assert [(one.source, one.level) for one in calculation.record.notices] == [("in.xlsx:C3", "notice")]


@pytest.mark.parametrize(
    "script",
    [
        'Q = inputs["Q"]\nD = inputs["D"]\ny = Q / D',
        'Q, D = inputs["Q"], inputs["D"]\ny = Q / D',
        'y = inputs["Q"] / inputs["D"]',
        'Q = inputs["Q"]\ny = inputs["Q"] / inputs.get("D")',
        'def f():\n    return inputs["Q"] / inputs["D"]\ny = f()',
        "def f(Q, D):\n    return Q / D\ny = f(**inputs)",
        '@formula\ndef f(k):\n    Q = inputs["Q"]\n    return k * Q / inputs["D"]\ny = f(1)',
        'for k in [2, 1]:\n    z = k * inputs["Q"] / inputs["D"]\ny = 1 * z',
        'y = solve(lambda y: y * inputs["D"], equals=inputs["Q"], between=(0 * u("m^2/s"), 9 * u("m^2/s")))',
        'name = "Q"\nx = inputs[name]\ny = x / inputs["D"]',
    ],
)
def test_however_it_is_used_it_is_printed_set_and_traced(tmp_path, script):
    record = run(tmp_path, script, overrides={"a.Q": "0.4 m^3/s"})
    y = record.values["a.y"]
    assert u.Quantity(y.value, y.unit).m_as("m^2/s") == pytest.approx(0.8)
    assert "Q = 0.4 m^3/s; D = 500 mm" in page(record)[0] or "D = 500 mm; Q = 0.4 m^3/s" in page(record)[0]
    assert not record.notices

    def behind(id):
        return {id}.union(*(behind(one) for one in record.entry(id).uses))

    assert {"a.Q", "a.D"} <= behind("a.y")


def test_a_cell_that_two_scripts_read(tmp_path):
    script = 'Q = inputs["Q"]\nD = inputs["D"]  # 管径 [m]'
    files = {"calcs/b.py": f"from calcdocs import read_inputs\n{OPEN}Q = inputs['Q']"}
    record = run(tmp_path, script, files=files, overrides={"a.Q": "1 m^3/s"})
    assert (record.values["b.Q"].value, record.notices) == (1, ())
    assert (record.values["a.D"].description, record.values["a.D"].value) == ("管径", 0.5)
    assert "Set a.Q" in run(tmp_path, script, files=files, overrides={"b.Q": "1 m^3/s"}).warnings[0].message


def test_a_diff_names_the_cell_that_was_edited(tmp_path):
    script = 'Q = inputs["Q"]\ny = Q / inputs["D"]'
    old = run(tmp_path, script)

    def lines(csv):
        return [line for _, some in sections(Comparison(old, run(tmp_path, script, csv))) for line in some]

    edit, result, *_ = lines(CSV.replace("0.350", "0.400"))
    assert "a.Q" in edit and "in.csv:4" in edit and "a.y" in result
    carried = run(tmp_path, script, CSV.replace("0.350", "0.400"), settings='rounding = "carried"')
    assert "in.csv:4" in str(sections(Comparison(old, carried)))
    assert "改定" in "".join(lines(CSV.replace("計画最大", "改定")))
    assert not any("a." in line for line in lines("\n" + CSV))


def test_plain_python(tmp_path):
    write_project(tmp_path, OPEN + 'print(inputs["D"].m_as("m"))', files={"in.csv": CSV})
    assert subprocess.run([sys.executable, tmp_path / "calcs/a.py"], capture_output=True, text=True).stdout == "0.5\n"
