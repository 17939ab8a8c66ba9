"""Text in runs, as cells and shapes hold it. What is put in takes the look of the run in which its {{ opens."""

import re
from collections.abc import Sequence
from xml.sax.saxutils import escape

from calcdocs.output.forms.splicing import Node

Change = tuple[int, int, str]  # a stretch of the whole text, and what replaces it

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_NOT_XML = "[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]"


def cell_text(string: Node) -> str:
    """Without its ruby."""
    return "".join(_decoded(run.text) for run in _runs(string))


def changed_runs(runs: Sequence[str], changes: Sequence[Change]) -> list[str]:
    whole, result, start = "".join(runs), [], 0
    for run in runs:
        end, position, text = start + len(run), start, ""
        for first, last, new in changes:
            if first < end and last > start:
                text += whole[position:first] + new * (first >= start)
                position = last
        result.append(text + whole[position:end])
        start = end
    return result


def changed_string(string: Node, changes: Sequence[Change], cell: Node) -> str:
    """The content of an `<is>` in `cell`. Ruby stays over the words that stay."""
    runs = _runs(string)
    texts = dict(zip(runs, changed_runs([_decoded(run.text) for run in runs], changes), strict=True))

    def moved(position: int) -> str:
        return str(position + sum(len(new) - (last - first) for first, last, new in changes if last <= position))

    def copied(node: Node) -> str:
        """The shared strings may use another prefix than the sheet."""
        attributes = {name: value for name, value in node.attributes.items() if ":" not in name and name != "xmlns"}
        if node.name == "t":
            text = _encoded(texts.get(node, _decoded(node.text)))
            return cell.element("t", {"xml:space": "preserve"}, escape(text))
        if node.name == "rPh":
            start, end = int(node.get("sb")), int(node.get("eb"))
            if any(first < end and last > start for first, last, _ in changes):
                return ""
            attributes |= {"sb": moved(start), "eb": moved(end)}
        return cell.element(node.name, attributes, "".join(map(copied, node.children)))

    return "".join(map(copied, string.children))


def legible(text: str) -> str:
    """For shapes and headers, which have no way to write a control character."""
    return re.sub(_NOT_XML, "\ufffd", text)


def _runs(string: Node) -> list[Node]:
    nodes = (child.find("t") if child.name == "r" else child for child in string.children)
    return [node for node in nodes if node and node.name == "t"]


def _decoded(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)


def _encoded(text: str) -> str:
    return re.sub(f"{_NOT_XML}|_(?=x[0-9A-Fa-f]{{4}})", lambda found: f"_x{ord(found[0]):04X}_", text)
