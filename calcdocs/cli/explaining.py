"""The tree from a value or a check down to its inputs, as lines of text."""

import textwrap
import unicodedata
from collections import Counter, deque
from collections.abc import Iterator

from calcdocs.cli.terminal import check_sides
from calcdocs.errors import CalcError, did_you_mean
from calcdocs.messages import joined, shown, tr
from calcdocs.record.model import Check, Object, Record, Value, without_rows

_DEEPEST = 12  # a longer chain goes on in a tree of its own, so that the lines stay on the screen
_MANY_ROWS = 5
_MOST_CELLS = 100
_LONGEST_LINE, _WIDTH = 200, 100
_MARKS = {"assumed": tr("assumed"), "chart": tr("read from a chart")}
_ABOVE, _BELOW = tr("  (see above)"), tr("  (see below)")
_INPUT = tr("input")
_DIGESTS = {
    "code": tr("Python code"),
    "module": tr("Python code"),
    "file": tr("file"),
    "rows": tr("which rows there are"),
}

Node = Value | Object | Check
_Statement = tuple[str, ...]
_Rows = dict[str | _Statement, tuple[str, str]]  # each table and statement above a node → its table and row there


def explain(record: Record, id: str, *, in_full: bool = False) -> Iterator[str]:
    """Unless `in_full`, most rows of a long table are left out, but nothing that they use. A long line is cut."""
    roots = _find(record, id)
    tree = _Tree(record, [node for _, node in roots], in_full)
    yield from tree.lines(roots)
    if rest := list(tree.rest()):
        yield from ("", tr("The rows that are left out also use:"), *rest)


def _find(record: Record, typed: str) -> list[tuple[str, Node]]:
    """A check may have the id of a value. Both are then explained."""
    nodes: list[tuple[str, Node]] = [(check.id, check) for check in record.checks]
    nodes += [*record.values.items(), *record.objects.items()]
    plain = unicodedata.normalize("NFKC", typed.strip())
    found = [(id, node) for id, node in nodes if id == typed]
    if found := found or [(id, node) for id, node in nodes if unicodedata.normalize("NFKC", id) == plain]:
        return found
    ids = list(dict.fromkeys(id for id, node in nodes if "[" in typed or not node.table))
    named = [id for id in ids if id.casefold().endswith(f".{plain.casefold()}")]
    named += [id for id, node in nodes if plain and plain == _description(node) and id not in named]
    hint = (
        tr("Did you mean {names}? ", names=joined(tr(" or "), map(repr, named[:5])))
        if named
        else did_you_mean(plain, ids)
    )
    raise CalcError(
        tr("There is no value or check with the id {typed!r}.", typed=typed),
        hint + tr("An id is script.name; results.json lists them all."),
    )


class _Tree:
    def __init__(self, record: Record, roots: list[Node], in_full: bool) -> None:
        self._record = record
        self._in_full = in_full
        self._behind = _behind(record, roots)
        runs = Counter(_statement(entry) for entry in self._behind.values() if entry.table and entry.kind != "input")
        self._repeated = set() if in_full else {one for one, count in runs.items() if count > _MANY_ROWS}
        self._worked: set[_Statement] = set()
        self._explained: set[str] = set()
        self._deferred: set[str] = set()

    def lines(self, roots: list[tuple[str, Node]], *, tersely: bool = False) -> Iterator[str]:
        """`tersely` works no repeated statement a second time."""
        waiting: deque[tuple[str, Node, _Rows]] = deque((id, node, {}) for id, node in roots)
        while waiting:
            yield from self._tree(waiting, tersely)
            yield from [""] * bool(waiting)

    def rest(self) -> Iterator[str]:
        """What only the rows that were left out use: a branch that they took, other values, and their own cells."""
        columns: dict[tuple[str, str], list[str]] = {}
        for id, entry in self._behind.items():
            if entry.table and entry.kind == "input":
                columns.setdefault((without_rows(id), entry.source.rpartition(":")[0]), []).append(id)
            elif id not in self._explained and not (entry.table and _statement(entry) in self._worked):
                yield from self.lines([(id, entry)], tersely=True)
        order = {id: at for at, id in enumerate((*self._record.values, *self._record.objects))}
        for (_, file), all_ids in columns.items():
            if ids := sorted(set(all_ids) - self._explained, key=order.__getitem__):
                yield from _column(ids, [self._behind[id] for id in ids], file)

    def _tree(self, waiting: deque[tuple[str, Node, _Rows]], tersely: bool) -> Iterator[str]:
        """Without recursion, since a chain may be thousands of steps long. What is too deep is added to `waiting`."""
        id, root, within = waiting.popleft()
        self._deferred.discard(id)
        stack: list[tuple[str, Node | None, str, str, int, _Rows]] = [(id, root, "", "", 0, within)]
        while stack:
            id, node, branch, trunk, depth, within = stack.pop()
            if node is None:
                yield branch + id
            elif depth and id in self._explained:
                yield f"{branch}{id} = " + _shown(node) + (_BELOW if id in self._deferred else _ABOVE)
            elif depth and self._is_more_of_the_same(node, within, tersely):
                yield f"{branch}{id} = " + _shown(node) + tr("  (likewise; --all shows every row)")
            elif depth >= _DEEPEST and node.uses:
                self._explained.add(id)
                self._deferred.add(id)
                waiting.append((id, node, within))
                yield f"{branch}{id} = " + _shown(node) + _BELOW
            else:
                if not isinstance(node, Check):
                    self._explained.add(id)
                    self._worked.add(_statement(node))
                    if node.table:
                        within = within | dict.fromkeys((node.table, _statement(node)), (node.table, node.row))
                children = self._children(node)
                yield branch + _headline(id, node)
                yield from (trunk + ("│  " if children else "   ") + self._cut(line) for line in _working(node))
                for at, child in enumerate(reversed(children)):
                    forks = ("├─ ", "│  ") if at else ("└─ ", "   ")
                    entry = self._record.entry(child)
                    stack.append((child, entry, trunk + forks[0], trunk + forks[1], depth + 1, within))

    def _is_more_of_the_same(self, node: Node, within: _Rows, tersely: bool) -> bool:
        """Whether one row of a long table has led to another, at a statement that has been worked already."""
        if isinstance(node, Check) or (statement := _statement(node)) not in self._repeated:
            return False
        row = (node.table, node.row)
        is_other_row = any(within.get(key, row) != row for key in (node.table, statement))
        return statement in self._worked and (tersely or is_other_row)

    def _children(self, node: Node) -> list[str]:
        """Ids, and perhaps a remark on those left out."""
        uses = list(dict.fromkeys(node.uses))
        rows = {id: (entry.table, entry.row) for id in uses if (entry := self._record.entry(id)) and entry.table}
        keys = list(dict.fromkeys(rows.values()))
        if self._in_full or len(keys) <= _MANY_ROWS:
            return uses
        hidden = [id for id, key in rows.items() if key not in (keys[0], keys[-1])]
        left_out = set(hidden)
        kept = [id for id in uses if id not in left_out]
        at = uses.index(hidden[0])
        return [*kept[:at], tr("... {count} more rows (--all shows them)", count=len(keys) - 2), *kept[at:]]

    def _cut(self, line: str) -> str:
        line = " ".join(line.splitlines())
        return line if self._in_full or len(line) <= _LONGEST_LINE else f"{line[:140]} ... {line[-50:]}"


