"""With CALCDOCS_LANG=ja the commands speak Japanese, and nothing else about them changes."""

import ctypes
import errno
import json
import os
import pickle
import re
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from calcdocs.cli.preview.server import PreviewServer
from calcdocs.errors import CalcError
from calcdocs.messages import shown, tr, user_language
from calcdocs.textfiles import reason_of
from tests.cli.commands import append, contents, process
from tests.messages.sources import entries

COMMANDS = ("build", "check", "new", "watch", "explain", "table", "issue", "diff", "verify", "import")
VARIABLES = ("CALCDOCS_LANG", "LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
TYPST = ("--engine", "typst")
# What users type, and the names of products.
TYPED = {
    *COMMANDS,
    "calcdocs",
    "job",
    "pipe",
    "calcs",
    "read",
    "git",
    "html",
    "docx",
    "pdf",
    "xlsx",
    "Jupyter",
    "Python",
    "Excel",
}
TYPED |= {"report", "sheet", "engine", "layout", "header", "auto", "weasyprint", "typst", "old", "revisions"}
TYPED |= {"skip", "range"}


def english_in(text):
    """Words that stand alone: not those of an option, a path or an id."""
    return set(re.findall(r"(?<![\w./\\'-])[A-Za-z][a-z]{2,}(?![\w/\\'-]|\.\w)", text, re.ASCII)) - TYPED


@pytest.fixture
def both(calcdocs, monkeypatch):
    """Runs a command in each language, and gives the Japanese output."""

    def run(*arguments):
        monkeypatch.setenv("CALCDOCS_LANG", "en")
        english = calcdocs(*arguments)
        monkeypatch.setenv("CALCDOCS_LANG", "ja")
        japanese = calcdocs(*arguments)
        assert japanese.returncode == english.returncode
        if "--json" in arguments:
            assert json.loads(japanese.stdout)
            assert japanese.stdout == english.stdout
            return japanese.stderr
        assert english_in(english.stdout + english.stderr)
        assert english_in(japanese.stdout + japanese.stderr) == set()
        return japanese.stdout + japanese.stderr

    return run


@pytest.fixture
def issued(calcdocs, script):
    """Revision A is OK. Since then the flow has doubled, to an NG."""
    Path("job/project.toml").write_text('title = "1"\n')  # or else the folder's name is the title
    assert calcdocs("issue", "job", "A", *TYPST).returncode == 0
    script.write_text(script.read_text(encoding="utf-8").replace("0.35", "0.70"), encoding="utf-8")


@pytest.mark.parametrize("command", [(), *((name,) for name in COMMANDS)])
def test_help(both, command):
    said = both(*command, "--help")
    assert said.startswith("使い方: calcdocs")
    assert max(len(line.encode("cp932")) for line in said.splitlines()) < 80


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("explain job", "引数 ID がありません"),
        ("bild", "'bild' というコマンドはありません"),
        ("build job --ot", "'--ot' というオプションはありません"),
        ("build job --out", "--out の後に値がありません"),
        ("build job --strict=1", "--strict には値を付けられません"),
        ("build job --layout 3", "--layout report|sheet"),
        ("watch job --port 70000", "--port に、その値は指定できません"),
        ("issue job A --date 3", "--date YYYY-MM-DD"),
        ("check my job", "余分な引数があります: job"),
        ("--", "コマンドの書き方が正しくありません"),
        ("check 無い", "無い がありません"),
    ],
)
def test_a_wrong_command_line(both, calcdocs, typed, cause):
    assert cause in both(*typed.split())
    assert calcdocs(*typed.split()).returncode == 2


def test_check_and_explain(both, script):
    append(script, 'check(v <= 2 * u("m/s"), "上限")\n')
    assert both("check", "job").endswith("照査: OK 1 件、NG 1 件\n")
    assert "NG calcs/pipe.py:8: 上限" in both("check", "job", "--json")
    assert "入力値" in both("explain", "job", "pipe.v")
    assert "値や照査はありません" in both("explain", "job", "pipe.w")


def test_table(both):
    Path("a.csv").write_text("管路一覧\n区間,延長 [m]\nA,120\nB,80\n合計,5\n", encoding="utf-8")
    assert "合計のようですが" in both("table", "a.csv")
    assert "表題" in both("table", "a.csv", "skip=[5]")


