"""Documents made by hand."""

import io

import pikepdf
from PIL import Image

from calcdocs.document.model import (
    AppendedPdf,
    Badge,
    Code,
    Column,
    Contents,
    Cover,
    Design,
    Division,
    Document,
    Equation,
    Figure,
    Footnote,
    Heading,
    ItemList,
    LineBreak,
    Link,
    Math,
    PageBreak,
    PageNumber,
    Paragraph,
    Picture,
    Row,
    SideBySide,
    Styled,
    Table,
    TickBox,
)

LATEX = [
    r"h_{f,\mathrm{AB}} = -1{,}250.5 \times 10^{-6}\,\text{m}^{3}\text{/s 流量} \fallingdotseq 1{,}250^{2}",
    r"\left(x-\left|y\right|\right)^{2}\sqrt[3]{x}\operatorname{round}\left(x\right)\sin x \max\left(a,b\right)",
    r"\sum_{i=1}^n a_i \int_0^1 f(x)\,dx \lim_{x\to 0} \bar{x}\hat x\vec{v}\overline{ab}\underline{a}",
    r"x' 30^\circ \dot x \overset{a}{=} \xrightarrow{abc} {}_a^b x",
    r"\begin{bmatrix}1&2\\3&4\end{bmatrix}\begin{cases}a&x<0\\c+1&\text{otherwise}\end{cases}\underbrace{a+b}_{c}",
    r"\begin{aligned}a&=b+c \; \;\textrm{(x)}\\[8pt]xy&=\frac{c}{d}\end{aligned}",
    r"\mathit{Re}\mathrm{A}\mathbf{x}\mathbb{R}\Delta\alpha\phi \binom{a}{b}\dfrac12\tfrac12\big(\Bigg]\quad\!\not=",
    r"\cancel{x}\phantom{a}\textbf{a}\textit{b}\boxed{x=1}\left. a\middle|b\right\}",
    r"\frac{1+\frac{a}{b}}{\sqrt{\frac{c}{d}}} \cdot \left(\frac{D}{4}\right)^{\frac{2}{3}}",
    r"y \le \left\lceil x \right\rceil 5\%",
    r"\begin{array}{l|r}a&b\\\hline c&d\end{array} \color{red}{x}",
    r"\begin{align}a&=b\tag{1}\\c+d&=e\end{align}",
    r"a=1\\b=2",
]
SKETCH = """<svg xmlns="http://www.w3.org/2000/svg" width="80mm" height="30mm" viewBox="0 0 160 60">
<path d="M10 50H150M10 50V8" stroke="black" fill="none"/>
<text x="20" y="30" font-size="8" font-family="Noto Sans JP">流量 Q (m³/s)</text>
<text x="100" y="30" font-size="8" font-family="Arial">Head 落差</text></svg>"""


def document(*blocks, language="ja", cover=None, design=None, **options):
    return Document("試験報告書", language, design or Design(language), cover, blocks, **options)


def described(impression):
    return repr(impression).encode()


def svg(text):
    return Picture(text.encode(), "image/svg+xml", "figures/a.svg")


def png(width=200, height=100):
    data = io.BytesIO()
    Image.new("RGB", (width, height), "grey").save(data, "PNG")
    return Picture(data.getvalue(), "image/png", "figures/a.png")


def blank_pdf(pages, **options):
    data = io.BytesIO()
    with pikepdf.new() as pdf:
        for _ in range(pages):
            pdf.add_blank_page(page_size=(1191, 842))
        pdf.save(data, **options)
    return data.getvalue()


def number_table(rows, columns=4, **options):
    headers = (Column(("区間",)), *(Column((Math(f"h_{{{at}}}"), " (m)"), "decimal") for at in range(1, columns)))
    cells = [[(f"R{row}",), *((f"{row * 37.7 / at:,.3f}",) for at in range(1, columns))] for row in range(rows)]
    return Table(headers, tuple(Row(tuple(each)) for each in cells), **options)


def long_sum(terms):
    return " + ".join(rf"{1000 + at}.5\,\text{{m}}" for at in range(terms))


def weston(at):
    formula = r"\left(0.0126 + \frac{0.01739 - 0.1087 D}{\sqrt{v}}\right) \frac{L}{D} \frac{v^{2}}{2 g}"
    numbers = (
        rf"\left(0.0126 + \frac{{0.01739 - 0.1087 \times 0.0{at + 13}}}{{\sqrt{{1.{at}}}}}\right) \times "
        rf"\frac{{{at + 5}}}{{0.0{at + 13}}} \times \frac{{1.{at}^{{2}}}}{{2 \times 9.8}}"
    )
    steps = (("=", formula), ("=", numbers), ("=", rf"{at}.25\,\text{{m}}"))
    return Equation(f"h_{{{at}}}", steps, (f"区間 {at} の摩擦損失水頭",), number=f"(1.{at})", anchor=f"eq{at}")


