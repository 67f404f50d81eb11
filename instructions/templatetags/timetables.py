"""Tags for the body of a timetable page. They also read `timetable` and `editing`."""

import re
from typing import Any

from django import template
from django.template import Context
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe

from instructions.domain.entry.contents import MAIN_LINE, Aspect, Junction, Located, Rule
from instructions.domain.entry.entries import Entry, Record, ScopeName
from instructions.domain.entry.mileposts import Milepost
from instructions.domain.text import wording
from instructions.domain.text.description import FACTS_SHOWN_IN_USE, Description, describe
from instructions.domain.text.details import switch_words
from instructions.domain.text.signal_aspects import aspect_svg, aspect_words
from instructions.domain.timetables.timetable import Timetable
from instructions.models import Railroad
from instructions.views import links
from instructions.views import timetable_body as bodies

from .pages import bulletin_link, history_link, source

register = template.Library()


@register.simple_tag
def timetable_body(railroad: Railroad, timetable: Timetable) -> SafeString:
    """Render a timetable's body as crews would see it, for a draft's preview."""
    return SafeString("".join(map(str, bodies.timetable_body(railroad, timetable))))


@register.simple_tag(takes_context=True)
def provenance(context: Context, entry: Entry[Any]) -> SafeString:
    """Cite an entry's source, and give an editor the links to change it."""
    cited, edits = _cited(context, entry), edit_links(context, entry)
    return format_html("{} {}", cited, edits) if edits else cited


def edit_links(context: Context, entry: Entry[Any]) -> SafeString:
    if not context.get("editing"):
        return SafeString()
    actions = {"Change": "admin:change-entry", "Remove": "admin:remove-entry"}
    if entry.content.kind == "facts":
        del actions["Remove"]
    elif entry.bulletin.kind == "track_bulletin":
        actions = {"Void": "admin:void-line"}
    pages = [(reverse(name, args=[entry.id]), words) for words, name in actions.items()]
    edits = format_html_join(" ", '<a href="{}">{}</a>', pages)
    return format_html('<span class="source no-print">{}</span>', edits)


def _cited(context: Context, entry: Entry[Any]) -> SafeString:
    """Cite an entry, without the edition's effective time, which the top of the page gives."""
    bulletin = entry.bulletin
    plain = entry.starts == bulletin.effective and not entry.ends
    if not (plain and bulletin in (context.get("editions") or ())):
        return source(context, entry)
    cited = bulletin_link(context, bulletin), history_link(context, entry)
    return format_html('<span class="source">{} {}</span>', *cited)


@register.simple_tag(takes_context=True)
def limits(context: Context, entry: Entry[Located]) -> SafeString:
    """Show where an entry is, with its mileposts set large."""
    content, declared = entry.content, context.get("declared") or context.get("timetable")
    if not (content.limits or content.place):
        return format_html("{}", wording.sentence(describe(content, declared).place))
    ends = mark_safe(" to ".join(map(_end, content.limits)))  # noqa: S308 - each end is escaped
    remarks = [content.place] if content.limits and content.place else []
    if content.line and content.line != MAIN_LINE:
        remarks.append(describe(Rule(line=content.line), declared).place)
    return format_html(
        "{}{}{}",
        "Within " if content.somewhere and content.limits else "",
        ends or wording.sentence(content.place),
        format_html_join("", ' <span class="remark">{}</span>', zip(remarks)),
    )


def _end(end: Milepost | str) -> SafeString:
    if isinstance(end, str):
        return format_html("<b>{}</b>", end)
    return format_html('<span class="mp"><span class="unit">MP</span> {}</span>', end)


@register.filter
def landmark(entry: Entry[Located], timetable: Timetable | None) -> str:
    """Place an entry's first milepost by the nearest station: "2.1 miles south of Alder"."""
    if not timetable:
        return ""
    ends = [end for end in entry.content.limits if isinstance(end, Milepost)]
    for line in timetable.lines_of(entry):
        if ends and (position := line.find(ends[0])) is not None:
            near = line.describe(position)
            return near and f"MP {ends[0]} is {near}"
    return ""


@register.filter
def details_without(said: Description, shown: str) -> list[str]:
    """List a description's details, less those of the named fields."""
    return said.details_without(*shown.split(), *FACTS_SHOWN_IN_USE * (said.kind == "facts"))


@register.filter
def alternatives(words: str) -> list[str]:
    """Split a restriction's conditions into its alternatives, one to a line."""
    return re.split(r"; (?=or )", words)


@register.filter
def distance(miles: float) -> str:
    """Format miles to a tenth, or to a hundredth where the mileposts are that exact."""
    return f"{miles:,.2f}".removesuffix("0")


register.filter(switch_words)


@register.simple_tag(takes_context=True)
def junction(context: Context, onward: Junction) -> SafeString:
    timetable: Timetable = context["timetable"]
    if onward.subdivision in (None, timetable.slug):
        line = timetable.lines.get(onward.line)
        name = line.name if line else onward.line
        return format_html('<a href="#line-{}">{}</a>', onward.line, name)
    page = links.scope_page(timetable.railroad, ScopeName("subdivision", onward.subdivision or ""))
    name = (onward.subdivision or "").replace("-", " ").title()
    return format_html('<a href="{}{}#line-{}">{}</a>', page, context["carry"], onward.line, name)


@register.filter
def drawn(aspect: Aspect) -> SafeString:
    picture = mark_safe(aspect_svg(aspect))  # noqa: S308 - it escapes the plate
    return format_html(
        "<figure>{}<figcaption>{}</figcaption></figure>", picture, aspect_words(aspect)
    )


@register.filter
def cancelled(record: Record, timetable: Timetable) -> str:
    """Name the entry that a bulletin will remove when it takes effect."""
    now = next((entry for entry in timetable.entries if entry.identity == record.identity), None)
    return describe(now.content, timetable).summary if now else f"the {record.kind} “{record.key}”"
