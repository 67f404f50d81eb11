"""Puts an easing into words: what it does, and from when."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from ..entry.contents import Content, Facts, Restriction, Rule, Territory
from ..text.description import DeclaredNames, describe
from ..text.wording import heading, mph_words
from ..timetables.changes import Change
from .finding import Easing

_FIELDS = {
    "rulebook": "the rulebook",
    "equipment": "what its kinds of equipment mean",
    "legend": "what its legend means",
    "junctions": "how trains run through its junctions",
    "mp": "its place, away from a turnout's speed",
}
_WITHOUT_YEAR = timedelta(days=300)


def eased_words(change: Change, names: DeclaredNames | None = None) -> str:
    """Say what an easing does, with all that differs between its two entries."""
    if isinstance(change, Easing) and change.fields:
        return _field_words(change)
    if change.before is None:
        return _added_words(change.entry.content, names)
    was = describe(change.before.content, names)
    speed = isinstance(change.before.content, Restriction)
    if change.after is None:
        return f"{'lifts' if speed else 'removes'} {was.summary}"
    now = describe(change.after.content, names)
    if change.before.content == change.after.content:
        return f"moves the limits, direction or hours of {was.summary}"
    if was.summary == now.summary or (isinstance(change, Easing) and change.in_words and speed):
        return f"rewords {was.summary}"
    if not speed:
        return f"changes {was.summary}, to {now.summary}"
    whom = {was.whom, now.whom} != {"all trains"}
    old, new = (f"{e.heading}, for {e.whom}" if whom else e.heading for e in (was, now))
    return f"eases {old}, to {new}"


def _field_words(easing: Easing) -> str:
    content = easing.entry.content
    what = " and ".join(
        _FIELDS.get(name, f"its {name.replace('_', ' ')}") for name in easing.fields
    )
    if easing.after is None:
        return f"removes {heading(content)}, and with it {what}"
    name = content.name or "the railroad" if isinstance(content, Facts) else heading(content)
    return f"changes, for {name}, {what}"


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
    """Give an easing's dates and figures: "from 3 January: 10 to 25 mph (from 00:01 CST)"."""
    edges = {"from": easing.starts, "until": easing.ends}
    local = {word: at.astimezone(zone) for word, at in edges.items() if at}
    days = [
        f"{word} {at.day} {at:%B}{'' if at - now < _WITHOUT_YEAR else f' {at.year}'}"
        for word, at in local.items()
    ]
    dates = " ".join(days if easing.starts else ["from now", *(days or ["on"])])
    speeds = f": {speed_change_words(easing.mph)}" if easing.mph else ""
    times = " ".join(f"{word} {at:%H:%M %Z}" for word, at in local.items())
    return f"{dates}{speeds}{times and f' ({times})'}"
