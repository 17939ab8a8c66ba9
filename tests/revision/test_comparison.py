"""One edit at a time, and what the comparison must and must not say of it."""

from dataclasses import replace

import pytest

from calcdocs.record.storage import dump_record
from calcdocs.revision.as_text import conclusion, sections
from calcdocs.revision.comparison import Comparison
from tests.revision.editing import calculated, causes, compared, diff_of, edited

PIPE = {
    "calcs/a.py": '''
        """# Conditions

        The flow is the daily maximum.
        """
        Q = 0.35 * u("m^3/s")  # flow
        D = 0.5 * u.m  # bore
        v_a = 3.0 * u("m/s")  # limit
        ''',
    "calcs/b.py": '''
        from calcs.a import Q, D, v_a
        from calcdocs.standards.pipeflow import local_loss

        @formula
        def head(speed, g):
            k = 2 * g
            return speed**2 / k

        A = pi * D**2 / 4  # area
        v = Q / A  # velocity
        h_v = head(v, 9.8 * u("m/s^2"))
        h_e = local_loss(0.5, v)
        h = round_up(h_v + h_e, 0.5 * u.m)
        H = 10 * u.m - h
        f"""The velocity is {v}."""
        check(v <= v_a, "velocity")
        check(h <= 2 * u.m, "loss")
        ''',
    "report.md": '{{ calc("a") }}\n{{ calc("b") }}\n\nIt flows at {{ b.v }}\nin the pipe.\n',
}


def diff(tmp_path, files, *replacements):
    return diff_of(compared(tmp_path, files, edited(files, *replacements)))


def said(found):
    return {key: part for key, part in found.items() if part and key != "format"}


def kinds(found):
    return {edit["id"]: edit["kind"] for edit in found["edits"]}


@pytest.mark.parametrize(
    "replacements",
    [
        [("        A = pi", "\n\n        # a private remark\n        A = pi")],
        [("pi * D**2 / 4", "(pi*(D ** 2))/4")],
        [
            (
                'Q = 0.35 * u("m^3/s")  # flow\n        D = 0.5 * u.m  # bore',
                'D = 0.5 * u.m  # bore\n        Q = 0.35 * u("m^3/s")  # flow',
            )
        ],
        [('{{ calc("a") }}\n{{ calc("b") }}', '{{ calc("b") }}\n\n{# to do #}\n\n{{ calc("a") }}')],
        [("is the daily", "is\n        the daily"), ("}}\nin the", "}} in the")],
    ],
)
def test_layout_is_no_difference(tmp_path, replacements):
    assert said(diff(tmp_path, PIPE, *replacements)) == {}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("D = 0.5 * u.m", "D = 500 * u.mm"),
        ("D**2 / 4", "D**2 / 4.0"),
        ("h_e, 0.5 * u.m", "h_e, 500 * u.mm"),
        ("h <= 2 * u.m", "h <= 2000 * u.mm"),
        ("0.35 *", "(0.1 + 0.2 + 0.05) *"),
        ("# velocity", "# velocity [km/h, .1f]"),
    ],
)
def test_another_unit_or_dust_is_no_change_of_value(tmp_path, old, new):
    assert said(diff(tmp_path, PIPE, (old, new))).keys() <= {"restated"}


def test_what_is_left_of_a_cancellation_is_dust(tmp_path):
    files = {"calcs/a.py": "x = 0.1 * u.m\ny = 0.2 * u.m\nz = 0.3 * u.m\nr = x + y - z\ns = 2 * r\n"}
    assert diff(tmp_path, files, ("x + y - z", "x + (y - z)"))["values"] == []


def test_a_small_value_is_not_dust(tmp_path):
    files = {"calcs/a.py": 'k = 1e-15 * u("m/s")\nq = 2 * k\n'}
    assert causes(diff(tmp_path, files, ("1e-15", "3e-15"))["values"]) == {"a.k": {"a.k"}, "a.q": {"a.k"}}


