"""MathML → Typst. Every character goes out as a string or an escape, so no text can become Typst code."""

import re
from collections.abc import Iterable
from functools import lru_cache
from xml.etree.ElementTree import Element

from calcdocs.output.maths.tree import LARGE_OPERATORS, SCRIPTED, STACKED, core_operator, em, is_fenced, italic
from calcdocs.output.maths.widths import COLUMN_GAP
from calcdocs.output.typesetter import quoted

_SCRIPT_NAMES = {"msub": "b", "msup": "t", "msubsup": "bt", "munder": "b", "mover": "t", "munderover": "bt"}
_COMBINING = dict(
    zip(
        "¯‾ˆ^˜~˙¨ˇ˘´`˚→",
        "\u0304\u0304\u0302\u0302\u0303\u0303\u0307\u0308\u030c\u0306\u0301\u0300\u030a\u20d7",
        strict=True,
    )
)
_BRACES = {
    "⏟": "underbrace",
    "⏞": "overbrace",
    "⎵": "underbracket",
    "⎴": "overbracket",
    "⏝": "underparen",
    "⏜": "overparen",
}


def typst_maths(row: Iterable[Element]) -> str:
    """What goes between Typst's dollar signs."""
    parts = []
    for element in row:
        operator = core_operator(element)
        if operator is None or operator.text in LARGE_OPERATORS:
            parts.append(_element(element))
        else:
            parts.append(_gap(operator.get("lspace")) + _element(element) + _gap(operator.get("rspace")))
    return "".join(parts) or '""'


def typst_display(row: Iterable[Element]) -> str:
    return f"display({typst_maths(row)})"


@lru_cache(maxsize=256)
def _gap(length: str | None) -> str:
    return f"#h({em(length):.3f}em)" if length and length != "0" else ""


@lru_cache(maxsize=1024)
def _symbols(text: str) -> str:
    return "".join(f"\\u{{{ord(character):x}}}" for character in text)


def _element(element: Element) -> str:
    tag = element.tag
    if tag == "mn":
        return quoted(element.text or "")
    if tag == "mi":
        text = italic(element)
        return quoted(text) if text == element.text else _symbols(text)
    if tag == "mo":
        return _operator(element)
    if tag == "mtext":
        text = quoted((element.text or "").replace("\xa0", " "))
        return {"bold": f"bold({text})", "italic": f"italic({text})"}.get(element.get("mathvariant", ""), text)
    if tag == "mspace":
        return _gap(element.get("width")) or '""'
    if tag in SCRIPTED or tag in STACKED:
        return _attached(element)
    source = _group(element)
    if colour := re.match(r"color:\s*#([0-9A-Fa-f]{6})", element.get("style", "")):
        source = f'#text(fill:rgb("{colour[1]}"),${source}$)'
    if tag != "mtable" and (style := element.get("displaystyle")):
        source = f"{'display' if style == 'true' else 'inline'}({source})"
    return source


def _operator(element: Element) -> str:
    text = element.text or ""
    if text in LARGE_OPERATORS:
        return _symbols(text)
    if text and "minsize" in element.attrib:
        return f'class("normal",stretch({_symbols(text)},size:#{em(element.get("minsize")):.2f}em))'
    return quoted(text.replace("\u2061", ""))


def _group(element: Element) -> str:
    tag = element.tag
    if tag == "mfrac":
        above, below = map(_element, element)
        if "linethickness" in element.attrib and not element.get("linethickness", "").strip("0.empxt"):
            return f"vec(delim:#none,{above},{below})"
        return f"frac({above},{below})"
    if tag == "mroot":
        return f"root({_element(element[1])},{_element(element[0])})"
    if tag == "mtable":
        return _table(element)
    if is_fenced(element):
        opening, *inside, closing = element
        content = "".join(
            f"mid({_symbols(part.text or '')})" if part.get("stretchy") == "true" else typst_maths([part])
            for part in inside
        )
        left, right = (_symbols(bracket.text or "") or '""' for bracket in (opening, closing))
        return f'{_gap(opening.get("lspace"))}class("normal",lr({left}{content}{right})){_gap(closing.get("rspace"))}'
    content = typst_maths(element)
    if tag == "msqrt":
        return f"sqrt({content})"
    if tag == "mphantom":
        return f"#hide(${content}$)"
    if tag == "menclose":
        notation = element.get("notation", "")
        if "strike" in notation:
            crossed, inverted = "up" in notation and "down" in notation, "up" not in notation
            return f"cancel({content},cross:#{str(crossed).lower()},inverted:#{str(inverted).lower()})"
        return f"#box(stroke:0.04em,inset:0.25em,$display({content})$)"
    return content


def _attached(element: Element) -> str:
    base = _element(element[0])
    mark = element[1].text if element.tag in ("mover", "munder") and element[1].tag == "mo" else None
    if mark in _BRACES:
        return f"{_BRACES[mark]}({base})"
    if mark and (element.get("accent") or element.get("accentunder")):
        if mark in "\u0332\u0305_" or (mark == "‾" and element[1].get("stretchy") == "true"):
            return f"{'overline' if element.tag == 'mover' else 'underline'}({base})"
        if element.tag == "mover" and len(mark) == 1:
            return f"accent({base},{_symbols(_COMBINING.get(mark, mark))})"
    if element.tag in SCRIPTED:
        base = f"scripts({base})" if element[0].tag == "mo" else base
    elif element[0].text not in LARGE_OPERATORS or element[0].get("movablelimits") == "false":
        is_arrow = element[0].tag == "mo" and "←" <= (element[0].text or "") <= "⇿"
        base = f'limits(class("normal",stretch({_symbols(element[0].text or "")})))' if is_arrow else f"limits({base})"
    scripts = (
        f"{name}:{_element(script)}" for name, script in zip(_SCRIPT_NAMES[element.tag], element[1:], strict=True)
    )
    return f"attach({base},{','.join(scripts)})"


def _table(table: Element) -> str:
    """A matrix, or the lines of an `aligned` or `cases` environment."""
    if not any(map(len, table)):
        return '""'
    styles = [cell.get("style", "") for cell in max(table, key=len)]
    wrap = "display({})" if table.get("displaystyle") == "true" else "inline({})"
    if any("padding-left: 0" in style for style in styles):
        # Typst's alignment points alternate right and left, as LaTeX's do.
        rows = ["&".join(wrap.format(typst_maths(cell)) for cell in cells) or '""' for cells in table]
        return f"mat(delim:#none,row-gap:#0.5em,{';'.join(rows)})"
    sides = {side for style in styles for side in re.findall(r"text-align: (left|right)", style)}
    upright = [at + 1 for at, style in enumerate(styles[:-1]) if "border-right" in style]
    level = [at for at, cells in enumerate(table) if at and len(cells) and "border-top" in cells[0].get("style", "")]
    rules = f"(vline:({''.join(f'{at},' for at in upright)}),hline:({''.join(f'{at},' for at in level)}))"
    rows = [",".join(wrap.format(typst_maths(cell)) for cell in cells) or '""' for cells in table]
    options = f"align:#{sides.pop() if len(sides) == 1 else 'center'},column-gap:#{COLUMN_GAP}em,row-gap:#0.35em"
    return f"mat(delim:#none,{options},augment:#{rules},{';'.join(rows)})"
