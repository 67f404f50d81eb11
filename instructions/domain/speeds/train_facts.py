"""Decides a restriction's conditions for a train, in every way that its facts can be read."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from itertools import product
from typing import Any, NamedTuple

from ..entry.conditions import FACTS, Train, undecided
from ..entry.contents import Restriction, Rule
from ..entry.entries import Entry
from ..memo import remember
from ..text.wording import equipment_name, figure
from ..timetables.timetable import Timetable
from .contradictions import contradictions
from .reaches import LONGEST_TRAIN, length_of
from .spellings import engine_mix_ups, engines_in, equipment_mix_ups, plain_name


class Applicability(NamedTuple):
    """A restriction applies to a train, or with a `doubt` it may."""

    needs: frozenset[str] = frozenset()  # the facts that would tell
    doubt: str = ""


_APPLIES = Applicability()


class TrainFacts:
    """What was said about a train, and what of it can be relied on."""

    def __init__(self, train: Train) -> None:
        self.train = train
        self.contradictions = contradictions(train)
        self._doubted = {fact for each in self.contradictions for fact in each.facts}
        self.length = length_of(train)
        self.length_in_doubt = train.length_ft is None or "length_ft" in self._doubted
        self.longest = max(self.length, LONGEST_TRAIN) if self.length_in_doubt else self.length
        if train.length_ft == 0 and (train.cars or train.tons):
            self._doubted.add("length_ft")  # it asks about the head end, of a longer train
        self._read: dict[Timetable, Train] = {}

    def decide(
        self, restriction: Restriction, timetable: Timetable, local: datetime
    ) -> Applicability | None:
        """Decide `when` and `unless`. None means that no reading of the facts lets it apply."""
        if not (restriction.when or restriction.unless):
            return _APPLIES
        train = self._as_read(timetable)
        needs = open_facts(restriction, train, local)
        if self._doubted and needs != frozenset():
            train = replace(train, **dict.fromkeys(self._doubted))  # type: ignore[arg-type]
            needs = open_facts(restriction, train, local)
        if needs is not None:
            return Applicability(needs, self.lacking(needs))
        for other, doubt in _other_readings(restriction, timetable, train):
            if (needs := open_facts(restriction, other, local)) is not None:
                return Applicability(needs, "; ".join(filter(None, (doubt, self.lacking(needs)))))
        return None

    def lacking(self, needs: frozenset[str]) -> str:
        """Say which facts are needed, and why any of them that was given does not count."""
        if not needs:
            return ""
        depends = "it depends on " + " and ".join(FACTS[fact] for fact in FACTS if fact in needs)
        return "; ".join([depends, *(c.words for c in self.contradictions if c.facts & needs)])

    def has_equipment(self, listed: tuple[str, ...], timetable: Timetable) -> bool | None:
        """Tell whether the train has, or may be meant to have, any of these. None: not given."""
        given = self._as_read(timetable).equipment
        if given is None:
            return None
        exact = not given.isdisjoint(map(plain_name, listed))
        return exact or any(equipment_mix_ups(given, listed, _declared_equipment(timetable)))

    def _as_read(self, timetable: Timetable) -> Train:
        """Give the train with its names made plain, and its engines told apart."""
        if timetable not in self._read:
            engine, equipment = self.train.engine, self.train.equipment
            known = _known_engines(timetable)
            self._read[timetable] = replace(
                self.train,
                engine=engine and frozenset(e for each in engine for e in engines_in(each, known)),
                equipment=equipment and frozenset(map(plain_name, equipment)),
            )
        return self._read[timetable]


def open_facts(restriction: Restriction, train: Train, local: datetime) -> frozenset[str] | None:
    """Give the facts that `when` still needs, or None if it fails or an `unless` is granted."""
    if restriction.unless and undecided(restriction.unless, train, local) == frozenset():
        return None
    return undecided(restriction.when, train, local) if restriction.when else frozenset()


def at_any_hour(restriction: Restriction) -> Restriction:
    """Give a restriction as it is at its strictest time of day."""
    when = tuple(replace(test, hours=None, days=()) for test in restriction.when)
    unless = tuple(test for test in restriction.unless if not test.timed)
    return replace(restriction, when=when, unless=unless)


def helper_rules(timetable: Timetable) -> list[Entry[Rule]]:
    """Find the instructions about helpers: by their titles, or failing that by their text."""

    def find() -> list[Entry[Rule]]:
        titled = [rule for rule in timetable.rules if "helper" in rule.content.title.casefold()]
        return titled or [e for e in timetable.rules if "helper" in e.content.text.casefold()]

    return remember(timetable.memo, "helper rules", find)


def _known_engines(timetable: Timetable) -> set[str]:
    tested = (name for test in timetable.conditions if test.engine for name in test.engine.names)
    return remember(timetable.memo, "engines", lambda: set(map(plain_name, tested)))


def _declared_equipment(timetable: Timetable) -> set[str]:
    declared = timetable.facts.equipment
    return remember(timetable.memo, "equipment", lambda: set(map(plain_name, declared)))


_Change = tuple[dict[str, Any], str]  # facts read another way, and why they may be


def _other_readings(
    restriction: Restriction, timetable: Timetable, train: Train
) -> Iterator[tuple[Train, str]]:
    """Yield the train as it would be if a name meant another, or without its helper."""
    if not (train.engine or train.equipment or train.helper_epa):
        return
    ways = (_engines, _equipment, _helper)
    for changes in product(*([({}, ""), *way(restriction, timetable, train)] for way in ways)):
        if doubt := "; ".join(words for _, words in changes if words):
            yield replace(train, **{k: v for facts, _ in changes for k, v in facts.items()}), doubt


def _engines(restriction: Restriction, timetable: Timetable, train: Train) -> Iterator[_Change]:
    given, tested = train.engine or frozenset(), _tested(restriction, "engine")
    pairs = list(engine_mix_ups(given, tested, _known_engines(timetable)))
    for names, meant in _swapped(given, pairs):
        yield {"engine": names}, f"an engine in this train may be class {meant}"


def _equipment(restriction: Restriction, timetable: Timetable, train: Train) -> Iterator[_Change]:
    given, tested = train.equipment or frozenset(), _tested(restriction, "equipment")
    pairs = list(equipment_mix_ups(given, tested, _declared_equipment(timetable)))
    for names, meant in _swapped(given, pairs):
        name = equipment_name(meant, timetable.equipment)
        yield {"equipment": names}, f"equipment in this train may count as “{name}”"


def _tested(restriction: Restriction, fact: str) -> list[str]:
    choices = (getattr(test, fact) for test in restriction.when + restriction.unless)
    return list(dict.fromkeys(name for choice in choices if choice for name in choice.names))


def _swapped(
    given: frozenset[str], pairs: list[tuple[str, str]]
) -> Iterator[tuple[frozenset[str], str]]:
    """Yield the names with one read as what it may mean; then as both; then with all so read."""
    for name, meant in pairs:
        yield given - {name} | {meant}, meant
        yield given | {meant}, meant
    if len(pairs) > 1:
        yield given - {name for name, _ in pairs} | {meant for _, meant in pairs}, pairs[0][1]


def _helper(restriction: Restriction, timetable: Timetable, train: Train) -> Iterator[_Change]:
    factors = [t.helper_factor for t in restriction.when + restriction.unless if t.helper_factor]
    if train.helper_epa and factors:
        share = figure(train.helper_epa * min(factors))
        rules = (f"{e.content.number} {e.content.title}".strip() for e in helper_rules(timetable))
        named = "; ".join(filter(None, rules))
        words = f"the train meets this limit only because its helper takes {share} tons"
        yield {"helper_epa": None}, f"{words}: check the helper rules{named and f' ({named})'}"
