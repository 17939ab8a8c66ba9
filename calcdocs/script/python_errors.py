"""Python's own common errors → our words, with a remedy. An uncommon one is quoted as it is.

Python gives most details only in the text of an error, so the patterns here match its English.
"""

import re
from collections.abc import Callable

import pint

from calcdocs.errors import CalcError, did_you_mean
from calcdocs.messages import Message, tr
from calcdocs.script.typos.names import import_of

_Wording = Callable[[re.Match[str]], tuple[str, str]]  # gives the cause and the remedy

_LOOK = tr("Check this line and the values that it uses.")
_ARGUMENTS = tr("Check the number of arguments and their names.")
_TO_NUMBER = tr("Write numbers without quotes. For arithmetic on a list, make it an array: np.array(values).")
_TYPES = {
    **dict.fromkeys(("str", "str_"), tr("a text")),
    **dict.fromkeys(("int", "int64"), tr("a whole number")),
    **dict.fromkeys(("float", "float64"), tr("a number")),
    **dict.fromkeys(("list", "tuple", "sequence", "range"), tr("a list")),
    **dict.fromkeys(("function", "builtin_function_or_method", "method", "Formula", "ufunc"), tr("a function")),
    **dict.fromkeys(("bool", "bool_"), tr("True or False")),
    "NoneType": tr("an empty value (None)"),
    "Quantity": tr("a quantity"),
    "Unit": tr("a unit alone"),
    "ndarray": tr("an array"),
    "dict": tr("a dictionary"),
    "set": tr("a set in braces"),
    "complex": tr("a complex number"),
    "Table": tr("a whole table"),
    "Row": tr("a row of a table"),
}


class ImportFault(CalcError):
    pass


def reworded(error: BaseException) -> CalcError:
    if isinstance(error, ImportError):
        return _import_fault(error)
    if isinstance(error, SystemExit):
        return CalcError(tr("The script called exit(), so the report would be incomplete."), tr("Remove the call."))
    words = error.args[0] if len(error.args) == 1 and isinstance(error.args[0], Message) else str(error)
    if wording := _by_its_words(error, words) or _by_its_type(error, words):
        return CalcError(*wording)
    return CalcError(tr("Python reports {kind}: {words}", kind=type(error).__name__, words=words), _LOOK)


def text_for_a_number() -> CalcError:
    return CalcError(tr("A number is needed, and {what} is given.", what=_type("str")), _TO_NUMBER)


def wrong_call(function: str, words: str) -> str:
    reason = _wrong_arguments(words) or tr("Python says “{words}”", words=words)
    return tr("{name}() is called wrongly: {reason}.", name=function, reason=reason)


def _wrong_arguments(words: str) -> str:
    names = ", ".join(re.findall(r"'\w+'", words))
    reasons = {  # not a message
        "missing .*required.* argument": tr("missing a required argument: {names}", names=names),
        "(unexpected|invalid) keyword argument": tr("got an unexpected keyword argument {names}", names=names),
        "multiple values for": tr("multiple values for argument {names}", names=names),
        "no keyword arguments|positional.only": tr("its arguments are given without names"),
        "too many positional": tr("too many positional arguments"),
        r"(takes|expected) .*argument.*(given|got \d)": tr("the number of arguments is wrong"),
    }
    return next((reason for pattern, reason in reasons.items() if re.search(pattern, words)), "")


def _type(name: str) -> str:
    name = name.rpartition(".")[2]
    return _TYPES.get(name) or tr("a value of type {name}", name=name)


def _cannot_combine(one: str, other: str, sign: str) -> tuple[str, str]:
    cause = tr("{sign} cannot be used between {one} and {other}.", sign=sign, one=_type(one), other=_type(other))
    if "NoneType" in (one, other):
        return cause, tr("Look for a blank cell, or a function without return.")
    return cause, _TO_NUMBER


def _not_callable(found: re.Match[str]) -> tuple[str, str]:
    remedy = tr("Write the product with *, as in 2 * (a + b). If a variable has a function's name, rename it.")
    if re.search("int|float|Quantity", found[1]):
        return tr("A number is followed by a bracket, as if it were a function."), remedy
    remedy = tr("Take an item with square brackets, as in values[0]. If a variable has a function's name, rename it.")
    return tr("A bracket follows {what}, as if it were a function.", what=_type(found[1])), remedy


