"""Imports, and the statements that only prepare handcalcs or a library of units."""

import ast
import math
from copy import copy

from calcdocs.importing.notebook.expressions import Dialect, renamed
from calcdocs.importing.notebook.survey import Survey
from calcdocs.importing.notebook.unit_names import spelled
from calcdocs.units.measures import dimension, scale

REPLACED = ("handcalcs", "forallpeople", "pint", "__future__")

_REGISTRIES = ("pint.UnitRegistry", "pint.get_application_registry")
_PREPARING = ("forallpeople.environment", "handcalcs.", "registry.setup_matplotlib", "pint.set_application_registry")


def kept_import(
    node: ast.Import | ast.ImportFrom, dialect: Dialect, survey: Survey
) -> tuple[ast.stmt | None, list[str]]:
    """The statement with the names that are still needed; and the packages that nothing uses."""
    home = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
    aliases, kept, unused = node.names, [], []
    if aliases[0].name == "*" and home == "math.":
        aliases = [ast.alias(name) for name in dir(math) if survey.reads[name] and not name.startswith("_")]
    for alias in aliases:
        whole = home + alias.name
        name, package = alias.asname or alias.name.partition(".")[0], whole.partition(".")[0]
        dialect.bind(name)
        dialect.imported[name] = whole if home or alias.asname else name
        if package in REPLACED or (whole == "math.sqrt" and "sqrt" not in dialect.everywhere):
            continue
        if survey.reads[name] or name == "*":
            kept.append(ast.alias(alias.name, alias.asname if renamed(name) == name else renamed(name)))
        elif package not in ("math", "IPython"):
            unused.append(whole)
    statement = copy(node)
    statement.names = kept
    return statement if kept else None, unused


def is_set_up(node: ast.stmt, dialect: Dialect, is_rendered: bool) -> bool:
    """Whether the statement is needless here. What it names is noted."""
    match node:
        case ast.Expr(ast.Call(function)):
            if dialect.meaning(function) == "forallpeople.environment" and "us_customary" in ast.unparse(node):
                dialect.aliases["F"] = "delta_degF"
            return dialect.meaning(function).startswith(_PREPARING)
        case ast.Assign([ast.Attribute() as place]):
            return dialect.meaning(place).startswith(("registry.", "forallpeople."))
        case ast.Assign([ast.Tuple(places)], ast.Tuple(values)) if len(places) == len(values) and not is_rendered:
            if all(isinstance(one, ast.Name) for one in places) and all(map(dialect.unit, values)):
                return all(is_set_up(ast.Assign([a], b), dialect, False) for a, b in zip(places, values, strict=True))
        case ast.Assign(places, value) if all(isinstance(one, ast.Name) for one in places):
            names = [one.id for one in places if isinstance(one, ast.Name)]
            meaning = (
                "registry" if dialect.meaning(getattr(value, "func", node)) in _REGISTRIES else dialect.meaning(value)
            )
            is_library = meaning in ("registry", "registry.Quantity", "pint.Quantity")
            unit = None if is_rendered or is_library else dialect.unit(value) or _defined_unit(names[0], value, dialect)
            for name in names if is_library or unit else ():
                dialect.bind(name)
                (dialect.aliases if unit else dialect.imported)[name] = unit or meaning
            return bool(is_library or unit)
    return False


def _defined_unit(name: str, value: ast.expr, dialect: Dialect) -> str | None:
    """`cm = 10 * mm`, where calcdocs' cm is just that."""
    match value:
        case ast.BinOp(ast.Constant(int(number) | float(number)), ast.Mult(), right) if len(name) > 1 and number < 1e30:
            base, unit = dialect.unit(right), spelled(name)
            if base and unit and dimension(base) == dimension(unit):
                return unit if math.isclose(number * scale(base)[0], scale(unit)[0], rel_tol=1e-12) else None
    return None
