"""How far an accepted NG reaches, and verdicts that a rounding turned."""

import random
import re
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal

import pytest

from calcdocs import CalcError, round_down, round_half_up, round_up, u
from calcdocs.document.compose import compose
from calcdocs.output.html import render_html
from calcdocs.script.run import run_project
from tests.scripts import calculate, page, write_project

CARRIED = 'rounding = "carried"\nlanguage = "ja"'


def text_of(tmp_path, script, settings):
    project = write_project(tmp_path, script, settings)
    body = render_html(compose(run_project(project), project)).partition("<body")[2]
    return re.sub(r"<[^>]*>|\s", "", body)


@pytest.mark.parametrize(
    ("comparison", "reach", "accepted"),
    [
        ("v <= 3*m", "3.2*m", True),
        ("v <= 3*m", "3199*u.mm", False),
        ("v >= 4*m", "3.1*m", True),
        ("v >= 4*m", "3.3*m", False),
        ("limit >= v", "3.3*m", True),
        ("limit >= v", "3.1*m", False),
        ("v <= limit", "107*u.percent", True),
        ("v <= limit", "106*u.percent", False),
        ("v >= 4*m", "125*u.percent", True),
        ("v >= 4*m", "124*u.percent", False),
        ("1*m <= v <= 3*m", "3.3*m", True),
        ("3.25*m <= v <= 4*m", "4.5*m", False),
        ("v/m >= 4", "110*u.percent", False),
        ("v/m >= 4", "125*u.percent", True),
        ("v/m*u.percent <= 2*u.percent", "3.3*u.percent", True),
        ("v/m*u.percent <= 2*u.percent", "110*u.percent", False),
        ("40*v/m*u.percent <= 120*u.percent", "125*u.percent", False),
        ("40*v/m*u.percent <= 120*u.percent", "130*u.percent", True),
        ("h >= limit", "190*u.percent", True),
        ("limit <= h <= 9*m", "1.5*m", True),
        ("v <= 3*m and v/m >= 9", "3.3*m", False),
        ("v <= 3*m or v/m >= 9", "3.3*m", True),
        ("v <= 3*m and 'a' == 'b'", "3.3*m", False),
        ("np.array([1, 1.1])*v <= 3*m", "3.3*m", False),
        ("np.array([1, 0.5])*v <= 3*m", "3.3*m", True),
    ],
)
def test_an_acceptance_reaches_as_far_as_it_says(comparison, reach, accepted, tmp_path):
    script = f"m = u.m\nlimit = 3*m\nh = 1.6*m\nv = 2*h\ncheck({comparison}, 'v', accept=('why', {reach}))"
    (check,) = calculate(tmp_path, script).checks
    assert (check.ok, check.fails, check.accepted) == (False, not accepted, "why" * accepted)


@pytest.mark.parametrize("accept", ["('why', 3*u.s)", "('why', 'far')", "3"])
def test_a_reach_of_another_kind_is_refused_before_it_is_needed(accept, tmp_path):
    with pytest.raises(CalcError, match="accept"):
        calculate(tmp_path, f"v = 1*u.m\ncheck(v <= 3*u.m, 'v', accept={accept})")


@pytest.mark.parametrize("sides", ["v = 3.2*u.m\nv_a = 3*u.m", "a = 1*u.m\nv = 3.2*a\nv_a = 3*a"])
def test_a_reach_that_may_be_of_either_side_is_refused(sides, tmp_path):
    with pytest.raises(CalcError, match="write v <= v_a"):
        calculate(tmp_path, f"{sides}\ncheck(v_a >= v, 'v', accept=('why', 2.9*u.m))")
    assert calculate(tmp_path, f"{sides}\ncheck(v <= v_a, 'v', accept=('why', 3.3*u.m))").checks[0].accepted


@pytest.mark.parametrize(("limit", "cell"), [(3, True), (9, False)])
def test_a_changed_mask_does_not_print_the_comparison_that_it_overrules(limit, cell, tmp_path):
    script = f"F = np.array([1.0, 5.0])*u.kN\nok = F <= {limit}*u.kN\nok[1] = {cell}\ncheck(ok, 'F')"
    assert page(calculate(tmp_path, script))[-1] == ("OK" if cell else "NG")


def test_the_report_says_how_far_and_counts_every_ng(tmp_path):
    script = "v = 3.2*u.m\nfor reach in [3.3, 3.1]*u.m:\n    check(v <= 3*u.m, 'a', accept=('理由', reach))"
    text = text_of(tmp_path, script, "")
    assert "OK0件、NG2件（うち理由を付して許容したもの1件）" in text
    assert "許容するのは3.3mまで" in text and "（3.1mまで）を超えている" in text


