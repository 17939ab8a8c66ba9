"""Pictures, and the pages of an appended PDF, as the PNG and JPEG files that every Word shows."""

import hashlib
import io
from collections.abc import Iterator
from contextlib import closing
from html import escape

from PIL import ExifTags, Image, ImageOps

from calcdocs.document.faults import fault_at
from calcdocs.document.model import AppendedPdf, Picture
from calcdocs.messages import tr
from calcdocs.output.fonts import Fonts
from calcdocs.output.pictures import SVG, CheckedPicture, check_picture, svg_to_png
from calcdocs.output.word.elements import run, w

_EMU_PER_POINT = 12700
_PAGE_PPI, _MOST_PIXELS_A_SIDE = 200, 5000
_DRAWING = (
    '<wp:inline><wp:extent cx="{x}" cy="{y}"/><wp:docPr id="{number}" name="Picture {number}" descr="{words}"/>'
    '<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic>'
    '<pic:nvPicPr><pic:cNvPr id="{number}" name="{name}"/><pic:cNvPicPr/></pic:nvPicPr>'
    '<pic:blipFill><a:blip r:embed="{name}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
    '<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext cx="{x}" cy="{y}"/></a:xfrm>'
    '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr></pic:pic></a:graphicData></a:graphic></wp:inline>'
)


class Album:
    """The picture files of one document."""

    def __init__(self, fonts: Fonts) -> None:
        self._fonts = fonts
        self._count = 0
        self.files: dict[str, bytes] = {}

    def prepared(self, picture: Picture) -> CheckedPicture:
        checked = check_picture(picture, self._fonts)
        data, media_type = checked.data, checked.media_type
        if media_type == SVG:
            data, media_type = svg_to_png(picture, self._fonts), "image/png"
        else:
            with Image.open(io.BytesIO(data)) as image:
                if image.getexif().get(ExifTags.Base.Orientation, 1) != 1:  # Word would not turn it
                    data = _saved(ImageOps.exif_transpose(image), image.format or "PNG")
        return CheckedPicture(data, media_type, checked.width, checked.height, checked.source)

    def drawing(self, picture: CheckedPicture, width: float, height: float, description: str) -> str:
        """A run with the picture, as large as fits in `width` by `height` points."""
        self._fonts.require(description)
        name = f"image{hashlib.sha256(picture.data).hexdigest()[:16]}.{picture.media_type.removeprefix('image/')}"
        self.files[name] = picture.data
        self._count += 1
        scale = min(width / picture.width, height / picture.height) * _EMU_PER_POINT
        size = {"x": round(picture.width * scale), "y": round(picture.height * scale)}
        return run(w("drawing", _DRAWING.format(number=self._count, name=name, words=escape(description), **size)), {})


def pages_of(pdf: AppendedPdf) -> Iterator[CheckedPicture]:
    import pypdfium2

    try:
        with closing(pypdfium2.PdfDocument(pdf.data)) as document:
            document.init_forms()
            for page in document:
                width, height = page.get_size()
                scale = min(_PAGE_PPI / 72, _MOST_PIXELS_A_SIDE / max(width, height))
                yield CheckedPicture(_saved(page.render(scale).to_pil(), "PNG"), "image/png", width, height, pdf.source)
    except pypdfium2.PdfiumError:
        remedy = tr("Open it and save or print it as a PDF, without a password.")
        raise fault_at(pdf.source, tr("{name} cannot be read as a PDF.", name=pdf.name), remedy) from None


def _saved(image: Image.Image, form: str) -> bytes:
    file = io.BytesIO()
    image.save(file, form, quality=95)
    return file.getvalue()
