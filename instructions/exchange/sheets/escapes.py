"""Escapes text so that a spreadsheet keeps it as text, and reads it back unchanged."""

import re

LONGEST_CELL = 32_767  # Excel's limit, in UTF-16 units

# What XML cannot hold, what a reader would trim or take for a line ending, and what would
# itself look like an escape. All are written as Excel writes them: _x000D_.
_NEEDS_ESCAPE = re.compile(
    r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]|\A\s|\s\Z|x(?=[0-9A-Fa-f]{4})"
)
_ESCAPE = re.compile(r"_x(?!0000|[Dd][89A-Fa-f])([0-9A-Fa-f]{4})_")
FORMULA_SIGNS = ("=", "+", "-", "@")
# Opened from CSV, 007 would become 7, and 10-1 the first of October.
_LIKE_A_FIGURE = re.compile(r"(?![1-9]\d{0,9}\Z)[\d.][\d\s.,:/%eE+-]*|(?i:true|false)")


def escaped(text: str) -> str:
    return _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def unescaped(cell: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), cell) if "_x" in cell else cell


def pieces(text: str) -> list[str]:
    """Escape the text, and split it over as many cells as it needs."""
    whole = escaped(text)
    if len(whole) * 2 < LONGEST_CELL or len(whole.encode("utf-16-le")) // 2 < LONGEST_CELL:
        return [whole]
    half = len(text) // 2
    return pieces(text[:half]) + pieces(text[half:])


def guarded(cell: str, *, wording: bool) -> str:
    """Put an apostrophe before a CSV cell that a program would compute or convert."""
    risky = cell.startswith((*FORMULA_SIGNS, "'")) or (wording and _LIKE_A_FIGURE.fullmatch(cell))
    return f"'{cell}" if risky else cell
