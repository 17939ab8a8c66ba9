"""What every entry says about where it came from, and what --set does to an input."""

from dataclasses import replace
from typing import Any

from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.notation.tree import Number
from calcdocs.script.tracing.frame import Frame
from calcdocs.script.tracing.traced import Target, Traced
from calcdocs.units.digits import show_typed
from calcdocs.units.measures import same_kind, unit_of
from calcdocs.units.registry import u
from calcdocs.units.spelling import split_quantity


def origin(frame: Frame, target: Target, traced: Traced) -> dict[str, Any]:
    """The fields of an Entry."""
    frame.session.cite(target.annotation.citation)
    if traced.mark and (waiting := frame.session.loose_marks.get((frame.place, traced.mark, traced.mark_note))):
        waiting.pop()
    row = frame.session.rows[-1] if frame.session.rows else None
    uses = tuple(dict.fromkeys(traced.uses + frame.control))
    is_part = traced.node and not (target.expression or traced.literal or frame.library)
    return {
        "kind": "input" if traced.literal else "result",
        "source": target.source,
        "name": target.name,
        "symbol": target.symbol,
        "description": target.annotation.description,
        "uses": uses,
        "operands": traced.uses if frame.control and set(traced.uses) != set(uses) and not traced.literal else None,
        "part": frame.source.unparsed(traced.node) if is_part and traced.node else "",
        "branch": frame.branch,
        "expression": target.expression,
        "formula": target.formula,
        "library": target.library,
        "citation": target.annotation.citation or (target.citations[0] if target.citations else None),
        "mark": traced.mark,
        "mark_note": traced.mark_note,
        "remark": target.remark,
        "table": row.table.id if row else "",
        "row": row.key if row else "",
    }


def overridden(frame: Frame, target: Target, traced: Traced) -> Traced | None:
    """The input as --set replaces it, if it does."""
    if not traced.literal or target.id not in frame.session.overrides:
        return None
    typed = frame.session.overrides.pop(target.id)
    setting = f'--set "{target.id}={typed}"'
    if isinstance(traced.value, bool):
        if typed.lower() not in ("true", "false"):
            raise CalcError(tr("{setting} is not a truth value.", setting=setting), tr("Give True or False."))
        return replace(traced, value=typed.lower() == "true")
    if isinstance(traced.value, str):
        return replace(traced, value=typed[1:-1] if typed[:1] == typed[-1:] and typed[:1] in "\"'" else typed)
    own = unit_of(traced.value)
    example = tr('Write it like --set "{id}={value}".', id=target.id, value=f"1.5 {own}".strip())
    digits, rest = split_quantity(typed)
    if not digits or not abs(float(digits)) < 1e300:
        raise CalcError(tr("{setting} does not start with a number.", setting=setting), example)
    try:
        quantity = u.Quantity(int(digits) if digits.lstrip("-").isdigit() else float(digits), rest)
    except CalcError as error:
        raise CalcError(f"{setting}: " + error.cause, error.remedy) from None
    unit = unit_of(quantity)
    if not same_kind(unit, own) or (own and not unit):
        raise CalcError(
            tr(
                "The units do not match: {setting} replaces a value in {own}.",
                setting=setting,
                own=own or tr("no unit"),
            ),
            example,
        )
    return replace(traced, value=quantity if unit else quantity.magnitude, expr=Number(show_typed(digits), unit))
