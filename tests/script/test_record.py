"""What the record holds, and how scripts share it."""

import hashlib
import json
import math
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from calcdocs.errors import CalcError
from calcdocs.project.folder import open_project
from calcdocs.record.storage import dump_record
from calcdocs.script.run import run_project
from tests.scripts import calculate, page, write_project

PIPE = """
Q = 0.35 * u("m^3/s")  # 設計流量
D = 462 * u.mm  # 管内径 @guide:3.4
A = pi * D**2 / 4  # 通水断面積 [m^2, .4f]
v = Q / A  # 平均流速 [m/s, .3f]
check(v <= 3.0 * u("m/s"), "許容流速")
"""
GUIDE = '[references]\nguide = "指針"'


def upstream(record, id):
    found, pending = set(), [id]
    while pending:
        fresh = set(record.entry(pending.pop()).uses) - found
        found |= fresh
        pending += fresh
    return found


def test_the_json_of_the_contract(tmp_path):
    data = json.loads(dump_record(calculate(tmp_path, PIPE, GUIDE)))
    speed = 0.35 / (math.pi * 0.462**2 / 4)
    wanted = {
        "kind": "result",
        "value": pytest.approx(speed),
        "unit": "m/s",
        "shown": "2.088",
        "substitution": "(0.35 m^3/s) / (0.1676 m^2)",
        "uses": ["a.Q", "a.A"],
        "source": "calcs/a.py:5",
    }
    assert data["format"] == 1
    assert {key: data["values"]["a.v"][key] for key in wanted} == wanted
    assert data["values"]["a.D"]["citation"] == {"key": "guide", "clause": "3.4"}
    (check,) = data["checks"]
    assert (check["id"], check["ok"], check["source"]) == ("a.許容流速", True, "calcs/a.py:6")
    assert check["ratio"] == pytest.approx(speed / 3)
    assert data["language"] == "ja"


def test_set_replaces_an_input_and_all_that_follows(tmp_path):
    record = calculate(tmp_path, PIPE, GUIDE, overrides={"a.Q": "600.0 L/s"})
    assert (record.values["a.Q"].shown, record.values["a.Q"].unit, record.values["a.Q"].overridden) == (
        "600.0",
        "L/s",
        True,
    )
    assert record.values["a.v"].value == pytest.approx(0.6 / (math.pi * 0.462**2 / 4))
    assert not record.checks[0].ok


def test_each_statement_is_evaluated_once(tmp_path):
    script = """
        calls = []
        def f(x):
            calls.append(x)
            return x
        a = 2 * f(1) + sqrt(f(2))
        check(f(3) <= f(4) <= f(5), "c")
        if f(6) > 0:
            f'''{f(7)}'''
        b = max(f(8), 1)
        c = sum(f(x) for x in [9])
        assert calls == [1, 2, 3, 4, 5, 6, 7, 8, 9]
    """
    assert calculate(tmp_path, script).values["a.c"].value == 9


@pytest.mark.parametrize(
    "use",
    [
        "from calcs.z import Q\ny = Q * 2",
        "from calcs import z\ny = z.Q * 2",
        "import calcs.z\ny = calcs.z.Q * 2",
        "from z import Q\ny = Q * 2",
    ],
)
def test_an_imported_value_is_the_same_value(use, tmp_path):
    files = {"calcs/z.py": "from calcdocs import check\nQ = 4.0\ncheck(Q < 1, 'once')"}
    record = calculate(tmp_path, use, files=files)
    assert record.values["a.y"].uses == ("z.Q",)
    assert page(record) == ["y = Q × 2 = 4.0 × 2 = 8"]
    assert [check.id for check in record.checks] == ["z.once"]


def test_a_circle_of_imports_is_an_error(tmp_path):
    with pytest.raises(CalcError, match="a → b → a") as caught:
        calculate(tmp_path, "x = 1\nfrom calcs.b import y", files={"calcs/b.py": "from calcs.a import x\ny = x"})
    assert caught.value.file == "calcs/b.py"


def test_a_run_leaves_nothing_behind_and_the_next_starts_afresh(tmp_path, capsys):
    before = Path.cwd(), list(sys.meta_path)
    for number in (1, 2):
        files = {"calcs/z.py": f"import os\nos.chdir('..')\nprint('hello')\nQ = {number}"}
        assert calculate(tmp_path, "from calcs.z import Q\ny = Q", files=files).values["a.y"].value == number
    assert (Path.cwd(), sys.meta_path) == before
    assert "calcs" not in sys.modules
    assert capsys.readouterr().out == ""


def test_a_script_gives_the_same_numbers_without_the_compiler(tmp_path):
    files = {
        "calcs/z.py": "from calcdocs import *\nQ = sum(read_table('data/q.csv')['Q'])",
        "data/q.csv": "Q [L/s]\n1\n2.5\n",
    }
    write_project(tmp_path, "from calcs.z import Q\ncheck(Q > 0, 'x')\nprint(Q.m_as('L/s'))", files=files)
    done = subprocess.run([sys.executable, tmp_path / "calcs/a.py"], capture_output=True, text=True, check=True)
    assert done.stdout == "3.5\n"


