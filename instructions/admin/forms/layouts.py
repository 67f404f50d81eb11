"""Every field of every kind of entry, under the headings of its form."""

from dataclasses import dataclass
from typing import Any, get_args

from django import forms

from instructions.domain.entry import contents
from instructions.domain.entry.contents import Action, FeatureType, RuleType, TerritoryType
from instructions.domain.text.wording import type_words

from . import rows
from .conditions import TRAINS, ConditionRow
from .fields import (
    ContextChoiceField,
    EquipmentField,
    FigureField,
    GroupField,
    LineOfTextField,
    ListField,
    MilepostField,
    count,
    directions,
    label,
    speed,
    text,
    tick,
)


@dataclass(frozen=True)
class Fieldset:
    title: str
    fields: dict[str, forms.Field]
    folded: bool = False  # until something in it is filled in or wrong


@dataclass(frozen=True)
class Rows:
    title: str
    name: str
    row: type[rows.RowForm]
    hint: str = ""


@dataclass(frozen=True)
class FormLayout:
    shape: type[contents.Content]
    noun: str
    plural: str
    parts: tuple[Fieldset | Rows, ...]

    @property
    def fields(self) -> dict[str, forms.Field]:
        sections = (part for part in self.parts if isinstance(part, Fieldset))
        return {name: field for section in sections for name, field in section.fields.items()}


def _types(literal: Any) -> list[tuple[str, str]]:
    return [(name, type_words(name)) for name in get_args(literal)]


def _affix(name: str, example: str, most: int) -> forms.Field:
    return forms.RegexField(
        rf"^[A-Za-z]{{0,{most}}}\Z",
        label=name,
        help_text=f"As in {example}.",
        required=False,
        strip=True,
        error_messages={"invalid": f"Use up to {most} letters."},
    )


_TEXT = text("Text", "**Bold**, lists that start with -, and tables with | between cells.")
_ON_LINE = ContextChoiceField("Line", "lines", hint="A new branch is first named in the heading.")
_ORDER = ContextChoiceField("Place in the list", (), "At the end")
_RULEBOOK = ContextChoiceField("Rulebook", "rulebooks", "The one that governs here")
_LIMITS: dict[str, forms.Field] = {
    "start": LineOfTextField(
        "From", "A milepost or a station. Empty: everywhere.", suggest="stations"
    ),
    "end": LineOfTextField("To", "Empty: at that one point.", suggest="stations"),
    "line": ContextChoiceField("Line", "lines", "Where the limits are"),
    "direction": ContextChoiceField("Direction", "directions", "Both"),
    "track": label("Track", "Empty: every main track.", suggest="tracks"),
}
_WHERE = Fieldset("Where", _LIMITS)
_IN_WORDS = Fieldset(
    "A place in words",
    {
        "place": LineOfTextField(
            "Place", "Without limits it sets no speed: crews are told to check it."
        ),
        "somewhere": tick("Applies only somewhere inside the limits"),
    },
    folded=True,
)
_NOTES = Fieldset(
    "Printing and source",
    {
        "under": label("Printed under", "An instruction's number.", suggest="instructions"),
        "source_note": text("Note on the source", rows=2),
    },
    folded=True,
)

