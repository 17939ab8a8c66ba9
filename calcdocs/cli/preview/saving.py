"""Puts rewritten scripts in the place of those that were read."""

import os
import shutil
from collections.abc import Mapping
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import NamedTuple

from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.project.writing import patiently, staging_in, write_files
from calcdocs.textfiles import read_bytes, reason_of


class Rewritten(NamedTuple):
    path: Path
    old: bytes
    new: bytes


def refuse_if_changed(name: str, path: Path, old: bytes) -> None:
    if read_bytes(path, name) != old:
        cause = tr("{name} has changed since this page was made, so nothing was saved.", name=name)
        raise CalcError(cause, tr("Wait for the page to be updated, and save again."))


def save_scripts(scripts: Mapping[str, Rewritten]) -> None:
    """Each is replaced whole, and none until all have been written out."""
    paths = {name: script.path.resolve() for name, script in scripts.items()}  # a link stays a link
    try:
        with ExitStack() as stack:
            folders = sorted({path.parent for path in paths.values()})
            stagings = {folder: stack.enter_context(staging_in(folder)) for folder in folders}
            for name, path in paths.items():
                write_files(stagings[path.parent], {path.name: scripts[name].new})
            for name, path in paths.items():
                refuse_if_changed(name, path, scripts[name].old)
                if not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
                    raise CalcError(tr("{name} is read-only, so nothing was saved.", name=name))
                shutil.copymode(path, stagings[path.parent] / path.name)
            for path in paths.values():
                patiently(partial((stagings[path.parent] / path.name).replace, path))
    except OSError as error:
        cause = tr("{name} cannot be saved: {strerror}.", name=", ".join(scripts), strerror=reason_of(error))
        raise CalcError(cause, tr("Check the path, your rights to it, and the free space on the disk.")) from None
