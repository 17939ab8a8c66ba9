"""Builds the web page again whenever a file of the project is saved."""

import threading
import time
import webbrowser
from collections.abc import Iterable
from pathlib import Path

import watchfiles

from calcdocs.cli import terminal
from calcdocs.cli.building import BuildOptions, compose_project
from calcdocs.cli.preview.server import PreviewServer
from calcdocs.cli.workers import Worker
from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.project.folder import open_project, root_of
from calcdocs.project.search import placing_faults

_TICK_MS = 10
_PATIENCE_SECONDS = 5.0  # at least; a build that has run for longer is given up for a newer save
_REPORTING_SECONDS = 0.2  # how long after a change the system may tell of it
_STREAK = 3
_TYPED_BY_PEOPLE = (".py", ".md", ".toml")


def watch_project(path: Path, options: BuildOptions, port: int, *, browser: bool) -> None:
    """Runs until Ctrl+C."""
    path = path.resolve()
    root = _root(path)
    with PreviewServer(port) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        builder = _Builder(path, options, server)
        try:
            terminal.echo(tr("Preview at {url}  (Ctrl+C stops it)", url=server.url))
            if browser:
                threading.Thread(target=webbrowser.open, args=(server.url,), daemon=True).start()
            # The first build starts on the first tick, when no save can be missed any more.
            for changes in watchfiles.watch(
                root,
                watch_filter=lambda _, name: _matters(Path(name), root),
                step=_TICK_MS,
                rust_timeout=_TICK_MS,
                yield_on_timeout=True,
                ignore_permission_denied=True,
            ):
                builder.tick(Path(name) for _, name in changes)
        except KeyboardInterrupt:
            pass
        finally:
            builder.worker.stop()
            server.shutdown()


def _root(path: Path) -> Path:
    try:
        return open_project(path).root
    except CalcError as error:
        if not error.file:
            raise
    # project.toml has a fault, which the page will show.
    return path if path.is_dir() else root_of(path)


def _matters(path: Path, root: Path) -> bool:
    """Not output, caches, or the files that editors and Excel keep beside an open one."""
    parts = path.relative_to(root).parts if path.is_relative_to(root) else (path.name,)
    is_passing = path.name.endswith(("~", ".tmp")) or any(part.startswith((".", "~$", "__pycache__")) for part in parts)
    return bool(parts) and parts[0] != "build" and not is_passing


def _page(path: Path, options: BuildOptions) -> tuple[str, list[str]]:
    """The page and its warnings. It runs in the worker, whose output goes to the terminal."""
    from calcdocs.output.html import render_html

    project = open_project(path)
    calculation, document = compose_project(project, options)
    with placing_faults(project, calculation.record.files):
        page = render_html(document)
    terminal.show_outcome(calculation.record)
    return page, [f"{warning.source}: " + warning.message for warning in calculation.record.warnings]


class _Builder:
    def __init__(self, path: Path, options: BuildOptions, server: PreviewServer) -> None:
        self.worker = Worker()
        self._job = (path, options)
        self._server = server
        self._is_stale = True
        self._started: float | None = None
        self._patience = _PATIENCE_SECONDS
        self._written: set[Path] = set()  # other files that changed during this build
        self._streaks: dict[Path, int] = {}  # and during how many builds running before it
        self._ended_at = 0.0

    def tick(self, changed: Iterable[Path]) -> None:
        for path in changed:
            self._is_stale |= not self._is_written_by_scripts(path)
        if self._started is not None:
            elapsed = time.monotonic() - self._started
            if self.worker.connection.poll():
                self._finish(elapsed)
            elif self._is_stale and elapsed > self._patience:
                self.worker.stop()
                self._started, self._patience = None, 2 * elapsed  # it may only have been slow
        if self._is_stale and self._started is None:
            if not self.worker.is_alive:
                self.worker.stop()
                self.worker = Worker()
            self._streaks = {path: self._streaks.get(path, 0) + 1 for path in self._written}
            self._written = set()
            self._is_stale, self._started = False, time.monotonic()
            self.worker.start(_page, *self._job)

    def _finish(self, elapsed: float) -> None:
        self._started, self._ended_at = None, time.monotonic()
        try:
            self._server.show_report(*self.worker.result())
        except CalcError as error:
            self._server.show_error(error)
            terminal.show_error(error)
        else:
            self._patience = max(_PATIENCE_SECONDS, 2 * elapsed)
            now = time.strftime("%H:%M:%S")
            terminal.echo(tr("Updated at {time}, in {seconds:.2f} s", time=now, seconds=elapsed))

    def _is_written_by_scripts(self, path: Path) -> bool:
        """A file that changes during each build is the scripts' own doing, and must not start builds for ever."""
        is_late_news = time.monotonic() < self._ended_at + _REPORTING_SECONDS
        if path.suffix in _TYPED_BY_PEOPLE or not (self._started is not None or is_late_news):
            return False
        self._written.add(path)
        return self._streaks.get(path, 0) >= _STREAK
