"""Decides, field by field, whether one entry asks at least as much as another.

A field that is not listed here must stay equal, so any change to a new field is an easing.
"""

from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from decimal import Decimal
from functools import cache
from typing import Any

from ..entry.conditions import DAYS, FIGURES, Bound, Choice, Condition, Hours
from ..entry.contents import (
    OTHER_TRACKS,
    Content,
    Facts,
    Feature,
    Located,
    Restriction,
    Rule,
    Run,
    Station,
    Territory,
)
from ..speeds.tracks import is_among
from ..text.commands import commands_in, speeds_in

_Test = Callable[[Any, Any], bool]  # takes the new value or entry, and then the old
_MINUTES_A_DAY = 24 * 60

# These describe an entry, and ask nothing of a train.
_WORDING: dict[type, tuple[str, ...]] = {
    Content: ("under", "source_note"),
    Facts: ("name", "number", "radio", "printed_length_miles"),
    Station: ("number", "control_point", "siding_ft", "printed_miles_to_next"),
    Restriction: ("name", "text", "flag_mp", "in_charge"),
    Territory: ("name",),
    Feature: ("name", "number"),
    Rule: ("order", "needs_review"),
}
# These say where or at what hours something is. `coverage` compares the track that they give.
_PLACING: dict[type, tuple[str, ...]] = {
    Facts: ("directions", "lines", "time_zone"),
    Run: ("from_mp", "to_mp", "prefix", "suffix", "line", "order"),
    Station: ("name", "mp", "between", "beyond", "line", "order"),
    Located: (
        *("line", "mp", "from_mp", "to_mp", "station", "from_station", "to_station"),
        *("place", "somewhere", "direction"),
    ),
}


def as_strict(new: Content, old: Content) -> bool:
    """Tell whether `new` asks all that `old` does, wherever both of them are."""
    shape: type = type(old)
    tests = _tests(shape).values()
    return type(new) is shape and all(test(new, old) for test in tests)


def weaker_fields(new: Content, old: Content) -> list[str]:
    """Name the fields in which `new` may ask less than `old`, which is of the same kind."""
    shape: type = type(old)
    return [name for name, test in _tests(shape).items() if not test(new, old)]


def wording_fields(shape: type) -> list[str]:
    """Name the fields of a class that only describe its entries."""
    return [name for base in shape.__mro__ for name in _WORDING.get(base, ())]


def keeps_words(new: str, old: str) -> bool:
    """Tell whether a text stands as it was. Any rewording may take something away."""
    return not old or new.split() == old.split()


def loses_command(new: str, old: str, held: int | None = None) -> bool:
    """Tell whether a text no longer gives a command, or a speed below the figure still `held`."""
    left = [*speeds_in(new), *([] if held is None else [held])]
    lost = any(all(mph < each for each in left) for mph in speeds_in(old))
    return lost or bool(commands_in(old) - commands_in(new))


@cache
def _tests(shape: type) -> dict[str, _Test]:
    bases = shape.__mro__[::-1]
    own = {name: test for base in bases for name, test in _AS_STRICT.get(base, {}).items()}
    exempt = {*wording_fields(shape), *(n for base in bases for n in _PLACING.get(base, ()))}
    names = (field.name for field in fields(shape) if field.name in own or field.name not in exempt)
    return {name: own.get(name) or _equal(name) for name in names}


def _equal(name: str) -> _Test:
    return lambda new, old: getattr(new, name) == getattr(old, name)


def _kept(name: str) -> _Test:
    """Make the test for a flag that stays set, or is made needless by a prohibition."""
    return lambda new, old: new.prohibited or getattr(new, name) >= getattr(old, name)


def _text_kept(new: Any, old: Any) -> bool:
    return keeps_words(new.text, old.text)


def _name_kept(new: Territory | Feature, old: Territory | Feature) -> bool:
    """Test a name, which is all that an entry of no particular type may say."""
    return old.type != "other" or keeps_words(new.name, old.name)


def _as_slow(new: Restriction, old: Restriction) -> bool:
    return old.speed is None or (new.speed is not None and new.speed <= old.speed)


def _holds_track(new: Located, old: Located) -> bool:
    if old.track in OTHER_TRACKS or not (new.track and old.track):
        return new.track == old.track or (not new.track and old.track not in OTHER_TRACKS)
    return new.track == old.track or is_among(old.track, [new.track])


def _applies_as_often(new: Restriction, old: Restriction) -> bool:
    cases = (replace(each, train=each.train or old.train) for each in old.when or [Condition()])
    return not new.when or all(any(_implies(case, each) for each in new.when) for case in cases)


def _excuses_no_more(new: Restriction, old: Restriction) -> bool:
    return all(any(_implies(case, each) for each in old.unless) for case in new.unless)


