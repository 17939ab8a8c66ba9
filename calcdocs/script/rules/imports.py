"""Import statements."""

import ast
import importlib.util
import sys
from dataclasses import replace
from types import ModuleType

from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.notation.symbols import symbol_latex
from calcdocs.script.rules.helpers import imported
from calcdocs.script.tracing.frame import Frame
from calcdocs.script.tracing.traced import Traced

_PARALLEL = ("threading", "concurrent", "multiprocessing", "joblib")


def imports(frame: Frame, node: ast.Import | ast.ImportFrom) -> None:
    """A value that is imported from another script stays the same value of the record."""
    _refuse_circle(frame, node)
    modules = [node.module or ""] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]
    if any(module.partition(".")[0] in _PARALLEL for module in modules):
        frame.notice(tr("A check that runs in another thread or process does not reach the report."))
    exec(frame.source.code(node), frame.namespace)
    if isinstance(node, ast.ImportFrom):
        module = sys.modules[
            importlib.util.resolve_name("." * node.level + (node.module or ""), frame.namespace.get("__package__"))
        ]
        if home := _script_of(frame, module):
            for alias in node.names:
                for name in [alias.name] if alias.name != "*" else home.bindings:
                    local = alias.asname or name
                    if (found := home.binding(name)) and frame.namespace.get(local) is found.value:
                        frame.bind(local, found.called(local, symbol_latex(local)) if alias.asname else found)
        for alias in node.names if module.__name__ in frame.session.helpers else ():
            for name in [alias.name] if alias.name != "*" else vars(module):
                local = alias.asname or name
                if frame.namespace.get(local) is vars(module).get(name):
                    _bind_helper(frame, module.__name__, name, local)
    for alias in node.names:
        local = alias.asname or alias.name.partition(".")[0]
        if members := _module_members(frame, frame.namespace.get(local)):
            frame.bind(local, Traced(frame.namespace[local], name=local, members=members))
        elif isinstance(frame.namespace.get(local), ModuleType):
            _bind_helper(frame, "", local, local)


def _bind_helper(frame: Frame, module: str, name: str, local: str) -> None:
    if found := imported(frame.session, module, name, frame.namespace.get(local)):
        frame.bind(local, replace(found, name=local))


def _refuse_circle(frame: Frame, node: ast.Import | ast.ImportFrom) -> None:
    """Python would hand over a script that is only half run."""
    prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) and node.module else ""
    names = {prefix + alias.name for alias in node.names} | {prefix.rstrip(".")}
    running = list(dict.fromkeys(one.prefix for one in frame.session.stack if one.prefix in frame.session.scripts))
    relative = isinstance(node, ast.ImportFrom) and node.level
    for script in running:
        if f"calcs.{script}" in names or (relative and script in names):
            raise circle_error(running[running.index(script) :])


def circle_error(scripts: list[str]) -> CalcError:
    circle = " → ".join([*scripts, scripts[0]])
    return CalcError(
        tr("Scripts import each other in a circle: {circle}.", circle=circle),
        tr("Move what both need to a third script."),
    )


def _script_of(frame: Frame, module: object) -> Frame | None:
    namespace = getattr(module, "__dict__", None)
    return next((script for script in frame.session.scripts.values() if script.namespace is namespace), None)


def _module_members(frame: Frame, module: object) -> dict[str, Traced] | None:
    if home := _script_of(frame, module):
        return home.bindings
    if getattr(module, "__name__", None) != "calcs":
        return None
    return {
        name: Traced(inner, members=found)
        for name, inner in vars(module).items()
        if (found := _module_members(frame, inner))
    }
