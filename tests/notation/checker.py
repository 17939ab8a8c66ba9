"""Goes through a record's printed lines with a calculator, and lists what a checker would mark."""

import math
import operator
import re
from contextlib import suppress
from decimal import ROUND_HALF_UP, Context, Decimal
from itertools import product

from calcdocs.record.blocks import Group, Result, Verdict
from tests.notation.reader import NONE, Measure, read_latex, read_python, read_result, read_unit, split_chain

_NUMBER = r"(?<![\w.^])[\d.]+(?:e-?\d+)?"
_RELATIONS = {"<": operator.lt, ">": operator.gt, r"\le": operator.le, r"\ge": operator.ge}
_ASKED = {"<": "<", "<=": r"\le", ">": ">", ">=": r"\ge"}


def assert_close(value, expected):
    assert math.isclose(expected.like(value).size, expected.size, rel_tol=1e-8), f"{value} is not {expected}"


def assert_gives(answer, result, bare):
    assert gives(answer, result, bare), f"a calculator gives {answer}, not {result}"


def gives(answer, result, bare):
    """Whether a substitution's answer, rounded half up, is the printed result."""
    number, last_unit, unit = result
    got = answer.pure if bare and unit.powers != NONE else unit.like(answer).size / unit.size
    if abs(number) > 1e12 * last_unit:  # more digits than this reader's own arithmetic has
        return math.isclose(got, number, rel_tol=1e-12)
    steps = abs(got) / last_unit
    rounded = math.floor(steps + 0.5 + 1e-9 + 4e-15 * steps)
    return math.copysign(rounded, got) == round(number / last_unit)


def spare_digits(record, entry, bare):
    """The operands that have a digit more than in their own block, and that the result would not miss."""
    text, result = entry.substitution, (float(entry.shown), _last_unit(entry.shown), read_unit(entry.unit))
    operands = [record.values[id] for id in entry.uses]
    given = {float(one.shown.lstrip("-")) for one in operands} | set(map(float, re.findall(_NUMBER, entry.expression)))
    if float(entry.shown) == float(f"{entry.value:.11g}") or abs(result[0]) > 1e11 * result[1]:
        return  # an exact result is held to three figures however few it prints, and a calculator has no more than 11
    for printed, operand in product(set(re.findall(_NUMBER, text)), operands):
        exact, own, longer = Decimal(f"{abs(operand.value):.15g}"), Decimal(operand.shown), Decimal(printed)
        place = longer.as_tuple().exponent
        if own and float(printed) not in given and place < own.as_tuple().exponent and longer == _to(exact, place):
            shorter = f"{_to(exact, place + 1):f}"
            trimmed = re.sub(_NUMBER, lambda found: shorter if found[0] == printed else found[0], text)  # noqa: B023
            with suppress(ArithmeticError, ValueError):
                if gives(read_python(trimmed), result, bare):
                    yield printed


def _to(number, place):
    return number.quantize(Decimal(1).scaleb(place), ROUND_HALF_UP, Context(prec=99))


def _last_unit(shown):
    return 10.0 ** Decimal(shown).as_tuple().exponent


def follow_chain(links, symbols, bare):
    """`formula = substitution = result`, any of the first two of which may be left out. Gives the result."""
    result = read_result(links[-1])
    for link in links[:-1]:
        try:
            answer, without_units = read_latex(link), bare and link is not links[0]
        except KeyError:
            answer, without_units = read_latex(link, symbols), False
        assert_gives(answer, result, without_units)
    return result


def follow_result(block, entry, symbols, expected, bare):
    links = [step.latex for step in block.steps]
    assert len(links) > 1, "only the value is printed"
    assert_close(read_latex(links[0], symbols), expected)
    result = follow_chain(links, symbols, bare)
    assert result[0] == float(entry.shown)
    assert_close(result[2], read_unit(entry.unit))
    assert_close(Measure(entry.value) * result[2], expected)
    assert abs(entry.value - result[0]) <= 0.5001 * result[1] + 1e-13 * abs(entry.value), "it is rounded wrongly"
    if entry.kind == "result":
        assert_gives(read_python(entry.substitution), result, bare)


def follow_verdict(block, check, symbols, bare):
    ((line,), (comparison,)) = block.relations, check.comparisons
    links, signs = split_chain(line)
    (at,) = [index for index, sign in enumerate(signs) if sign != "="]
    (left, _, unit), (right, _, other) = (
        follow_chain(side, symbols, bare) for side in (links[: at + 1], links[at + 1 :])
    )
    assert unit == other, "the sides are in different units"
    assert _RELATIONS[signs[at]](left, right), "the printed relation is false"
    assert _RELATIONS[_ASKED[comparison.relation]](left, right) == check.ok, "the sides contradict the verdict"
    assert (float(comparison.value), float(comparison.limit)) == (left, right)


def faults_in(record, script, bare):
    """For the record of a RandomScript."""
    checks, faults = {check.id: check for check in record.checks}, []
    assert {check.title: check.ok for check in record.checks} == script.verdicts
    for block in record.scripts["a"].blocks:
        assert not isinstance(block, Group)
        try:
            if isinstance(block, Result):
                entry = record.values[block.id]
                follow_result(block, entry, script.symbols, script.values[entry.name], bare)
                assert not (entry.substitution and list(spare_digits(record, entry, bare))), "it has a digit to spare"
            elif isinstance(block, Verdict):
                entry = checks[block.id]
                follow_verdict(block, entry, script.symbols, bare)
            else:
                for entry in (record.values[id] for id in block.ids):
                    assert_close(Measure(entry.value) * read_unit(entry.unit), script.values[entry.name])
                    if entry.typed:
                        assert_close(read_latex(entry.typed), script.values[entry.name])
        except (AssertionError, ArithmeticError, ValueError) as error:
            faults.append(f"{entry.expression}: {error}\n    {block}")
    return faults
