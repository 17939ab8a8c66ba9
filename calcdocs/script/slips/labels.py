"""A description that names one unit, over a value that is shown in another."""

import math
import re
from functools import lru_cache

from calcdocs.errors import CalcError
from calcdocs.messages import tr
from calcdocs.script.tracing.frame import Frame
from calcdocs.script.tracing.traced import Target, Traced
from calcdocs.units.measures import dimension, is_angle, same_kind, scale
from calcdocs.units.registry import u, unit_text

_LABEL = re.compile(
    r"[(（【〔\[［〈＜<「]\s*(?:単位\s*[:：]?\s*)?((?:[^()（）【】〔〕\[\]［］〈〉＜＞<>「」]|\([^()]*\))+?)\s*[)）】〕\]］〉＞>」]"
    r"|(?:単位\s*[:：]\s*|(?<=[ぁ-ヿ一-鿿])\s+)([A-Za-z%‰][\w/^·]*)$"
)
_PERIODS = ("日", "月", "年")  # 運転時間（日） is the hours in a day


def examine_label(frame: Frame, target: Target, traced: Traced, unit: str) -> None:
    """Only a unit of the value's own kind counts: the (A) of 断面積（A） is a symbol."""
    description = target.annotation.description
    if not unit or target.hidden:
        return
    named = [one for one in _labels(description) if _is_alike(one[2], unit) and one[1] != target.name.partition("_")[0]]
    if not named or any(math.isclose(scale(other)[0], scale(unit)[0]) for _, _, other in named):
        return
    label, _, other = named[-1]
    comment = f"# {description.replace(label, '').strip()} [{other}]"
    remedy = tr("To show it in {other}, put the unit in square brackets: {comment}", other=other, comment=comment)
    if traced.literal:
        remedy = tr(
            "If the number is in {other}, correct the unit that follows it. {remedy}", other=other, remedy=remedy
        )
    frame.warn(
        tr("The description says {other}, but {name} is shown in {unit}.", other=other, name=target.name, unit=unit),
        remedy,
    )


def _is_alike(one: str, other: str) -> bool:
    return same_kind(one, other) and bool(dimension(one) or is_angle(one) == is_angle(other))


@lru_cache(maxsize=4096)
def _labels(description: str) -> tuple[tuple[str, str, str], ...]:
    """Each as it stands in the description, without its brackets, and as the record spells it."""
    labels = []
    for found in _LABEL.finditer(description):
        typed = found[1] or found[2]
        try:
            unit = "" if typed in _PERIODS else unit_text(u.Unit(typed))
        except CalcError:
            continue
        if unit:
            labels.append((found[0], typed, unit))
    return tuple(labels)
