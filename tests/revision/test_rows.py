"""Tables: rows are found by key, and by content where keys are numbers that an insertion shifts."""

import random

import pytest

from tests.revision.editing import causes, compared, diff_of, edited

SCRIPT = """
    k = 2.0
    pipes = read_table("pipes.csv")
    for pipe in pipes:
        L = pipe["L"]
        pipe["h"] = k * L / pipe["D"]
        check(L <= 500 * u.m, "length")
    pipes["twice"] = 2 * pipes["L"]
    total = sum(pipes["h"])
    for again in pipes:
        for n in [1, 2]:
            h = n * again["D"]
    """
ROWS = [("PE", 100, 0.1, 1), ("PE", 200, 0.2, 2), ("DIP", 300, 0.3, 3), ("DIP", 400, 0.4, 4)]
KEYS = {
    "named": lambda at, row: f"N{chr(64 + row[1] // 10)}",
    "numbered": lambda at, row: at,
    "labelled": lambda at, row: f"P{at}",
    "none": None,
}


def project(rows, keys="named", script=SCRIPT):
    key = KEYS[keys]
    lines = [",".join(map(str, [*([key(at, row)] if key else []), *row])) for at, row in enumerate(rows, 1)]
    return {"calcs/a.py": script, "pipes.csv": "\n".join(["no," * bool(key) + "kind,L [m],D [m],W [m]", *lines])}


def data_rows(found):
    return [(row["row"], row["change"]) for row in found["rows"] if row["table"] == "a.pipes"]


@pytest.mark.parametrize("keys", KEYS)
@pytest.mark.parametrize("at", [0, 2, 4])
def test_one_inserted_row_is_one_row_and_its_total(tmp_path, keys, at):
    short, long = project(ROWS, keys), project([*ROWS[:at], ("PE", 250, 0.25, 9), *ROWS[at:]], keys)
    for change, pair in (("added", (short, long)), ("removed", (long, short))):
        found = diff_of(compared(tmp_path / change, *pair))
        ((key, how),) = data_rows(found)
        row = f"a.pipes[{key}]"
        assert (how, [edit["id"] for edit in found["edits"]]) == (change, [row])
        assert causes(found["values"], "changed") == {"a.total": {row}}
        assert all(entry["causes"] == [row] for entry in found["values"] + found["checks"])
        cells = {(entry["new"] or entry["old"])["value"] for entry in found["values"] if entry["id"].startswith(row)}
        assert cells >= {250, 0.25, 9}
        assert [check["change"] for check in found["checks"]] == [change]


@pytest.mark.parametrize("seed", range(12))
def test_random_insertions_removals_and_edits_in_a_numbered_table(tmp_path, seed):
    rng = random.Random(seed)
    numbers = iter(rng.sample(range(1, 500), 60))
    rows = [("PE", next(numbers), next(numbers), next(numbers)) for _ in range(9)]
    new = list(rows)
    changed, gone = rng.sample(range(9), 2)
    new[changed] = (*rows[changed][:2], next(numbers), rows[changed][3])
    kept, extra = new[changed], ("DIP", next(numbers), next(numbers), next(numbers))
    del new[gone]
    new.insert(rng.choice([at for at in range(9) if at != gone]), extra)
    found = diff_of(compared(tmp_path, project(rows, "numbered"), project(new, "numbered")))
    assert {(edit["id"], edit["change"]) for edit in found["edits"]} == {
        (f"a.pipes[{gone + 1}]", "removed"),
        (f"a.pipes[{new.index(extra) + 1}]", "added"),
        (f"a.pipes[{new.index(kept) + 1}].D", "changed"),
    }


def test_a_cell_causes_only_its_own_row_and_the_total(tmp_path):
    files = project(ROWS, "labelled")
    found = causes(diff_of(compared(tmp_path, files, edited(files, (",200,", ",600,"))))["values"])
    assert found == {id: {"a.pipes[P2].L"} for id in ("a.pipes[P2].L", "a.h[P2]", "a.twice[P2]", "a.total")}


def test_every_pipe_one_size_up_is_no_insertion(tmp_path):
    files = {"calcs/a.py": 't = read_table("t.csv")\n', "t.csv": "no,D [mm]\nP1,100\nP2,150\nP3,200\nP4,250\n"}
    found = diff_of(compared(tmp_path, files, files | {"t.csv": "no,D [mm]\nP1,150\nP2,200\nP3,250\nP4,300\n"}))
    assert (found["rows"], len(found["edits"])) == ([], 4)


@pytest.mark.parametrize("keys", ["named", "none"])
def test_sorting_a_table_changes_no_value(tmp_path, keys):
    found = diff_of(compared(tmp_path, project(ROWS, keys), project(ROWS[::-1], keys)))
    assert (found["values"], found["checks"], [edit["kind"] for edit in found["edits"]]) == ([], [], ["order"])


