"""A network and its solution. Plain numbers are in metres and m³/s."""

import unicodedata
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any, Literal, TypeVar

from calcdocs import CalcError, Quantity
from calcdocs.messages import tr

T = TypeVar("T")
Point = tuple[float, float]
Friction = Callable[..., Quantity]
Time = Quantity | Literal["worst"] | None

_MOST_NAMED = 10


def listed(items: Iterable[str]) -> str:
    """For a sentence of the page."""
    every = list(items)
    return "、".join(every[:_MOST_NAMED]) + f" ほか {len(every) - _MOST_NAMED} 件" * (len(every) > _MOST_NAMED)


class ById(dict[str, T]):
    """Finds the id "7" by the number 7 as well, and explains a miss."""

    def __init__(self, what: str, items: Iterable[tuple[str, T]]) -> None:
        super().__init__(items)
        self.what = what

    def __missing__(self, id: Any) -> T:
        for spelling in (unicodedata.normalize(form, str(id)) for form in ("NFC", "NFD")):
            if spelling in self:
                return self[spelling]
        near = get_close_matches(str(id), list(self), n=5, cutoff=0)
        raise CalcError(
            tr("The network has no {what} {id!r}.", what=self.what, id=id),
            tr("Check the name. The nearest: {near}.", near=", ".join(near)),
        )


@dataclass(frozen=True, slots=True)
class Node:
    id: str
    is_source: bool  # a reservoir or a tank
    elevation: float
    place: Point | None


@dataclass(frozen=True, slots=True)
class Link:
    id: str
    kind: Literal["pipe", "pump", "valve"]
    start: str
    end: str
    length: float
    bore: float
    roughness: float
    loss_coefficient: float
    bends: tuple[Point, ...]


@dataclass(frozen=True, slots=True)
class Input:
    """What the toolkit reads: ASCII text, in which each name that is not ASCII has an alias."""

    text: str
    names: Mapping[str, str]  # by alias
    file: str = ""


@dataclass(frozen=True, eq=False)
class Network:
    input: Input = field(repr=False)
    nodes: ById[Node] = field(repr=False)
    links: ById[Link] = field(repr=False)
    is_hazen_williams: bool = field(repr=False)
    time: Time = field(default=None, repr=False)  # these two as `read_inp` takes them
    pressure_driven: bool | None = field(default=None, repr=False)

    def solve(
        self,
        *,
        friction: Friction | None = None,
        r: float | None = None,
        share: float | None = None,
        extra: Mapping[str, Quantity] | None = None,
        closed: Iterable[str] | None = None,
    ) -> "Solution":
        """The state at the network's time, as EPANET gives it.

        friction: a guideline's `hazen_williams_loss`, which every pipe then obeys in place of EPANET's formula.
        r: local losses as a share of that friction loss.
        share: scales every demand.
        extra: more demand, such as a fire flow, by node. `share` does not scale it.
        closed: links to shut.
        """
        from calcdocs.standards.network.solver import Case, solve

        shut = (closed,) if isinstance(closed, str) else tuple(closed or ())
        share = 1 if share is None else share
        return solve(self, Case(friction, float(r or 0), float(share), extra or {}, shut))


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    network: Network
    heads: ById[Quantity]
    pressures: ById[Quantity]
    demands: ById[Quantity]  # what leaves the network at a node; negative where a source supplies it
    flows: ById[Quantity]  # positive from a link's start to its end
    losses: ById[Quantity]  # of each open pipe, by the guideline's formula, and signed as its flow is
    closed: frozenset[str]
    continuity_residual: Quantity
    head_residual: Quantity | None  # None without a guideline's formula
    warnings: tuple[str, ...]  # EPANET's own
    time: Quantity  # from the start
    shortfalls: ById[Quantity]  # of each node's demand, where that falls with the pressure
    conditions: str  # what in the file bears on the result, as the page says it

    @property
    def _drawing(self) -> list[str]:
        """The junctions that draw water, or would if they had the pressure."""
        junctions = (id for id, node in self.network.nodes.items() if not node.is_source)
        return [id for id in junctions if self.demands[id].m > 0 or self.shortfalls[id].m > 0]
