"""Anchors, links and bookmarks.

Typst tells where a thing fell by leaving a link there, to an address such as `anchor:12`. That spares a second run to
ask it. These marks are read from its PDF, and replaced with what a viewer needs.
"""

from dataclasses import dataclass, field

import pikepdf
from pikepdf import Name

from calcdocs.output.pdf.fit import no_such_page

_DEEPEST_BOOKMARK = 3


@dataclass(slots=True)
class Findings:
    pages: dict[str, int] = field(default_factory=dict)  # of each anchor, counted from 1
    appended: list[int] = field(default_factory=list)  # the indexes of the pages that stand for another PDF's
    overrun: float = 1.0  # the worst ratio of a formula's real width to its room


class Marks:
    """Typst knows an anchor only by its number."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}
        self._placed: set[str] = set()
        self._waiting: list[int] = []
        self._bookmarks: list[tuple[int, str, int]] = []
        self._paged: list[str] = []

    @property
    def has_page_numbers(self) -> bool:
        return bool(self._paged)

    def number(self, anchor: str) -> int:
        return self._numbers.setdefault(anchor, len(self._numbers))

    def page_of(self, anchor: str) -> int:
        """The number of an anchor whose page is printed."""
        self._paged.append(anchor)
        return self.number(anchor)

    def expect(self, anchor: str) -> None:
        """It goes into the next line of print: on its own, it could be left behind on the page before."""
        if anchor and anchor not in self._placed:
            self._placed.add(anchor)
            self._waiting.append(self.number(anchor))

    def expect_bookmark(self, level: int, title: str) -> None:
        if level <= _DEEPEST_BOOKMARK:
            self._bookmarks.append((level, title, len(self._bookmarks)))
            self.expect(f"\0{len(self._bookmarks) - 1}")

    def here(self, anchor: str = "") -> str:
        """Markup for this anchor and all that were expected."""
        self.expect(anchor)
        waiting, self._waiting = self._waiting, []
        return "".join([f"#anchor({number});" for number in waiting])

    def require_pages(self) -> None:
        for anchor in self._paged:
            if anchor not in self._placed:
                raise no_such_page(anchor)

    def resolve(self, pdf: pikepdf.Pdf) -> Findings:
        anchors, found = list(self._numbers), Findings()
        places: dict[str, pikepdf.Array] = {}
        for at, page in enumerate(pdf.pages):
            links = []
            for link in page.obj.get(Name.Annots, ()):
                kind, _, value = str(link.A.get(Name.URI, "") if Name.A in link else "").partition(":")
                if kind == "anchor":
                    if (anchor := anchors[int(value)]) not in places:
                        places[anchor] = pikepdf.Array([page.obj, Name.XYZ, link.Rect[0], link.Rect[3], 0])
                        found.pages[anchor] = at + 1
                elif kind == "appended":
                    found.appended.append(at)
                elif kind == "overrun":
                    found.overrun = max(found.overrun, float(value))
                elif kind != "goto":
                    links.append(link)
                elif anchors[int(value)] in self._placed:
                    del link[Name.A]
                    link.Dest = pikepdf.String(anchors[int(value)])
                    links.append(link)
            page.obj.Annots = pikepdf.Array(links)
        self._write_bookmarks(pdf, places)
        found.pages = {anchor: page for anchor, page in found.pages.items() if not anchor.startswith("\0")}
        names = pikepdf.NameTree.new(pdf)
        for anchor in found.pages:
            names[anchor] = places[anchor]
        pdf.Root.Names = pikepdf.Dictionary(Dests=names.obj)
        return found

    def _write_bookmarks(self, pdf: pikepdf.Pdf, places: dict[str, pikepdf.Array]) -> None:
        with pdf.open_outline() as outline:
            branch = [(-1, outline.root)]
            for level, title, number in self._bookmarks:
                while branch[-1][0] >= level:
                    branch.pop()
                item = pikepdf.OutlineItem(title, places[f"\0{number}"])
                branch[-1][1].append(item)
                branch.append((level, item.children))
