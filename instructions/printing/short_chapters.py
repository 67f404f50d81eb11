"""A chapter in the short form: what is temporary across the page, and the rest in two columns."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from instructions.domain.timetables.sections import Section
from instructions.domain.timetables.short_sections import short_section

from . import stations
from .blocks import Block, Columns, Group, Heading, Paper, Part, say, span
from .chapters import SEE_TEMPORARY, Chapter, leading
from .context import PrintContext, tag
from .markdown import prose
from .short_entries import place_rows, restriction_rows


def short_part(
    chapter: Chapter, paper: Paper, above: Sequence[str] = (), *, inner: bool = False
) -> Part:
    """Lay a chapter out as `Chapter.part` does, but saying each thing once."""
    timetable, setting = chapter.timetable, replace(chapter.setting(paper), short=True)
    station_tables = list(chapter.station_tables(setting))
    across = stations.needs_whole_width(timetable)
    body = [
        *(() if across else station_tables),
        *(block for each in chapter.sections for block in _section(chapter, each, setting)),
        *chapter.removed(),
    ]
    if timetable.scope.kind == "subdivision":
        for line in timetable.lines.values():
            body += stations.track_chart(timetable, line, paper, stations.COLUMN_STRIP_HEIGHT)
    blocks = [
        *chapter.title(setting, above),
        *(() if inner else _first(chapter, setting)),
        *(station_tables if across else ()),
        Columns(body),
    ]
    return Part(chapter.name, blocks)


def _first(chapter: Chapter, setting: PrintContext) -> Iterator[Block]:
    """Yield the editions, what is temporary or to come, and what other bulletins have to say."""
    timetable = chapter.timetable
    coming = {each.bulletin.id for each in chapter.upcoming}
    standing = {each.id for each in timetable.bulletins}
    editions = [
        each for each in chapter.sources if each.kind == "timetable" and each.id in standing
    ]
    for source in editions:
        if source.id != chapter.told:
            example = [tag("example")] if source.example else []
            since = f"in effect from {setting.time(source.effective)}."
            yield from say(span(f"{source.label},", "bold"), since, *example)
            yield from prose(source.text)
    if chapter.nothing_temporary:
        yield from say("Temporary restrictions in force:", span("none.", "bold"))
    yield from chapter.temporary_and_upcoming(setting)
    others = [s for s in chapter.sources if s.kind != "timetable" or s.id in coming]
    timed = coming | {entry.bulletin.id for entry in chapter.temporary}  # their rows give the times
    if others:
        yield Heading(2, "Bulletins")
    for source in others:
        until = f" until {setting.time(source.expires)}" if source.expires else ""
        yield from say(
            span(source.label, "bold"),
            *([tag("example")] if source.example else []),
            source.title if source.title != source.label else "",
            span(
                "" if source.id in timed else f"From {setting.time(source.effective)}{until}.",
                "small",
            ),
        )
        yield from prose(source.text)
    yield from chapter.next_change(setting)


def _section(
    chapter: Chapter, section: Section, setting: PrintContext, level: int = 2
) -> Iterator[Block]:
    short = short_section(section, chapter.timetable)
    caption = ""
    if section.rule is None:
        yield Heading(2, section.title)
    else:
        listed = section.rule.content.type == "instruction" or bool(section.subsections)
        rule = chapter.instruction(section.rule, setting, level if listed else 3)
        title, *text = rule.blocks
        if isinstance(title, Heading) and text == say("None.") and not title.aside:
            rule = Group([replace(title, aside="None.", alone=True)], rule.marks)
        led = leading(rule)
        # After a long text the rows may start a page, far from their heading.
        if led is rule and section.number:
            caption = f"{section.number}, continued"
        yield led if short.rest.entries else rule
    for note in short.notes:
        yield from say(span(note, "small", "italic"))
    if section.has_track_speeds and any(e.temporary for e in chapter.timetable.restrictions):
        yield from say(span(SEE_TEMPORARY, "bold"), sticky=bool(short.rest.entries))
    yield from restriction_rows(short.rest.restrictions, setting, caption)
    yield from place_rows(short.rest.places, setting, section.title)
    for inner in section.subsections:
        yield from _section(chapter, inner, setting, 3)
