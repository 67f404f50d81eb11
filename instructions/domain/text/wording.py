"""The words for speeds, places, trains and conditions, of which a description is made."""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from ..entry import contents
from ..entry.conditions import DAYS, FIGURES, Bound, Choice, Condition
from ..entry.mileposts import Milepost

_INITIALS = {"ctc", "twc", "abs", "dtc", "apb"}
_TYPE_NAMES = {"excepted": "Excepted track", "foreign": "Foreign track", "other": "Note"}
_UNITS = FIGURES | {"length_ft": "ft of train", "heaviest_car_tons": "tons"}
_EDGES = ("over", "at_least", "under", "at_most")
_AMOUNTS: dict[tuple[str, ...], str] = {
    ("over",): "over {} {unit}",
    ("at_least",): "{} {unit} or more",
    ("under",): "under {} {unit}",
    ("at_most",): "{} {unit} or less",
    ("at_least", "at_most"): "{} to {} {unit}",
    ("at_least", "under"): "{} to under {} {unit}",
    ("over", "at_most"): "over {} but not over {} {unit}",
    ("over", "under"): "over {} but under {} {unit}",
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
    return " to ".join(map(end_words, dict.fromkeys(content.limits)))


def _somewhere_words(content: contents.Located) -> str:
    """Place an entry that lies inside its limits, and may not fill them."""
    ends = [end_words(end) for end in dict.fromkeys(content.limits)]
    inside = f"{'between' if ends[1:] else 'at'} {' and '.join(ends)}"
    return f"{content.place}, {inside}" if content.place else f"somewhere {inside}"


def place_words(content: contents.Located, line_name: str = "") -> str:
    limits = limit_words(content)
    if limits and content.somewhere:
        where = _somewhere_words(content)
    elif limits and content.place:
        where = f"{limits} ({content.place})"
    else:
        where = limits or content.place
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


def _listed(names: Sequence[str], last: str) -> str:
    """Join names as "A, B or C", with `last` for the "or"."""
    return f" {last} ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def _amount_words(bound: Bound, unit: str) -> str:
    """Word a range with its unit: "over 100 cars", "80 to 110 tons"."""
    edges = {name: figure(edge) for name in _EDGES if (edge := getattr(bound, name)) is not None}
    figures = list(dict.fromkeys(edges.values()))
    if figures == ["1"]:
        unit = re.sub(r"s\b", "", unit, count=1)
    if tuple(edges) == ("at_least", "at_most") and len(figures) == 1:
        return f"exactly {figures[0]} {unit}"
    if words := _AMOUNTS.get(tuple(edges)):
        return words.format(*edges.values(), unit=unit)
    # Validation refuses any other set of edges, and names the entry when it does.
    return " and ".join(_AMOUNTS[name,].format(edge, unit=unit) for name, edge in edges.items())


def _heaviest_car_words(bound: Bound, *, excepting: bool) -> str:
    """Word a test of the heaviest car, as a test of any or every car where that is the same."""
    if bound.under is None and bound.at_most is None:
        car = "a car"
    elif bound.over is not None or bound.at_least is not None:
        car = "the heaviest car"
    elif bound.at_most is None:
        car = "every car"
    else:
        car, bound = "no car", Bound(over=bound.at_most)
    weight = _amount_words(bound, _UNITS["heaviest_car_tons"])
    if excepting:
        return f"{car} is {weight}"
    return f"with {car} of {weight}" if weight.endswith("or more") else f"with {car} {weight}"


def _choice_words(choice: Choice, phrases: Sequence[str], names: Mapping[str, str]) -> list[str]:
    """Fill in the phrases for `one_of`, `none_of` and `not_one_of`, where those are set."""
    tests = zip(phrases, (choice.one_of, choice.none_of, choice.not_one_of), strict=True)
    return [
        phrase.format(_listed([names.get(each, each) for each in listed], "or"))
        for phrase, listed in tests
        if listed
    ]


def equipment_name(slug: str, declared: Mapping[str, str] | None = None) -> str:
    """Give the declared name of a kind of equipment, or else its slug as words."""
    return (declared or {}).get(slug) or slug.replace("-", " ").capitalize()


def _train_tests(
    condition: Condition, equipment: Mapping[str, str] | None, *, excepting: bool
) -> Iterator[str]:
    """Yield a phrase for each test that a condition puts on the train."""
    for fact, unit in _UNITS.items():
        if fact != "heaviest_car_tons" and (bound := getattr(condition, fact)):
            helped = fact == "tons" and condition.helper_factor
            share = f" (not counting {figure(helped)} per helper axle)" if helped else ""
            yield _amount_words(bound, unit) + share
    if condition.train:
        yield f"in {condition.train} service"
    if choice := condition.equipment:
        # Quoted, since a name may have a comma or an "or" of its own.
        names = {slug: f"“{equipment_name(slug, equipment)}”" for slug in choice.names}
        without = "free of {}" if excepting else "not handling {}"
        phrases = "handling {}", without, "handling special equipment other than {}"
        yield from _choice_words(choice, phrases, names)
    if choice := condition.engine:
        phrases = "using any {} unit", "using no {} unit", "using a unit other than {}"
        yield from _choice_words(choice, phrases, {})
    if condition.against_current is not None:
        yield f"moving {'against' if condition.against_current else 'with'} the current of traffic"
    if condition.high_strength_couplers is not None:
        strength = "high-strength" if condition.high_strength_couplers else "standard"
        yield f"using {strength} couplers"
    if condition.heaviest_car_tons:  # last, since after "unless" it has a subject of its own
        yield _heaviest_car_words(condition.heaviest_car_tons, excepting=excepting)


def _days_words(condition: Condition) -> str:
    days = [day.title() for day in DAYS if day in condition.days]
    if len(days) > 2 and "".join(days).lower() in "".join(DAYS):
        return f"{days[0]} through {days[-1]}"
    return f"on {_listed(days, 'and')}" if days else ""


def condition_words(
    condition: Condition, equipment: Mapping[str, str] | None = None, *, excepting: bool = False
) -> str:
    """Word a condition to follow "trains", or to follow "unless" if `excepting`."""
    tests = " and ".join(_train_tests(condition, equipment, excepting=excepting))
    if not excepting and tests.startswith(("exactly", *"0123456789")):
        tests = f"with {tests}"
    hours = condition.hours
    clock = f"from {hours.from_time:%H:%M} to {hours.to_time:%H:%M}" if hours else ""
    return " ".join(filter(None, (tests, clock, _days_words(condition))))


def trains_words(restriction: contents.Restriction) -> str:
    """Say which trains a restriction is for, short of any condition."""
    trains = [direction_words(restriction.direction or ""), restriction.train or ""]
    track = f" on {track_words(restriction.track)}" if restriction.track else ""
    return f"{' '.join(filter(None, trains)) or 'all'} trains{track}"


def whom_words(
    restriction: contents.Restriction, equipment: Mapping[str, str] | None = None
) -> str:
    """Say for whom a restriction is: "all trains", "westward freight trains over 100 cars"."""
    words = trains_words(restriction) + ", head end only" * restriction.head_end_only
    if when := restriction.when:
        words += ", " if restriction.head_end_only else " "
        words += "; or ".join(condition_words(each, equipment) for each in when)
    if unless := restriction.unless:
        words += "; in each case " if when[1:] else ", "
        words += "unless " if any(each.facts or each.train for each in unless) else "except "
        words += "; or ".join(condition_words(each, equipment, excepting=True) for each in unless)
    return words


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
