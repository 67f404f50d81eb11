"""Shows the speed at one milepost by the short sheet's rule: an unknown is larger than a figure."""

from typing import NamedTuple

from ..speeds.governing import Answer
from ..speeds.reaches import Leg
from ..text.markdown import one_line
from .in_words import SHORT_TEXT, stand_ins_on
from .limits import Standing, large_word, limits_line, standing
from .lines import UNKNOWN
from .phrases import named_speed

_MOST_NAMED = 3


class ShownSpeed(NamedTuple):
    unknown: str  # what is open here and may be lower, to be set larger than the figure
    starred: bool
    limits: str
    word: str = UNKNOWN  # stands before `unknown`, in the figure's place


def shown_speed(answer: Answer, point: Leg | None = None) -> ShownSpeed:
    """Choose what is set large. With `point`, what is there only in words counts too."""
    here = [doubt for doubt in answer.check if standing(doubt) is Standing.HERE]
    worded = _in_words(point, answer.mph) if point else []
    names = list(dict.fromkeys([*worded, *(named_speed(doubt.entry.content) for doubt in here)]))
    more = [f"{len(names) - _MOST_NAMED} more to check"] if names[_MOST_NAMED:] else []
    # With no speed, or a prohibition, there is no figure to mistake for permission.
    unknown = "; ".join([*names[:_MOST_NAMED], *more]) if answer.mph else ""
    stars = any(standing(doubt).stars for doubt in answer.check)
    starred = bool(answer.mph and stars and not unknown)
    ahead = [doubt for doubt in here if doubt.reach.end >= 0]  # not only under the rear
    return ShownSpeed(unknown, starred, limits_line(answer.check), large_word(here, ahead))


def _in_words(point: Leg, mph: int | None) -> list[str]:
    found = (
        e.content
        for e, at in stand_ins_on(point)
        if at.possible.low <= point.start <= at.possible.high
    )
    return [
        ": ".join(filter(None, (each.name, one_line(each.text) * (len(each.text) <= SHORT_TEXT))))
        for each in found
        if not (each.mph and mph and each.mph >= mph)
    ]
