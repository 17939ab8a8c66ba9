"""Small records made by hand, and ways to read the documents that come of them."""

from calcdocs.document import model
from calcdocs.document.compose import compose
from calcdocs.project.folder import open_project
from calcdocs.record.blocks import Citation, Inputs, Prose, Result, Step, Term, Verdict
from calcdocs.record.model import Calculation, Check, Comparison, Object, Record, Reference, Script, Value

SVG = b'<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20"><rect width="40" height="20"/></svg>'
HOSTILE = r'<b>*x*</b> {{ 1/0 }} $x$ #read("f") \frac [@a] @fig:b | [^1] `c`'


def value(name, shown, unit="", kind="input", **more):
    more = {"symbol": name, "source": "calcs/pipe.py:3"} | more
    return Value(kind=kind, name=name, value=float(shown), unit=unit, shown=shown, **more)


def check(id="pipe.流速", ok=True, ratio=0.696, **more):
    comparison = Comparison("2.088" if ok else "3.2", "<=", "3.0", "m/s", ok, ratio)
    more = {"title": "流速", "source": "calcs/pipe.py:9", "comparisons": (comparison,)} | more
    return Check(id=id, ok=ok, ratio=ratio, **more)


VALUES = {
    "pipe.Q": value("Q", "0.35", "m^3/s", description="設計流量", citation=Citation("guide", "3.4.1")),
    "pipe.A": value("A", "0.1676", "m^2", description="断面積"),
    "pipe.d": value("d", "-1250.0", "m"),
    "pipe.v": value("v", "2.088", "m/s", "result", description="平均流速", uses=("pipe.Q", "pipe.A")),
}
OBJECTS = {"pipe.kind": Object(kind="input", source="calcs/pipe.py:5", name="kind", form="text", value=HOSTILE)}
TERMS = (Term("pipe.Q", "Q", "設計流量", "0.35", "m^3/s"), Term("pipe.A", "A", "断面積", "0.1676", "m^2"))
VELOCITY = Result("pipe.v", "v", (Step("=", r"\frac{Q}{A}"), Step("=", "2.088")), "平均流速", terms=TERMS)
PIPE = (
    Prose("# 管路", "calcs/pipe.py:1"),
    Inputs(("pipe.Q", "pipe.A")),
    VELOCITY,
    Verdict("pipe.流速", (r"v = 2.088 \le 3.0",), (Term("pipe.v", "v", "平均流速", "2.088", "m/s", known=True),)),
)
REFERENCES = {"guide": Reference("設計指針", "協会", "2012"), "book": Reference("水理学", standard=False)}


def calculation(blocks=PIPE, *, language="ja", values=VALUES, checks=None, others=None):
    names = {id.removeprefix("pipe."): id for id in (*values, *OBJECTS)}
    scripts = {"pipe": Script("calcs/pipe.py", tuple(blocks), names)} | (others or {})
    record = Record(
        calcdocs="0",
        title="管路",
        language=language,
        values=values,
        objects=OBJECTS,
        checks=(check(),) if checks is None else tuple(checks),
        scripts=dict(sorted(scripts.items())),
        references=REFERENCES,
    )
    return Calculation(record, {"digest": SVG})


def build(folder, report=None, calc=None, settings="", lone=False, **options):
    """Composes a project in `folder`. Its script is empty: the record stands for it."""
    (folder / "calcs").mkdir(exist_ok=True)
    (folder / "calcs/pipe.py").touch()
    (folder / "project.toml").write_text(settings, "utf-8")
    if report is not None:
        (folder / "report.md").write_text(report, "utf-8")
    return compose(calc or calculation(), open_project(folder / "calcs/pipe.py" if lone else folder), **options)


def written(folder, report, **options):
    """The blocks that a report.md gives, with no list before them."""
    return build(folder, report, calculation((), checks=(), **options)).blocks


def every(document, kind):
    return [block for block in model.walk(getattr(document, "blocks", document)) if isinstance(block, kind)]


def text(content):
    """Inlines in a spelling that is easy to compare."""

    def spelled(part):
        match part:
            case model.Math():
                return f"${part.latex}$"
            case model.Styled(style="superscript"):
                return f"^{text(part.content)}"
            case model.Styled():
                return f"<{part.style}>{text(part.content)}</>"
            case model.Link():
                return text(part.content)
            case model.Footnote():
                return f"({part.number}: {text(part.content)})"
            case model.PageNumber():
                return f"@{part.anchor}"
            case model.Badge():
                return "[OK]" if part.ok else "[NG]"
            case model.TickBox():
                return "☐"
            case model.LineBreak():
                return "\n"
        return part.replace("\u00a0", " ")

    return "".join(map(spelled, content))


def rows(table):
    return [[text(cell) for cell in row.cells] for row in table.rows]


def paragraphs(document):
    return [text(block.content) for block in every(document, model.Paragraph)]


def headings(document):
    return [f"{block.number} {text(block.content)}".strip() for block in every(document, model.Heading)]


def table_under(document, anchor):
    blocks = list(model.walk(document.blocks))
    start = next(index for index, block in enumerate(blocks) if getattr(block, "anchor", "") == anchor)
    return every(blocks[start:], model.Table)[0]
