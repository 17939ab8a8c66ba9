"""Python's values as Typst's. A `str` here is Typst source: a document's text must have been through `quoted`."""

from collections.abc import Iterable

Value = str | bool | float | None


def call(function: str, *arguments: Value, **named: Value) -> str:
    options = (f"{name.replace('_', '-')}:{_source(value)}" for name, value in named.items())
    return f"{function}({','.join([*map(_source, arguments), *options])})"


def array(values: Iterable[Value]) -> str:
    return "(" + "".join([f"{_source(value)}," for value in values]) + ")"


def points(length: float) -> str:
    return f"{length:.3f}pt"


def _source(value: Value) -> str:
    return value if isinstance(value, str) else f"{value:.3f}" if isinstance(value, float) else str(value).lower()
