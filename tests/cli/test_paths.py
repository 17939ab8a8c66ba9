"""Paths as Windows and macOS spell them, and what is said of one that leads nowhere."""

import hashlib
import io
import json
import os
import subprocess
import unicodedata
from pathlib import Path

import pikepdf
import pytest

from tests.cli.commands import PIPE, append

SVG = b'<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20"><rect width="9" height="9"/></svg>'
CSV = b"name,L [m]\na,2\nb,3\n"


def put(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())


@pytest.mark.parametrize(("stored", "typed"), [("NFD", "NFC"), ("NFC", "NFD")])
def test_names_are_found_in_either_unicode_form(calcdocs, tmp_path, stored, typed):
    pdf, drawing = pikepdf.new(), io.BytesIO()
    pdf.add_blank_page()
    pdf.save(drawing)
    texts = {
        "calcs/ポンプ.py": "from calcdocs import *\nfrom ライブラリ.バルブ import k\n"
        't = read_table("データ/ポンプ.csv")\nL = k * sum(t["L"])\nfigure("データ/ポンプ.svg")\n',
        "report.md": '{{ calc("ポンプ") }}\n\n![](データ/ポンプ.svg)\n\n{{ pdf("データ/ポンプ.pdf") }}\n',
        "project.toml": 'logo = "データ/ポンプ.svg"\nslips = "error"',
        "ライブラリ/バルブ.py": "k = 2",
    }
    files = {name: unicodedata.normalize(typed, text) for name, text in texts.items()}
    files |= {"データ/ポンプ.csv": CSV, "データ/ポンプ.svg": SVG, "データ/ポンプ.pdf": drawing.getvalue()}
    put(tmp_path, {unicodedata.normalize(stored, f"ポンプ場/{name}"): content for name, content in files.items()})
    done = calcdocs("issue", unicodedata.normalize(typed, "ポンプ場"), "A")
    assert done.returncode == 0, done.stderr
    record = json.loads(next(tmp_path.glob("*/revisions/A/results.json")).read_bytes())
    assert record["values"]["ポンプ.L"]["value"] == 10
    assert list(record["files"]) == ["データ/ポンプ.csv", "データ/ポンプ.svg"]


def test_files_of_one_base_name_keep_a_hash_each_and_can_be_issued(calcdocs, script, tmp_path):
    contents = {f"{folder}/q.csv": CSV + f"c,{n}\n".encode() for n, folder in enumerate(("a/in", "b/in", "job"))}
    put(tmp_path, contents)
    append(script, "from calcdocs import read_table\n")
    for n, name in enumerate([*reversed(contents), "a/in/q.csv"]):
        append(script, f"t_{n} = read_table({str(tmp_path / name)!r})\n")
    done = calcdocs("issue", "job", "A")
    assert done.returncode == 0, done.stderr
    files = json.loads((tmp_path / "job/revisions/A/results.json").read_bytes())["files"]
    digests = [hashlib.sha256(content).hexdigest() for content in contents.values()]
    assert files == dict(zip(["…/a/in/q.csv", "…/in/q.csv", "q.csv"], digests, strict=True))


@pytest.mark.parametrize(
    ("name", "line", "words"),
    [
        ("calcs/x.py", r'read_table("data\new.csv")', r"data\new.csv, \n was read as one character"),
        ("calcs/x.py", r'read_table("data\2024.csv")', "data/2024.csv"),
        ("calcs/x.py", r'read_table("data\101.csv")', "data/101.csv"),
        ("calcs/x.py", r'open("data\new.csv")', "data/new.csv"),
        ("calcs/x.py", r'figure("figures\a.svg")', "figures/a.svg"),
        ("calcs/x.py", r'"![](figures\new.svg)"', "figures/new.svg"),
        ("calcs/x.py", r'read_table("C:\Users\me\a.csv")', "put r before the quotes"),
        ("calcs/x.py", r'folder = "data\"', "hides the closing quote"),
        ("calcs/x.py", 'read_table("data¥101.csv")', "Did you mean 'data/101.csv'"),
        ("calcs/x.py", 'read_table("data/pipes.csv")', "Did you mean 'data/pipes.csv.txt'"),
        ("report.md", r"![](figures\_a.svg)", "figures/_a.svg"),
        ("report.md", r'{{ pdf("data\new.pdf") }}', "data/new.pdf"),
        ("report.md", r'{{ pdf("data\use.pdf") }}', "Write / between folders"),
        ("project.toml", r'logo = "figures\new.svg"', "figures/new.svg"),
    ],
)
def test_the_message_names_the_cause(calcdocs, script, name, line, words):
    text = f"from calcdocs import *\n{line}\n" if name.endswith(".py") else f"\n{line}\n"
    put(Path("job"), {name: text, "data/101.csv": CSV, "data/pipes.csv.txt": CSV, "figures/_a.svg": SVG})
    done = calcdocs("build", "job", "--format", "html")
    assert done.returncode == 2 and f"{name}:2" in done.stderr and words in done.stderr


def test_a_picture_may_have_spaces_in_its_name(calcdocs, script):
    put(Path("job"), {"report.md": "![A *plan*](my figures/plan (2).svg){width=30mm}", "my figures/plan (2).svg": SVG})
    assert calcdocs("build", "job", "--format", "html").returncode == 0
    page = Path("build/job/report.html").read_text("utf-8")
    assert "<img" in page and "<em>plan</em>" in page and "![" not in page and "width=30mm" not in page


def test_a_repository_of_another_account(calcdocs, script, monkeypatch):
    subprocess.run(["git", "init", "-q"], check=True)
    for name, value in {
        "TEST_ASSUME_DIFFERENT_OWNER": "1",
        "CONFIG_GLOBAL": os.devnull,
        "CONFIG_NOSYSTEM": "1",
    }.items():
        monkeypatch.setenv(f"GIT_{name}", value)
    done = calcdocs("diff", "job@HEAD", "job")
    assert done.returncode == 2 and "another account owns" in done.stderr and "safe.directory" in done.stderr


def test_typer_is_told_to_expand_nothing(calcdocs, monkeypatch):
    given = {}
    monkeypatch.setattr("typer.core._main", lambda *_, **options: given.update(options) or exit(0))
    calcdocs("issue", "job[1]", "A", "--note", "*")
    assert given["windows_expand_args"] is False and given["args"] == ["issue", "job[1]", "A", "--note", "*"]


def test_build_expands_stars_and_no_brackets(calcdocs):
    put(Path(), {f"{name}/calcs/pipe.py": PIPE for name in ("job[1]a", "job1b")})
    assert calcdocs("build", "job[1]*", "--format", "html").returncode == 0
    assert [path.name for path in Path("build").iterdir()] == ["job[1]a"]
