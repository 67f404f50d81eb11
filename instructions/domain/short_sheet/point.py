"""Shows the speed at one milepost by the short sheet's rule: an unknown is larger than a figure."""

from typing import NamedTuple

from ..entry.contents import Restriction
from ..speeds.governing import Answer
from ..speeds.in_words import SHORT_TEXT
from ..text.markdown import one_line
from .limits import Standing, large_word, limits_line, standing
from .lines import UNKNOWN
from .phrases import named_speed

_MOST_NAMED = 3


class ShownSpeed(NamedTuple):
    unknown: str  # what is open here and may be lower, to be set larger than the figure
    starred: bool
    limits: str
    word: str = UNKNOWN  # stands before `unknown`, in the figure's place


def shown_speed(answer: Answer) -> ShownSpeed:
    in_words = [each.doubt for each in answer.in_words]
    here = [doubt for doubt in answer.check if standing(doubt) is Standing.HERE]
    worded = [_quoted(each.entry.content) for each in in_words if standing(each) is Standing.HERE]
    names = list(dict.fromkeys([*worded, *(named_speed(doubt.entry.content) for doubt in here)]))
    more = [f"{len(names) - _MOST_NAMED} more to check"] if names[_MOST_NAMED:] else []
    # With no speed, or a prohibition, there is no figure to mistake for permission.
    unknown = "; ".join([*names[:_MOST_NAMED], *more]) if answer.mph else ""
    stars = any(standing(doubt).stars for doubt in (*answer.check, *in_words))
    starred = bool(answer.mph and stars and not unknown)
    ahead = [doubt for doubt in here if doubt.reach.end >= 0]  # not only under the rear
    return ShownSpeed(unknown, starred, limits_line(answer.check), large_word(here, ahead))


def _quoted(worded: Restriction) -> str:
    text = one_line(worded.text) if len(worded.text) <= SHORT_TEXT else ""
    return ": ".join(filter(None, (worded.name, text))) or "An instruction in words"
