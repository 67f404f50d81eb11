"""Tags that link a text to rules and terms, and that draw signals."""

from django import template
from django.template import Context
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe

from instructions.domain.entry.contents import Content, Rule
from instructions.domain.entry.entries import Entry, ScopeName
from instructions.domain.search.snippets import Piece, snippet_html
from instructions.domain.text import markdown
from instructions.domain.text.rule_numbers import action_words, plain_number, rule_name
from instructions.domain.timetables.table_notices import TableNotice
from instructions.domain.timetables.timetable import Timetable
from instructions.ledger.rules.rulebooks import Library
from instructions.views.rules.links import Links, Sourced, book_page, with_query

from .pages import source
from .timetables import provenance

register = template.Library()
for _words in (action_words, plain_number, rule_name):
    register.filter(_words.__name__, _words)


def _links(context: Context, entry: Sourced | None, owner: str = "") -> Links | None:
    """Return an entry's link maker, or None for a draft or outside a railroad's pages."""
    if not context.get("railroad") or (entry and entry.bulletin.published_at is None):
        return None
    timetable = context.get("timetable")
    shown = timetable if isinstance(timetable, Timetable) else None
    carry = context.get("carry") or ""
    return Links(context["railroad"].slug, carry, shown, entry or None, owner)


@register.simple_tag(takes_context=True)
def prose(context: Context, text: str, entry: Sourced | None = None, owner: str = "") -> SafeString:
    """Render Markdown with its references as links. The entry decides which book they are to."""
    return linked_prose(text, _links(context, entry, owner)) if text else SafeString()


def linked_prose(text: str, linked: Links | None) -> SafeString:
    html = markdown.html(text, linked)
    return mark_safe(f'<div class="prose">{html}</div>')  # noqa: S308 - it escapes all text


@register.simple_tag(takes_context=True)
def amends(context: Context, entry: Sourced, owner: str = "") -> SafeString:
    """Say what an amendment does, with a link to each rule that it amends."""
    rule, linked = entry.content, _links(context, entry, owner)
    if not (isinstance(rule, Rule) and rule.amends):
        return SafeString()
    names = ", ".join(map(rule_name, rule.amends))
    does, _, part = action_words(rule).partition(names)
    if linked:
        pairs = ((linked.rule(number), rule_name(number)) for number in rule.amends)
        names = format_html_join(", ", '<a class="reference" href="{}">{}</a>', pairs)
    return format_html('<p class="amends">{}{}{}</p>', does, names, part)


@register.simple_tag(takes_context=True)
def look_up(context: Context, entry: Sourced | None) -> SafeString:
    """Link to the rules that an entry amends, its named speed, or its rulebook."""
    return look_up_links(_links(context, entry) if entry else None)


def look_up_links(linked: Links | None) -> SafeString:
    if not (pages := linked and list(linked.leans_on())):
        return SafeString()
    anchors = format_html_join(" · ", '<a class="reference" href="{}">{}</a>', pages)
    return format_html('<p class="look-up no-print">{}</p>', anchors)


@register.simple_tag(takes_context=True)
def own_page(context: Context, entry: Sourced, owner: str = "") -> str:
    linked = _links(context, entry, owner)
    return linked.own_page() if linked else ""


@register.simple_tag(takes_context=True)
def book_url(context: Context, name: str) -> str:
    return f"{book_page(context['railroad'].slug, name)}{context['carry']}"


@register.simple_tag(takes_context=True)
def asking(context: Context, path: str, **query: object) -> str:
    """Build a URL with these parameters, at the page's moment."""
    return with_query(path, context["carry"], **query)


@register.filter
def marked(pieces: tuple[Piece, ...]) -> SafeString:
    return mark_safe(snippet_html(pieces))  # noqa: S308 - every piece is escaped


@register.filter
def name_in(scope: ScopeName, library: Library) -> str:
    return library.name_of(scope)


@register.filter
def notice_in(entry: Entry[Content], library: Library) -> TableNotice:
    return library.notice_on(entry)


@register.filter
def place_in(entry: Entry[Content], library: Library) -> str:
    return library.place_of(entry)


@register.simple_tag(takes_context=True)
def layer_source(context: Context, entry: Entry[Content], owner: str = "") -> SafeString:
    """Cite an entry, with an editor's links to change it unless it is in an adopted book."""
    if owner:
        return source(context, entry, owner)
    with context.push(editing=context["visit"].may_edit):
        return provenance(context, entry)
