"""Which engine makes the PDF, and the commands where Pango does not load."""

import json
import os
import shutil
from pathlib import Path

import pikepdf
import pytest

from tests.cli.commands import append, process
from tests.output.ink import page_texts


def engine_of(folder):
    return json.loads(Path(folder, "results.json").read_bytes())["printing"]["engine"]


@pytest.fixture
def without_pango(tmp_path):
    (stub := tmp_path / "stub").mkdir()
    (stub / "weasyprint.py").write_text("raise OSError('cannot load library libpango-1.0-0')")
    path = os.pathsep.join([str(stub), *filter(None, [os.environ.get("PYTHONPATH")])])
    return lambda *arguments: process(*arguments, PYTHONPATH=path)


def test_without_pango_a_report_is_issued_compared_and_verified(script, without_pango):
    assert without_pango("issue", "job", "A").returncode == 0
    assert engine_of("job/revisions/A") == "typst"
    shutil.copy("job/revisions/A/report.pdf", "returned.pdf")
    assert "every page, with revision A" in without_pango("verify", "returned.pdf", "job").stdout
    append(script, 'check(Q <= 0.1 * u("m^3/s"), "Upper limit")\n')
    assert without_pango("diff", "job@A", "job", "--out", "changes").returncode == 0
    assert "Upper limit" in page_texts(Path("changes/diff.pdf").read_bytes())[0]


def test_without_pango_a_firms_own_design_stops_the_build(script, without_pango):
    Path("job/templates").mkdir()
    Path("job/templates/extra.css").write_text("h1 { color: blue }")
    done = without_pango("build", "job")
    assert done.returncode == 2
    assert all(word in done.stderr for word in ("templates/extra.css", "Pango", "Windows", "macOS", "Linux"))


def test_the_flag_overrides_the_setting(pango, script, calcdocs):
    Path("job/project.toml").write_text('engine = "typst"')
    calcdocs("build", "job", "--out", "set")
    calcdocs("build", "job", "--out", "flagged", "--engine", "auto")
    assert (engine_of("set"), engine_of("flagged")) == ("typst", "weasyprint")


def test_verify_typesets_again_with_the_engine_that_made_the_pdf(script, calcdocs):
    calcdocs("build", "job", "--engine", "typst", "--review", "--out", "out")
    same = process("verify", "out/report.pdf", "job")
    assert same.returncode == 0 and "every page, with the project typeset again" in same.stdout
    with pikepdf.open("out/report.pdf") as pdf:
        pdf.pages[-1].contents_add(b"0 0 300 800 re f")
        pdf.save("painted.pdf")
    assert process("verify", "painted.pdf", "job").returncode == 1
