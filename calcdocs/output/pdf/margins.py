"""Lays the running header and the page number out once for each kind of page, and writes the numbers in afterwards.

Only for the shipped style sheets, in which nothing but the number at the foot changes from page to page.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from typing import Any

import weasyprint.layout
from weasyprint.formatting_structure import boxes
from weasyprint.layout.page import make_margin_boxes

from calcdocs.output.fonts import Stack


@contextmanager
def shared_margins() -> Iterator[None]:
    known: dict[tuple[str, bool], list[Any]] = {}

    def margin_boxes(context: Any, page: Any, state: Any) -> list[Any]:
        kind = page.page_type.name, page.page_type.index == 0
        if kind not in known:
            known[kind] = list(make_margin_boxes(context, page, state))
        return known[kind]

    weasyprint.layout.make_margin_boxes = margin_boxes
    try:
        yield
    finally:
        weasyprint.layout.make_margin_boxes = make_margin_boxes


def number_page(page_box: Any, number: int, font: Stack) -> None:
    children = list(page_box.children)
    for at, box in enumerate(children):
        if isinstance(box, boxes.MarginBox) and box.at_keyword == "@bottom-center":
            children[at] = box.deepcopy()
            for text in children[at].descendants():
                if isinstance(text, boxes.TextBox):
                    retype(text, re.sub(r"\d+", str(number), text.text), font)
    page_box.children = tuple(children)


def retype(box: Any, text: str, font: Stack) -> None:
    """Changes the words of a text box that has been laid out, and keeps its alignment."""
    spare = (font.width(box.text) - font.width(text)) * box.style["font_size"]
    box.position_x += spare * {"right": 1.0, "center": 0.5}.get(box.style["text_align_all"], 0.0)
    set_text(box, text)


def set_text(box: Any, text: str) -> None:
    """Leaves the box where it is. Copies of a box share its layout, so it gets one of its own."""
    box.pango_layout = copy(box.pango_layout)
    box.text = box.pango_layout.text = text