_TYPE_ERRORS: dict[str, _Wording] = {  # not a message
    r"'([\w.]+)' object is not callable": _not_callable,
    r"unsupported operand type\(s\) for (\S+).*: '([\w.]+)' and '([\w.]+)'": lambda found: _cannot_combine(
        found[2], found[3], found[1]
    ),
    r"'(\S+)' not supported between instances of '([\w.]+)' and '([\w.]+)'": lambda found: _cannot_combine(
        found[2], found[3], found[1]
    ),
    r'can only concatenate (\w+) \(not "([\w.]+)"\)': lambda found: _cannot_combine(found[1], found[2], "+"),
    r"can't multiply sequence by non-int": lambda _: (tr("A text or a list is multiplied like a number."), _TO_NUMBER),
    r"(?:must be (?:a )?(?:string or a )?real number, not|bad operand type for .*:) '?([\w.]+)": lambda found: (
        tr("A number is needed, and {what} is given.", what=_type(found[1])),
        _TO_NUMBER,
    ),
    r"Invalid magnitude for Quantity|ufunc '\w+' (?:did not contain|not supported)|loop of ufunc": lambda _: (
        tr("Something that is not a number is used in arithmetic."),
        _TO_NUMBER,
    ),
    r"'([\w.]+)' object (?:is not subscriptable|does not support item)|magnitude \(.*\) ?supports indexing": lambda _: (
        tr("Square brackets follow a value whose items cannot be taken or set."),
        tr("Use them on a list, an array or a table. Group a formula with round brackets, and write its *."),
    ),
    r"object is not iterable|non-iterable|has no len\(\)|is not iterable": lambda _: (
        tr("Several values are needed here, and one is given."),
        tr("Give a list, such as [1, 2, 3], or range(3) to repeat three times."),
    ),
    r"indices must be integers": lambda _: (
        tr("The position of an item is not a whole number."),
        tr("Write values[0] for the first item. Make a worked-out position whole with int()."),
    ),
    r"'([\w.]+)' object cannot be interpreted as an integer": lambda found: (
        tr("A whole number is needed, and {what} is given.", what=_type(found[1])),
        tr("Make it whole with int(). For steps with decimals or units, list the values."),
    ),
}
_VALUE_ERRORS: dict[str, _Wording] = {  # not a message
    r"math domain error|expected a (?:nonnegative|positive) input|expected a number in range": lambda _: (
        tr("A function is given a value for which it is not defined."),
        tr("Look for a root or a logarithm of a negative number, or asin or acos of more than 1."),
    ),
    r"(?:could not convert string to float|invalid literal for int\(\).*?): (.*)": lambda found: (
        tr("The text {text} cannot be read as a number of this kind.", text=found[1]),
        tr('Remove commas and units, or read it with its unit: u("450 mm"). int() takes no decimals.'),
    ),
    r"values to unpack": lambda _: (
        tr("The names on the left and the values on the right differ in number."),
        tr("Make them as many."),
    ),
    r"could not be broadcast|same first dimension|inhomogeneous shape|zip\(\) argument": lambda _: (
        tr("Lists or arrays of different lengths are used together."),
        tr("Make them as many."),
    ),
    r"truth value of an? (?:array|Series)": lambda _: (
        tr("A comparison of several values is used as one condition."),
        tr("Write all(…) if each must hold, or any(…) if one is enough."),
    ),
    r"empty sequence|argument is empty|zero-size array": lambda _: (
        tr("There are no values to take the largest or smallest of."),
        tr("Check the list, or the condition that chooses its rows."),
    ),
    r"(.*) is not in list": lambda found: (tr("The list does not hold {value}.", value=found[1]), _LOOK),
    r"Cannot compare .*Quantity": lambda _: (
        tr("A quantity is compared with a value that has no unit."),
        tr("Give both a unit of the same kind."),
    ),
}


def _by_its_words(error: BaseException, words: str) -> tuple[str, str] | None:
    if isinstance(error, TypeError) and _wrong_arguments(words):
        named = re.search(r"(\w+|<lambda>)(?:\(\)| expected)", words)
        if named:
            return wrong_call(named[1], words), _ARGUMENTS
        return tr("A function is called wrongly: {reason}.", reason=_wrong_arguments(words)), _ARGUMENTS
    patterns = _TYPE_ERRORS if isinstance(error, TypeError) else _VALUE_ERRORS if isinstance(error, ValueError) else {}
    return next((say(found) for pattern, say in patterns.items() if (found := re.search(pattern, words))), None)


