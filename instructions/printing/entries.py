"""Entries on paper: restrictions and places in tables, rules as text."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from instructions.domain.entry.contents import Restriction, Rule
from instructions.domain.entry.entries import Entry
from instructions.domain.text.description import describe
from instructions.domain.text.signal_aspects import aspect_svg, aspect_words
from instructions.domain.text.wording import (
    mph_words,
    sentence,
    speed_words,
    track_words,
)

from .blocks import (
    SPEED_COLUMN,
    Block,
    Group,
    Heading,
    Paragraph,
    Pictures,
    Row,
    Span,
    column,
    say,
    span,
    table,
)
from .context import PrintContext, cite, use_print_font
from .markdown import prose

_ASPECT_WIDTH = 42  # points, at which its plate is in the smallest type
_LONG_CONDITION = 300


def any_entries(entries: Sequence[Entry[Any]], setting: PrintContext) -> list[Block]:
    """Lay out entries of every kind, restrictions first. None is left out."""

    def of(*kinds: str) -> list[Entry[Any]]:
        return [entry for entry in entries if entry.content.kind in kinds]

    setting = replace(setting, in_sections=False)
    others = [
        [
            *say(*setting.tags(entry), describe(entry.content, setting).in_full),
            *setting.hours(entry),
        ]
        for entry in of("facts", "run", "station")
    ]
    return [
        *restrictions(of("restriction"), setting),
        *places(of("territory", "feature"), setting),
        *(Group(blocks) for blocks in others),
        *(rule(entry, setting) for entry in of("rule")),
    ]


def speed(restriction: Restriction) -> list[Block]:
    """Lay out a speed as a large figure, or as the words that stand in for one."""
    words = [w for w in speed_words(restriction).split(", ") if w != mph_words(restriction.mph)]
    stops = restriction.prohibited or restriction.stop
    return [
        *say(span(restriction.mph or "", "figure")),
        *say(span(sentence(", ".join(words)), "stop" if stops else "bold")),
    ]


def struck(blocks: list[Block]) -> list[Block]:
    return [
        replace(block, spans=[Span(s.text, (*s.styles, "struck")) for s in block.spans])
        if isinstance(block, Paragraph)
        else block
        for block in blocks
    ]


def remarks(entry: Entry[Any], setting: PrintContext) -> list[Block]:
    """Lay out an entry's text, its notes and its hours."""
    said = describe(entry.content)
    shown = ("printed_miles_to_next", "under" if setting.in_sections else "")
    notes = (words for name, words in said.notes.items() if name not in shown)
    return [
        *prose(said.text),
        *say(span(". ".join(notes), "small", "italic")),
        *setting.hours(entry),
    ]


def citation(entry: Entry[Any], setting: PrintContext) -> str:
    """Abbreviate an entry's bulletin. The short form leaves that to `PrintContext.hours`."""
    return "" if setting.short else cite(entry.bulletin)


def cited(entry: Entry[Any]) -> list[Block]:
    return say(span(cite(entry.bulletin), "small"))


def restrictions(entries: Sequence[Entry[Restriction]], setting: PrintContext) -> list[Block]:
    described = [describe(entry.content, setting) for entry in entries]
    # Long conditions need the whole width, to stay on one page with their speed.
    merged = setting.paper.narrow or any(len(said.whom) > _LONG_CONDITION for said in described)
    rows = []
    for entry, said in zip(entries, described, strict=True):
        content = entry.content
        # A siding's speed must not read as the main track's.
        track = content.track and f", on {track_words(content.track)}"
        place = span(sentence(said.place) + track, "bold")
        where = say(*setting.tags(entry)) + say(place) + say(content.name)
        whom = sentence(said.whom).replace("; or ", ";\nor ")
        terms = say(*(f"{words}." for words in (whom, *said.details.values())))
        terms += remarks(entry, setting)
        figure = struck(speed(content)) if entry.id in setting.voided else speed(content)
        middle = [where + terms] if merged else [where, terms]
        rows.append(
            Row(
                [figure, *middle, say(span(citation(entry, setting), "small"))],
                setting.marks(entry),
            )
        )
    names = ["Where, and for which trains"] if merged else ["Where", "Applies to"]
    columns = [SPEED_COLUMN, *(column(name, grows=True) for name in names), column("By")]
    return table(columns, rows)


def places(entries: Sequence[Entry[Any]], setting: PrintContext) -> list[Block]:
    """Lay out territories and features as a table."""
    rows = []
    for entry in entries:
        said = describe(entry.content, setting)
        where = say(*setting.tags(entry), span(sentence(said.place), "bold"))
        what = say(". ".join(filter(None, [entry.content.name, *said.details.values()])))
        what += remarks(entry, setting)
        by = say(span(citation(entry, setting), "small"))
        rows.append(Row([where, what, by], setting.marks(entry)))
    return table([column("Where"), column("What", grows=True), column("By")], rows)


def rule(entry: Entry[Rule], setting: PrintContext, level: int = 3) -> Group:
    content, said = entry.content, describe(entry.content, setting)
    typed = "type" if entry.scope.kind == "rulebook" else ""  # a book has nothing but rules
    place = "" if setting.short and said.place == content.title else sentence(said.place)
    facts = [place, *said.details_without("aspects", "needs_review", typed)]
    title = "  ".join(filter(None, (content.number, content.title)))
    blocks: list[Block] = [
        Heading(level if title else 3, title, citation(entry, setting)),
        *say(*setting.tags(entry), span(". ".join(filter(None, facts)), "italic"), sticky=True),
    ]
    if not content.aspects:
        return Group([*blocks, *remarks(entry, setting)], setting.marks(entry))
    drawn = Pictures([use_print_font(aspect_svg(each)) for each in content.aspects], _ASPECT_WIDTH)
    named = say(span("; ".join(map(aspect_words, content.aspects)) + ".", "bold"))
    row = Row([[drawn], [*named, *remarks(entry, setting)]])
    blocks += table([column("Aspect"), column("Indication", grows=True)], [row])
    return Group(blocks, setting.marks(entry))
