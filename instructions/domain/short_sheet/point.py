"""Shows the speed at one milepost by the short sheet's rule: an unknown is larger than a figure."""

from typing import NamedTuple

from ..speeds.governing import Answer
from .limits import Standing, limits_line, standing
from .phrases import named_speed

_MOST_NAMED = 3


class ShownSpeed(NamedTuple):
    unknown: str  # what is open here and may be lower, to be set larger than the figure
    starred: bool
    limits: str


def shown_speed(answer: Answer) -> ShownSpeed:
    here = (doubt for doubt in answer.check if standing(doubt) is Standing.HERE)
    names = list(dict.fromkeys(named_speed(doubt.entry.content) for doubt in here))
    more = [f"{len(names) - _MOST_NAMED} more to check"] if names[_MOST_NAMED:] else []
    # With no speed, or a prohibition, there is no figure to mistake for permission.
    unknown = "; ".join([*names[:_MOST_NAMED], *more]) if answer.mph else ""
    stars = any(standing(doubt).stars for doubt in answer.check)
    return ShownSpeed(
        unknown, bool(answer.mph and stars and not unknown), limits_line(answer.check)
    )
