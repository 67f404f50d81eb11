"""Puts into a short phrase each field of an entry that its title, place and trains leave out.

A field that is not named here reads as "Its name: its value", so a new one is shown everywhere.
"""

from collections.abc import Iterator, Mapping
from dataclasses import fields
from functools import cache
from typing import Any

from ..entry import contents
from .rule_numbers import action_words
from .signal_aspects import aspect_words
from .wording import direction_words, equipment_name, sentence, track_words, type_words, unslugged

_PLACE = "line mp from_mp to_mp station from_station to_station place somewhere"
# By kind, the fields that another part of the description says.
_SAID_ELSEWHERE = {
    "facts": "name",
    "run": "from_mp to_mp",
    "station": "name mp",
    "restriction": f"{_PLACE} name mph named_speed prohibited work_limits no_figure stop"
    " direction track train head_end_only when unless",
    "territory": f"{_PLACE} name track_class",
    "feature": f"{_PLACE} name",
    "rule": f"{_PLACE} number title",
}
_PHRASES = {
    "between": "between MP {0[0]} and MP {0[1]}",
    "beyond": "beyond the {} end of the line",
    "under": "part of item {}",
    "flag_mp": "flag at MP {}",
    "siding_ft": "siding {:,} ft",
    "printed_length_miles": "the source gives the length as {} miles",
    "printed_miles_to_next": "the source gives {} miles to the next station",
}
_LABELS = {
    "lines": "Branches",
    "source_note": "Source note",
}


def field_phrases(
    content: contents.Content, equipment: Mapping[str, str] | None = None
) -> Iterator[tuple[str, str]]:
    """Yield the name and the phrase of each such field that is set, with equipment as declared."""
    for name, default in _phrased_fields(content.kind):
        value = getattr(content, name)
        if value not in (default, {}) and (phrase := _phrase(content, name, value, equipment)):
            yield name, sentence(phrase)


def name_says_type(feature: contents.Feature) -> bool:
    """Tell whether a feature's name makes its type needless, as "Hot box detector" does."""
    if feature.type == "other":
        return bool(feature.name)
    return type_words(feature.type).casefold() in feature.name.casefold()


@cache
def _phrased_fields(kind: str) -> list[tuple[str, object]]:
    # `order` shows as the entry's position in its list.
    said = {"text", "order", *_SAID_ELSEWHERE.get(kind, "").split()}
    last = ("direction", "track")
    own = fields(contents.KINDS[kind])
    phrased = [(each.name, each.default) for each in own if each.name not in said]
    return sorted(phrased, key=lambda each: each[0] in last)


def _phrase(
    content: contents.Content, name: str, value: Any, equipment: Mapping[str, str] | None
) -> str:
    match content, name:
        case contents.Territory(), "type":
            words = f"{type_words(value)} {content.track_class or ''}".strip()
            said = content.name and (value == "other" or content.name.lower() == words.lower())
            return "" if said else words
        case contents.Feature(), "type":
            return "" if name_says_type(content) else type_words(value)
        case contents.Rule(), "type":  # "Replaces Rule 93" says that it is an amendment
            return "" if value == "amendment" and content.amends else str(value)
        case contents.Rule(), "amends" | "action" | "part" if content.amends:
            return action_words(content) if name == "amends" else ""
        case contents.Rule(), "needs_review":
            return "imported, not yet confirmed"
        case contents.Rule(), "equipment":
            # Quoted, since a name may have a comma or an "or" of its own.
            named = (f"“{equipment_name(slug, equipment)}”" for slug in value)
            return f"for trains with {' or '.join(named)}"
        case _ if name in _PHRASES:
            return _PHRASES[name].format(value)
        case _, "direction":
            return f"{direction_words(value)} only"
        case _, "track":
            return f"on {track_words(value)}"
    return f"{_LABELS.get(name) or name.replace('_', ' ')}: {_value_words(name, value)}"


def _value_words(name: str, value: Any) -> str:
    """Write a value as a person would say it, where a file has slugs or nested fields."""
    match name, value:
        case "aspects", _:
            return "; ".join(map(aspect_words, value))
        case "junctions", _:
            return "; ".join(map(_junction_words, value))
        case "equipment", dict():
            return "; ".join(value.values())
        case "radio", _:  # a channel's words may have commas
            return "; ".join(value)
        case "legend", _:
            return "; ".join(f"{symbol} {meaning}" for symbol, meaning in value.items())
        case "lines", _:
            return "; ".join(", ".join((e.name, *(e.directions or ()))) for e in value.values())
        case "line", _:
            return unslugged(value)
        case _, tuple():
            return ", ".join(map(str, value))
    return "yes" if value is True else str(value)


def _junction_words(junction: contents.Junction) -> str:
    branch = "" if junction.line == contents.MAIN_LINE else junction.line
    names = [unslugged(slug) for slug in (junction.subdivision, branch) if slug]
    onward = ", ".join(filter(None, (*names, junction.station))) or "Main line"
    return f"{onward} ({switch})" if (switch := switch_words(junction)) else onward


def switch_words(junction: contents.Junction) -> str:
    """Say which way a junction faces and whether it is the straight route, where that is known."""
    facing = junction.faces and f"facing point for {direction_words(junction.faces)} trains"
    return ", ".join(filter(None, (facing, "straight route" if junction.straight else "")))
