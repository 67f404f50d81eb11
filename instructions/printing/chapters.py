"""One scope's part of a book: what is temporary, then its stations, then its instructions."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from instructions.domain.entry.contents import Rule
from instructions.domain.entry.entries import Entry, ScopeName, Source
from instructions.domain.entry.times import Moment
from instructions.domain.text.description import FACTS_SHOWN_IN_USE, describe
from instructions.domain.timetables.sections import Section, end_points, parts
from instructions.domain.timetables.table_notices import table_notice
from instructions.domain.timetables.timetable import Timetable
from instructions.ledger.reading import in_force
from instructions.ledger.reading.editions import Edition, edition
from instructions.ledger.reading.heads import LedgerHead, NotFoundError, find_head
from instructions.ledger.reading.in_force import Upcoming

from . import entries, stations
from .blocks import (
    Block,
    Group,
    Heading,
    Marks,
    Paper,
    Paragraph,
    Part,
    Row,
    column,
    say,
    span,
    table,
)
from .context import PrintContext, cite, tag
from .markdown import prose
from .text_width import extent

SEE_TEMPORARY = "Temporary restrictions also apply: they are listed first."
_BRIEF = 100  # ems
_AMENDED = "Where the special instructions amend these rules, the amendment governs."


def rulebook_head(head: LedgerHead, name: str) -> LedgerHead | None:
    """Return the head of the railroad's own book, or of an adopted one that is still public."""
    owner, _, slug = name.rpartition("/")
    with suppress(NotFoundError):
        found = find_head(owner or head.railroad.slug, ScopeName("rulebook", slug))
        if found.railroad == head.railroad:
            return replace(found, serial=head.serial)
        if found.railroad.public:
            return found
    return None


