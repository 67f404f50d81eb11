"""The words of an entry's row in a short timetable, on screen and on paper."""

from ..entry.contents import Feature, Restriction, Territory
from .description import Description
from .wording import sentence, track_words, trains_words, type_words


def where_words(content: Restriction, said: Description) -> str:
    """Give a restriction's place with its track: a siding's speed must not read as the main's."""
    if not content.track:
        return sentence(said.place)
    placed = content.limits or content.place or content.line or content.somewhere
    track = f"on {track_words(content.track)}"
    return sentence(f"{said.place}, {track}" if placed else track)


def name_words(content: Restriction, said: Description) -> str:
    """Give a restriction's name, unless its place already says it."""
    where = f" {where_words(content, said)} ".replace(",", "").casefold()
    return "" if f" {content.name} ".casefold() in where else content.name


def whom_in_short(content: Restriction, said: Description) -> str:
    """Say whom a restriction is for, less its track. Nothing is said where that is every train."""
    trains = trains_words(content)
    if not said.whom.startswith(trains):
        return sentence(said.whom)
    rest = said.whom.removeprefix(trains)
    if not (content.direction or content.train):
        return sentence(rest.lstrip(", "))
    return sentence(trains.removesuffix(f" on {track_words(content.track)}") + rest)


def what_words(content: Feature | Territory, said: Description, heading: str = "") -> list[str]:
    """Say what is at a place. A named feature's type is left to a heading that gives it."""
    title = said.title
    kind = type_words(content.type).casefold()
    if isinstance(content, Feature) and content.name and kind in heading.casefold():
        title = f"{content.name} {content.symbol}".strip()
    elif (
        isinstance(content, Territory)
        and not content.track_class
        and kind in content.name.casefold()
    ):
        title = content.name
    return [title, *said.details_without("type", "symbol")]
