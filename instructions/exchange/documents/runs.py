"""Works out a subdivision's runs of mileposts from its stations and its equations."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise

from instructions.domain.entry.contents import Run
from instructions.domain.entry.mileposts import MILE, Milepost

from .tables.place_lists import ParsedEquation

# How far past its end stations a line may be taken to go. Farther is a misprint or a branch.
_LONGEST_TAIL = 5 * MILE
# Runs may not share a number, so a run of repeated ones takes this much of its neighbour.
_OVERLAP = MILE // 100
_LONGEST_GAP = 60 * MILE  # between an equation and the nearest station
_MOST_EQUATIONS = 100


@dataclass(frozen=True)
class MilepostSpan:
    first: Milepost
    last: Milepost

    @property
    def low(self) -> int:
        return min(self.first.units, self.last.units)

    @property
    def high(self) -> int:
        return max(self.first.units, self.last.units)

    @property
    def affixes(self) -> tuple[str, str]:
        return self.first.prefix, self.first.suffix

    def meets(self, other: "MilepostSpan") -> bool:
        return self.affixes == other.affixes and self.low <= other.high and other.low <= self.high


@dataclass(frozen=True)
class Mileage:
    spans: tuple[MilepostSpan, ...] = ()
    repeated: tuple[MilepostSpan, ...] = ()  # numbers that occur twice, unmarked in the document

    @property
    def runs(self) -> list[Run]:
        return [Run(from_mp=span.first, to_mp=span.last) for span in self.spans]

    def fit(self, milepost: Milepost) -> Milepost | None:
        """Return the milepost with its prefix, if it names exactly one spot on the line."""
        if not milepost.suffix and any(s.low <= milepost.units <= s.high for s in self.repeated):
            return None
        fitting = {
            replace(milepost, prefix=span.first.prefix)
            for span in self.spans
            if span.low <= milepost.units <= span.high
            and milepost.suffix == span.first.suffix
            and milepost.prefix in ("", span.first.prefix)
        }
        return fitting.pop() if len(fitting) == 1 else None

    def position(self, milepost: Milepost) -> int:
        start = 0
        for span in self.spans:
            if span.meets(MilepostSpan(milepost, milepost)):
                return start + abs(milepost.units - span.first.units)
            start += span.high - span.low
        raise ValueError(f"MP {milepost} is not on the line")


def in_order(positions: Sequence[int]) -> set[int]:
    """Find the indexes of the longest sequence that never goes back."""
    tails: list[int] = []
    lengths = []
    for position in positions:
        length = bisect_right(tails, position)
        tails[length : length + 1] = [position]
        lengths.append(length)
    kept, wanted = set(), len(tails) - 1
    for index in reversed(range(len(positions))):
        if lengths[index] == wanted:
            kept.add(index)
            wanted -= 1
    return kept


def mileage_of(
    stations: Sequence[Milepost], others: Sequence[Milepost], equations: Sequence[ParsedEquation]
) -> Mileage:
    """Work out the line's runs of mileposts. There are none if the line is in doubt."""
    known = stations if len(set(stations)) > 1 else [*stations, *others]
    if len(set(known)) < 2 or len(equations) > _MOST_EQUATIONS:
        return Mileage()
    sides = [side for equation in equations for side in (equation.back, equation.ahead)]
    if known is stations and not all(_is_near(side, known) for side in sides):
        return Mileage()
    rises = [ahead.units > back.units for back, ahead in pairwise(known) if back != ahead]
    # Without stations, the first pair of limits is the best sign of the way down the page.
    rising = sum(rises) * 2 >= len(rises) if known is stations else rises[0]
    sign = 1 if rising else -1
    if not equations:
        spans = [MilepostSpan(*_ends(known, sign, ordered=known is stations))]
    else:
        ordered = known if known is stations else sorted(known, key=lambda mp: sign * mp.units)
        spans = _spans_between(ordered[0], ordered[-1], equations, sign)
    if not spans:
        return Mileage()
    spans[0] = replace(spans[0], first=_farthest(spans[0].first, spans[0].last, others, -sign))
    spans[-1] = replace(spans[-1], last=_farthest(spans[-1].last, spans[-1].first, others, sign))
    spans = [span for span in spans if span.low < span.high]
    if _left_marked(equations):
        backwards = _suffix_repeats(_reversed(spans))
        return replace(backwards, spans=tuple(_reversed(backwards.spans)))
    return _suffix_repeats(spans)


