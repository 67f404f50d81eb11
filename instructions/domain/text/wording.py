"""Entries read back as plain words, the same on a page, on paper and in a message."""

from collections.abc import Mapping
from decimal import Decimal

from ..entry.conditions import FIGURES, Bound, Choice, Condition
from ..entry.contents import (
    MAIN_LINE,
    OTHER_TRACKS,
    Content,
    Facts,
    Feature,
    Junction,
    Located,
    Restriction,
    Rule,
    Run,
    Station,
    Territory,
)
from ..entry.mileposts import Milepost
from .signal_aspects import aspect_words

_INITIALS = {"ctc", "twc", "abs", "dtc", "apb"}
_TYPE_NAMES = {"excepted": "Excepted track", "foreign": "Foreign track", "other": "Note"}
_EDGES = {"over": "over {}", "at_least": "{} or more", "under": "under {}", "at_most": "{} or less"}


def sentence(words: str) -> str:
    return words[:1].upper() + words[1:]


def figure(number: Decimal) -> str:
    return f"{number.normalize():,f}"


def type_words(name: str) -> str:
    """A territory's or a feature's type."""
    if name in _INITIALS:
        return name.upper()
    return _TYPE_NAMES.get(name) or sentence(name.replace("_", " "))


def mph_words(mph: int | None) -> str:
    if mph is None:
        return "none on record"
    return f"{mph} mph" if mph else "prohibited"


def speed_words(restriction: Restriction) -> str:
    named = restriction.named_speed
    parts = {
        "work limits": restriction.work_limits,
        "stop": restriction.stop,
        named if named.casefold().endswith("speed") else f"{named} speed": named,
        mph_words(restriction.speed): restriction.speed is not None,
        "no figure on record": restriction.no_figure,
    }
    return ", ".join(words for words, applies in parts.items() if applies)


def end_words(end: Milepost | str) -> str:
    return end if isinstance(end, str) else f"MP {end}"


def limit_words(content: Located) -> str:
    """ "MP 10.0 to Alder", or nothing if it has no limits."""
    return " to ".join(map(end_words, content.limits))


def place_words(content: Located, line_name: str = "") -> str:
    limits = limit_words(content)
    if limits and content.place:
        where = (
            f"{content.place}, within {limits}"
            if content.somewhere
            else f"{limits} ({content.place})"
        )
    else:
        where = (f"within {limits}" if limits and content.somewhere else limits) or content.place
    slug = content.line or ""
    named = slug if slug == "main" else slug.replace("-", " ").title()
    line = line_name or (named and f"{named} line")
    if line and content.line and (content.line != "main" or not where):
        return f"{where}, {line}" if where else line
    return where or "everywhere"


def track_words(track: str) -> str:
    if track in OTHER_TRACKS:
        return "yard tracks" if track == "yard" else f"{track}s"
    return f"track {track}" if track else ""


def direction_words(direction: str) -> str:
    return f"{direction}ward" if direction in ("north", "south", "east", "west") else direction


def _bound_words(bound: Bound) -> str:
    edges = ((words, getattr(bound, name)) for name, words in _EDGES.items())
    return " and ".join(words.format(figure(edge)) for words, edge in edges if edge is not None)


def _choice_words(noun: str, choice: Choice, names: Mapping[str, str]) -> list[str]:
    tests = {
        f"{noun} includes": choice.one_of,
        f"{noun} includes none of": choice.none_of,
        f"there is {noun} other than": choice.not_one_of,
    }
    # A name may have a comma or an "or" of its own.
    return [
        f"{test} {' or '.join(f'“{names[name]}”' if name in names else name for name in listed)}"
        for test, listed in tests.items()
        if listed
    ]


def condition_words(condition: Condition, equipment: Mapping[str, str] | None = None) -> str:
    parts = [f"it is a {condition.train} train"] if condition.train else []
    for fact, name in FIGURES.items():
        if bound := getattr(condition, fact):
            helped = fact == "tons" and condition.helper_factor
            share = f" (less {figure(helped)} for each helper axle)" if helped else ""
            parts.append(f"{name}{share}: {_bound_words(bound)}")
    if condition.equipment:
        parts += _choice_words("equipment", condition.equipment, equipment or {})
    if condition.engine:
        parts += _choice_words("power", condition.engine, {})
    if condition.against_current is not None:
        way = "against" if condition.against_current else "with"
        parts.append(f"moving {way} the current of traffic")
    if condition.high_strength_couplers is not None:
        strength = "high-strength" if condition.high_strength_couplers else "standard"
        parts.append(f"couplers are {strength}")
    if hours := condition.hours:
        parts.append(f"from {hours.from_time:%H:%M} to {hours.to_time:%H:%M}")
    if condition.days:
        parts.append("on " + ", ".join(day.title() for day in condition.days))
    return ", and ".join(parts)


