"""Tags for crew pages. They read `railroad`, `zone` and `carry`, from `CrewRequest.render`."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from django import template
from django.template import Context
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from instructions.domain.entry import entries, times
from instructions.domain.entry.contents import Content, Facts, Restriction
from instructions.domain.entry.entries import Entry, Record, ScopeName, Source
from instructions.domain.text import markdown as rule_text
from instructions.domain.text import wording
from instructions.domain.text.description import DeclaredNames, Description, describe
from instructions.domain.trips.missing_facts import awaiting, checks_shown_in_full
from instructions.ledger.reading.declared_names import NamesInForce
from instructions.models.people import person_name
from instructions.views import links, session_cache
from instructions.views.record.marked_changes import marked_changes

register = template.Library()
stamp = register.filter(times.stamp)
person = register.filter("person", person_name)
register.filter(wording.heading)
register.filter(wording.sentence)
register.filter(wording.mph_words)
register.filter(wording.trains_words)
register.filter(wording.track_words)
register.filter(wording.direction_words)
register.filter(awaiting)
register.filter(checks_shown_in_full)

Sourced = Entry[Content] | Record
_Declared = DeclaredNames | Mapping[str, str] | None


@register.filter
def picked(moment: datetime | None, zone: ZoneInfo) -> str:
    """Format a moment as the value of a datetime-local input."""
    return moment.astimezone(zone).isoformat()[:16] if moment else ""


@register.filter
def markdown(text: str) -> SafeString:
    return mark_safe(rule_text.html(text))  # noqa: S308 - it escapes all text


@register.filter
def anchor(entry: Sourced) -> str:
    return entries.anchor(entry.scope, entry.key)


@register.simple_tag(takes_context=True)
def when(context: Context, moment: datetime) -> SafeString:
    shown = times.stamp(moment, context["zone"])
    return format_html('<time datetime="{}">{}</time>', f"{moment:%Y-%m-%dT%H:%M%z}", shown)


@register.simple_tag(takes_context=True)
def scope_url(context: Context, scope: ScopeName) -> str:
    return f"{links.scope_page(context['railroad'].slug, scope)}{context.get('carry', '')}"


@register.simple_tag(takes_context=True)
def entry_url(context: Context, entry: Sourced) -> str:
    carry = context.get("carry") or ""
    return links.entry_page(context["railroad"].slug, entry.scope, entry.key, carry)


@register.simple_tag(takes_context=True)
def bulletin_link(context: Context, bulletin: Source, railroad: str = "") -> SafeString:
    """Link to a bulletin by name, and label an example. A draft has no page, so gets no link."""
    example = mark_safe(' <span class="tag">Example</span>') if bulletin.example else ""
    if bulletin.published_at is None:
        return format_html("{}{}", bulletin.label, example)
    page = links.bulletin_page(railroad or context["railroad"].slug, bulletin.id)
    carry = context.get("carry", "")
    return format_html('<a href="{}{}">{}</a>{}', page, carry, bulletin.label, example)


@register.simple_tag(takes_context=True)
def history_link(context: Context, entry: Sourced, railroad: str = "") -> str:
    if entry.bulletin.published_at is None:
        return ""
    page = links.history_page(railroad or context["railroad"].slug, entry.scope, entry.key)
    carry = context.get("carry", "")
    return format_html('<a class="no-print" href="{}{}">History</a>', page, carry)


@register.simple_tag(takes_context=True)
def source(context: Context, entry: Sourced, railroad: str = "") -> SafeString:
    """Cite an entry's bulletin and times. `railroad` is the owner's slug, for an adopted book."""
    return format_html(
        '<span class="source">{}, {}{} {}</span>',
        bulletin_link(context, entry.bulletin, railroad),
        when(context, entry.starts),
        format_html(" until {}", when(context, entry.ends)) if entry.ends else "",
        history_link(context, entry, railroad),
    )


@register.simple_tag(takes_context=True, name="describe")
def describe_tag(context: Context, content: Content) -> Description:
    """Describe an entry, with the names of `declared` or `timetable` in the context."""
    return _described(content, context.get("declared") or context.get("timetable"))


def _described(content: Content, names: _Declared) -> Description:
    """Describe an entry. A mapping gives the names of equipment alone."""
    return describe(content, Facts(equipment=dict(names)) if isinstance(names, Mapping) else names)


@register.simple_tag(takes_context=True)
def declared_for(context: Context, entry: Sourced, railroad: str = "") -> NamesInForce:
    """Give the names in an entry's own scope, for a page that shows several scopes."""
    return NamesInForce(railroad or context["railroad"].slug, entry.scope)


@register.inclusion_tag("parts/speed.html")
def speed(restriction: Restriction) -> dict[str, Any]:
    """Show a speed as a large figure, or as the words that stand in for one."""
    words = wording.speed_words(restriction).split(", ")
    figure = wording.mph_words(restriction.mph)
    return {"restriction": restriction, "words": [each for each in words if each != figure]}


@register.inclusion_tag("parts/entry.html", takes_context=True)
def show_entry(context: Context, entry: Sourced, equipment: object = None) -> dict[str, Any]:
    """Show an entry of any kind in full, with its source."""
    shared = {name: context.get(name, "") for name in ("railroad", "zone", "carry", "timetable")}
    shown = entry.entry if isinstance(entry, Record) else entry
    declared = equipment or shared["timetable"] or declared_for(context, entry)
    return shared | {"entry": shown, "content": entry.content, "declared": declared}


@register.simple_tag(takes_context=True)
def sign_out_form(context: Context) -> str:
    """Render the sign-out form, or for a cached page the placeholder given as `sign_out`."""
    if "sign_out" in context:
        return str(context["sign_out"])
    if visit := context.get("visit"):  # it knows the name, which `user` would fetch again
        return session_cache.sign_out_form(visit.request, visit.reader.name)
    user = context.get("user")
    return session_cache.sign_out_form(context["request"], user.get_username()) if user else ""


@register.simple_tag
def marked(
    before: Content | None, after: Content | None, equipment: _Declared = None
) -> SafeString:
    """Show two versions of an entry as one text, which may hold tables, with the changes marked."""
    return marked_changes(*(_described(e, equipment) if e else None for e in (before, after)))
