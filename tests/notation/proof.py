"""Checks many random lines with the calculator: `python -m tests.notation.proof 100000`."""

import sys
import tempfile
from itertools import count, product
from multiprocessing import Pool
from pathlib import Path

from calcdocs.errors import CalcError
from calcdocs.script.recording.working import NOT_BY_CALCULATOR
from tests.notation.checker import faults_in
from tests.notation.random_scripts import RandomScript
from tests.scripts import calculate

LINES_A_SCRIPT = 50  # 40 results and 10 checks
STYLES = list(product(("units", "bare"), ("sympy", "handcalcs")))


def faults_of(seed, folder):
    substitution, renderer = STYLES[seed % len(STYLES)]
    settings = f'substitution = "{substitution}"\nrenderer = "{renderer}"'
    for attempt in count():
        try:
            script = RandomScript(seed + attempt * 10**6, results=40, depth=2 + seed % 3)
        except ArithmeticError:  # a limit beyond the range of sizes that the generator allows
            continue
        try:
            record = calculate(folder, "\n".join(script.lines), settings)
            break
        except CalcError as error:  # chance also writes slips, such as max(4 %, 4.5)
            if "has no unit" not in error.cause and "second time" not in error.cause:
                raise
    unworked = [notice.source for notice in record.notices if NOT_BY_CALCULATOR in notice.message]
    return faults_in(record, script, bare=substitution == "bare") + unworked


def _in_a_folder(seed):
    with tempfile.TemporaryDirectory() as folder:
        try:
            return [f"seed {seed}: {fault}" for fault in faults_of(seed, Path(folder))]
        except ValueError as error:
            return [f"seed {seed} is refused: {error}"]


if __name__ == "__main__":
    seeds = range(int(sys.argv[1]) // LINES_A_SCRIPT)
    with Pool() as pool:
        faults = [fault for found in pool.imap(_in_a_folder, seeds, 4) for fault in found]
    print(*faults, f"{len(seeds) * LINES_A_SCRIPT:,} lines, {len(faults)} at fault", sep="\n")
    sys.exit(bool(faults))
