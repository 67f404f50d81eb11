"""The separate wordings of an entry, each now a layout of its one description."""

from collections.abc import Iterator, Mapping

from instructions.domain.entry.contents import Content, Facts, Located, Restriction, Rule
from instructions.domain.text.description import describe
from instructions.domain.trips.rows import detail_lines


def full_words(content: Content, equipment: Mapping[str, str] | None = None) -> str:
    return describe(content, Facts(equipment=dict(equipment or {}))).in_full


def particulars(content: Content) -> list[str]:
    if isinstance(content, Restriction):  # its description says these with its trains
        content = Rule(direction=content.direction, track=content.track)
    return list(describe(content).details.values())


def title_of(content: Content) -> str:
    return describe(content).title


def details_of(
    content: Located, equipment: Mapping[str, str], *, placed: bool = False
) -> Iterator[str]:
    said = describe(content, Facts(equipment=dict(equipment)))
    return detail_lines(content, said, placed=placed)
