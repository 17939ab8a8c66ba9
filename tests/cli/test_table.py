"""What the reader left out and doubts reaches the terminal, the record and the checker's copy."""

import json
from pathlib import Path

import pytest

PIPES = "管路一覧\n区間,延長(m),水位(m)\nA,120,1.5\nB,80,-9999\n合計,200,\n※ 水平距離\n"


@pytest.fixture
def pipes(script):
    (path := Path("job/data/pipes.csv")).parent.mkdir()
    path.write_text(PIPES, encoding="utf-8")
    script.write_text(
        'from calcdocs import read_table\ndef load():\n    return read_table("data/pipes.csv")["延長"].sum()\n'
        "L = load()  # 総延長\nagain = load()\n",
        encoding="utf-8",
    )
    return path


def test_table_shows_the_reading_and_the_line_to_paste(calcdocs, pipes):
    shown = calcdocs("table", pipes)
    lines = [" ".join(line.split()) for line in shown.stdout.splitlines()]
    assert shown.returncode == 0
    assert lines[0] == "job/data/pipes.csv: 2 rows (header in 2; data in 3-4)"
    assert {"延長 number m 0", "3 A 120 1.5", "1 Title 管路一覧", "5 Total 合計 | 200"} <= set(lines)
    assert "blanks=[-9999]" in shown.stdout
    assert lines[-1] == 'table = read_table("data/pipes.csv")'


def test_table_takes_options_with_or_without_their_quotation_marks(calcdocs, pipes):
    shown = calcdocs(
        "table", pipes, "blanks=[欠測,-9999]", 'kinds={"区間": "text"}', "units={延長:m}", "range=2:4"
    ).stdout
    assert "Warning" not in shown
    assert shown.endswith('blanks=["欠測", -9999], kinds={"区間": "text"}, units={"延長": "m"}, range="2:4")\n')
    wrong = calcdocs("table", pipes, "heder=2")
    assert (wrong.returncode, "Did you mean 'header'" in wrong.stderr) == (2, True)


def test_the_record_has_the_findings_of_a_plain_function_once(calcdocs, pipes):
    record = json.loads(calcdocs("check", "job", "--json").stdout)
    assert [(one["file"], one["rows"], one["why"]) for one in record["left_out"]] == [
        ("data/pipes.csv", "1", "title"),
        ("data/pipes.csv", "5", "total"),
        ("data/pipes.csv", "6", "note"),
    ]
    [warning] = [one for one in record["notices"] if one.get("level") == "warning"]
    assert (warning["source"], warning["message"].count("C4")) == ("data/pipes.csv:4", 1)
    Path("job/project.toml").write_text('slips = "error"\n')
    stopped = calcdocs("check", "job")
    assert (stopped.returncode, "data/pipes.csv:4" in stopped.stderr) == (2, True)


def test_only_the_checkers_copy_lists_what_was_left_out(calcdocs, pipes):
    pipes.write_text(PIPES.replace("一覧", "一覧😀\x1b"), encoding="utf-8")
    for folder, options in (("plain", []), ("review", ["--review"])):
        assert calcdocs("build", "job", "--format", "html", "--out", folder, *options).returncode == 0
        assert ("※ 水平距離" in Path(folder, "report.html").read_text(encoding="utf-8")) == bool(options)
    assert "管路一覧〓〓" in Path("review/report.html").read_text(encoding="utf-8")
