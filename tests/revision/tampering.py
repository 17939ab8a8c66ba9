"""Alters a PDF as someone with an editor would. Pages are counted from 1."""

import re
from contextlib import contextmanager
from pathlib import Path

import pikepdf
import pypdfium2
from pikepdf import Name

ALTERED = "altered.pdf"


@contextmanager
def altering(path, **options):
    with pikepdf.open(path, allow_overwriting_input=True) as pdf:
        yield pdf
        pdf.save(ALTERED, **options)


def box_of(path, number, words, margin=1):
    """Around the last place where the words stand on that page."""
    with pypdfium2.PdfDocument(path) as pdf:
        text = pdf[number - 1].get_textpage()
        start, count = list(iter(text.search(words, match_case=True).get_next, None))[-1]
        lefts, bottoms, rights, tops = zip(*map(text.get_charbox, range(start, start + count)), strict=True)
    return [min(lefts) - margin, min(bottoms) - margin, max(rights) + margin, max(tops) + margin]


def retype(pdf, number, old, new):
    """Changes the first place where the page's own text has `old`, with the glyphs of the same font."""
    page = pdf.pages[number - 1]
    page.contents_coalesce()
    content = page.Contents.read_bytes()
    for font in page.Resources.Font.values():
        pairs = re.findall(r"<(\w{4})> <(\w{4})>", font.ToUnicode.read_bytes().decode("latin-1"))
        glyphs = {chr(int(letter, 16)): glyph for glyph, letter in pairs}
        if set(old + new) <= glyphs.keys():
            kerned = r"(?:>[-.\d]+<)?".join(glyphs[letter] for letter in old).encode()
            changed = re.sub(kerned, "".join(glyphs[letter] for letter in new).encode(), content, count=1)
            if changed != content:
                page.Contents.write(changed)
                return
    raise AssertionError(f"{old} is not on page {number}")


def _written(box, words):
    left, bottom, right, top = box
    patch = f"1 g {left} {bottom} {right - left} {top - bottom} re f "
    return (patch + f"0 g BT /Added 9 Tf {left} {bottom + 1} Td ({words}) Tj ET " * bool(words)).encode()


def _helvetica():
    return pikepdf.Dictionary(Type=Name.Font, Subtype=Name.Type1, BaseFont=Name.Helvetica)


def paint_over(pdf, number, box, words=""):
    page = pdf.pages[number - 1]
    page.add_resource(_helvetica(), Name.Font, Name.Added)
    page.contents_add(b"q\n", prepend=True)
    page.contents_add(b"\nQ " + _written(box, words))


def annotate(pdf, number, kind, box, drawing=None, **entries):
    """`drawing` is its appearance, in the page's own coordinates."""
    annotation = pikepdf.Dictionary(Type=Name.Annot, Subtype=Name(f"/{kind}"), Rect=box, **{"F": 4, **entries})
    if drawing is not None:
        resources = {"/Font": {"/Added": _helvetica()}}
        annotation.AP = {"/N": pdf.make_stream(drawing, Subtype=Name.Form, BBox=box, Resources=resources)}
    page = pdf.pages[number - 1]
    page.Annots = [*page.get("/Annots", []), pdf.make_indirect(annotation)]
    if kind == "Widget":
        pdf.Root.AcroForm = {"/Fields": [page.Annots[-1]]}


def label(box, words):
    """An appearance with black words on white."""
    return _written(box, words)


def seal(box):
    """An appearance with a red frame and a name, on white."""
    left, bottom, right, top = box
    frame = f"1 g 1 0 0 RG 2 w {left + 1} {bottom + 1} {right - left - 2} {top - bottom - 2} re B "
    return (frame + f"1 0 0 rg BT /Added 12 Tf {left + 5} {bottom + 15} Td (Sato) Tj ET").encode()


def append_update(path):
    """Saves as a viewer does: the file stays, and a new title follows it."""
    with altering(path, object_stream_mode=pikepdf.ObjectStreamMode.disable) as pdf:
        pass
    with pikepdf.open(ALTERED) as pdf:
        size, root = int(pdf.trailer.Size), pdf.Root.objgen[0]
    with Path(ALTERED).open("r+b") as file:
        data = file.read()
        added = b"%d 0 obj\n<< /Title (Saved again) >>\nendobj\n" % size
        previous = int(re.findall(rb"startxref\s+(\d+)", data)[-1])
        trailer = b"<< /Size %d /Root %d 0 R /Info %d 0 R /Prev %d >>" % (size + 1, root, size, previous)
        file.write(added + b"xref\n%d 1\n%010d 00000 n \ntrailer\n" % (size, len(data)) + trailer)
        file.write(b"\nstartxref\n%d\n%%%%EOF\n" % (len(data) + len(added)))
