"""Markdown and Jinja marks that would print as they are typed.

They are warned of and never accepted, since that would change the page of a report that has been issued.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence

from calcdocs.messages import tr

_Rule = tuple[str, str | Callable[[re.Match[str]], str], str]  # a pattern, its replacement, and the cause


_VERBATIM = re.compile(
    r"^ *(```|~~~).*?^ *\1|`[^`\n]+`|\$\$.*?\$\$|\$[^$\n]+\$|\{#\s.*?#\}|\{% *raw *%\}.*?endraw",
    re.DOTALL | re.MULTILINE,
)
_HIDDEN = "\ufdd5"
_JINJA = r"[{｛][{｛%％].*?[}｝%％][}｝]"
_QUOTED = re.compile(r"""("[^"“”]*"|'[^']*')|["“”＂‘’「]([^"“”＂‘’」]*)["“”＂‘’」]|([^"'“”＂‘’「]+)""")
# Each of these is sound in front of a paragraph. Two on adjacent lines are a list, whose lines would be run together.
_ITEMS = {
    r"^([ ]*)\u3000*(?:[・･•]|[－＊＋](?![0-9０-９＊])|[-*+]\u3000)\s*": lambda found: f"{found[1]}- ",
    r"^([ ]*)\u3000*(?![0-9]+[.)] )(\d{1,3})[.．。)）](?!\d)\s*": lambda found: f"{found[1]}{int(found[2])}. ",
}
_LIST = tr("This line and the next are not read as a list, and are run together into one paragraph.")


def remedy_for(corrected: str) -> str:
    return tr("Write the line as: {line}", line=corrected)


def half_width_tags(line: str) -> str:
    """With each Jinja tag in half-width characters, but for the texts that it quotes."""

    def plain(found: re.Match[str]) -> str:
        if found[3]:
            return _narrow(found[3]).replace("。", ".").replace("、", ",")
        return found[1] or f'"{found[2]}"'

    return re.sub(_JINJA, lambda tag: _QUOTED.sub(plain, tag[0]), line)


def mistyped_marks(lines: Sequence[str], *, is_template: bool) -> Iterator[tuple[int, str, str]]:
    """The index of each such line, the cause, and the line corrected. Of a list or a table, only the first."""
    text = "\n".join(lines)
    seen = _VERBATIM.sub(lambda found: re.sub(".", _HIDDEN, found[0]), text).split("\n")
    earlier: list[_Rule] = []
    for index, line in enumerate(seen):
        rules = [*_RULES, *([_TAGS] if is_template else []), *_list_rules(seen, index)]
        broken = []
        for rule in rules:
            if (rewritten := re.sub(rule[0], rule[1], line)) != line:
                line = rewritten
                broken.append(rule)
        if broken and not (broken == earlier and broken[0][2] in (_LIST, _TABLE)):
            hidden = iter([one for one, mask in zip(lines[index], seen[index], strict=True) if mask == _HIDDEN])
            yield index, broken[0][2], "".join(next(hidden) if one == _HIDDEN else one for one in line)
        earlier = broken


def _list_rules(lines: Sequence[str], index: int) -> Iterator[_Rule]:
    pairs = [lines[start : start + 2] for start in (index - 1, index) if 0 <= start < len(lines) - 1]
    for pattern, replacement in _ITEMS.items():
        for upper, lower in pairs:
            if re.match(pattern, upper) and re.match(pattern, lower) and not upper.endswith(("  ", "\\")):
                yield pattern, replacement, _LIST


def _narrow(text: str) -> str:
    return re.sub("[！-～\u3000]", lambda found: unicodedata.normalize("NFKC", found[0]), text)


def _heading(found: re.Match[str]) -> str:
    is_number_sign = re.match(r"\s*[#＃](?:\d|[A-Z][A-Z/0-9])", found[0])  # as in #200 and #N/A
    is_sound = re.match(r" *#+[ \t]", found[0])
    return found[0] if is_sound or is_number_sign else f"{_narrow(found[1])} {found[3]}"


def _signs(found: re.Match[str]) -> str:
    return found[0].translate(str.maketrans("［］（）｛｝＃＠：！＄", "[](){}#@:!$"))


def _picture(found: re.Match[str]) -> str:
    return found[0] if re.fullmatch(r"!\[.*\]\(.*\)", found[0]) else f"![{found[1]}]({found[2]})"


def _row(found: re.Match[str]) -> str:
    row = found[0].replace("｜", "|")
    return re.sub("[－ー―−]", "-", _narrow(row)) if re.fullmatch(r"[-|:：－ー―−\s]*", row) else row


_TABLE = tr("A table needs the half-width | and -, so this line prints as it is typed.")
_FULL_WIDTH = tr("This line has full-width Markdown marks, which print as they are typed.")
_TAGS: _Rule = (
    _JINJA,
    lambda found: found[0] if (found[0][:2] + found[0][-2:]).isascii() else half_width_tags(found[0]),
    tr("The braces are full-width, so they print as they are typed and nothing is put in their place."),
)
_RULES: tuple[_Rule, ...] = (
    (
        r"^\s*([#＃]{1,6})(?![#＃])(\s*)(\S.*)",
        _heading,
        tr("A heading needs a half-width # and a half-width space, so this line prints as plain text."),
    ),
    (r"^\s*｜.*[|｜]\s*$|^\s*\|[-|:：－ー―−\s]*[－ー]{3}[-|:：－ー―−\s]*$", _row, _TABLE),
    (r"^＞\s+(?![0-9０-９])", "> ", _FULL_WIDTH),
    (r"(?<![A-Za-z0-9０-９＊])[*＊]{2}([^*＊\s][^*＊]*)[*＊]{2}(?!＊)", r"**\1**", _FULL_WIDTH),
    (r"[!！][\[［]([^\]］]*)[\]］][(（](.+?\.(?i:png|jpe?g|svg))[)）]", _picture, _FULL_WIDTH),
    (r"[{｛][#＃](?:sec|eq|fig|tbl)[:：][^{}｛｝]+[}｝]|[@＠](?:sec|eq|fig|tbl)[:：]", _signs, _FULL_WIDTH),
    (r"[\[［][@＠][A-Za-z][^\[\]［］]*[\]］]", lambda found: f"[@{found[0][2:-1]}]", _FULL_WIDTH),
    (r"＄＄|＄(?=[A-Za-z\\])[ -~]+＄", _signs, _FULL_WIDTH),
)
