"""The lines of the short trip sheet, as HTML.

As in `trip_rows`, a template would be too slow for a long trip. Every piece of text passes through
`escape`; all else comes from tags that have escaped it already.
"""

from collections.abc import Iterator, Sequence
from html import escape

from django import template
from django.template import Context
from django.utils.safestring import SafeString, mark_safe

from instructions.domain.short_sheet.lines import SheetLine
from instructions.domain.short_sheet.lists import DETECTORS
from instructions.domain.short_sheet.sheet import ShortSheet
from instructions.views.links import address
from instructions.views.rules.links import Links, with_query

from .pages import entry_url, scope_url
from .rulebooks import linked_prose, look_up_links

register = template.Library()

_HEAD = (
    '<table class="sheet-table" aria-labelledby="in-order">'
    '<thead><tr><th scope="col" class="at">MP</th><th scope="col" class="limit">MPH</th>'
    '<th scope="col"><span class="visually-hidden">What and why</span></th></tr></thead>'
)


@register.simple_tag(takes_context=True)
def sheet_table(context: Context, short: ShortSheet) -> SafeString:
    """Render the table in travel order. A detector links to what to do when it sounds."""
    search = address("search", railroad=context["railroad"].slug)
    detectors = with_query(search, context["carry"], q="detector")
    detectors = f"#{DETECTORS}" if short.has_detector_rules else detectors
    rows = "\n".join(_row(context, line, detectors) for line in short.table)
    return mark_safe(f"{_HEAD}<tbody>{rows}</tbody></table>")  # noqa: S308 - see above


@register.simple_tag(takes_context=True)
def sheet_list(context: Context, lines: Sequence[SheetLine], *, linked: bool = False) -> SafeString:
    """Render lines as a list. With `linked`, each leads to its entry in the timetable."""
    items = []
    for line in lines:
        unit = ' <span class="at-most">mph</span>' * line.speed.isdigit()
        first = f'<span class="limit">{_speed(line)}{unit}</span>' if line.speed else ""
        first += f'<span class="at">{escape(line.mp)}</span>' if line.mp else ""
        link = entry_url(context, line.entries[0]) if linked else ""
        items.append(
            f'<li class="{_marks(line)}">{first} <div>{_what(context, line, link)}</div></li>'
        )
    return mark_safe(f'<ul class="sheet-list">{"".join(items)}</ul>')  # noqa: S308 - see above


def _row(context: Context, line: SheetLine, detectors: str) -> str:
    classes = f"{line.kind}-line {_marks(line)}{' ruled' * bool(line.speed)}"
    if line.kind == "leg":
        page = scope_url(context, line.part.leg.timetable.scope)
        return f'<tr class="{classes}"><td colspan="3">{_what(context, line, page)}</td></tr>'
    what = _what(context, line, detectors if line.kind == "detector" else "")
    return (
        f'<tr class="{classes}"><td class="at">{escape(line.mp)}</td> '
        f'<td class="limit">{_speed(line)}</td> <td>{what}</td></tr>'
    )


def _marks(line: SheetLine) -> str:
    return "stop" if line.stop else "temporary" * line.temporary


def _speed(line: SheetLine) -> str:
    kind = "word" if line.speed.isalpha() else "mph"
    large = f'<b class="{kind}">{escape(line.speed)}</b>' if line.speed else ""
    small = f' <span class="at-most">{line.at_most} max</span>' if line.at_most else ""
    return large + '<span class="star">*</span>' * line.starred + small


def _what(context: Context, line: SheetLine, link: str) -> str:
    said = [f"<b>{escape(line.lead)}{line.after_lead}</b>"] if line.lead else []
    said += [f"<span>{escape(line.words)}</span>"] if line.words else []
    if link and said:
        said[0] = f'<a href="{escape(link)}">{said[0]}</a>'
    if line.warning:
        said.append(f'<strong class="warning">{escape(line.warning)}</strong>')
    return " ".join([*said, *_texts(context, line)])


def _texts(context: Context, line: SheetLine) -> Iterator[str]:
    timetable, texts = line.part.leg.timetable, line.text_entries
    for entry in line.quoted:
        links = Links(timetable.railroad, context["carry"], timetable, entry)
        if entry in texts:
            yield linked_prose(entry.content.text, links)
        yield look_up_links(links)