def _behind(record: Record, roots: list[Node]) -> dict[str, Value | Object]:
    """All that the roots depend on, the nearest first."""
    found: dict[str, Value | Object] = {}
    waiting = deque(id for root in roots for id in root.uses)
    while waiting:
        id = waiting.popleft()
        if id not in found and (entry := record.entry(id)):
            found[id] = entry
            waiting += entry.uses
    return found


def _statement(entry: Value | Object) -> _Statement:
    """What a value has in common with its like in the other rows."""
    return entry.source, entry.name, entry.expression, entry.formula


def _column(ids: list[str], cells: list[Value | Object], file: str) -> list[str]:
    """The inputs of one column, side by side."""
    numbers = [cell for cell in cells if isinstance(cell, Value)]
    has_one_unit = len(numbers) == len(cells) and len({one.unit for one in numbers}) == 1
    texts = [one.shown for one in numbers] if has_one_unit else list(map(_shown, cells))
    if len(texts) > _MOST_CELLS:
        texts[_MOST_CELLS - 1 : -1] = [tr("... {count:,} more (--all shows them)", count=len(texts) - _MOST_CELLS)]
    values = f"= {', '.join(map(shown, texts))} {cells[0].unit * has_one_unit}"
    names = ids[0] if len(ids) == 1 else tr("{first} to {last}", first=ids[0], last=ids[-1])
    return [
        names + f"  [{file}; " + _INPUT + "]",
        *textwrap.wrap(values, _WIDTH, initial_indent="   ", subsequent_indent=" " * 5),
    ]


def _description(node: Node) -> str:
    return node.title if isinstance(node, Check) else node.description


def _shown(node: Node) -> str:
    if isinstance(node, Check):
        return "OK" if node.ok else "NG"
    if isinstance(node, Value):
        return f"{node.shown} {node.unit}".strip()
    if node.form == "text":
        return f'"{node.value}"'
    if node.form in ("array", "column", "table") and isinstance(node.value, list | tuple):
        count = len(node.value)
        sizes = {
            "array": tr("array of {count}", count=count),
            "column": tr("column of {count}", count=count),
            "table": tr("table of {count}", count=count),
        }
        return sizes[node.form] + tr(" in {unit}", unit=node.unit) * bool(node.unit)
    return _DIGESTS.get(node.form) or str(node.value)


def _headline(id: str, node: Node) -> str:
    remarks = [node.source]
    if isinstance(node, Check):
        remarks += [tr("ratio {ratio:.3f}", ratio=node.ratio)] if node.ratio is not None else []
        remarks += [tr("accepted: {reason}", reason=node.accepted)] * bool(node.accepted)
    else:
        remarks += [_INPUT] * (node.kind == "input") + [tr("set by --set")] * node.overridden
        remarks += [joined(": ", filter(None, (_MARKS[node.mark], node.mark_note)))] if node.mark else []
        remarks += filter(None, [node.remark])
    if cited := node.citation:
        remarks.append(":".join(filter(None, (cited.key and f"@{cited.key}", cited.clause))))
    value = f"{id}{':' if isinstance(node, Check) else ' ='} " + _shown(node)
    return joined("  ", filter(None, (value, _description(node), "[" + joined("; ", remarks) + "]")))


def _working(node: Node) -> list[str]:
    if isinstance(node, Check):
        return list(filter(None, (node.expression, *map(check_sides, node.comparisons))))
    if node.kind == "input":
        return []
    steps = (node.expression, node.formula, node.substitution if isinstance(node, Value) else "")
    return [f"= {step}" for step in dict.fromkeys(steps) if step]
