"""A document as a PDF.

Typst sets formulas and drawings (`stamps`), WeasyPrint lays out the pages around them (`layout`), and pikepdf joins
the two (`assembly`). All of that runs in a second process (`worker`), which loads its libraries while the first
runs the calc scripts, and in which the system's fonts are hidden. `writer` has a long report's `chapters` laid out
apart, by a `pool` of such processes, and keeps them and the finished PDF in the cache. `digests` sums up each
finished page, for `verify`.

Where Pango does not load, or on request, Typst sets the whole pages instead (`typeset`). The two engines share `fit`
and `finishing`.
"""

from calcdocs.output.pdf.writer import PdfWriter, RenderedPdf

__all__ = ["PdfWriter", "RenderedPdf"]
