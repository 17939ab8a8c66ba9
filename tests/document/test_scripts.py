"""Real scripts, through to the document."""

import re
from dataclasses import fields, is_dataclass
from pathlib import Path

import pytest

import calcdocs.script
from calcdocs.document import model
from calcdocs.document.compose import Revision, compose
from calcdocs.document.phrases import Phrases
from calcdocs.errors import CalcError
from calcdocs.project.folder import open_project
from calcdocs.script.run import run_project
from calcdocs.shipped import shipped_folder
from tests.document.records import every, paragraphs, rows, table_under
from tests.scripts import write_project

SCRIPT = '''"""# Pipe"""
from calcdocs import assumed, check, pi, read_table, u
Q = 0.35 * u("m^3/s")  # Flow
v_a = assumed(3.0 * u("m/s"), "Mortar lining")  # Allowable velocity
reaches = read_table("reaches.csv")  # Reaches
for reach in reaches:
    v = Q / (pi * reach["bore"]**2 / 4)  # Velocity [m/s, .3f]
    check(v <= v_a, "Velocity")
check(Q <= 0.3 * u("m^3/s"), "Flow", accept="Only in a fire")
f"""
    The flow is {Q}
    in @tbl:reaches.
"""
'''


def project_of(folder, script=SCRIPT):
    (folder / "calcs").mkdir()
    (folder / "calcs/pipe.py").write_text(script, "utf-8")
    (folder / "project.toml").write_text('language = "en"')
    (folder / "reaches.csv").write_text("name,bore (mm)\n" + "".join(f"R{n},{370 + 10 * n}\n" for n in range(15)))
    project = open_project(folder)
    return run_project(project), project


def parts(item):
    yield item
    members = [getattr(item, one.name) for one in fields(item)] if is_dataclass(item) else item
    for member in members if isinstance(members, tuple | list) else ():
        yield from parts(member)


def test_the_summary_keeps_each_ng_row_and_leads_to_it(tmp_path):
    document = compose(*project_of(tmp_path))
    # 0.35 / (π D² / 4) is 3.255 m/s for 370 mm, 3.086 for 380 and 2.930 for 390.
    first, second, flow = rows(table_under(document, "checks"))
    assert [row[2] for row in (first, second)] == ["3.255 m/s", "3.086 m/s"]
    assert "the 13 not listed are OK" in first[1] and "Only in a fire" in flow[1]
    assert second[-1] == f"@{table_under(document, 'tbl-1-1').rows[1].anchor}"
    assert paragraphs(document)[-1] == "The flow is 0.35 m^3/s in Table 1.1."


def test_a_broken_reference_in_indented_prose_names_the_scripts_line(tmp_path):
    with pytest.raises(CalcError, match=r"calcs/pipe.py:12: @tbl:reachs .*\n.*Did you mean"):
        compose(*project_of(tmp_path, SCRIPT.replace("@tbl:reaches", "@tbl:reachs")))


def test_an_english_checkers_copy_has_no_word_of_japanese(tmp_path):
    document = compose(*project_of(tmp_path), review=True, history=[Revision("A", "2025-04-01", "First issue")])
    printed = " ".join(part for part in parts(document) if isinstance(part, str))
    for words in ("First issue", "1 April 2025", "Mortar lining", "Input table in Section 1"):
        assert words in printed
    assert not re.search("[\u3000-\u9fff\uff00-\uffef]", printed)


@pytest.mark.parametrize("review", [False, True])
def test_in_a_shipped_report_every_link_check_and_value_in_use_has_one_place(review):
    project = open_project(shipped_folder("projects") / "small-hydro")
    calculation = run_project(project)
    document = compose(calculation, project, review=review)
    everything = list(parts(tuple(block for block in document.blocks if not isinstance(block, model.Contents))))
    anchors = [
        part.anchor for part in everything if getattr(part, "anchor", "") and not isinstance(part, model.PageNumber)
    ]
    targets = {part.anchor for part in everything if isinstance(part, model.PageNumber)}
    targets |= {part.target[1:] for part in everything if isinstance(part, model.Link) and part.target[0] == "#"}
    targets |= {heading.anchor for heading in every(document, model.Contents)[0].headings}
    targets |= {document.anchors[f"check:{check.id}"] for check in calculation.record.checks}
    # A hidden value from which nothing on the page follows needs no place. An array stands for its elements.
    record = calculation.record
    used, waiting = (
        set(),
        [*(document.anchors.keys() & record.values.keys()), *(id for check in record.checks for id in check.uses)],
    )
    while waiting:
        id = waiting.pop()
        if id not in used and (entry := record.entry(id)):
            used.add(id)
            waiting += () if getattr(entry, "form", "") == "array" else entry.uses
    assert {id for id in used & record.values.keys() if not document.anchors.get(id)} == set()
    assert len(anchors) == len(set(anchors))
    assert targets | set(document.anchors.values()) <= set(anchors)


