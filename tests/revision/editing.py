"""A small project, and its comparison with an edited copy."""

import json
from textwrap import dedent

from calcdocs.revision.as_json import dump_comparison
from calcdocs.revision.comparison import Comparison
from calcdocs.revision.report import with_report
from calcdocs.script.run import run_project
from tests.scripts import PRELUDE, write_project


def calculated(folder, files):
    scripts = {name: PRELUDE + dedent(text).lstrip("\n") for name, text in files.items() if name.endswith(".py")}
    project = write_project(folder, files=files | scripts)
    return with_report(run_project(project), project)


def edited(files, *replacements):
    """Each replacement is a text that must be there, and what it becomes in every file."""
    for old, new in replacements:
        assert any(old in text for text in files.values()), old
        files = {name: text.replace(old, new) for name, text in files.items()}
    return files


def compared(tmp_path, old, new):
    return Comparison(calculated(tmp_path / "old", old).record, calculated(tmp_path / "new", new).record)


def diff_of(comparison):
    return json.loads(dump_comparison(comparison))


def causes(entries, change=None):
    return {entry["id"]: set(entry["causes"]) for entry in entries if change in (None, entry["change"])}
