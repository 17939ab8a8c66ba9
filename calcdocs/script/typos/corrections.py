"""Chooses the rewrites that a statement needs."""

import re
import unicodedata
from collections.abc import Collection, Sequence

from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.project.pointing import is_invisible, point_at, show_correction
from calcdocs.script.typos.habits import Habit, habits
from calcdocs.script.typos.reasons import reason_of
from calcdocs.script.typos.statements import COMMENT, Statement, parses, statement_at

_LONGEST_STATEMENT = 5000
_QUOTES = tr("Quotes and the # of a comment must be half-width.")
_INDENT = tr("Indent with half-width spaces, and only inside a block such as if or for.")
# What Python's message and the line hold → the remedy, where there is no one correction.
_REMEDIES = {
    r"unicodeescape": tr('Python reads a backslash as an escape. Write / in a path, or put r before the quotes: r"…".'),
    r"""unterminated.*\n.*\\["']""": tr("A backslash hides the closing quote. Write / between folders."),
}


class Mistyped(CalcError):
    """Of a line that parses, and that one of the habits explains."""


def syntax_fault(error: SyntaxError, file: str, lines: Sequence[str]) -> CalcError:
    line = min(error.lineno or 1, len(lines))
    text = lines[line - 1]
    reason, advice = reason_of(error)
    remedy = next((one for key, one in _REMEDIES.items() if re.search(key, f"{error.msg}\n{text}")), "")
    fault = CalcError(tr("Syntax error: {reason}.", reason=reason), remedy, file=file, line=line, text=text)
    if not remedy and correct(fault, lines, _assigned(lines), is_misindented="unexpected indent" in error.msg):
        fault.cause = tr("Syntax error: Python cannot read this line as it is typed.")
    elif not remedy:
        fault.remedy = advice
        at = len(_indent_of(text)) if isinstance(error, IndentationError) else (error.offset or 1) - 1
        point_at(fault, [at])
    return fault


def correct(fault: CalcError, lines: Sequence[str], variables: Collection[str], is_misindented: bool = False) -> bool:
    """Gives the fault its statement's correction, if there is one that parses."""
    statement = statement_at(lines, fault.line)
    if statement is None or len(statement.code) > _LONGEST_STATEMENT:
        return False
    every = habits(variables)
    if is_misindented or any(map(is_invisible, _indent_of(statement.code))):
        indent = _fitting_indent(lines[: statement.line - 1])
        every.insert(0, Habit(_INDENT, lambda code: indent + code.lstrip(), True))
    # A habit stays out unless it is certain, or the statement does not parse without it.
    needed = _applied(statement, every)[1]
    for habit in reversed(needed):
        fewer = [one for one in needed if one is not habit]
        if not habit.is_certain and parses(_applied(statement, fewer)[0]):
            needed = fewer
    corrected, needed = _applied(statement, needed)
    if corrected == statement.typed or not parses(corrected):
        return False
    advice = [_QUOTES] * (statement.text(statement.code) != statement.typed) + [one.advice for one in needed]
    show_correction(fault, statement.line, statement.typed, corrected, advice)
    return True


def _applied(statement: Statement, chosen: Sequence[Habit]) -> tuple[str, list[Habit]]:
    """The text, and the habits that changed it. Once it parses, only certain ones are tried."""
    code, used = statement.code, []
    for habit in chosen:
        if (habit.is_certain or not parses(statement.text(code))) and (rewritten := habit.rewrite(code)) != code:
            code = rewritten
            used.append(habit)
    return statement.text(code), used


def _assigned(lines: Sequence[str]) -> set[str]:
    found = (re.match(r"\s*(?:for\s+)?([^\W\d]\w*)\s*(?:[=＝]|\bin\b)", line) for line in lines)
    return {unicodedata.normalize("NFKC", name[1]) for name in found if name}


def _indent_of(line: str) -> str:
    return line[: len(line) - len(line.lstrip())]


def _fitting_indent(above: Sequence[str]) -> str:
    last = next((number for number in range(len(above), 0, -1) if above[number - 1].partition("#")[0].strip()), 0)
    previous = statement_at(above, last)
    code = previous.code if previous else ""
    return _indent_of(code) + "    " * bool(re.search(rf":\s*{COMMENT}?$", code))
