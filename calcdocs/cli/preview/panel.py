"""The preview's own controls, as HTML. `preview.js` works them, and has no words of its own."""

import json
import re
from collections.abc import Iterable, Mapping
from html import escape

from calcdocs.cli.preview.entry import LONGEST
from calcdocs.cli.preview.model import Counts, Field, Move, Page
from calcdocs.messages import shown, tr, user_language

_MOST_RESULTS = 200
_MOST_VERDICTS = 50  # a new NG is listed first
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def editor() -> str:
    """The box that opens at an input, and the line for answers. They stay when a new page is swapped in."""
    return (
        f'<div id="preview-editor" lang="{user_language()}" role="dialog" aria-labelledby="preview-label" hidden>'
        '<label id="preview-label" for="preview-value"></label><div class="preview-row">'
        f'<input id="preview-value" maxlength="{LONGEST}" autocomplete="off" spellcheck="false" '
        'aria-describedby="preview-hint preview-refusal"><span id="preview-unit"></span>'
        f"{_button('try', tr('Try'))}{_button('close', tr('Close'))}</div>"
        '<p id="preview-refusal" role="alert"></p><p id="preview-hint"></p></div>'
        f'<p id="preview-answer" lang="{user_language()}" role="status" data-busy="{_text(tr("Calculating…"))}" '
        f'data-typesetting="{_text(tr("Typesetting the PDF"))}"></p>'
    )


def panel(page: Page, saved: Page, values: Mapping[str, str], can_undo: bool, remark: str = "") -> str:
    """The bar at the foot of the window. `values` are the trial values that `page` shows."""
    tried = {id: page.fields.get(id) for id in values}
    head = [f'<b class="preview-flag">{_text(tr("Trial values, not saved"))}</b>'] if values else []
    head.append(f'<b id="preview-counts" class="{"preview-ng" * bool(page.counts.ng)}">{_counts(page.counts)}</b>')
    if not values:
        head.append(f"<span>{_text(tr('Click an input to try another value.'))}</span>")
    elif page.counts != saved.counts:
        head.append(f"<span>{_text(tr('(as saved: {counts})', counts=_counts(saved.counts)))}</span>")
    buttons = [_button("undo", tr("Undo"))] * can_undo + [_button("reset", tr("Undo all"))] * bool(values)
    buttons += [_button("save", tr("Save to the script"))] * any(one and not one.obstacle for one in tried.values())
    buttons.append(_button("pdf", tr("Download the PDF")))
    lists = [
        _list("verdicts", tr("Verdicts"), map(_verdict, page.verdicts[:_MOST_VERDICTS]), len(page.verdicts)),
        _list("values", tr("Inputs"), (_input(id, one, values[id], saved) for id, one in tried.items()), len(tried)),
        _list("results", tr("Results"), map(_move, page.results[:_MOST_RESULTS]), len(page.results)),
    ]
    fields = json.dumps([_described(field, field.id in values) for field in page.fields.values()], ensure_ascii=False)
    return (
        f'<section id="preview-panel" class="{"preview-trial" * bool(values)}" data-fields="{escape(fields)}">'
        f'<div class="preview-row">{"".join(head)}<span class="preview-buttons">{"".join(buttons)}</span></div>'
        + f'<p id="preview-remark" role="alert">{_text(remark)}</p>' * bool(remark)
        + f"{''.join(lists)}</section>"
    )


def _described(field: Field, is_tried: bool) -> dict[str, object]:
    if field.kind == "truth":
        hint = tr("Give True or False.")
    elif field.unit:
        hint = tr("A number alone is in {unit}. Another unit may be typed after it.", unit=_pretty(field.unit))
    else:
        hint = tr("Nothing is written until you save.")
    lines = [field.obstacle] if field.kind == "fixed" else [hint, field.obstacle]
    words = {"label": field.label, "unit": _pretty(field.unit), "hint": "\n".join(map(shown, lines)).strip()}
    return {"id": field.id, "anchor": field.anchor, "kind": field.kind, "text": field.text, "tried": is_tried, **words}


def _counts(counts: Counts) -> str:
    accepted = tr(" ({count} accepted with a reason)", count=counts.accepted) * bool(counts.accepted)
    return shown(tr("{ok} OK, {ng} NG", ok=counts.ok, ng=counts.ng) + accepted)


def _list(name: str, title: str, items: Iterable[str], count: int) -> str:
    listed = list(items)
    listed += [f"<li>{_text(tr('and {count} more', count=count - len(listed)))}</li>"] * (count > len(listed))
    heading = f"<span>{_text(title)} ({count})</span>"
    return f'<div class="preview-list">{heading}<ul id="preview-{name}">{"".join(listed)}</ul></div>' * bool(count)


def _input(id: str, field: Field | None, setting: str, saved: Page) -> str:
    old = saved.fields[id].value if id in saved.fields else ""
    if field is None:
        return _move(Move(id, "", old, setting))
    return _move(Move(field.label, field.anchor, old, field.value), remark=field.obstacle)


def _verdict(move: Move) -> str:
    return _move(move, "preview-ok" if move.new == "OK" else "preview-ng")


def _move(move: Move, look: str = "", remark: str = "") -> str:
    old, new = (_text(_pretty(shown(one)) or tr("(none)")) for one in (move.old, move.new))
    label = f'<a href="#{escape(move.anchor)}">{_text(move.label)}</a>' if move.anchor else _text(move.label)
    return f'<li>{label} {old} → <b class="{look}">{new}</b>{f" <small>{_text(remark)}</small>" * bool(remark)}</li>'


def _button(action: str, words: str) -> str:
    return f'<button type="button" data-action="{action}">{_text(words)}</button>'


def _pretty(unit: str) -> str:
    return re.sub(r"\^(-?[0-9]+)(?![0-9.])", lambda power: power[1].translate(_RAISED), unit).replace("*", "·")


def _text(words: str) -> str:
    return escape(shown(words))
