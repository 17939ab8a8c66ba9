"""Lays the running header and the page number out once for all the pages that are alike, and not once for each."""

from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from typing import Any

import weasyprint.layout
from weasyprint.formatting_structure import boxes
from weasyprint.layout.page import make_margin_boxes


@contextmanager
def reused_margins() -> Iterator[None]:
    """Only for the shipped designs, in which nothing but the number at the foot changes from page to page."""
    known: dict[tuple[str, int], tuple[str, list[Any]]] = {}

    def margin_boxes(context: Any, page: Any, state: Any) -> list[Any]:
        number = str(context.current_page)
        kind = page.page_type.name, len(number)  # digits are all of one width
        if kind not in known:
            known[kind] = number, list(make_margin_boxes(context, page, state))
        first, made = known[kind]
        return [_renumbered(box, first, number) if box.at_keyword == "@bottom-center" else box for box in made]

    weasyprint.layout.make_margin_boxes = margin_boxes
    try:
        yield
    finally:
        weasyprint.layout.make_margin_boxes = make_margin_boxes


def _renumbered(box: Any, old: str, new: str) -> Any:
    box = box.deepcopy()
    for text in box.descendants():
        if isinstance(text, boxes.TextBox):
            text.pango_layout = copy(text.pango_layout)
            text.text = text.pango_layout.text = text.text.replace(old, new)
    return box
