"""The short sheet's words for an entry: what it asks, where, of whom and when."""

import re
from dataclasses import replace
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from ..entry.conditions import FACTS
from ..entry.contents import Located, Restriction, Rule
from ..entry.entries import Entry, Source
from ..entry.mileposts import Milepost
from ..text.description import Description, describe
from ..text.wording import end_words, place_words, sentence, speed_words, whom_words
from ..timetables.lines import Line
from ..trips.course import CoursePart

_INITIALS = {"timetable": "TT", "general_order": "GO", "track_bulletin": "TB", "notice": "Notice"}
_LONG_CONDITION = 110  # letters
_FORBIDS = re.compile(r"(No|Do not|Barred|Closed) (?!\d)")  # a name that says it already


def bulletin_tag(source: Source) -> str:
    """Abbreviate a bulletin, as "A-1" or "GO 12"."""
    if source.form:
        return f"{source.form}-{source.number}"
    return f"{_INITIALS[source.kind]} {source.number}"


def short_time(moment: datetime, zone: ZoneInfo, departure: datetime) -> str:
    """Write a time as "Dec 30 17:00 PST", with its year if that could be mistaken."""
    local = moment.astimezone(zone)
    year = f", {local.year}" if abs((moment - departure).days) > 90 else ""
    return f"{local:%b} {local.day}{year} {local:%H:%M %Z}"


def phrases(*parts: object) -> str:
    """Join the parts that are not blank as sentences, adding no period to the last."""
    said = [sentence(str(part)) for part in parts if part]
    return ". ".join([*(each.removesuffix(".") for each in said[:-1]), *said[-1:]])


def as_met(content: Any, part: CoursePart) -> Any:
    """Return content with its two limits in the order in which the train meets them."""
    if not isinstance(content, Located) or len(content.limits) < 2 or not part.on_route:
        return content
    by_name = all(isinstance(end, str) for end in content.limits)
    first, last = (_order(end, part.leg.line, by_name=by_name) for end in content.limits)
    if first is None or last is None or first == last or (first < last) == part.leg.forward:
        return content
    return replace(
        content,
        from_mp=content.to_mp,
        to_mp=content.from_mp,
        from_station=content.to_station,
        to_station=content.from_station,
    )


def _order(end: Milepost | str, line: Line, *, by_name: bool) -> int | None:
    if isinstance(end, Milepost):
        return line.find(end)
    number = line.stop_number(end)
    if number is None:
        return line.position_beyond(end)
    return number if by_name else sum(line.stops[number].bounds) // 2


def described(entry: Entry[Any], part: CoursePart) -> Description:
    return describe(as_met(entry.content, part), part.leg.timetable)


def where(entry: Entry[Any], part: CoursePart, *, from_mp: str = "") -> str:
    """Say where an entry is, or nothing if it is everywhere. `from_mp` has been said already."""
    content = as_met(entry.content, part)
    if not isinstance(content, Located):
        return ""
    if not (content.limits or content.place or content.somewhere):
        return ""
    first = content.limits[0] if content.limits else None
    if from_mp and first == Milepost.parse(from_mp) and not content.somewhere:
        onward = [f"to {end_words(end)}" for end in content.limits[1:] if end != first]
        return ", ".join(filter(None, (content.place, *onward)))
    if part.on_route:  # the line is named only where it is not the train's own
        return place_words(replace(content, line=None) if content.line else content)
    return describe(content, part.leg.timetable).place


def asks(restriction: Restriction) -> str:
    """Say what a restriction asks. "Prohibited" is kept for a train that is."""
    rest = speed_words(replace(restriction, prohibited=False))
    return ", ".join(filter(None, ("not allowed" * restriction.prohibited, rest)))


def whom(entry: Entry[Any], part: CoursePart) -> str:
    """Say for whom a restriction is, or nothing if it is for all trains."""
    return (
        whom_words(entry.content, part.leg.timetable.equipment)
        .removeprefix("all trains")
        .lstrip(", ")
    )


def whom_briefly(entry: Entry[Any], part: CoursePart) -> str:
    """Do as `whom` for a restriction that is for this train's class and direction.

    Where it has a name and a long condition, only the condition's facts are named.
    """
    way = None if part.on_route else entry.content.direction
    content = replace(entry.content, train=None, direction=way)
    words = whom(replace(entry, content=content), part)
    tests = content.when + content.unless
    if len(words) <= _LONG_CONDITION or not content.name or has_hours(content):
        return words
    plain = whom(replace(entry, content=replace(content, when=(), unless=())), part)
    facts = fact_words({fact for test in tests for fact in test.facts})
    return ", ".join(filter(None, (plain, facts and f"depends on {facts}")))


def has_hours(content: object) -> bool:
    """Tell whether an entry applies only at certain hours, or on certain days."""
    return isinstance(content, Restriction) and content.timed


def fact_words(facts: set[str] | frozenset[str]) -> str:
    return " and ".join(words for fact, words in FACTS.items() if fact in facts)


def named_speed(restriction: Restriction) -> str:
    """Give a restriction's name and what it asks: "Curve: 25 mph"."""
    name, asked = restriction.name, asks(restriction)
    if asked == "not allowed" and _FORBIDS.match(name):
        return name
    return f"{name}: {asked}" if name else sentence(asked)


def rule_name(rule: Rule) -> str:
    """Name a rule, leaving out a number that is only a word."""
    numbered = any(letter.isdigit() for letter in rule.number) or not rule.title
    if rule.number.isdigit() and rule.title:  # a bare figure would read as a speed or a milepost
        return f"{rule.title} (item {rule.number})"
    return f"{rule.number * numbered} {rule.title}".strip() or "Instruction"
