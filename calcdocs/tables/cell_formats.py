"""What a workbook's number format says about a cell."""

import re
from dataclasses import dataclass
from functools import lru_cache

_TOKEN = r'(?i)"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|(General|G/標準|[0#?][0#?,]*(?:\.[0#?]*,*)?)|(.)'


@dataclass(frozen=True, slots=True)
class CellFormat:
    """A format that shows one number, with text before and after it."""

    before: str = ""
    after: str = ""
    width: int = 0  # of the whole part, padded with zeros
    decimals: int = 0
    scale: float = 1  # the number that is shown ÷ the one that is stored

    @property
    def is_per_cent(self) -> bool:
        return self.scale == 100


class Formatted(float):
    """A workbook's number whose format changes how it reads."""

    __slots__ = ("format",)
    format: CellFormat

    def __new__(cls, number: float, format: CellFormat) -> "Formatted":
        cell = super().__new__(cls, number)
        cell.format = format
        return cell

    @property
    def text(self) -> str:
        """As the sheet shows it, but never rounded."""
        digits = f"{abs(self) * self.format.scale:.15g}"
        if "e" not in digits:
            whole, _, decimals = digits.partition(".")
            digits = f"{whole.zfill(self.format.width)}.{decimals.ljust(self.format.decimals, '0')}".rstrip(".")
        return f"-{digits}{self.format.after}" if self < 0 else f"{self.format.before}{digits}{self.format.after}"


@lru_cache(maxsize=256)
def parse_format(code: str) -> CellFormat | None:
    """Of the part for positive numbers. None for General, dates, fractions and exponents, which need no help."""
    texts, digits, scale = [""], "", 1.0
    for match in re.finditer(_TOKEN, code):
        quoted, escaped, number, other = match.groups("")
        if other == ";":
            break
        if number and digits:
            return None
        if number:
            digits = number
            texts.append("")
        scale *= 100 if other == "%" else 1
        texts[-1] += quoted + escaped + other
    if not digits:
        return None
    whole, _, decimals = digits.partition(".")
    scale /= 1000 ** (len(digits) - len(digits.rstrip(",")))
    width = whole.count("0") if whole.count("0") > 1 else 0
    found = CellFormat(texts[0].strip(), texts[1].strip(), width, decimals.count("0"), scale)
    return None if found == CellFormat() else found
