"""A quick sample of what `python -m tests.revision.mutating` tries at length."""

import pytest

from calcdocs.revision.comparison import Comparison
from tests.revision.mutating import Example, judged, trials
from tests.revision.mutations import Mutation


@pytest.mark.parametrize(("example", "count"), [("quickstart", 24), ("service-house", 12), ("irrigation", 6)])
def test_each_edit_is_listed_at_its_place_and_each_named_cause_is_one(tmp_path, example, count):
    counts, faults = trials(example, 1, count, tmp_path)
    assert faults == []
    assert counts["trials"] == count
    assert counts["causes named"] > 0


def retyped(example, file, old, new):
    start = example.files[file].index(old.encode())
    line = example.files[file].count(b"\n", 0, start) + 1
    return Mutation("cell", file, start, start + len(old.encode()), new, (line, line))


@pytest.mark.parametrize(
    ("name", "innocent", "guilty", "result"),
    [
        (
            "irrigation",
            ("data/route.csv", "124.60", "125.90"),
            ("calcs/conditions.py", "Q = 110", "Q = 116"),
            "小口径管の望ましい流速",
        ),
        (
            "service-house",
            ("data/pipes.csv", "台所流し", "洗濯流し"),
            ("data/pipes.csv", "O,N,25", "O,N,20"),
            "配水管の水圧",
        ),
    ],
)
def test_the_library_is_traced_by_column_and_row(tmp_path, name, innocent, guilty, result):
    example = Example(name, tmp_path)
    mutations = [retyped(example, *edit) for edit in (innocent, guilty)]
    state = example.state(*mutations)
    assert judged(example, mutations, state, {one: example.state(one) for one in mutations})[1] == []
    comparison = Comparison(example.base.record, state.record)
    (check,) = (change for change in comparison.of_form("check") if change.item.entry.title == result)
    assert all(mutations[1].is_at(comparison.place_of(edit)) for edit in check.causes)


def test_the_judge_notices_an_edit_that_is_not_listed(tmp_path):
    example = Example("service-house", tmp_path)
    mutation = retyped(example, "data/pipes.csv", "O,N,25", "O,N,20")
    counts, _ = judged(example, [mutation], example.base, {mutation: example.state(mutation)})
    assert counts["edit missed"] == 1
