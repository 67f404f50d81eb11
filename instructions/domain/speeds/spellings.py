"""Reads the names of engines and equipment as people write them, and finds what they may mean."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from difflib import SequenceMatcher

from ..entry.conditions import comparable

_SEPARATORS = re.compile(r"(?:[\s/\\+&;|:]|\band\b)+")
_CLASS = re.compile(r"[^\W\d]+\d")  # letters, then a digit: how an engine class starts
_ROAD_NUMBER = re.compile(r"\s*[a-z]{2,4}[\s#]+(\d{3,5})\s*")
_LOOK_ALIKE = str.maketrans("oilzsb", "011258")
_ALIKE = 0.8  # of the letters of two names


def plain_name(name: str) -> str:
    """Reduce a name to what is compared. Full-width letters and accents make no difference."""
    return comparable(unicodedata.normalize("NFKD", name))


def engines_in(written: str, known: Collection[str]) -> list[str]:
    """Split "SD45 GP9" or "SD45/GP9" into classes. `known` holds the timetable's plain names.

    It stays whole unless every word of it is then part of something that looks like a class.
    Of initials and a road number, only the number is kept.
    """
    if (unit := _ROAD_NUMBER.fullmatch(written.casefold())) and plain_name(written) not in known:
        return [unit[1]]
    words = [plain_name(word) for word in _SEPARATORS.split(written.casefold())]
    classes, unknown, start = [], [""], 0
    while start < len(words):
        ends = range(min(len(words), start + 4), start, -1)
        end = next((end for end in ends if "".join(words[start:end]) in known), None)
        if end:
            classes.append("".join(words[start:end]))
            unknown.append("")
        else:
            unknown[-1] += words[start]
        start = end or start + 1
    others = list(filter(None, unknown))
    return classes + others if all(map(_CLASS.match, others)) else [plain_name(written)]


def resembles(one: str, other: str) -> bool:
    """Tell whether two plain names may mean the same: SD45 and SD45-2, or crane and cranes."""
    one, other = map(_without_dash, (one, other))
    short, long = sorted((name.translate(_LOOK_ALIKE) for name in (one, other)), key=len)
    if len(short) > 1 and short in long:
        return True
    (digits, letters), (other_digits, other_letters) = map(_digits_and_letters, (one, other))
    if len(digits) > 2 and sorted(digits) == sorted(other_digits):
        return True  # a model's figures in another order, as in C44-9W and Dash 9-44CW
    if digits != other_digits or not (letters and other_letters):
        return False
    alike = SequenceMatcher(None, letters, other_letters).ratio()
    return sorted(letters) == sorted(other_letters) or alike >= (0.66 if digits else _ALIKE)


def _without_dash(name: str) -> str:
    """Drop the spoken hyphen of "SD40 Dash 2"."""
    return name.replace("dash", "") or name


def _digits_and_letters(name: str) -> tuple[str, str]:
    return re.sub(r"\D", "", name), re.sub(r"\d", "", name)


def engine_mix_ups(
    given: Collection[str], tested: Collection[str], known: Collection[str]
) -> Iterator[tuple[str, str]]:
    """Pair each class that the timetable does not know with each tested one that it may mean."""
    for name in sorted(given):
        if name not in known:
            no_class = name.isalpha() or _without_dash(name).isdigit()  # "unknown", or a number
            yield from ((name, e) for e in tested if no_class or resembles(name, plain_name(e)))


def equipment_mix_ups(
    given: Collection[str], tested: Collection[str], declared: Collection[str]
) -> Iterator[tuple[str, str]]:
    """Pair each kind of equipment given with each tested one that may mean it.

    Two declared kinds are distinct. One that is undeclared, and like none that is, may be any.
    """
    for each in tested:
        plain = plain_name(each)
        adrift = declared and not any(plain == d or resembles(plain, d) for d in declared)
        for name in sorted(given):
            distinct = name in declared and plain in declared
            unsure = resembles(name, plain) or (adrift and name in declared)
            if name != plain and unsure and not distinct:
                yield name, each
