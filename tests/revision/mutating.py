"""Edits the examples at random, alone and in pairs, and judges each comparison by undoing its edits.

`python -m tests.revision.mutating 1000` prints each fault, and the figures that docs/revisions.md gives.
"""

import math
import random
import sys
import tempfile
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import combinations
from multiprocessing import Pool
from pathlib import Path

from calcdocs.document.compose import compose
from calcdocs.errors import CalcError
from calcdocs.output.html import render_html
from calcdocs.project.folder import open_project
from calcdocs.revision.comparison import Comparison
from calcdocs.revision.report import with_report
from calcdocs.script.run import run_project
from calcdocs.units.measures import to_si
from tests.revision.mutations import applied, is_complete, mutations_of

EXAMPLES = Path(__file__).parents[2] / "projects"
STYLE = {"templates/extra.css": b"h2 { margin-top: 14.0pt; }\n"}
BATCH = 24


@dataclass
class State:
    record: object
    outcomes: dict  # by id: a number in SI, or a check's verdict and sides


class Example:
    def __init__(self, name, folder):
        self.folder = folder / name
        paths = (path for path in (EXAMPLES / name).rglob("*") if path.is_file() and "__pycache__" not in path.parts)
        self.files = {path.relative_to(EXAMPLES / name).as_posix(): path.read_bytes() for path in sorted(paths)} | STYLE
        # A random edit is often a slip, which must not keep it from being compared.
        self.files["project.toml"] = self.files["project.toml"].replace(b'slips = "error"', b"")
        self.base = self.state()

    def calculated(self, *mutations):
        for name, data in applied(self.files, *mutations).items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).write_bytes(data)
        project = open_project(self.folder)
        return with_report(run_project(project), project), project

    def state(self, *mutations):
        """None if the project no longer runs."""
        try:
            record = self.calculated(*mutations)[0].record
        except CalcError:
            return None
        outcomes = {id: to_si(value.value, value.unit) for id, value in record.values.items()}
        for check in record.checks:
            sides = [(one.value, one.relation, one.limit) for one in check.comparisons]
            sides += [f"{outcomes[id]:.10g}" for id in check.operands or check.uses if id in record.values]
            outcomes[f"check:{check.id}"] = check.ok, sides, check.expression, check.fails
        return State(record, outcomes)

    def page(self, *mutations):
        try:
            return render_html(compose(*self.calculated(*mutations)))
        except CalcError as error:
            return error.cause


def differs(one, other):
    if isinstance(one, float | int) and isinstance(other, float | int):
        return not math.isclose(one, other, rel_tol=1e-9)
    return one != other


def places_listed(comparison):
    places = {comparison.place_of(edit) for edit in comparison.edits}
    for text in comparison.texts:
        parts = (text.old, text.new, text.item and text.item.entry)
        places |= {text.id, *(getattr(part, "source", "") for part in parts)}
    for pair in (*comparison.renames, *comparison.restated):
        places |= {one.entry.source for one in (pair.item, *pair.item.cells()) if one.entry}
    return places


def is_masked(example, one, mutations, state, alone):
    """Whether the other mutation has taken this one's line out of the calculation."""
    others = [other for other in mutations if other is not one]
    return bool(others) and (example.page(*mutations), state.outcomes) == (
        example.page(*others),
        alone[others[0]].outcomes,
    )


