"""Pushes the inputs of a sound design far both ways, to find an unsafe design that passes in silence."""

import random

from calcdocs import CalcError
from calcdocs.script.run import run_project


def factors(seed, count=2):
    """`count` factors down to 1/30, and as many up to 30."""
    draw = random.Random(seed)
    return [30 ** (sign * draw.uniform(index, index + 1) / count) for sign in (-1, 1) for index in range(count)]


def pushed(project, id, value):
    """What a project says with one input replaced: "refused", "NG", "warned" or "silent"; and its record."""
    try:
        record = run_project(project, {id: value}).record
    except CalcError:
        return "refused", None
    return "NG" if any(check.fails for check in record.checks) else "warned" if record.warnings else "silent", record
