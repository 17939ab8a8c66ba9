"""Has handcalcs write a formula or a substitution, and proves what it wrote before using it."""

import ast
import re
import sys
import warnings
from fractions import Fraction
from functools import lru_cache
from random import Random

from calcdocs.messages import tr
from calcdocs.notation.calculator import OPERATORS
from calcdocs.notation.literals import quantity_latex
from calcdocs.notation.python_text import python_text
from calcdocs.notation.tree import Aggregate, Array, Binary, Call, Expr, Negative, Number, Operand, substitute

# handcalcs takes seconds over lines that are larger than these.
_MOST_OPERANDS = 60
_DEEPEST_BRACKETS = 8

_SLOT = re.compile(r"<(\d+)>")
_TOKEN = re.compile(r"\\left\(|\\right\)|\\operatorname\{\w+\}|\\log_\{10\}|\\[a-z]+|,\\|<\d+>|\S")
_FUNCTIONS = {
    **{rf"\{name}": name for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "exp")},
    **{rf"\arc{name}": f"a{name}" for name in ("sin", "cos", "tan")},
    **{rf"\operatorname{{{name}}}": name for name in ("abs", "max", "min")},
    **{r"\ln": "log", r"\log_{10}": "log10"},
}
_SIGNS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/"}


class UntruthfulError(Exception):
    """What handcalcs writes is not this formula. The message says why, and ends a sentence."""


def handcalcs_latex(expr: Expr) -> str:
    """handcalcs lays the line out. The symbols and the digits that it is given stay as they are."""
    if not _is_arithmetic(expr):
        raise UntruthfulError(tr("it has no notation for sums over rows, vectors or matrices"))
    operands: list[str] = []

    def slot(leaf: Number | Operand) -> Number:
        operands.append(leaf.symbol if isinstance(leaf, Operand) else quantity_latex(leaf.shown, leaf.unit))
        return Number(f"v{len(operands) - 1}")

    source = python_text(substitute(expr, slot))
    if source in ("v0", "pi"):
        return operands[0] if operands else r"\pi"
    layout, fault = _layout(source, len(operands))
    if fault:
        raise UntruthfulError(fault)

    def fill(found: re.Match[str]) -> str:
        operand, opens = operands[int(found[1])], layout[: found.start()].rstrip()[-1:] in ("", "(", "{")
        return rf"\left( {operand} \right)" if operand.startswith("-") and not opens else operand

    return _SLOT.sub(fill, layout)


def _is_arithmetic(expr: Expr) -> bool:
    if isinstance(expr, Binary):
        return _is_arithmetic(expr.left) and _is_arithmetic(expr.right)
    if isinstance(expr, Call):
        return all(map(_is_arithmetic, expr.arguments))
    return _is_arithmetic(expr.operand) if isinstance(expr, Negative) else not isinstance(expr, Aggregate | Array)


class _Slot:
    """Keeps an operand's place: handcalcs would round a number again, and respell a symbol."""

    def __init__(self, index: int) -> None:
        self.text = f"<{index}>"

    def __str__(self) -> str:
        return self.text


@lru_cache(maxsize=1024)
def _layout(source: str, count: int) -> tuple[str, str]:
    """What handcalcs writes, with a slot for each operand; and what is wrong with it, if anything is."""
    depth = max(source.count("(", 0, at) - source.count(")", 0, at) for at in range(len(source)))
    if count > _MOST_OPERANDS or depth > _DEEPEST_BRACKETS:
        return "", tr("the line is too long for it")
    links = _written(source, count).split("&=")
    if len(links) != 4:
        return "", tr("it leaves the formula out")
    layout = links[2].strip().removesuffix("\\\\").strip()
    try:
        same = _Reader(layout).whole() == _meaning(ast.parse(source, mode="eval").body)
    except (ValueError, IndexError):
        return "", tr("what it writes cannot be read as mathematics")
    return layout, "" if same else tr("what it writes means something else")


def _written(source: str, count: int) -> str:
    values = {f"v{index}": _Slot(index) for index in range(count)} | {"y": _Slot(count)}
    limit = sys.getrecursionlimit()  # which handcalcs changes
    try:
        with warnings.catch_warnings(action="ignore"):
            from handcalcs.global_config import _config_file, _load_global_config
            from handcalcs.handcalcs import latex

            # The options as installed, whatever a script has set since.
            options = _load_global_config(str(_config_file)) | {"decimal_separator": "."}
            return str(latex(f"y = {source}", values, "long", options))
    except Exception:
        return ""  # its parser fails in many ways
    finally:
        sys.setrecursionlimit(limit)


def _stand_in(*name_and_arguments: object) -> Fraction:
    """An arbitrary exact number for an operand, a function or a power: two lines then agree only if they are one."""
    return Fraction(Random(repr(name_and_arguments)).randrange(2, 2**61))


def _meaning(node: ast.expr) -> Fraction:
    match node:
        case ast.BinOp(left, ast.Pow(), right):
            return _stand_in("power", _meaning(left), _meaning(right))
        case ast.BinOp(left, sign, right):
            return Fraction(OPERATORS[_SIGNS[type(sign)]](_meaning(left), _meaning(right)))
        case ast.UnaryOp(_, operand):
            return -_meaning(operand)
        case ast.Call(ast.Name(name), arguments):
            return _stand_in(name, *map(_meaning, arguments))
        case ast.Name(name):
            return _stand_in(name)
    return Fraction(ast.literal_eval(node))


class _Reader:
    """Reads handcalcs' LaTeX by the conventions of print. Raises ValueError where those do not settle it."""

    def __init__(self, latex: str) -> None:
        self.tokens = [*_TOKEN.findall(latex), "end"]

    def whole(self) -> Fraction:
        return self._until("end")

    def _take(self, *choices: str) -> str:
        return self.tokens.pop(0) if self.tokens[0] in choices else ""

    def _expect(self, token: str) -> None:
        if not self._take(token):
            raise ValueError(token)

    def _until(self, closing: str) -> Fraction:
        value = self._sum()
        self._expect(closing)
        return value

    def _group(self) -> Fraction:
        self._expect("{")
        return self._until("}")

    def _sum(self) -> Fraction:
        value = -self._product() if self._take("-") else self._product()
        while sign := self._take("+", "-"):
            value = OPERATORS[sign](value, self._product())
        return value

    def _product(self) -> Fraction:
        value = self._factor()
        while self._take(r"\cdot"):
            value *= self._factor()
        return value

    def _factor(self) -> Fraction:
        token = self.tokens.pop(0)
        if token == r"\left(":
            value = self._until(r"\right)")
            # An operand may have a unit or a sign, so only brackets can carry a power.
            return _stand_in("power", value, self._group()) if self._take("^") else value
        if token == r"\frac":
            return self._group() / self._group()
        if token == r"\sqrt":
            return _stand_in("sqrt", self._group())
        if token in _FUNCTIONS:
            self._expect(r"\left(")
            arguments = [self._sum()]
            while self._take(",\\"):
                arguments.append(self._sum())
            self._expect(r"\right)")
            return _stand_in(_FUNCTIONS[token], *arguments)
        if slot := _SLOT.fullmatch(token):
            return _stand_in(f"v{slot[1]}")
        return _stand_in("pi") if token == r"\pi" else Fraction(int(token))