def judged(example, mutations, state, alone):
    """Counts and faults. `alone` is the state with each mutation by itself."""
    comparison, counts, faults = Comparison(example.base.record, state.record), Counter(), defaultdict(list)
    places = places_listed(comparison)
    for one in mutations:
        if any(map(one.is_at, places)):
            counts["edits listed at their place"] += 1
        elif (example.page(one) == example.page() and alone[one].outcomes == example.base.outcomes) or is_masked(
            example, one, mutations, state, alone
        ):
            counts["edits that change nothing, not listed"] += 1
        else:
            faults["edit missed"].append(str(one))
    made_by = {edit: [one for one in mutations if one.is_at(comparison.place_of(edit))] for edit in comparison.edits}
    if strays := [f"{edit.kind} {edit.id}" for edit, makers in made_by.items() if not makers]:
        faults["edit invented"] = strays
    for change in comparison.of_form("number", "check"):
        if not (change.old and change.new):
            continue
        named = {one for edit in change.causes for one in made_by[edit]}
        sure = {one for edit in change.causes if edit not in change.unconfirmed for one in made_by[edit]}
        sure = named if len(named) == 1 else sure
        was, now = example.base.outcomes.get(change.old.key), state.outcomes.get(change.new.key)
        for one in mutations if was is not None else ():
            (rest,) = [alone[other] for other in mutations if other is not one] or [example.base]
            undone = rest.outcomes.get(
                change.new.key if rest.outcomes.keys() == state.outcomes.keys() else change.old.key
            )
            by_itself = alone[one].outcomes.get(change.old.key)
            is_true = differs(undone, now) or differs(by_itself, was)
            counts["causes named"] += one in sure
            if one in named - sure:
                counts[f"causes named with a doubt, {'true' if is_true else 'false'}"] += 1
            elif one in named and not is_true:
                faults["cause false"].append(f"{change.item.id} <- {one}")
            elif (
                one not in named
                and differs(undone, now)
                and change.old.key == change.new.key
                and _same_rows(rest, state)
            ):
                faults["cause left out"].append(f"{change.item.id} <- {one}")
    counts += {kind: len(found) for kind, found in faults.items()}
    counts += {f"trials with {kind}": 1 for kind in faults}
    title = f"{example.folder.name}: {' and '.join(map(str, mutations))}"
    return counts, [f"{title}\n    {kind} ({len(found)}): {'; '.join(found[:3])}" for kind, found in faults.items()]


def _same_rows(one, other):
    """Where a row has gone, an id may mean another row in each."""
    return one.outcomes.keys() == other.outcomes.keys()


def trials(name, seed, count, folder):
    """Half of them single edits, and half pairs of those, by preference pairs that reach the same values."""
    rng, example = random.Random(f"{name} {seed}"), Example(name, folder)
    by_kind = defaultdict(list)
    for one in mutations_of(example.files, rng):
        by_kind[one.kind].append(one)
    alone, counts, faults = {}, Counter(), []

    def judge(mutations, state):
        found = judged(example, mutations, state, alone)
        counts.update(found[0] + Counter(["trials", "pairs" if mutations[1:] else "single edits"]))
        faults.extend(found[1])

    while len(alone) < count // 2:
        one = rng.choice(by_kind[rng.choice([*sorted(by_kind), "number", *({"cell"} & by_kind.keys())])])
        if one not in alone and is_complete(example.files, one) and (state := example.state(one)):
            alone[one] = state
            counts[f"of kind {one.kind}"] += 1
            judge([one], state)
    base = example.base.outcomes
    reach = {one: {id for id in base if differs(base[id], state.outcomes.get(id))} for one, state in alone.items()}
    pairs = [pair for pair in combinations(alone, 2) if pair[0].is_apart_from(pair[1])]
    for pair in sorted(pairs, key=lambda pair: rng.random() - 0.9 * bool(reach[pair[0]] & reach[pair[1]])):
        if counts["trials"] < count and (state := example.state(*pair)):
            judge(pair, state)
    return counts, faults


def _batch(job):
    with tempfile.TemporaryDirectory() as folder:
        return trials(*job, Path(folder))


if __name__ == "__main__":
    wanted, first = int(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 0
    names = sys.argv[3:] or sorted(path.name for path in EXAMPLES.iterdir())
    sizes = [min(BATCH, wanted - done) for done in range(0, wanted, BATCH)]
    total = Counter()
    with Pool() as pool:
        for counts, faults in pool.imap(
            _batch, [(names[at % len(names)], first + at, size) for at, size in enumerate(sizes)]
        ):
            total += counts
            print(*faults, sep="\n", end="\n" * bool(faults), flush=True)
    print(*(f"{count:>8,}  {kind}" for kind, count in sorted(total.items())), sep="\n")
