"""An equation as a table without rules: left side, right side and number, a row for each line.

Only an equation that is alone in its paragraph gets full-size fractions from Word, so a number cannot follow a tab.
"""

from calcdocs.document.inlines import joined
from calcdocs.document.model import Equation
from calcdocs.output.markup.fitting import label_column
from calcdocs.output.maths import Maths, Row
from calcdocs.output.word.elements import cell, length, paragraph, row, tab_stop, table, text_run
from calcdocs.output.word.inlines import InlineWriter
from calcdocs.output.word.omml import omml
from calcdocs.output.word.place import Place
from calcdocs.output.word.styles import TEXT_SIZE

_INDENT = 2.0  # em, like the other lengths here
_SLACK = 0.6


def write_equation(equation: Equation, place: Place, inlines: InlineWriter, maths: Maths) -> str:
    inlines.mark(equation.anchor)
    body = place if place.is_narrow else place.indented(_INDENT * TEXT_SIZE)
    room = body.width / TEXT_SIZE
    tail = joined(((each,) for each in (*equation.tail, equation.number) if each), "\xa0")
    tail_width = inlines.ruler.width(tail, room / 2) + _SLACK
    is_below = tail_width > room / 3
    tail_width = _SLACK if is_below else tail_width
    lines = maths.lines(equation, room - tail_width - _SLACK)
    axis = max(maths.width(line.left) for line in lines)
    axis += _SLACK * bool(axis)
    beside = label_column(inlines.ruler.width(equation.label, room)) - _INDENT
    is_plain = not place.is_narrow and equation.label and not equation.citation and len(lines) == 1
    if not is_plain or beside + axis + maths.width(lines[0].right) + tail_width + _SLACK > room:
        beside = 0.0
    label = "" if beside else _label(equation, place, inlines, 0.0 if place.is_narrow else TEXT_SIZE)
    widths = [each * TEXT_SIZE for each in (beside, axis, room - beside - axis - tail_width, tail_width) if each]
    rows = []
    for line in lines:
        is_last = line is lines[-1]
        layout = Place(0, 0, keep=place.keep, in_cell=place.in_cell).layout
        keep = not is_last or is_below
        cells = [inlines.paragraph(equation.label, room, "Equation", **layout(keep=keep))] if beside else []
        cells += [_formula(line.left, "right", inlines, layout(keep=keep))] if axis else []
        cells.append(_formula(line.right, "left", inlines, layout(keep=keep, indent=line.indent * TEXT_SIZE)))
        number = tail if is_last and not is_below else ()
        cells.append(inlines.paragraph(number, room / 2, "EquationNumber", **layout(keep=keep)))
        rows.append(row((cell(*each, vAlign="center") for each in zip(cells, widths, strict=True)), cantSplit=True))
    below = inlines.paragraph(tail, room, "EquationNumber", **place.layout()) if is_below else ""
    return label + table(rows, widths, "Layout", tblInd=length(body.indent)) + below


def _formula(formula: Row, side: str, inlines: InlineWriter, layout: dict[str, object]) -> str:
    display = f'<m:oMathPara><m:oMathParaPr><m:jc m:val="{side}"/></m:oMathParaPr>{omml(formula)}</m:oMathPara>'
    return paragraph(inlines.take_marks() + (display if formula else ""), "Equation", jc=side, **layout)


def _label(equation: Equation, place: Place, inlines: InlineWriter, indent: float) -> str:
    width, layout = (place.width - indent) / TEXT_SIZE, place.layout(keep=True, indent=indent)
    if not equation.label and not equation.citation:
        return ""
    content = inlines.take_marks() + inlines.runs(equation.label, width)
    citation = inlines.runs(equation.citation, width, {"rStyle": "Citation"})
    if not citation or inlines.ruler.width((*equation.label, *equation.citation), width) < width - 2:
        content += citation and text_run("\t", {}) + citation
        return paragraph(content, "EquationLabel", tabs=tab_stop("right", place.indent + place.width), **layout)
    above = paragraph(content, "EquationLabel", **layout) if equation.label else ""
    return above + paragraph(citation if above else content + citation, "EquationNumber", **layout)
