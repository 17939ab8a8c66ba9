"""handcalcs' saved LaTeX → the result that each line ends in."""

import math
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from calcdocs.importing.notebook.unit_names import PRINTED, spelled

_LONGEST_ROW = 20_000
_ROW_END = re.compile(r"\\\\(?:\[[^\]\n]{0,9}\])?|\n|\\(?:begin|end)\{\w+\*?\}")
_NUMBER = re.compile(
    r"(-?[0-9]{1,40})(?:(?:\.|,|\{,\})([0-9]{0,60}))?"
    r"(?:e([-+]?[0-9]{1,3})|\s*\\times\s*10\s*\^\s*\{\s*([-+]?[0-9]{1,3})\s*\})?(?![0-9])(.*)"
)
_FONT = re.compile(r"\\(?:mathrm|textrm|text|operatorname)\b")
_SIGNS = {r"\cdot": "*", r"\Omega": "ohm", r"\%": "%", r"\_": "_", r"\left": "", r"\right": "", "\\ ": " "}


@dataclass(frozen=True, slots=True)
class Saved:
    name: str  # of the variable; or if it was not found, the symbol
    text: str  # the result, without markup
    number: float | None = None
    half_digit: float = 0.0  # of the last one that was printed
    unit: str = ""


def saved_results(latex: str, names: Collection[str], *, forallpeople: bool) -> dict[str, Saved]:
    """By name. handcalcs prints what a variable holds at the end of its cell, however often it is assigned."""
    exact = {_plain_name(name): name for name in sorted(names)}
    loose = {plain.replace("_", ""): name for plain, name in exact.items()}
    results = {}
    for symbol, result in _lines(latex):
        plain = _plain_name(symbol)
        name = exact.get(plain) or loose.get(plain.replace("_", "")) or plain[:40]
        results[name] = _result(name, result, forallpeople)
    return results


def _lines(latex: str) -> Iterator[tuple[str, str]]:
    symbol = ""
    for row in _ROW_END.split(latex):
        left, aligned, right = row[:_LONGEST_ROW].partition(r"\;\textrm{(")[0].partition("&=")
        if aligned and (symbol := left.strip(" &$") or symbol):
            yield symbol, right.rpartition("=")[2].replace(r"\;", " ").strip(" &$")


def _plain_name(symbol: str) -> str:
    plain = re.sub(r"[\\{} ]", "", _FONT.sub("", symbol)).replace("'", "_prime")
    return re.sub("(?<=[lL]amb)da", "", plain)


def _result(name: str, latex: str, forallpeople: bool) -> Saved:
    found = _NUMBER.fullmatch(latex)
    unit = found and _unit(found[5], forallpeople)
    if found and unit is not None:
        decimals, power = found[2] or "", int(found[3] or found[4] or 0)
        digits = found[1] + f".{decimals}" * bool(decimals) + f"e{power}" * bool(power)
        if math.isfinite(float(digits)) and abs(power) < 300:
            return Saved(name, f"{digits} {unit}".strip(), float(digits), 0.5 * 10.0 ** (power - len(decimals)), unit)
    return Saved(name, re.sub(r"[\\{}]", "", _FONT.sub("", latex)))


def _unit(latex: str, forallpeople: bool) -> str | None:
    text = re.sub(r"\\mu\s*", "u", _FONT.sub("", latex[:400]))
    for sign, plain in _SIGNS.items():
        text = text.replace(sign, plain)
    text = re.sub(r"\^\s*\{\s*([-0-9.]+)\s*\}", r"^(\1)", text)
    text = re.sub(r"\\frac(\{(?:[^{}]|\{[^{}]*\})*\})", r"\1/", text)
    text = re.sub(r"\{([^{}/*·]*)\}", r"\1", text).replace("{", "(").replace("}", ")").strip()
    if forallpeople:
        text = re.sub(r"°?[A-Za-z]+", lambda name: PRINTED.get(name[0], name[0]), text)
    return spelled(re.sub(r"\bdimensionless\b", "", text))
