"""A record and an authority's workbook → that workbook with its {{ }} filled.

No library saves a workbook without losing some of it, so the XML is changed in place and all else is copied.
"""

from calcdocs.output.forms.filling import fill_forms

__all__ = ["fill_forms"]
