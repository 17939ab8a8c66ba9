"""The record's `printing`: how its PDF was made, and a digest of each page."""

import hashlib
import json
from dataclasses import asdict, dataclass, fields

from calcdocs.document.cover import Revision, design_of
from calcdocs.document.model import Impression
from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.project.folder import Project
from calcdocs.record.storage import PagedRecord
from calcdocs.revision.git import find_commit
from calcdocs.revision.issued import Issued, find_issued, issued_revisions, script_of

_KEY = "printing"
_END = b"\n}\n"


@dataclass(frozen=True, slots=True)
class Printing:
    """Two PDFs with the same record have the same pages if all but `digests` is the same here."""

    engine: str
    review: bool
    since: str
    setup: str  # a digest of what shapes the pages and is not in the record
    digests: list[str]
    layout: str = "report"


@dataclass(frozen=True, slots=True)
class PrintedRecord:
    """results.json, waiting for its PDF's pages. `printing` follows `pages`, so `without_pages` drops both."""

    paged: PagedRecord
    review: bool
    since: str
    setup: str
    layout: str

    def __call__(self, impression: Impression) -> bytes:
        printing = Printing(impression.engine, self.review, self.since, self.setup, impression.digests, self.layout)
        line = f',\n "{_KEY}": {json.dumps(asdict(printing))}'
        return self.paged(impression.pages).removesuffix(_END) + line.encode() + _END


def setup_of(project: Project, issuing: Revision | None, since: str | None) -> str:
    """A digest of the settings, the revision history, the design's files and the commit that `since` names."""
    settings = project.settings
    unused = ("lines", "engine", "layout")  # `Printing` names the engine and layout that were used
    chosen = {one.name: getattr(settings, one.name) for one in fields(settings) if one.name not in unused}
    history: list[Issued | Revision] = [*issued_revisions(project).values(), *filter(None, [issuing])]
    digest = hashlib.sha256(ascii((chosen, [(one.name, str(one.date), one.note) for one in history])).encode())
    if since and not find_issued(project.root, script_of(project), since):
        commit = find_commit(project.path, since)
        digest.update(commit.hash.encode() if commit else b"")
    design = design_of(project, "")
    for folder in filter(None, (design.overrides, design.fonts)):
        files = {path.relative_to(folder).as_posix(): path for path in folder.rglob("[!.]*") if path.is_file()}
        for name in sorted(files):
            try:
                # Git on Windows may have changed the line ends.
                digest.update(ascii(name).encode() + files[name].read_bytes().replace(b"\r\n", b"\n"))
            except OSError:
                continue  # if the design needs it, typesetting says so
    return digest.hexdigest()[:32]


def read_printing(text: str, name: str) -> Printing | None:
    """`text` is a record that `load_record` has read. None if it has no page digests."""
    from pydantic import TypeAdapter, ValidationError

    stored = json.loads(text).get(_KEY)
    try:
        return None if stored is None else TypeAdapter(Printing).validate_python(stored)
    except ValidationError:
        remedy = tr("Use the report as calcdocs wrote it, or build it again.")
        raise CalcError(tr("The record is damaged at {key}.", key=_KEY), remedy, file=name) from None