def _junctions_kept(new: Station, old: Station) -> bool:
    """Test junctions. One that is straight, or faces one way, spares a turnout or a check."""
    added = set(new.junctions) - set(old.junctions)
    return {*new.junctions} >= {*old.junctions} and not any(j.straight or j.faces for j in added)


def _meanings_kept(new: Mapping[str, str], old: Mapping[str, str]) -> bool:
    return all(name in new and keeps_words(new[name], meaning) for name, meaning in old.items())


_AS_STRICT: dict[type, dict[str, _Test]] = {
    Facts: {
        "rulebook": lambda new, old: old.rulebook in (None, new.rulebook),
        "legend": lambda new, old: _meanings_kept(new.legend, old.legend),
        "equipment": lambda new, old: _meanings_kept(new.equipment, old.equipment),
        "text": _text_kept,
    },
    Station: {
        "symbols": lambda new, old: set(new.symbols) >= set(old.symbols),
        "junctions": _junctions_kept,
        "text": _text_kept,
    },
    Located: {"track": _holds_track},
    Restriction: {
        "mph": _as_slow,
        "named_speed": lambda new, old: new.prohibited or old.named_speed in ("", new.named_speed),
        **{name: _kept(name) for name in ("prohibited", "work_limits", "stop", "no_figure")},
        "text": lambda new, old: new.prohibited or not old.no_figure or _text_kept(new, old),
        "in_charge": lambda new, old: (
            new.prohibited or not old.work_limits or keeps_words(new.in_charge, old.in_charge)
        ),
        "train": lambda new, old: new.train in (None, old.train),
        "head_end_only": lambda new, old: new.head_end_only <= old.head_end_only,
        "when": _applies_as_often,
        "unless": _excuses_no_more,
    },
    Territory: {
        "name": _name_kept,
        "track_class": lambda new, old: (new.track_class or 0) <= (old.track_class or 0),
        "tracks": lambda new, old: set(new.tracks) >= set(old.tracks),
        "text": _text_kept,
    },
    Feature: {"name": _name_kept, "text": _text_kept},
    Rule: {
        "text": lambda new, old: new.text.split() == old.text.split(),
        "equipment": lambda new, old: (
            not new.equipment or (bool(old.equipment) and {*new.equipment} >= {*old.equipment})
        ),
    },
}


def _implies(narrow: Condition, wide: Condition) -> bool:
    """Tell whether every train and time that meets one condition meets another."""
    if wide.tons and narrow.helper_factor != wide.helper_factor:
        return False
    # Hours that run past midnight belong to the day on which they began.
    if wide.days and narrow.hours != wide.hours and _overnight(narrow.hours, wide.hours):
        return False
    for field in fields(Condition):
        inner, outer = getattr(narrow, field.name), getattr(wide, field.name)
        within = _WITHIN.get(field.name)
        if inner != outer and not (within and (outer in (None, ()) or within(inner, outer))):
            return False
    return True


def _overnight(*each: Hours | None) -> bool:
    return any(hours and hours.to_time <= hours.from_time for hours in each)


def _bound_within(inner: Bound | None, outer: Bound) -> bool:
    return inner is not None and _low(inner) >= _low(outer) and _high(inner) <= _high(outer)


def _low(bound: Bound) -> tuple[Decimal, bool]:
    if bound.over is not None:
        return bound.over, True
    return Decimal("-inf") if bound.at_least is None else bound.at_least, False


def _high(bound: Bound) -> tuple[Decimal, bool]:
    if bound.under is not None:
        return bound.under, False
    return Decimal("inf") if bound.at_most is None else bound.at_most, True


def _choice_within(inner: Choice | None, outer: Choice) -> bool:
    return inner is not None and all(
        (
            not outer.one_of or (inner.one_of and {*inner.one_of} <= {*outer.one_of}),
            {*inner.none_of} >= {*outer.none_of},
            not outer.not_one_of or {*inner.not_one_of} >= {*outer.not_one_of},
        )
    )


def _minutes(hours: Hours | None) -> set[int]:
    if hours is None:
        return set(range(_MINUTES_A_DAY))
    start, end = (60 * time.hour + time.minute for time in (hours.from_time, hours.to_time))
    return {each % _MINUTES_A_DAY for each in range(start, end + _MINUTES_A_DAY * (end <= start))}


def _never(inner: object, outer: object) -> bool:
    return False


# The tests that a condition may leave out, each with how one value of it lies within another.
_WITHIN: dict[str, _Test] = {
    **dict.fromkeys(FIGURES, _bound_within),
    **dict.fromkeys(("equipment", "engine"), _choice_within),
    **dict.fromkeys(("train", "against_current", "high_strength_couplers"), _never),
    "helper_factor": _never,
    "hours": lambda inner, outer: _minutes(inner) <= _minutes(outer),
    "days": lambda inner, outer: {*(inner or DAYS)} <= {*outer},
}
