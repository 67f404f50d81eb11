"""Defines what each kind of entry says. The classes also shape a bulletin file and the API."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, StringConstraints

from .conditions import Conditions, Names, TrainClass
from .fields import (
    FILE_SHAPE,
    BookName,
    Count,
    Label,
    Name,
    Number,
    Slug,
    Text,
    Words,
    adapter,
    listed,
)
from .mileposts import Milepost

MAIN_LINE = "main"
FACTS_KEY = "_facts"  # no key in a file can start with an underscore
OTHER_TRACKS = ("siding", "turnout", "yard")


def track_name(written: str) -> str:
    """Normalize a track's name: "Main 2", "MT2" and "No. 2" are "2"; "" is every main track."""
    name = " ".join(written.casefold().split())
    if re.fullmatch(r"(all|both|single)?\s?(mains?|mt)?\s?(tracks?|line)?", name):
        return ""
    if numbered := re.fullmatch(r"(?:main|mt|track|no\.?|#|\s)*(\d+)(?:main|track|\s)*", name):
        return numbered[1]
    other = name.removesuffix(" tracks").removesuffix(" track").removesuffix("s")
    return other if other in OTHER_TRACKS else name


def _moving(mph: int) -> int:
    if mph == 0:
        raise ValueError("a speed of zero is not a speed: say prohibited: true")
    return mph


Affix = Annotated[str, StringConstraints(pattern=r"^[A-Za-z]{0,4}$", to_upper=True)]
Direction = Annotated[str, StringConstraints(pattern=r"^[A-Za-z]{1,20}$", to_lower=True)]
Mph = Annotated[Count, Field(le=250), AfterValidator(_moving)]


@dataclass(frozen=True, kw_only=True, slots=True)
class Content:
    """The base of what an entry says. Slots save memory, but rule out a bare `super()`."""

    __pydantic_config__ = FILE_SHAPE
    kind: ClassVar[str]

    under: Label = ""  # the number of the instruction that it is printed under
    source_note: Text = ""

    @classmethod
    def read(cls, written: Mapping[str, Any], *, by_name: bool = False) -> Self:
        """Validate and build it from a file's field names, or with `by_name` from Python's."""
        content: Self = adapter(cls).validate_python(written, by_name=by_name, by_alias=not by_name)
        return content

    def written(self, *, by_name: bool = False, whole: bool = False) -> dict[str, Any]:
        """Return it as JSON-ready data in the file's shape, with defaults only if `whole`."""
        shape: dict[str, Any] = adapter(type(self)).dump_python(
            self, mode="json", by_alias=not by_name, exclude_defaults=not whole
        )
        return shape

    def faults(self) -> Iterator[tuple[str, str]]:
        """Yield (field, message) for each error that does not depend on other entries."""
        yield from ()


@dataclass(frozen=True, kw_only=True, slots=True)
class LineName:
    __pydantic_config__ = FILE_SHAPE

    name: Name
    directions: tuple[Direction, Direction] | None = None


@dataclass(frozen=True, kw_only=True, slots=True)
class Facts(Content):
    """What a subdivision, division, rulebook or whole railroad says about itself."""

    kind = "facts"

    name: Words = ""
    number: Label = ""
    directions: tuple[Direction, Direction] | None = None
    lines: dict[Slug, LineName] = field(default_factory=dict)
    radio: Annotated[tuple[Words, ...], BeforeValidator(listed)] = ()
    time_zone: Label = ""
    rulebook: BookName | None = None
    legend: dict[Label, Words] = field(default_factory=dict)
    equipment: dict[Slug, Words] = field(default_factory=dict)
    printed_length_miles: Number | None = None
    text: Text = ""

    def faults(self) -> Iterator[tuple[str, str]]:
        for pair in (self.directions, *(line.directions for line in self.lines.values())):
            if pair and pair[0] == pair[1]:
                yield "directions", "the two directions must differ"


