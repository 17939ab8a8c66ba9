"""What a reader gives: a project's files, and an account of how the original fared."""

from dataclasses import dataclass, field
from typing import Literal

Status = Literal["same", "differs", "frozen", "omitted", "unchecked"]


@dataclass(frozen=True, slots=True)
class Outcome:
    """What became of one formula."""

    cell: str  # "Sheet1!C7"; in a notebook "5:M", the cell's number and the variable
    id: str | None  # of its value or check in the record
    status: Status


@dataclass(frozen=True, slots=True)
class Finding:
    """Something in the original that its author should look at, or that was not carried over."""

    cell: str  # the place; "" for the whole file
    message: str


@dataclass(frozen=True, slots=True)
class Imported:
    title: str
    language: Literal["ja", "en"]
    files: dict[str, str | bytes]  # by path in the project; without project.toml
    settings: dict[str, str] = field(default_factory=dict)  # further lines of project.toml
    cells: tuple[Outcome, ...] = ()
    findings: tuple[Finding, ...] = ()
    summary: tuple[str, ...] = ()  # the terminal's last lines

    @property
    def differs(self) -> bool:
        return any(one.status == "differs" for one in self.cells)
