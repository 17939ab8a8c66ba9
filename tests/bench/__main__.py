"""Measures each speed target and prints the table of docs/speed.md. Run it with `make bench` on an idle machine."""

import argparse
import compileall
import os
import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import psutil

import calcdocs
from tests.bench import workloads
from tests.bench.timing import CALCDOCS, build, medians, reference, report_of, run, save_to_preview

HEAVY = {"pint", "sympy", "matplotlib", "weasyprint"}
VERDICTS = {True: "yes", False: "**no**", None: ""}


def baseline(folder, rounds):
    project = workloads.weston_blocks(folder, 100)
    ours, plain = medians(rounds, lambda: build(project), lambda: reference("plain_stack.py", 100, folder))
    gain = plain.seconds / ours.seconds
    measured = f"{gain:.1f}× ({ours.seconds:.1f} s against {plain.seconds:.1f} s)"
    yield "100 Weston blocks", "at least 15× faster than `plain_stack.py 100`", measured, gain >= 15


def floor(folder, rounds):
    project, fuller = workloads.weston_blocks(folder, 500), workloads.weston_blocks(folder, 500, with_inputs=True)
    ours, least, tabled = medians(
        rounds,
        lambda: build(project),
        lambda: reference("layout_floor.py", 500, folder),
        lambda: build(fuller, weighs=True),
    )
    size = report_of(project).stat().st_size / 1e6
    yield "500 Weston blocks", "at most 1.75× `layout_floor.py 500`", *_times(ours.seconds, least.seconds, 1.75)
    yield "500 Weston blocks: PDF", "under 2 MB", f"{size:.2f} MB", size < 2
    peak = build(project, weighs=True).megabytes
    yield "500 Weston blocks: memory", "under 500 MB", f"{peak:.0f} MB", peak < 500
    yield (
        "The same, each with a table of its inputs",
        "none",
        f"{tabled.seconds:.1f} s, {tabled.megabytes:.0f} MB",
        None,
    )


def chapter(folder, rounds):
    project = workloads.first_chapter(folder)
    ours, least = medians(rounds, lambda: build(project), lambda: reference("layout_floor.py", 500, folder))
    yield "First chapter of small-hydro", "at most 2× `layout_floor.py 500`", *_times(ours.seconds, least.seconds, 2)


def blocks(folder, rounds):
    yield from _growth("5,000 Weston blocks", rounds, *(workloads.weston_blocks(folder, n) for n in (5000, 500)))


def table(folder, rounds):
    yield from _growth("A table of 36,500 rows", rounds, *(workloads.long_table(folder, n) for n in (36_500, 3650)))


def rebuild(folder, rounds):
    project, cache = workloads.small_hydro(folder), folder / "cache"

    def first():
        shutil.rmtree(cache, ignore_errors=True)
        return build(project, cache)

    def edited():
        workloads.widen_tailrace(project)
        return build(project, cache)

    cold, *warm = medians(
        rounds,
        first,
        lambda: build(project, cache),
        edited,
        lambda: save_to_preview(project, workloads.widen_tailrace, cache),
    )
    limits = {"small-hydro, unchanged": 30, "small-hydro, one input edited": 50, "small-hydro, save to preview": 10}
    for (work, limit), cost in zip(limits.items(), warm, strict=True):
        share = 100 * cost.seconds / cold.seconds
        measured = f"{share:.0f} % ({cost.seconds:.1f} s against {cold.seconds:.1f} s)"
        yield work, f"at most {limit} % of its cold build", measured, share <= limit


def usage(folder, rounds):
    (cost,) = medians(rounds, lambda: run(*CALCDOCS, "--help"))
    command = [sys.executable, "-X", "importtime", *CALCDOCS[1:], "--help"]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = HEAVY & {line.rpartition("|")[2].strip() for line in log.splitlines()}
    measured = f"{', '.join(sorted(loaded)) or 'none'} ({cost.seconds:.2f} s)"
    yield "`calcdocs --help`", "loads none of pint, SymPy, matplotlib or WeasyPrint", measured, not loaded


def _growth(work, rounds, large, small):
    whole, tenth = medians(rounds, lambda: build(large, weighs=True), lambda: build(small, weighs=True))
    target = "at most 11× a tenth the size"
    yield f"{work}: time", target, *_times(whole.seconds, tenth.seconds, 11)
    yield f"{work}: memory", target, *_times(whole.megabytes, tenth.megabytes, 11, "{:,.0f} MB")


def _times(ours, other, limit, form="{:.1f} s"):
    return f"{ours / other:.2f}× ({form.format(ours)} against {form.format(other)})", ours / other <= limit


def main():
    rows = {row.__name__: row for row in (baseline, floor, chapter, blocks, table, rebuild, usage)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(rows)}; default: all")
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    if options.rounds < 1 or not rows.keys() >= set(options.rows):
        parser.error(f"give one round or more, and rows among {', '.join(rows)}")
    compileall.compile_dir(Path(calcdocs.__file__).parent, quiet=1)  # as pip does when it installs the wheel
    loads = [psutil.getloadavg()[0]]
    print("| Work | Target | Measured | Met |\n|---|---|---|---|", flush=True)
    for name in options.rows or rows:
        with tempfile.TemporaryDirectory() as folder:
            for work, target, measured, is_met in rows[name](Path(folder), options.rounds):
                print(f"| {work} | {target} | {measured} | {VERDICTS[is_met]} |", flush=True)
        loads.append(psutil.getloadavg()[0])
    print(
        f"\nMedians of {options.rounds}, on {os.cpu_count()} cores ({platform.machine()}, {platform.system()}) with "
        f"Python {platform.python_version()}, at a load average of {min(loads):.1f} to {max(loads):.1f}."
    )


if __name__ == "__main__":
    main()
