"""Replaces the characters that Typst's fonts cannot print with their Unicode numbers."""

import re
import unicodedata

from instructions.domain.text.characters import showable

# What the fonts have in every style. A test asks Typst about each of these characters.
_COVERED = re.compile(
    "[\n -\u04ff\u0531-\u060c\u061b\u061f\u0621-\u063a\u0640-\u0655\u0660-\u066d\u1d00-\u2040"
    "\u2044-\u2052\u2054-\u211e\u2120\u2122\u2126-\u2151\u2153-\u2184\u2190-\u23ff\u2460-\u2606"
    "\u2609-\u262f\u2638-\u268b\u2690-\u269c\u26a0-\u26a7\u26aa-\u26af\u2701-\u2704\u2706-\u2709"
    "\u270c-\u2714\u2717-\u2726\u272a-\u274b\u2761-\u277f\u2794\u2798-\u27af\u27b1-\u2bff\u3000"
    "\ufb00-\ufb06\ufffd]"
)
_BEYOND_ASCII = re.compile("[^\n -~]")
# Soft hyphens, joiners and variation selectors, which a page does not show either.
_INVISIBLE = re.compile("[\xad\u034f\u200b-\u200e\u2060-\u2064\ufe00-\ufe0f\ufeff]")


def printable(text: str) -> str:
    """Return the text with a number such as [U+4E2D] for each character that has no glyph."""
    if text.isascii() and text.isprintable():
        return text
    return _BEYOND_ASCII.sub(_printed, _INVISIBLE.sub("", showable(text)).replace("\t", " "))


def _printed(found: re.Match[str]) -> str:
    letter = found[0]
    known = _COVERED.match(letter) and unicodedata.category(letter) not in ("Cf", "Cn")
    return letter if known else f"[U+{ord(letter):04X}]"
