"""`with` and `try`. Their bodies are traced only where no error has to be caught, which is Python's to do."""

import ast
import contextlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from calcdocs.script.annotations import Annotation
from calcdocs.script.api.trials import trying
from calcdocs.script.rules.calls import function_named
from calcdocs.script.rules.statements import store
from calcdocs.script.rules.untraced import untraced
from calcdocs.script.tracing.frame import Frame
from calcdocs.script.tracing.traced import Traced

_CATCHERS = (contextlib.suppress, np.errstate)
_REPEATABLE = (ast.Assign, ast.AnnAssign, ast.Expr, ast.If, ast.Pass)


def managed(frame: Frame, node: ast.With) -> None:
    makers = (function_named(frame, getattr(item.context_expr, "func", item.context_expr)) for item in node.items)
    if any(maker is catcher or isinstance(maker, catcher) for maker in makers for catcher in _CATCHERS):
        return untraced(frame, node)
    fault: BaseException | None = None
    with contextlib.ExitStack() as stack:
        for item in node.items:
            manager = frame.evaluate(item.context_expr)
            given = Traced(stack.enter_context(manager.value), uses=manager.uses)
            if item.optional_vars:
                store(frame, item.optional_vars, given, Annotation(), item.context_expr)
        try:
            frame.execute(node.body)
        except Exception as error:
            fault = error
            raise
    if fault:
        raise fault  # swallowed, it would leave half a calculation on the page
    return None


def attempted(frame: Frame, node: ast.Try) -> None:
    if node.handlers and not _succeeds(frame, node):
        return untraced(frame, node)
    try:
        frame.execute(node.body + node.orelse)
    finally:
        frame.execute(node.finalbody)
    return None


def _succeeds(frame: Frame, node: ast.Try) -> bool:
    """Lets Python try the body on a copy of the variables, if it is arithmetic that can safely run twice."""
    if not all(_is_repeatable(frame, part) for statement in node.body for part in ast.walk(statement)):
        return False
    namespace = dict(frame.namespace)
    try:
        with trying(), np.errstate(all="raise"):
            for statement in node.body:
                exec(frame.source.code(statement), namespace)
    except Exception:
        return False
    return True


def _is_repeatable(frame: Frame, node: Any) -> bool:
    if isinstance(node, ast.Call):
        return frame.session.grammar.form_of(function_named(frame, node.func), False) is not None
    if isinstance(getattr(node, "ctx", None), ast.Store):
        return isinstance(node, ast.Name | ast.Tuple)
    if isinstance(node, ast.Name):
        return not isinstance(frame.namespace.get(node.id), Iterator)
    return isinstance(node, _REPEATABLE) or not isinstance(node, ast.stmt)
