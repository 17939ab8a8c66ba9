"""Whom the page cites: the guideline for its own tables and limits, and not for those that replace them."""

import inspect
from collections.abc import Callable
from copy import copy
from typing import Any, TypeVar, cast

from calcdocs import CalcError, Reference, formula
from calcdocs.messages import tr
from calcdocs.standards.documents import SERVICE, borrowed

F = TypeVar("F", bound=Callable[..., Any])

METHOD = borrowed(SERVICE)  # what every bureau does alike does not make the guideline a 準拠基準


def citing(source: Reference | str, function: Callable[..., Any]) -> Callable[..., Any]:
    """The same @formula with another source, such as "@guide:3.4"."""
    if not isinstance(source, Reference | str) or not hasattr(function, "source"):
        raise CalcError(
            tr("citing takes a source and a formula."), tr('Write it like citing("@guide:3.4", tank_size)(V_d, r, T).')
        )
    twin: Any = copy(function)
    twin.source = source
    return cast("Callable[..., Any]", twin)


@formula
def state(_sentence: str) -> None:
    _text = _sentence  # so that the sentence is not taken for the docstring
    f"""{_text}"""


@formula
def _state_the_basis(_sentence: str) -> None:
    """基準"""
    f"""{_sentence}"""


def stating(source: Reference | str) -> Callable[[str], None]:
    """What prints a formula's opening sentence, under a source that depends on the call."""
    return citing(source, _state_the_basis) if source else state


def if_default(clause: str, function: Callable[..., Any], *values: Any) -> Reference | str:
    """That clause of the guideline, if the call has left one of `values` at the function's default."""
    defaults = [one.default for one in inspect.signature(function).parameters.values()]
    return SERVICE.at(clause) if any(value is default for value in values for default in defaults) else ""
