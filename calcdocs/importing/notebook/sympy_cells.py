"""`%%render sympy` works out the text of a SymPy expression with the variables of the moment."""

import ast
import math

from calcdocs.importing.notebook.expressions import stored_names
from calcdocs.importing.notebook.magics import Code, read_code
from calcdocs.messages import tr


def with_expressions(code: Code, earlier: list[ast.Module]) -> Code:
    """The cell with each expression written out: as it was typed, or if SymPy derived it, as SymPy spells it."""
    assignments = [node for tree in earlier for node in tree.body if isinstance(node, ast.Assign)]
    symbols = {
        name for node in assignments if _called(node.value) in ("symbols", "Symbol") for name in stored_names(node)
    }
    known = {name: node.value for node in assignments for name in stored_names(node)}
    lines = list(code.lines)
    for node in code.tree.body:
        match node:
            case ast.Assign([ast.Name(left)], ast.Name(name)) if name in known and name not in symbols:
                pass
            case ast.Expr(ast.Name(name)) if _called(known.get(name)) == "Eq":
                left = name
            case _:
                continue
        value, spelling = known[name], name
        if isinstance(value, ast.Call) and _called(value) == "Eq" and len(value.args) == 2:
            left, value, spelling = ast.unparse(value.args[0]), value.args[1], f"{name}.rhs"
        elif "solve" in _called(value):
            spelling = f"{name}[0]"
        text = ast.unparse(value) if _is_typed(value, symbols) else f"eval(str({spelling}))"
        if text.startswith("eval("):
            code.findings.append(tr("SymPy derives the formula of {name}, so only its value prints.", name=left))
        lines[node.lineno - 1] = f"{left} = {text}  {code.comments.get(node.lineno, '')}"
    rewritten = read_code("\n".join(lines))
    rewritten.is_rendered, rewritten.options, rewritten.precision = True, code.options, code.precision
    rewritten.findings += code.findings
    return rewritten


def _called(node: ast.expr | None) -> str:
    return ast.unparse(node.func).rpartition(".")[2] if isinstance(node, ast.Call) else ""


def _is_typed(value: ast.expr, symbols: set[str]) -> bool:
    parts = list(ast.walk(value))
    names = {one.id for one in parts if isinstance(one, ast.Name)}
    return not any(isinstance(one, ast.Attribute) for one in parts) and names <= symbols | {*dir(math)}
