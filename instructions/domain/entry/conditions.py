"""Trains, and the `when` and `unless` conditions that restrictions put on them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from decimal import Decimal
from typing import Annotated, Literal, get_args

from pydantic import BeforeValidator, PlainSerializer, WithJsonSchema

from .fields import FILE_SHAPE, Label, Number, listed

TrainClass = Literal["freight", "passenger"]
Day = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
DAYS: tuple[Day, ...] = get_args(Day)

# Facts that are figures, and what a crew calls them.
FIGURES = {
    "length_ft": "length in feet",
    "cars": "cars",
    "tons": "trailing tons",
    "tpob": "tons per operative brake",
    "tons_per_db_axle": "tons per dynamic brake axle",
    "heaviest_car_tons": "tons in the heaviest car",
    "power_axles": "axles of power",
    "db_axles": "axles of dynamic brake",
}
FLAGS = {
    "against_current": "moving against the current of traffic",
    "high_strength_couplers": "high-strength couplers",
}
CHOICES = {"equipment": "equipment", "engine": "engine class"}
FACTS = FIGURES | FLAGS | CHOICES | {"helper_epa": "helper's equivalent powered axles"}


@dataclass(frozen=True, kw_only=True, slots=True)
class Train:
    """The facts that a crew has given about its train. `None` is "not given", never zero."""

    kind: TrainClass
    length_ft: Decimal | None = None
    cars: Decimal | None = None
    tons: Decimal | None = None
    tpob: Decimal | None = None
    tons_per_db_axle: Decimal | None = None
    heaviest_car_tons: Decimal | None = None
    power_axles: Decimal | None = None
    db_axles: Decimal | None = None
    helper_epa: Decimal | None = None
    equipment: frozenset[str] | None = None
    engine: frozenset[str] | None = None
    against_current: bool | None = None
    high_strength_couplers: bool | None = None


@dataclass(frozen=True, kw_only=True)
class Bound:
    """A range whose field names say whether each edge is inside it."""

    __pydantic_config__ = FILE_SHAPE

    over: Number | None = None
    at_least: Number | None = None
    under: Number | None = None
    at_most: Number | None = None

    @property
    def ends(self) -> tuple[Decimal | None, Decimal | None]:
        """The low and high edges, whether or not they are inside it."""
        return (
            self.at_least if self.over is None else self.over,
            self.at_most if self.under is None else self.under,
        )

    def holds(self, value: Decimal) -> bool:
        return (
            (self.over is None or value > self.over)
            and (self.at_least is None or value >= self.at_least)
            and (self.under is None or value < self.under)
            and (self.at_most is None or value <= self.at_most)
        )

    def faults(self) -> Iterator[str]:
        lows = [edge for edge in (self.over, self.at_least) if edge is not None]
        highs = [edge for edge in (self.under, self.at_most) if edge is not None]
        if not lows and not highs:
            yield "give over, at_least, under or at_most"
        elif len(lows) > 1 or len(highs) > 1:
            yield "give at most one lower and one upper edge"
        elif lows and highs and not self.holds((lows[0] + highs[0]) / 2):
            yield "no figure lies between these edges"


Names = Annotated[tuple[Label, ...], BeforeValidator(listed)]


def comparable(name: str) -> str:
    """Normalize a name for comparison: `GP-38`, `gp 38` and `GP38` are one engine class."""
    return "".join(letter for letter in name.casefold() if letter.isalnum())


@dataclass(frozen=True, kw_only=True)
class Choice:
    """A test of the equipment or the engines in a train."""

    __pydantic_config__ = FILE_SHAPE

    one_of: Names = ()  # the train has at least one of these
    none_of: Names = ()  # it has none of these
    not_one_of: Names = ()  # it has something that is not on this list

    @property
    def names(self) -> tuple[str, ...]:
        return self.one_of + self.none_of + self.not_one_of

    def holds(self, given: frozenset[str]) -> bool:
        has = set(map(comparable, given))
        return (
            (not self.one_of or not has.isdisjoint(map(comparable, self.one_of)))
            and has.isdisjoint(map(comparable, self.none_of))
            and (not self.not_one_of or not has.issubset(map(comparable, self.not_one_of)))
        )

    def faults(self) -> Iterator[str]:
        if not self.names:
            yield "give one_of, none_of or not_one_of"


def _clock(written: object) -> time:
    if isinstance(written, time):
        return written
    try:
        text = "00:00" if written == "24:00" else str(written)
        return datetime.strptime(text, "%H:%M").time()  # noqa: DTZ007 - a time of day has no zone
    except ValueError:
        raise ValueError(f"{written!r} is not a time of day: write it like 08:00") from None


Clock = Annotated[
    time,
    BeforeValidator(_clock),
    PlainSerializer(lambda value: f"{value:%H:%M}"),
    WithJsonSchema({"type": "string", "pattern": r"^\d\d:\d\d$"}),
]


@dataclass(frozen=True, kw_only=True)
class Hours:
    """Local hours of each day, up to but not including `to`. They may run past midnight."""

    __pydantic_config__ = FILE_SHAPE

    from_time: Clock
    to_time: Clock

    def began(self, local: datetime) -> datetime | None:
        """Return the day on which the hours around `local` began, or None outside the hours."""
        now = local.time()
        if self.from_time < self.to_time:
            return local if self.from_time <= now < self.to_time else None
        if now >= self.from_time:
            return local
        return local - timedelta(days=1) if now < self.to_time else None


@dataclass(frozen=True, kw_only=True)
class Condition:
    """A set of tests on a train, which must all hold. In a list, any one condition is enough."""

    __pydantic_config__ = FILE_SHAPE

    train: TrainClass | None = None
    equipment: Choice | None = None
    engine: Choice | None = None
    length_ft: Bound | None = None
    cars: Bound | None = None
    tons: Bound | None = None
    helper_factor: Number | None = None  # tons taken off `tons` for each of the helper's axles
    tpob: Bound | None = None
    tons_per_db_axle: Bound | None = None
    heaviest_car_tons: Bound | None = None
    power_axles: Bound | None = None
    db_axles: Bound | None = None
    against_current: bool | None = None
    high_strength_couplers: bool | None = None
    hours: Hours | None = None
    days: Annotated[tuple[Day, ...], BeforeValidator(listed)] = ()

    @property
    def facts(self) -> tuple[str, ...]:
        """The facts about the train that this condition tests."""
        return tuple(name for name in FIGURES | FLAGS | CHOICES if getattr(self, name) is not None)

    @property
    def timed(self) -> bool:
        return bool(self.hours or self.days)

    def open_at(self, local: datetime) -> bool:
        day = self.hours.began(local) if self.hours else local
        return day is not None and (not self.days or DAYS[day.weekday()] in self.days)

    def missing(self, train: Train, local: datetime) -> frozenset[str] | None:
        """Return the facts still needed to decide: empty if it holds, None if it fails."""
        if self.train not in (None, train.kind) or not self.open_at(local):
            return None
        needed = set()
        for fact in self.facts:
            test, value = getattr(self, fact), self._value(train, fact)
            if value is None:
                needed.add(fact)
            elif not (test == value if fact in FLAGS else test.holds(value)):
                return None
        return frozenset(needed)

    def _value(self, train: Train, fact: str) -> object:
        if fact == "tons" and train.tons is not None and train.helper_epa and self.helper_factor:
            return train.tons - train.helper_epa * self.helper_factor
        return getattr(train, fact)

    def faults(self) -> Iterator[str]:
        if self == Condition():
            yield "a condition must test something"
        if self.helper_factor is not None and self.tons is None:
            yield "helper_factor needs tons"
        for fact in self.facts:
            if fact not in FLAGS:
                yield from (f"{fact}: {fault}" for fault in getattr(self, fact).faults())


Conditions = Annotated[tuple[Condition, ...], BeforeValidator(listed)]


def undecided(
    conditions: tuple[Condition, ...], train: Train, local: datetime
) -> frozenset[str] | None:
    """Return the facts still needed to decide a list: empty if one holds, None if all fail."""
    needed: frozenset[str] | None = None
    for condition in conditions:
        missing = condition.missing(train, local)
        if missing is None:
            continue
        if not missing:
            return missing
        needed = missing | (needed or frozenset())
    return needed
