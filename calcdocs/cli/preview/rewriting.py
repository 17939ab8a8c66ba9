"""Replaces an input's value in the bytes of its script, and leaves every other byte as it was."""

import ast
import json
import keyword
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.script.sources import Source
from calcdocs.textfiles import decode
from calcdocs.units.registry import u, unit_text
from calcdocs.units.spelling import split_quantity

_MARKS = ("assumed", "chart_reading")
_REPEATED = (ast.For, ast.While, ast.FunctionDef, ast.ClassDef)
_REGISTRY = r"(?:\w+\.)?u"  # not a message
_LINE_ENDS = re.compile(r"\r\n|\r|\n")


class ScriptFile:
    def __init__(self, name: str, data: bytes) -> None:
        self.name, self.data = name, data

    def value_of(self, name: str, line: int) -> ast.expr:
        """What is typed as the input's value, inside any `assumed(…)`. The error says why it cannot be replaced."""
        node = self._values.get((name, line))
        if node is None and line in self._repeated_lines:
            raise CalcError(tr("It is inside a loop or a function."))
        if len(self._stores[variable := name.partition("[")[0]]) > 1:
            raise CalcError(tr("The name {name} is used more than once.", name=variable))
        if node is None or node.lineno != node.end_lineno or not _is_typed_in(node):
            raise CalcError(tr("Its line does not hold it as one plain value."))
        return node

    def with_value(self, name: str, line: int, setting: str) -> "ScriptFile":
        """`setting` is one that --set has accepted. Only its digits, its unit or its text, quoted, are written."""
        node = self.value_of(name, line)
        if isinstance(node, ast.Constant) and isinstance(node.value, bool):
            return self._replaced(node, str(setting == "True"))
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            return self._replaced(node, _quoted(setting[1:-1] if setting.startswith('"') else setting))
        digits, rest = split_quantity(setting)
        digits, unit = re.sub(r"^(-?)0+(?=[0-9])", r"\1", digits), unit_text(u.Unit(rest))
        if fraction := re.fullmatch(r"(-?[1-9][0-9]*) */ *([1-9][0-9]*)", setting):
            digits = " / ".join(fraction.groups())  # a gradient stays as engineers write it
        number, factors = _leading_number(node)
        if number and _unit_of(factors) == unit:
            return self._replaced(number, digits)
        registry = found[0] if (found := re.search(rf"\b{_REGISTRY}(?=[.(])", ast.unparse(node))) else "u"
        is_a_word = unit.isascii() and unit.isidentifier() and not keyword.iskeyword(unit)
        factor = f"{registry}.{unit}" if is_a_word else f"{registry}({_quoted(unit)})"
        return self._replaced(node, f"{digits} * {factor}" if unit else digits)

    def _replaced(self, node: ast.expr, code: str) -> "ScriptFile":
        encoding, text = self._as_stored()
        starts = [int(text.startswith("\ufeff")), *(end.end() for end in _LINE_ENDS.finditer(text))]
        line, before = self._source.lines[node.lineno - 1].encode(), text[: starts[node.lineno - 1]]
        # The bytes are cut, not encoded anew: cp932 has two codes for some characters.
        start, end = (len((before + line[:at].decode()).encode(encoding)) for at in _columns(node))
        try:
            return ScriptFile(self.name, self.data[:start] + code.encode(encoding) + self.data[end:])
        except UnicodeEncodeError as error:
            cause = tr("The file's encoding, Shift_JIS, has no character {character}.", character=code[error.start])
            raise CalcError(cause, tr("Save it again as UTF-8."), file=self.name) from None

    def _as_stored(self) -> tuple[str, str]:
        """The encoding that the script was read in, and its text with its byte order mark and its own line ends."""
        for encoding in ("utf-8", "cp932", "utf-16-le", "utf-16-be"):
            with suppress(UnicodeError):
                text = self.data.decode(encoding)
                if _LINE_ENDS.split(text.removeprefix("\ufeff")) == self._source.lines:
                    return encoding, text
        raise AssertionError(self.name)

    @cached_property
    def _source(self) -> Source:
        return Source(self.name, self.name, decode(self.data, self.name))

    @cached_property
    def _repeated_lines(self) -> set[int]:
        blocks = (node for node in _outermost(self._source.tree, _REPEATED) if isinstance(node, _REPEATED))
        return {line for node in blocks for line in range(node.lineno, (node.end_lineno or 0) + 1)}

    @cached_property
    def _stores(self) -> dict[str, list[ast.Name]]:
        stores = defaultdict(list)
        for node in _outermost(self._source.tree, (ast.FunctionDef, ast.ClassDef, ast.Lambda, ast.comprehension)):
            if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                stores[node.id].append(node)
        return stores

    @cached_property
    def _values(self) -> dict[tuple[str, int], ast.expr]:
        values: dict[tuple[str, int], ast.expr] = {}
        for node in _outermost(self._source.tree, (*_REPEATED, ast.expr)):
            if isinstance(node, ast.Assign | ast.AnnAssign) and node.value:
                targets = node.targets if isinstance(node, ast.Assign) else [node.target]
                pairs = _assigned(targets[0], node.value) if len(targets) == 1 else ()
                values |= {(name, node.lineno): _unmarked(value) for name, value in pairs}
        return values


