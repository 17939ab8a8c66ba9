"""Keeps Python's garbage collector from searching what a build will keep anyway."""

import gc


def collect_rarely() -> None:
    gc.set_threshold(1_000_000)  # imports and tracing keep nearly all that they make, so searches find little


def spare_the_libraries() -> None:
    """Before the first script runs, all that there is will stay."""
    if not gc.get_freeze_count():
        gc.freeze()


def settle() -> None:
    """Frees what the scripts left. All else is then spared later searches, even at exit."""
    gc.collect()
    gc.freeze()
