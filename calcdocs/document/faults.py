"""Errors for things in a document that say where they came from as "report.md:12"."""

from collections.abc import Iterator
from contextlib import contextmanager

from calcdocs.errors import CalcError


def fault_at(source: str, cause: str, remedy: str, text: str = "") -> CalcError:
    file, _, line = source.rpartition(":")
    if not line.isdecimal():
        file, line = source, "0"
    return CalcError(cause, remedy, file=file, line=int(line), text=text if len(text) <= 200 else text[:200] + "…")


@contextmanager
def faults_at(source: str) -> Iterator[None]:
    try:
        yield
    except CalcError as error:
        raise fault_at(source, error.cause, error.remedy) from None
