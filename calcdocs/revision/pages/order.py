"""Pairs a PDF's pages with those that it should have, and names the ones changed, removed, added and moved."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from calcdocs.messages import joined, tr, tr_count
from calcdocs.revision.pages.findings import Finding, missing, named, quoted
from calcdocs.revision.pages.viewer import Viewer, look_alike

_MOST_QUOTED = 3
_MOST_WORDS = 5000  # comparing more takes too long


def paired(given: Viewer, expected: Sequence[str], model: Viewer | None) -> list[int | None]:
    """For each page, the index of the expected digest that it answers to.

    A page whose digest differs is still the same if it reads and looks like a page of `model` with that digest.
    """
    free: dict[str, list[int]] = {}
    for index, digest in enumerate(expected):
        free.setdefault(digest, []).append(index)
    pairs: list[int | None] = [None] * len(given)
    # Pages that are in their place go first, so that a copy of one is the page that was added.
    for in_place in (True, False):
        for at, digest in enumerate(given.digests):
            if pairs[at] is None and digest and (indexes := free.get(digest)) and (at in indexes or not in_place):
                pairs[at] = indexes.pop(indexes.index(at) if in_place else 0)
    if model and None in pairs:
        twins = {index: model.digests.index(expected[index]) for index in _left(pairs, expected, model)}
        for at in (at for at, index in enumerate(pairs) if index is None):
            for index in sorted(twins, key=lambda index: abs(index - at)):
                if _are_alike(given, at, model, twins[index]):
                    pairs[at] = index
                    del twins[index]
                    break
    return pairs


def differences(given: Viewer, expected: Sequence[str], model: Viewer | None) -> Iterator[Finding]:
    pairs = paired(given, expected, model)
    matcher = SequenceMatcher(None, list(range(len(expected))), pairs, autojunk=False)
    for kind, start, stop, given_start, given_stop in matcher.get_opcodes():
        if kind == "equal":
            continue
        lost = [index for index in range(start, stop) if index not in pairs]
        strange = []
        for at in range(given_start, given_stop):
            if (index := pairs[at]) is None:
                strange.append(at)
            else:
                yield Finding(
                    at + 1, tr("page {at} is out of order: it is the report's page {index}", at=at + 1, index=index + 1)
                )
        for at, index in zip(strange, lost, strict=False):
            was = tr(" (the report's page {page})", page=index + 1) * (index != at)
            changed = tr("page {at}{was} was changed", at=at + 1, was=was)
            yield Finding(at + 1, changed + _how(given, at, expected[index], model))
        if added := [at + 1 for at in strange[len(lost) :]]:
            yield Finding(added[0], tr_count("{pages} was added", "{pages} were added", len(added), pages=named(added)))
        if removed := [index + 1 for index in lost[len(strange) :]]:
            yield missing(removed)


def _left(pairs: list[int | None], expected: Sequence[str], model: Viewer) -> list[int]:
    return [index for index, digest in enumerate(expected) if index not in pairs and digest in model.digests]


def _are_alike(given: Viewer, at: int, model: Viewer, twin: int) -> bool:
    same_words = "".join(given.text(at).split()) == "".join(model.text(twin).split())
    return same_words and look_alike(given.pixels(at), model.pixels(twin))


def _edit(old: str, new: str) -> str:
    if old and new:
        return f"{quoted(old)} -> {quoted(new)}"
    return tr("{words} added", words=quoted(new)) if new else tr("{words} removed", words=quoted(old))


def _how(given: Viewer, at: int, digest: str, model: Viewer | None) -> str:
    if not model or digest not in model.digests:
        return ""
    old, new = model.text(model.digests.index(digest)).split(), given.text(at).split()
    if old == new:
        return tr(": its text is the same, but it looks different")
    edits = [
        _edit(" ".join(old[start:stop]), " ".join(new[new_start:new_stop]))
        for kind, start, stop, new_start, new_stop in SequenceMatcher(
            None, old[:_MOST_WORDS], new[:_MOST_WORDS], autojunk=False
        ).get_opcodes()
        if kind != "equal"
    ]
    more = tr(" and {count:,} more", count=len(edits) - _MOST_QUOTED) * (len(edits) > _MOST_QUOTED)
    return ": " + joined(", ", edits[:_MOST_QUOTED]) + more if edits else ""
