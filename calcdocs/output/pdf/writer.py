"""Takes what it can from the cache, and shares the rest of the layout among processes."""

import os
import queue
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, closing
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Self

from calcdocs.output.pdf.process import Process

if TYPE_CHECKING:
    from calcdocs.cache import Cache
    from calcdocs.document.model import Document
    from calcdocs.output.pdf.chapters import Chapter

_PAGES_FOR_A_PROCESS = 25  # fewer are laid out before another process has loaded its libraries
_MOST_PROCESSES = 4


@dataclass(frozen=True, slots=True)
class RenderedPdf:
    data: bytes
    pages: dict[str, int]  # the page that each anchor is on, counted from 1
    page_count: int


class PdfWriter:
    """Enter it as early as possible: the libraries load in the background until `render` needs them."""

    def __enter__(self) -> Self:
        self._path = [str(Path(folder).absolute()) for folder in sys.path]
        self._process = Process(self._path)
        return self

    def __exit__(self, *exception: object) -> None:
        self._process.close()

    def render(self, document: "Document") -> RenderedPdf:
        from calcdocs.cache import Cache
        from calcdocs.shipped import shipped_folder

        cache = Cache("pdf", shipped_folder("templates"), document.design.overrides, document.design.fonts)
        key = cache.key(document)
        if found := cache.find(key):
            return RenderedPdf(found[0], *found[1])
        if not self._process.is_alive:
            self._process.close()
            self._process = Process(self._path)
        try:
            rendered: RenderedPdf = self._process.call("render_report", document, self._chapters(document, cache))
            cache.add(key, rendered.data, [rendered.pages, rendered.page_count])
        finally:
            cache.save()
        return rendered

    def _chapters(self, document: "Document", cache: "Cache") -> "dict[range, Chapter]":
        """The chapters that are set apart, by the indexes of their blocks."""
        from calcdocs.output.pdf.chapters import Chapter, PageFacts, chapters_of

        sources = chapters_of(document)
        keys = {span: cache.key(("chapter", source)) for span, source in sources.items()}
        chapters = {}
        for span, key in keys.items():
            if found := cache.find(key):
                chapters[span] = Chapter(found[0], [PageFacts(*page) for page in found[1]])
        for span, chapter in self._laid_out({span: one for span, one in sources.items() if span not in chapters}):
            chapters[span] = chapter
            cache.add(keys[span], chapter.data, list(map(astuple, chapter.pages)))
        return chapters

    def _laid_out(self, sources: "Mapping[range, Document]") -> "Iterator[tuple[range, Chapter]]":
        from concurrent.futures import ThreadPoolExecutor

        from calcdocs.output.pdf.chapters import likely_pages

        sizes = {span: likely_pages(source.blocks) for span, source in sources.items()}
        worthwhile = int(sum(sizes.values()) // _PAGES_FOR_A_PROCESS)
        count = max(1, min(len(sources), worthwhile, os.cpu_count() or 1, _MOST_PROCESSES))
        idle: queue.SimpleQueue[Process] = queue.SimpleQueue()

        def lay_out(span: range) -> "Chapter | None":
            process = idle.get()
            try:
                return process.call("render_chapter", sources[span])
            finally:
                idle.put(process)

        order = sorted(sources, key=lambda span: -sizes[span])  # so that the processes finish together
        with ExitStack() as stack:
            processes = [self._process, *(stack.enter_context(closing(Process(self._path))) for _ in range(count - 1))]
            for process in processes:
                idle.put(process)
            threads = stack.enter_context(ThreadPoolExecutor(count))
            try:
                chapters = list(threads.map(lay_out, order))
            except BaseException:
                for process in processes:
                    process.kill()
                raise
        return ((span, chapter) for span, chapter in zip(order, chapters, strict=True) if chapter)
