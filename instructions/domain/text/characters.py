"""Replaces the characters that cannot be shown, or that change how their neighbors are shown."""

import re

_LINE_END = re.compile("\r\n?|[\x0b\x0c\x85\u2028\u2029]")
# Controls have no glyph, and the bidirectional ones could turn 15 into 51.
_OVERRIDES = "\u061c\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"
_UNSHOWABLE = re.compile(
    f"[\x00-\x08\x0e-\x1f\x7f-\x9f{_OVERRIDES}\ud800-\udfff\ufff9-\ufffb\ufffe\uffff]"
)


def without_overrides(text: str) -> str:
    """Replace the bidirectional controls alone, which is quick enough for a whole page."""
    for control in _OVERRIDES:
        text = text.replace(control, "\N{REPLACEMENT CHARACTER}")
    return text


def showable(text: str) -> str:
    """Return the text with one kind of line end, and U+FFFD for each control character.

    A control is not simply dropped, since that would join the figures on either side of it.
    """
    if text.isprintable():
        return text
    return _UNSHOWABLE.sub("\N{REPLACEMENT CHARACTER}", _LINE_END.sub("\n", text))
