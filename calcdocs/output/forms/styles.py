"""A workbook's cell styles. A filled cell gets a copy of its own, which differs only in the digits that it shows."""

import re

from calcdocs.output.forms.splicing import Part

_FIRST_OWN_FORMAT = 164
_BUILT_IN = {"9": "0%", "10": "0.00%"}
# What is quoted, escaped or in brackets; the digits; and the signs of a date, a fraction or a text.
_TOKEN = re.compile(
    r'(?i)"[^"]*"|[\\_*].|\[[^\]]*\]|(?P<digits>General|G/標準|[0#?][0#?,]*(?:\.[0#?]*,*)?(?:E[-+]0+)?)'
    r"|(?P<other>[a-z/@])|;"
)
_SIDES = ("left", "right", "start", "end", "bottom")  # a line on top may be the foot of the table above


class Styles:
    def __init__(self, part: Part | None) -> None:
        self._part = part
        self._styles = part.root.under("cellXfs") if part else []
        self._borders = part.root.under("borders") if part else []
        own = part.root.under("numFmts") if part else []
        self._codes = _BUILT_IN | {one.get("numFmtId"): one.get("formatCode") for one in own}
        used = (one.get("numFmtId") for one in (part.root.descendants() if part else ()) if one.name == "numFmt")
        self._first_free = max([_FIRST_OWN_FORMAT - 1, *map(int, used)]) + 1
        self._new_codes: dict[str, str] = {}
        self._new_styles: dict[str, int] = {}

    def code(self, style: int) -> str:
        """Its number format, where that may do more than round."""
        return self._codes.get(self._styles[style].get("numFmtId"), "") if self._styles else ""

    def is_ruled(self, style: int) -> bool:
        if not (self._styles and self._borders):
            return False
        border = self._borders[int(self._styles[style].get("borderId", "0"))]
        return any(side.name in _SIDES and side.get("style", "none") != "none" for side in border.children)

    def showing(self, style: int, code: str) -> int:
        id = self._new_codes.setdefault(code, str(self._first_free + len(self._new_codes)))
        return self._copied(style, numFmtId=id, applyNumberFormat="1")

    def quoted(self, style: int) -> int:
        """As if typed after an apostrophe: the text stays text even when the cell is edited."""
        return self._copied(style, quotePrefix="1")

    def save(self) -> None:
        if not (self._part and (styles := self._part.root.find("cellXfs")) and self._new_styles):
            return
        part, root = self._part, self._part.root
        part.append(styles, "".join(self._new_styles), count=str(len(self._styles) + len(self._new_styles)))
        codes = "".join(
            root.element("numFmt", {"numFmtId": id, "formatCode": code}) for code, id in self._new_codes.items()
        )
        if formats := root.find("numFmts"):
            part.append(formats, codes, count=str(len(formats.children) + len(self._new_codes)))
        elif codes:
            part.insert(root.inside, root.element("numFmts", {"count": str(len(self._new_codes))}, codes))

    def _copied(self, style: int, **changes: str) -> int:
        if not (self._part and self._styles):
            raise LookupError  # Excel always writes them
        own = self._styles[style]
        xml = own.element("xf", own.attributes | changes, self._part.content(own))
        return self._new_styles.setdefault(xml, len(self._styles) + len(self._new_styles))


def digits_code(shown: str, is_grouped: bool) -> str:
    mantissa, _, power = shown.partition("e")
    decimals = len(mantissa.partition(".")[2])
    return "#,##" * is_grouped + "0" + f".{'0' * decimals}" * bool(decimals) + "E+00" * bool(power)


def is_for_numbers(code: str) -> bool:
    """Whether it shows every number once: it is no date or fraction, and hides no negative number or zero."""
    kinds = "".join("0" if one["digits"] else "x" if one["other"] else ";" * (one[0] == ";") for one in _tokens(code))
    return bool(re.fullmatch(r"0(;0(;0(;x*)?|;x+)?)?", kinds)) and not re.search(r"\[[<>=]", code)


def with_digits(code: str, digits: str) -> str:
    """The form's words, colours and signs stay around the report's digits."""
    return _TOKEN.sub(lambda token: digits if token["digits"] else token[0], code) if code else digits


def _tokens(code: str) -> list[re.Match[str]]:
    return list(_TOKEN.finditer(code))
