"""What a crew is told in words about its route and its train, beside the list of speeds."""

from collections.abc import Iterator

from ..speeds.accounting import Profile
from ..speeds.junctions import ChangeOfLine
from ..speeds.occupancy import Occupancy
from ..text.wording import sentence


def train_notes(occupancy: Occupancy, origin: str) -> Iterator[str]:
    """Yield the facts that disagree, and what is not known of where the rear is."""
    for each in occupancy.facts.contradictions:
        yield f"{sentence(each.words)}, so no restriction is lifted by them. Correct them."
    unknown = occupancy.facts.train.length_ft is None
    if unknown:
        yield "No train length was given, so each speed is for the head end."
    if titles := list(dict.fromkeys(leg.title for leg in occupancy.rear_lines)):
        lines = " or ".join(filter(None, (", ".join(titles[:-1]), titles[-1])))
        yield f"At {origin} the rear may be on {lines}."
    elif occupancy.rear_may_be_off_line and not unknown:
        yield (
            f"At {origin} the rear of the train may be on track that this sheet does not cover. "
            "Obey any restriction there until the rear is clear."
        )


def junction_notes(change: ChangeOfLine, run: int, profile: Profile) -> Iterator[str]:
    """Yield that the train must reverse at a junction, and that its turnout has no speed."""
    if change.reverses_on_arrival or change.reverses_onward:
        yield (
            f"The train must reverse at {change.name}: the junction faces the other way. "
            "Pull past until the rear is clear of the switch."
        )
    reaches = (*profile.applying, *(doubt.reach for doubt in profile.check))
    turnouts = (
        r for r in reaches if r.entry.content.track == "turnout" and r.start <= run <= r.end
    )
    if change.diverges and not any(turnouts):
        yield f"The route diverges at {change.name}, where no turnout speed is on record."
