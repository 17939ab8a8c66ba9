"""Forms among a build's files, in a revision and in a diff."""

from pathlib import Path

import pytest

from calcdocs.project import writing
from tests.cli.commands import append, contents
from tests.forms.books import book, opened, write_job

OUT = Path("build/job")
FORM = book({"A1": "{{ pipe.v }}", "A2": "{{ verdict() }}", "A3": "{{ project.revision }}"})


@pytest.fixture
def job():
    return write_job(Path("job"), 様式1=FORM)


def test_each_form_is_written_under_its_name(calcdocs, job):
    for name in ("report.xlsx", "~$様式1.xlsx", "__old.xlsx", "様式1.xls"):
        (job / "forms" / name).write_bytes(FORM if name == "report.xlsx" else b"no workbook")
    ran = calcdocs("build", job, "--format", "html,xlsx", "--set", "pipe.D=500 mm")
    assert (ran.returncode, ran.stderr) == (0, "")
    assert set(contents(OUT)) == {"report.html", "report.xlsx", "様式1.xlsx", "results.json"}
    assert opened(contents(OUT)["様式1.xlsx"])["A1"].value == 1.78


def test_a_stale_form_does_not_stay_beside_a_new_report(calcdocs, job):
    calcdocs("build", job, "--format", "xlsx")
    (OUT / "mine.xlsx").write_bytes(b"mine")
    calcdocs("build", job, "--format", "html")
    assert set(contents(OUT)) == {"様式1.xlsx", "mine.xlsx", "report.html", "results.json"}
    append(job / "calcs/pipe.py", "x = 1\n")
    calcdocs("build", job, "--format", "html")
    assert {name for name in contents(OUT) if "xlsx" in name} == {"superseded/1/様式1.xlsx", "mine.xlsx"}


def test_a_workbook_that_no_build_wrote_is_kept(calcdocs, job):
    OUT.mkdir(parents=True)
    (OUT / "様式1.xlsx").write_bytes(b"mine")
    calcdocs("build", job, "--format", "xlsx")
    assert contents(OUT)["superseded/1/様式1.xlsx"] == b"mine"


@pytest.mark.parametrize("formats", ["xlsx", "html"])
def test_the_blank_form_is_never_replaced(calcdocs, job, formats):
    ran = calcdocs("build", job, "--format", formats, "--out", job / "forms")
    assert "would replace forms/様式1.xlsx" in ran.stderr
    assert contents(job / "forms") == {"様式1.xlsx": FORM}


def test_a_form_that_is_open_in_excel_loses_nothing(calcdocs, job, monkeypatch):
    calcdocs("build", job, "--format", "html,xlsx")
    before, move = contents(OUT), Path.replace

    def locked(source, target):
        if source == OUT / "様式1.xlsx":
            raise PermissionError
        return move(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    monkeypatch.setattr(writing.time, "sleep", lambda _: None)
    append(job / "calcs/pipe.py", "x = 1\n")
    assert "Close it in Excel" in calcdocs("build", job, "--format", "html,xlsx").stderr
    assert contents(OUT) == before


def test_a_form_in_another_format_is_said(calcdocs, job):
    (job / "forms/様式1.xlsx").rename(job / "forms/様式1.xlsm")
    assert "Warning: forms/様式1.xlsm: This form is not filled" in calcdocs("check", job).stderr
    ran = calcdocs("build", job, "--format", "xlsx")
    assert ran.returncode == 2
    assert "There is no .xlsx file in" in ran.stderr


def test_warnings_are_counted(calcdocs, job):
    write_job(job, 様式1=book({"A1": "{{ pipe.v }}"}))
    ran = calcdocs("build", job, "--format", "xlsx")
    assert "Warning: forms/様式1.xlsx: No form shows the NG" in ran.stderr
    assert ran.stdout.endswith("1 NG; 1 warning\n")


def test_forms_are_issued_and_compared(calcdocs, job):
    assert calcdocs("issue", job, "A", "--engine", "typst").returncode == 0
    issued = contents(job / "revisions/A")
    assert [cell.value for cell in opened(issued["様式1.xlsx"])["A"]] == [2.2, "不適", "A"]
    assert issued["sources/forms/様式1.xlsx"] == FORM
    assert "様式1" not in calcdocs("diff", "job@A", job).stdout
    write_job(job, 様式1=book({"B1": "{{ pipe.v }}"}))
    assert "forms/様式1.xlsx" in calcdocs("diff", "job@A", job).stdout
    assert calcdocs("verify", job / "revisions/A/results.json", job).returncode == 0
