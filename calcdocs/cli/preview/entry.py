"""What a person typed into a field → the value for --set, which reads it as a quantity and never as code."""

import re
import unicodedata

from calcdocs.cli.preview.model import Field
from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.units.spelling import normalise, split_quantity

LONGEST = 200

_INVISIBLE = ("Cc", "Cf", "Cs", "Zl", "Zp")
# What a Japanese input method makes of the keys - . , and / in a number.
_KANA_KEYS = (("^[ー―‐–]", "-"), ("(?<=[0-9])。", "."), ("(?<=[0-9])、", ","), (r"(?<=[0-9])·(?=[0-9]+$)", "/"))


def setting_for(field: Field, typed: str) -> str:
    typed = typed.strip()
    if not typed or len(typed) > LONGEST or any(unicodedata.category(one) in _INVISIBLE for one in typed):
        raise CalcError(tr("Type a value, in one line of at most {longest} characters.", longest=LONGEST))
    half_width = unicodedata.normalize("NFKC", typed)
    if field.kind == "truth":
        return half_width.capitalize()
    if field.kind == "text":
        return f'"{half_width if field.text.isascii() and half_width.isascii() else typed}"'
    typed = normalise(typed)
    for kana, sign in _KANA_KEYS:
        typed = re.sub(kana, sign, typed)
    digits, unit = split_quantity(typed)
    return f"{typed} {field.unit}".strip() if digits and not unit else typed


def reworded(error: CalcError, field: Field) -> CalcError:
    """For a person who typed into `field`, and has not heard of --set."""
    is_of_the_field = f"{error.file}:{error.line}" == field.source
    text = str(CalcError(error.cause, error.remedy) if is_of_the_field else error)
    return CalcError(text.replace(f'--set "{field.id}=', '"').replace(f"--set {field.id}: ", ""))
