"""What is printed, read back by a reader that shares no code with the printer, is what was computed."""

from dataclasses import replace

import pytest

from calcdocs.record.blocks import Result, Step
from tests.notation.checker import assert_gives, faults_in
from tests.notation.proof import faults_of
from tests.notation.random_scripts import RandomScript
from tests.notation.reader import read_latex, read_python, read_result
from tests.scripts import calculate, page


@pytest.mark.parametrize("seed", range(16))
def test_random_lines_agree_digit_for_digit_in_each_style_and_renderer(tmp_path, seed):
    assert faults_of(seed, tmp_path) == []


@pytest.mark.parametrize(
    ("script", "line"),
    [
        # Only the operand that needs a digit gets one.
        ("a = 1/3  # [.2f]\nb = 200/3  # [.2f]\ny = 100*a + b  # [.1f]", "y = 100 a + b = 100 × 0.333 + 66.67 = 100.0"),
        # A half is a half, whatever the last bit says.
        ("a = 818.505*u.m\nb = 818.5*u.m\ny = a - b  # [.2f]", "y = a - b = 818.505 m - 818.5 m = 0.01 m"),
        # No digits of a third reach a half.
        ("a = 1/3\ny = 1.5*a  # [.0f]", "y = 1.5 a = 1.5 × 0.3333 = 0.5"),
        ("a = 1.2496  # [.2f]\ny = a  # [.1f]", "y = a = 1.2496 = 1.2"),
        ("a = 1.9/3  # [.0f]\ny = 6*a/1.9", "y = {6 a}/{1.9} = {6 × 0.633}/{1.9} = 2"),
    ],
)
def test_the_digits_of_a_line(tmp_path, script, line):
    assert page(calculate(tmp_path, script))[-1] == line


@pytest.mark.parametrize("substitution", ["units", "bare"])
@pytest.mark.parametrize(
    "line",
    [
        "y = a + b - c",
        "y = a - a",
        "y = (a + b - c) * b / a",
        "y = c - b - a  # [mm, .1f]",
        "y = a * cos(right)",
        "y = sin(2 * right)",
        "y = sin(right / 3) - 0.5",
        "y = (a / third) * third - a",
        "y = sqrt(abs(a + b - c) * a)",
    ],
)
def test_a_result_of_zero_keeps_its_working(tmp_path, line, substitution):
    given = "a = 0.1 * u.m\nb = 0.2 * u.m\nc = 300 * u.mm\nright = 90 * u.deg\nthird = a / c\n"
    record = calculate(tmp_path, given + line, f'substitution = "{substitution}"')
    links = [step.latex for step in record.scripts["a"].blocks[-1].steps]
    assert len(links) == 3
    assert read_result(links[-1])[0] == 0
    assert_gives(read_latex(links[1]), read_result(links[-1]), bare=substitution == "bare")


def test_per_mille_to_a_tiny_power_keeps_its_size(tmp_path):
    record = calculate(tmp_path, "I = 2 * u.permille\ny = I**1e-6")
    assert record.values["a.y"].value == pytest.approx(0.002**1e-6, rel=1e-12)


@pytest.mark.parametrize(
    ("latex", "size"),
    [
        (r"-3^{2}", -9),
        (r"\left(-3\right)^{2}", 9),
        (r"1 - 2 - 3", -4),
        (r"2 + 3 \times 4", 14),
        (r"3\,\text{mm}^{2}", 3e-6),
        (r"\left(3\,\text{mm}\right)^{2}", 9e-6),
        (r"1.5 \times 10^{3}\,\text{kN/m}^{2}", 1.5e6),
        (r"1{,}250 \times 8^{-1/3}", 625),
        (r"\sin^{2}\left(30\text{°}\right)", 0.25),
        (r"\frac{\sin^{-1}\left(50\,\text{\%}\right)}{\pi}", 1 / 6),
    ],
)
def test_the_reader_reads_by_convention(latex, size):
    assert read_latex(latex).size == pytest.approx(size)


def test_the_reader_reads_the_records_syntax():
    assert read_python("(-2 m^3/s)**2 / (4 L/(m*s)) * log10(1e2)").size == pytest.approx(2000)


@pytest.mark.parametrize(
    "latex", [r"1 - -3", r"2 \times -3", r"2\,\frac{1}{2}", r"\frac{1}{2}^{2}", r"2^{3}^{2}", r"1\,\text{m} + 1"]
)
def test_the_reader_refuses_what_is_unclear(latex):
    with pytest.raises(AssertionError):
        read_latex(latex)


def test_lost_brackets_would_be_found(tmp_path):
    script = RandomScript(0, results=40)
    record = calculate(tmp_path, "\n".join(script.lines))

    def spoil(block):
        if not isinstance(block, Result):
            return block
        steps = (Step("=", step.latex.replace(r"\left(", "").replace(r"\right)", "")) for step in block.steps)
        return replace(block, steps=tuple(steps))

    record.scripts["a"] = replace(record.scripts["a"], blocks=tuple(map(spoil, record.scripts["a"].blocks)))
    assert len(faults_in(record, script, bare=False)) > 10
