"""Reads a document's title and effective time from its first lines."""

import re
from collections.abc import Sequence
from datetime import time

from ..vocabulary import DAY, MONTH, date_of
from .headings import is_title
from .lines import SourceLine
from .proposals import ReviewerNote

_COVER_LINES = 120
_DATES = (
    re.compile(rf"\b{MONTH} {DAY},? (?P<year>\d{{4}})\b", re.IGNORECASE),
    re.compile(rf"\b{DAY} {MONTH},? (?P<year>\d{{4}})\b", re.IGNORECASE),
    re.compile(r"\b(?P<year>\d{4})-(?P<month>\d\d)-(?P<day>\d\d)\b"),
)
_CLOCK = re.compile(
    r"\b(?P<hour>[01]?\d|2[0-3]):?(?P<minute>[0-5]\d)\b ?(?:(?P<half>[ap])\.? ?m\b)?", re.IGNORECASE
)
_EFFECTIVE = re.compile(r"(?i)(?:^|[-–—,\d] )(?:effective|in effect|takes? effect|taking effect)\b")
_TITLE = re.compile(
    r"(?i)(?:[\w&.'’-]+ ){0,6}?(?:time ?table|special instructions|general order)"
    r" (?:no\.? ?|number |#)?\d[\w-]{0,9}"
)
_RULEBOOK = re.compile(r"(?i)\b(?:code of operating rules|rule ?book|operating rules)\b")


def _cover(lines: Sequence[SourceLine]) -> list[SourceLine]:
    return [line for line in lines[: 4 * _COVER_LINES] if line.words][:_COVER_LINES]


def title_of(lines: Sequence[SourceLine]) -> str:
    for line in _cover(lines):
        found = _TITLE.match(line.words)
        if found and is_title(found[0]) and not re.search(r"(?i)supersed|replac", found[0]):
            return found[0]
    return rulebook_name(lines)


def rulebook_name(lines: Sequence[SourceLine]) -> str:
    openings = (line.words for line in _cover(lines)[:3])
    return next((words for words in openings if is_title(words) and _RULEBOOK.search(words)), "")


def effective_of(lines: Sequence[SourceLine]) -> tuple[str, list[ReviewerNote]]:
    cover = _cover(lines)
    for index, line in enumerate(cover):
        if len(line.words) > 120 or not (stated := _EFFECTIVE.search(line.words)):
            continue
        following = (each.words for each in cover[index + 1 : index + 3] if len(each.words) < 60)
        words = " ".join((line.words[stated.end() :], *following))
        if found := next(filter(None, (pattern.search(words) for pattern in _DATES)), None):
            return _moment(found, words.replace(found[0], " "), line)
        if re.search(r"\d/\d+/\d", words):
            message = "The effective date is all figures, and could be read two ways: enter it."
            return "", [ReviewerNote(message, (line.number,))]
    return "", []


def _moment(found: re.Match[str], rest: str, line: SourceLine) -> tuple[str, list[ReviewerNote]]:
    try:
        day = date_of(**found.groupdict())
    except ValueError:
        message = f"The effective date, {found[0]}, is no date: enter it."
        return "", [ReviewerNote(message, (line.number,))]
    if not (clock := _CLOCK.search(rest)):
        message = "The document gives its effective day but no time. 00:01 is proposed."
        return f"{day} 00:01", [ReviewerNote(message, (line.number,))]
    hour = int(clock["hour"])
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"] in "pP" else 0)
    return f"{day} {time(hour, int(clock['minute'])):%H:%M}", []
