"""Takes what it can from the cache, and shares the rest of the layout among processes."""

import os
import queue
import sys
import threading
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Self

from calcdocs.output.pdf.process import Process

if TYPE_CHECKING:
    from calcdocs.cache import Cache
    from calcdocs.document.model import Document
    from calcdocs.output.pdf.chapters import Chapter

_PAGES_FOR_A_PROCESS = 8  # fewer are laid out before another process has loaded its libraries
_MOST_PROCESSES = 4
_SPARE_SECONDS = 0.7  # by when the first has loaded its libraries, and left its core to a second


@dataclass(frozen=True, slots=True)
class RenderedPdf:
    data: bytes
    pages: dict[str, int]  # the page that each anchor is on, counted from 1
    page_count: int


class PdfWriter:
    """Enter it as early as possible: the libraries load in the background until `render` needs them."""

    def __init__(self, *, expects_chapters: bool = False) -> None:
        self._path = [str(Path(folder).absolute()) for folder in sys.path]
        self._processes: list[Process] = []
        self._spare = threading.Timer(_SPARE_SECONDS, self._add_spare)
        self._expects_chapters = expects_chapters

    def __enter__(self) -> Self:
        self._add_process()
        if self._expects_chapters and (os.cpu_count() or 1) > 1:
            self._spare.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._settle()
        self._keep_processes(0)

    def render(self, document: "Document") -> RenderedPdf:
        from calcdocs.cache import Cache
        from calcdocs.shipped import shipped_folder

        cache = Cache("pdf", shipped_folder("templates"), document.design.overrides, document.design.fonts)
        key = cache.key(document)
        if found := cache.find(key):
            return RenderedPdf(found[0], *found[1])
        self._settle()
        if not all(process.is_alive for process in self._processes):
            self._keep_processes(0)
        try:
            rendered = self._finished(document, cache)
            cache.add(key, rendered.data, [rendered.pages, rendered.page_count])
        finally:
            cache.save()
        return rendered

    def _finished(self, document: "Document", cache: "Cache") -> RenderedPdf:
        from calcdocs.output.pdf.chapters import Chapter, PageFacts, chapters_of

        sources = chapters_of(document)
        keys = {span: cache.key(("chapter", source)) for span, source in sources.items()}
        chapters = {}
        for span, key in keys.items():
            if found := cache.find(key):
                chapters[span] = Chapter(found[0], [PageFacts(*page) for page in found[1]])
        missing = {span: one for span, one in sources.items() if span not in chapters}
        for span, chapter in self._laid_out(document, list(sources), missing):
            chapters[span] = chapter
            cache.add(keys[span], chapter.data, list(map(astuple, chapter.pages)))
        self._keep_processes(1)
        rendered: RenderedPdf = self._processes[0].call("finish_report", chapters)
        return rendered

    def _laid_out(
        self, report: "Document", apart: list[range], sources: "Mapping[range, Document]"
    ) -> "list[tuple[range, Chapter]]":
        """The chapters in `sources`. The first process also lays out the report's own pages, and keeps them."""
        from concurrent.futures import ThreadPoolExecutor

        from calcdocs.output.pdf.chapters import likely_pages

        sizes = {span: likely_pages(source.blocks) for span, source in sources.items()}
        worthwhile = 1 + int(sum(sizes.values()) // _PAGES_FOR_A_PROCESS)
        count = min(1 + len(sources), worthwhile, os.cpu_count() or 1, _MOST_PROCESSES)
        waiting: queue.SimpleQueue[range | None] = queue.SimpleQueue()
        for span in [*sorted(sources, key=lambda span: -sizes[span]), *[None] * count]:
            waiting.put(span)  # the longest first, so that the processes end together

        def work(process: Process) -> "dict[range, Chapter | None]":
            if process is self._processes[0]:
                process.call("begin_report", report, apart)
            return {span: process.call("render_chapter", sources[span]) for span in iter(waiting.get, None)}

        while len(self._processes) < count:
            self._add_process()
        with ThreadPoolExecutor(count) as threads:
            try:
                done = list(threads.map(work, self._processes[:count]))
            except BaseException:
                for process in self._processes:
                    process.kill()
                raise
        return [(span, chapter) for each in done for span, chapter in each.items() if chapter]

    def _add_process(self) -> None:
        self._processes.append(Process(self._path))

    def _add_spare(self) -> None:
        with suppress(OSError):  # met again, and told, if it is needed
            self._add_process()

    def _keep_processes(self, count: int) -> None:
        while len(self._processes) > count:
            self._processes.pop().close()

    def _settle(self) -> None:
        self._spare.cancel()
        if self._spare.is_alive():
            self._spare.join()
