"""What the markup needs to know about where it is going."""

from dataclasses import dataclass, replace
from typing import Protocol

from calcdocs.document.layout import is_landscape
from calcdocs.document.model import AppendedPdf, Document, PageBreak, PageNumber, walk
from calcdocs.output.maths import Line, Row
from calcdocs.output.pictures import CheckedPicture
from calcdocs.project.verdicts import Verdicts

POINTS_PER_MM = 72 / 25.4
COLUMN_GAP = 10 * POINTS_PER_MM
# B4 and B5 are those of JIS, which are larger than ISO's.
_PAPER_MM = {"A4": (210, 297), "A3": (297, 420), "B4": (257, 364), "B5": (182, 257), "Letter": (215.9, 279.4)}
_REPORT_MARGINS_MM = (24, 18, 20, 24)  # top, right, bottom, and left with room for binding
_SHEET_MARGINS_MM = (14, 12, 13, 20)


@dataclass(frozen=True, slots=True)
class Area:
    """The part of a page that text may fill, in points."""

    width: float
    height: float


@dataclass(frozen=True, slots=True)
class Sheet:
    """The pages, their type and the words in their badges. Lengths are in points."""

    usual: Area
    landscape: Area
    margins: tuple[float, ...]  # top, right, bottom, left
    verdicts: Verdicts
    text_size: float = 10.0
    table_size: float = 8.5
    is_dense: bool = False
    columns: int = 1  # on a usual page, each as wide as `usual`

    @classmethod
    def of(cls, document: Document) -> "Sheet":
        design = document.design
        top, right, bottom, left = _SHEET_MARGINS_MM if design.is_sheet else _REPORT_MARGINS_MM
        papers = _PAPER_MM[design.paper], _PAPER_MM[design.landscape_paper or design.paper][::-1]
        upright, turned = (
            Area((width - left - right) * POINTS_PER_MM, (height - top - bottom) * POINTS_PER_MM)
            for width, height in papers
        )
        margins = tuple(each * POINTS_PER_MM for each in (top, right, bottom, left))
        sheet = cls(turned if document.landscape else upright, turned, margins, design.verdicts)
        if _takes_two_columns(document):
            sheet = replace(sheet, usual=Area((turned.width - COLUMN_GAP) / 2, turned.height), columns=2)
        return replace(sheet, text_size=8.5, table_size=7.5, is_dense=True) if design.is_sheet else sheet

    def line(self, area: Area) -> float:
        """From margin to margin, on the page that holds `area`."""
        return self.landscape.width if self.columns > 1 else area.width

    def paper(self, area: Area) -> tuple[float, float]:
        """The width and height of the page that holds `area`."""
        top, right, bottom, left = self.margins
        return left + self.line(area) + right, top + area.height + bottom


def _takes_two_columns(document: Document) -> bool:
    """A sheet on large landscape paper does, unless something in it wants a whole page."""
    design = document.design
    if not (design.is_sheet and document.landscape and (design.landscape_paper or design.paper) in ("A3", "B4")):
        return False
    blocks = walk(document.blocks)
    return not any(is_landscape(block) or isinstance(block, PageBreak | AppendedPdf) for block in blocks)


class Medium(Protocol):
    """Each `str` that it gives is HTML."""

    def formula(self, row: Row, width: float) -> str:
        """Inline maths, which is expected to be `width` wide."""

    def equation(self, lines: list[Line], width: float, tail: str, tail_width: float) -> str:
        """The lines in a space `width` wide, and `tail` after the last of them."""

    def picture_url(self, picture: CheckedPicture) -> str: ...

    def shrinks_figures(self) -> bool:
        """Whether a figure may be laid out at its least size, and grow into the margin under it afterwards."""

    def page_number(self, number: PageNumber) -> str: ...

    def page_number_text(self, number: PageNumber) -> str:
        """Plain text that is as wide as the page number."""

    def footnote(self, number: int, content: str) -> str: ...

    def appended(self, pdf: AppendedPdf) -> str: ...
