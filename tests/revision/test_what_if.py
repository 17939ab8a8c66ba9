"""Runs the what-if of projects/small-hydro as its README and the manual give it, on the first chapter alone."""

import csv
import json
import math
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.output.ink import page_texts

ROOT = Path(__file__).parents[2]
PROJECT = ROOT / "projects/small-hydro"
FILES = ("project.toml", "calcs/conditions.py", "calcs/head.py", "data/penstock.csv", "data/bends.csv")


def what_if(page):
    return re.search(r"```console\n(calcdocs issue \. A .*?)\n```", page.read_text(encoding="utf-8"), re.DOTALL)[1]


def test_a_smaller_pipe_flips_the_head_loss_verdict(calcdocs):
    pages = [PROJECT / "README.md", ROOT / "docs/revisions.md"]
    assert what_if(pages[0]) == what_if(pages[1])
    for name in FILES:
        Path(name).parent.mkdir(exist_ok=True)
        shutil.copy(PROJECT / name, name)
    for program, *arguments in map(shlex.split, what_if(pages[0]).splitlines()):
        result = calcdocs(*arguments) if program == "calcdocs" else subprocess.run([sys.executable, *arguments])
        assert result.returncode == 0

    verdict = result.stdout.splitlines()[1].partition("  <- ")[0].strip()
    assert verdict.startswith("OK -> NG  head.損失落差")
    assert all(verdict in page.read_text(encoding="utf-8") for page in pages)
    assert "NG となった" in page_texts(Path("build/diff/diff.pdf").read_bytes())[0]
    diff = json.loads(calcdocs("diff", ".@A", ".@B", "--json").stdout)
    # The losses are rounded up, which absorbs the edit of a slight bend.
    named, edits = set(diff["checks"][0]["causes"]), {edit["id"] for edit in diff["edits"]}
    assert {id for id in edits if "penstock" in id} < named <= edits
    assert all(edit["id"].endswith("].内径") for edit in diff["edits"])
    # Manning's loss in a full pipe, 124.5 n² L v² / (2 g D^(4/3)), is proportional to D^(-16/3).
    with (PROJECT / "data/penstock.csv").open(encoding="utf-8") as file:
        length = sum(float(row["斜距離(m)"]) for row in csv.DictReader(file) if row["管種"] == "SDR26")
    per_metre = 124.5 * 0.010**2 * (4 * 0.35 / math.pi) ** 2 / (2 * 9.8)
    friction = next(value for value in diff["values"] if value["id"] == "head.H_f")
    assert friction["difference"] == pytest.approx(per_metre * length * (0.4154 ** (-16 / 3) - 0.4620 ** (-16 / 3)))
