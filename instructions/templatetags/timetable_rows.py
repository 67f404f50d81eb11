"""Tags for a timetable's rows and sections. With `full` in the context they give the long form."""

from typing import Any

from django import template
from django.template import Context
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from instructions.domain.entry.contents import Located, Restriction, Rule
from instructions.domain.entry.entries import Entry, anchor
from instructions.domain.text import markdown, short_rows
from instructions.domain.text.wording import track_words
from instructions.domain.timetables.lines import LaidRun
from instructions.domain.timetables.sections import Section
from instructions.domain.timetables.short_sections import ShortSection, needs_citing, short_section
from instructions.domain.timetables.table_notices import TableNotice, table_notice
from instructions.views import links
from instructions.views.rules.links import Links

from .pages import bulletin_link, when
from .timetables import edit_links, limits, provenance

register = template.Library()
register.filter(short_rows.name_words)
register.filter(short_rows.whom_in_short)
register.simple_tag(short_rows.what_words)
register.simple_tag(table_notice)


@register.filter
def run_words(run: LaidRun) -> str:
    return f"MP {run.first} to MP {run.last}"


def _history(context: Context, entry: Entry[Any]) -> str:
    """Return an entry's history address, or nothing for a draft or where the long form has it."""
    if context.get("full") or entry.bulletin.published_at is None:
        return ""
    page = links.history_page(context["railroad"].slug, entry.scope, entry.key)
    return f"{page}{context.get('carry', '')}"


@register.simple_tag(takes_context=True)
def to_history(context: Context, entry: Entry[Any], words: str) -> SafeString:
    """Make an entry's own words the link to its history."""
    if address := _history(context, entry):
        return format_html('<a class="history" href="{}">{}</a>', address, words)
    return format_html("{}", words)


@register.simple_tag(takes_context=True)
def history_mark(context: Context, entry: Entry[Any]) -> str:
    address = _history(context, entry)
    return address and format_html(
        '<a class="history-mark no-print" href="{}">History</a>', address
    )


@register.simple_tag(takes_context=True)
def changed_by(context: Context, entry: Entry[Any]) -> SafeString:
    """Cite an entry's bulletin unless that is the edition, and give an editor his links."""
    if context.get("full"):
        return format_html('<span class="cited">{}</span>', provenance(context, entry))
    if not needs_citing(entry):
        return edit_links(context, entry)
    until = entry.ends and entry.content.kind != "restriction"  # whose row gives it in bold
    return format_html(
        '<span class="source cited">{}, {}{}</span> {}',
        bulletin_link(context, entry.bulletin),
        when(context, entry.starts),
        format_html(" until {}", when(context, entry.ends)) if entry.ends and until else "",
        edit_links(context, entry),
    )


@register.simple_tag(takes_context=True)
def row_limits(context: Context, entry: Entry[Located]) -> SafeString:
    """Show where an entry is. A siding's speed has its track here, so as not to be misread."""
    content, where = entry.content, limits(context, entry)
    if isinstance(content, Restriction) and content.track and not context.get("full"):
        placed = content.limits or content.place or content.line or content.somewhere
        track = track_words(content.track)
        where = format_html('{} <b class="track">On {}</b>', where if placed else "", track)
    return to_history(context, entry, where)


@register.simple_tag(takes_context=True)
def laid_out(context: Context, section: Section) -> ShortSection:
    if context.get("full"):
        return ShortSection(section)
    return short_section(section, context["timetable"])


@register.simple_tag(takes_context=True)
def instruction_text(
    context: Context, rule: Entry[Rule], laid: ShortSection, notice: TableNotice
) -> SafeString:
    """Render an instruction's text. A cell that stands for an entry has its id and its history."""
    if not notice.text:
        return SafeString()
    published = rule.bulletin.published_at is not None
    railroad, carry = context["railroad"].slug, context.get("carry") or ""
    linked = Links(railroad, carry, context["timetable"], rule, "") if published else None
    cells = {
        cell: (anchor(entry.scope, entry.key), _history(context, entry))
        for cell, entry in laid.in_cells.items()
    }
    html = markdown.html(notice.text, linked, cells)
    return mark_safe(f'<div class="prose">{html}</div>')  # noqa: S308 - it escapes all text
