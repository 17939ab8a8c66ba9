"""What is done to a PDF from either engine: other PDFs' pages go in, files are attached, and it is saved."""

import io
from collections.abc import Mapping

import pikepdf
from pikepdf import Name

from calcdocs.document.faults import fault_at
from calcdocs.document.model import AppendedPdf, Document, Impression
from calcdocs.messages import tr

_MEDIA_TYPES = {"json": "application/json", "csv": "text/csv", "pdf": "application/pdf"}


def open_appended(pdf: AppendedPdf) -> pikepdf.Pdf:
    try:
        opened = pikepdf.open(io.BytesIO(pdf.data))
        opened.flatten_annotations("print")  # a stamp on a drawing is part of it
        count = len(opened.pages)
    except pikepdf.PasswordError:
        raise fault_at(
            pdf.source, tr("{name} needs a password.", name=pdf.name), tr("Save a copy without one.")
        ) from None
    except (pikepdf.PdfError, RuntimeError):
        count = 0
    if not count:
        raise fault_at(
            pdf.source,
            tr("{name} cannot be read as a PDF.", name=pdf.name),
            tr("Open it and save or print it as a PDF."),
        )
    return opened


def without_actions(page: pikepdf.Page) -> pikepdf.Page:
    """What prints has been drawn into the page by now. Scripts, and links to pages of another file, stay behind."""
    for key in (Name.Annots, Name.AA, Name.B, Name.StructParents):
        if key in page.obj:
            del page.obj[key]
    return page


def attachments_of(document: Document, impression: Impression) -> dict[str, bytes]:
    return {name: one(impression) if callable(one) else one for name, one in document.attachments.items()}


def saved(pdf: pikepdf.Pdf, attachments: Mapping[str, bytes]) -> bytes:
    for name, data in sorted(attachments.items()):
        media_type = _MEDIA_TYPES.get(name.rpartition(".")[2], "application/octet-stream")
        pdf.attachments[name] = pikepdf.AttachedFileSpec(pdf, data, filename=name, mime_type=media_type)
    pdf.Root.ViewerPreferences = pikepdf.Dictionary(DisplayDocTitle=True)
    pdf.docinfo[Name.Creator] = "calcdocs"
    output = io.BytesIO()
    pdf.save(output, object_stream_mode=pikepdf.ObjectStreamMode.generate, deterministic_id=True)
    return output.getvalue()
