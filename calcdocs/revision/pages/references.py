"""The copies of a report that its PDF can be held against."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from calcdocs.project.folder import Project
from calcdocs.record.model import Record
from calcdocs.record.reading import load_record, stored_bytes, stored_text
from calcdocs.record.storage import RECORD_FILE
from calcdocs.revision.issued import find_issued, read_record, script_of
from calcdocs.revision.pages.viewer import Viewer
from calcdocs.revision.printing import Printing, read_printing

# Only the running header tells a checker's copy from release 0.1.0, or one with revision bars, from the issued report.
_OTHER_HEADER = re.compile("CHECKER’SCOPY·|【照査用】|·Marginbars:changedsince|欄外の縦線:")
_PAGES_SEARCHED = 3


@dataclass(frozen=True)
class Copy:
    """A record, and the PDF that was made with it."""

    text: str
    name: str  # what messages call it
    pdf: bytes | None

    @cached_property
    def record(self) -> Record:
        return load_record(self.text, self.name)

    @cached_property
    def printing(self) -> Printing | None:
        return read_printing(self.text, self.name) if self.record else None

    def is_made_like(self, other: "Copy") -> bool:
        """Whether all that went into their pages is known to be the same."""
        if not (self.printing and other.printing):
            return False
        same_way = replace(self.printing, digests=[]) == replace(other.printing, digests=[])
        return same_way and replace(self.record, pages={}) == replace(other.record, pages={})


def issued_copy(given: Copy, pages: Viewer, project: Project, given_path: Path) -> Copy | None:
    """The issued revision that the PDF claims to be, if the project has it."""
    name = given.record.report.revision if given.record.report else ""
    folder = find_issued(project.root, script_of(project), name) if name else None
    if not folder:
        return None
    record, path = read_record(folder), folder / "report.pdf"
    # A file is no evidence for itself.
    data = stored_bytes(path) if path.is_file() and not path.samefile(given_path) else None
    issued = Copy(stored_text(folder / RECORD_FILE), str(path), data)
    if given.printing:
        return issued if given.is_made_like(issued) else None
    if given.record != record or not (issued.printing or data):
        return None
    headers = "".join("".join(pages.text(at).split()) for at in range(min(len(pages), _PAGES_SEARCHED)))
    return None if _OTHER_HEADER.search(headers) and not issued.printing else issued