def test_every_remark_that_the_script_stage_makes_can_be_worded():
    sources = " ".join(path.read_text("utf-8") for path in Path(calcdocs.script.__file__).parent.rglob("*.py"))
    keys = {f"note.{key}" for key in re.findall(r'\bNote\(\s*"(\w+)"', sources)}
    assert keys and keys <= Phrases("en").patterns.keys()


def test_the_checker_is_sent_to_a_totals_equation_and_told_of_values_without_a_block(tmp_path):
    script = """from calcdocs import formula, read_table, u
@formula
def share(total, count=15):
    return total / count
reaches = read_table("reaches.csv")
S = sum(reaches["bore"])
_c = 5 * u.mm
mean = share(S)
twice = 2 * _c
"""
    document = compose(*project_of(tmp_path, script), review=True)
    origins = [row[-1] for table in every(document, model.Table)[-2:] for row in rows(table)]
    assert origins == ["← Eq. (1), p. @eq-0-1", "← Given in this formula", "← calcs/pipe.py:7"]


def test_the_checker_is_sent_to_a_sums_table_and_to_an_arrays_equation(tmp_path):
    script = """
import numpy as np
H = 0
for n in [1, 2]:
    h = 3 * n
    H += h
K = np.array([H, 3 * H])
y = 2 * K
z = y[1] * 5
"""
    document = compose(*project_of(tmp_path, script), review=True)
    origins = [row[-1] for table in every(document, model.Table) if table.role == "legend" for row in rows(table)]
    assert [text.partition(",")[0] for text in origins] == [
        "← Table 1",
        "← Table 1",
        "← Eq. (2)",
        "← Eq. (3)",
        "← Eq. (4)",
    ]


def test_the_checker_is_sent_past_a_return_and_to_the_legend_of_a_default(tmp_path):
    script = """
from calcdocs import formula
@formula
def f(x, k=3):
    h = k * x
    d = 2 * h
    return h
h = f(5)
y = h + 1
"""
    document = compose(*project_of(tmp_path, '"""# Pipe"""' + script), review=True)
    origins = [row[-1] for table in every(document, model.Table) if table.role == "legend" for row in rows(table)]
    assert [text.partition(",")[0] for text in origins[2:]] == ["← Section 1"] * 2 + ["← Eq. (1.1)"] * 2


def composed(tmp_path, script):
    project = write_project(tmp_path, script)
    return list(model.walk(compose(run_project(project), project).blocks))


def test_a_check_explains_an_operand_that_has_no_block(tmp_path):
    blocks = composed(tmp_path, "a = 3  # shown\n_b = 4  # hidden\ncheck(a <= 2 * _b, 't')")
    assert "where $b$: hidden 4" in paragraphs(blocks)


def test_a_check_under_an_unnumbered_heading_is_listed_in_the_section_above(tmp_path):
    script = '"""# A\n## B\n### C {-}"""\ncheck(1 < 2, "t")\n"""## D {-}\n**Case**"""\ncheck(1 < 2, "u")'
    blocks = composed(tmp_path, script)
    summary = next(block for block in blocks if isinstance(block, model.Table))
    assert [row.cells[0] for row in summary.rows] == [("1.1",), ("1",)]
    assert next(one.role for one in blocks if isinstance(one, model.Paragraph) and "Case" in str(one)) == "lead"


def test_no_row_governs_where_all_are_alike(tmp_path):
    script = "for k in [1, 2]:\n    x = 2 * k\n    check(x < 9, 'rises')\n    check(x / k < 9, 'level')"
    notes = str([one.content for one in composed(tmp_path, script) if getattr(one, "role", "") == "note"])
    assert "rises: " in notes and "level: " not in notes
