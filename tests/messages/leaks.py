"""Finds English in a Japanese message: an f-string or a method of `str` has dropped the translation."""

import re
from functools import cache

from calcdocs.messages import shown
from tests.messages.sources import entries

_QUOTING = ("calcdocs itself failed", "Python reports", "The formula cannot be read")  # another program's words


def _phrases(text):
    return set(re.findall(r"(?=(?<![\w{])([A-Za-z][a-z]* [a-z]+ [a-z]+)\b)", text))


@cache
def _translated_phrases():
    english, kept = set(), set()
    for template, translation in entries():
        english |= _phrases(template)
        kept |= _phrases(translation or template)
    return english - kept


def english_in(message):
    if message.startswith(_QUOTING):
        return []
    return sorted(_phrases(shown(message, "ja")) & _translated_phrases())
