"""Tells verdicts from other texts, and turns IF(…, "OK", "NG") into the condition that it states."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from typing import NamedTuple

from calcdocs.importing.workbook.trees import FALSE, TRUE, Call, Constant, Tree, call

_NG = re.compile(
    r"(?<![a-z])(?:n\.?g|out|no ?good|not +(?:ok|o\.k|okay|safe|good|adequate|satisf\w+)|fail(?:s|ed)?|unsafe"
    r"|inadequate|unsatisfactory)(?![a-z])|不適|不可|不合格|不良|不安定|不満足|アウト|満足(?:しない|せず|していない|しません)|満たさない"
    r"|^(?:否|no|危険|だめ|ダメ)$"
)
_OK = re.compile(
    r"(?<![a-z])(?:o\.?k|okay)(?![a-z])"
    r"|(?:^|hence |so |is |[0-9∴] )(?:safe|pass(?:es|ed)?|good|adequate|satisf(?:ied|actory))$"
    r"|^(?:適|可|良|合|合格|適合|良好|安全|安定|満足|yes)$|(?:安全|安定)である$|満足(?:する|している)$|問題(?:ない|なし)$"
)
_OK_MARKS, _NG_MARKS = "○〇◯◎✓✔", "×✕✖✗x"
_TRIMMINGS = " .。!…・∴→⇒-―ー=>()[]【】「」*"


class Verdict(NamedTuple):
    applies: Tree
    holds: Tree
    silence: bool | None  # what an empty text means

    def outcome(self, text: str) -> bool | None:
        """A text that is neither word, such as 要検討, is no OK."""
        return bool(meaning(text)) if _plain(text) or meaning(text) is not None else self.silence


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().strip(_TRIMMINGS)


def meaning(text: str) -> bool | None:
    """True for OK, False for NG, and None for any other text."""
    plain = _plain(text[:300])
    if _NG.search(plain) or is_mark(plain, _NG_MARKS):
        return False
    return True if _OK.search(plain) or is_mark(plain, _OK_MARKS) else None


def is_mark(text: str, marks: str = _OK_MARKS + _NG_MARKS) -> bool:
    return len(plain := _plain(text)) == 1 and plain in marks


def is_typed_verdict(text: str) -> bool:
    """A cross is as often a multiplication, and a short word a heading, so the caller judges those by their place."""
    plain = _plain(text)
    is_word = plain in ("no", "yes", "out", "安全", "安定", "合", "危険") or re.search(
        r"\bout\b|不可|不良|不安定", plain
    )
    is_a_rule = re.search(r"場合|とき|なら|れば|\b(?:if|when|unless)\b|ok ?(?:/|or|・) ?ng", plain)
    return meaning(text) is not None and not (is_mark(text) or is_word or is_a_rule)


def verdict_of(tree: Tree, text_of: Callable[[Tree], str | None]) -> Verdict | None:
    """`text_of` gives the text that a branch holds, if it is one."""
    match tree:
        case Call("&", parts):
            found = [one for part in parts if (one := verdict_of(part, text_of))]
            return found[0] if len(found) == 1 else None
        case Call("IF", (_, _, _)):
            texts = [text_of(leaf) for leaf in _leaves(tree)]
        case _:
            return None
    words = [text for text in texts if text is not None]
    said = {meaning(text) for text in words}
    if len(words) < len(texts) or said == {None}:
        return None
    is_two_sided = said >= {True, False}
    # A lone ○ or × marks a row. Beside a lone NG, only silence can be taken for OK.
    if not is_two_sided and (
        any(map(is_mark, words)) or (False in said and any(_plain(one) for one in words if meaning(one) is None))
    ):
        return None
    verdict = Verdict(TRUE, FALSE, None if is_two_sided else False in said)

    def outcome(leaf: Tree) -> bool | None:
        return verdict.outcome(text_of(leaf) or "")

    applies = with_leaves(tree, lambda leaf: FALSE if outcome(leaf) is None else TRUE)
    return verdict._replace(applies=applies, holds=_holds(tree, outcome) or FALSE)


def with_leaves(tree: Tree, change: Callable[[Tree], Tree]) -> Tree:
    match tree:
        case Call("IF", (test, then, otherwise)):
            return call("IF", test, with_leaves(then, change), with_leaves(otherwise, change))
    return change(tree)


def _leaves(tree: Tree) -> Iterator[Tree]:
    if isinstance(tree, Call) and tree.name == "IF":
        for branch in tree.arguments[1:]:
            yield from _leaves(branch)
    else:
        yield tree


def _holds(tree: Tree, outcome: Callable[[Tree], bool | None]) -> Tree | None:
    match tree:
        case Call("IF", (test, then, otherwise)):
            one, other = _holds(then, outcome), _holds(otherwise, outcome)
            return call("IF", test, one, other) if one and other else one or other
    return None if (found := outcome(tree)) is None else Constant(found)
