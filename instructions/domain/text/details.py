"""What an entry says beyond its name, place and text, as short phrases for a table's cell."""

from collections.abc import Iterator

from ..entry.contents import Content, Facts, Feature, Located, Rule, Station, Territory
from .rule_numbers import action_words
from .wording import direction_words, sentence, track_words, type_words


def detail_phrases(content: Content) -> list[str]:
    phrases = list(_own(content))
    if isinstance(content, Located):
        phrases.append(f"{direction_words(content.direction)} only" if content.direction else "")
        phrases.append(content.track and f"on {track_words(content.track)}")
    return [sentence(phrase) for phrase in phrases if phrase]


def name_says_type(feature: Feature) -> bool:
    """As "Hot box detector" does. A feature of no type has only its name."""
    if feature.type == "other":
        return bool(feature.name)
    return type_words(feature.type).casefold() in feature.name.casefold()


def _own(content: Content) -> Iterator[str]:
    match content:
        case Territory():
            yield _type(content, content.track_class)
            yield "tracks " + ", ".join(content.tracks) if content.tracks else ""
            yield content.owner and f"owner: {content.owner}"
            yield f"rulebook: {content.rulebook}" if content.rulebook else ""
        case Feature():
            yield "" if name_says_type(content) else _type(content)
            yield content.symbol and f"symbol {content.symbol}"
            yield content.number and f"number {content.number}"
        case Rule():
            yield action_words(content)
            yield f"rulebook: {content.rulebook}" if content.rulebook else ""
        case Station():
            yield f"siding {content.siding_ft:,} feet" if content.siding_ft else ""
            yield content.control_point and f"control point {content.control_point}"
            yield " ".join(content.symbols)
        case Facts():
            yield "radio: " + "; ".join(content.radio) if content.radio else ""


def _type(content: Territory | Feature, grade: int | None = None) -> str:
    if content.type == "other" and content.name:
        return ""
    return f"{type_words(content.type)} {grade or ''}".strip()
