"""Replaces the characters that cannot be shown, or that change how their neighbors are shown."""

import re

_LINE_END = re.compile("\r\n?|[\x0b\x0c\x85\u2028\u2029]")
# Controls have no glyph, and the bidirectional ones could turn 15 into 51.
_UNSHOWABLE = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x9f\u061c\u200f\u202a-\u202e\u2066-\u2069"
    "\ud800-\udfff\ufff9-\ufffb\ufffe\uffff]"
)


def showable(text: str) -> str:
    """Return the text with one kind of line end, and U+FFFD for each control character.

    A control is not simply dropped, since that would join the figures on either side of it.
    """
    if text.isprintable():
        return text
    return _UNSHOWABLE.sub("\N{REPLACEMENT CHARACTER}", _LINE_END.sub("\n", text))
