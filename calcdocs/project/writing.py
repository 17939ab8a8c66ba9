"""Writes into a folder that another calcdocs may be writing into, and in which one may have been killed."""

import os
import shutil
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from calcdocs.errors import CalcError

_STAGING = ".calcdocs-writing-"
_LOCK_FILE = ".calcdocs-lock"
_LOCK_SECONDS = 30


@contextmanager
def staging_in(folder: Path) -> Iterator[Path]:
    """Locks `folder`, and gives the name of a hidden one in it, which is gone afterwards unless it was renamed."""
    folder.mkdir(parents=True, exist_ok=True)
    with _locked(folder):
        for abandoned in list(folder.glob(f"{_STAGING}*")):
            # Taken away whole first. Where locks do not work its writer may be alive, and must fail, not finish a part.
            with suppress(OSError):
                shutil.rmtree(abandoned.rename(_unused_name(folder)), ignore_errors=True)
        staging = _unused_name(folder)
        try:
            yield staging
        finally:
            shutil.rmtree(staging, ignore_errors=True)


def write_files(folder: Path, files: Mapping[str, bytes | Path]) -> None:
    """Each file's content, or the file to copy, by its path in `folder`. All is on the disk when this returns."""
    # A temporary folder is private on Windows, and files made in it would stay so: hence plain ones.
    for parent in sorted({(folder / name).parent for name in files}):
        parent.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        with (folder / name).open("wb") as file:
            if isinstance(content, Path):
                with content.open("rb") as original:
                    shutil.copyfileobj(original, file)
            else:
                file.write(content)
            file.flush()
            os.fsync(file.fileno())


def _unused_name(folder: Path) -> Path:
    return folder / f"{_STAGING}{os.urandom(4).hex()}"


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """One writer at a time. The system lifts the lock when its holder dies, and only a power cut leaves a file."""
    deadline = time.monotonic() + _LOCK_SECONDS
    while (handle := _try_lock(folder)) is None:
        if time.monotonic() > deadline:
            left = f" If none is running, delete {_LOCK_FILE} there." * (folder / _LOCK_FILE).exists()
            raise CalcError(f"Another calcdocs is writing to {folder}.", f"Wait for it to end.{left}")
        time.sleep(0.05)
    try:
        yield
    finally:
        os.close(handle)


def _try_lock(folder: Path) -> int | None:
    if sys.platform == "win32":
        try:
            return os.open(folder / _LOCK_FILE, os.O_CREAT | os.O_EXCL | os.O_TEMPORARY)
        except FileExistsError:
            return None
    import fcntl

    handle = os.open(folder, os.O_RDONLY)
    with suppress(OSError):  # some network drives have no locks
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            os.close(handle)
            return None
    return handle
