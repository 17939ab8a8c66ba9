"""Python's reason for a syntax error → ours, with a remedy. An uncommon reason is quoted as it is."""

import re

from calcdocs.messages import tr

_OTHERWISE = tr("Check the brackets, quotes and indentation. Write every product with *, as in 3 * u.m.")
_ALIGN = tr("Indent each block by four half-width spaces, and line up its lines.")
_PAIR = tr("Count the opening and closing brackets.")
_ONE_NAME = tr("Put one name on the left of =. To compare two values write ==.")
_REASONS = {  # not a message: the keys match Python's words
    "f-string": (
        tr("the braces in a text with f cannot be read"),
        tr("Put a name or a formula between {{ and }}. For a brace that is to print, write it twice."),
    ),
    "unicode": (tr("a backslash in a text cannot be read"), _OTHERWISE),
    "unexpected (indent|unindent)": (tr("unexpected indent"), _ALIGN),
    "expected an indented block": (
        tr("expected an indented block"),
        tr("Indent the line after a colon by four half-width spaces."),
    ),
    "unindent does not match": (tr("the indent matches no line above"), _ALIGN),
    "inconsistent use of tabs": (tr("tabs and spaces are mixed in the indent"), _ALIGN),
    "was never closed|unexpected EOF": (tr("a bracket was never closed"), _PAIR),
    "unmatched|does not match opening": (tr("a closing bracket does not match an opening one"), _PAIR),
    "unterminated": (tr("a text has no closing quote"), tr("Close it with the same quotes that open it.")),
    "line continuation": (tr("a backslash stands outside quotes"), tr("Write / to divide, and put units in quotes.")),
    "character|null bytes": (
        tr("invalid character"),
        tr("This character is allowed only inside quotes and comments."),
    ),
    r"invalid \w+ literal|leading zeros|invalid digit": (tr("a number cannot be read"), _OTHERWISE),
    "expected ':'": (tr("a colon is missing"), tr("A line that opens a block ends with a colon.")),
    "expected 'else'": (tr("else is missing"), tr("Write a if condition else b.")),
    "expected 'except'": (tr("try has no except"), tr("Add an except block below it.")),
    "assign|Maybe you meant '=='": (tr("what is on the left of = cannot be given a value"), _ONE_NAME),
    "positional argument follows": (
        tr("an argument without a name follows one with a name"),
        tr("Put the arguments that have no name first."),
    ),
    "non-default argument|without a default follows": (
        tr("a parameter without a default follows one that has one"),
        tr("Put the parameters that have a default last."),
    ),
    "argument repeated|duplicate argument": (tr("an argument is named twice"), tr("Remove one of them.")),
    "outside (function|loop)|not properly in loop": (
        tr("return, break or continue is outside its block"),
        tr("Indent it, so that return is inside a def, and break or continue inside a loop."),
    ),
    "Missing parentheses": (tr("a function is called without brackets"), tr("Put its arguments in round brackets.")),
    "forgot a comma": (tr("a comma or an operator is missing"), _OTHERWISE),
    "invalid syntax|^expected '.'$": (tr("invalid syntax"), _OTHERWISE),
}


def reason_of(error: SyntaxError) -> tuple[str, str]:
    """The reason, which ends a sentence, and the remedy."""
    known = (wording for pattern, wording in _REASONS.items() if re.search(pattern, error.msg))
    return next(known, (tr("Python says “{words}”", words=error.msg), _OTHERWISE))
