"""What is left to check, gathered by the fact about the train that would settle it.

A train about which little was said has dozens of such restrictions, and most will spare it. In one
list they would bury the few that hold every train.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from ..entry.conditions import FACTS
from ..entry.contents import Content, Restriction
from ..entry.entries import Entry
from ..speeds.reaches import Doubt
from .rows import TripRow

Check = TypeVar("Check", TripRow, Doubt)


@dataclass(frozen=True)
class ChecksByMissingFact(Generic[Check]):
    checks: list[Check]

    @property
    def facts(self) -> str:
        needs = {fact for check in self.checks for fact in check.needs}
        return ", ".join(words for fact, words in FACTS.items() if fact in needs)

    @property
    def worst(self) -> str:
        """The most that they could ask of the train."""
        contents = (entry.content for check in self.checks for entry in _entries(check))
        speeds = {each.speed for each in contents if isinstance(each, Restriction)}
        if 0 in speeds:
            return "not allowed"
        limits = [f"{min(figures)} mph"] if (figures := set(filter(None, speeds))) else []
        limits += ["a speed not given in mph"] * (None in speeds)
        return " or ".join(limits)


def checks_shown_in_full(checks: Iterable[Check]) -> list[Check]:
    """List those that are read in full: no fact would settle them, or they are temporary."""
    return [check for check in checks if not _awaits(check)]


def awaiting(checks: Iterable[Check]) -> list[ChecksByMissingFact[Check]]:
    """Group all the others, each under the first fact that it needs."""
    groups: dict[str, list[Check]] = {fact: [] for fact in FACTS}
    for check in checks:
        if _awaits(check):
            groups[next(fact for fact in FACTS if fact in check.needs)].append(check)
    return [ChecksByMissingFact(group) for group in groups.values() if group]


def _awaits(check: TripRow | Doubt) -> bool:
    return bool(check.needs) and not any(entry.temporary for entry in _entries(check))


def _entries(check: TripRow | Doubt) -> tuple[Entry[Content], ...]:
    return check.entries if isinstance(check, TripRow) else (check.entry,)
