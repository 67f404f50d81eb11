"""The rows of a trip sheet, as HTML.

A long trip has five hundred, and a template took most of the page's time over them. Here every
piece of text passes through `escape`; all else comes from tags that have escaped it already.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

from django import template
from django.template import Context
from django.utils.safestring import SafeString, mark_safe

from instructions.domain.entry.contents import Content
from instructions.domain.entry.entries import Entry
from instructions.domain.text.wording import sentence
from instructions.domain.trips.rows import TripRow
from instructions.views.rules.links import Links

from .pages import bulletin_link, entry_url, scope_url, when
from .rulebooks import linked_prose, look_up_links

register = template.Library()

_CHECK = '<span class="tag">Check</span> '


@register.simple_tag(takes_context=True)
def trip_rows(
    context: Context, rows: Sequence[TripRow], *, listing: bool = False, checking: bool = False
) -> SafeString:
    """Render trip rows. `listing` marks the list in travel order, `checking` the list to check."""
    named = len(context["sheet"].course.parts) > 1 and not listing
    if "citations" not in context.render_context:  # the page's lists cite the same bulletins
        context.render_context["citations"] = {}
    citations = context.render_context["citations"]
    items = "\n".join(map(_RowRenderer(context, named, checking, citations).item, rows))
    return mark_safe(f'<ol class="trip-rows">\n{items}\n</ol>')  # noqa: S308 - see above


@dataclass(frozen=True)
class _RowRenderer:
    context: Context
    names_subdivision: bool
    checking: bool
    citations: dict[object, str]

    def item(self, row: TripRow) -> str:
        temporary = row.temporary
        classes = f"{row.kind.replace('_', '')}-row"
        classes += " temporary" * temporary + " stop" * row.prohibited
        where, what = " ".join(_where(row)), " ".join(self._what(row, temporary))
        return (
            f'<li class="{classes}"><div class="where">{where}</div>\n'
            f'<div class="what">{what}</div></li>'
        )

    def _what(self, row: TripRow, temporary: bool) -> Iterator[str]:
        if row.drop:
            doubt = "" if row.kind == "speed" else ", if it applies"
            yield f'<strong class="drop">▼ Drop of {row.drop} mph{doubt}</strong>'
        if temporary:
            yield '<span class="tag temporary">Temporary</span>'
        if row.other_track:
            yield '<span class="tag">Other track</span>'
        reason = row.reason and f"{escape(sentence(row.reason))}."
        if row.needs and row.kind == "check" and not (temporary or self.checking):
            # What depends on a fact about the train is long, and does not apply to most trains.
            yield f"<details><summary>{_CHECK}<b>{escape(row.title)}.</b> {reason}</summary>"
            yield from self._details(row)
            yield "</details>"
            return
        yield _CHECK * bool(reason and not self.checking) + self._title(row)
        if reason:
            yield f"<p><i>{reason}</i></p>"
        yield from self._details(row)

    def _title(self, row: TripRow) -> str:
        title, place = escape(row.title), row.place.words
        if row.kind == "leg":
            page = scope_url(self.context, row.part.leg.timetable.scope)
            return f'<h3><a href="{escape(page)}">{title}</a></h3>'
        if row.kind == "speed" and row.mph:
            return f"<b>{escape(sentence(place))}</b>"
        if row.at or row.kind in ("speed", "station", "equation"):
            title = f"<b>{title}</b>"
        else:
            title = f'<a href="{escape(entry_url(self.context, row.entries[0]))}">{title}</a>'
        return f'{title} <span class="muted">{escape(place)}</span>' if place else title

    def _details(self, row: TripRow) -> Iterator[str]:
        timetable, previous = row.part.leg.timetable, ""
        if self.names_subdivision and row.entries and row.entries[0].scope.kind == "subdivision":
            yield f"<p>{escape(timetable.name)}</p>"
        for words in row.details:
            yield f"<p>{escape(words)}</p>"
        for entry in row.entries:
            links = Links(timetable.railroad, self.context["carry"], timetable, entry)
            text = getattr(entry.content, "text", "")
            if text and text != previous:
                yield linked_prose(text, links)
            previous = text
            yield look_up_links(links)
        yield from map(self._citation, row.cited)

    def _citation(self, entry: Entry[Content]) -> str:
        key, context = (entry.bulletin.id, entry.starts, entry.ends), self.context
        if key not in self.citations:
            since = f"{bulletin_link(context, entry.bulletin)}, {when(context, entry.starts)}"
            until = f" until {when(context, entry.ends)}" if entry.ends else ""
            self.citations[key] = f'<p class="source">{since}{until}</p>'
        return self.citations[key]


def _where(row: TripRow) -> Iterator[str]:
    if row.kind == "speed" and row.mph:
        yield f'<b class="mph">{row.mph}</b><span class="unit"> mph </span>'
    if row.place.mp:
        yield f'<span class="mp"><span class="unit">MP</span> {escape(row.place.mp)}</span>'
