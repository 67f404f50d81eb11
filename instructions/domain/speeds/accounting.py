"""Accounts for every restriction on a route. Nothing is left out anywhere else.

`examine` holds all the grounds for leaving one out on account of where it is or whom it is for.
`account` adds the only other: that the speed is already as low.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from ..entry.contents import Restriction
from ..entry.entries import Entry
from ..timetables.extents import Extent
from .occupancy import Occupancy
from .reaches import Doubt, Reach
from .rulings import Ground, Ruling, strongest
from .segments import Segment, segments_of, touched
from .sites import Site
from .tracks import held_parts, states_track_speed
from .train_facts import Applicability, TrainFacts, at_any_hour

NO_TRACK_SPEED = "no track speed is on record here"


class Examination(NamedTuple):
    """What one restriction does at one site. With no `ground`, it holds the train there, or may."""

    ground: Ground | None
    applies: Applicability | None = None  # to this train at this hour, on whatever track
    figures: Sequence[tuple[Reach, bool]] = ()  # and whether each states the track's speed
    doubts: Sequence[Doubt] = ()
    spare_doubts: Sequence[Doubt] = ()  # they count only if it governs nowhere


@dataclass(frozen=True, slots=True)
class Profile:
    segments: list[Segment]
    check: list[Doubt]
    applying: list[Reach]  # every figure that applies on the route, lowest or not
    rulings: list[Ruling] = field(default_factory=list)  # one for each that is on the route


def account(occupancy: Occupancy, at: datetime) -> Profile:
    """Put each restriction that touches the train's track in exactly one place."""
    found = list(examine_all(occupancy, at))
    figures = without_repeats([figure for _, _, each in found for figure in each.figures])
    segments = segments_of(figures, occupancy.length)
    governing = {reach.entry.id for segment in segments for reach in segment.reaches}

    doubts = [doubt for _, _, each in found for doubt in each.doubts]
    if unrecorded := [segment for segment in segments if segment.mph is None]:
        lowering = (reach for reach, _ in figures if touched(unrecorded, reach, occupancy.length))
        doubts += (Doubt(reach, frozenset(), NO_TRACK_SPEED) for reach in lowering)
    doubts += (d for e, _, each in found if e.id not in governing for d in each.spare_doubts)
    check: dict[int, Doubt] = {}
    for doubt in doubts:
        for segment in touched(segments, doubt.reach, occupancy.length):
            if doubt.matters(segment.mph):
                segment.check.append(doubt)
                check.setdefault(doubt.entry.id, doubt)

    in_order = sorted(check.values(), key=lambda doubt: doubt.reach.start)
    rulings = strongest(
        _ruling(entry, site, each, entry.id in governing, check.get(entry.id))
        for entry, site, each in found
    )
    return Profile(segments, in_order, [reach for reach, _ in figures], rulings)


def examine(
    entry: Entry[Restriction], extent: Extent, site: Site, facts: TrainFacts, local: datetime
) -> Examination:
    """Prove that a restriction cannot hold the train at a site, or else say where it may."""
    restriction, leg = entry.content, site.leg
    whole = site.reach(entry, extent.possible, surely=False)
    if whole is None:
        return Examination(Ground.OFF_ROUTE)
    if restriction.direction and not _faces_train(entry, site):
        return Examination(Ground.OTHER_DIRECTION)
    if restriction.train not in (None, facts.train.kind):
        return Examination(Ground.OTHER_CLASS)
    applies = facts.decide(restriction, leg.timetable, local)
    if applies is None and not _applies_at_some_hour(restriction, site, facts, local):
        return Examination(Ground.OTHER_TRAINS)
    parts = held_parts(restriction.track, site.track, leg, extent.possible)
    reaches = (site.reach(entry, part, surely=False) for part in parts)
    possible = [whole] if parts == [extent.possible] else list(filter(None, reaches))
    if not possible:
        return Examination(Ground.OTHER_TRACK, applies)
    if applies is None:
        return Examination(Ground.OUTSIDE_HOURS)

    figures = []
    if site.sure and extent.certain and restriction.speed is not None and not applies.doubt:
        figures = [
            (reach, states_track_speed(restriction, site.track, leg, part) and site.states_speed)
            for part in held_parts(restriction.track, site.track, leg, extent.certain)
            if (reach := site.reach(entry, part, surely=True))
        ]
    return _with_doubts(Examination(None, applies, figures), possible, extent, site, facts)


