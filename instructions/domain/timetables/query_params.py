"""Reads a train, track and place from a URL's parameters. A blank one counts as not given."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import Any, NamedTuple

from ..entry.conditions import CHOICES, FACTS, FLAGS, Train, comparable
from ..entry.contents import OTHER_TRACKS, Restriction, Station, Territory, track_name
from ..entry.mileposts import MILE, Milepost, PlaceError
from ..text.wording import figure
from .lines import Line
from .timetable import Timetable

Given = Mapping[str, str]

# Several times any train that has run: beyond these, a figure is a typo.
HIGHEST = {
    "length_ft": 100_000, "cars": 5_000, "tons": 500_000, "tpob": 10_000,
    "tons_per_db_axle": 500_000, "heaviest_car_tons": 10_000,
    "power_axles": 1_000, "db_axles": 1_000, "helper_epa": 1_000,
}  # fmt: skip
TRAIN_PARAMETERS = ("train", "track", *FACTS)
SPEED_PARAMETERS = ("mp", "station", "line", "direction", *TRAIN_PARAMETERS)
TRIP_PARAMETERS = ("from", "to", "via", *TRAIN_PARAMETERS, "explain", "detail")

_FIGURE = re.compile(r"(\d{1,12}|[1-9]\d{0,2}(,\d{3}){1,3}|(?=\.\d))(\.\d{0,20})?", re.ASCII)
_YES_OR_NO = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_LONGEST = 4_000


class QuestionError(ValueError):
    """A parameter that is missing or wrong. The message starts with its name."""

    def __init__(self, parameter: str, cause: str) -> None:
        super().__init__(f"{parameter}: {cause}")
        self.parameter, self.cause = parameter, cause


class Point(NamedTuple):
    line: Line
    position: int
    by_station: bool


def quoted(written: str) -> str:
    return repr(written[:60])


def optional(given: Given, name: str) -> str:
    written = given.get(name, "").strip()
    if len(written) > _LONGEST or "\x00" in written:
        raise QuestionError(name, "it is too long, or holds a NUL character")
    return written


def required(given: Given, name: str, advice: str) -> str:
    if written := optional(given, name):
        return written
    raise QuestionError(name, f"it is missing: {advice}")


def refuse_unknown(given: Iterable[str], known: Collection[str]) -> None:
    """Refuse any unknown parameter, so that a misspelled fact cannot pass for one left out."""
    for name in given:
        if name not in known:
            raise QuestionError(name[:60], f"there is no such parameter: use {', '.join(known)}")


@contextmanager
def _naming(parameter: str) -> Iterator[None]:
    try:
        yield
    except PlaceError as error:
        raise QuestionError(parameter, str(error)) from None


def read_train(given: Given, timetables: Sequence[Timetable]) -> Train:
    """Read the train's class and facts, checking its equipment against these timetables."""
    kind = required(given, "train", "say freight or passenger").casefold()
    if kind not in ("freight", "passenger"):
        raise QuestionError("train", f"{quoted(kind)} is neither freight nor passenger")
    facts: dict[str, Any] = {"kind": kind}
    for name in FACTS:
        if name in given and (written := optional(given, name)):
            read = _flag if name in FLAGS else _names if name in CHOICES else _figure
            facts[name] = read(name, written)
    train = Train(**facts)
    if train.equipment:
        _refuse_unknown_equipment(train.equipment, equipment_of(timetables))
    return train


def _figure(name: str, written: str) -> Decimal:
    if not _FIGURE.fullmatch(written):
        raise QuestionError(name, f"{quoted(written)} is not a number of zero or more")
    number = Decimal(written.replace(",", ""))
    if number > HIGHEST[name]:
        raise QuestionError(name, f"{written} is more than {HIGHEST[name]:,}")
    if name == "cars" and number % 1:
        raise QuestionError(name, f"{written} is not a whole number")
    return number


def read_explain(given: Given) -> bool:
    """Tell whether the answer should say where every entry on the route has ended up."""
    written = optional(given, "explain")
    return bool(written) and _flag("explain", written)


def read_full(given: Given) -> bool:
    """Tell whether a trip sheet is wanted in its long form, which `explain` also needs."""
    detail = optional(given, "detail").casefold()
    if detail not in ("", "short", "full"):
        raise QuestionError("detail", f"{quoted(detail)} is neither short nor full")
    return detail == "full" or read_explain(given)


def _flag(name: str, written: str) -> bool:
    if written.casefold() not in _YES_OR_NO:
        raise QuestionError(name, f"{quoted(written)} is neither true nor false")
    return _YES_OR_NO[written.casefold()]


def _names(name: str, written: str) -> frozenset[str]:
    names = frozenset(filter(None, map(str.strip, written.split(","))))
    if not names or not all(map(comparable, names)):
        raise QuestionError(name, f"{quoted(written)} is not a list of names")
    if "none" not in map(str.casefold, names):
        return names
    if name == "engine":
        raise QuestionError(name, "give the class of each engine, or leave it out")
    if len(names) > 1:
        raise QuestionError(name, "none cannot go with anything else")
    return frozenset()


