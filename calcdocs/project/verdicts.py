"""The words that a report prints for OK and NG."""

import re
import unicodedata
from typing import NamedTuple

from calcdocs.errors import CalcError
from calcdocs.messages import tr

_LONGEST = 16  # characters; a verdict is never broken
_NEGATION = r"不|非|否|未|(?:not|un|non|in)[ -]?"  # not a message
_PASSES = r"適合?|適正|可|合格?|良好?|満足|安全|安定|[○◯〇◎✓✔]"
_PASSES += r"|ok|pass(?:e[ds])?|good|yes|safe|acceptable|adequate|satisfactory"
_FAILURES = rf"(?:{_NEGATION})(?:{_PASSES})|否|危険|アウト|[×✕✗✘x]|ng|no|no good|out|fail(?:s|ed)?"  # not a message


class Verdicts(NamedTuple):
    ok: str = "OK"
    ng: str = "NG"

    def of(self, ok: bool) -> str:
        return self.ok if ok else self.ng


def check_verdicts(verdicts: Verdicts) -> tuple[str, CalcError] | None:
    """The first of `ok` and `ng` that a reader could take for the other, and why."""
    ok, ng = map(_plain, verdicts)
    example = tr('Write two short words, as in ok = "適" and ng = "不適".')
    for key, word in (("ok", ok), ("ng", ng)):
        if not word or len(word) > _LONGEST:
            cause = tr("The word for {key} must have 1 to {longest} characters.", key=key, longest=_LONGEST)
            return key, CalcError(cause, example)
    if ok == ng:
        return "ng", CalcError(tr("The words for ok and ng are the same."), example)
    if _opens_with(_FAILURES, ok) or re.fullmatch(f"(?:{_NEGATION}){re.escape(ng)}", ok):
        return "ok", CalcError(
            tr("{word!r} would make a check that holds read as a failure.", word=verdicts.ok), example
        )
    if _opens_with(_PASSES, ng):
        return "ng", CalcError(tr("{word!r} would make a failed check read as if it held.", word=verdicts.ng), example)
    return None


def _opens_with(words: str, text: str) -> bool:
    """Alone, or before a remark in brackets."""
    return bool(re.fullmatch(rf"(?:{words})(?: ?\(.*)?", text))


def _plain(word: str) -> str:
    visible = (character for character in word if unicodedata.category(character)[0] != "C")
    return unicodedata.normalize("NFKC", "".join(visible)).casefold().replace(".", "").strip()
