"""An .ipynb file → its cells."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.textfiles import decode, read_bytes

MAX_CELLS = 3_000
MAX_CODE = 500_000  # characters, in all the cells

_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufdd0-\ufdef]"
)
# The report's fonts have none.
_EMOJI = re.compile("[\U0001f000-\U0001faff\ufe0f✅✔☑❌❎✖⛔⚠❗❓⭐✨⚡]")
_PLAINER = dict.fromkeys("✅✔☑🟢👍", "○") | dict.fromkeys("❌❎✖⛔🚫🔴👎", "×") | dict.fromkeys("⚠❗", "!")
_SAVE_AGAIN = tr("Open it in Jupyter, and save it again.")


@dataclass(frozen=True, slots=True)
class Cell:
    number: int  # counted from 1, over all kinds
    kind: str
    source: str
    latex: str  # what handcalcs displayed or printed
    outputs: frozenset[str]  # "error", and the media types of the others
    count: int | None  # Jupyter's, which tells the order in which the cells were run
    attachments: dict[str, str]  # by name, in base64
    had_emoji: bool

    @property
    def place(self) -> str:
        return tr("Cell {number}", number=self.number)


def read_cells(file: Path) -> list[Cell]:
    text = decode(read_bytes(file, str(file)), str(file))
    try:
        book = json.loads(text)
    except (ValueError, RecursionError) as error:
        remedy = tr("Save it again from Jupyter. From a web site, download the raw file and not the page.")
        cause, line = tr("The notebook is cut short or damaged."), getattr(error, "lineno", 0)
        raise CalcError(cause, remedy, file=str(file), line=line) from None
    try:
        return _cells(_part(book, dict))
    except CalcError as error:
        raise error.locate(str(file)) from None


def _cells(book: dict[str, Any]) -> list[Cell]:
    if "worksheets" in book:
        raise CalcError(tr("The notebook has the format of IPython 2 or older."), _SAVE_AGAIN)
    if not isinstance(book.get("cells"), list):
        raise CalcError(tr("The file is not a Jupyter notebook."), _SAVE_AGAIN)
    language = _text(_part(_part(book.get("metadata"), dict).get("kernelspec"), dict).get("language"))
    if language and "python" not in language.lower():
        raise CalcError(
            tr("The notebook is in {language}.", language=language[:30]), tr("Only Python can be imported.")
        )
    if len(book["cells"]) > MAX_CELLS:
        raise _too_large()
    cells = [_cell(number, _part(one, dict)) for number, one in enumerate(book["cells"], 1)]
    if sum(len(cell.source) for cell in cells if cell.kind == "code") > MAX_CODE:
        raise _too_large()
    if not any(cell.source.strip() for cell in cells):
        raise CalcError(tr("The notebook is empty."), tr("Check that it was saved."))
    return cells


def _too_large() -> CalcError:
    cause = tr(
        "The notebook has more than {cells:,} cells or {code:,} characters of code.", cells=MAX_CELLS, code=MAX_CODE
    )
    return CalcError(cause, tr("Split it into several notebooks."))


def _cell(number: int, cell: dict[str, Any]) -> Cell:
    source = cell.get("source")
    is_text = isinstance(source, str | list) and all(isinstance(line, str) for line in source)
    if not is_text or not isinstance(cell.get("cell_type"), str):
        raise CalcError(tr("Cell {number} is damaged.", number=number), _SAVE_AGAIN)
    texts, kinds = [], set()
    for output in (_part(one, dict) for one in _part(cell.get("outputs"), list)):
        data = _part(output.get("data"), dict)
        kinds |= {*data, _text(output.get("output_type"))}
        texts.append(_text(data.get("text/latex") or data.get("text/markdown") or output.get("text")))
    attachments = {
        _text(name): _text(content)
        for name, bundle in _part(cell.get("attachments"), dict).items()
        for content in _part(bundle, dict).values()
    }
    latex, count = "\n".join(text for text in texts if "&=" in text), cell.get("execution_count")
    count = count if isinstance(count, int) else None
    plain, latex = (_EMOJI.sub(lambda one: _PLAINER.get(one[0], ""), text) for text in (_text(source), latex))
    return Cell(number, cell["cell_type"], plain, latex, frozenset(kinds), count, attachments, plain != _text(source))


def _part(value: Any, kind: type) -> Any:
    """What is not needed to calculate may be missing."""
    return value if isinstance(value, kind) else kind()


def _text(value: Any) -> str:
    text = value if isinstance(value, str) else "".join(_part(line, str) for line in _part(value, list))
    return _UNPRINTABLE.sub(" ", re.sub("\r\n?", "\n", text))
