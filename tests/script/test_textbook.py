"""Lines as textbooks and spreadsheets spell them, half sound and half with a slip, and what each author meant."""

import math
from pathlib import Path

import pytest

from calcdocs import CalcError, u
from tests.scripts import calculate

FOLDER = Path(__file__).parent / "textbook"

# These give a quantity of another known kind, or scale it by a number that converts no unit. docs/slips.md counts them.
NOT_CAUGHT = {
    "concrete: mass of bars with 0.00785 for the density",
    "heat: ventilation with the bare 0.33",
    "heat: chilled water flow with 14.3",
    "heat: radiation with T over 100 and the full constant",
    "machines: run-up time from GD2 with 375",
    "second: head from megapascals with 102",
}
# These cannot be told from slips by their units.
WARNED_OF = {
    "machines: hoisting speed of a gate through a reducer",
    "second: one per cent column steel",
    "steel: fatigue life from two million cycles",
}


def cases(kind, folder=FOLDER):
    for path in sorted(folder.glob("*.txt")):
        for case in path.read_text(encoding="utf-8").split("===== ")[1:]:
            title, _, body = case.partition("\n")
            script, _, meant = body.partition("-----\n")
            if title.startswith(kind):
                yield f"{path.stem}: {title.partition(': ')[2]}", script, meant.strip().split("\n")


def is_as_meant(record, meant):
    for line in meant:
        name, _, quantity = line.partition(" = ")
        if not quantity:
            if record.checks[-1].ok != (line == "OK"):
                return False
            continue
        number, _, unit = quantity.partition(" ")
        value = record.entry(record.scripts["a"].names[name])
        try:
            got = u.Quantity(value.value, value.unit).m_as(unit)
        except (CalcError, TypeError):
            return False
        if not math.isclose(got, float(number), rel_tol=6e-4):
            return False
    return True


def outcome(folder, script, meant):
    try:
        record = calculate(folder, script)
    except CalcError:
        return "refused"
    return "warned" if record.warnings else "right" if is_as_meant(record, meant) else "wrong"


@pytest.mark.parametrize(("title", "script", "meant"), [pytest.param(*case, id=case[0]) for case in cases("slip")])
def test_a_slip_is_caught(title, script, meant, tmp_path):
    assert (outcome(tmp_path, script, meant) == "wrong") == (title in NOT_CAUGHT)


@pytest.mark.parametrize(("title", "script", "meant"), [pytest.param(*case, id=case[0]) for case in cases("sound")])
def test_a_sound_line_gives_its_value_in_silence(title, script, meant, tmp_path):
    record = calculate(tmp_path, script)
    assert is_as_meant(record, meant)
    assert bool(record.warnings) == (title in WARNED_OF), record.warnings