def test_traced_and_plain_calls_of_a_formula_agree(tmp_path):
    script = """
        @formula(units={"d": "m", "v": "m/s", "return": "m"})
        def loss(d, v, k=2):
            f = 0.0126 + (0.01739 - 0.1087 * d) / sqrt(v)
            return k * f / d * v**2
        h = loss(20 * u.mm, 4 * u("m/s"))
    """
    expected = 2 * (0.0126 + (0.01739 - 0.1087 * 0.02) / 2) / 0.02 * 16
    assert calculate(tmp_path, script).values["a.h"].value == pytest.approx(expected)
    assert runpy.run_path(str(tmp_path / "calcs/a.py"))["h"].m_as("m") == pytest.approx(expected)


@pytest.mark.parametrize(
    "script",
    [
        "def f():\n    return k * 2\ny = f()",
        "xs = [k * i for i in range(3)]\ny = xs[2]",
        "if k > 1:\n    y = 5\nelse:\n    y = 6",
        "z = 5\nif k > 9:\n    z = 6\ny = z",
        "y = 0\nwhile y < k:\n    y += 1",
        "d = {}\nd['a'] = k\ny = sum(d.values())",
        "xs = [1]\nxs.extend([k])\ny = np.median(xs)",
        "x = np.zeros(2)\nx[0] = k\ny = np.linalg.norm(x)",
        "t = Table(['n', 'x'], ['a', k], ['b', 1])\ny = np.median(t['x'])",
        "t = Table(['n', 'x'], ['a', 1], ['b', 5])\ny = sum(t[t['x'] < k]['x'])",
        "t = Table(['n', 'x'], ['a', 1], ['b', 5])\nr = choose(t, lambda r: r['x'] > k)\ny = r['x']",
        "t = Table(['n', 'x'], ['a', 1], ['b', 5])\ny = lookup(t, 'x', up_to={'x': k})",
        "y = solve(lambda x: x**2 - k, equals=0, between=(0, 5))",
        "@formula\ndef f(x):\n    return x * k\ny = f(2)",
        "class P:\n    def __init__(self, x):\n        self.x = x\np = P(k)\ny = p.x * 2",
    ],
)
def test_a_result_leads_back_to_the_input_that_it_depends_on(script, tmp_path):
    record = calculate(tmp_path, "k = 3\nother = 1\n" + script)
    found = upstream(record, record.scripts["a"].names["y"])
    assert "a.k" in found
    assert "a.other" not in found


def test_row_ids_survive_an_inserted_row(tmp_path):
    script = "t = read_table('data/t.csv')\nfor r in t:\n    y = r['x'] * 2\n    check(y < 5, 'c')"
    data = "n,x\nA,1\nNew,2\nB,3\n"
    record = calculate(tmp_path, script, files={"data/t.csv": data})
    assert record.values["a.y[B]"].uses == ("a.t[B].x",)
    assert record.values["a.t[B].x"].source == "data/t.csv:4"
    assert [(check.id, check.ok) for check in record.checks] == [
        ("a.c[A]", True),
        ("a.c[New]", True),
        ("a.c[B]", False),
    ]
    assert record.files == {"data/t.csv": hashlib.sha256(data.encode()).hexdigest()}


def test_an_accepted_ng_is_ng_but_does_not_fail(tmp_path):
    ng, ok = calculate(tmp_path, "check(2 < 1, 'a', accept='why')\ncheck(1 < 2, 'b', accept='why')").checks
    assert (ng.ok, ng.accepted, ng.fails) == (False, "why", False)
    assert (ok.ok, ok.accepted) == (True, "")


@pytest.mark.parametrize(
    ("comparison", "ratio"),
    [
        ("x <= 4", 0.5),
        ("x >= 4", 2),
        ("4 >= x", 0.5),
        ("1.6 <= x <= 8", 0.8),
        ("x < 1 or x < 4", 0.5),
        ("x > 0", None),
        ("-x < -4", None),
    ],
)
def test_ratio_is_demand_over_capacity(comparison, ratio, tmp_path):
    assert calculate(tmp_path, f"x = 2\ncheck({comparison}, 'c')").checks[0].ratio == pytest.approx(ratio)


def test_checks_met_during_a_trial_do_not_count(tmp_path):
    script = """
        @formula
        def f(x):
            check(x < 3, "small")
            return x**2
        y = solve(f, equals=4, between=(0, 9))
    """
    assert [check.ok for check in calculate(tmp_path, script).checks] == [True]


def test_marks(tmp_path):
    values = calculate(tmp_path, "n = assumed(0.0130, 'why')\nf = chart_reading(2, 'Fig. 3') * u.m").values
    assert [(one.kind, one.shown, one.mark, one.mark_note) for one in values.values()] == [
        ("input", "0.0130", "assumed", "why"),
        ("input", "2", "chart", "Fig. 3"),
    ]


