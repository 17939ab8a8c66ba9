"""Tells what the author edited from what followed, and leads each change back to its edits.

A cause travels only through values that changed: an edit that a rounding absorbs causes nothing beyond it.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence

from calcdocs.record.model import Check, Value
from calcdocs.revision.edits import Causes, Edit, Kind, Pair
from calcdocs.revision.matching import Matching
from calcdocs.revision.outline import Item, Outline
from calcdocs.revision.sameness import callee, in_unit, names_in, normal_form, same_value, shape
from calcdocs.revision.statements import Difference, Placed
from calcdocs.revision.undoing import Undoing
from calcdocs.units.digits import last_unit
from calcdocs.units.registry import nearly_equal

# What is left of subtracting two equal numbers, relative to them.
_RESIDUE = 1e-12
_CODE: dict[str, Kind] = {"code": "code", "module": "module", "file": "file"}
_WORDS = ("text", "source of", "symbols of")  # not a message
_HOLDERS = ("table", "loop", "other")


_NONE: Causes = frozenset()


class Tracing:
    """`causes` has every item that changed: the new one, or the old one if it was removed."""

    def __init__(
        self, old: Outline, new: Outline, matching: Matching, differing: Sequence[Difference], given: Sequence[Edit]
    ) -> None:
        """`differing` are the statements that differ. `given` are the edits that have no entry."""
        self._differing = differing
        self.edits = {edit.item: edit for edit in given}
        self.guessed: set[Edit] = set()  # for want of any edit that explains a change
        self.causes: dict[Item, Causes] = {}
        self._setting = frozenset(edit for edit in given if not edit.item.statement)
        self._statements = [edit for edit in given if edit.item.statement and _can_change_values(edit)]
        self._carried = new.record.rounding == "carried"
        self._undoing = Undoing(self.causes, self._carried)
        self._matching = matching
        self._detailed = old.record.statements is not None and new.record.statements is not None
        self._other_version = old.record.calcdocs != new.record.calcdocs
        self._olds = set(old.root.walk())
        self._tests = {
            is_old: {test for item in outline.items.values() if item.entry for test in item.entry.branch}
            for is_old, outline in ((True, old), (False, new))
        }
        self._rewritten: dict[Item, bool] = {}
        self.items = [*list(new.root.walk())[1:], *(item for item in list(old.root.walk())[1:] if not item.twin)]
        for item, sources in _upstream_first(self.items, self._sources):
            upstream = self._causes_of(sources)
            if found := self._judge_kept(item, upstream) if item.twin else self._judge_lone(item, upstream):
                self.causes[item] = found

    def pair(self, item: Item) -> Pair:
        return Pair(item, item.twin) if item in self._olds else Pair(item.twin, item)

    def unconfirmed(self, item: Item) -> Causes:
        """The causes of which it is not known that undoing them would change it."""
        causes = self.causes.get(item, _NONE)
        if len(causes) < 2:
            return _NONE
        if item.form != "check" or not item.twin:
            return causes - self._undoing.confirmed.get(item, _NONE)
        sides = (self.causes[one] - self.unconfirmed(one) for one in item.operands if one in self.causes)
        return causes.difference([self.edits.get(item)], *sides)

    def _current(self, item: Item) -> Item:
        return item.twin if item.twin and item in self._olds else item

    def _causes_of(self, items: Iterable[Item]) -> Causes:
        return _NONE.union(*(self.causes[item] for item in items if item in self.causes))

    def _sources(self, item: Item) -> list[Item]:
        """The items whose causes can be this one's."""
        if old := item.twin:
            # What chose a branch is no cause if it chose the same one.
            same_way = item.entry and old.entry and item.entry.branch == old.entry.branch and item.code == old.code
            same_way = same_way and not getattr(item.entry, "arithmetic", "")  # undoing its causes will tell
            before, after = (one.operands if same_way else [*one.uses, *one.operands] for one in (old, item))
            # What is no longer used counts if it is gone, or has dropped out of a sum.
            lost = (used for used in before if not used.twin or used.row is not None)
            return [*after, *map(self._current, lost)]
        if whole := _added_with(item):
            return [whole]
        if item.is_input and item.form in ("table", "column"):
            return []
        sources = [self._current(used) for used in item.outside_uses()]
        if item.form != "row" or not item.parent:
            return sources
        holder = self._current(item.parent)
        if holder.form == "table":
            made_from = (used for column in holder.uses for used in column.uses if used.column is not column)
            return [] if holder.is_input else list(dict.fromkeys(made_from))
        return [used for used in sources if not used.twin and (used.row or used.name.startswith("["))] or [holder]

    def _edit(self, item: Item, kind: Kind) -> Causes:
        pair = self.pair(item)
        parts = (one.entry.library for one in (pair.new, pair.old) if one and one.entry)
        library = next(filter(None, parts), "calcdocs") if kind == "library" else ""
        return frozenset([self.edits.setdefault(item, Edit(pair.old, pair.new, kind, library))])

    def _judge_lone(self, item: Item, upstream: Causes) -> Causes:
        """For an item that only one of the records has."""
        entry = item.entry
        if _added_with(item):
            return upstream
        if entry is None:
            return upstream or self._edit(item, "row")
        if owner := self._edited_owner(item) | self._edited_statements(item):
            return upstream | owner
        if self._is_untouched(item) and (causes := upstream or self._remote_causes(item)):
            return causes  # its statement is in both, and ran only in one
        if upstream and any(test not in self._tests[item not in self._olds] for test in entry.branch):
            return upstream  # another branch ran
        if upstream and self._ran_for_other_rows(item):
            return upstream
        if upstream and item.parent and item.parent.form == "array" and not item.is_input:
            return upstream  # a list that was worked out has another length
        if entry.library and item.parent and item.parent.parent and not getattr(entry, "formula", ""):
            if upstream and not self._other_version:
                return upstream
            return upstream | self._edit(item, "library")
        is_typed_in = item.is_input and (item.form in _CODE or item.column or getattr(item.parent, "is_input", False))
        if not (entry.expression or is_typed_in or item.form == "check"):
            return upstream  # a part of something else, which is recorded only if it is used
        kinds: dict[str, Kind] = {"check": "check", "column": "column", **_CODE}
        return upstream | self._edit(item, kinds.get(item.form, "input" if item.is_input else "formula"))

    def _is_untouched(self, item: Item) -> bool:
        """Whether it is known that the author has not edited the statement behind it."""
        entry = item.entry
        if not (entry and self._detailed) or item.form in _CODE or ".py:" not in entry.source.lower():
            return False
        own = (difference[item not in self._olds] for difference in self._differing)
        codes = (item.code, getattr(entry, "formula", ""))
        is_edited = any(one.covers(entry.source) or one.statement.code in codes for one in own if one)
        return not is_edited and not (entry.library and self._other_version)

    def _ran_for_other_rows(self, item: Item) -> bool:
        """A step of a choice's condition, for a candidate that only one of the records has."""
        stem, bracket, _ = item.name.rpartition("[")
        siblings = item.parent.twin.children if bracket and item.parent and item.parent.twin else []
        code = item.entry and item.entry.expression
        return any(one.name.startswith(f"{stem}[") and one.entry and one.entry.expression == code for one in siblings)

    def _judge_kept(self, new: Item, upstream: Causes) -> Causes:
        old = new.twin
        if not old or not old.entry or not new.entry:
            return _NONE
        # A typed table's text or blank may come from a variable.
        follows = (new.column or new.form == "column") and upstream and self._is_untouched(new)
        own = _NONE if follows else self._own_causes(old, new)
        if new in self._matching.reordered:
            own |= self._edit(new, "order")
        if _is_transparent(new):
            return own | upstream
        if not self._differs(old, new, bool(own), bool(upstream)):
            return _NONE
        if new.form == "rows":
            return frozenset(edit for edit in upstream if edit.kind != "input") or upstream
        if not new.is_input or not own:
            own |= self._edited_statements(new)
        if not (new.is_input or new.form == "check" or (isinstance(new.entry, Value) and new.entry.arithmetic)):
            upstream |= self._edited_arguments(new)
        if self._setting and (not new.is_input or not own):
            return own | upstream | self._setting
        return self._undoing.sifted(new, own, upstream) or self._remote_causes(new) or self._unexplained(old, new)

    def _edited_arguments(self, item: Item) -> Causes:
        """Of the calls that it is in, where what was edited has no entry to travel by: a typed list, or a text."""
        found = _NONE
        for owner in (one for one in item.ancestors() if callee(one.code)):
            edit, arguments = (
                self._edit_of_call(owner),
                (one for one in owner.children if one.entry and not one.entry.expression),
            )
            if edit and not any(edit == self.causes.get(one) for one in arguments if one.is_input):
                found |= edit
        return found

    def _edited_statements(self, item: Item) -> Causes:
        """Those without entries that it stands in, is chosen by or names."""
        if not self._statements or not item.entry:
            return _NONE
        entry, at = item.entry, 0 if item in self._olds else 1
        named = {*names_in(item.code), *(callee(one.code) for one in item.ancestors())}

        def reaches(placed: Placed) -> bool:
            if placed.statement.head == "if":
                return any(test == placed.statement.code for test, _ in entry.branch)
            if placed.altered and any(placed.altered in names_in(one.code) for one in (item, *item.ancestors())):
                return True
            is_in_scope = entry.source.startswith(f"{placed.file}:") or not placed.statement.head.endswith("=")
            return placed.covers(entry.source) or (placed.name in named - {""} and is_in_scope)

        sides = ((edit, (edit.old, edit.new)[at] or edit.item) for edit in self._statements)
        return frozenset(edit for edit, side in sides if side.statement and reaches(side.statement))

    def _own_causes(self, old: Item, new: Item) -> Causes:
        """The edit of this very statement, or of the statement that it is a part of."""
        before, after = old.entry, new.entry
        assert before and after
        for (one, held), (other, holds) in zip(before.branch, after.branch, strict=False):
            if not self._same_code(one, other, old, new):
                return self._edit(new, "condition")
            if held != holds:
                return _NONE  # another statement ran, which is no edit
        kind = self._kind_of_edit(old, new)
        if kind is None:
            return _NONE
        if kind == "rounding":
            return self._edit(new, kind)
        return self._edited_owner(new) or self._edit(new, kind)

    def _kind_of_edit(self, old: Item, new: Item) -> Kind | None:
        before, after = old.entry, new.entry
        assert before and after
        in_library = bool(before.library and after.library)
        rounds_otherwise = not self._setting and _is_carried_otherwise(before, after)
        if old.is_input and new.is_input:
            if new.form == "other":
                return None if new.children or before.expression == after.expression else "input"
            if _is_transparent(new) or same_value(before, after) or _is_renumbering(old, new):
                return None
            # The code that reads a sheet of inputs stays the same when its cell is edited.
            is_unedited = ".py:" in after.source.lower() or getattr(before, "shown", 0) == getattr(after, "shown", 1)
            if old.code == new.code != "" and is_unedited and (rounds_otherwise or self._setting):
                return "rounding" if rounds_otherwise else None
            return "library" if in_library else _CODE.get(new.form, "input")
        if _acceptance_changed(before, after):
            return "check"
        formulas = getattr(before, "formula", ""), getattr(after, "formula", "")
        if in_library and new.form in _HOLDERS and not any(formulas):
            return None  # how the library gathers its values is no edit. Its results will tell
        if self._is_rewritten(new):
            return "library" if in_library and not any(formulas) else "check" if new.form == "check" else "formula"
        if not self._same_code(*formulas, old, new):
            return "library" if before.library or after.library else "formula"
        if rounds_otherwise:
            return "rounding"
        return "formula" if not self._detailed and _reads_another_column(old, new) else None

    def _is_rewritten(self, new: Item) -> bool:
        if new not in self._rewritten:
            old = new.twin
            assert old and old.entry and new.entry
            texts = (old.code, new.code) if old.code and new.code else (old.entry.expression, new.entry.expression)
            self._rewritten[new] = old.is_input != new.is_input or not self._same_code(*texts, old, new)
        return self._rewritten[new]

    def _same_code(self, before: str, after: str, old: Item, new: Item) -> bool:
        if before == after or normal_form(after) in (normal_form(before), normal_form(before, self._matching.names)):
            return True
        if shape(before) != shape(after):
            return False
        # Only names differ. They may be a loop's or a formula's own names for the same things.
        olds, news = ([used for used in one.outside_uses() if used.twin or not used.row] for one in (old, new))
        return [used.twin for used in olds] == news

    def _edited_owner(self, item: Item) -> Causes:
        """An argument, a check's limit and a list's element are edited where their statement is."""
        assert item.entry is not None
        for ancestor in item.ancestors():
            owner = self._current(ancestor)
            if owner.is_input or not (owner.entry and owner.twin and owner.twin.entry) or not self._is_rewritten(owner):
                continue
            other_function = callee(owner.entry.expression) != callee(owner.twin.entry.expression)
            is_part = not item.entry.expression or owner.form in ("check", "array")
            if is_part or (owner.form != "loop" and (other_function or not item.twin)):
                return self._own_causes(owner.twin, owner)
        return _NONE

    def _differs(self, old: Item, new: Item, edited: bool, has_causes: bool) -> bool:
        before, after = old.entry, new.entry
        if isinstance(before, Check) and isinstance(after, Check):
            ratios = before.ratio or 0, after.ratio or 0
            moved = not nearly_equal(*ratios) or before.comparisons != after.comparisons
            return (before.ok, before.fails) != (after.ok, after.fails) or edited or (has_causes and moved)
        if same_value(before, after) or _is_renumbering(old, new):
            return False
        if new.is_input or not (isinstance(before, Value) and isinstance(after, Value)):
            return True
        earlier = in_unit(before.value, before.unit, after.unit)
        operands = (used.entry for used in new.uses if isinstance(used.entry, Value))
        size = max((abs(in_unit(one.value, one.unit, after.unit) or 0) for one in operands), default=0)
        size = size if edited or has_causes else max(size, 1)
        return earlier is None or max(abs(earlier), abs(after.value)) > _RESIDUE * size

    def _remote_causes(self, item: Item) -> Causes:
        """Edits whose effect on the way here was too small to count, and rows that were reordered or renamed."""
        seen, waiting = {item}, [item]
        while waiting:
            one = waiting.pop()
            table = one.column.parent if one.column and one.column.parent in self._matching.reordered else None
            fresh = {*one.uses, *([table] if table else [])} - seen
            seen |= fresh
            waiting += fresh
        reordered = (self._edit(table, "order") for table in seen & self._matching.reordered)
        seen = set(map(self._current, seen))
        found = frozenset(self.edits[one] for one in seen if one in self.edits).union(*reordered)
        keys = (one for one in seen if one.column and one.twin and not same_value(one.twin.entry, one.entry))
        return found or _NONE.union(*(self._edit(one, "input") for one in keys if one.is_input))

    def _unexplained(self, old: Item, new: Item) -> Causes:
        assert old.entry and new.entry
        for causes in (self._edited_owner(new), *map(self._edit_of_call, new.ancestors())):
            if causes:
                return causes
        steps = {(one.unit, last_unit(one.shown)) for one in (old.entry, new.entry) if isinstance(one, Value)}
        if self._carried and len(steps) > 1:
            return self._edit(new, "rounding")
        if self._statements:
            return frozenset(self._statements)
        kind: Kind = "library" if new.entry.library or self._other_version else "untraced"
        if old.entry.branch != new.entry.branch:
            kind = "condition"
        elif [used.twin for used in old.uses] != new.uses:
            kind = "formula"
        self.guessed |= (guess := self._edit(new, kind))
        return guess

    def _edit_of_call(self, owner: Item) -> Causes:
        rewritten = owner.twin and owner.entry and not owner.is_input and self._is_rewritten(owner)
        return self._own_causes(owner.twin, owner) if rewritten and owner.twin else _NONE


