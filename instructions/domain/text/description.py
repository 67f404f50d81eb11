"""The one description of an entry. Pages, PDFs, feeds, mail, search and the desk lay it out."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

from ..entry.contents import MAIN_LINE, Content, Feature, Located, Restriction, Rule, Territory
from .details import field_phrases, name_says_type
from .wording import heading, place_words, sentence, speed_words, type_words, whom_words

# A timetable shows these facts in its title, its station table and the entries that use them.
FACTS_SHOWN_IN_USE = ("number", "directions", "lines", "legend", "equipment")
# These tell of the document that an entry came from, not of the railroad.
_NOTES = ("under", "source_note", "printed_length_miles", "printed_miles_to_next")


class _Named(Protocol):
    @property
    def name(self) -> str: ...


class DeclaredNames(Protocol):
    """What a timetable, or its facts, call the slugs that an entry uses."""

    @property
    def equipment(self) -> Mapping[str, str]: ...

    @property
    def lines(self) -> Mapping[str, _Named]: ...


@dataclass(frozen=True, kw_only=True, slots=True)
class Description:
    """All that an entry says, in words. A part that the entry lacks is blank."""

    kind: str
    title: str  # what it is: "Curve: 25 mph"
    heading: str  # what and where: "Curve: 25 mph, MP 10.0 to MP 11.0"
    speed: str  # "stop, 10 mph"
    place: str  # blank for a rule that holds everywhere
    whom: str  # of a restriction: "westward freight trains over 100 cars"
    details: Mapping[str, str]  # a phrase for each other field, by the field's name
    notes: Mapping[str, str]  # likewise, about the source document
    text: str  # Markdown

    def details_without(self, *shown: str) -> list[str]:
        """List the details, less those of the fields that a layout shows in its own way."""
        return [phrase for name, phrase in self.details.items() if name not in shown]

    @property
    def remarks(self) -> list[str]:
        """What follows the heading: any place and detail that it does not say, and for whom."""
        if self.kind == "rule":
            return [*filter(None, [sentence(self.place)]), *self.details.values()]
        return [*([f"For {self.whom}"] if self.whom else []), *self.details_without("type")]

    @property
    def summary(self) -> str:
        """One line, with all but the notes and the text."""
        rest = (each for each in self.remarks if each != "For all trains")
        return ". ".join([self.heading, *rest])

    @property
    def without_text(self) -> str:
        """Every part but the text, as sentences."""
        parts = [self.heading, *self.remarks, *self.notes.values()]
        return " ".join(part if part.endswith(".") else f"{part}." for part in parts)

    @property
    def in_full(self) -> str:
        """Join every part into one text, so that no difference between two versions can hide."""
        return f"{self.without_text}\n{self.text}" if self.text else self.without_text


def describe(content: Content, names: DeclaredNames | None = None) -> Description:
    """Put an entry into words. `names` is asked only about the slugs that the entry uses."""
    equipment = names.equipment if names and equipment_in(content) else None
    phrases = dict(field_phrases(content, equipment))
    line_name = place = speed = whom = ""
    line = getattr(content, "line", None)
    if names and line and line != MAIN_LINE and line in names.lines:
        line_name = names.lines[line].name
        if "line" in phrases:
            phrases["line"] = sentence(line_name)
    if isinstance(content, Located):
        placed = content.limits or content.place or content.line or content.somewhere
        place = place_words(content, line_name) if placed or content.kind != "rule" else ""
    if isinstance(content, Restriction):
        speed = speed_words(content)
        whom = whom_words(content, equipment)
    return Description(
        kind=content.kind,
        title=_title(content, speed),
        heading=_heading(content, line_name),
        speed=speed,
        place=place,
        whom=whom,
        notes={name: phrases.pop(name) for name in _NOTES if name in phrases},
        details=phrases,
        text=getattr(content, "text", ""),
    )


def equipment_in(content: Content) -> list[tuple[str, str]]:
    """List each kind of equipment that an entry names, after the field that names it."""
    if isinstance(content, Restriction):
        fields = (("when", content.when), ("unless", content.unless))
        choices = ((field, test.equipment) for field, tests in fields for test in tests)
        return [(field, name) for field, choice in choices if choice for name in choice.names]
    return [("equipment", name) for name in content.equipment] if isinstance(content, Rule) else []


def _heading(content: Content, line_name: str) -> str:
    if isinstance(content, Feature) and name_says_type(content):
        return f"{content.name}, {place_words(content, line_name)}"
    return heading(content, line_name)


def _title(content: Content, speed: str) -> str:
    match content:
        case Restriction():
            return f"{content.name}: {speed}" if content.name else sentence(speed)
        case Territory(type="other") if content.name:
            return content.name
        case Feature() if name_says_type(content):
            return f"{content.name} {content.symbol}".strip()
        case Territory() | Feature():
            what = f"{type_words(content.type)} {getattr(content, 'track_class', None) or ''}"
            named = content.name and content.name.casefold() != what.strip().casefold()
            symbol = getattr(content, "symbol", "")
            return f"{what.strip()}{f': {content.name}' if named else ''} {symbol}".strip()
        case Rule():
            return f"{content.number} {content.title}".strip() or "Instruction"
    return heading(content)
