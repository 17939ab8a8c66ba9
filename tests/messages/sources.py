"""The messages of the package's source, and the catalogue that translates them."""

import ast
import re
from functools import cache
from pathlib import Path

from babel.messages.pofile import read_po

from calcdocs.messages import LOCALE_FOLDER

PACKAGE = LOCALE_FOLDER.parent
PO_FILE = LOCALE_FOLDER / "ja" / "LC_MESSAGES" / "calcdocs.po"
MO_FILE = PO_FILE.with_suffix(".mo")
_TEMPLATES = {"tr": 1, "tr_count": 2}  # how many of the first arguments are templates
_SMALL_WORDS = "a|an|the|is|are|was|of|to|in|not|no|has|have|and|or|with|it|its|for|as|be|by|at|must|cannot|from|on"
_WORD = r"(?<![\\\w#<@.-])[A-Za-z][a-z]*,?"
_PROSE = re.compile(
    rf"{_WORD} (?:\{{\}} )?(?:{_SMALL_WORDS})(?![\w=-])|(?<![\\\w#<@.-])(?i:{_SMALL_WORDS}) [a-z]{{2,}}\b"
)


def modules():
    """Each one's name, lines and syntax tree. The starter's scripts are a user's."""
    for path in sorted(PACKAGE.rglob("*.py")):
        if "starter" not in path.parts and path != PACKAGE / "messages.py":
            text = path.read_text(encoding="utf-8")
            yield Path.as_posix(path.relative_to(PACKAGE)), text.split("\n"), ast.parse(text)


def calls(tree):
    """Each call of `tr` or `tr_count`, with the nodes of its templates."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in _TEMPLATES:
            yield node, node.args[: _TEMPLATES[node.func.id]]


def extracted():
    """Each message's id, and the modules that use it."""
    found = {}
    for name, _, tree in modules():
        for _, nodes in sorted(calls(tree), key=lambda call: (call[0].lineno, call[0].col_offset)):
            if all(isinstance(node, ast.Constant) for node in nodes):
                id = nodes[0].value if len(nodes) == 1 else tuple(node.value for node in nodes)
                found.setdefault(id, {})[name] = None
    return found


def unmarked_prose():
    """The places of English that no catalogue reaches. What is not for users says so, with `# not a message`."""
    for name, lines, tree in modules():
        skipped = {node for _, nodes in calls(tree) for node in nodes}
        for node in ast.walk(tree):  # a parent comes before its children
            if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant | ast.JoinedStr):
                skipped.add(node.value)
            elif isinstance(node, ast.Assert) or (
                isinstance(node, ast.stmt) and "# not a message" in lines[node.lineno - 1]
            ):
                skipped.update(ast.walk(node))
            elif isinstance(node, ast.JoinedStr | ast.Constant):
                parts = getattr(node, "values", [node])
                text = "".join(str(part.value) if isinstance(part, ast.Constant) else "{}" for part in parts)
                is_marked = node in skipped or "# not a message" in lines[node.end_lineno - 1]
                if not is_marked and _PROSE.search(text):
                    yield f"{name}:{node.lineno}: {text[:80]}"
                skipped.update(part for part in parts if isinstance(part, ast.Constant))


@cache
def catalogue():
    with PO_FILE.open("rb") as file:
        return read_po(file)


def entries():
    """Each English template, with its translation."""
    for message in catalogue():
        if message.id:
            ids = message.id if message.pluralizable else [message.id]
            yield from ((id, message.string[0] if message.pluralizable else message.string) for id in ids)