def _upstream_first(items: list[Item], sources_of: Callable[[Item], list[Item]]) -> Iterator[tuple[Item, list[Item]]]:
    """Each item with its sources, after all of them. A chain may be far longer than Python's stack."""
    seen: set[Item] = set()
    for start in items:
        stack: list[tuple[Item, list[Item] | None]] = [(start, None)]
        while stack:
            item, sources = stack.pop()
            if sources is not None:
                yield item, sources
            elif item not in seen:
                seen.add(item)
                sources = sources_of(item)
                stack += [(item, sources), *((source, None) for source in sources if source not in seen)]


def _can_change_values(edit: Edit) -> bool:
    statement = edit.item.statement.statement if edit.item.statement else None
    if not statement or edit.kind in ("requirement", "range") or statement.head.startswith(_WORDS):
        return False
    return not (edit.old and edit.new) or edit.old.code != edit.new.code or bool(statement.within)


def _added_with(item: Item) -> Item | None:
    """The row, call or column that it came or went with."""
    return next((whole for whole in (item.parent, item.column) if whole and whole.parent and not whole.twin), None)


def _is_carried_otherwise(old: object, new: object) -> bool:
    return isinstance(old, Value) and isinstance(new, Value) and old.carried != new.carried and not same_value(old, new)


def _acceptance_changed(old: object, new: object) -> bool:
    """Not where the value has only gone beyond its reach."""
    if not (isinstance(old, Check) and isinstance(new, Check)) or old.reach == new.reach != "":
        return False
    return old.ok == new.ok and old.fails != new.fails


def _is_transparent(item: Item) -> bool:
    """It has changed exactly when its parts have."""
    if item.form == "array":
        return any(used.parent is item for used in item.uses)
    return item.form in _HOLDERS or (item.form == "column" and bool(item.uses) and item.is_input)


def _is_renumbering(old: Item, new: Item) -> bool:
    """A cell that holds its row's key."""
    keys = [one.parent.name for one in (old, new) if one.column and one.parent]
    texts = [getattr(one.entry, "shown", None) or getattr(one.entry, "value", None) for one in (old, new)]
    return keys == texts


def _reads_another_column(old: Item, new: Item) -> bool:
    """`D = row["…"]` is no entry, so an edit of it shows only in what the results use."""
    if len(old.uses) != len(new.uses) or any(used.form == "text" and not used.column for used in new.uses):
        return False
    return any(
        one.twin and one.column and other.column and one.twin is not other and one.twin.parent is other.parent
        for one, other in zip(old.uses, new.uses, strict=True)
    )