def trains_words(restriction: Restriction) -> str:
    """For whom it is, short of any condition."""
    trains = [direction_words(restriction.direction or ""), restriction.train or ""]
    track = f" on {track_words(restriction.track)}" if restriction.track else ""
    return f"{' '.join(filter(None, trains)) or 'all'} trains{track}"


def whom_words(restriction: Restriction, equipment: Mapping[str, str] | None = None) -> str:
    """For whom it is, always said: "all trains", "westward freight trains, when …"."""
    parts = [trains_words(restriction)]
    if restriction.head_end_only:
        parts.append("head end only")
    for word, conditions in (("when", restriction.when), ("unless", restriction.unless)):
        if conditions:
            words = "; or ".join(condition_words(each, equipment) for each in conditions)
            timed = word == "when" and words.startswith(("from ", "on "))
            parts.append(words if timed else f"{word} {words}")
    return ", ".join(parts)


def heading(content: Content) -> str:
    """A few words that tell one entry from another."""
    match content:
        case Restriction():
            where = f"{speed_words(content)}, {place_words(content)}"
            return f"{content.name}: {where}" if content.name else sentence(where)
        case Territory() | Feature():
            track_class = getattr(content, "track_class", None)
            what = f"{type_words(content.type)} {track_class or ''}".strip()
            return ", ".join(filter(None, (what, content.name, place_words(content))))
        case Rule():
            return f"{content.number} {content.title}".strip() or content.text[:60]
        case Station():
            return f"{content.name}, MP {content.mp}" if content.mp else content.name
        case Run():
            return f"Mileposts {content.from_mp} to {content.to_mp}"
    return f"{content.name or 'General'}: heading" if isinstance(content, Facts) else content.kind


# What `heading` and `whom_words` have already said, or what means nothing to a reader.
_SAID = {
    *("mp", "from", "to", "station", "from_station", "to_station", "place", "somewhere", "name"),
    *("mph", "named_speed", "prohibited", "work_limits", "no_figure", "stop", "type", "title"),
    *("train", "head_end_only", "when", "unless", "track_class", "order", "text"),
}
_LABELS = {
    "flag_mp": "Flag at MP",
    "siding_ft": "Siding, feet",
    "under": "Printed under",
    "lines": "Branches",
    "between": "Between mileposts",
    "source_note": "Note on the source",
    "printed_length_miles": "Printed length, miles",
}


def _label(name: str) -> str:
    return _LABELS.get(name) or sentence(name.replace("_", " "))


def _unslugged(slug: str) -> str:
    return slug.replace("-", " ").title()


def _junction_words(junction: Junction) -> str:
    branch = "" if junction.line == MAIN_LINE else junction.line
    names = [_unslugged(slug) for slug in (junction.subdivision, branch) if slug]
    return ", ".join(filter(None, (*names, junction.station))) or "Main line"


def _value_words(content: Content, name: str, value: object) -> str:
    """As a person would say it, where a file has short names or nested fields."""
    match content, name, value:
        case Rule(), "aspects", _:
            return "; ".join(map(aspect_words, content.aspects))
        case Station(), "junctions", _:
            return "; ".join(map(_junction_words, content.junctions))
        case Facts(), "equipment", _:
            return "; ".join(content.equipment.values())
        case Facts(), "legend", _:
            return "; ".join(f"{symbol} {meaning}" for symbol, meaning in content.legend.items())
        case Facts(), "lines", _:
            return "; ".join(
                ", ".join((line.name, *(line.directions or ()))) for line in content.lines.values()
            )
        case _, "line", str(slug):
            return _unslugged(slug)
        case _, _, list(items):
            return ", ".join(map(str, items))
    return "yes" if value is True else str(value)


def full_words(content: Content, equipment: Mapping[str, str] | None = None) -> str:
    """All that an entry says, so that no difference between two versions can hide."""
    parts, said = [heading(content)], set(_SAID)
    if isinstance(content, Restriction):
        parts.append(f"For {whom_words(content, equipment)}")
        said |= {"direction", "track"}
    if isinstance(content, Rule):
        said.add("number")
        if content.limits or content.place:
            parts.append(sentence(place_words(content)))
    parts += [
        f"{_label(name)}: {_value_words(content, name, value)}"
        for name, value in content.written().items()
        if name not in said
    ]
    text = getattr(content, "text", "")
    sentences = (part if part.endswith(".") else f"{part}." for part in parts)
    return " ".join(sentences) + (f"\n{text}" if text else "")
