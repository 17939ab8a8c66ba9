"""WordprocessingML elements as text. Lengths are given in points."""

from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

# The properties that calcdocs uses, in the order that ECMA-376 demands of each list.
_ORDER = {
    "pPr": "pStyle keepNext keepLines pageBreakBefore widowControl numPr pBdr tabs spacing ind jc outlineLvl sectPr",
    "rPr": "rStyle rFonts b i strike color spacing sz u bdr shd vertAlign lang",
    "tblPr": "tblStyle tblW jc tblInd tblBorders tblLayout tblCellMar",
    "trPr": "cantSplit trHeight tblHeader",
    "tcPr": "tcW gridSpan vMerge tcBorders shd vAlign",
}
_RANKS = {name: {child: at for at, child in enumerate(order.split())} for name, order in _ORDER.items()}

# A property's value is True for a switch, a dict of attributes, markup for its children, or else its `val`.
Properties = Mapping[str, Any]


class Children(str):
    """Markup that goes inside a property."""


def twips(points: float) -> int:
    return round(points * 20)


def w(tag: str, content: str = "", /, **attributes: object) -> str:
    pairs = "".join([f' w:{name}="{escape(str(value))}"' for name, value in attributes.items()])
    return f"<w:{tag}{pairs}>{content}</w:{tag}>" if content else f"<w:{tag}{pairs}/>"


def properties(tag: str, given: Properties) -> str:
    parts = []
    for name in sorted(given, key=_RANKS[tag].__getitem__):
        value = given[name]
        if isinstance(value, dict):
            parts.append(w(name, **value))
        elif isinstance(value, Children):
            parts.append(w(name, value))
        elif value is True:
            parts.append(w(name))
        elif value is not None and value is not False:
            parts.append(w(name, val=value))
    return w(tag, "".join(parts)) if parts else ""


def run(content: str, look: Properties) -> str:
    return w("r", properties("rPr", look) + content)


def text_run(text: str, look: Properties) -> str:
    parts = escape(text, quote=False).replace("\r", " ").replace("\n", " ").split("\t")
    return run(w("tab").join(f'<w:t xml:space="preserve">{part}</w:t>' for part in parts), look) if text else ""


def field_marks(code: str) -> tuple[str, str]:
    """The runs that go before a field's result, and after it."""
    begin, separate, end = (w("r", w("fldChar", fldCharType=kind)) for kind in ("begin", "separate", "end"))
    instruction = w("r", f'<w:instrText xml:space="preserve"> {escape(code, quote=False)} </w:instrText>')
    return begin + instruction + separate, end


def field(code: str, result: str) -> str:
    return result.join(field_marks(code))


def for_word_only(runs: str) -> str:
    """Runs that Word 2013 and later read, and other programs pass over."""
    return f'<mc:AlternateContent><mc:Choice Requires="w15">{runs}</mc:Choice><mc:Fallback/></mc:AlternateContent>'


def paragraph(content: str, style: str | None, **layout: Any) -> str:
    return w("p", properties("pPr", {"pStyle": style, **layout}) + content)


def spacer(height: float = 1.0, **layout: Any) -> str:
    """An empty paragraph. Word needs one between two tables, at the end of a cell, and to end a section."""
    return paragraph("", "Spacer", spacing={"line": twips(height), "lineRule": "exact"}, **layout)


def rules(sides: str, weight: float, colour: str = "000000", gap: int = 0) -> Children:
    """`sides` keep the order top, left, bottom, right, insideH, insideV."""
    return Children(
        "".join(w(side, val="single", sz=round(weight * 8), space=gap, color=colour) for side in sides.split())
    )


def shade(colour: str) -> dict[str, str]:
    return {"val": "clear", "color": "auto", "fill": colour}


def tab_stop(kind: str, position: float, leader: str = "none") -> Children:
    return Children(w("tab", val=kind, leader=leader, pos=twips(position)))


def length(points: float) -> dict[str, object]:
    return {"w": twips(points), "type": "dxa"}


def cell_margins(left: float, right: float) -> Children:
    return Children(w("left", **length(left)) + w("right", **length(right)))


def cell(content: str, width: float, **look: Any) -> str:
    ending = "" if content.endswith("</w:p>") else spacer()
    return w("tc", properties("tcPr", {"tcW": length(width), **look}) + content + ending)


def row(cells: Iterable[str], **look: Any) -> str:
    return w("tr", properties("trPr", look) + "".join(cells))


def table(rows: Iterable[str], widths: list[float], style: str, **look: Any) -> str:
    look = {"tblStyle": style, "tblW": length(sum(widths)), "tblLayout": {"type": "fixed"}, **look}
    grid = "".join(w("gridCol", w=twips(width)) for width in widths)
    return w("tbl", properties("tblPr", look) + w("tblGrid", grid) + "".join(rows))
