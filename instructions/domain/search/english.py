"""Tells whether a word is English, and how common it is in speech.

The list is pyspellchecker's. Its own loader would hold 41 MB in each worker, so its file is read
here into a few long strings, when a search first needs it.
"""

import gzip
import re
from collections import defaultdict
from functools import cache
from importlib.resources import files

_LISTED = re.compile(rb'"([a-z]+)":\s*(\d+)')
# The count of a word that the list took from a dictionary, and hardly ever heard.
_NEVER_HEARD = 50


@cache
def _words() -> dict[tuple[bytes, int], bytes]:
    """Group the list by first letter and length, each group as `,word=count,word=count,`."""
    listed = gzip.decompress((files("spellchecker") / "resources" / "en.json.gz").read_bytes())
    groups: dict[tuple[bytes, int], bytearray] = defaultdict(lambda: bytearray(b","))
    for found in _LISTED.finditer(listed):
        word, count = found.groups()
        groups[word[:1], len(word)] += b"%s=%s," % (word, count)
    return {key: bytes(group) for key, group in groups.items()}


def times_heard(word: str) -> int:
    """Count a lowercase word in 1.6 billion words of film subtitles. It is 0 if not English."""
    letters = word.encode(errors="replace")
    group = _words().get((letters[:1], len(letters)), b"")
    if (start := group.find(b",%s=" % letters)) < 0:
        return 0
    start += len(letters) + 2
    return int(group[start : group.index(b",", start)])


def is_obscure(word: str) -> bool:
    """Whether a word is English, but so rare that it was more likely typed by mistake."""
    return 0 < times_heard(word) <= _NEVER_HEARD
