"""NumPy's whole numbers have a largest value, past which they start again from the smallest without a word."""

import operator
from collections.abc import Callable, Sized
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


def widened_for_product(numbers: Any) -> Any:
    """The numbers as they are, or as floats if multiplying them together may overflow on the way."""
    is_list = isinstance(numbers, list | tuple) and all(map(_is_whole, numbers))
    if not is_list and (hasattr(numbers, "units") or not (_is_whole(numbers) and isinstance(numbers, Sized))):
        return numbers  # a quantity widens itself
    sizes = np.asarray(numbers, dtype=float)
    if np.log2(np.maximum(np.abs(sizes), 1)).sum() < np.iinfo(np.int64).bits - 1:
        return numbers
    return sizes if is_list else numbers * 1.0


def _is_whole(number: Any) -> bool:
    return isinstance(number, int) or getattr(getattr(number, "dtype", None), "kind", "") in ("i", "u")
