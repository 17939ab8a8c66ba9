"""Pictures and PDFs that a report names. They come from inside the project and from nowhere else."""

import os
import re
from pathlib import Path
from urllib.parse import unquote

from calcdocs.document.faults import fault_at, faults_at
from calcdocs.document.model import AppendedPdf, Picture
from calcdocs.figures.images import refuse_too_many_pixels
from calcdocs.messages import tr
from calcdocs.project.paths import as_stored, missing_file, refuse_escapes
from calcdocs.textfiles import read_bytes

_SIGNATURES = {b"\x89PNG\r\n\x1a\n": "image/png", b"\xff\xd8\xff": "image/jpeg"}


def read_picture(root: Path, name: str, source: str) -> Picture:
    data = _read(root, name, source)
    for signature, media_type in _SIGNATURES.items():
        if data.startswith(signature):
            with faults_at(source):
                refuse_too_many_pixels(data, name)
            return Picture(data, media_type, source)
    if name.lower().endswith(".svg") and b"<svg" in data:
        return Picture(data, "image/svg+xml", source)
    remedy = tr('Save it as one of those. A PDF is appended with {{{{ pdf("name.pdf") }}}} in report.md.')
    raise fault_at(source, tr("{name} is not a PNG, JPEG or SVG picture.", name=name), remedy)


def read_pdf(root: Path, name: str, source: str) -> AppendedPdf:
    data = _read(root, name, source)
    if b"%PDF-" not in data[:1024]:
        raise fault_at(source, tr("{name} is not a PDF.", name=name), tr("Print or export it as a PDF first."))
    return AppendedPdf(data, name, source)


def find_file(root: Path, name: str, source: str) -> Path:
    remedy = tr(
        "Copy the file into the project, and give its path from the project's folder, such as figures/plan.png."
    )
    with faults_at(source):
        refuse_escapes(name)
    typed = name.replace("\\", "/")
    # Refused before the file system is asked: on Windows, even resolving //host/share uses the network.
    if re.match(r"/|[A-Za-z][A-Za-z0-9+.-]*:", typed):
        raise fault_at(source, tr("{name} is not a path inside the project.", name=name), remedy)
    try:
        # Editors write a space in a Markdown path as %20.
        path = as_stored(root / typed)
        path = (path if path.exists() else as_stored(root / unquote(typed))).resolve()
    except (OSError, ValueError, RuntimeError):
        raise fault_at(source, tr("{name!r} is not a usable file name.", name=name), remedy) from None
    if not path.is_relative_to(root.resolve()):
        raise fault_at(source, tr("{name} is outside the project.", name=name), remedy)
    return path


def _read(root: Path, name: str, source: str) -> bytes:
    path = find_file(root, name, source)
    with faults_at(source):
        if not os.path.lexists(path):
            raise missing_file(root, name)
        return read_bytes(path, name)
