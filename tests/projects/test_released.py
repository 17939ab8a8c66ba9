"""The example projects of each release still build, with the values and verdicts that they had then.

An archive holds a release's `projects/` and, beside each, the `results.json` that the release gave. Never write one
again: add another.
"""

import json
import tarfile
from pathlib import Path

import pytest

from calcdocs import u
from calcdocs.document.compose import compose
from calcdocs.project.folder import open_project
from calcdocs.record.reading import load_record
from calcdocs.revision.comparison import Comparison
from calcdocs.script.run import run_project

ARCHIVE = Path(__file__).parent / "release-0.1.0.tar.xz"
NAMES = [
    *("farm-water", "hydro-feasibility", "irrigation", "quickstart"),
    *("service-apartments", "service-house", "small-hydro"),
]

# A wrong result that has been corrected since: project → id → (the value now, the reason). None is known.
CORRECTED = {}


def is_the_librarys(edit):
    """The library may add to its own working."""
    if edit.kind == "row":  # it has no line of its own; the table's id says whether a call made it
        return edit.item.id.partition("[")[0].count(".") > 1
    return edit.kind == "library" or getattr(edit.item.entry, "source", "").startswith("calcdocs/standards/")


@pytest.mark.parametrize("name", NAMES)
def test_a_project_of_the_first_release_keeps_its_values(name, tmp_path):
    with tarfile.open(ARCHIVE) as archive:
        archive.extractall(tmp_path, [one for one in archive if one.name.startswith(name)], filter="data")
    stored = (tmp_path / f"{name}.json").read_text(encoding="utf-8")
    then, project = json.loads(stored), open_project(tmp_path / name)
    calculation = run_project(project)
    now, corrected = calculation.record, CORRECTED.get(name, {})
    for id, old in then["values"].items():
        value = now.values[id]
        expected = corrected[id][0] if id in corrected else old["value"]
        number = value.value if value.unit == old["unit"] else u.Quantity(value.value, value.unit).m_as(old["unit"])
        assert number == pytest.approx(expected, rel=1e-7, abs=1e-9), id
        assert id not in corrected or expected != pytest.approx(old["value"]), f"{id} needs no correction"
    verdicts = {check.id: (check.ok, check.accepted) for check in now.checks}
    assert [one["id"] for one in then["checks"] if verdicts[one["id"]] != (one["ok"], one.get("accepted", ""))] == []
    assert now.warnings == []
    edits = Comparison(load_record(stored, name), now).edits
    edited = [edit.item.id for edit in edits if not is_the_librarys(edit)]  # an edit's repr has no end
    assert corrected or edited == []
    assert compose(calculation, project).blocks