def _is_near(milepost: Milepost, stations: Sequence[Milepost]) -> bool:
    return any(abs(milepost.units - station.units) <= _LONGEST_GAP for station in stations)


def _left_marked(equations: Sequence[ParsedEquation]) -> bool:
    return bool(equations and equations[0].back.suffix and not equations[0].ahead.suffix)


def _reversed(spans: Sequence[MilepostSpan]) -> list[MilepostSpan]:
    return [MilepostSpan(span.last, span.first) for span in reversed(spans)]


def _ends(known: Sequence[Milepost], sign: int, *, ordered: bool) -> tuple[Milepost, Milepost]:
    prefix = Counter(mp.prefix for mp in known).most_common(1)[0][0]
    suffix = Counter(mp.suffix for mp in known).most_common(1)[0][0]
    alike = [mp for mp in known if mp.prefix in ("", prefix) and mp.suffix == suffix] or [known[0]]
    if ordered:
        alike = [alike[at] for at in sorted(in_order([sign * mp.units for mp in alike]))]
    alike.sort(key=lambda mp: sign * mp.units)
    return replace(alike[0], prefix=prefix), replace(alike[-1], prefix=prefix)


def _spans_between(
    start: Milepost, end: Milepost, equations: Sequence[ParsedEquation], sign: int
) -> list[MilepostSpan]:
    """Make the spans between equations, taking each left side as reached first, down the page."""
    listed = [(equation.back, equation.ahead) for equation in equations]
    by_number = sorted(listed, key=lambda pair: sign * pair[0].units)
    for pairs in (listed, by_number):
        ends = [start, *(side for pair in pairs for side in pair), end]
        spans = [_span(*pair) for pair in zip(ends[::2], ends[1::2], strict=True)]
        if all(span and sign * (span.last.units - span.first.units) >= 0 for span in spans):
            return [span for span in spans if span]
    return []


def _span(first: Milepost, last: Milepost) -> MilepostSpan | None:
    if first.prefix and last.prefix and first.prefix != last.prefix:
        return None
    prefix = first.prefix or last.prefix
    suffix = first.suffix if first.suffix == last.suffix else ""
    return MilepostSpan(*(replace(end, prefix=prefix, suffix=suffix) for end in (first, last)))


def _farthest(end: Milepost, inner: Milepost, others: Sequence[Milepost], sign: int) -> Milepost:
    near = [
        replace(mp, prefix=end.prefix)
        for mp in others
        if mp.prefix in ("", end.prefix) and mp.suffix == end.suffix == inner.suffix
        if 0 < sign * (mp.units - end.units) <= _LONGEST_TAIL
    ]
    return max(near, key=lambda mp: sign * mp.units, default=end)


def _suffix_repeats(spans: Sequence[MilepostSpan]) -> Mileage:
    """Give numbers that come round again the suffix X, as railroads do."""
    laid: list[MilepostSpan] = []
    repeated = []
    for span in spans:
        met = [earlier for earlier in laid if earlier.meets(span)]
        if not met:
            laid.append(span)
            continue
        rising = span.last.units > span.first.units
        edge = max(s.high for s in met) + _OVERLAP if rising else min(s.low for s in met) - _OVERLAP
        clear = Milepost(min(max(edge, span.low), span.high), span.first.prefix)
        if laid[-1].first.suffix and laid[-1].last.units == span.first.units:
            laid[-1] = replace(laid[-1], last=replace(clear, suffix=laid[-1].first.suffix))
        else:
            laid.append(MilepostSpan(replace(span.first, suffix="X"), replace(clear, suffix="X")))
            inside = _OVERLAP if rising else -_OVERLAP
            last = replace(clear, units=clear.units - 2 * inside)
            repeated.append(MilepostSpan(span.first, last))
        if clear.units != span.last.units:
            laid.append(MilepostSpan(clear, span.last))
    if any(one.meets(other) for one, other in combinations(laid, 2)):
        return Mileage()
    return Mileage(tuple(laid), tuple(repeated))
