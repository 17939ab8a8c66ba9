"""NumPy's whole numbers have a largest value, past which they start again from the smallest without a word."""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np


def overflows(operation: Callable[[Any, Any], Any], left: Any, right: Any) -> bool:
    """Whether the result cannot be held in whole numbers of the operands' type."""
    if not (_is_whole(left) and _is_whole(right)) or (isinstance(left, int) and isinstance(right, int)):
        return False
    if operation in (pow, operator.pow, np.power) and np.any(np.asarray(right) < 0):
        return True
    limits = np.iinfo(np.result_type(*(side.dtype for side in (left, right) if not isinstance(side, int))))
    with np.errstate(all="ignore"):
        sizes = np.asarray(left, dtype=float), np.asarray(right, dtype=float)
        return any(bool(np.any((size >= limits.max) | (size < limits.min))) for size in (*sizes, operation(*sizes)))


def _is_whole(number: Any) -> bool:
    return isinstance(number, int) or getattr(getattr(number, "dtype", None), "kind", "") in ("i", "u")
