"""Finds the defined terms in a text, and the instructions that it names by number alone."""

import re
from collections.abc import Iterable

from ..entry.contents import Restriction, Rule
from ..entry.entries import ScopeName
from ..memo import remember
from ..timetables.timetable import Timetable

# Every book gives these its own meaning, so they are looked up whatever the books hold today.
_NAMED_SPEEDS = ("restricted", "reduced", "low", "slow", "medium", "limited")


def speed_term(named_speed: str) -> str:
    return named_speed if named_speed.casefold().endswith("speed") else f"{named_speed} speed"


def _any_of(phrases: Iterable[str], flags: int = 0) -> re.Pattern[str]:
    longest_first = sorted(set(phrases), key=lambda phrase: (-len(phrase), phrase))
    choices = (r"\s+".join(map(re.escape, phrase.split())) for phrase in longest_first)
    return re.compile(rf"(?<![\w-])(?:{'|'.join(choices) or '(?!)'})(?![\w-])", flags)


def term_pattern(terms: Iterable[str] = ()) -> re.Pattern[str]:
    """Compile a pattern for defined terms. Single words ("block") are too common to link."""
    phrases = (term for term in terms if len(term.split()) > 1)
    return _any_of([*map(speed_term, _NAMED_SPEEDS), *phrases], re.IGNORECASE)


def terms_of(timetable: Timetable) -> re.Pattern[str]:
    def build() -> re.Pattern[str]:
        rules = (entry.content for entry in timetable.of(Rule))
        defined = (rule.title for rule in rules if rule.type == "definition")
        named = (entry.content.named_speed for entry in timetable.of(Restriction))
        return term_pattern([*defined, *map(speed_term, filter(None, named))])

    return remember(timetable.memo, "terms", build)


def items_of(timetable: Timetable) -> tuple[re.Pattern[str], dict[str, ScopeName]]:
    """Return a pattern for unmistakable instruction numbers such as SI-12, and each one's scope."""

    def build() -> tuple[re.Pattern[str], dict[str, ScopeName]]:
        scopes = {
            entry.content.number: entry.scope
            for entry in reversed(timetable.rules)
            if entry.content.type == "instruction"
            and re.fullmatch(r"[A-Z]{2,4}-\d+", entry.content.number)
        }
        return _any_of(scopes), scopes

    return remember(timetable.memo, "items", build)