_FACTS = (
    Fieldset(
        "",
        {
            "name": LineOfTextField("Name"),
            "number": label("Number"),
            "directions": directions("First the way that mileposts and stations are listed."),
            "time_zone": ContextChoiceField("Time zone", "zones", "The railroad's", empty_value=""),
            "rulebook": ContextChoiceField("Rulebook", "rulebooks", "The railroad's"),
            "printed_length_miles": FigureField("Printed length, miles", "Only to be checked."),
            "text": _TEXT,
        },
    ),
    Rows("Radio", "radio", rows.RadioRow),
    Rows("Branches", "lines", rows.BranchRow),
    Rows("Legend", "legend", rows.SymbolRow),
    Rows(
        "Equipment", "equipment", rows.EquipmentRow, "What a restriction or a rule may depend on."
    ),
    _NOTES,
)
_RUN = (
    Fieldset(
        "",
        {
            "from_mp": MilepostField("From milepost", required=True),
            "to_mp": MilepostField("To milepost", required=True),
            "prefix": _affix("Prefix", "CV 111.9", 4),
            "suffix": _affix("Suffix", "345.2X", 2),
            "line": _ON_LINE,
            "order": _ORDER,
        },
    ),
    _NOTES,
)
_STATION = (
    Fieldset(
        "",
        {
            "name": LineOfTextField("Name", required=True),
            "mp": MilepostField("Milepost"),
            "between": GroupField(
                "Or between mileposts", MilepostField("from"), MilepostField("to")
            ),
            "beyond": ContextChoiceField(
                "Or beyond the end of the line",
                "directions",
                "No: it is on the line",
                "For a place that limits name, but that the line does not reach.",
            ),
            "line": _ON_LINE,
            "order": _ORDER,
            "number": label("Station number"),
            "control_point": label("Control point"),
            "siding_ft": count("Siding, feet", 0, 1_000_000),
            "symbols": ListField("Symbols"),
            "printed_miles_to_next": FigureField("Printed miles to next", "Only to be checked."),
            "text": _TEXT,
        },
    ),
    Rows("Junctions", "junctions", rows.JunctionRow, "Where a train can go on from here."),
    _NOTES,
)
_RESTRICTION = (
    Fieldset(
        "",
        {
            "mph": speed(),
            "name": LineOfTextField("Name or cause", "Such as Curve, or Worn rail."),
            "train": ContextChoiceField("Trains", TRAINS, "All trains"),
            "head_end_only": tick("Head end only"),
        },
    ),
    _WHERE,
    Fieldset(
        "Other than a figure",
        {
            "named_speed": label("Named speed", suggest="named-speeds"),
            "prohibited": tick("Movement prohibited"),
            "no_figure": tick("No plain figure", "Say why in the text."),
            "work_limits": tick("Work limits"),
            "stop": tick("Trains must stop"),
            "in_charge": LineOfTextField("Employee in charge"),
            "flag_mp": MilepostField("Flag at milepost"),
        },
        folded=True,
    ),
    Rows("Only when", "when", ConditionRow, "One condition is enough, if all its tests hold."),
    Rows("Unless", "unless", ConditionRow, "One condition is enough, if all its tests hold."),
    Fieldset("Remarks", {"text": _TEXT}, folded=True),
    _IN_WORDS,
    _NOTES,
)
_TERRITORY = (
    Fieldset(
        "",
        {
            "type": ContextChoiceField("Type", _types(TerritoryType)),
            "name": LineOfTextField("Name"),
            "track_class": count("Track class", 1, 9),
            "tracks": ListField("Main tracks"),
            "owner": LineOfTextField("Owner", "Of foreign track."),
            "rulebook": _RULEBOOK,
            "text": _TEXT,
        },
    ),
    *(_WHERE, _IN_WORDS, _NOTES),
)
_FEATURE = (
    Fieldset(
        "",
        {
            "type": ContextChoiceField("Type", _types(FeatureType)),
            "name": LineOfTextField("Name"),
            "symbol": label("Symbol"),
            "number": label("Number"),
            "text": _TEXT,
        },
    ),
    *(_WHERE, _IN_WORDS, _NOTES),
)
_RULE = (
    Fieldset(
        "",
        {
            "type": ContextChoiceField("Type", _types(RuleType)),
            "number": label("Number"),
            "title": LineOfTextField("Title", "Or the term defined, or the signal's name."),
            "order": _ORDER,
            "text": text("Text", str(_TEXT.help_text), rows=10),
            "needs_review": tick("Imported, and not yet confirmed"),
        },
    ),
    Fieldset(
        "Amendment",
        {
            "amends": ListField("Amends rules", "By number."),
            "action": ContextChoiceField("What it does", _types(Action), "Nothing"),
            "part": LineOfTextField("To which part", "Such as: last sentence."),
            "rulebook": _RULEBOOK,
        },
        folded=True,
    ),
    Fieldset(
        "Equipment",
        {
            "equipment": EquipmentField(
                "For trains with any of", hint="It is then on the trip sheet of such a train."
            )
        },
        folded=True,
    ),
    Rows("Signal aspects", "aspects", rows.AspectRow),
    *(Fieldset("Where", _LIMITS, folded=True), _IN_WORDS, _NOTES),
)

LAYOUTS = {
    layout.shape.kind: layout
    for layout in (
        FormLayout(contents.Facts, "heading", "Heading", _FACTS),
        FormLayout(contents.Run, "run of mileposts", "Mileposts", _RUN),
        FormLayout(contents.Station, "station", "Stations", _STATION),
        FormLayout(contents.Restriction, "speed or restriction", "Speeds", _RESTRICTION),
        FormLayout(contents.Territory, "territory", "Territories", _TERRITORY),
        FormLayout(contents.Feature, "feature", "Features", _FEATURE),
        FormLayout(contents.Rule, "rule or instruction", "Rules and instructions", _RULE),
    )
}
