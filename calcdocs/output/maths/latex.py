"""LaTeX → a tidy MathML tree, in which every operator states its spaces and every pair of brackets is marked."""

import html
import re
import unicodedata
from functools import lru_cache
from itertools import pairwise
from xml.etree.ElementTree import Element, fromstring

import math_core

from calcdocs.document.faults import fault_at
from calcdocs.messages import tr
from calcdocs.output.maths.tree import (
    LARGE_OPERATORS,
    RELATION_SPACE,
    SCRIPTED,
    STACKED,
    TOKENS,
    Row,
    core_operator,
    node,
    token,
)

_ROWS = frozenset({"math", "mrow", "msqrt", "mtd", "mphantom", "menclose", "mpadded", "mstyle"})
_KNOWN = TOKENS | SCRIPTED | STACKED | _ROWS | {"mspace", "mfrac", "mroot", "mtable", "mtr"}
# The font draws these small and raised already.
_RAISED = {"∘": "°", "′": "′", "′′": "″", "″": "″", "‴": "‴"}
_TALL = STACKED | {"mfrac", "mtable", "msqrt", "mroot"}
_BRACKETS = frozenset("()[]{}|‖⟨⟩⌊⌋⌈⌉⟦⟧\u2063")
_BINARY = frozenset("+−±∓÷/×⋅·∗∘∙∧∨∩∪⊕⊖⊗⊙∖⋆")
_UNSPACED = _BRACKETS | frozenset("′″‴!.…⋯⋮⋱%°∀∃¬∂∇∠√\u2061")
_EM_PER_UNIT = {"em": 1.0, "rem": 1.0, "ex": 0.45, "pt": 0.1, "px": 0.075, "mm": 0.2845, "cm": 2.845, "in": 7.227}
# math-core gives text the typographer's form of these. A report prints what was typed.
_AS_TYPED = {"ˆ": "^", "˜": "~", "’": "'", "‘": "`", "”": '"'}
_NAMED_ENTITY = re.compile(r"&(?!amp;|lt;|gt;|quot;)[A-Za-z]+;")
_ROW_GAP = re.compile(r"\\\\\[\s*-?[\d.]+\s*[a-z]{2}\s*\]")
_TEXT = re.compile(r"\\text[a-z]*\{(?:\\.|[^{}\\]|\{\})*\}")
_SPACE_AFTER_ESCAPE = re.compile(r"(\\[$&#%_{}]) ")  # math-core would drop it
_NUMBERED = re.compile(r"(\\(?:begin|end)\{(?:align|gather|equation|multline))\}")
_MACROS = {"degree": r"\text{°}", "celsius": r"\text{°C}", "permil": r"\text{‰}"}
_CONVERTER = math_core.LatexToMathML(fancy_error=False, macros=_MACROS)
_MAX_DEPTH = 150  # every later step walks the tree by recursion
_REMEDY = tr("Correct the LaTeX. For a plain dollar sign in prose, write \\$.")


def _reason(error: Exception) -> str:
    said = re.sub(r"^\d+: ", "", str(error)).rstrip(".")
    if found := re.fullmatch(r'Unknown command "(.*)"', said):  # not a message
        return tr('Unknown command "{command}"', command=found[1])
    return said


def read_latex(latex: str, source: str, *, display: bool) -> Row:
    """The elements are shared: do not change them."""
    try:
        return list(_tree(latex, display))
    except (math_core.LatexError, _UnsupportedError, SyntaxError) as error:
        reason = error.args[0] if isinstance(error, _UnsupportedError) else _reason(error)
        raise fault_at(source, tr("The formula cannot be read: {reason}.", reason=reason), _REMEDY, latex) from None
    except RecursionError:
        raise fault_at(source, tr("The formula is nested too deeply."), tr("Split it into steps."), latex) from None


