"""What shapes the table of a loop."""

from collections.abc import Iterable
from typing import TypeVar

_Item = TypeVar("_Item")


def across(items: Iterable[_Item], /) -> Iterable[_Item]:
    """For a loop inside a loop: `for D in across(bores)` makes its rows the columns of the outer loop's table.

    Each cell holds the last result that the inner loop works out.
    """
    return items