@pytest.mark.parametrize(
    ("lines", "unrounded"),
    [
        ("F = R/H  # [.2f]\ncheck(F >= 1.5)", "1.496"),
        ("F = R/H  # [.2f]\ncheck(2*F >= 3)", "2.992"),
        ("F = R/H  # [.2f]\ncheck(F < 1.5)", "1.496"),
        ("F = R/H  # [.1f]\nG = F\ncheck(G >= 1.5)", "1.496"),
        ("F = R/H  # [.1f]\nG = min(F, 2)\nK = abs(G)\ncheck(K >= 1.5)", "1.496"),
        ("t = Table(['n', 'F [-, .1f]'], ['a', 1.496])\ncheck(t[0]['F'] >= 1.5)", "1.496"),
        ("F = R/H  # [.2f]\ncheck(F >= 1.2)", ""),
        ("F = R/H  # [.2f]\ncheck(F >= 1.5 and R <= H)", ""),
        ("F = round_half_up(R/H, digits=2)\ncheck(F >= 1.5)", "1.496"),
    ],
)
def test_a_verdict_that_the_last_rounding_turned_says_so(lines, unrounded, tmp_path):
    script = f"R = 149.6*u.kN\nH = 100*u.kN\n{lines}"
    (check,) = calculate(tmp_path, script, CARRIED).checks
    assert check.comparisons[0].unrounded == unrounded
    assert text_of(tmp_path, script, CARRIED).count(f"丸める前の値では{unrounded}") == 2 * bool(unrounded)


def test_the_report_states_the_rule_once_and_each_other_rounding_as_sheets_do(tmp_path):
    text = text_of(tmp_path, "a = 2*u.m\nb = a/3  # [m, .2f, 切上げ]\nc = round_half_up(a/7, digits=2)", CARRIED)
    assert text.count("その値を以後の計算に用いる") == 1
    assert "小数第3位を切上げ" in text and "小数第3位を四捨五入" in text


def test_a_factor_that_is_carried_as_zero_is_warned_of(tmp_path):
    record = calculate(tmp_path, "a = 0.003*u.m\nb = a/1.1  # [m, .2f]\nc = a + b\nA = a*b", CARRIED)
    assert [one.source for one in record.warnings] == ["calcs/a.py:5"]


def test_a_divisor_that_is_carried_as_zero_is_named(tmp_path):
    script = "def v(D):\n    A = D**2  # [m2, .3f]\n    return u('1 L/s')/A <= u('1 m/s')\nD = choose([20, 75]*u.mm, v)"
    with pytest.raises(CalcError, match=r"A was rounded to zero, from 0\.0004 m"):
        calculate(tmp_path, script, CARRIED)


@pytest.mark.parametrize("rounding", ["round_up(a, digits=2)", "round_up(a, 0.01*u.m)", "round_half_up(a, digits=2)"])
def test_a_format_that_undoes_a_rounding_is_warned_of(rounding, tmp_path):
    (warning,) = calculate(tmp_path, f"a = 1.231*u.m\nb = {rounding}  # [m, .1f]", CARRIED).warnings
    assert "rounds again, to 1.2" in warning.message


def test_a_carried_table_holds_what_its_worked_cells_print(tmp_path):
    script = "B = 2*u.m\nt = Table(['n', 'x [m]'], ['a', B/3], ['b', B*100/7], ['c', 1.5])\nS = sum(t['x'])"
    record = calculate(tmp_path, script, CARRIED)
    assert (record.values["a.S"].value, record.warnings) == (pytest.approx(0.6667 + 28.57 + 1.5, abs=1e-12), [])


def test_a_carried_total_of_many_rows_is_exact(tmp_path):
    record = calculate(tmp_path, "H = 0*u.m\nfor L in ([1]*39 + [30000])*u.m:\n    h = L/3\n    H += h", CARRIED)
    assert page(record)[-1] == "H = Σ h = 10,012.9987 m"  # 39 × 0.3333 + 10,000
    assert not record.notices


def test_decimals_are_those_of_decimal_arithmetic():
    chance = random.Random(1)
    for _ in range(500):
        level, digits = Decimal(chance.randrange(10**6)) / 1000, chance.randint(-1, 3)
        other = level + Decimal(chance.randrange(-3000, 3000, 5)) / 1000
        for function, mode in ((round_half_up, ROUND_HALF_UP), (round_up, ROUND_UP), (round_down, ROUND_DOWN)):
            expected = (other - level).quantize(Decimal(1).scaleb(-digits), mode)
            assert function(float(other) * u.m - float(level) * u.m, digits=digits).m_as("m") == float(expected)


def test_plain_python_counts_decimals_in_the_unit_of_the_page(tmp_path):
    script = "a = 0.01234*u.m\nb = 2*a  # [mm]\ndef f(x):\n    return round_up(x, digits=1)\nc = f(b)  # [mm]"
    assert calculate(tmp_path, script).values["a.c"].value == pytest.approx(24.7)
