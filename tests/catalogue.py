"""Writes docs/library/catalogue.md from the library itself, and adds to the list of promises: `make catalogue`."""

import inspect
from pathlib import Path

from calcdocs import Reference, Table
from calcdocs.script.api.formulas import Formula
from tests.standards import promises
from tests.standards.promises import attributes, public_names

PAGE = Path(__file__).parents[1] / "docs" / "library" / "catalogue.md"
PREFACE = """\
# Catalogue

Every public module and name of the library, and nothing else, is [promised](../library.md#what-is-promised).
Arguments after `*` are given by name, and one that ends in `=` may be left out. `make catalogue` writes this page.\
"""


def call(name, item):
    parameters, shown = inspect.signature(item).parameters.values(), []
    for one in parameters:
        if one.kind == one.KEYWORD_ONLY and not any(text.startswith("*") for text in shown):
            shown.append("*")
        shown.append("*" * (one.kind == one.VAR_POSITIONAL) + one.name + "=" * (one.default is not one.empty))
    return f"`{name}({', '.join(shown)})`"


def cells(name, item):
    if isinstance(item, Table):
        return f"`{name}`", "Table: " + ", ".join(column.name for column in item.columns), "", ""
    if isinstance(item, Reference):
        return f"`{name}`", item.title, "", ""
    if not callable(item):
        return f"`{name}`", promises.written(item), "", ""
    members = "".join(f" `.{one}`" for one in attributes(item, nested=False))
    if not isinstance(item, Formula):
        summary = "" if (item.__doc__ or "").startswith(f"{name}(") else inspect.getdoc(item) or ""
        return call(name, item), (summary.partition("\n")[0] + members).strip(), "", ""
    source = item.source
    cited = f"{source.title} {source.clause}".strip() if isinstance(source, Reference) else source
    ranges = ", ".join(f"`{one.text}`" for one in item.ranges if not one.is_obvious)
    return call(name, item), (item.title or described(item)) + members, cited, ranges


def described(formula):
    """The description that its result gets on the page."""
    comments = [line.partition("  # ")[2] for line in inspect.getsource(formula.function).splitlines()]
    return formula.symbols.get("return") or next(filter(None, reversed(comments)), "").partition("[")[0].strip()


def catalogue():
    lines = [PREFACE]
    for module, items in public_names().items():
        lines += ["", f"## `{module.__name__}`", "", inspect.getdoc(module).partition("\n")[0], ""]
        lines += ["| Name | Gives | Source | Range |", "|---|---|---|---|"]
        for name, item in items.items():
            lines.append("| " + " | ".join(cell.replace("|", r"\|") for cell in cells(name, item)) + " |")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    promises.add_the_new_ones()
    PAGE.write_text(catalogue(), encoding="utf-8")
