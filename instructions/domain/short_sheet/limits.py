"""Sorts what is left to check by how it shows, and puts what awaits a fact into one line."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from enum import Enum, auto

from ..entry.conditions import FACTS, FIGURES, Bound, Condition
from ..entry.contents import Restriction
from ..speeds.reaches import Doubt
from ..text.wording import figure
from .lines import STOP, UNKNOWN
from .phrases import asks

_UNITS = FIGURES | {"length_ft": "ft of train", "heaviest_car_tons": "tons a car"}
_TOPICS = FACTS | {"against_current": "direction of traffic"}


class Standing(Enum):
    """How something that is left to check shows beside a speed."""

    HERE = auto()  # it has a place: the unknown is set large there, and the figure small
    SOMEWHERE = auto()  # its place is only in words: figures are starred
    FOR_SOME_TRAINS = auto()  # a speed with no place, which awaits a fact: figures are starred
    LIMIT = auto()  # a limit on the whole train, which awaits a fact: settled before leaving

    @property
    def awaits_fact(self) -> bool:
        return self in (Standing.FOR_SOME_TRAINS, Standing.LIMIT)

    @property
    def stars(self) -> bool:
        return self in (Standing.SOMEWHERE, Standing.FOR_SOME_TRAINS)


def standing(doubt: Doubt) -> Standing:
    content = doubt.entry.content
    if doubt.entry.temporary and content.limits:
        return Standing.HERE
    awaits = doubt.needs and awaited(doubt)
    if awaits and content.prohibited:
        return Standing.LIMIT
    if content.limits:
        return Standing.HERE
    if awaits:
        return Standing.FOR_SOME_TRAINS
    return Standing.SOMEWHERE if content.place or content.somewhere else Standing.HERE


def large_word(checks: Sequence[Doubt], ahead: Sequence[Doubt]) -> str:
    """Give what stands in place of a figure that checks leave open. Those `ahead` begin here."""
    if any(map(_stops_train, ahead)):
        return STOP
    return "Work" if any(doubt.entry.content.work_limits for doubt in checks) else UNKNOWN


def _stops_train(doubt: Doubt) -> bool:
    """Tell whether it stops the train, or closes its track by order, whatever the train is."""
    entry, content = doubt.entry, doubt.entry.content
    closes = content.prohibited and (entry.temporary or entry.bulletin.kind != "timetable")
    placed = bool(content.limits) and not content.somewhere
    return (content.stop or closes) and placed and not awaited(doubt)


def awaited(doubt: Doubt) -> frozenset[str]:
    """Give the facts that would tell whether a restriction is for this train at all."""
    return doubt.needs & {fact for test in doubt.entry.content.when for fact in test.facts}


def limits_line(doubts: Iterable[Doubt]) -> str:
    """Sum up what awaits a fact: "158 tons a car, 34 axles of power. Flangers: 35 mph"."""
    lowest: dict[str, tuple[Decimal, bool]] = {}
    others: dict[str, list[Restriction]] = {}
    for doubt in doubts:
        content = doubt.entry.content
        # An order's limit has its line in the table too, but the consist is checked against these.
        if not (standing(doubt).awaits_fact or (content.prohibited and awaited(doubt))):
            continue
        for test in content.when:
            fact = next((f for f in FACTS if f in doubt.needs and f in test.facts), None)
            if fact and content.prohibited and (most := _most_allowed(test)):
                lowest[fact] = min(lowest.get(fact, most), most)
            elif fact:
                others.setdefault(fact, []).append(content)
    figures = ", ".join(
        f"{'' if inclusive else 'under '}{figure(most)} {_UNITS[fact]}"
        for fact, (most, inclusive) in lowest.items()
    )
    return ". ".join(filter(None, (figures, *(_worst(*each) for each in others.items()))))


def _most_allowed(test: Condition) -> tuple[Decimal, bool] | None:
    """Give the most of one fact that passes a plain test, and whether just that much does."""
    bound = getattr(test, test.facts[0]) if len(test.facts) == 1 else None
    if not isinstance(bound, Bound):
        return None
    low, high = bound.ends
    return (low, bound.over is not None) if low is not None and high is None else None


def _worst(fact: str, restrictions: list[Restriction]) -> str:
    """Name the one restriction that awaits a fact, or say the most that several could ask."""
    first = restrictions[0]
    if first.name and len({(each.name, asks(each)) for each in restrictions}) == 1:
        # The name of a place would read as a ban on every train.
        depends = f", depending on {_TOPICS[fact]}" * bool(first.limits or first.prohibited)
        return f"{first.name.removesuffix('.')}: {asks(first)}{depends}"
    return f"Depending on {_TOPICS[fact]}: {at_worst(restrictions)}"


def at_worst(restrictions: Sequence[Restriction]) -> str:
    figures = [each.mph for each in restrictions if each.mph]
    worst = {
        f"as low as {min(figures, default=0)} mph": bool(figures),
        "no figure on record": any(each.no_figure for each in restrictions),
        "special handling": any(each.named_speed or each.work_limits for each in restrictions),
        "not allowed": any(each.prohibited for each in restrictions),
    }
    *others, last = [words for words, applies in worst.items() if applies] or [""]
    return f"{', '.join(others)}, or {last}" if others else last
