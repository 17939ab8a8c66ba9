"""Follows the Japanese guide as its reader does.

| In the guide | The test |
|---|---|
| A block with `file=NAME` | Writes that file of the project |
| … and `append`, `change` or `excerpt` | Adds to it; replaces its lines that start alike; or finds the lines in it |
| … and `trial` | Checks the project so changed, and takes the change back |
| A `bat` block | Runs the commands |
| A `text` block | Finds its lines in what was last printed |
| A `text message` block | Puts the line that it quotes at the place that it names, and expects just that message |
| `**v = 2.20 m/s**` | Asks for that value, of the script that was last edited |
"""

import csv
import math
import re
import sys
from pathlib import Path

import openpyxl
import pytest

from calcdocs.cli import main
from tests.importing.books import write_book

ROOT = Path(__file__).parents[1]
GUIDE = (ROOT / "docs" / "guide-ja.md").read_text(encoding="utf-8")
STEP = re.compile(
    r"^```(?P<options>[^\n]+)\n(?P<content>.*?)^```$|\*\*(?P<name>\w+) = (?P<value>[^*\n]+)\*\*",
    re.MULTILINE | re.DOTALL,
)
STEPS = list(STEP.finditer(GUIDE))
MESSAGES = [step for step in STEPS if step["options"] == "text message"]
PROJECT = Path("送水管")


