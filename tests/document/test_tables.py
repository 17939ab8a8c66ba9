"""Grouped headers, two-way tables, and verdict columns that say nothing."""

import pytest

from calcdocs.document import model
from calcdocs.document.compose import compose
from calcdocs.document.model import check_key
from calcdocs.script.run import run_project
from tests.scripts import write_project

# v = Q / (π D² / 4): 12 L/min in 13 and 20 mm is 1.507 and 0.637 m/s.
CHART = """
for Q in [12, 24] * u("L/min"):  # Chart
    for D in across([13, 20] * u.mm):
        A = pi * D**2 / 4  # Area [mm^2, .0f]
        v = Q / A  # Velocity [m/s, .2f]
        {check}
"""


def text(content):
    def word(part):
        if isinstance(part, model.Badge):
            return "OK" if part.ok else "NG"
        return part if isinstance(part, str) else " " if isinstance(part, model.LineBreak) else ""

    return " ".join("".join(map(word, content)).split())


def composed(folder, script, review=False):
    project = write_project(folder, script, 'language = "en"')
    calculation = run_project(project)
    document = compose(calculation, project, review=review)
    assert all(check_key(check.id) in document.anchors for check in calculation.record.checks)
    return list(model.walk(document.blocks))


def printed(folder, script, review=False):
    """The header's rows and the body's rows of the last table, and the paragraph under it."""
    blocks = composed(folder, script, review)
    at = max(at for at, one in enumerate(blocks) if isinstance(one, model.Table) and one.role == "data")
    header = [[(text(cell.content), cell.columns) for cell in cells] for cells in blocks[at].header_rows]
    note = "".join(text(one.content) for one in blocks[at + 1 : at + 2] if isinstance(one, model.Paragraph))
    return header, [list(map(text, row.cells)) for row in blocks[at].rows], note


def test_an_inner_loop_runs_across_and_its_ng_is_marked(tmp_path):
    header, rows, note = printed(tmp_path, CHART.format(check='check(v <= 2 * u("m/s"), "Limit")'))
    assert header == [[("(L/min)", 1), ("Velocity (m/s)", 2)], [("D = 13 mm", 1), ("D = 20 mm", 1)]]
    assert rows == [["12", "1.51", "0.64"], ["24", "3.01 NG", "1.27"]]
    assert "without a mark is OK" in note


@pytest.mark.parametrize(("limit", "worked"), [(4, 1), (2, 2), (1.4, 1)])  # at 1.4 the first cell is the first NG
def test_only_the_first_cell_and_the_first_ng_are_worked(tmp_path, limit, worked):
    blocks = composed(tmp_path, CHART.format(check=f'check(v <= {limit} * u("m/s"), "Limit")'))
    assert sum(isinstance(one, model.Equation) and one.left == "v" for one in blocks) == worked


def test_a_cell_that_was_not_checked_does_not_read_as_ok(tmp_path):
    _, rows, note = printed(tmp_path, CHART.format(check='if D > 13 * u.mm: check(v <= 2 * u("m/s"), "Limit")'))
    assert rows == [["12", "1.51", "0.64 OK"], ["24", "3.01", "1.27 OK"]]
    assert "OK" not in note


def test_a_check_that_only_a_later_row_makes_stays_with_its_cell(tmp_path):
    _, rows, _ = printed(tmp_path, CHART.format(check='if Q > 12 * u("L/min"): check(v <= 2 * u("m/s"), "Limit")'))
    assert rows == [["12", "1.51", "0.64"], ["24", "3.01 NG", "1.27 OK"]]


def test_two_inner_loops_keep_their_own_columns(tmp_path):
    script = """
    for a in [2, 3]:
        for b in across([5]):
            p = a * b  # Product [.0f]
        for b in across([5]):
            s = a + b  # Sum [.0f]
    """
    assert printed(tmp_path, script)[1] == [["2", "10", "7"], ["3", "15", "8"]]


@pytest.mark.parametrize(
    ("check", "review", "last"),
    [
        ("check(y < 9, 'Limit')", False, ["2", "4"]),
        ("check(y < 9, 'Limit')", True, ["OK", "OK"]),
        ("check(y < 3, 'Limit')", False, ["OK", "NG"]),
        ("check(y < 3, 'Limit', accept='Rare')", False, ["OK", "NG"]),
        ("if x > 1: check(y < 9, 'Limit')", False, ["—", "OK"]),
    ],
)
def test_a_verdict_column_goes_only_if_every_row_is_ok(tmp_path, check, review, last):
    _, rows, note = printed(tmp_path, f"for x in [1, 2]:\n    y = 2 * x  # Twice [.0f]\n    {check}", review)
    assert [row[-1 - review] for row in rows] == last
    assert note.startswith("Limit, in all 2 rows: OK") == (last == ["2", "4"])


@pytest.mark.parametrize(
    ("names", "header"),
    [
        (["管底高｜起点", "管底高 | 終点"], [[("区間", 1), ("管底高", 2)], [("起点", 1), ("終点", 1)]]),
        (["管底高｜起点", "地盤高｜起点"], [[("区間", 1), ("管底高｜起点", 1), ("地盤高｜起点", 1)]]),
        (["流量／日", "流量／時"], [[("区間", 1), ("流量／日", 1), ("流量／時", 1)]]),
        (["絶対値 |甲|", "絶対値 |乙|"], [[("区間", 1), ("絶対値 |甲|", 1), ("絶対値 |乙|", 1)]]),
    ],
)
def test_neighbours_share_what_stands_before_their_bar(tmp_path, names, header):
    assert printed(tmp_path, f"t = Table({['区間', *names]}, ['A', 1, 2])  # 表")[0] == header
