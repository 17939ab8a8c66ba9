"""Random projects and random edits of their inputs, judged by a model that calculates with plain floats.

The model writes the scripts, and knows nothing of the tracer, the record's `uses` or the comparison.
"""

import math
import random

import pytest

from tests.revision.editing import causes, compared, diff_of

SCRIPTS = "abc"
HELPER = """
@formula
def blend(p, q):
    s = p + 2 * q
    return s / 3
"""
# Python, the same in floats, and the operands that were read.
FORMS = [
    ("{0} + {1}", lambda x, y, z: (x + y, [0, 1])),
    ("{0} * {1} / {2}", lambda x, y, z: (x * y / z, [0, 1, 2])),
    ("sqrt({0} * {1})", lambda x, y, z: (math.sqrt(x * y), [0, 1])),
    ("max({0}, {1})", lambda x, y, z: (max(x, y), [0, 1])),
    ("round_up({0} * 1.0137, 4 * u.m)", lambda x, y, z: (math.ceil(x * 1.0137 / 4) * 4, [0])),
    ("blend({0}, {1})", lambda x, y, z: ((x + 2 * y) / 3, [0, 1])),
    ("{2} if {0} > 1.0137 * {1} else 2 * {1}", lambda x, y, z: (z, [0, 1, 2]) if x > 1.0137 * y else (2 * y, [0, 1])),
]


class Model:
    def __init__(self, rng):
        self.keys = [f"P{number}" for number in range(1, rng.randint(3, 6))]
        self.inputs = {f"a.t[{key}].{column}": length(rng) for key in self.keys for column in "LW"}
        self.steps = []  # id, form, operands
        known = []
        for script in SCRIPTS:
            for number in range(rng.randint(2, 4)):
                known.append(f"{script}.x{script}{number}")
                self.inputs[known[-1]] = length(rng)
            if script == "a":
                self.factor = rng.choice(known)
                known.append("a.total")
            for number in range(rng.randint(3, 7)):
                self.steps.append((f"{script}.y{script}{number}", rng.choice(FORMS), rng.choices(known, k=3)))
                known.append(self.steps[-1][0])
        self.checks = {f"c.check{number}": rng.sample(known, 2) for number in range(3)}

    def files(self, inputs, rng):
        """Each time in other units, with other blank lines and comments."""
        files = {}
        for script in SCRIPTS:
            lines = [f"from calcs.{other} import *" for other in SCRIPTS[: SCRIPTS.index(script)]] or [HELPER]
            typed = [
                f"{id[2:]} = " + rng.choice([f"{value} * u.m", f"{value * 1000:.0f} * u.mm"])
                for id, value in inputs.items()
                if id.startswith(f"{script}.x")
            ]
            lines += rng.sample(typed, len(typed))
            if script == "a":
                lines += ['t = read_table("t.csv")', "for row in t:"]
                lines += [f'    row["h"] = row["L"] * row["W"] / {self.factor[2:]}', 'total = sum(t["h"])']
            for id, (code, _), operands in self.steps:
                if id[0] == script:
                    lines += ["# a private remark"] * rng.randint(0, 1)
                    lines.append(f"{id[2:]} = " + code.format(*(operand[2:] for operand in operands)))
            if script == "c":
                lines += [f'check({x[2:]} <= 1.0137 * {y[2:]}, "{id[2:]}")' for id, (x, y) in self.checks.items()]
            files[f"calcs/{script}.py"] = "\n".join(lines) + "\n"
        rows = (f"{key},{inputs[f'a.t[{key}].L']},{inputs[f'a.t[{key}].W']}\n" for key in self.keys)
        return files | {"t.csv": "name,L [m],W [m]\n" + "".join(rows)}

    def run(self, inputs):
        """Each value, and what was read for it."""
        values, read = dict(inputs), {}
        for key in self.keys:
            read[f"a.h[{key}]"] = L, W, factor = f"a.t[{key}].L", f"a.t[{key}].W", self.factor
            values[f"a.h[{key}]"] = values[L] * values[W] / values[factor]
        read["a.total"] = [f"a.h[{key}]" for key in self.keys]
        values["a.total"] = sum(values[id] for id in read["a.total"])
        for id, (code, work), operands in self.steps:
            x, y, z = (values[operand] for operand in operands)
            if code.startswith("blend"):
                values[f"{id}.s"], read[f"{id}.s"] = x + 2 * y, operands[:2]
            values[id], positions = work(x, y, z)
            read[id] = [operands[position] for position in positions]
        return values, read


def length(rng):
    return round(rng.uniform(1, 9), 3)


@pytest.mark.parametrize("seed", range(40))
def test_the_diff_lists_exactly_the_values_that_changed_with_their_causes(tmp_path, seed):
    rng = random.Random(seed)
    model = Model(rng)
    edits = {
        id: round(model.inputs[id] * rng.choice([0.5, 1.01, 1.7]), 3)
        for id in rng.sample([*model.inputs], 1 + seed % 4)
    }
    inputs = model.inputs | edits
    (before, _), (after, read) = model.run(model.inputs), model.run(inputs)
    reaching = {id: {id} for id in edits}
    for id in read:
        if not math.isclose(before[id], after[id], rel_tol=1e-9):
            reaching[id] = set().union(*(reaching.get(operand, ()) for operand in read[id]))
    undone = {id: model.run(inputs | {id: model.inputs[id]})[0] for id in edits}
    needed = {
        id: {edit for edit in edits if not math.isclose(undone[edit][id], after[id], rel_tol=1e-9)} for id in reaching
    }

    comparison = compared(tmp_path, model.files(model.inputs, rng), model.files(inputs, rng))
    diff = diff_of(comparison)

    found = causes(diff["values"])
    assert {id for id in found if id in after} == set(reaching)
    assert all(found[id] <= reaching[id] for id in reaching)
    states = (before, after, *undone.values())
    choices = [(x, y) for _, (code, _), (x, y, _) in model.steps if " if " in code]
    if all(len({one[x] > 1.0137 * one[y] for one in states}) == 1 for x, y in choices):
        # Where no edit is needed, each is enough by itself.
        assert {id: found[id] for id in reaching if needed[id]} == {
            id: own & reaching[id] for id, own in needed.items() if own
        }
    assert {edit["id"] for edit in diff["edits"]} == set(edits)
    assert not (diff["renames"] or diff["rows"] or diff["texts"])
    # The record also has values that the model has no name for, such as the limit of a check.
    old, new = (
        {id: value.value / (1000 if value.unit == "mm" else 1) for id, value in record.values.items()}
        for record in (comparison.old, comparison.new)
    )
    assert set(found) == {id for id in old | new if not math.isclose(old.get(id, -1), new.get(id, -1), rel_tol=1e-9)}
    assert all(ids and ids <= set(edits) for ids in found.values())
    flipped = {
        id: found.get(x, set()) | found.get(y, set())
        for id, (x, y) in model.checks.items()
        if (before[x] <= 1.0137 * before[y]) != (after[x] <= 1.0137 * after[y])
    }
    assert causes(check for check in diff["checks"] if check["verdict"]) == flipped