def test_a_flipped_verdict_leads_and_names_its_cause_in_another_script(tmp_path):
    comparison = compared(tmp_path, PIPE, edited(PIPE, ("D = 0.5", "D = 0.35")))
    found = diff_of(comparison)
    first = found["checks"][0]
    assert (first["id"], first["old"]["ok"], first["new"]["ok"], first["causes"]) == (
        "b.velocity",
        True,
        False,
        ["a.D"],
    )
    v = next(entry for entry in found["values"] if entry["id"] == "b.v")
    assert v["percent"] == pytest.approx(100 * ((0.5 / 0.35) ** 2 - 1))
    assert found["texts"] == []  # the sentences only follow the value
    assert sections(comparison)[0] == (
        "Verdicts",
        ["OK -> NG  b.velocity  1.783 <= 3.0 m/s -> 3.638 > 3.0 m/s  <- [1] a.D"],
    )


def test_an_edit_that_a_rounding_absorbs_causes_nothing_beyond_it(tmp_path):
    found = causes(diff(tmp_path, PIPE, ("0.35 *", "0.36 *"), ("10 * u.m - h", "11 * u.m - h"))["values"])
    assert "b.h" not in found
    assert (found["b.h_v"], found["b.H"]) == ({"a.Q"}, {"b.H"})


@pytest.mark.parametrize(
    ("old", "new", "edit", "kind", "follower"),
    [
        ("D**2 / 4", "D**2 / 5", "b.A", "formula", "b.v"),
        ("k = 2 * g", "k = 3 * g", "b.h_v.k", "formula", "b.h_v"),
        ("speed**2 / k", "2 * speed**2 / k", "b.h_v", "formula", "b.h_v"),
        ("head(v, 9.8", "head(v, 9.81", "b.h_v", "formula", "b.h_v.k"),
        ("head(v,", "head(v_a,", "b.h_v", "formula", "b.h_v"),
        ("local_loss(0.5,", "local_loss(0.6,", "b.h_e", "formula", "b.h_e"),
        ("h <= 2 * u.m", "h <= 0.2 * u.m", "b.loss", "check", "b.loss"),
        ("v <= v_a", "v_a <= v", "b.velocity", "check", "b.velocity"),
    ],
)
def test_an_edited_formula_or_limit_is_the_one_cause(tmp_path, old, new, edit, kind, follower):
    found = diff(tmp_path, PIPE, (old, new))
    assert kinds(found) == {edit: kind}
    assert causes(found["values"] + found["checks"])[follower] == {edit}


def test_swapped_operands_are_an_edit_and_no_rename(tmp_path):
    files = {"calcs/a.py": "x = 5\ny = 2\nz = x - y\n"}
    assert kinds(diff(tmp_path, files, ("x - y", "y - x"))) == {"a.z": "formula"}


def test_a_removed_check_is_among_the_verdicts(tmp_path):
    comparison = compared(tmp_path, PIPE, edited(PIPE, ('check(h <= 2 * u.m, "loss")', "")))
    assert [(one["id"], one["change"], one["verdict"]) for one in diff_of(comparison)["checks"]] == [
        ("b.loss", "removed", True)
    ]
    assert sections(comparison)[0][1][0].startswith("OK -> REMOVED  b.loss")


def test_accepting_an_ng_is_a_change_of_verdict(tmp_path):
    files = edited(PIPE, ("D = 0.5", "D = 0.35"))
    found = diff(tmp_path, files, ('"velocity")', '"velocity", accept="short reach")'))
    assert [(one["id"], one["verdict"], one["causes"]) for one in found["checks"]] == [
        ("b.velocity", True, ["b.velocity"])
    ]


@pytest.mark.parametrize(
    ("replacements", "renames"),
    [
        ([("v_a", "v_max")], {"a.v_a": "a.v_max"}),
        ([("h_v", "h_u"), ("A = ", "S = "), ("/ A", "/ S")], {"b.h_v": "b.h_u", "b.A": "b.S"}),
        ([('"loss"', '"head loss"')], {"b.loss": "b.head loss"}),
        ([("speed", "w")], {"calcs/b.py:6": "calcs/b.py:6"}),
        ([("def head", "def velocity_head"), ("= head(", "= velocity_head(")], {}),
        (
            [('        v_a = 3.0 * u("m/s")  # limit\n', ""), (", v_a\n", '\n        v_a = 3.0 * u("m/s")  # limit\n')],
            {"a.v_a": "b.v_a"},
        ),
    ],
)
def test_a_rename_is_only_a_rename(tmp_path, replacements, renames):
    found = said(diff(tmp_path, PIPE, *replacements))
    assert {one["old"]: one["new"] for one in found.pop("renames", [])} == renames
    assert found == {}


