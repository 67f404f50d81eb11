"""Puts an easing into words: what it does, and from when."""

from datetime import datetime, timedelta
from textwrap import shorten
from zoneinfo import ZoneInfo

from ..entry.contents import Content, Facts, Restriction, Rule, Territory
from ..text.description import DeclaredNames, describe
from ..text.wording import heading, mph_words
from ..timetables.changes import Change, changed_words
from .finding import Easing

_FIELDS = {
    "rulebook": "the rulebook",
    "equipment": "what its kinds of equipment mean",
    "legend": "what its legend means",
    "junctions": "how trains run through its junctions",
}
_MOST_QUOTED = 120  # characters
_WITHOUT_YEAR = timedelta(days=300)


def eased_words(change: Change, names: DeclaredNames | None = None) -> str:
    """Say what an easing does, with all that differs between its two entries."""
    if isinstance(change, Easing) and change.fields:
        return _field_words(change)
    if change.before is None:
        return _added_words(change.entry.content, names)
    was = describe(change.before.content, names)
    speed = isinstance(change.before.content, Restriction)
    if change.after is None and speed and isinstance(change, Easing) and change.in_words:
        return f"removes the words {_quoted(was.text)} of {was.summary}"
    if change.after is None:
        content = change.before.content
        if isinstance(content, Rule) and not (content.number or content.title):
            return ". ".join([f"removes the instruction {_quoted(was.text)}", *was.remarks[:1]])
        return f"{'lifts' if speed else 'removes'} {was.summary}"
    now = describe(change.after.content, names)
    if change.before.content == change.after.content:
        return f"moves the limits, direction or hours of {was.summary}"
    if was.summary == now.summary or (isinstance(change, Easing) and change.in_words and speed):
        return f"rewords {was.summary}{_rewording(was.text, now.text)}"
    if not speed:
        return f"changes {was.summary}, to {now.summary}"
    whom = {was.whom, now.whom} != {"all trains"}
    old, new = (f"{e.heading}, for {e.whom}" if whom else e.heading for e in (was, now))
    return f"eases {old}, to {new}"


def _quoted(text: str) -> str:
    return f"“{shorten(text, _MOST_QUOTED).removesuffix('.')}”"


def _rewording(old: str, new: str) -> str:
    """Quote the words that a text loses and gains, as far as a line has room."""
    runs = changed_words(old, new)
    quoted = {
        verb: shorten(" … ".join(words for mark, words in runs if mark == side), _MOST_QUOTED)
        for verb, side in (("takes out", "old"), ("puts in", "new"))
    }
    said = " and ".join(f"{verb} “{words}”" for verb, words in quoted.items() if words)
    return f": it {said}" if said else ""


def _field_words(easing: Easing) -> str:
    content = easing.entry.content
    what = " and ".join(
        _FIELDS.get(name, f"its {name.replace('_', ' ')}") for name in easing.fields
    )
    if easing.after is None:
        return f"removes {heading(content)}, and with it {what}"
    if isinstance(content, Facts):
        return f"changes {what}{_values(easing, content)}"
    return f"affects {heading(content)}, and changes {what}"


def _values(easing: Easing, now: Facts) -> str:
    """Give a heading's old and new rulebook, and each meaning that it loses."""
    was = easing.before.content if easing.before else None
    if not isinstance(was, Facts):
        return ""
    changed = [(was.rulebook, now.rulebook)] * ("rulebook" in easing.fields)
    for name in {"equipment", "legend"}.intersection(easing.fields):
        old, new = getattr(was, name), getattr(now, name)
        changed += ((old[key], new.get(key)) for key in old if old[key] != new.get(key))
    said = (f"“{old}” {f'becomes “{new}”' if new else 'goes'}" for old, new in changed if old)
    return f": {words}" if (words := ", ".join(sorted(said))) else ""


def _added_words(content: Content, names: DeclaredNames | None) -> str:
    summary = describe(content, names).summary
    if isinstance(content, Rule):
        return f"sets aside all or part of a rule, by {summary}"
    if isinstance(content, Territory) and content.rulebook:
        return f"puts track under another rulebook, by {summary}"
    return f"declares tracks, so that a restriction on one no longer holds the others: {summary}"


def speed_change_words(mph: tuple[int, int | None]) -> str:
    """Word a figure and the one that takes its place: "10 to 25 mph"."""
    was, becomes = mph
    if becomes is None:
        return f"no longer {f'held to {was} mph' if was else 'prohibited'}"
    return f"{was or 'prohibited'} to {mph_words(becomes)}"


def period_words(easing: Easing, zone: ZoneInfo, now: datetime) -> str:
    """Give an easing's dates and figures: "from 3 January: 10 to 25 mph, starting at 00:01 CST"."""

    def day(at: datetime) -> str:
        return f"{at.day} {at:%B}{'' if at - now < _WITHOUT_YEAR else f' {at.year}'}"

    starts, ends = (at and at.astimezone(zone) for at in (easing.starts, easing.ends))
    words = f"from {day(starts) if starts else 'now'}"
    words += f": {speed_change_words(easing.mph)}" if easing.mph else ""
    words += f", starting at {starts:%H:%M %Z}" if starts else ""
    return words + (f", until {day(ends)} at {ends:%H:%M %Z}" if ends else "")
