"""Puts what is needed before what needs it."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

T = TypeVar("T", bound=Hashable)


def in_order(roots: Iterable[T], needs: Callable[[T], Iterable[T]]) -> Iterator[list[T]]:
    """Each node alone, or with the others of its circle, and otherwise in the order of `roots`. Tarjan's method."""
    index: dict[T, int] = {}
    lowest: dict[T, int] = {}  # of the nodes that are still open
    stack: list[T] = []
    for root in roots:
        path = [] if root in index else [(root, iter(needs(root)))]
        while path:
            node, rest = path[-1]
            if node not in index:
                index[node] = lowest[node] = len(index)
                stack.append(node)
            for other in rest:
                if other not in index:
                    path.append((other, iter(needs(other))))
                    break
                if other in lowest:
                    lowest[node] = min(lowest[node], index[other])
            else:
                path.pop()
                if lowest[node] < index[node]:
                    lowest[path[-1][0]] = min(lowest[path[-1][0]], lowest[node])
                    continue
                group = []
                while node in lowest:
                    group.append(stack.pop())
                    del lowest[group[-1]]
                yield group
