"""Keeps Python's garbage collector from taking a fifth of a build."""

import gc


def collect_rarely() -> None:
    gc.set_threshold(1_000_000)  # imports and tracing keep nearly all that they make, so searches find little


def settle() -> None:
    """Frees what the scripts left. All else is then spared later searches, even at exit."""
    gc.collect()
    gc.freeze()
