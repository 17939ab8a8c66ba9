"""A document's blocks → the HTML that the PDF and the web page share. A `Medium` supplies what differs.

Word shares the page's size in `medium`, the `ruler` for text and the widths of `columns`. Typst's pages share those
and `fitting`, which decides what fits where.
Widths are in em of the text they are in. The indents here and in the templates' CSS are the same.
"""

from calcdocs.output.markup.blocks import BlockWriter
from calcdocs.output.markup.medium import Area, Medium, Sheet

__all__ = ["Area", "BlockWriter", "Medium", "Sheet"]