def test_a_build_gives_the_same_files_with_its_warnings_in_english(calcdocs, script, monkeypatch, tmp_path):
    script.with_name("pipe.py.txt").write_bytes(script.read_bytes())
    for language in ("en", "ja"):
        monkeypatch.setenv("CALCDOCS_LANG", language)
        monkeypatch.setenv("CALCDOCS_CACHE", str(tmp_path / f"cache-{language}"))
        done = calcdocs("build", "job", "--review", "--format", "pdf,html", "--out", language, *TYPST)
    assert "警告: calcs/pipe.py.txt" in done.stderr
    assert english_in(done.stdout + done.stderr) == set()
    assert contents(Path("ja")) == contents(Path("en"))
    assert b"This script is not run" in Path("ja/results.json").read_bytes()


def test_issue_diff_and_verify(both, calcdocs, issued):
    assert "判定 1 件が変わりました" in both("diff", "job@A", "job")
    both("diff", "job@A", "job", "--json")
    assert "不一致: " in both("verify", "job/revisions/A/report.pdf", "job")
    assert "ページも改変されていません" in both("verify", "job/revisions/A/report.pdf", "job/revisions/A/sources")
    assert "上書きできません" in both("issue", "job", "A")
    assert "版 B を発行しました" in calcdocs("issue", "job", "B", *TYPST).stdout


@pytest.mark.parametrize(("language", "word"), [("ja", "作成しました"), ("en", "Started")])
def test_a_new_project_is_in_the_users_language(calcdocs, monkeypatch, language, word):
    monkeypatch.setenv("CALCDOCS_LANG", language)
    assert word in calcdocs("new", "mine").stdout
    calcdocs("new", "named", "--language", language)
    assert contents(Path("mine")) == contents(Path("named"))


def test_errors_and_notices_of_other_processes_reach_a_cp932_console(script):
    script.with_name("pipe.py.txt").write_bytes(script.read_bytes())
    Path("表.py").write_text('from calcdocs import Table\nt = Table(["a", "a"], [1, 2])\n', encoding="utf-8")
    done = process("build", "job", "表.py", "--format", "html", encoding="cp932", CALCDOCS_LANG="ja")
    assert done.returncode == 2
    assert "このスクリプトは実行されない" in done.stderr
    assert "の列が 2 つあります" in done.stderr
    assert done.stdout.endswith("== 作成 1 件、失敗 1 件\n")


def test_a_message_survives_pickling(monkeypatch):
    monkeypatch.setenv("CALCDOCS_LANG", "ja")
    error = pickle.loads(pickle.dumps(CalcError(tr("No differences."), file="a.py")))
    assert (error.cause, str(error)) == ("No differences.", "a.py: 相違はありません。")


def test_cp932_has_every_character_of_the_translations():
    """Other than those of the English, such as the ² of a unit, which the terminal spells out."""
    characters = {one for english, japanese in entries() for one in set(japanese) - set(english)}
    assert {one for one in characters if not one.encode("cp932", "ignore")} == set()


def test_the_preview(monkeypatch):
    monkeypatch.setenv("CALCDOCS_LANG", "ja")
    with PreviewServer(0) as server:
        pages = [server.page]
        server.show_report("<body></body>", ["a.py:1: " + tr("No differences.")])
        pages.append(server.page)
        server.show_error(CalcError(tr("No differences.")))
        pages.append(server.page)
    texts = [re.sub(r"<style>.*?</style>|<.*?>", " ", page.decode()) for page in pages]
    assert english_in(" ".join(texts)) == set()
    assert "警告: a.py:1: 相違はありません。" in texts[1]
    assert "エラー: 相違はありません。" in texts[2]


def test_the_systems_refusals():
    assert shown(reason_of(OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))), "ja") == "ディスクに空きがありません"
    assert reason_of(OSError(errno.EXDEV, "rare")) == "rare"


@pytest.mark.parametrize(
    ("variables", "windows", "language"),
    [
        ({}, None, "en"),
        ({"LANG": "ja_JP.UTF-8"}, None, "ja"),
        ({"LANG": "ja_JP.UTF-8", "LC_ALL": "C"}, None, "en"),
        ({"LANG": "ja_JP.UTF-8", "CALCDOCS_LANG": "en"}, None, "en"),
        ({"LANG": "de_DE", "CALCDOCS_LANG": "ja "}, None, "ja"),  # cmd.exe keeps the space of `set X=ja && …`
        ({}, 0x0411, "ja"),
        ({}, 0x0409, "en"),
        ({"CALCDOCS_LANG": "en"}, 0x0411, "en"),
    ],
)
def test_the_choice_of_language(variables, windows, language):
    with pytest.MonkeyPatch.context() as patch:
        for name in VARIABLES:
            patch.setenv(name, variables.get(name, ""))
        patch.setattr(sys, "platform", "win32" if windows else "linux")
        kernel = SimpleNamespace(GetUserDefaultUILanguage=lambda: windows)
        patch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
        chosen = user_language()
    assert chosen == language
