"""Runs a calc script from text, and gives its page as plain lines that a test can state."""

import re
from textwrap import dedent

from calcdocs.project.folder import open_project
from calcdocs.record import blocks
from calcdocs.script.run import run_project

PRELUDE = "from calcdocs import *; import math; import numpy as np  # noqa\n"

_SIGNS = {
    **{r"\times": "×", r"\cdot": "·", r"\le": "≤", r"\ge": "≥", r"\ne": "≠", r"\fallingdotseq": "≒", r"\sum": "Σ"},
    **{r"\pi": "π", r"\theta": "θ", r"\Delta": "Δ", r"\sigma": "σ", r"\nu": "ν", r"\circ": "∘", r"\in": "∈"},
    **{r"\left": "", r"\right": "", r"\quad": " "},
}


def write_project(folder, script="", settings="", files=None):
    """Line 1 of calcs/a.py imports everything, so the script's own first line is line 2."""
    contents = {"calcs/a.py": PRELUDE + dedent(script).lstrip("\n"), "project.toml": dedent(settings), **(files or {})}
    for name, text in contents.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text if isinstance(text, bytes) else dedent(text).encode())
    return open_project(folder)


def calculate(folder, script="", settings="", files=None, overrides=None):
    return run_project(write_project(folder, script, settings, files), overrides).record


def plain(latex):
    """LaTeX as one would type it in a mail: a fraction is `{above}/{below}`."""
    text = latex.replace("{,}", ",").replace(r"\,", " ").replace("\\ ", " ").replace(r"\%", "%")
    text = re.sub(r"\\(?:text|mathrm|mathit)\{([^{}]*)\}", r"\1", text)
    text = re.sub(r"\\[a-zA-Z]+", lambda match: _SIGNS.get(match[0], match[0]), text)
    text = re.sub(r"([_^])\{([\w.,-]+)\}", r"\1\2", text)
    text = text.replace(r"\frac", "").replace("}{", "}/{").replace("\\", "")
    return re.sub(r"\s+", " ", text).strip()


def page(record, script="a"):
    return list(_lines(record, record.scripts[script].blocks, ""))


def _lines(record, items, indent):
    for item in items:
        match item:
            case blocks.Prose():
                fills = iter(f"{fill.shown} {fill.unit}".strip() or fill.text for fill in item.fills)
                yield indent + "".join(next(fills) if one == blocks.FILL else one for one in item.text)
            case blocks.Inputs():
                yield indent + "inputs: " + "; ".join(_entry(record.entry(id)) for id in item.ids)
            case blocks.Result() if not item.steps:
                yield indent + _entry(record.entry(item.id))
            case blocks.Result():
                yield indent + plain(item.left + "".join(f" {step.relation} {step.latex}" for step in item.steps))
            case blocks.Reason():
                yield indent + ("given " if item.requirement else "since ") + ", ".join(map(plain, item.relations))
            case blocks.Verdict():
                ok = next(check.ok for check in record.checks if check.id == item.id)
                yield indent + " ".join([", ".join(map(plain, item.relations)), "OK" if ok else "NG"]).strip()
            case blocks.Table():
                heads = (
                    f"{one.description} {plain(one.symbol)}".strip() + f" [{one.unit}]" * bool(one.unit)
                    for one in item.columns
                )
                for cells in (
                    heads,
                    *(
                        [f"{cell.text} {cell.unit or ''}".strip() for cell in row]
                        for row in (*(r.cells for r in item.rows), item.totals)
                        if row
                    ),
                ):
                    yield indent + "| " + " | ".join(cells) + " |"
            case blocks.Group():
                yield f"{indent}{item.role} {item.title}".rstrip() + ":"
                yield from _lines(record, item.blocks, indent + "  ")
            case blocks.Figure():
                yield f"{indent}figure {item.caption}"
        for note in getattr(item, "notes", ()):
            yield f"{indent}({' '.join([note.key, *(plain(text) for _, text in note.arguments)])})"


def _entry(entry):
    if hasattr(entry, "shown"):
        return f"{plain(entry.symbol)} = {entry.shown} {entry.unit}".strip()
    return f"{plain(entry.symbol)} = {plain(entry.latex) or entry.value}"