def test_a_project_sets_units_and_digits_by_kind(tmp_path):
    script = "F = 5 * u.kN\nA = 2 * u('m^2')\np = F / A\nq = F / A  # [kPa]\nL = A / (3 * u.m)"
    values = calculate(tmp_path, script, '[units]\npressure = "MPa, .4f"\nlength = ".1f"').values
    assert [(values[f"a.{name}"].shown, values[f"a.{name}"].unit) for name in "pqL"] == [
        ("0.0025", "MPa"),
        ("2.5", "kPa"),
        ("0.7", "m"),
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "utf-16"])
def test_files_as_windows_saves_them(encoding, tmp_path):
    def saved(text):
        return text.replace("\n", "\r\n").encode(encoding)

    files = {
        "calcs/a.py": saved('"""# 表題"""\n流量 = 2  # 設計流量\ny = 流量 * 2\n'),
        "project.toml": saved('title = "表"\n'),
    }
    record = calculate(tmp_path, files=files)
    assert (record.title, record.values["a.流量"].description, record.values["a.y"].value) == ("表", "設計流量", 4)


def test_a_lone_script_is_a_project(tmp_path):
    (tmp_path / "beam.py").write_text("x = 1\ny = x + 1\n")
    record = run_project(open_project(tmp_path / "beam.py")).record
    assert (record.title, record.language, record.values["beam.y"].source) == ("beam", "en", "beam.py:2")


def test_a_plain_number_in_sin_draws_a_notice(tmp_path):
    (notice,) = calculate(tmp_path, "x = sin(30)").notices
    assert "30 * u.deg" in notice.message


def test_a_made_up_name_leaves_a_variable_its_id(tmp_path):
    script = """
    @formula
    def twice(x):
        h = 2*x
        return h
    H = 3*twice(1)
    n = len(read_table("t.csv")[:1]["x"])
    d = {}
    d["b"] = 1
    h = 5
    t = 6
    d_b = 7
    """
    values = calculate(tmp_path, script, files={"t.csv": "n,x\na,1\n"}).values
    assert [values[f"a.{name}"].value for name in ("h", "t", "d_b", "(h)", "d[b]")] == [5, 6, 7, 2, 1]


def test_ids_stay_when_lines_move(tmp_path):
    parts = [
        "a = 2\nb = 2*round_up(a/3, 1)\ncheck(a + b < 9, 'sum')",
        "for k in [1, 2]:\n    c = 3*k",
        "e = 1\nwhile e < 3:\n    e += 1",
    ]
    one, other = (calculate(tmp_path, script) for script in ("\n".join(parts), "\n\n# moved\n".join(parts[::-1])))
    assert ({*one.values}, {*one.objects}) == ({*other.values}, {*other.objects})


def test_a_running_least_does_not_list_every_row_that_passed_it_by(tmp_path):
    script = "m = 0\nfor i in range(600):\n    if i < m:\n        m = i\nx = 2*m"
    assert len(calculate(tmp_path, script).values["a.x"].uses) < 250


def test_a_median_depends_on_its_neighbours(tmp_path):
    record = calculate(tmp_path, "a = 1\nz = [a, 2, 3]\nz.sort()\nm = z[1]")
    assert "a.z" in record.values[record.values["a.m"].uses[0]].uses


def test_numbers_that_did_not_decide_a_check_are_not_its_sides(tmp_path):
    checks = calculate(tmp_path, "k = 'PE'\ncheck(1 < 2 and k == 'DIP', 'a')\ncheck(2 < 1 or k == 'PE', 'b')").checks
    assert [(check.ok, check.comparisons, check.ratio) for check in checks] == [(False, (), None), (True, (), None)]


def test_no_two_checks_share_an_id(tmp_path):
    record = calculate(tmp_path, "x = 1\n" + "".join(f"check(x < 2, '{t}')\n" for t in ("t", "t", "t#2", "t#3", "t")))
    assert len({check.id for check in record.checks}) == 5


def test_a_ratio_too_large_for_a_number_is_left_out(tmp_path):
    (check,) = calculate(tmp_path, "x = 1e-300\ncheck(1e10 <= x, 't')").checks
    assert (check.ok, check.ratio) == (False, None)


def test_a_number_that_is_appended_is_among_the_inputs_of_the_sum(tmp_path):
    values = calculate(tmp_path, "xs = [1.0, 3.0]\nxs.append(4.5)\ns = sum(xs)").values
    assert [values[id].value for id in values["a.s"].uses] == [1.0, 3.0, 4.5]


def test_a_script_has_one_name_however_its_file_name_is_composed(tmp_path):
    files = {"calcs/ホ\u309aンフ\u309a.py": "Q = 2"}
    values = calculate(tmp_path, "from calcs.ポンプ import Q\nx = 2 * Q", files=files).values
    assert values.keys() == {"ポンプ.Q", "a.x"} and values["ポンプ.Q"].source == "calcs/ポンプ.py:1"
