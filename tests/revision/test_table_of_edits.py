"""How the 新旧対照表 words an edit, and when it says that nothing else has changed."""

from dataclasses import replace

import pytest

from calcdocs.document import model
from calcdocs.document.inlines import plain_text
from calcdocs.revision.comparison import Comparison
from calcdocs.revision.editions import Edition
from calcdocs.revision.table import compose_comparison
from tests.revision.editing import calculated, edited

NOTHING_ELSE = "変更はない。"
JAPANESE = {"project.toml": 'language = "ja"'}


def composed(tmp_path, files, *replacements, old_record=lambda record: record):
    old = calculated(tmp_path / "old", JAPANESE | files)
    old = replace(old, record=old_record(old.record))
    new = calculated(tmp_path / "new", JAPANESE | edited(files, *replacements))
    return compose_comparison(Comparison(old.record, new.record), Edition(old, ""), Edition(new, ""))


def text(content):
    return "".join(part.latex if isinstance(part, model.Math) else plain_text((part,)) for part in content)


def rows(document):
    return [
        [text(cell) for cell in row.cells]
        for one in document.blocks
        if isinstance(one, model.Table)
        for row in one.rows
    ]


def sentences(document):
    return " ".join(text(one.content) for one in document.blocks if isinstance(one, model.Paragraph))


@pytest.mark.parametrize(
    ("script", "old", "new", "before", "after"),
    [
        ("H = round_up(V / 95, 0.001 * u.m)", "round_up", "round_down", "切上げ", "切捨て"),
        ("H = round_up(V / 95, 0.001 * u.m)", "0.001", "0.01", "0.001", "0.01"),
        ("require(V <= 3 * u.m, '範囲')", "<= 3", "<= 4", r"V \le 3", r"V \le 4"),
        ("loads = {'uls': 1.6 * V, 'sls': V / 2}", "1.6", "1.2", r"1.6 \times V", r"1.2 \times V"),
        ("if V > 1 * u.m:\n    k = 2", "> 1", "> 2", "V > 1", "V > 2"),
        ("@formula\ndef half(x): return x / 2\nH = half(3 * V)", "3 * V", "4 * V", r"3 \times V", r"4 \times V"),
        ("@formula(valid='x < 5 m')\ndef half(x): return x / 2\nH = half(V)", "5 m", "6 m", "x < 5 m", "x < 6 m"),
    ],
)
def test_both_sides_of_an_edit_differ_and_are_no_python(tmp_path, script, old, new, before, after):
    found = rows(composed(tmp_path, {"calcs/a.py": f"V = 2.931 * u.m\n{script}"}, (old, new)))
    (edit,) = (row for row in found if row[0] == "1")
    assert after in edit[3] and before in edit[4] and edit[3] != edit[4]
    assert not any(
        word in cell for row in found for cell in row for word in ("u.m", "round_", "half", "require", "a.H")
    )


def test_a_call_is_not_named_by_its_variable(tmp_path):
    script = "@formula\ndef both(x):\n    y = 2 * x  # 二倍\n    return y, 3 * x\nV = 2.0\nsupply = both(V)"
    labels = [row[0] for row in rows(composed(tmp_path, {"calcs/a.py": script}, ("2.0", "2.5")))]
    assert "二倍 y" in labels


def test_nothing_else_is_said_to_have_changed_only_where_that_is_known(tmp_path):
    files = {"calcs/a.py": "V = 2.0\nrequire(V < 3, '範囲')"}
    assert NOTHING_ELSE in sentences(composed(tmp_path / "whole", files, ("2.0", "2.5")))
    older = composed(
        tmp_path / "0.1.0", files, ("require(V < 3, '範囲')", ""), old_record=lambda one: replace(one, statements=None)
    )
    assert NOTHING_ELSE not in sentences(older) and "0.1.0" in sentences(older)
    assert any({"適用条件", "範囲"} <= set(row) for row in rows(older))
    outside = {"calcs/a.py": "import os\nx = float(ord(os.path.basename(os.getcwd())[0]))"}
    assert NOTHING_ELSE not in sentences(composed(tmp_path / "outside", outside))


@pytest.mark.parametrize(("columns", "lines", "pieces"), [(7, 20, 1), (12, 5, 2), (3, 30, 2)])
def test_a_changed_table_stays_in_one_piece_where_it_fits(tmp_path, columns, lines, pieces):
    body = "".join(f"    y_{number} = k * n + {number}\n" for number in range(columns))
    document = composed(tmp_path, {"calcs/a.py": f"k = 2\nfor n in range(1, {lines + 1}):\n{body}"}, ("k = 2", "k = 3"))
    (sides,) = (one for one in document.blocks if isinstance(one, model.SideBySide))
    assert sum(isinstance(block, model.Table) for row in sides.rows for block in row[0]) == pieces
