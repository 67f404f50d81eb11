"""Finds the speeds and the commands that a text gives in words."""

import re
from collections import Counter
from functools import lru_cache

from .markdown import plain

_SPELLED = {
    "five": 5, "ten": 10, "fifteen": 15, "twenty": 20, "twenty-five": 25, "thirty": 30,
    "thirty-five": 35, "forty": 40, "forty-five": 45, "fifty": 50,
}  # fmt: skip
_SPEED = re.compile(
    rf"(?<![\w.])(\d{{1,3}}|{'|'.join(_SPELLED)})\)?[\s-]*(?:mph|m\.p\.h|miles (?:per|an) hour)\b"
)
_COMMAND = re.compile(
    r"\b(?:(stop|flag|protect|walk)(?:[pg]?(?:ed|ing))?"
    r"|(inspect|watch|sound|whistle|call|contact|notify|restricted))\b"
)
_NAMED_SPEED = re.compile(r"\b(?:restricted|walking|reduced)\s+speed\b")


def speeds_in(text: str) -> list[int]:
    found = _SPEED.findall(_folded(text))
    return [mph for each in found if (mph := _SPELLED.get(each) or int(each))]


def commands_in(text: str) -> Counter[str]:
    """Count the words that tell a crew to do something, such as "stop" and "flag"."""
    return Counter(map("".join, _COMMAND.findall(_folded(text))))


def names_a_speed(text: str) -> bool:
    """Tell whether it asks for a speed that has no figure, such as restricted speed."""
    return bool(_NAMED_SPEED.search(_folded(text)))


@lru_cache(maxsize=2048)
def _folded(text: str) -> str:
    return plain(text).casefold()