def _outermost(tree: ast.AST, closed: tuple[type[ast.AST], ...]) -> list[ast.AST]:
    """Every node but those inside one of the `closed` kinds."""
    nodes = [tree]
    for node in nodes:
        nodes += () if isinstance(node, closed) else ast.iter_child_nodes(node)
    return nodes


def _assigned(target: ast.expr, value: ast.expr) -> Iterator[tuple[str, ast.expr]]:
    """By the names that the record gives them: `a, b = 1, 2` and `C = {"DIP": 130}` hold inputs too."""
    if isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple) and len(target.elts) == len(value.elts):
        for pair in zip(target.elts, value.elts, strict=True):
            yield from _assigned(*pair)
    elif isinstance(target, ast.Name) and isinstance(value, ast.Dict):
        for key, member in zip(value.keys, value.values, strict=True):
            if isinstance(key, ast.Constant):
                yield from _assigned(ast.Name(f"{target.id}[{key.value!s}]"), member)
    elif isinstance(target, ast.Name):
        yield target.id, value


def _unmarked(node: ast.expr) -> ast.expr:
    while isinstance(node, ast.Call) and node.args and ast.unparse(node.func).rpartition(".")[2] in _MARKS:
        node = node.args[0]
    return node


def _is_typed_in(node: ast.expr) -> bool:
    kinds = set(map(type, ast.walk(node)))
    return ast.Constant in kinds and kinds.isdisjoint((ast.Subscript, ast.List, ast.Tuple, ast.JoinedStr))


def _leading_number(node: ast.expr) -> tuple[ast.expr | None, str]:
    """Of `-3 * u.kN / u.m`, the `-3` and the rest."""
    factors = ""
    while isinstance(node := _unmarked(node), ast.BinOp) and isinstance(node.op, ast.Mult | ast.Div):
        factors = f"{'*' if isinstance(node.op, ast.Mult) else '/'}({ast.unparse(node.right)}){factors}"
        node = node.left
    size = node.operand if isinstance(node, ast.UnaryOp) else node
    return node if isinstance(size, ast.Constant) else None, factors


def _unit_of(factors: str) -> str | None:
    """None where they are more than a unit."""
    try:
        return unit_text(u.Unit("1" + re.sub(rf"\b{_REGISTRY}(?:\.|(?=\())|'", "", factors)))
    except CalcError:
        return None


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _columns(node: ast.expr) -> tuple[int, int]:
    return node.col_offset, node.end_col_offset or 0