def test_a_renamed_script_is_only_renames(tmp_path):
    files = {name: text for name, text in PIPE.items() if name != "report.md"}
    moved = {name.replace("b.py", "c.py"): text for name, text in files.items()}
    assert said(diff_of(compared(tmp_path, files, moved))).keys() == {"renames"}


def test_renamed_and_edited_at_once(tmp_path):
    found = diff(tmp_path, PIPE, ("v_a", "v_max"), ("= 3.0", "= 1.5"))
    assert [(one["id"], one["old_id"], one["change"]) for one in found["values"]] == [("a.v_max", "a.v_a", "changed")]
    assert causes(found["checks"]) == {"b.velocity": {"a.v_max"}}


def test_an_unrelated_input_of_the_same_value_is_no_rename(tmp_path):
    files = {"calcs/a.py": "w = 2 * u.m  # width\nx = 1\n"}
    found = diff(tmp_path, files, ("w = 2 * u.m  # width", "d = 2 * u.m  # depth"))
    assert ({one["id"]: one["change"] for one in found["values"]}, found["renames"]) == (
        {"a.d": "added", "a.w": "removed"},
        [],
    )


def test_an_inserted_assignment_does_not_shift_the_others(tmp_path):
    files = {"calcs/a.py": "h = 2.0\nh = h + 1.5\nh = h * 2\n"}
    found = diff(tmp_path, files, ("h = h + 1.5", "h = h - 1\nh = h + 1.5"))
    assert [(one["id"], one["change"]) for one in found["edits"]] == [("a.h#2", "added")]
    assert causes(found["values"], "changed") == {"a.h#3": {"a.h#2"}, "a.h#4": {"a.h#2"}}


BRANCH = {"calcs/a.py": "v = 2\nif v > 3:\n    k = 1.2\n    extra = k * v\nelse:\n    k = 1.0\nF = 10 * k\n"}


def test_another_branch_is_a_consequence_and_no_edit(tmp_path):
    found = diff(tmp_path, BRANCH, ("v = 2", "v = 4"))
    assert kinds(found) == {"a.v": "input"}
    assert causes(found["values"]) == {id: {"a.v"} for id in ("a.v", "a.k", "a.extra", "a.F")}


@pytest.mark.parametrize(
    ("old", "new", "kind", "changed"),
    [
        ("v > 3", "v > 1", "condition", True),
        ("v > 3", "v > 5", "condition", False),
        ("k = 1.0", "k = 1.1", "input", True),
    ],
)
def test_edits_in_a_branch(tmp_path, old, new, kind, changed):
    found = diff(tmp_path, BRANCH, (old, new))
    assert kinds(found) == {"a.k": kind}
    assert causes(found["values"]).get("a.F") == ({"a.k"} if changed else None)


def test_the_record_names_the_branch_and_the_loop(tmp_path):
    script = (
        "v = 2\nfor n in [1, 5]:\n    if n > v:\n        k = 2 * n\n    elif n > 0:\n        k = n + 1\nw = 3 * v\n"
    )
    record = calculated(tmp_path, {"calcs/a.py": script}).record
    assert [record.values[id].branch for id in ("a.k[1]", "a.k[5]", "a.w")] == [
        (("n > v", False), ("n > 0", True)),
        (("n > v", True),),
        (),
    ]
    assert (record.objects["a.for(n)"].expression, record.objects["a.for(n)"].value) == ("[1, 5]", ["1", "5"])


def test_an_edited_plain_function_is_the_cause(tmp_path):
    files = {"calcs/a.py": "def twice(x):\n    return 2 * x\ny = twice(3)\n"}
    assert causes(diff(tmp_path, files, ("2 * x", "2.5 * x"))["values"]) == {"a.y": {"a.twice()"}}


def test_a_change_that_was_not_traced_is_still_listed(tmp_path):
    files = {"calcs/a.py": "from pathlib import Path\nx = float(ord(Path.cwd().name[0]))\ny = 2 * x\n"}
    found = diff(tmp_path, files)
    assert found["not_compared"] == ["outside"]
    assert (kinds(found), causes(found["values"])["a.y"]) == ({"a.x": "untraced"}, {"a.x"})