def _by_its_type(error: BaseException, words: str) -> tuple[str, str] | None:
    match error:
        case ZeroDivisionError():
            return tr("Division by zero."), tr("Check the operands, or treat this case with if.")
        case OverflowError():
            return tr("The result is too large to calculate."), tr("Check the operands and the exponents.")
        case MemoryError():
            return tr("The memory ran out."), tr("Check the sizes of this line's arrays and lists.")
        case RecursionError():
            return tr("A function calls itself without end."), tr("Give it a condition to stop at.")
        case NameError() if name := error.name or next(iter(re.findall(r"'(\w+)'", words)), ""):
            return tr("The name {name!r} is not defined.", name=name), tr("Assign it, or import it, above this line.")
        case AssertionError():
            cause = tr("An assert failed.") + (" " + words if words else "")
            return cause, tr('To print OK or NG, write check(comparison, "title").')
        case KeyError() if error.args:
            remedy = tr("Check its spelling, and whether it is full-width or half-width, a text or a number.")
            return tr("There is no item named {key}.", key=words), remedy
        case IndexError():
            remedy = tr("Positions count from 0, so the last of three items is values[2], or values[-1].")
            return tr("The list or array has no item at this position."), remedy
        case pint.UndefinedUnitError():
            cause = tr("The unit {typed!r} is not known.", typed=", ".join(error.unit_names))
            return cause, tr("Write it like m, m^3/s, kN/m^2 or s/m^(1/3).")
        case pint.LogarithmicUnitCalculusError():
            return tr("A level in dB cannot be used in this arithmetic."), tr("Convert it to a plain ratio first.")
        case AttributeError() if error.name:
            return _no_attribute(error.name, error.obj)
        case UnicodeDecodeError():
            remedy = tr('Use read_table(), which finds the encoding, or give encoding="cp932" or encoding="utf-8".')
            return tr("The file cannot be read as {encoding} text.", encoding=error.encoding), remedy
        case PermissionError():
            remedy = tr("Close it in Excel or any other program, and check that you may use its folder.")
            return tr("The file {file} may not be opened.", file=error.filename or ""), remedy
        case IsADirectoryError():
            return tr("{file} is a folder, not a file.", file=error.filename), tr("Add the file's name to the path.")
        case FileNotFoundError():  # NumPy's holds the name only in its words
            cause = tr("A file is not found: {file}", file=words.removesuffix(" not found."))  # not a message
            return cause, tr("Write its path from the project's folder, as in data/pipes.csv.")
    return None


def _no_attribute(name: str, owner: object) -> tuple[str, str]:
    if fields := getattr(owner, "_fields", None):
        remedy = did_you_mean(name, fields) + tr("It has {fields}.", fields=", ".join(fields))
        return tr("The result has no {name!r}.", name=name), remedy
    what = getattr(owner, "__name__", None) or _type(type(owner).__name__)
    cause = tr("There is no .{name} in {what}.", name=name, what=what)
    if isinstance(owner, int | float) and name in ("to", "m_as", "magnitude", "m", "units"):
        return cause, tr("The value has no unit. Give it one, as in 3 * u.m.")
    close = did_you_mean(name, (one for one in dir(owner) if not one.startswith("_")))
    return cause, close + tr("Check the name after the point, and the value before it.")


def _import_fault(error: ImportError) -> ImportFault:
    remedy = tr("Check the names. Scripts are imported as calcs.NAME.")
    if wanted := re.match(r"cannot import name '(\w+)' from .*?'([\w.]+)'", str(error)):  # not a message
        name, module = wanted.groups()
        reason = tr("{module} has no {name!r}", module=module, name=name)
        if module.startswith("calcdocs") and (line := import_of(name) or import_of(name.lower())):
            remedy = tr("Write: {line}", line=line)
    elif isinstance(error, ModuleNotFoundError) and error.name:
        reason = tr("there is no module named {name!r}", name=error.name)
        if "." not in error.name:
            remedy += tr(" Another library must be installed first.")
    else:
        reason = tr("Python says “{words}”", words=re.sub(r" \(.*\)$", "", str(error)))
    return ImportFault(tr("The import failed: {cause}.", cause=reason), remedy)