@lru_cache(maxsize=8192)  # under `watch`, most formulas are those of the last save
def _tree(latex: str, display: bool) -> Element:
    prepared = _TEXT.sub(lambda text: _SPACE_AFTER_ESCAPE.sub(r"\1~", text[0]), latex)
    prepared = _ROW_GAP.sub(r"\\\\", prepared)
    prepared = _NUMBERED.sub(r"\1*}", prepared)  # the report numbers its own equations
    if "\\\\" in prepared and r"\begin" not in prepared:
        prepared = rf"\begin{{gathered}}{prepared}\end{{gathered}}"  # or the lines would run together
    markup = _CONVERTER.convert_with_local_state(prepared, displaystyle=display)
    root = fromstring(_NAMED_ENTITY.sub(lambda match: html.unescape(match[0]), markup))
    if markup.count("</") > _MAX_DEPTH and _depth(root) > _MAX_DEPTH:
        raise RecursionError
    _Tidier(latex).tidy(root, display)
    return root


def _depth(root: Element) -> int:
    level, depth = [root], 0
    while level := [child for element in level for child in element]:
        depth += 1
    return depth


class _UnsupportedError(Exception):
    pass


class _Tidier:
    def __init__(self, latex: str) -> None:
        self._latex = latex

    def tidy(self, element: Element, display: bool) -> Element:
        tag = element.tag
        if tag in TOKENS:
            return self._token(element)
        if tag == "mspace":
            width = element.get("width") or _style(element, "margin-left")
            return _space(width)
        if tag == "mmultiscripts":
            element = _prescripts(element)
        elif tag not in _KNOWN:
            raise _UnsupportedError(tr("calcdocs cannot print <{tag}>, which it needs", tag=tag))
        if tag == "mrow" and len(element) == 2 and element[0].tag == "mspace" and not element[0].attrib:
            return self.tidy(element[1], display)  # math-core's wrapping of an upright name
        if "displaystyle" in element.attrib:
            display = element.get("displaystyle") == "true"
        elif tag == "mfrac" and display:
            element.set("displaystyle", "true")  # a fraction in a fraction keeps digits that can be read
        if tag == "mrow" and len(element) > 1 and _stretches(element[0]) and _stretches(element[-1]):
            element[0].set("fence", "true")
            element[-1].set("fence", "true")
            if not any(inner.tag in _TALL or inner.text in LARGE_OPERATORS for inner in element.iter()):
                # Chromium leaves a bracket that may stretch the room of its largest size.
                element[0].set("stretchy", "false")
                element[-1].set("stretchy", "false")
        has_scripts = tag in SCRIPTED or tag in STACKED or tag == "mroot"
        children = [self.tidy(child, display and not (has_scripts and at)) for at, child in enumerate(element)]
        if tag in ("msup", "msubsup") and (mark := _RAISED.get("".join(children[-1].itertext()))):
            marked = node("mrow", children[0], token("mtext", mark))
            return node("msub", marked, children[1]) if tag == "msubsup" else marked
        if tag == "mpadded":
            before, after = (_style(element, f"padding-{side}") for side in ("left", "right"))
            return node("mrow", _space(before), *children, _space(after))
        if tag == "mtr":
            children = _without_padding_cells(children)
        elif tag == "mtable":
            element.attrib.pop("style", None)
        if display and tag in _ROWS:
            _space_operators(children)
        element[:] = _join_numbers(children) if tag in _ROWS else children
        return element

    def _token(self, element: Element) -> Element:
        if len(element):  # \textbf and the like
            styles = {child.tag for child in element.iter()}
            element.text = "".join(element.itertext())
            element[:] = []
            if styles & {"b", "i"}:
                element.set("mathvariant", "bold" if "b" in styles else "italic")
        text = element.text = element.text or ""
        if element.tag == "mtext":
            as_typed = {ord(given): typed for given, typed in _AS_TYPED.items() if given not in self._latex}
            element.text = text.translate(as_typed)
        elif element.tag == "mo":
            left, right = _spaces(text, element.get("lspace"), element.get("rspace"))
            element.set("lspace", left)
            element.set("rspace", right)
            if text == "\u2063":
                element.text = ""
        return element


