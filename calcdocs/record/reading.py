"""results.json → the record. It may be damaged, or come from any earlier or later version of calcdocs."""

import json
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from calcdocs.errors import CalcError
from calcdocs.messages import Message, tr
from calcdocs.record.model import FORMAT, Record
from calcdocs.record.soundness import flaws
from calcdocs.textfiles import decode, reason_of
from calcdocs.version import __version__

_REMEDY = tr("Use a results.json that calcdocs wrote, unchanged, or build it again.")
_UPGRADE = tr("Upgrade calcdocs.")
_ESCAPED_SURROGATE = re.compile(r"\\u[dD]")


def stored_bytes(path: Path) -> bytes:
    """A file that calcdocs wrote. It has no limit of size: whatever was issued must open."""
    try:
        return path.read_bytes()
    except FileNotFoundError:
        raise CalcError(
            tr("{name} does not exist.", name=path), tr("Check the name, or restore the file from a backup.")
        ) from None
    except OSError as error:
        raise CalcError(
            tr("{name} cannot be read: {strerror}.", name=path, strerror=reason_of(error)),
            tr("Check that it is a file you may read."),
        ) from None


def stored_text(path: Path) -> str:
    return decode(stored_bytes(path), str(path))


def parse_stored(text: str, name: str, kind: str, newest: int, remedy: str) -> dict[str, Any]:
    """The JSON of a stored format, whose `format` is not above `newest`. Messages call it a `kind`, in file `name`."""
    try:
        data = json.loads(text)
        if _ESCAPED_SURROGATE.search(text):
            json.dumps(data, ensure_ascii=False).encode()  # half a character could never be written again
    except json.JSONDecodeError as error:
        raise CalcError(
            tr("The {kind} is cut short or damaged.", kind=kind), remedy, file=name, line=error.lineno
        ) from None
    except (RecursionError, ValueError):
        raise CalcError(tr("The {kind} is damaged.", kind=kind), remedy, file=name) from None
    version = data.get("format") if isinstance(data, dict) else None
    if type(version) is not int or version < 1:
        raise CalcError(tr("This is not a calcdocs {kind}.", kind=kind), remedy, file=name)
    if version > newest:
        cause = tr(
            "The {kind} has format {version}, which is newer than this calcdocs reads ({newest}).",
            kind=kind,
            version=version,
            newest=newest,
        )
        raise CalcError(cause, _UPGRADE, file=name)
    return data


def load_record(text: str, name: str) -> Record:
    """Keys that this version does not know are passed over. `name` is what messages call the file."""
    from pydantic import ValidationError

    data = parse_stored(text, name, tr("record"), FORMAT, _REMEDY)
    try:
        record = _validator()(data)
    except ValidationError as error:
        fault = error.errors()[0]
        # A block fails as every type in turn, so the complaint of the first says nothing.
        in_block = fault["loc"][:1] == ("scripts",) and len(fault["loc"]) > 4
        place = ".".join(map(str, fault["loc"][:4]))
        flaw = f"{place}: " + (tr("it is no block that calcdocs prints") if in_block else _in_plain_words(fault["msg"]))
    else:
        if not (flaw := next(flaws(record), "")):
            return record
    if _release(writer := str(data.get("calcdocs"))) > _release(__version__):
        cause = tr(
            "The record is from calcdocs {writer}, and this one ({version}) cannot read its {flaw}.",
            writer=writer,
            version=__version__,
            flaw=flaw,
        )
        raise CalcError(cause, _UPGRADE, file=name)
    raise CalcError(tr("The record is damaged at {flaw}.", flaw=flaw), _REMEDY, file=name)


def _in_plain_words(complaint: str) -> str:
    """pydantic speaks only English."""
    return Message(complaint, tr("it is missing or of the wrong kind").japanese)


@cache
def _validator() -> Callable[[Any], Record]:
    from pydantic import TypeAdapter

    return TypeAdapter(Record).validate_python


def _release(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"[0-9]{1,9}", version)[:3]]
