import random
from xml.etree.ElementTree import fromstring

import pytest
from fontTools.ttLib import TTFont

from calcdocs.document.model import Design, Equation
from calcdocs.errors import CalcError
from calcdocs.notation.literals import text_latex
from calcdocs.output.fonts import Fonts
from calcdocs.output.maths import Maths, plain_text, to_mathml
from calcdocs.output.maths.typst_source import typst_maths
from calcdocs.output.maths.widths import MATHS_SCALE
from calcdocs.output.pdf.stamps import Stamps
from calcdocs.output.typesetter import Typesetter
from tests.output.samples import LATEX, long_sum

WORDS = r"""
x 1 , ; { } { } ^ _ ' & \\ \, \! ( ) [ ] | + = . # " $ \frac \sqrt \left( \right) \left. \right| \middle| \big(
\Big/ \hat \vec \overline \underbrace \overset \sum \int \limits \lim \sin \text{a} \text{} \mathrm \mathbf
\begin{matrix} \end{matrix} \begin{aligned} \end{aligned} \binom \boxed \phantom \not \to \xrightarrow \dots
\hspace{1cm} \mathop \mathrel \displaystyle \scriptstyle \color{red} \cancel \utilde \dddot 流 {} ~ \
"""


@pytest.fixture(scope="module")
def fonts():
    return Fonts(Design("ja"))


@pytest.fixture
def maths(fonts):
    return Maths(fonts)


def random_formula(rng, depth):
    """LaTeX, and its value."""
    if depth == 0:
        number = rng.randint(11, 999) / 10
        return str(number), number
    (a, x), (b, y) = random_formula(rng, depth - 1), random_formula(rng, rng.randrange(depth))
    return rng.choice(
        [
            (f"{a} + {b}", x + y),
            (rf"\left({a}\right) \times \left({b}\right)", x * y),
            (rf"\frac{{{a}}}{{{b}}}", x / y),
            (rf"7 / \frac{{{a}}}{{{b}}}", 7 / (x / y)),
            (rf"\sqrt{{{a} + {b}}}", (x + y) ** 0.5),
            (rf"\sqrt[3]{{{a} + {b}}}^{{2}}", (x + y) ** (2 / 3)),
            (rf"\left({a} + {b}\right)^{{0.5}}", (x + y) ** 0.5),
        ]
    )


def as_python(element):
    """MathML as someone with a calculator reads it."""
    parts = [as_python(child) for child in element]
    match element.tag:
        case "mfrac":
            return f"(({parts[0]})/({parts[1]}))"
        case "msqrt":
            return f"(({''.join(parts)})**0.5)"
        case "mroot":
            return f"(({parts[0]})**(1/{parts[1]}))"
        case "msup":
            return f"{parts[0]}**({parts[1]})"
    return (element.text or "").replace("×", "*") + "".join(parts)


def test_broken_formulas_keep_their_value_and_fit_when_typeset(fonts, maths):
    rng, stamps, placed = random.Random(4), Stamps(Typesetter(fonts)), []
    for _ in range(120):
        (latex, value), width = random_formula(rng, rng.randint(2, 6)), rng.choice([12, 18, 30])
        lines = maths.lines(Equation(latex), width)
        printed = "".join(as_python(fromstring(to_mathml(line.right))) for line in lines)
        assert eval(printed) == pytest.approx(value, rel=1e-9), latex
        placed += [(f"display({typst_maths(line.right)})", width - line.indent) for line in lines]
    stamps.order(*(source for source, _ in placed))
    stamps.collect()
    assert len(placed) > 250
    assert max(stamps.formulas[source].width / room for source, room in placed) <= 1


@pytest.mark.parametrize("display", [True, False])
def test_estimated_widths_are_close_to_typsts(fonts, maths, display):
    stamps = Stamps(Typesetter(fonts))
    rows = [maths.row(latex, display=display) for latex in LATEX]
    sources = [f"{'display' if display else 'inline'}({typst_maths(row)})" for row in rows]
    stamps.order(*sources)
    stamps.collect()
    for latex, row, source in zip(LATEX, rows, sources, strict=True):
        assert 0.6 < stamps.formulas[source].width / maths.width(row) < 1.03, latex


