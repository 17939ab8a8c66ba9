"""What must hold for every project that is shipped."""

import math
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import calcdocs
from calcdocs.document.compose import compose
from calcdocs.output.pdf import PdfWriter
from calcdocs.project.folder import open_project
from calcdocs.record.blocks import Table, walk
from calcdocs.script.run import run_project
from tests.output.ink import ink_outside_margins

PROJECTS = sorted(path for path in (Path(__file__).parents[2] / "projects").iterdir() if (path / "calcs").is_dir())
QUANTITY = re.compile(r"\((-?[\d.]+(?:e-?\d+)?) ((?:[^()\s*+/@-]|(?<=\S)[*/-]|\([^()\s]*\))+)\)")
FUNCTIONS = {
    **{name: getattr(calcdocs, name) for name in calcdocs.__all__},
    **{name: getattr(np, name) for name in ("floor", "ceil", "sinh", "cosh", "tanh")},
}


def misses(record):
    """The substitutions that pint, given their text, does not work out to the printed result, digit for digit."""
    for id, value in record.values.items():
        if value.substitution and "array(" not in value.substitution:
            answer = eval(QUANTITY.sub(r'Quantity(\1, "\2")', value.substitution), dict(FUNCTIONS))
            answer = calcdocs.u.Quantity(answer) if not hasattr(answer, "units") else answer
            if "rad" in value.unit:
                answer = answer.to_base_units()
            digits, _, power = value.shown.partition("e")
            last = 10.0 ** (int(power or 0) - len(digits.partition(".")[2]))
            steps = answer.m_as(value.unit) / last
            if math.copysign(math.floor(abs(steps) + 0.5 + 1e-9), steps) != round(float(value.shown) / last):
                yield id, value.substitution, value.shown


@pytest.mark.parametrize("path", PROJECTS, ids=lambda path: path.name)
def test_report(path):
    """The usual engine is WeasyPrint, and Typst again where Pango does not load."""
    with PdfWriter() as usual, PdfWriter("typst") as typst:
        project = open_project(path)
        calculation = run_project(project)
        record = calculation.record
        assert [check.id for check in record.checks if check.fails] == []
        assert record.notices == ()
        assert list(misses(record)) == []
        document = compose(calculation, project)
        one, other = usual.render(document), typst.render(document)
    assert ink_outside_margins(one.data) == ink_outside_margins(other.data) == []
    assert one.pages.keys() == other.pages.keys()
    assert other.page_count == pytest.approx(one.page_count, rel=0.05, abs=1)


@pytest.mark.parametrize("path", PROJECTS, ids=lambda path: path.name)
def test_with_carried_rounding(path):
    project = open_project(path)
    project = replace(project, settings=replace(project.settings, rounding="carried"))
    calculation = run_project(project)
    record = calculation.record
    assert [check.id for check in record.checks if check.fails] == []
    assert record.notices == ()
    assert list(misses(record)) == []
    assert [id for id, value in record.values.items() if value.value != float(value.shown)] == []
    tables = [block for one in record.scripts.values() for block in walk(one.blocks) if isinstance(block, Table)]
    for table in tables:
        for at, total in enumerate(table.totals):
            cells = (float(row.cells[at].text or 0) for row in table.rows)
            assert not total.text or float(total.text) == pytest.approx(sum(cells), rel=1e-12), table.id
    assert compose(calculation, project).blocks