def examine_all(
    occupancy: Occupancy, at: datetime
) -> Iterator[tuple[Entry[Restriction], Site, Examination]]:
    """Examine each restriction at each site that it touches."""
    for site in occupancy.sites:
        local = at.astimezone(site.leg.timetable.zone)
        for entry, extent in site.nearby():
            found = examine(entry, extent, site, occupancy.facts, local)
            if found.ground is not Ground.OFF_ROUTE:
                yield entry, site, found


def _ruling(
    entry: Entry[Restriction], site: Site, found: Examination, governs: bool, doubt: Doubt | None
) -> Ruling:
    if doubt:
        return Ruling(entry, doubt.reach.leg, Ground.UNSETTLED, doubt.reason, doubt.needs)
    ground = found.ground or (Ground.LOWEST if governs else Ground.NOT_LOWEST)
    needs = found.applies.needs if found.applies else frozenset()
    return Ruling(entry, site.home, ground, ground.words, needs, site.shows(entry))


def _faces_train(entry: Entry[Restriction], site: Site) -> bool:
    """Tell whether a one-way restriction is for the way that the train moves.

    A subdivision's own entry, in a direction that it no longer has, is held to both ways.
    """
    heading = site.leg.line.heading(entry.content.direction or "")
    return entry.scope.kind == "subdivision" if heading is None else site.runs(heading)


def _applies_at_some_hour(
    restriction: Restriction, site: Site, facts: TrainFacts, local: datetime
) -> bool:
    return (
        restriction.timed
        and facts.decide(at_any_hour(restriction), site.leg.timetable, local) is not None
    )


def _with_doubts(
    found: Examination, possible: list[Reach], extent: Extent, site: Site, facts: TrainFacts
) -> Examination:
    """Add a doubt wherever the restriction may ask more of the train than its figures say."""
    assert found.applies is not None
    restriction, (needs, unsure) = possible[0].entry.content, found.applies
    widen = site.clearance.vague_junctions.widen
    widened = [widen(e, at_junction=site.at_junction, length=facts.length) for e in possible]
    possible = [reach for reach, _ in widened]
    vague = next((reason for _, reason in widened if reason), "")
    if site.doubt or unsure or extent.doubt or restriction.beyond_figure or vague:
        reasons = (site.doubt, facts.lacking(site.needs), unsure, extent.doubt or vague)
        reason = "; ".join(filter(None, dict.fromkeys([*reasons, *own_reasons(restriction)])))
        needs |= site.needs
        spare = all(map(site.repeats, possible)) and not (restriction.beyond_figure or vague)
    elif [reach.clear for reach in possible] != [reach.clear for reach, _ in found.figures]:
        needs = frozenset({"length_ft"} if facts.length_in_doubt else ())
        held = "it may still apply until the rear is clear"
        reason = "; ".join(filter(None, (held, facts.lacking(needs))))
        # Where it governs, the sheet says to hold its speed, unless it has a length to go by.
        spare = not (facts.length_in_doubt and facts.length)
    else:
        return found
    doubts = [Doubt(reach, needs, reason) for reach in possible]
    return found._replace(spare_doubts=doubts) if spare else found._replace(doubts=doubts)


def own_reasons(restriction: Restriction) -> list[str]:
    """Say why keeping to a figure would not be enough to obey a restriction."""
    named = restriction.named_speed.removesuffix(" speed")
    reasons = {
        "it has no figure on record": restriction.no_figure,
        f"the rule for {named} speed applies": named,
        "these are work limits": restriction.work_limits,
        "it calls for a stop": restriction.stop and not restriction.work_limits,
    }
    return [words for words, applies in reasons.items() if applies]


def without_repeats(figures: list[tuple[Reach, bool]]) -> list[tuple[Reach, bool]]:
    """Drop each reach that lies within an earlier one of the same restriction."""
    earlier: dict[int, list[Reach]] = {}
    kept = []
    for reach, states in figures:
        same = earlier.setdefault(reach.entry.id, [])
        if not any(e.start <= reach.start and reach.end <= e.end for e in same):
            same.append(reach)
            kept.append((reach, states))
    return kept
