"""Stray and misnamed files in a project's folder: an NG is never left out unsaid."""

import unicodedata

import pytest

from calcdocs import CalcError
from calcdocs.project.folder import open_project
from calcdocs.script.run import run_project
from tests.scripts import calculate

NG = 'from calcdocs import check\ncheck(2 < 1, "lost")\n'
APPLE_DOUBLE = b"\0\5\26\7\0\2\0\0Mac OS X"


@pytest.mark.parametrize(
    "name",
    [
        *(
            "calcs/x.py.txt",
            "calcs/a.py.txt",
            "calcs/x.txt",
            "calcs/x",
            "calcs/x.ｐｙ",
            "calcs/x.pyw",
            "calcs/x.py.bak",
        ),
        *("calcs/part/x.py", "calcs/calcs/x.py", "x.py", "x.py.txt", "calc/x.py", "old/calcs/x.py"),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_script_that_is_not_run_is_warned_of(tmp_path, name, encoding):
    (warning,) = calculate(tmp_path, "x = 1", files={name: NG.encode(encoding)}).warnings
    assert warning.source == name and "not run" in warning.message and "two underscores" in warning.message


@pytest.mark.parametrize("name", ["calcs/__x.py", "calcs/.x.py", "calcs/__old/x.py", "__old/x.py"])
def test_a_script_that_is_set_aside_is_only_mentioned(tmp_path, name):
    record = calculate(tmp_path, "x = 1", 'slips = "error"', files={name: NG})
    assert [(one.source, one.level) for one in record.notices] == [(name, "notice")]


def test_the_ending_may_be_in_capitals(tmp_path):
    record = calculate(tmp_path, "from calcs.X import y", files={"calcs/X.PY": NG + "y = 2\n"})
    assert [(one.source, one.ok) for one in record.checks] == [("calcs/X.PY:2", False)] and not record.notices


def test_of_two_files_with_one_name_the_other_is_warned_of(tmp_path):
    names = [f"calcs/{unicodedata.normalize(form, 'ポンプ')}.py" for form in ("NFC", "NFD")]
    record = calculate(tmp_path, "x = 1", files=dict.fromkeys(names, NG))
    assert len(record.checks) + len(record.warnings) == len(list(tmp_path.glob("calcs/*"))) - 1


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("project.toml.txt", 'title = "A"'),
        ("project.txt", 'title = "A"'),
        ("calcs/project.toml", 'title = "A"'),
        ("report.md.txt", "# A"),
        ("計算書.md", '# A\n{{ calc("a") }}'),
        ("calcs/report.md", "# A"),
    ],
)
def test_settings_and_a_report_that_are_not_read(tmp_path, name, text):
    calculate(tmp_path, "x = 1", files={name: text})
    (tmp_path / "project.toml").unlink()
    (warning,) = run_project(open_project(tmp_path)).record.warnings
    assert warning.source == name and "not read" in warning.message


@pytest.mark.parametrize(
    "name",
    ["a - コピー", "a - コピー (2)", "a - Copy", "a のコピー", "a copy", "a (1)", "コピー ～ a", "a-DESKTOP-1AB"],
)
def test_a_copy_is_still_run_and_is_warned_of(tmp_path, name):
    record = calculate(tmp_path, "x = 1", files={f"calcs/{name}.py": NG})
    assert len(record.checks) == 1
    assert [(one.source, "copy of calcs/a.py" in one.message) for one in record.warnings] == [
        (f"calcs/{name}.py", True)
    ]


def test_what_belongs_in_a_folder_draws_nothing(tmp_path):
    files = {
        **{"calcs/~$a.py": b"\5owner\0\0", "calcs/._a.py": APPLE_DOUBLE, "__MACOSX/calcs/._a.py": APPLE_DOUBLE},
        **dict.fromkeys(("calcs/a.py.bak", "calcs/a.py~", "calcs/#a.py#", "calcs/a_2.py", "calcs/a (east).py"), NG),
        **dict.fromkeys(("revisions/A/sources/calcs/a.py", "build/a.py", ".venv/x.py", "env/x.py"), NG),
        **{"env/pyvenv.cfg": "", "other/project.toml": "", "other/calcs/x.py": NG, "calcs/__init__.py": ""},
        **{
            "lib/used.py": "from calcdocs import sqrt\nk = sqrt(2)",
            "lib/spare.py": 'from calcdocs import u\ng = 9.8 * u("m/s^2")\n',
        },
        **{"study.py": 'import calcdocs\nprint(calcdocs.calculate("."))', "convert.py": "print(1)"},
        **{"calcs/memo.txt": "Write: from calcdocs import u", "calcs/Thumbs.db": b"\xd0\xcf\0", "report.txt": "out"},
        **{"README.md": '{{ calc("a") }}', "pyproject.toml": '[project]\nname = "a"'},
    }
    assert calculate(tmp_path, "import lib.used", files=files).notices == ()


def test_a_lone_script_minds_no_neighbour(tmp_path):
    for name in ("a.py", "b.py"):
        (tmp_path / name).write_text(NG)
    assert run_project(open_project(tmp_path / "a.py")).record.notices == ()


def test_the_warning_can_be_an_error(tmp_path):
    with pytest.raises(CalcError, match="not run") as caught:
        calculate(tmp_path, "x = 1", 'slips = "error"', files={"calcs/x.py.txt": NG})
    assert (caught.value.file, caught.value.line) == ("calcs/x.py.txt", 0)


def test_a_failure_that_follows_from_it_names_the_file(tmp_path):
    with pytest.raises(CalcError, match=r"(?s)import failed.*calcs/x\.py\.txt"):
        calculate(tmp_path, "from calcs.x import y", files={"calcs/x.py.txt": "y = 1"})
    (tmp_path / "calcs" / "a.py").unlink()
    with pytest.raises(CalcError, match=r"(?s)no calc scripts.*calcs/x\.py\.txt"):
        open_project(tmp_path)