def test_a_short_equation_has_one_line_and_a_long_one_a_line_a_step(maths):
    equation = Equation("v", (("=", r"\frac{Q}{A}"), ("=", long_sum(3)), (r"\le", "3")))
    assert len(maths.lines(equation, 40)) == 1
    lines = maths.lines(equation, 19)
    assert [(plain_text(line.left), plain_text(line.right)[0]) for line in lines] == [("v", "="), ("", "="), ("", "≤")]


def test_lines_break_before_an_operator_and_never_between_a_number_and_its_unit(maths):
    lines = [plain_text(line.right) for line in maths.lines(Equation(long_sum(30)), 25)]
    assert len(lines) > 5
    assert all(line.startswith("+") for line in lines[1:])
    assert all(line.endswith("m") for line in lines)


def test_a_wide_aligned_block_from_handcalcs_is_broken(maths):
    latex = rf"\begin{{aligned}} a &= {long_sum(12)} \\[8pt] b &= 2 \; \;\textrm{{(m)}} \end{{aligned}}"
    lines = maths.lines(Equation(latex), 30)
    assert [plain_text(line.left) for line in lines] == ["a", "", "", "b"]
    assert plain_text(lines[-1].right) == "=2(m)"


@pytest.mark.parametrize("text", ["a^b~c", '#read("f")', r"\frac", "$x$ <b> & {{ 1/0 }}", "it's `a` 50%_"])
def test_text_is_kept_as_typed(maths, text):
    assert plain_text(maths.row(text_latex(text))) == text


def test_a_grouped_number_is_one_token(maths):
    assert [number.text for part in maths.row("1{,}250{,}000.5^{2}") for number in part.iter("mn")] == [
        "1,250,000.5",
        "2",
    ]


@pytest.mark.parametrize("latex", [r"\frac{a", r"\nosuch", "a}", r"\left(a", "a^", r"\sqrt{" * 600 + "}" * 600])
def test_bad_latex_is_refused_at_its_line(maths, latex):
    with pytest.raises(CalcError) as raised:
        maths.row(latex, "report.md:12")
    assert (raised.value.file, raised.value.line) == ("report.md", 12)


def test_what_cannot_be_broken_is_refused(maths):
    with pytest.raises(CalcError, match="cannot be broken"):
        maths.lines(Equation("1" * 200, source="calcs/a.py:3"), 40)


def test_any_run_of_latex_is_typeset_or_refused(fonts, maths):
    rng, sources = random.Random(1), []
    for _ in range(6000):
        try:
            row = maths.row(" ".join(rng.choices(WORDS.split(), k=rng.randint(1, 6))), display=rng.random() < 0.5)
        except CalcError:
            continue
        sources.append(typst_maths(row))
    stamps = Stamps(Typesetter(fonts))
    stamps.order(*sources)
    stamps.collect()
    assert len(stamps.formulas) > 500


def test_a_stamp_has_the_size_of_its_glyph_in_every_batch(fonts, monkeypatch):
    monkeypatch.setattr("calcdocs.output.pdf.stamps._BATCH", 2)
    font, stamps = TTFont(fonts.faces["maths"].path), Stamps(Typesetter(fonts))
    for letter in "gxA(p":
        stamps.order(f'"{letter}"')
    stamps.collect()
    for letter in "gxA(p":
        name, stamp = font.getBestCmap()[ord(letter)], stamps.formulas[f'"{letter}"']
        sizes = font["hmtx"][name][0], font["glyf"][name].yMax, -font["glyf"][name].yMin
        expected = [size / font["head"].unitsPerEm * MATHS_SCALE for size in sizes]
        assert [stamp.width, stamp.ascent, stamp.descent] == pytest.approx(expected, abs=0.001)
    assert len(stamps.resources["/Font"]) == 3
    font.close()
