"""The words for speeds, places, trains and conditions, of which a description is made."""

from collections.abc import Callable, Mapping
from decimal import Decimal

from ..entry import contents
from ..entry.conditions import FIGURES, Bound, Choice, Condition
from ..entry.mileposts import Milepost

_INITIALS = {"ctc", "twc", "abs", "dtc", "apb"}
_TYPE_NAMES = {"excepted": "Excepted track", "foreign": "Foreign track", "other": "Note"}
_EDGES = {"over": "over {}", "at_least": "{} or more", "under": "under {}", "at_most": "{} or less"}
_RANGES: dict[tuple[str, ...], str] = {
    ("at_least", "at_most"): "{} to {}",
    ("at_least", "under"): "{} to under {}",
    ("over", "at_most"): "over {} up to {}",
    ("over", "under"): "over {} but under {}",
}


def sentence(words: str) -> str:
    return words[:1].upper() + words[1:]


def unslugged(slug: str) -> str:
    return slug.replace("-", " ").title()


def figure(number: Decimal) -> str:
    return f"{number.normalize():,f}"


def type_words(name: str) -> str:
    """Name a territory's or a feature's type."""
    if name in _INITIALS:
        return name.upper()
    return _TYPE_NAMES.get(name) or sentence(name.replace("_", " "))


def mph_words(mph: int | None) -> str:
    if mph is None:
        return "none on record"
    return f"{mph} mph" if mph else "prohibited"


def speed_words(restriction: contents.Restriction) -> str:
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


def limit_words(content: contents.Located) -> str:
    """Write an entry's limits, as "MP 10.0 to Alder", or nothing if it has none."""
    return " to ".join(map(end_words, content.limits))


def place_words(content: contents.Located, line_name: str = "") -> str:
    limits = limit_words(content)
    if limits and content.place:
        where = (
            f"{content.place}, within {limits}"
            if content.somewhere
            else f"{limits} ({content.place})"
        )
    else:
        where = (f"within {limits}" if limits and content.somewhere else limits) or content.place
    if content.somewhere and not where:
        where = "location not given"
    if content.line and (content.line != contents.MAIN_LINE or not where):
        plain = "main" if content.line == contents.MAIN_LINE else unslugged(content.line)
        line = line_name or f"{plain} line"
        return f"{where}, {line}" if where else line
    return where or "everywhere"


def track_words(track: str) -> str:
    if track in contents.OTHER_TRACKS:
        return "yard tracks" if track == "yard" else f"{track}s"
    return f"track {track}" if track else ""


def direction_words(direction: str) -> str:
    return f"{direction}ward" if direction in ("north", "south", "east", "west") else direction


def _bound_words(bound: Bound) -> str:
    edges = {name: figure(edge) for name in _EDGES if (edge := getattr(bound, name)) is not None}
    if words := _RANGES.get(tuple(edges)):
        low, high = edges.values()
        return low if low == high else words.format(low, high)
    return " and ".join(_EDGES[name].format(edge) for name, edge in edges.items())


def _choice_words(noun: str, choice: Choice, name: Callable[[str], str]) -> list[str]:
    tests = {
        f"{noun} includes": choice.one_of,
        f"{noun} includes none of": choice.none_of,
        f"there is {noun} other than": choice.not_one_of,
    }
    return [f"{test} {' or '.join(map(name, listed))}" for test, listed in tests.items() if listed]


def equipment_name(slug: str, declared: Mapping[str, str] | None = None) -> str:
    """Give the declared name of a kind of equipment, or else its slug as words."""
    return (declared or {}).get(slug) or slug.replace("-", " ").capitalize()


def condition_words(condition: Condition, equipment: Mapping[str, str] | None = None) -> str:
    parts = [f"it is a {condition.train} train"] if condition.train else []
    for fact, name in FIGURES.items():
        if bound := getattr(condition, fact):
            helped = fact == "tons" and condition.helper_factor
            share = f" (less {figure(helped)} for each helper axle)" if helped else ""
            parts.append(f"{name}{share}: {_bound_words(bound)}")
    if condition.equipment:
        # Quoted, since a name may have a comma or an "or" of its own.
        parts += _choice_words(
            "equipment", condition.equipment, lambda slug: f"“{equipment_name(slug, equipment)}”"
        )
    if condition.engine:
        parts += _choice_words("power", condition.engine, str)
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


def trains_words(restriction: contents.Restriction) -> str:
    """Say which trains a restriction is for, short of any condition."""
    trains = [direction_words(restriction.direction or ""), restriction.train or ""]
    track = f" on {track_words(restriction.track)}" if restriction.track else ""
    return f"{' '.join(filter(None, trains)) or 'all'} trains{track}"


def whom_words(
    restriction: contents.Restriction, equipment: Mapping[str, str] | None = None
) -> str:
    """Say for whom a restriction is: "all trains", "westward freight trains, when …"."""
    parts = [trains_words(restriction)]
    if restriction.head_end_only:
        parts.append("head end only")
    for word, conditions in (("when", restriction.when), ("unless", restriction.unless)):
        if conditions:
            words = "; or ".join(condition_words(each, equipment) for each in conditions)
            timed = word == "when" and words.startswith(("from ", "on "))
            parts.append(words if timed else f"{word} {words}")
    return ", ".join(parts)


def heading(content: contents.Content, line_name: str = "") -> str:
    """Name an entry in a few words that tell it from others. New keys are made from them."""
    match content:
        case contents.Restriction():
            where = f"{speed_words(content)}, {place_words(content, line_name)}"
            return f"{content.name}: {where}" if content.name else sentence(where)
        case contents.Territory() | contents.Feature():
            track_class = getattr(content, "track_class", None)
            what = f"{type_words(content.type)} {track_class or ''}".strip()
            return ", ".join(filter(None, (what, content.name, place_words(content, line_name))))
        case contents.Rule():
            return f"{content.number} {content.title}".strip() or content.text[:60]
        case contents.Station():
            return f"{content.name}, MP {content.mp}" if content.mp else content.name
        case contents.Run():
            return f"Mileposts {content.from_mp} to {content.to_mp}"
        case contents.Facts():
            return f"{content.name or 'General'}: heading"
    return content.kind
