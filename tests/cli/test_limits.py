"""A limit acts before the work, whichever way it is reached."""

import base64
import io
from pathlib import Path

import pytest
from PIL import Image

from calcdocs import CalcError
from tests.cli.commands import append
from tests.scripts import calculate

# Fails in its own way if the limit has not acted by the time that so many rows are worked.
COUNTING = "import itertools\n_count = itertools.count()\n"
ROW = "x = 1 / ({} - next(_count))"


@pytest.mark.parametrize(
    ("loops", "rows_at_most"),
    [
        (["i in range(200_001)"], 0),
        (["i in range(10**30)"], 0),
        (["i in itertools.count()"], 0),
        (["i, j in enumerate(zip(range(300_000), [1] * 300_000))"], 0),
        (["i, j in itertools.product(range(1000), repeat=2)"], 0),
        (["i in range(1000)", "j in range(1000)"], 0),
        (["i in range(2)", "j in range(100_001)"], 0),
        (["i in range(100)", "j in range(100)", "k in range(100)"], 0),
        (["i in range(1000)", "j in range(i, i + 1000)"], 5000),
        (["i in range(1000)", "j in range(i)"], 5050),
    ],
)
def test_too_many_rows(tmp_path, loops, rows_at_most):
    script = "".join(f"{' ' * depth}for {loop}:\n" for depth, loop in enumerate(loops)) + "    " + ROW
    with pytest.raises(CalcError, match="200,000") as caught:
        calculate(tmp_path, COUNTING + script.format(rows_at_most))
    assert caught.value.file == "calcs/a.py" and caught.value.text.strip().startswith("for")


@pytest.mark.parametrize(
    "script",
    [
        "for i in range(10**9):\n  x = 2 * i\n  if i == 3:\n    break",
        "for i, j in zip(range(10**9), 'abc'):\n  x = 2 * i",
        "for i in range(500):\n  if i == 0:\n    for j in range(500):\n      x = 2 * j",
        "for i in range(500):\n  for j in range(500 if i == 0 else 1):\n    x = 2 * j",
    ],
)
def test_loops_that_only_look_long(tmp_path, script):
    assert calculate(tmp_path, script).values


def test_rows_that_grow_fewer_are_foreseen_exactly(tmp_path, monkeypatch):
    monkeypatch.setattr("calcdocs.script.rules.row_limit.MAX_ROWS", 210)  # 20 + 19 + … + 1
    monkeypatch.setattr("calcdocs.script.rules.row_limit._ROWS_FOR_A_PACE", 10)
    script = "for i in range({0}):\n  for j in range(i, {0}):\n    x = 2 * j"
    assert calculate(tmp_path, script.format(20)).values
    with pytest.raises(CalcError, match="made 95 rows"):
        calculate(tmp_path, script.format(21))


def test_rows_that_cannot_be_foreseen_are_counted(tmp_path, monkeypatch):
    monkeypatch.setattr("calcdocs.script.rules.row_limit.MAX_ROWS", 99)
    script = "for i in (n for n in range({})):\n  for j in range(9):\n    x = 2 * j"
    assert calculate(tmp_path, script.format(11)).values
    with pytest.raises(CalcError, match="more than 99 rows"):
        calculate(tmp_path, script.format(12))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("report.md", "![](big.png)"),
        ("report.md", "![](big.svg)"),
        ("project.toml", 'logo = "big.png"'),
        ("calcs/x.py", '"![](big.png)"'),
        ("calcs/x.py", 'from calcdocs import figure; figure("big.svg")'),
    ],
)
def test_too_many_pixels(calcdocs, script, name, text):
    Image.new("1", (10_001, 10_000)).save(picture := io.BytesIO(), "PNG")
    link = f"data:image/png;base64,{base64.b64encode(picture.getvalue()).decode()}"
    Path("job/big.png").write_bytes(picture.getvalue())
    Path("job/big.svg").write_text(
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><image href="{link}"/></svg>'
    )
    Path("job", name).write_text(text)
    done = calcdocs("build", "job", "--format", "html")
    assert done.returncode == 2 and f"{name}:1" in done.stderr and "100,000,000 pixels" in done.stderr


@pytest.mark.parametrize(("name", "notices"), [("t", 1), ("_t", 0)])
def test_a_long_table_draws_one_notice_before_it_is_typeset(calcdocs, script, monkeypatch, name, notices):
    Path("job/q.csv").write_text("Q [L/s]\n" + "2\n" * 2000)
    append(script, f'from calcdocs import read_table\n{name} = read_table("q.csv")\nQ_m = {name}["Q"].mean()\n')
    expected = "Notice: calcs/pipe.py:9: This line prints a table of 2,000 rows"
    assert calcdocs("build", "job", "--format", "html").stderr.count(expected) == notices
    monkeypatch.setattr("calcdocs.document.compose.compose", lambda *_, **__: 1 / 0)
    assert calcdocs("build", "job", "--format", "html").stderr.count(expected) == notices
