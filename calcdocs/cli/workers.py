"""Another process to run a project in, so that a script that crashes or never ends takes nothing else with it."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any, TypeVar, cast

from calcdocs.cli import memory, terminal
from calcdocs.errors import CalcError
from calcdocs.messages import tr

_IDLE_SECONDS = 1.0

T = TypeVar("T")


class Worker:
    """Runs one function at a time, and keeps its libraries loaded in between."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.connection, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs,))
        self._process.start()
        theirs.close()

    @property
    def is_alive(self) -> bool:
        return self._process.is_alive()

    def start(self, function: Callable[..., Any], *arguments: Any) -> None:
        with suppress(OSError):  # `result` says that the process is gone
            self.connection.send((function, arguments))

    def result(self) -> Any:
        """Waits for what the function returns, or raises its error."""
        try:
            answer, is_spent = self.connection.recv()
        except (EOFError, OSError):
            self._process.join()
            raise CalcError(
                tr(
                    "The process that ran the scripts stopped, with status {exitcode}.", exitcode=self._process.exitcode
                ),
                tr("A script ended it, a library crashed, or the memory ran out. Check what was changed last."),
            ) from None
        if is_spent:
            self.stop()
        if isinstance(answer, CalcError):
            raise answer
        return answer

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self.connection.close()


def in_own_process(function: Callable[..., T], *arguments: Any) -> T:
    """So that nothing stays of what a project's scripts did, such as a unit that they defined."""
    worker = Worker()
    try:
        worker.start(function, *arguments)
        return cast(T, worker.result())
    finally:
        worker.stop()


def _serve(connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the first process, which then ends this one
    threading.Thread(target=_end_with_parent, daemon=True).start()
    terminal.prepare_streams()
    memory.collect_rarely()
    with suppress(EOFError, BrokenPipeError):
        while True:
            function, arguments = connection.recv()
            try:
                answer = function(*arguments)
            except Exception as error:
                answer = terminal.as_calc_error(error)
            # pint cannot forget a unit, and would keep its first size if a script were edited to give it another.
            units = sys.modules.get("calcdocs.units.registry")
            connection.send((answer, bool(units and units.u.has_new_units)))
            if not connection.poll(_IDLE_SECONDS):
                gc.collect()  # now, and not in the middle of the next preview


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)
