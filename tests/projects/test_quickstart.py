"""The quick-start report: its numbers by plain arithmetic, and its pages with each renderer."""

import json
import math
import shutil
import subprocess
import sys
from pathlib import Path

import pypdfium2
import pytest

from calcdocs.project.folder import open_project
from calcdocs.script.run import run_project

PROJECT = Path(__file__).parents[2] / "projects" / "quickstart"


def test_its_numbers():
    record = run_project(open_project(PROJECT)).record
    value = {id: entry.value for id, entry in record.values.items()}
    Q = (0.95 * 2400 + 0.85 * 5150 + 0.25 * 1800) * 0.104 / 3600

    def manning(A, P):
        return A ** (5 / 3) / P ** (2 / 3) * 0.003**0.5 / 0.013

    assert value["runoff.Q"] == pytest.approx(Q)
    assert manning(0.6 * value["drain.h"], 0.6 + 2 * value["drain.h"]) == pytest.approx(Q)
    assert value["drain.y_c"] == pytest.approx((Q**2 / 9.81 / 0.36) ** (1 / 3))
    assert manning(math.pi * 0.45**2 / 4, math.pi * 0.45) < Q < manning(math.pi * 0.525**2 / 4, math.pi * 0.525)
    assert value["drain.D"] == 525
    V, M_r = 14.4 + 13.44 + 64.8, 14.4 * 0.1 + 13.44 * 0.7 + 64.8 * 0.8
    M_o = 2 * (0.3 * 18 * 1.7**2 / 2 * 1.7 / 3 + 0.3 * 10 * 1.7 * 1.7 / 2)
    V, M_r = V + 24, M_r + 24 * 0.8  # with the lorry on the heel
    assert value["wall.q_max"] == pytest.approx(V / 2.8 + (V * 0.7 - M_r + M_o) / (2 * 1.4**2 / 6))
    front_sling = 28 * math.cos(math.radians(45)) / math.sin(math.radians(105))
    assert next(check.ratio for check in record.checks if check.title == "Lifting") == pytest.approx(front_sling / 25)
    assert [check.title for check in record.checks if not check.ok] == ["Self-cleansing velocity"]
    assert record.notices == ()


@pytest.mark.parametrize("renderer", ["sympy", "handcalcs"])
def test_it_builds_strictly_in_under_ten_pages(tmp_path, renderer):
    project = shutil.copytree(PROJECT, tmp_path / "quickstart")
    with (project / "project.toml").open("a") as settings:
        settings.write(f'renderer = "{renderer}"\n')
    command = [sys.executable, "-m", "calcdocs", "build", project, "--strict", "--out", tmp_path / "out"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300)
    assert done.returncode == 0, done.stderr
    with pypdfium2.PdfDocument(tmp_path / "out/report.pdf") as pdf:
        assert len(pdf) < 10
        text = " ".join(" ".join(page.get_textpage().get_text_range() for page in pdf).split())
    for words in ("synthetic", "NG accepted", "Lorry governs", "Assumed", "Read from chart", "stationary point"):
        assert words in text
    record = json.loads((tmp_path / "out/results.json").read_text("utf-8"))
    (flow,) = (block for block in record["scripts"]["runoff"]["blocks"] if block.get("id") == "runoff.Q")
    assert (r"\cdot" in flow["steps"][1]["latex"]) == (renderer == "handcalcs")
