"""What must be known of the whole notebook before a cell is rewritten."""

import ast
from collections import Counter
from collections.abc import Iterator

from calcdocs.importing.notebook.expressions import stored_names

_SHOWING = ("print", "display", "Latex", "Markdown", "Math")


class Survey:
    def __init__(self, trees: list[ast.Module]) -> None:
        self.nodes = [node for tree in trees for node in ast.walk(tree)]
        shown = {part for node in self.nodes if only_shows(node) for part in ast.walk(node)}
        names = (node for node in self.nodes if isinstance(node, ast.Name) and node not in shown)
        self.reads = Counter(node.id for node in names if isinstance(node.ctx, ast.Load))
        self._shown = shown
        self.functions = {node.name: node for node in self.nodes if isinstance(node, ast.FunctionDef)}
        own = (node for tree in trees for node in tree.body if not isinstance(node, ast.FunctionDef | ast.ClassDef))
        self.assigned = {name for node in own for name in stored_names(node)} | {*self.functions}

    def modules(self) -> Iterator[str]:
        """With each name that is imported from one, since that may be a module too."""
        for node in self.nodes:
            if isinstance(node, ast.Import):
                yield from (one.name for one in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module:
                yield from (node.module, *(f"{node.module}.{one.name}" for one in node.names))

    def texts(self) -> Iterator[str]:
        return (node.value for node in self.nodes if isinstance(node, ast.Constant) and isinstance(node.value, str))

    def only_shows_latex_of(self, function: str) -> bool:
        """Whether each call is `latex, M = f(…)` with that LaTeX only displayed, or `f(…)[1]`."""
        calls = 0
        for node in (node for node in self.nodes if node not in self._shown):
            match node:
                case ast.Assign([ast.Tuple([ast.Name(latex), _])], ast.Call(ast.Name(name))) if not self.reads[latex]:
                    calls += name == function
                case ast.Subscript(ast.Call(ast.Name(name)), ast.Constant(1)) | ast.Expr(ast.Call(ast.Name(name))):
                    calls += name == function
        return calls == self.reads[function]


def only_shows(node: ast.AST) -> bool:
    match node:
        case ast.Expr(ast.Call(ast.Name(name))):
            return name in _SHOWING or name == "round"
        case ast.Expr(ast.Call(ast.Attribute(_, name))):
            return name in ("to", "prefix", "head", "to_base_units")
        case ast.Expr(value):
            return not isinstance(value, ast.Call | ast.NamedExpr | ast.Yield | ast.YieldFrom | ast.Await)
    return False