@dataclass(frozen=True)
class Chapter:
    name: str
    timetable: Timetable
    upcoming: tuple[Upcoming, ...]
    edition: Edition | None
    rulebook: str  # the name of the one that governs
    told: int = 0  # the edition whose text is on the cover, and need not be repeated

    @classmethod
    def read(cls, head: LedgerHead, moment: Moment) -> "Chapter":
        timetable = in_force.timetable_or_empty(head, moment)
        name = timetable.name if head.scope.slug else "System Instructions"
        book = timetable.facts.rulebook or ""
        if book and (its_head := rulebook_head(head, book)):
            book = in_force.timetable_or_empty(its_head, moment).facts.name or book
        return cls(name, timetable, in_force.upcoming(head, moment), edition(head, moment), book)

    @cached_property
    def sections(self) -> list[Section]:
        return parts(self.timetable)[0].sections

    @property
    def blank(self) -> bool:
        """Whether it is a division's or the system's chapter with nothing of its own to print."""
        timetable, facts = self.timetable, self.timetable.facts_entry
        if timetable.scope.kind in ("subdivision", "rulebook"):
            return False
        spoken = facts and (facts.content.text or facts.content.radio or facts.content.source_note)
        return not (self.sections or spoken or (self.edition and self.edition.changes))

    @cached_property
    def sources(self) -> list[Source]:
        """Every bulletin that is cited here, oldest first."""
        cited = (entry.bulletin for entry in self.timetable.entries)
        coming = (each.bulletin for each in self.upcoming)
        found = {source.id: source for source in (*self.timetable.bulletins, *cited, *coming)}
        if self.told in found:
            found[self.told] = replace(found[self.told], text="")
        return sorted(found.values(), key=lambda source: (source.effective, source.id))

    def part(self, paper: Paper, above: Sequence[str] = (), *, inner: bool = False) -> Part:
        """Lay the chapter out as a part. `above` names the other parts that govern here.

        An `inner` part leaves what is temporary, and the bulletins, to the subdivisions under it.
        """
        timetable, setting = self.timetable, self.setting(paper)
        blocks = [
            *self.title(setting, above),
            *(() if inner else self._first(setting)),
            *self.station_tables(setting),
            *(block for section in self.sections for block in self._section(section, setting)),
            *self.removed(),
        ]
        if timetable.scope.kind == "subdivision":
            for line in timetable.lines.values():
                blocks += stations.track_chart(timetable, line, paper)
        return Part(self.name, blocks)

    def setting(self, paper: Paper) -> PrintContext:
        changes = self.edition.changes if self.edition else []
        changed = {c.after.id: "changed" if c.before else "new" for c in changes if c.after}
        zone, facts = self.timetable.zone, self.timetable.facts
        return PrintContext(paper, zone, facts.equipment, changed, lines=facts.lines)

    def title(self, setting: PrintContext, above: Sequence[str]) -> Iterator[Block]:
        timetable, own = self.timetable, self.timetable.facts_entry
        facts, length = timetable.facts, timetable.length_miles
        # Where stations lack mileposts, those on record may cover only part of the line.
        measured = all(stop.position is not None for stop in timetable.line().stops)
        said = describe(own.content if own else facts)
        ends = end_points(timetable)
        yield Heading(1, self.name, facts.number, ends)
        yield from say(
            *(setting.tags(own) if own else ()),
            span(ends and f"{ends.removesuffix('.')}.", "bold"),
            f"{length:g} miles." if length and measured else "",
            *(f"{words}." for words in said.details_without(*FACTS_SHOWN_IN_USE, "rulebook")),
            self.rulebook and f"Rulebook: {self.rulebook}.",
            _AMENDED if timetable.scope.kind == "rulebook" else "",
            f"Also in effect here: {'; '.join(above)}." if above else "",
        )
        if own:
            yield from entries.remarks(own, setting)
        if self.edition and self.edition.changes:
            since = f"A bar marks what is new or changed since {self.edition.baseline.label}."
            yield from say(span(since, "small"))

    @cached_property
    def temporary(self) -> list[Entry[Any]]:
        listed = (*self.timetable.restrictions, *self.timetable.entries)
        return [entry for entry in dict.fromkeys(listed) if entry.temporary]

    @property
    def nothing_temporary(self) -> bool:
        """Whether "none" can be said. A bulletin's own words may restrict, as its lines do."""
        worded = any(each.temporary for each in self.timetable.bulletins)
        return not (self.temporary or worded or self.timetable.scope.kind == "rulebook")

    def temporary_and_upcoming(self, setting: PrintContext) -> Iterator[Block]:
        if self.temporary:
            yield Heading(2, "Temporary, now in force")
            yield from entries.any_entries(self.temporary, setting)
        if self.upcoming:
            yield Heading(2, "Published, not yet in force")
        for each in self.upcoming:
            yield from _upcoming(each, self.timetable, setting)

    def next_change(self, setting: PrintContext) -> Iterator[Block]:
        if until := self.timetable.valid_until:
            yield from say(span(f"This timetable next changes at {setting.time(until)}.", "bold"))

    def _first(self, setting: PrintContext) -> Iterator[Block]:
        yield from self.temporary_and_upcoming(setting)
        yield Heading(2, "Bulletins")
        if self.nothing_temporary:
            yield from say("Temporary restrictions in force:", span("none.", "bold"), sticky=True)
        yield from bulletin_table(self.sources, setting)
        yield from self.next_change(setting)

    def station_tables(self, setting: PrintContext) -> Iterator[Block]:
        lines = [
            each for each in self.timetable.lines.values() if each.station_entries or each.runs
        ]
        for line in lines:
            yield Heading(2, f"Stations: {line.name}" if len(lines) > 1 else "Stations")
            yield from stations.station_table(line, setting)
        if lines:
            legend = self.timetable.facts.legend.items()
            yield from say(
                *(s for k, v in legend for s in (span(k, "bold"), span(f"{v}.", "small")))
            )

    def _section(self, section: Section, setting: PrintContext, level: int = 2) -> Iterator[Block]:
        if section.rule is None:
            yield Heading(2, section.title)
        else:
            # A rulebook's hundreds of rules would swamp the contents.
            listed = section.rule.content.type == "instruction" or bool(section.subsections)
            rule = self.instruction(section.rule, setting, level if listed else 3)
            yield leading(rule) if section.entries else rule
        if section.has_track_speeds and any(e.temporary for e in self.timetable.restrictions):
            yield from say(span(SEE_TEMPORARY, "bold"), sticky=True)
        yield from entries.restrictions(section.restrictions, setting)
        yield from entries.places(section.places, setting)
        for inner in section.subsections:
            yield from self._section(inner, setting, 3)

    def instruction(self, entry: Entry[Rule], setting: PrintContext, level: int) -> Group:
        """Lay out an instruction, with a notice under its title if its text is out of step."""
        notice = table_notice(entry, self.timetable)
        marked = replace(entry, content=replace(entry.content, text=notice.text))
        rule = entries.rule(marked, setting, level)
        if not notice.conflicts:
            return rule
        warning = say(span(notice.heading, "bold"), sticky=True)
        for each in notice.conflicts:
            warning += say(span(f"{each.bulletin.label} {each.words}", "bold"))
        title, *text = rule.blocks
        return replace(rule, blocks=[title, Group(warning, Marks(changed=True)), *text])

    def removed(self) -> Iterator[Block]:
        gone = [c.entry for c in self.edition.changes if not c.after] if self.edition else []
        if self.edition and gone:
            yield Heading(2, f"Removed since {self.edition.baseline.label}")
            for entry in gone:
                summary = describe(entry.content, self.timetable).summary
                yield from say(tag("removed"), span(summary, "struck"))


def leading(rule: Group) -> Group:
    """Keep a rule on the same page as its table, if it is only a short introduction."""
    title, *text = rule.blocks
    brief = [b for b in text if isinstance(b, Paragraph) and extent(b.spans)[1] < _BRIEF]
    if len(brief) < len(text) or len(text) > 2:
        return rule
    return replace(rule, blocks=[title, *(replace(block, sticky=True) for block in brief)])


def bulletin_table(sources: Sequence[Source], setting: PrintContext) -> list[Block]:
    rows = []
    for source in sources:
        example = [tag("example")] if source.example else []
        name = (
            say(span(source.label, "bold"), *example)
            + say(source.title if source.title != source.label else "")
            + prose(source.text)
        )
        until = say(f"until {setting.time(source.expires)}") if source.expires else []
        rows.append(Row([say(cite(source)), name, say(setting.time(source.effective)) + until]))
    return table([column("Cited as"), column("Bulletin", grows=True), column("Effective")], rows)


def _upcoming(item: Upcoming, timetable: Timetable, setting: PrintContext) -> Iterator[Block]:
    yield Heading(3, f"From {setting.time(item.starts)}: {item.bulletin.label}")
    lines = [entry for record in item.records if (entry := record.entry)]
    yield from entries.any_entries(lines, replace(setting, upcoming=True))
    standing = {entry.identity: entry.content for entry in timetable.entries}
    for record in item.records:
        if record.content is None:
            was = standing.get(record.identity)
            words = describe(was, setting).summary if was else record.key
            yield from say(tag("upcoming"), "Cancels:", words)
