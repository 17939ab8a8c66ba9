"""--layout replaces the project's setting, and a report remembers it."""

import json
from pathlib import Path

import pypdfium2

TYPST = ("--engine", "typst")


def texts(path):
    return [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(Path(path).read_bytes())]


def test_the_option_gives_the_pages_that_the_setting_gives(calcdocs, script):
    calcdocs("build", "job", "--out", "plain", *TYPST)
    calcdocs("build", "job", "--out", "option", "--layout", "sheet", *TYPST)
    Path("job/project.toml").write_text('layout = "sheet"\n')
    calcdocs("build", "job", "--out", "setting", *TYPST)
    calcdocs("build", "job", "--out", "undone", "--layout", "report", *TYPST)
    assert texts("option/report.pdf") == texts("setting/report.pdf") != texts("plain/report.pdf")
    assert texts("undone/report.pdf") == texts("plain/report.pdf")
    for folder in ("option", "setting", "undone"):
        assert calcdocs("verify", f"{folder}/report.pdf", "job").stdout.endswith("and its pages are unaltered.\n")


def test_an_issued_revision_remembers_it(calcdocs, script):
    Path("job/project.toml").write_text('title = "1"\n')  # or else the folder's name is the title
    assert calcdocs("issue", "job", "A", "--layout", "sheet", *TYPST).returncode == 0
    assert json.loads(Path("job/revisions/A/results.json").read_bytes())["printing"]["layout"] == "sheet"
    assert calcdocs("diff", "job@A", "job").stdout == "No differences.\n"
    for project in ("job", "job/revisions/A/sources"):
        assert calcdocs("verify", "job/revisions/A/report.pdf", project).stdout.endswith("its pages are unaltered.\n")
