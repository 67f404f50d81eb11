"""Builds the form fields that describe a train. They show the URL's values, and parse nothing."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from django.http import QueryDict

from instructions.domain.entry.conditions import CHOICES, FACTS, FLAGS, comparable
from instructions.domain.entry.contents import OTHER_TRACKS
from instructions.domain.text.wording import sentence, track_words
from instructions.domain.timetables.query_params import (
    Given,
    QuestionError,
    equipment_of,
    main_tracks,
    refuse_unknown,
)
from instructions.domain.timetables.timetable import Timetable

PLACE_LABEL = "Milepost or station"
_LABELS = {name: sentence(words) for name, words in FACTS.items()} | {
    **{name: sentence(name) for name in ("from", "to", "line", "direction", "train", "track")},
    "mp": PLACE_LABEL,
    "station": PLACE_LABEL,
    "via": "By way of",
    "engine": "Engine classes",
}


@dataclass(frozen=True, slots=True)
class FieldError:
    """What is wrong with a field. It reads with the field's label, not its parameter's name."""

    parameter: str
    words: str

    def __str__(self) -> str:
        return self.words


@dataclass(frozen=True, slots=True)
class TrainFieldOption:
    value: str
    label: str
    chosen: bool


@dataclass(frozen=True, slots=True)
class TrainField:
    name: str
    label: str
    value: str
    widget: str  # figure, words, select or boxes
    options: Sequence[TrainFieldOption] = ()


def given_in(query: QueryDict, known: Collection[str]) -> dict[str, str]:
    """Read a page's parameters. Each checked box is one `equipment`; nothing else may repeat."""
    refuse_unknown(query, [*known, "at", "known_at"])
    given = {}
    for name in known:
        values = list(dict.fromkeys(filter(str.strip, query.getlist(name))))
        if len(values) > 1 and name not in CHOICES:
            raise QuestionError(name, "it is given twice, with different values")
        if values:
            given[name] = ",".join(values)
    return given


def field_error(error: QuestionError) -> FieldError:
    """Word an error for a form. A parameter that has no field keeps its own name."""
    name = error.parameter
    label = _LABELS.get(name, name)
    return FieldError("mp" if name == "station" else name, f"{label}: {error.cause}")


def as_typed(query: QueryDict) -> dict[str, str]:
    """Return the parameters unchecked, to show a form again however wrong it was."""
    return {name: ",".join(filter(str.strip, values)) for name, values in query.lists()}


def train_fields(
    facts: Iterable[str], timetables: Sequence[Timetable], given: Given
) -> list[TrainField]:
    """Build fields for `facts` and for any other fact given, so that nothing in use is hidden."""
    asked = {*facts, *(name for name in FACTS if given.get(name))}
    fields = [_field(name, given.get(name, ""), timetables) for name in FACTS if name in asked]
    tracks = main_tracks(timetables)
    if tracks or given.get("track") or "track" in asked:
        named = {track: sentence(track_words(track)) for track in (*tracks, *OTHER_TRACKS)}
        choices = {"": "Any main track"} | named
        fields.append(select("track", "Track", choices, given.get("track", "")))
    return sorted(fields, key=lambda field: field.widget == "boxes")


def select(name: str, label: str, choices: dict[str, str], value: str) -> TrainField:
    """Build a select field. A value that is not among the choices is added, so it is not lost."""
    choices = choices | {value: choices.get(value, value)} if value else choices
    options = [TrainFieldOption(key, words, key == value) for key, words in choices.items()]
    return TrainField(name, label, value, "select", options)


def train_class(given: Given) -> TrainField:
    choices = {"freight": "Freight", "passenger": "Passenger"}
    return select("train", "Train", choices, given.get("train", "").casefold())


def _field(name: str, value: str, timetables: Sequence[Timetable]) -> TrainField:
    label = sentence(FACTS[name])
    if name in FLAGS:
        return select(name, label, {"": "Not given", "true": "Yes", "false": "No"}, value)
    if name == "equipment":
        ticked = {comparable(slug): slug for slug in value.split(",") if slug.strip()}
        choices = {"none": "None of these"} | dict(sorted(equipment_of(timetables).items()))
        known = set(map(comparable, choices))
        choices |= {slug: slug for plain, slug in ticked.items() if plain not in known}
        boxes = [
            TrainFieldOption(slug, words, comparable(slug) in ticked)
            for slug, words in choices.items()
        ]
        return TrainField(name, label, value, "boxes", boxes)
    if name == "engine":
        tests = (test.engine for each in timetables for test in each.conditions if test.engine)
        classes = sorted({engine for test in tests for engine in test.names})
        options = [TrainFieldOption(engine, engine, chosen=False) for engine in classes]
        return TrainField(name, "Engine classes, with commas", value, "words", options)
    return TrainField(name, label, value, "figure")
