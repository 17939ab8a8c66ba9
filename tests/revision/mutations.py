"""Small random edits of a project's files, made on their text and with no knowledge of calcdocs."""

import ast
import re
from dataclasses import dataclass

OPERATORS = {ast.Add: "+-", ast.Sub: "-+", ast.Mult: "*/", ast.Div: "/*"}
RELATIONS = {ast.LtE: ("<=", ">="), ast.GtE: (">=", "<="), ast.Lt: ("<", ">"), ast.Gt: (">", "<")}
FUNCTIONS = {"max": "min", "min": "max", "round_up": "round_down", "round_down": "round_up", "sin": "cos", "cos": "sin"}
NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")


@dataclass(frozen=True)
class Mutation:
    kind: str
    file: str
    start: int  # in bytes
    end: int
    text: str
    lines: tuple[int, int]  # of its statement, row or paragraph

    def __str__(self):
        return f"{self.kind} at {self.file}:{self.lines[0]} → {self.text!r}"

    def is_at(self, place):
        file, _, line = place.partition(":")
        return file == self.file and (not line or self.lines[0] <= int(line) <= self.lines[1])

    def is_apart_from(self, other):
        return self.file != other.file or self.lines[1] < other.lines[0] or other.lines[1] < self.lines[0]


def applied(files, *mutations):
    """No line moves, so that each mutation keeps its place."""
    files = dict(files)
    for one in sorted(mutations, key=lambda one: -one.start):
        data = files[one.file]
        files[one.file] = data[: one.start] + one.text.encode() + data[one.end :]
    return files


def is_complete(files, mutation):
    """False where a deleted line defined a name that is still used. It saves running such a project to see it fail."""
    gone = re.match(rb"(\w+) = ", files[mutation.file][mutation.start : mutation.end])
    if not (gone and mutation.kind == "deleted line"):
        return True
    rest = applied(files, mutation)[mutation.file]
    return bool(re.search(rb"\b%s = " % gone[1], rest)) or not re.search(rb"\b%s\b" % gone[1], rest)


def mutations_of(files, rng):
    for name, data in files.items():
        reader = next((read for end, read in READERS.items() if name.endswith(end)), None)
        for kind, start, end, text, lines in reader(data, rng) if reader else ():
            if data[start:end] != text.encode():
                yield Mutation(kind, name, start, end, text, lines)


def other_number(typed, rng):
    decimals = len(typed.partition(".")[2])
    changed = float(typed) * rng.choice([0.7, 0.9, 1.1, 1.4])
    text = f"{changed:.{decimals}f}"
    return text if float(text) != float(typed) else f"{float(typed) + 10**-decimals:.{decimals}f}"


def of_script(data, rng):
    starts = [0]
    for line in data.split(b"\n"):
        starts.append(starts[-1] + len(line) + 1)

    def span(node):
        return starts[node.lineno - 1] + node.col_offset, starts[node.end_lineno - 1] + node.end_col_offset

    def between(left, right, old, new):
        at = data.find(old.encode(), span(left)[1], span(right)[0])
        return [(at, at + len(old), new)] if at >= 0 else []

    def visit(statement, lines):
        inner = [one for field in ("body", "orelse") for one in getattr(statement, field, ())]
        is_plain = isinstance(statement, ast.While | ast.FunctionDef) and not getattr(statement, "decorator_list", ())
        first = min(one.lineno for one in (statement, *getattr(statement, "decorator_list", ())))
        own = lines or (first, inner[0].lineno - 1 if inner and not is_plain else statement.end_lineno)
        for one in inner:
            yield from visit(one, own if is_plain or lines else None)
        start, end = span(statement)
        if not inner and not isinstance(statement, ast.Import | ast.ImportFrom):
            yield "deleted line", start, end, "pass" + "\n" * data.count(b"\n", start, end), own
        if not inner and (comment := re.match(rb"\s\s+# ", data[end : starts[statement.end_lineno]])):
            yield "sentence", end + comment.end(), end + comment.end(), "改 ", own
        if isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant | ast.JoinedStr):
            for found in re.finditer("。".encode() + rb"|(?<=[a-z])\.(?=\s)", data[start:end]):
                yield "sentence", start + found.start(), start + found.start(), "等", own
            return
        is_check = data[start:end].startswith((b"check(", b"require("))
        heads = [child for child in ast.iter_child_nodes(statement) if child not in inner]
        texts = {
            part for head in heads for one in ast.walk(head) if isinstance(one, ast.JoinedStr) for part in ast.walk(one)
        }
        for node in (part for head in heads for part in ast.walk(head) if part not in texts):
            for kind, *edit in of_node(node):
                yield "limit" if is_check else kind, *edit, own

    def of_node(node):
        if isinstance(node, ast.Constant) and NUMBER.fullmatch(typed := data[slice(*span(node))].decode()):
            yield "number", *span(node), other_number(typed, rng)
        elif isinstance(node, ast.BinOp) and type(node.op) in OPERATORS:
            yield from (("operator", *one) for one in between(node.left, node.right, *OPERATORS[type(node.op)]))
        elif isinstance(node, ast.Compare) and type(node.ops[0]) in RELATIONS:
            found = between(node.left, node.comparators[0], *RELATIONS[type(node.ops[0])])
            yield from (("operator", *one) for one in found)
        elif isinstance(node, ast.Call) and getattr(node.func, "id", "") in FUNCTIONS:
            yield "operator", *span(node.func), FUNCTIONS[node.func.id]

    for statement in ast.parse(data).body:
        yield from visit(statement, None)


def numbered_lines(data):
    start = 0
    for number, line in enumerate(data.split(b"\n"), 1):
        yield number, start, line.rstrip(b"\r")
        start += len(line) + 1


def of_table(data, rng):
    rows = [row for row in numbered_lines(data) if row[2] and not row[2].startswith(b"#")][1:]
    for number, start, line in rng.sample(rows, min(len(rows), 30)):
        yield "deleted line", start, start + len(line), "", (number, number)
        for cell in re.finditer(rb"[^,]+", line):
            typed = cell[0].decode(errors="replace")
            if NUMBER.fullmatch(typed):
                yield "cell", start + cell.start(), start + cell.end(), other_number(typed, rng), (number, number)
            else:
                yield "cell", start + cell.end(), start + cell.end(), "b", (number, number)


def of_template(data, rng):
    """A paragraph is listed at its first line."""
    first = 1
    for number, start, line in numbered_lines(data):
        first = number + 1 if not line.strip() else first
        if line.strip():
            yield "deleted line", start, start + len(line), "", (first, number + 1)
        for found in re.finditer("。".encode() + rb"|(?<=[a-z])\.(?=\s|$)", line):
            yield "sentence", start + found.start(), start + found.start(), "等", (first, number)


def of_style(data, rng):
    for found in re.finditer(rb"[0-9.]+(?=pt)", data):
        yield "number", *found.span(), other_number(found[0].decode(), rng), (1, 1)


READERS = {".py": of_script, ".csv": of_table, "report.md": of_template, ".css": of_style}