def test_a_result_that_depends_on_the_order_names_it(tmp_path):
    script = 'pipes = read_table("pipes.csv")\nfirst = 2 * pipes["L"][0]\n'
    found = diff_of(compared(tmp_path, project(ROWS, script=script), project(ROWS[::-1], script=script)))
    assert causes(found["values"]) == {"a.first": {"a.pipes"}}


def test_a_column_in_another_unit_is_no_change(tmp_path):
    files = project(ROWS, "none")
    in_mm = edited(project([(*row[:2], round(row[2] * 1000), row[3]) for row in ROWS], "none"), ("D [m]", "D [mm]"))
    found = diff_of(compared(tmp_path, files, in_mm))
    assert (found["values"], found["edits"]) == ([], [])


@pytest.mark.parametrize(
    "replacements",
    [
        [("pipes =", "lines ="), ("in pipes", "in lines"), ("pipes[", "lines[")],
        [("for pipe in", "for p in"), ('pipe["', 'p["')],
        [("L = pipe", "length = pipe"), ("* L", "* length"), ("(L <=", "(length <=")],
        [("D [m]", "bore [m]"), ('"D"', '"bore"')],
        [("NJ,", "intake,")],
    ],
)
def test_renames_around_a_table(tmp_path, replacements):
    found = diff_of(compared(tmp_path, project(ROWS), edited(project(ROWS), *replacements)))
    assert (found["values"], found["checks"], found["edits"], found["texts"]) == ([], [], [], [])


def test_reading_another_column_is_an_edit(tmp_path):
    files = project(ROWS)
    found = diff_of(
        compared(tmp_path, files, edited(files, ('L = pipe["L"]', 'L = pipe["W"]'), ("k = 2.0", "k = 3.0")))
    )
    assert causes(found["values"])["a.h[NJ]"] == {"a.k", "calcs/a.py:5"}


def test_a_cell_of_a_table_that_is_not_printed_and_a_text_cell(tmp_path):
    files = project(ROWS, script='_t = read_table("pipes.csv")\nn = float(np.median(_t["L"].magnitude))\n')
    found = diff_of(compared(tmp_path, files, edited(files, (",200,", ",220,"), ("NJ,PE", "NJ,PVC"))))
    assert causes(found["values"])["a.n"] == {"a._t[NT].L"}
    assert [(one["id"], one["new"]["value"]) for one in found["objects"]] == [("a._t[NJ].kind", "PVC")]


def test_an_element_inserted_into_a_list(tmp_path):
    files = {"calcs/a.py": "Ds = [100, 200, 300] * u.mm\nfor D in Ds:\n    A = D**2\nmost = max(Ds)\n"}
    found = diff_of(compared(tmp_path, files, edited(files, ("100, ", "100, 150, "))))
    assert ([edit["id"] for edit in found["edits"]], causes(found["values"], "changed")) == (["a.Ds[1]"], {})


def test_a_row_in_a_long_table(tmp_path):
    rng = random.Random(1)
    rows = [("PE", rng.randint(1, 9999), rng.randint(1, 9999), 1) for _ in range(400)]
    script = 'pipes = read_table("pipes.csv")\ntotal = sum(pipes["L"])\n'
    longer = [*rows[:7], ("PE", 1, 1, 1), *rows[7:]]
    found = diff_of(compared(tmp_path, project(rows, "numbered", script), project(longer, "numbered", script)))
    assert causes(found["values"], "changed") == {"a.total": {"a.pipes[8]"}, "a.total.sum": {"a.pipes[8]"}}


def test_rows_and_elements_that_were_worked_out_follow_the_row_of_data(tmp_path):
    script = """
        def halved(table):
            return Table({"no": list(table.keys), "M [m]": [row["L"].magnitude / 2 for row in table]})
        pipes = read_table("pipes.csv")
        halves = halved(pipes)
        along = pipes["L"].cumsum()
        """
    found = diff_of(compared(tmp_path, project(ROWS, script=script), project(ROWS[:1] + ROWS[2:], script=script)))
    assert [edit["id"] for edit in found["edits"]] == ["a.pipes[NT]"]
    assert causes(found["rows"]) == {"a.pipes[NT]": {"a.pipes[NT]"}, "a.halves[NT]": {"a.pipes[NT]"}}


def test_a_row_that_is_named_by_its_value_is_followed_when_that_changes(tmp_path):
    files = {"calcs/a.py": "k = 2\nDs = k * np.array([100, 200]) * u.mm\nfor D in Ds:\n    A = D**2\n"}
    found = diff_of(compared(tmp_path, files, edited(files, ("k = 2", "k = 4"))))
    assert (found["rows"], {entry["change"] for entry in found["values"]}) == ([], {"changed"})
    assert [entry["percent"] for entry in found["values"] if entry["id"].startswith("a.A")] == pytest.approx([300, 300])
