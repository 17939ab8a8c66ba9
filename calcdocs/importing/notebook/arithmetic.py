"""Whether a script only calculates, so that it can be run without trusting its author.

All is refused that is not listed here. Nothing listed reaches a file, a module or an object's insides.
"""

import ast
import builtins
import math

_FUNCTIONS = {name for name in dir(math) if not name.startswith("_")} | {
    *("arcsin", "arccos", "arctan", "arctan2", "deg2rad", "rad2deg", "abs", "power", "square", "maximum", "minimum"),
    *("min", "max", "sum", "mean", "round", "array", "linspace", "interp", "dot", "sign"),
}
_IMPORTS = {"math": _FUNCTIONS, "numpy": _FUNCTIONS, "calcdocs": {"check", "formula", "sqrt", "u"}}
_ATTRIBUTES = _FUNCTIONS | {
    *("to", "m_as", "m", "magnitude", "units", "to_base_units", "to_reduced_units", "to_compact", "Quantity"),
    *("append", "items", "keys", "values"),
}
_BUILTINS = {"abs", "all", "any", "bool", "dict", "enumerate", "float", "int", "len", "list", "max", "min", "pow"}
_BUILTINS |= {"range", "reversed", "round", "sorted", "sum", "tuple", "zip", "ValueError"}
_SYNTAX = (
    *(ast.Module, ast.Expr, ast.Assign, ast.AugAssign, ast.AnnAssign, ast.If, ast.For, ast.While, ast.Pass, ast.Break),
    *(ast.Continue, ast.Assert, ast.Raise, ast.Return, ast.arguments, ast.arg, ast.keyword, ast.alias, ast.Constant),
    *(ast.BinOp, ast.UnaryOp, ast.BoolOp, ast.Compare, ast.IfExp, ast.Call, ast.Subscript, ast.Slice, ast.Starred),
    *(ast.List, ast.Tuple, ast.Dict, ast.ListComp, ast.DictComp, ast.GeneratorExp, ast.comprehension, ast.Lambda),
    *(ast.JoinedStr, ast.FormattedValue, ast.operator, ast.unaryop, ast.boolop, ast.cmpop, ast.expr_context),
)


def first_other_line(script: str, units: set[str]) -> int:
    """The first line that does more than calculate, or 0. `units` are the names that may follow `u.`."""
    tree = ast.parse(script)
    known: set[ast.AST] = set()
    for function in (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)):
        known.update(one for one in function.decorator_list if isinstance(one, ast.Name) and one.id == "formula")
        match function.body[-1]:
            case ast.Return(ast.Call(ast.Name("locals") as name, [], [])):
                known.add(name)
    others = (node for node in ast.walk(tree) if node not in known and not _is_listed(node, units))
    return min((getattr(node, "lineno", 1) for node in others), default=0)


def _is_listed(node: ast.AST, units: set[str]) -> bool:
    match node:
        case ast.Name(name, context):
            is_reserved = name.startswith("__") or name == "formula" or (name == "u" and type(context) is not ast.Load)
            return not is_reserved and (name in _BUILTINS or not hasattr(builtins, name))
        case ast.Attribute(ast.Name("u"), name, ast.Load()) if name in units:
            return True
        case ast.Attribute(_, name, context):
            return name in _ATTRIBUTES and isinstance(context, ast.Load)
        case ast.Import(aliases):
            return all(one.name in ("math", "numpy") and one.asname != "u" for one in aliases)
        case ast.ImportFrom(module, aliases, 0):
            is_renamed = any(one.asname == "u" or (one.asname and module == "calcdocs") for one in aliases)
            return not is_renamed and all(one.name in _IMPORTS.get(module or "", ()) for one in aliases)
        case ast.FunctionDef(name) | ast.arg(name):
            return name != "u" and not name.startswith("__")
    return isinstance(node, _SYNTAX)