@pytest.fixture
def calcdocs(tmp_path, monkeypatch, capfd):
    """Runs a command in this process, and gives its exit status and all that it printed."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CALCDOCS_LANG", "ja")
    monkeypatch.delenv("CALCDOCS_DEBUG", raising=False)

    def run(*arguments):
        with monkeypatch.context() as patch, pytest.raises(SystemExit) as ending:
            patch.setattr(sys, "argv", ["calcdocs", *map(str, arguments)])
            patch.setattr(sys, "stdout", sys.stdout)  # `main` replaces it
            main()
        return ending.value.code, "".join(capfd.readouterr())

    return run


def file_of(step):
    named = re.search(r"file=(\S+)", step["options"] or "")
    return PROJECT / named[1] if named else None


def edit(step):
    path, options, content = file_of(step), step["options"].split(), step["content"]
    if path.suffix == ".csv":
        return save_from_excel(path, content)
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    if "excerpt" in options:
        assert content.split() == " ".join(line for line in lines if not line.startswith("#")).split()
    elif "append" in options:
        lines += ["", *content.splitlines()]
    elif "change" in options:
        for new in content.splitlines():
            alike = [number for number, old in enumerate(lines) if old.split()[:1] == new.split()[:1]]
            at = alike[0] if alike else len(lines)
            lines[at : at + 1] = [new]
    else:
        lines = content.splitlines()
    path.write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\r\n")


def save_from_excel(path, content):
    path.parent.mkdir(exist_ok=True)
    path.write_text(content, encoding="cp932", newline="\r\n")
    book = openpyxl.Workbook()
    book.active.title = "縦断"
    for row in csv.reader(content.splitlines()):
        book.active.append([float(cell) if cell[0].isdigit() else cell for cell in row])
    book.save(path.with_suffix(".xlsx"))


def type_in(calcdocs, line):
    program, command, *arguments = line.replace("\\", "/").split()
    assert program == "calcdocs"
    if command == "watch":  # it never ends; tests/cli/test_watch.py runs it
        return calcdocs("check", *arguments)
    if command == "import":  # the reader's own workbook
        write_book(Path(arguments[0]), [["管内径", "D", 450, "mm"], ["半径", "r", ("=C1/2", 225), "mm"]])
    return calcdocs(command, *arguments, *(["--engine", "typst"] if command in ("build", "issue", "diff") else []))


def test_the_guide_leads_to_a_second_submission(calcdocs):
    printed, script, before_trial = "", None, {}
    for number, step in enumerate(STEPS):
        if step["name"]:
            _, told = calcdocs("explain", PROJECT, f"{script}.{step['name']}")
            assert told.startswith(f"{script}.{step['name']} = {step['value']} ")
            continue
        if step["options"] == "text":
            assert [line for line in step["content"].splitlines() if line not in printed.splitlines()] == [], printed
            continue
        while before_trial:
            Path.write_bytes(*before_trial.popitem())
        if path := file_of(step):
            if "trial" in step["options"]:
                before_trial[path] = path.read_bytes()
            edit(step)
            script = path.stem
            results = [calcdocs("check", PROJECT)]
        elif step["options"] == "bat":
            results = [type_in(calcdocs, line) for line in step["content"].splitlines()]
        else:
            assert step["options"] in ("sh", "text message"), "a block that no test runs"
            continue
        printed = "".join(told for _, told in results)
        assert "警告" not in printed
        # An NG may stand only where the guide is about to show it.
        shows_ng = any((later["content"] or "").startswith("NG ") for later in STEPS[number + 1 : number + 3])
        assert {status for status, _ in results} <= ({0, 1} if shows_ng else {0}), printed

    promised = re.findall(r"`(\S+\\\S+\.pdf)`", GUIDE)
    assert {r"送水管\revisions\B\report.pdf", r"新旧\diff.pdf"} <= set(promised)
    assert [name for name in promised if not Path(name.replace("\\", "/")).is_file()] == []
    assert calcdocs("verify", PROJECT / "revisions/A/report.pdf", PROJECT)[0] == 1


@pytest.mark.parametrize("message", MESSAGES, ids=[f"message {number + 1}" for number in range(len(MESSAGES))])
def test_the_quoted_line_draws_the_quoted_message(message, calcdocs):
    calcdocs("new", PROJECT)
    for step in STEPS:
        if file_of(step) and "trial" not in step["options"]:
            edit(step)
    name, number, faulty = re.match(r"エラー: (\S+):(\d+): .*\n    (.*)", message["content"]).groups()
    lines = (PROJECT / name).read_text(encoding="utf-8").splitlines()
    lines[int(number) - 1] = faulty
    (PROJECT / name).write_text("\n".join(lines) + "\n", encoding="utf-8")
    assert calcdocs("check", PROJECT) == (2, message["content"])


def test_the_counterparts_of_excels_formulas_run(calcdocs):
    cells = re.findall(r"^\| `=.+? \| (.+) \|$", GUIDE, re.MULTILINE)
    formulas = [formula.rpartition(" = ")[2] for cell in cells for formula in re.findall(r"`(.+?)`", cell)]
    lines = [
        "from calcdocs import log, log10, pi, round_down, round_half_up, round_up, sin, sqrt, u",
        *(f"{name} = 1.234 * u.m" for name in ("D", "a", "b", "h", "x")),
        *('g = 9.8 * u("m/s^2")', 'v = 2 * u("m/s")', 'v_a = 3 * u("m/s")', "n = 2"),
        *(f"y_{number} = {formula}" for number, formula in enumerate(formulas)),
    ]
    Path("formulas.py").write_text("\n".join(lines), encoding="utf-8")
    status, printed = calcdocs("check", "formulas.py")
    assert formulas
    assert (status, "警告" in printed) == (0, False), printed


def test_there_are_ten_messages():
    assert len({message["content"] for message in MESSAGES}) == 10


def test_the_guides_numbers_are_those_of_a_calculator():
    def gradient(Q, D):
        return 10.666 * 110**-1.85 * D**-4.87 * Q**1.85

    def head_at_no_2(Q, D):
        return 120 - gradient(Q, D) * 900 - 101

    assert f"**v = {0.35 / (math.pi * 0.45**2 / 4):.2f} m/s**" in GUIDE
    assert f"**I = {gradient(0.35, 0.45) * 1000:.2f} ‰**" in GUIDE
    assert f"**h_f = {math.ceil(gradient(0.35, 0.45) * 1500 * 10) / 10} m**" in GUIDE
    assert f"{head_at_no_2(0.40, 0.45):.2f} m < 5.0 m" in GUIDE
    assert f"{head_at_no_2(0.35, 0.45):.2f} m -> {head_at_no_2(0.40, 0.50):.2f} m" in GUIDE


def test_the_guide_installs_as_the_readme_does():
    install = STEP.search((ROOT / "README.md").read_text(encoding="utf-8"))["content"].splitlines()[0]
    assert install.startswith("pip install")
    assert [step["content"] for step in STEPS if step["options"] == "sh"] == [install + "\n"]


def test_the_guides_links_lead_to_its_headings():
    assert set(re.findall(r"\]\(#([^)]+)\)", GUIDE)) <= set(re.findall(r"^## (.+)$", GUIDE, re.MULTILINE))
