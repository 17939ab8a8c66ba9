"""The styles, lists and settings of the file. All the type is set by styles, so that a firm can restyle it in Word."""

from collections.abc import Iterator, Sequence

from calcdocs.document.model import Document
from calcdocs.output.fonts import Fonts
from calcdocs.output.markup.medium import Sheet
from calcdocs.output.word.elements import Properties, cell_margins, properties, rules, shade, tab_stop, twips, w
from calcdocs.output.word.omml import MATHS_FONT

TEXT_SIZE, TABLE_SIZE = 10.5, 9.0
CELL_PADDING = 4.0
REVISION_BAR = 2.25

# Latin and Japanese faces that come with Word on Windows and macOS.
_SERIF, _SANS, _MONO = ("Times New Roman", "ＭＳ 明朝"), ("Arial", "ＭＳ ゴシック"), ("Courier New", "ＭＳ ゴシック")
_HEADING_SIZES = (14, 12, 11, TEXT_SIZE, TEXT_SIZE, TEXT_SIZE)
_SHEET_SIZES = {20: 13, 14: 10.5, 12: 9.5, 11: 9, TEXT_SIZE: 9, 9.5: 8, TABLE_SIZE: 8, 8.5: 7.5}  # by a report's
_WORD_NAMES = {
    "BodyText": "Body Text",
    "Caption": "caption",
    "Footer": "footer",
    "FootnoteReference": "footnote reference",
    "FootnoteText": "footnote text",
    "Header": "header",
    "ListParagraph": "List Paragraph",
    "Normal": "Normal",
    "Subtitle": "Subtitle",
    "TableGrid": "Table Grid",
    "Title": "Title",
    "TOCHeading": "TOC Heading",
    **{f"Heading{level}": f"heading {level}" for level in range(1, 7)},
    **{f"TOC{level}": f"toc {level}" for level in range(1, 4)},
}


def styles(document: Document, fonts: Fonts) -> str:
    design = document.design
    serif = _face(*([fonts.faces["serif"].family] * 2 if design.serif else _SERIF))
    sans = _face(*([fonts.faces["sans"].family] * 2 if design.sans else _SANS))
    language = {"val": "en-US" if design.paper == "Letter" else "en-GB", "eastAsia": "ja-JP"}
    text = properties(
        "rPr", {**serif, **_size(_SHEET_SIZES[TEXT_SIZE] if design.is_sheet else TEXT_SIZE), "lang": language}
    )
    parts = [w("docDefaults", w("rPrDefault", text) + w("pPrDefault", properties("pPr", {"widowControl": True})))]
    parts.append(w("style", w("name", val="Normal") + w("qFormat"), type="paragraph", default=1, styleId="Normal"))
    for name, layout, look in _paragraph_styles(document, sans):
        layout, look = _denser(layout, look) if design.is_sheet else (layout, look)
        following = w("next", val="BodyText") if name.startswith("Heading") else ""
        content = w("basedOn", val="Normal") + following + w("qFormat") + properties("pPr", layout)
        parts.append(_style("paragraph", name, content + properties("rPr", look)))
    box = {**sans, **_size(TABLE_SIZE), "bdr": {"val": "single", "sz": 4, "space": 0, "color": "000000"}}
    characters: dict[str, Properties] = {
        "CodeText": {**_face(*_MONO), **_size(9.5)},
        "Citation": _size(TABLE_SIZE),
        "Label": {**sans, **_size(8)},
        "FootnoteReference": {"vertAlign": "superscript"},
        "TickBox": {"rFonts": _face(_SANS[1], _SANS[1])["rFonts"] | {"hint": "eastAsia"}},
        "OK": box,
        "NG": {**box, "b": True, "color": "FFFFFF", "shd": shade("000000")},
    }
    if design.is_sheet:
        characters = {name: _denser({}, look)[1] for name, look in characters.items()}
    parts += [_style("character", name, properties("rPr", look)) for name, look in characters.items()]
    padded = {"tblCellMar": cell_margins(CELL_PADDING, CELL_PADDING)}
    tables: dict[str, Properties] = {
        "TableGrid": {**padded, "tblBorders": rules("top left bottom right insideH insideV", 0.5, "444444")},
        "Legend": padded,
        "Layout": {"tblCellMar": cell_margins(0, 0)},
    }
    return "".join(parts + [_style("table", name, properties("tblPr", look)) for name, look in tables.items()])