@dataclass(frozen=True, kw_only=True, slots=True)
class Run(Content):
    """A stretch of continuous mileposts. The step to the next run is an equation."""

    kind = "run"

    from_mp: Milepost
    to_mp: Milepost
    prefix: Affix = ""
    suffix: Affix = ""
    line: Slug = MAIN_LINE
    order: Number | None = None

    @property
    def affixes(self) -> tuple[str, str]:
        return self.prefix or self.from_mp.prefix, self.suffix or self.from_mp.suffix

    def faults(self) -> Iterator[tuple[str, str]]:
        if self.from_mp.units == self.to_mp.units:
            yield "to", "a run of mileposts cannot end where it starts"
        if len(self.suffix) > 2:
            yield "suffix", "a suffix has one or two letters"
        prefix, suffix = self.affixes
        for name, end in (("from", self.from_mp), ("to", self.to_mp)):
            if end.prefix not in ("", prefix) or end.suffix not in ("", suffix):
                yield name, "a run has one prefix and one suffix: start a new run where they change"


@dataclass(frozen=True, kw_only=True, slots=True)
class Junction:
    """A link from a station to another line. A subdivision or station left out is this one."""

    __pydantic_config__ = FILE_SHAPE

    subdivision: Slug | None = None
    line: Slug = MAIN_LINE
    station: Words = ""
    faces: Direction | None = None  # the way along this line that leads into it without reversing
    straight: bool = False  # the way to the other line is the straight route, through no turnout


@dataclass(frozen=True, kw_only=True, slots=True)
class Station(Content):
    kind = "station"

    name: Name
    mp: Milepost | None = None
    between: tuple[Milepost, Milepost] | None = None  # where its own milepost is not known
    beyond: Direction | None = None  # it is not on the line, but past its end in this direction
    line: Slug = MAIN_LINE
    order: Number | None = None
    number: Label = ""
    control_point: Label = ""
    siding_ft: Count | None = None
    symbols: Names = ()
    printed_miles_to_next: Number | None = None
    junctions: Annotated[tuple[Junction, ...], BeforeValidator(listed)] = ()
    text: Text = ""

    def faults(self) -> Iterator[tuple[str, str]]:
        if self.mp and self.between:
            yield "between", "give mp or between, not both"
        if self.beyond and (self.mp or self.between or self.junctions):
            yield "beyond", "a station beyond the end of the line has no milepost or junction on it"


@dataclass(frozen=True, kw_only=True, slots=True)
class Located(Content):
    """Content with a place. With no limits and no `place` it covers the whole line."""

    line: Slug | None = None
    mp: Milepost | None = None
    from_mp: Milepost | None = None
    to_mp: Milepost | None = None
    station: Words = ""
    from_station: Words = ""
    to_station: Words = ""
    place: Words = ""  # beside limits it only describes them; alone, it is all that we know
    somewhere: bool = False  # inside the limits, but not known to fill them
    direction: Direction | None = None
    track: Annotated[Label, AfterValidator(track_name)] = ""

    @property
    def limits(self) -> tuple[Milepost | str, ...]:
        """None, one or two ends, each a milepost or a station's name."""
        ends = (self.mp, self.station, self.from_mp, self.from_station, self.to_mp, self.to_station)
        return tuple(filter(None, ends))

    def faults(self) -> Iterator[tuple[str, str]]:
        point = sum(map(bool, (self.mp, self.station)))
        first = sum(map(bool, (self.from_mp, self.from_station)))
        last = sum(map(bool, (self.to_mp, self.to_station)))
        if (point, first, last) == (0, 1, 0):
            yield "to", "the second limit is missing: give to or to_station, or use mp for a point"
        elif (point, first, last) == (0, 0, 1):
            yield "from", "the first limit is missing: give from or from_station"
        elif (point, first, last) not in {(0, 0, 0), (1, 0, 0), (0, 1, 1)}:
            yield "mp", "give one point (mp or station) or two limits, each a milepost or a station"


@dataclass(frozen=True, kw_only=True, slots=True)
class Restriction(Located):
    kind = "restriction"

    mph: Mph | None = None
    named_speed: Label = ""
    prohibited: bool = False
    work_limits: bool = False
    no_figure: bool = False  # lost from the source, or not a plain figure; `text` says which
    train: TrainClass | None = None
    head_end_only: bool = False
    when: Conditions = ()
    unless: Conditions = ()
    name: Words = ""
    text: Text = ""
    flag_mp: Milepost | None = None
    in_charge: Words = ""
    stop: bool = False

    @property
    def speed(self) -> int | None:
        """The figure that it imposes: 0 for a prohibition, None where there is no figure."""
        return 0 if self.prohibited else self.mph

    @property
    def timed(self) -> bool:
        """Whether the hour or the day decides if it applies."""
        return any(test.timed for test in self.when + self.unless)

    @property
    def beyond_figure(self) -> bool:
        """Whether keeping to a figure is not enough to obey it."""
        return bool(self.named_speed or self.work_limits or self.no_figure or self.stop)

    def faults(self) -> Iterator[tuple[str, str]]:
        yield from Located.faults(self)
        if self.speed is None and not (self.named_speed or self.work_limits or self.no_figure):
            yield "mph", "no speed: give mph, named_speed, prohibited, work_limits or no_figure"
        if self.mph and (self.prohibited or self.no_figure):
            yield "mph", "a speed cannot go with prohibited or no_figure"
        if self.no_figure and not (self.text or self.source_note):
            yield "no_figure", "say in text or source_note why there is no figure"
        for name, conditions in (("when", self.when), ("unless", self.unless)):
            for condition in conditions:
                yield from ((name, fault) for fault in condition.faults())