def everything(language="ja", design=None):
    """Every block and every inline."""
    headings = (
        Heading(1, "1", ("管路の水理計算",), "pipe", new_page=True),
        Heading(2, "1.1", ("流速 ", Math("v_{a}"), " と損失水頭", Footnote(1, ("見出しの注。",))), "speed"),
        Heading(3, "1.1.1", ("Long formulas",), "long"),
        Heading(1, "付録 A", ("図面",), "drawings", new_page=True),
        Heading(1, "付録 B", ("新旧対照表",), "sides"),
    )
    styles = ("strong", "emphasis", "code", "superscript", "subscript", "strike", "underline")
    prose = (
        "流量 ",
        Math(r"Q = 0.35\,\text{m}^{3}\text{/s}"),
        " と ",
        Math(r"\frac{v^2}{2g}"),
        " から、30° の曲がりと 1.31×10⁻⁶ kN·m の損失を求める",
        Footnote(2, ("脚注にも ", Math(r"\sqrt{2 g h}"), " を書ける。")),
        "。",
        *(Styled(style, (f"{style} 強調 ",)) for style in styles),
        LineBreak(),
        Link("https://example.com/a?b=1&c=2", ("web",)),
        " ",
        Link("#drawings", ("図面",)),
        " p.",
        PageNumber("drawings"),
        " “quoted” it’s.",
    )
    summary = Table(
        (Column(("照査項目",)), Column(("値",), "decimal"), Column(("判定",), "center"), Column(("頁",), "right")),
        (
            Row((("許容流速",), ("2.088", " m/s"), (Badge(True),), (PageNumber("speed"),)), marked=True),
            Row(
                (("板厚", Footnote(3, ("表の注。",))), ("1,250",), (Badge(False),), (PageNumber("sides"),)),
                changed=True,
            ),
        ),
        "wide",
        ("表 1 照査結果一覧",),
    )
    legend = Table(
        (Column(), Column(), Column(align="decimal"), Column()),
        (
            Row(((Math("D"),), ("管内径",), ("0.462",), ("m",))),
            Row(((Math("L_{p}"),), ("管路延長",), ("840",), ("m",))),
        ),
        "legend",
    )
    check = Equation(
        "v", (("=", "2.088"), (r"\le", "3.0")), ("許容流速",), ("[1] 3.4.1",), "(1.9)", (Badge(True), TickBox())
    )
    wide = rf"\frac{{{long_sum(14)}}}{{2}} + \sqrt{{{long_sum(12)}}}"
    wide += rf"\times \left(\frac{{1}}{{2}} + {long_sum(11)}\right)^{{2}}"
    blocks = (
        Contents("目次", headings),
        summary,
        *headings[:2],
        Paragraph(prose),
        ItemList(((Paragraph(("一つ目",)),), (Paragraph(("二つ目",)), ItemList(((Paragraph(("third",)),),), 3)))),
        Code("if a < b:\n\tprint('日本語')"),
        Division("together", (weston(1), Paragraph(("ここに、",), "lead"), legend)),
        Division("steps", (weston(2), Paragraph(("注記である。",), "note"))),
        Division("changed", (check,)),
        Division("quote", (Paragraph(("引用である。",)),)),
        Figure(svg(SKETCH), ("図 1 ", Math("Q"), " の図")),
        Figure(png(), ("図 2 写真",), 30),
        *(Equation(latex) for latex in LATEX),
        headings[2],
        Equation("S", (("=", wide), ("=", "1")), number="(1.10)"),
        Paragraph(("文中の長い式 ", Math(long_sum(20)), " も折り返す。")),
        number_table(40, caption=("表 2 損失",), totals=Row((("合計",), ("1.5",), (), ()))),
        PageBreak(),
        Division("landscape", (number_table(3, 18),)),
        headings[3],
        AppendedPdf(blank_pdf(2), "drawing.pdf"),
        headings[4],
        SideBySide((("旧",), ("新",), ("備考",)), (((weston(3),), (weston(4), legend), (Paragraph(("変更",)),)),)),
    )
    facts = (("発注者", "○○市水道局"), ("文書番号", "HY-001"))
    cover = Cover(
        "設計計算書",
        "○○川小水力発電所",
        "水圧管路",
        facts,
        "2026年12月",
        "○○設計",
        ("作成", "照査", "承認"),
        svg(SKETCH),
    )
    options = {"header": ("○○川小水力発電所", "HY-001"), "attachments": {"results.json": b"{}"}}
    return document(*blocks, language=language, cover=cover, design=design, **options)
