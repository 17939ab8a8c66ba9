import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

from tests.cli.commands import contents
from tests.scripts import calculate

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(("language", "word"), [("ja", "照査結果一覧"), ("en", "Mean velocity")])
def test_the_starter_builds_at_once(calcdocs, language, word):
    assert calcdocs("new", "新しい 仕事", "--language", language).returncode == 0
    done = calcdocs("build", "新しい 仕事", "--format", "html", "--strict", "--out", "out")
    assert (done.returncode, done.stderr) == (0, "")
    assert word in Path("out/report.html").read_text(encoding="utf-8")


def test_an_example_is_copied_whole(calcdocs):
    Path("mine/.git").mkdir(parents=True)
    assert calcdocs("new", "mine", "--example", "small-hydro").returncode == 0
    shipped = contents(ROOT / "projects/small-hydro")
    assert contents(Path("mine")) == {name: data for name, data in shipped.items() if "__pycache__" not in name}


def test_nothing_is_overwritten(script, calcdocs):
    before = contents(Path("job"))
    for target in ("job", script, script / "inside"):
        done = calcdocs("new", target)
        assert done.returncode == 2 and "itself" not in done.stderr
    assert contents(Path("job")) == before


@pytest.mark.parametrize(
    ("option", "value", "said"),
    [
        ("--example", "smallhydro", "Did you mean 'small-hydro'"),
        ("--example", "..", "farm"),
        ("--language", "fr", "ja"),
    ],
)
def test_an_unknown_choice_lists_the_known_ones(calcdocs, option, value, said):
    done = calcdocs("new", "job", option, value)
    assert done.returncode == 2 and said in done.stderr and not Path("job").exists()


def test_the_wheel_holds_all_that_is_not_code(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        packed = set(archive.namelist())
    for folder, prefix in (("templates", "calcdocs/_shipped/"), ("projects", "calcdocs/_shipped/"), ("calcdocs", "")):
        wanted = {f"{prefix}{folder}/{name}" for name in contents(ROOT / folder) if "__pycache__" not in name}
        assert wanted and wanted <= packed


@pytest.mark.parametrize("how", [["--language", "ja"], ["--language", "en"], ["--example", "quickstart"]])
def test_in_a_new_project_a_warning_is_an_error(calcdocs, how):
    calcdocs("new", "job", *how)
    Path("job/calcs/slip.py").write_text("from calcdocs import u\nD = 450 * u.mm\nA = (D / 1000) ** 2\n")
    done = calcdocs("check", "job")
    assert done.returncode == 2 and "calcs/slip.py:3" in done.stderr


def test_a_script_with_checks_that_report_md_leaves_out_is_noticed(tmp_path):
    files = {"report.md": "# Report", "calcs/b.py": "x = 1"}
    (notice,) = calculate(tmp_path, "a = 1\ncheck(a < 2, 't')", files=files).notices
    assert (notice.source, notice.level) == ("calcs/a.py", "notice")
    assert '{{ calc("a") }}' in notice.message
