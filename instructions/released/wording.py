"""The separate wordings of an entry, as the release had them. Equipment now has its name."""

from collections.abc import Iterator, Mapping

from instructions.domain.entry.contents import (
    Content,
    Facts,
    Feature,
    Located,
    Restriction,
    Rule,
    Station,
    Territory,
)
from instructions.domain.text.description import describe
from instructions.domain.text.details import name_says_type
from instructions.domain.text.rule_numbers import action_words
from instructions.domain.text.wording import direction_words, sentence, track_words, type_words


def full_words(content: Content, equipment: Mapping[str, str] | None = None) -> str:
    return describe(content, Facts(equipment=dict(equipment or {}))).in_full


def particulars(content: Content) -> list[str]:
    """List the few details that the release gave, in its words."""
    phrases = [*_own_particulars(content)]
    if isinstance(content, Located):
        phrases += describe(Rule(direction=content.direction, track=content.track)).details.values()
    return [sentence(phrase) for phrase in phrases if phrase]


def _own_particulars(content: Content) -> Iterator[str]:
    match content:
        case Station():
            yield f"siding {content.siding_ft:,} feet" if content.siding_ft else ""
            yield content.control_point and f"control point {content.control_point}"
            yield " ".join(content.symbols)
        case Territory():
            if content.type != "other" or not content.name:
                yield f"{type_words(content.type)} {content.track_class or ''}".strip()
            yield f"tracks {', '.join(content.tracks)}" if content.tracks else ""
            yield content.owner and f"owner: {content.owner}"
        case Feature():
            yield "" if name_says_type(content) else type_words(content.type)
            yield content.symbol and f"symbol {content.symbol}"
            yield content.number and f"number {content.number}"
        case Rule():
            yield action_words(content)
        case Facts():
            yield describe(content).details.get("radio", "")
    if isinstance(content, Territory | Rule) and content.rulebook:
        yield f"rulebook: {content.rulebook}"


def title_of(content: Content) -> str:
    return describe(content).title


def details_of(
    content: Located, equipment: Mapping[str, str], *, placed: bool = False
) -> Iterator[str]:
    """Yield where it is, for whom, and the few details that the release gave, in its order."""
    said = describe(content, Facts(equipment=dict(equipment)))
    where = sentence(said.place or "everywhere")
    if isinstance(content, Restriction):
        yield f"{where}, for {said.whom}"
        yield from (said.details[name] for name in ("in_charge", "flag_mp") if name in said.details)
        if content.no_figure and content.source_note:
            yield content.source_note
        return
    only = direction_words(content.direction or ""), track_words(content.track)
    if where not in (f"MP {content.mp}", content.station) or any(only) or not placed:
        yield ", ".join(filter(None, (where, *only)))
    if isinstance(content, Territory) and (content.tracks or content.owner):
        yield ", ".join(filter(None, (content.owner, *map(track_words, content.tracks))))
