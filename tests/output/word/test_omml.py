import random
import re
import unicodedata

import pytest
from lxml import etree

from calcdocs.output.maths.latex import read_latex
from calcdocs.output.word.omml import omml
from tests.output.samples import LATEX


def converted(latex):
    markup = omml(read_latex(latex, "", display=True))
    return etree.fromstring(f'<root xmlns:m="m" xmlns:w="w">{markup}</root>')[0]


def outline(element):
    """`f(a;b)` for a fraction, with an element's marks in square brackets, and upright text in quotes."""
    name = etree.QName(element).localname
    if name == "r":
        text = element.findtext("{m}t").strip("\u200b\u2009")
        return f"'{text}'" if text and element.find(".//{m}nor") is not None else text
    parts = [outline(child) for child in element if not child.tag.endswith("Pr")]
    if name in ("oMath", "e", "num", "den", "sub", "sup", "deg", "lim"):
        return "".join(parts)
    marks = "".join(
        each.get("{m}val") for each in element.findall(f"{{m}}{name}Pr/*") if each.tag.lower().endswith("chr")
    )
    return f"{name}{f'[{marks}]' if marks else ''}({';'.join(parts)})"


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"\frac{v^{2}}{2 g}", "f(sSup(v;2);2g)"),
        (r"h_{f,\mathrm{AB}}", "sSub(h;f',AB')"),
        (r"1{,}250\,\text{kN}", "1,250'kN'"),
        (r"\left(-3\right)^{2}", "sSup(d[()](−3);2)"),
        (r"\sqrt{x} + \sqrt[3]{y}", "rad(;x)+rad(3;y)"),
        (r"\sum_{i=1}^{n} a_i b + c", "nary[∑](i=1;n;sSub(a;i)b)+c"),
        (r"\sum (a + b) = c", "nary[∑](;;'('a+b')')=c"),
        (r"\begin{bmatrix}1&2\\3\end{bmatrix}", "d[[]](m(mr(1;2);mr(3;)))"),
        (r"\underbrace{a}_{c}", "limLow(groupChr[⏟](a);c)"),
        (r"\dot{x}\overline{y}", "acc[\u0307](x)bar(y)"),
        (r"\text{a<b \& 流量}", "'a<b\xa0&\xa0流量'"),
    ],
)
def test_structure(latex, expected):
    assert outline(converted(latex)) == expected


@pytest.mark.parametrize("latex", LATEX)
def test_no_letter_or_digit_is_lost(latex):
    def letters(elements):
        text = unicodedata.normalize("NFKC", "".join(text for each in elements for text in each.itertext()))
        return sorted(re.findall(r"[0-9A-Za-zΑ-ω一-鿿]", text))

    assert letters([converted(latex)]) == letters(read_latex(latex, "", display=True))


def test_random_arithmetic_keeps_its_value():
    def made(chance, depth):
        if depth == 0:
            return str(number := chance.randint(1, 9)), number
        (a, x), (b, y) = made(chance, depth - 1), made(chance, chance.randrange(depth))
        return chance.choice(
            [
                (f"{a} + {b}", x + y),
                (rf"\left({a}\right) \times \left({b}\right)", x * y),
                (rf"\frac{{{a}}}{{{b}}}", x / y),
                (rf"\sqrt{{{a}}}", x**0.5),
                (rf"\left({a}\right)^{{2}}", x**2),
            ]
        )

    meanings = {"f": lambda a, b: a / b, "sSup": pow, "rad": lambda a: a**0.5, "d": lambda a: a}
    for seed in range(100):
        latex, value = made(random.Random(seed), 4)
        python = outline(converted(latex)).replace("[()]", "").replace("(;", "(").replace(";", ",").replace("×", "*")
        assert eval(python, meanings) == pytest.approx(value), latex
