"""XML whose elements know their bytes, so that one can be replaced and the rest stays as it was written."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from xml.parsers import expat
from xml.sax.saxutils import escape, quoteattr

_TAG = re.compile(rb"""<(?:[^>"']|"[^"]*"|'[^']*')*>""")
_DEEPEST = 200


@dataclass(slots=True, eq=False)
class Node:
    tag: str
    attributes: dict[str, str]
    start: int
    inside: int  # where its content starts
    inside_end: int = 0
    end: int = 0
    text: str = ""
    children: list["Node"] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.tag.rpartition(":")[2]

    def get(self, attribute: str, default: str = "") -> str:
        return self.attributes.get(attribute, default)

    def is_on(self, attribute: str) -> bool:
        return self.get(attribute) in ("1", "true")

    def find(self, name: str) -> "Node | None":
        return next((child for child in self.children if child.name == name), None)

    def under(self, name: str) -> list["Node"]:
        """The children of that child."""
        return found.children if (found := self.find(name)) else []

    def descendants(self) -> Iterator["Node"]:
        for child in self.children:
            yield child
            yield from child.descendants()

    def element(self, name: str, attributes: Mapping[str, str] | None = None, content: str = "") -> str:
        """A new element with this one's prefix."""
        tag = self.tag.removesuffix(self.name) + name
        return f"<{tag}{_written(attributes or {})}" + (f">{content}</{tag}>" if content else "/>")


class Part:
    def __init__(self, data: bytes) -> None:
        self._data = data
        self._edits: list[tuple[int, int, str]] = []
        self.root = _parse(data)

    def source(self, node: Node) -> str:
        return self._data[node.start : node.end].decode()

    def content(self, node: Node) -> str:
        return self._data[node.inside : node.inside_end].decode()

    def replace(self, node: Node, xml: str) -> None:
        self._edits.append((node.start, node.end, xml))

    def set_text(self, node: Node, text: str) -> None:
        self.replace(node, node.element(node.name, node.attributes, escape(text)))

    def insert(self, position: int, xml: str) -> None:
        self._edits.append((position, position, xml))

    def append(self, node: Node, xml: str, **attributes: str) -> None:
        """Once for a node."""
        opening = f"<{node.tag}{_written(node.attributes | attributes)}>"
        if node.inside == node.end:
            self.replace(node, f"{opening}{xml}</{node.tag}>")
            return
        if attributes:
            self._edits.append((node.start, node.inside, opening))
        self.insert(node.inside_end, xml)

    def edited(self) -> bytes:
        pieces, position = [], 0
        for start, end, xml in sorted(self._edits, key=lambda edit: edit[:2]):
            if start < position:
                raise ValueError("overlapping elements")  # not a message
            pieces += [self._data[position:start], xml.encode()]
            position = end
        return b"".join([*pieces, self._data[position:]])


def _written(attributes: Mapping[str, str]) -> str:
    return "".join(f" {name}={quoteattr(value)}" for name, value in attributes.items())


def _parse(data: bytes) -> Node:
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    stack = [Node("", {}, 0, 0)]

    def tag_end() -> int:
        found = _TAG.match(data, parser.CurrentByteIndex)
        if not found or len(stack) > _DEEPEST:
            refuse()
        return found.end() if found else 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        node = Node(tag, attributes, parser.CurrentByteIndex, tag_end())
        stack[-1].children.append(node)
        stack.append(node)

    def end(_tag: str) -> None:
        node = stack.pop()
        is_empty = data[node.inside - 2 : node.inside] == b"/>"
        node.inside_end, node.end = (node.inside, node.inside) if is_empty else (parser.CurrentByteIndex, tag_end())

    def text(characters: str) -> None:
        stack[-1].text += characters

    def refuse(*_: object) -> None:
        raise ValueError("no workbook's XML")  # not a message

    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    parser.StartDoctypeDeclHandler = refuse  # its entities could grow without bound
    data.decode()  # what is put in is UTF-8
    parser.Parse(data, True)
    return stack[0].children[0]
