"""`--help`, and the errors of a command line. Typer's own words are fixed English, so both are written here."""

import inspect
import re
from collections.abc import Iterator
from typing import Any

from typer.core import TyperCommand, TyperGroup

from calcdocs.errors import CalcError, did_you_mean
from calcdocs.messages import shown, tr

_WIDTH, _NAME_WIDTH = 79, 24
# A line breaks at a space or between Japanese characters, but not before a closing mark.
_UNBROKEN = re.compile(r"\[\w+\]|[（「]?(?:[!-~]+|\S)[、。）」ー]* *")


class _OwnHelp:
    def get_help(self, ctx: Any) -> str:
        return "\n".join(_help(ctx))


class Command(_OwnHelp, TyperCommand):
    """Its description is `short_help`, which Typer leaves a `Message`."""


class Commands(_OwnHelp, TyperGroup):
    pass


def is_misuse(error: Exception) -> bool:
    """Typer does not export the class of its usage errors."""
    return hasattr(error, "format_message") and hasattr(error, "ctx")


def misuse(error: Any) -> CalcError:
    ctx, parameter, english = error.ctx, getattr(error, "param", None), error.format_message()
    command = ctx.command_path if ctx else "calcdocs"
    remedy: str = tr("See '{command} --help'.", command=command)
    details = [_usage(ctx)] if ctx else []
    if parameter is not None:
        name = _name(ctx, parameter)
        details = [f"{name}  " + _declared(ctx, parameter).help]
        if english.startswith("Missing"):
            cause = tr("The argument {name} is missing.", name=name)
            details.insert(0, _usage(ctx))
        elif english.endswith("readable."):
            cause = tr("The file or folder given for {name} cannot be read.", name=name)
        else:
            cause = tr("{name} cannot take that value.", name=name.split()[0])
    elif option := getattr(error, "option_name", ""):
        if hasattr(error, "possibilities"):
            cause = tr("There is no option {option!r}.", option=option)
            remedy = did_you_mean(option, error.possibilities or ()) + remedy
        elif "requires" in english:
            cause = tr("{option} needs a value after it.", option=option)
        else:
            cause = tr("{option} takes no value.", option=option)
    elif found := re.match(r"No such command ['\"](.*?)['\"]\.", english):  # not a message
        cause = tr("There is no command {name!r}.", name=found[1])
        remedy = did_you_mean(found[1], ctx.command.commands) + remedy
    elif found := re.match(r"Got unexpected extra argument\S* \((.*)\)", english):
        cause = tr("There are too many arguments: {extra}", extra=found[1])
        remedy = tr('Put "quotation marks" around what has a space in it. ') + remedy
    else:
        cause = tr("The command line cannot be understood.")
    refusal = CalcError(cause, remedy)
    refusal.details += details
    return refusal


def _help(ctx: Any) -> Iterator[str]:
    yield from (shown(_usage(ctx)), "", *(f"  {line}" for line in _wrapped(ctx.command.short_help, _WIDTH - 2)))
    arguments, options = (
        [(_name(ctx, one), _described(ctx, one)) for one in _parameters(ctx, kind)] for kind in ("argument", "option")
    )
    sections = (
        (tr("Arguments:"), arguments),
        (tr("Options:"), [*options, ("--help", tr("Show this message and exit."))]),
        (tr("Commands:"), [(name, one.short_help) for name, one in getattr(ctx.command, "commands", {}).items()]),
    )
    for title, rows in sections:
        if rows:
            yield from ("", shown(title), *_columns(rows))


def _usage(ctx: Any) -> str:
    if isinstance(ctx.command, TyperGroup):
        return tr("Usage: {command} [OPTIONS] COMMAND [ARGS]...", command=ctx.command_path)
    arguments = " ".join(_name(ctx, one) for one in _parameters(ctx, "argument"))
    return tr("Usage: {command} [OPTIONS] {arguments}", command=ctx.command_path, arguments=arguments)


def _parameters(ctx: Any, kind: str) -> list[Any]:
    return [one for one in ctx.command.params if one.param_type_name == kind]


def _declared(ctx: Any, parameter: Any) -> Any:
    """The `typer.Option` or `typer.Argument` as it was written, since Typer's copy of its help is plain English."""
    return inspect.signature(inspect.unwrap(ctx.command.callback)).parameters[parameter.name].annotation.__metadata__[0]


def _name(ctx: Any, parameter: Any) -> str:
    flags = [*parameter.opts, *parameter.secondary_opts] if parameter.param_type_name == "option" else []
    return f"{' / '.join(flags)} {_declared(ctx, parameter).metavar or ''}".strip()


def _described(ctx: Any, parameter: Any) -> str:
    text: str = _declared(ctx, parameter).help
    return text + tr("  [required]") * parameter.required


def _columns(rows: list[tuple[str, str]]) -> Iterator[str]:
    width = max(len(name) for name, _ in rows if len(name) <= _NAME_WIDTH)
    for name, text in rows:
        lines = [""] * (len(name) > width) + _wrapped(text, _WIDTH - width - 4)
        yield from (f"  {name * (at == 0):{width}}  {line}".rstrip() for at, line in enumerate(lines))


def _wrapped(text: str, width: int) -> list[str]:
    from rich.cells import cell_len

    lines = [""]
    for piece in _UNBROKEN.findall(shown(text)):
        if cell_len(lines[-1] + piece.rstrip()) > width:
            lines.append("")
        lines[-1] += piece
    return [line.rstrip() for line in lines]
