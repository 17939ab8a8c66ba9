"""`make messages`: brings calcdocs.po up to date with the source, and compiles it."""

import datetime

from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import write_po

from tests.messages.sources import MO_FILE, PO_FILE, catalogue, extracted

_NO_DATE = datetime.datetime(2000, 1, 1, tzinfo=datetime.UTC)  # the files change only when a message does


def update(translations):
    """Gives the number of messages that have no translation."""
    fresh = Catalog(
        locale="ja",
        project="calcdocs",
        version="",
        header_comment="# calcdocs's messages in Japanese. After a change, run: make messages",
        creation_date=_NO_DATE,
        revision_date=_NO_DATE,
        msgid_bugs_address=" ",
        last_translator="calcdocs",
        language_team="calcdocs",
        fuzzy=False,
    )
    for id, modules in extracted().items():
        text = translations.get(id, "")
        message = fresh.add(id, (text,) if isinstance(id, tuple) else text, [(module, None) for module in modules])
        message.flags -= {"python-format"}  # a per cent sign is only that
    PO_FILE.parent.mkdir(parents=True, exist_ok=True)
    with PO_FILE.open("wb") as file:
        write_po(file, fresh, width=0)
    catalogue.cache_clear()
    with MO_FILE.open("wb") as file:
        write_mo(file, catalogue())
    return sum(not translations.get(message.id) for message in fresh if message.id)


def translations():
    return {one.id: one.string[0] if one.pluralizable else one.string for one in catalogue()}


if __name__ == "__main__":
    print(f"{update(translations())} messages have no translation.")