def _paragraph_styles(document: Document, sans: Properties) -> Iterator[tuple[str, Properties, Properties]]:
    is_japanese, centred = document.language == "ja", {"jc": "center"}
    titled = centred if is_japanese else {}
    small, leading = _size(TABLE_SIZE), 1.2 if is_japanese else 1.1
    first_line = {"ind": {"firstLine": twips(TEXT_SIZE)}} if is_japanese else {}
    yield "BodyText", {**_space(4, 4, leading), **first_line}, {}
    yield "Lead", _space(4, 2, leading), {}
    yield "Compact", _space(2, 2), {}
    yield "Note", _space(1, 4), small
    yield "ListParagraph", _space(1, 1, leading), {}
    yield "Code", {**_space(6, 6), "pBdr": rules("top left bottom right", 0.5, "777777", 3)}, {**_face(*_MONO), **small}
    yield "Spacer", {"spacing": {"line": 20, "lineRule": "exact"}}, _size(1)
    for level, size in enumerate(_HEADING_SIZES):
        layout = {"keepNext": True, "keepLines": True, "outlineLvl": level, **_space(size, size / 2.5)}
        underlined = {"pBdr": rules("bottom", 1.0, gap=2)} if level == 0 else {}
        yield f"Heading{level + 1}", {**layout, **underlined}, {**sans, **_size(size)}
    yield "TOCHeading", {"keepNext": True, **_space(0, 10), **titled}, {**sans, **_size(14)}
    leader = tab_stop("right", Sheet.of(document).usual.width, "dot")
    for level in range(3):
        layout = {"tabs": leader, "ind": {"left": twips(15 * level)}, **_space(2 if level else 6, 0)}
        yield f"TOC{level + 1}", layout, {} if level else sans
    yield "EquationLabel", _space(5, 1), {}
    yield "Equation", _space(2, 2), {}
    yield "EquationNumber", {"jc": "right"}, {}
    yield "TableText", _space(1.5, 1.5), small
    yield "TableHeading", {"keepNext": True, **_space(1.5, 1.5), **centred}, {**sans, **small}
    yield "Caption", {"keepLines": True, **_space(6, 4), **centred}, {**sans, **_size(9.5)}
    yield "Figure", {**_space(8, 0), **centred}, {}
    yield "AppendedPage", centred, _size(1)
    yield "FootnoteText", {}, _size(8.5)
    yield "Header", {"pBdr": rules("bottom", 0.5, gap=2)}, {**sans, **_size(8)}
    yield "Footer", centred, small
    yield "Title", _space(4, 0) if document.design.is_sheet else {**_space(10, 10), **titled}, {**sans, **_size(20)}
    yield "Subtitle", {**_space(4, 10), **titled}, _size(14)
    yield (
        "CoverKind",
        {**_space(10, 10), **titled},
        {**sans, **({**_size(22), "spacing": 160} if is_japanese else _size(14))},
    )
    yield "CoverText", {**_space(4, 4), **titled}, _size(13)


def _denser(layout: Properties, look: Properties) -> tuple[Properties, Properties]:
    """A style of a report, for a sheet."""
    if "before" in (spacing := layout.get("spacing", {})):
        layout = {**layout, **_space(spacing["before"] / 20 * 0.4, spacing["after"] / 20 * 0.4)}
    if (size := look.get("sz", 0) / 2) in _SHEET_SIZES:
        look = {**look, **_size(_SHEET_SIZES[size])}
    return layout, look


def _style(kind: str, name: str, content: str) -> str:
    own = {} if name in _WORD_NAMES else {"customStyle": 1}
    return w("style", w("name", val=_WORD_NAMES.get(name, name)) + content, type=kind, **own, styleId=name)


def _face(latin: str, japanese: str) -> dict[str, dict[str, str]]:
    return {"rFonts": {"ascii": latin, "hAnsi": latin, "eastAsia": japanese, "cs": latin}}


def _size(points: float) -> Properties:
    return {"sz": round(points * 2)}


def _space(before: float, after: float, lines: float = 1.0) -> Properties:
    return {"spacing": {"before": twips(before), "after": twips(after), "line": round(240 * lines), "lineRule": "auto"}}


def font_table() -> str:
    """Tells a program that lacks the Japanese fonts what kind to use instead."""
    kinds = {_SERIF[1]: ("MS Mincho", "roman"), _SANS[1]: ("MS Gothic", "swiss")}
    return "".join(
        w("font", w("altName", val=other) + w("charset", val=80) + w("family", val=family), name=name)
        for name, (other, family) in kinds.items()
    )


def numbering(starts: Sequence[int | None]) -> str:
    """A definition for each list, so that each counts by itself."""
    definitions, lists = [], []
    for number, start in enumerate(starts, 1):
        form, mark = ("bullet", "•") if start is None else ("decimal", "%1.")
        level = w("start", val=1 if start is None else start) + w("numFmt", val=form) + w("lvlText", val=mark)
        definitions.append(w("abstractNum", w("lvl", level + w("lvlJc", val="left"), ilvl=0), abstractNumId=number))
        lists.append(w("num", w("abstractNumId", val=number), numId=number))
    return "".join(definitions + lists)


def footnote_separators() -> str:
    kinds = ((-1, "separator"), (0, "continuationSeparator"))
    return "".join(w("footnote", w("p", w("r", w(kind))), type=kind, id=id) for id, kind in kinds)


def settings(*, has_page_references: bool) -> str:
    mode = w("compatSetting", name="compatibilityMode", uri="http://schemas.microsoft.com/office/word", val=15)
    return (
        w("characterSpacingControl", val="compressPunctuation")
        + w("updateFields", val="true") * has_page_references
        + w("footnotePr", w("footnote", id=-1) + w("footnote", id=0))
        + w("compat", mode)
        + f'<m:mathPr><m:mathFont m:val="{MATHS_FONT}"/><m:dispDef/></m:mathPr>'
        + w("themeFontLang", val="en-US", eastAsia="ja-JP")
    )