TerritoryType = Literal[
    "ctc", "twc", "abs", "dtc", "apb", "train_order", "yard_limits", "restricted_limits",
    "main_tracks", "track_class", "excepted", "foreign", "other",
]  # fmt: skip


@dataclass(frozen=True, kw_only=True, slots=True)
class Territory(Located):
    kind = "territory"

    type: TerritoryType
    name: Words = ""
    track_class: Annotated[Count, Field(ge=1, le=9)] | None = None
    tracks: Names = ()
    owner: Words = ""
    rulebook: BookName | None = None
    text: Text = ""

    def faults(self) -> Iterator[tuple[str, str]]:
        yield from Located.faults(self)
        if (self.type == "track_class") != (self.track_class is not None):
            yield "track_class", "track_class goes with type: track_class, and only with it"


FeatureType = Literal[
    "detector", "spring_switch", "close_clearance", "crossing", "interlocking", "drawbridge",
    "derail", "business_track", "industrial_lead", "protected_signal", "speed_sign", "other",
]  # fmt: skip


@dataclass(frozen=True, kw_only=True, slots=True)
class Feature(Located):
    kind = "feature"

    type: FeatureType
    name: Words = ""
    symbol: Label = ""
    number: Label = ""
    text: Text = ""


Colour = Literal["red", "yellow", "green", "lunar", "white", "blue", "purple", "dark"]


@dataclass(frozen=True, kw_only=True, slots=True)
class Head:
    __pydantic_config__ = FILE_SHAPE

    colour: Colour
    flashing: bool = False


def _head(written: object) -> object:
    return {"colour": written} if isinstance(written, str) else written


@dataclass(frozen=True, kw_only=True, slots=True)
class Aspect:
    """One way that a signal can look, top head first."""

    __pydantic_config__ = FILE_SHAPE

    heads: Annotated[
        tuple[Annotated[Head, BeforeValidator(_head)], ...], Field(min_length=1, max_length=4)
    ]
    dwarf: bool = False
    plate: Label = ""


RuleType = Literal["instruction", "rule", "amendment", "definition", "signal", "sign"]
Action = Literal["replaces", "adds", "changes", "deletes"]


@dataclass(frozen=True, kw_only=True, slots=True)
class Rule(Located):
    kind = "rule"

    type: RuleType = "instruction"
    number: Label = ""
    title: Words = ""
    text: Text = ""
    amends: Names = ()  # the numbers of the rules that it touches
    action: Action | None = None
    part: Words = ""  # which part of them: "last sentence"
    rulebook: BookName | None = None  # where that is not the book that governs here
    equipment: Names = ()  # it concerns only a train that has one of these
    aspects: tuple[Aspect, ...] = ()
    order: Number | None = None
    needs_review: bool = False  # imported text that nobody has confirmed yet

    def faults(self) -> Iterator[tuple[str, str]]:
        yield from Located.faults(self)
        if not (self.text or self.title):
            yield "text", "a rule needs a title or text"
        if self.type == "amendment" and not (self.amends and self.action):
            yield "amends", "an amendment needs amends and action"


# The lists of a bulletin file, in the order in which they are written.
LISTS: dict[str, type[Content]] = {
    "mileposts": Run,
    "stations": Station,
    "restrictions": Restriction,
    "territories": Territory,
    "features": Feature,
    "rules": Rule,
}
LIST_OF_KIND = {shape.kind: name for name, shape in LISTS.items()}
KINDS: dict[str, type[Content]] = {"facts": Facts} | {shape.kind: shape for shape in LISTS.values()}
