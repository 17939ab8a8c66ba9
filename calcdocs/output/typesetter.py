"""Runs Typst with the report's fonts and no others. Typst sees none of the user's files but those it is handed."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Literal

import typst

from calcdocs.output.fonts import Fonts, Stack
from calcdocs.shipped import font_folder


def quoted(text: str) -> str:
    """A Typst string. Only a backslash and a quotation mark mean anything inside one."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def font_list(stack: Stack) -> str:
    return "(" + "".join(f"{quoted(family)}," for family in dict.fromkeys(face.family for face in stack.faces)) + ")"


class Typesetter:
    def __init__(self, fonts: Fonts, more_fonts: Iterable[Path] = ()) -> None:
        """`more_fonts` are folders."""
        self.fonts = fonts
        folders = dict.fromkeys(str(face.path.parent) for face in (*fonts.fallbacks, fonts.faces["bold"]))
        paths = [*folders, *map(str, more_fonts)]
        self._book = typst.Fonts(include_system_fonts=False, include_embedded_fonts=False, font_paths=paths)

    def run(self, source: str, files: Mapping[str, bytes], form: Literal["pdf", "png"] = "pdf", ppi: int = 0) -> bytes:
        options: dict[str, Any] = {"ppi": ppi} if form == "png" else {"pdf_tags": False}
        inputs: Any = {**files, "main.typ": source.encode()}
        # Typst may read below `root`, which would otherwise be the user's current folder.
        return typst.compile(inputs, root=font_folder(), font_paths=self._book, format=form, **options)

    def run_in(self, folder: Path, source: str) -> bytes:
        """A PDF, for which Typst may read the files in `folder`. Only text can be handed to it in memory."""
        main: Any = source.encode()
        return typst.compile(main, root=folder, font_paths=self._book, format="pdf", pdf_tags=False)