def _stretches(element: Element) -> bool:
    plain = element.get("stretchy") != "false" and "minsize" not in element.attrib
    return element.tag == "mo" and plain and (element.text in _BRACKETS or element.get("stretchy") == "true")


@lru_cache(maxsize=1024)
def _spaces(operator: str, left: str | None, right: str | None) -> tuple[str, str]:
    usual = _default_spaces(operator)
    return _in_em(left or usual[0]), _in_em(right or usual[1])


def _default_spaces(text: str) -> tuple[str, str]:
    if text in (",", ";", ":"):
        return "0", "0.1667em"
    if text in LARGE_OPERATORS:
        return "0.1667em", "0.1667em"
    if text in _BINARY:
        return "0.2222em", "0.2222em"
    if text and text not in _UNSPACED and unicodedata.category(text[0]) in ("Sm", "So"):
        return f"{RELATION_SPACE}em", f"{RELATION_SPACE}em"
    return "0", "0"


def _style(element: Element, name: str) -> str:
    match = re.search(rf"{name}:\s*([^;]+)", element.get("style", ""))
    return match[1] if match else "0"


def _in_em(length: str) -> str:
    if length == "0" or (length.endswith("em") and not length.endswith("rem")):
        return length
    number = length.rstrip("abcdefghijklmnopqrstuvwxyz")
    return f"{float(number) * _EM_PER_UNIT.get(length[len(number) :], 0.1):.4f}em"


def _space(length: str) -> Element:
    width = _in_em(length)
    # A browser ignores a negative width.
    return node("mspace", width=width, **({"style": f"margin-left:{width}"} if width.startswith("-") else {}))


def _prescripts(element: Element) -> Element:
    """Scripts before a symbol, as scripts on nothing."""
    base, *scripts = element
    split = next((at for at, script in enumerate(scripts) if script.tag == "mprescripts"), len(scripts))
    after, before = scripts[:split], scripts[split + 1 :]
    if len(after) not in (0, 2) or len(before) != 2:
        raise _UnsupportedError(tr("it has more scripts than calcdocs can print"))
    return node("mrow", node("msubsup", node("mrow"), *before), node("msubsup", base, *after) if after else base)


def _without_padding_cells(cells: Row) -> Row:
    """`align` centres itself between two wide cells, the second of which holds the tag."""
    if len(cells) < 3 or "width: 50%" not in cells[0].get("style", ""):
        return cells
    if len(cells[-1]):
        cells[-2].extend([_space("2em"), *cells[-1]])
    return cells[1:-1]


def _space_operators(row: Row) -> None:
    """math-core closes operators up in a fraction within a fraction, which it takes to be in small type."""
    for before, element in pairwise([part for part in row if part.tag != "mspace"]):
        if element.text in _BINARY and element.text != "/" and element.get("lspace") == "0" == element.get("rspace"):
            operator = core_operator(before)
            if operator is None or operator.text in (")", "]"):
                element.attrib.update(lspace="0.2222em", rspace="0.2222em")


def _join_numbers(row: Row) -> Row:
    """Makes `1{,}250` one number, so that it is neither spaced nor broken."""
    if "," not in [element.text for element in row]:
        return row
    joined: Row = []
    for element in row:
        digits = element[0] if element.tag in SCRIPTED else element
        if digits.tag == "mn" and len(joined) > 1 and joined[-2].tag == "mn" and _is_tight_comma(joined[-1]):
            digits.text = f"{joined[-2].text},{digits.text}"
            del joined[-2:]
        joined.append(element)
    return joined


def _is_tight_comma(element: Element) -> bool:
    return element.text == "," and element.get("rspace", "0") == "0"
