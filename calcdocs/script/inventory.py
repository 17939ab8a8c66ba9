"""A Python file → its statements, for the record. A comparison lists each that differs, whatever else it finds."""

import ast
import re
from collections.abc import Iterator, Mapping

from calcdocs.record.model import Statement
from calcdocs.script.annotations import Annotation
from calcdocs.script.rules.prose import is_prose
from calcdocs.script.rules.untraced import is_traceable
from calcdocs.script.sources import Source
from calcdocs.script.tracing.frame import code_digest
from calcdocs.textfiles import short_digest

_CLOSING_ZERO = re.compile(r"[0-9]*\.[0-9]+0\b")


def statements_of(source: Source, annotations: Mapping[ast.stmt, Annotation]) -> tuple[Statement, ...]:
    def listed(body: list[ast.stmt], within: str) -> Iterator[Statement]:
        for node in body:
            note = _note(annotations.get(node))
            for head, part, code in _parts(source, node):
                words = _words(part) if head == "text" else note if part is node else None
                yield Statement(part.lineno, _last_line(part), head, code, words, _zeros(source, part, head), within)
            if _is_opened(node):
                kind = f"{within}/{type(node).__name__.lower()}".lstrip("/")
                yield from listed(getattr(node, "body", []), kind)
                yield from listed(getattr(node, "orelse", []), f"{kind}/else")

    return tuple(listed(source.tree.body, ""))


def _is_opened(node: ast.stmt) -> bool:
    """Plain Python is not printed, so the record, which goes out with the PDF, has only a digest of it."""
    if isinstance(node, ast.FunctionDef):
        return bool(node.decorator_list) and is_traceable(node)
    return isinstance(node, ast.If) or (isinstance(node, ast.For) and is_traceable(node))


def _parts(source: Source, node: ast.stmt) -> Iterator[tuple[str, ast.stmt | ast.expr, str]]:
    """The head, syntax and code of each thing that the statement says."""
    text = source.unparsed
    match node:
        case ast.Import(names) | ast.ImportFrom(_, names):
            module = "." * getattr(node, "level", 0) + (getattr(node, "module", "") or "")
            for alias in names:
                yield f"import {alias.asname or alias.name}", node, f"{module}.{alias.name}".removeprefix(".")
        case ast.Expr(value) if is_prose(value):
            fills = [part for part in getattr(value, "values", ()) if isinstance(part, ast.FormattedValue)]
            yield "text", node, ast.unparse(ast.Tuple([part for fill in fills for part in _of_fill(fill)]))
        case ast.Expr(value):
            yield "", node, text(value)
        case ast.Assign(targets, value):
            yield " ".join(f"{text(one)} =" for one in targets), node, text(value)
        case ast.AnnAssign(target, _, value) if value:
            yield f"{text(target)} =", node, text(value)
        case ast.AugAssign(target, operator, value):
            yield f"{text(target)} =", node, ast.unparse(ast.BinOp(target, operator, value))
        case ast.Return(value) if value:
            yield "return", node, text(value)
        case ast.If(test):
            yield "if", node, text(test)
        case ast.For(target, values) if _is_opened(node):
            yield f"for {text(target)} in", node, text(values)  # not a message
        case ast.FunctionDef(name, parameters, _, decorators) if _is_opened(node):
            yield f"def {name}", node, ast.unparse(ast.Lambda(_without_types(parameters), ast.Constant(...)))
            for decorator in decorators:
                call = decorator if isinstance(decorator, ast.Call) else ast.Call(decorator, [], [])
                label = f"decorator of {name}"  # not a message
                yield label, decorator, ast.unparse(ast.Call(call.func, call.args, []))
                yield from ((f"{one.arg} of {name}", one.value, text(one.value)) for one in call.keywords)
        case ast.FunctionDef(name) | ast.ClassDef(name):
            yield f"def {name}", node, repr(code_digest(node))
        case _ if not isinstance(node, ast.Pass | ast.AnnAssign):
            yield type(node).__name__.lower(), node, repr(code_digest(node))


def _of_fill(fill: ast.FormattedValue) -> list[ast.expr]:
    return [fill.value, *getattr(fill.format_spec, "values", ())[:1]]


def _without_types(parameters: ast.arguments) -> ast.arguments:
    def bare(given: list[ast.arg]) -> list[ast.arg]:
        return [ast.arg(one.arg) for one in given]

    named = bare(parameters.kwonlyargs), parameters.kw_defaults
    return ast.arguments([], bare(parameters.posonlyargs + parameters.args), None, *named, None, parameters.defaults)


def _last_line(node: ast.stmt | ast.expr) -> int:
    if isinstance(node, ast.stmt) and _is_opened(node):
        return max(node.lineno, node.body[0].lineno - 1)  # type: ignore[attr-defined]
    return node.end_lineno or node.lineno


def _zeros(source: Source, node: ast.stmt | ast.expr, head: str) -> str:
    value = getattr(node, "value", None) or getattr(node, "test", None)
    lines = source.lines[node.lineno - 1 : _last_line(node)]
    if head == "text" or not isinstance(value, ast.expr) or not any(map(_CLOSING_ZERO.search, lines)):
        return ""
    numbers = (part for part in ast.walk(value) if isinstance(part, ast.Constant) and isinstance(part.value, float))
    return " ".join(filter(_CLOSING_ZERO.fullmatch, map(source.typed, numbers)))


def _words(node: ast.AST) -> str:
    value = getattr(node, "value", node)
    parts = (str(part.value) if isinstance(part, ast.Constant) else "{}" for part in getattr(value, "values", [value]))
    return short_digest("".join("".join(parts).split()))


def _note(annotation: Annotation | None) -> str | None:
    if annotation is None:
        return None
    cited = f"@{annotation.citation.key}:{annotation.citation.clause}".removesuffix(":") if annotation.citation else ""
    return " ".join(filter(None, [annotation.description, annotation.display and f"[{annotation.display}]", cited]))
