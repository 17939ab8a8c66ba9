"""What the page says of a value that plain Python worked out, in place of a formula."""

import ast
import inspect

from calcdocs.record.blocks import Note
from calcdocs.script.tracing.frame import Frame
from calcdocs.script.tracing.traced import Target

_LONGEST_CODE = 160


def method_notes(frame: Frame, target: Target) -> tuple[Note, ...]:
    """The first paragraph of the function's docstring, or else the line as the author typed it."""
    call = getattr(frame.statement, "value", None)
    while isinstance(call, ast.Subscript | ast.Attribute):
        call = call.value
    is_named = isinstance(call, ast.Call) and isinstance(call.func, ast.Name)
    name = call.func.id if is_named else ""  # type: ignore[union-attr]
    if (function := frame.namespace.get(name)) is None and name == "len":
        return ()  # counting needs no method
    if inspect.isfunction(function) and frame.session.source_of(function.__code__.co_filename):
        text = " ".join((inspect.getdoc(function) or "").partition("\n\n")[0].split())
        # The library's English is for its maintainers.
        if text and not (text.isascii() and function.__module__.startswith("calcdocs.")):
            return (Note("method", (("text", text),)),)
    if frame.library or not 0 < len(target.expression) <= _LONGEST_CODE:
        return (Note("no_formula"),)
    return (Note("by_code", (("code", target.expression),)),)