@pytest.mark.parametrize("altered", ["formula", "constant"])
def test_a_new_version_of_the_library_is_named(tmp_path, altered):
    new = calculated(tmp_path, PIPE).record
    values = new.values | {"b.h_e": replace(new.values["b.h_e"], value=0.1)}
    if altered == "formula":
        values["b.h_e"] = replace(values["b.h_e"], formula="f * v ** 2 / g")
    else:
        values["b.h_e.g"] = replace(values["b.h_e.g"], value=9.81, shown="9.81")
    comparison = Comparison(replace(new, values=values, calcdocs="0.0.1"), new)
    assert causes(diff_of(comparison)["values"])["b.h_e"] == {"library:standards.pipeflow.local_loss"}
    assert "From another version of the library" in dict(sections(comparison))


def test_prose_wording_and_the_cover(tmp_path):
    files = PIPE | {"project.toml": 'client = "North"'}
    replacements = (
        ("daily", "hourly"),
        ("in the pipe", "in the main"),
        ("# bore", "# inner diameter"),
        ("North", "South"),
    )
    comparison = compared(tmp_path, files, edited(files, *replacements))
    assert {(one["id"], one["new"]) for one in diff_of(comparison)["texts"]} == {
        ("calcs/a.py:4", "The flow is the hourly maximum."),
        ("report.md:4", "It flows at 1.783 m/s in the main."),
        ("a.D", "inner diameter"),
        ("client", "South"),
    }
    assert conclusion(comparison) == "No value or verdict has changed."


def test_private_comments_stay_out_of_the_record(tmp_path):
    report = "# Title {#sec:a}\n\n{#secret\n1#}One.\n\nTwo. {# secret 2 #}\n"
    record = calculated(tmp_path, {"calcs/a.py": "# secret 3\nx = 1\n", "report.md": report}).record
    assert "secret" not in dump_record(record)
    assert record.report.text == "# Title {#sec:a}\n\n\nOne.\n\nTwo. \n"


def test_a_figure_that_follows_a_value_is_no_edit(tmp_path):
    script = """
        B = 2 * u.m
        _s = Sketch("m")
        _s.dimension((0 * u.m, 0 * u.m), (B, 0 * u.m), "width")
        figure(_s, "Plan")
        """
    follows = diff(tmp_path / "1", {"calcs/a.py": script}, ("B = 2", "B = 3"))
    assert (follows["figures"], follows["texts"]) == ([{"id": "a.Plan", "causes": ["a.B"]}], [])
    redrawn = diff(tmp_path / "2", {"calcs/a.py": script}, ('"width"', '"breadth"'))
    assert [(one["id"], one["kind"]) for one in redrawn["texts"]] == [("a.Plan", "figure")]


def test_a_replaced_picture_of_the_prose(tmp_path):
    files = {"calcs/a.py": "x = 1\n", "report.md": "![Site](site.svg)\n", "site.svg": '<svg width="1"/>'}
    assert [(one["id"], one["kind"]) for one in diff(tmp_path, files, ('"1"', '"2"'))["texts"]] == [
        ("site.svg", "file")
    ]


def test_a_chain_longer_than_the_stack(tmp_path):
    files = {"calcs/a.py": "x = 1.5\nfor i in range(1500):\n    x = 1 + x\ny = x\n"}
    assert causes(diff(tmp_path, files, ("1.5", "2.5"))["values"])["a.y"] == {"a.x"}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("plan(1).svg", "![Plan](plan(1).svg)"),
        ("plan (1).svg", "![Plan [2]\nof the site](<plan (1).svg> 'title')"),
        ("site plan.svg", "![Plan](site%20plan.svg)"),
        ("plan.pdf", '{{ pdf(path="plan.pdf") }}'),
        ("plan.pdf", '{% for name in ["plan.pdf"] %}\n{{ pdf(name) }}\n{% endfor %}'),
    ],
)
def test_a_replaced_file_is_noticed_however_it_is_named(tmp_path, name, text):
    old, new = ({"report.md": text, name: content} for content in ("<svg/>%PDF-1", "<svg/>%PDF-2"))
    assert [change.kind for change in compared(tmp_path, old, new).texts] == ["file"]
