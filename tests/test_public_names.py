"""What `calcdocs` exports is promised for ever. public_names.txt may gain lines and arguments, but never lose one."""

import inspect
import typing
from pathlib import Path

import pytest

import calcdocs
from calcdocs.script.api.equations import Equation
from calcdocs.tables.column import Dates
from calcdocs.tables.table import Row

LINES = (Path(__file__).parent / "public_names.txt").read_text(encoding="utf-8").splitlines()
PROMISED = [line for line in LINES if line and not line.startswith("#")]

_TABLE = calcdocs.Table(["name"], ["A"])
# A script is handed the last three, and never imports them.
OWNERS = {
    "CalcError": calcdocs.CalcError("cause"),
    "Chart": calcdocs.Chart("x", "y"),
    "Reference": calcdocs.Reference("title"),
    "Sketch": calcdocs.Sketch(),
    "Table": _TABLE,
    "Row": Row(_TABLE, 0),
    "Equation": Equation(lambda x: x),
    "Dates": Dates(0),
}
# Other parts of the package use these. docs/api.md does not offer them.
INTERNAL = {
    "CalcError": {"columns", "culprit", "details", "locate", "message", "text"},
    "Table": {"all_worked", "column", "columns", "lines", "whole"},
    "Row": {"index", "table"},
    "Equation": {"differentiated", "formula", "made_stationary", "solved"},
}


def find(name):
    owner, _, member = name.rpartition(".")
    return getattr(OWNERS[owner] if owner else calcdocs, member)


def parameters_of(function):
    """Of a decorator, those of its form with options."""
    overloads = typing.get_overloads(function) if inspect.isfunction(function) else ()
    return list(inspect.signature(overloads[-1] if overloads else function).parameters.values())


def promised_parameters(text):
    namespace = {}
    exec(f"def promised({text}: pass", namespace)
    return parameters_of(namespace["promised"])


def broken(old, new):
    """The parameters with which a call that used to work would now fail, or mean something else."""
    by_name = {one.name: one for one in new}
    faults = [one.name for one in old if one.kind is one.KEYWORD_ONLY and not _same(one, by_name.get(one.name))]
    in_order = [one for one in old if one.kind not in (one.KEYWORD_ONLY, one.VAR_KEYWORD)]
    faults += [one.name for i, one in enumerate(in_order) if not _same(one, new[i] if i < len(new) else None)]
    faults += [one.name for one in old if one.kind is one.VAR_KEYWORD and new[-1].kind is not one.VAR_KEYWORD]
    required = (
        one for one in new if one.default is one.empty and one.kind not in (one.VAR_POSITIONAL, one.VAR_KEYWORD)
    )
    return faults + [one.name for one in required if one.name not in {known.name for known in old}]


def _same(old, new):
    """A parameter that was required may gain a default."""
    return new is not None and (old.name, old.kind) == (new.name, new.kind) and old.default in (old.empty, new.default)


@pytest.mark.parametrize("line", PROMISED, ids=lambda line: line.partition("(")[0])
def test_a_promised_name_keeps_its_arguments(line):
    name, _, parameters = line.partition("(")
    found = find(name)
    assert found is not None
    if parameters:
        assert broken(promised_parameters(parameters), parameters_of(found)) == []


@pytest.mark.parametrize(
    "now", ["b, *, c=1)", "b, a, *, c=1)", "a, b, *, c=2)", "a, b)", "a, b, d, *, c=1)", "a, /, b, *, c=1)"]
)
def test_a_change_is_noticed(now):
    assert broken(promised_parameters("a, b, *, c=1)"), promised_parameters(now))


def test_nothing_is_public_by_accident():
    offered = set(calcdocs.__all__)
    for owner, sample in OWNERS.items():
        inherited = dir(type(sample).__base__)
        members = {name for name in dir(sample) if not name.startswith("_") and name not in inherited}
        offered |= {f"{owner}.{name}" for name in members - INTERNAL.get(owner, set())}
    assert offered == {line.partition("(")[0] for line in PROMISED if "__" not in line}