def equipment_of(timetables: Sequence[Timetable]) -> dict[str, str]:
    return {slug: name for each in timetables for slug, name in each.equipment.items()}


def _refuse_unknown_equipment(named: frozenset[str], vocabulary: Collection[str]) -> None:
    """Refuse unknown equipment, since a typo would lift the restriction on what was meant."""
    known = set(map(comparable, vocabulary))
    for slug in sorted(named):
        if known and comparable(slug) not in known:
            choices = ", ".join(sorted(vocabulary))
            raise QuestionError("equipment", f"{quoted(slug)} is unknown: use none, or {choices}")


def main_tracks(timetables: Sequence[Timetable]) -> list[str]:
    """The main tracks that these timetables name."""
    names: set[str] = set()
    for timetable in timetables:
        names.update(entry.content.track for entry in timetable.of(Restriction))
        for entry in timetable.of(Territory):
            names.update(map(track_name, (entry.content.track, *entry.content.tracks)))
    return sorted(names - {"", *OTHER_TRACKS})


def read_track(given: Given, timetables: Sequence[Timetable]) -> str:
    """Read the track. Blank means that the lowest speed of any main track governs."""
    written = optional(given, "track")
    track = written and track_name(written)
    if re.fullmatch(r"[0-9]{1,4}", track):
        return track if track in main_tracks(timetables) else str(int(track))
    if track in ("", *OTHER_TRACKS) or track in main_tracks(timetables):
        return track
    choices = ", ".join([*main_tracks(timetables), *OTHER_TRACKS])
    raise QuestionError("track", f"{quoted(written)} is not a track here: use a number, {choices}")


def read_line(given: Given, timetable: Timetable) -> Line:
    with _naming("line"):
        return timetable.line(optional(given, "line")[:300])


def read_forward(given: Given, line: Line) -> bool:
    direction = required(given, "direction", f"say {' or '.join(line.directions)}")
    with _naming("direction"):
        return line.forward(direction[:60])


def read_by_station(given: Given, line: Line) -> bool:
    """Whether to go in station order, as a line with no mileposts must."""
    by = optional(given, "by").casefold()
    if by not in ("", "milepost", "station"):
        raise QuestionError("by", f"{quoted(by)} is neither milepost nor station")
    if by == "milepost" and not line.runs:
        raise QuestionError("by", f"{line.title} has no mileposts on record")
    if by == "station" and len(line.stops) < 2:
        raise QuestionError("by", f"{line.title} has fewer than two stations on record")
    return by == "station" or not line.runs


def read_point(given: Given, timetable: Timetable) -> Point:
    """Read where the head end is, from `mp` or `station`, and `line`."""
    line = read_line(given, timetable)
    if station := optional(given, "station"):
        if optional(given, "mp"):
            raise QuestionError("station", "give mp or station, not both")
        anywhere = not optional(given, "line")
        return _station_point(station, timetable.lines.values() if anywhere else [line])
    written = required(given, "mp", "give a milepost, or a station in its place")
    with _naming("mp"):
        return Point(line, timetable.position(line, Milepost.parse(written)), by_station=False)


def _station_point(station: str, lines: Collection[Line]) -> Point:
    for line in lines:
        if (number := line.stop_number(station)) is not None:
            position = line.stops[number].position
            return Point(line, number * MILE if position is None else position, position is None)
    for line in lines:
        if found := line.station_beyond(station):
            raise QuestionError("station", off_line_words(found, line.title))
    raise QuestionError("station", f"{quoted(station)} is not a station here")


def off_line_words(station: Station, line_title: str) -> str:
    """Say why a station that lies past the end of its line cannot be asked about."""
    where = f"beyond the {station.beyond} end of {line_title}"
    return f"{station.name} is {where}, where no track is on record: choose a station on the line"


def train_parameters(train: Train, track: str = "") -> dict[str, str]:
    """Write a train and track as the parameters that `read_train` and `read_track` read."""
    written = {"train": str(train.kind)} | ({"track": track} if track else {})
    for name in FACTS:
        match getattr(train, name):
            case bool(flag):
                written[name] = str(flag).lower()
            case Decimal() as number:
                written[name] = f"{number.normalize():f}"
            case frozenset() as names:
                written[name] = ",".join(sorted(names)) or "none"
    return written


def train_words(train: Train, equipment: Mapping[str, str] | None = None) -> list[str]:
    """Put each fact that was given into words, for the crew to check: "cars: 100"."""
    words = []
    for name, label in FACTS.items():
        match getattr(train, name):
            case bool(flag):
                words.append(f"{label}: {'yes' if flag else 'no'}")
            case Decimal() as number:
                words.append(f"{label}: {figure(number)}")
            case frozenset() as names:
                named = ((equipment or {}).get(each, each) for each in sorted(names))
                words.append(f"{label}: {', '.join(named) or 'none'}")
    return words
