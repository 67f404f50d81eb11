"""What must hold of any short trip sheet, whatever its railroad and train."""

from html import unescape
from itertools import pairwise

from django.template import Context, Template
from django.utils.html import strip_tags

from instructions.domain.text.markdown import plain
from instructions.printing.blocks import Span
from tests.printing.reading import squeezed


def lines_of(short):
    return [
        *short.violations,
        *(line for each in short.bulletins for line in each.lines),
        *short.table,
        *(line for each in short.lists for line in each.lines),
    ]


def heeded(sheet):
    """Every restriction that governs somewhere, or is to be checked."""
    return {e.entry for e in sheet.rulings if e.ground.outcome in ("governs", "check")}


def speed_column(short):
    """The table's speeds as (milepost, what is large, what is small)."""
    lines = (line for line in short.table if line.kind == "speed" and line.speed)
    return [(line.mp, line.speed + "*" * line.starred, line.at_most) for line in lines]


def paper_text(blocks):
    """The words of a PDF's blocks, without the time that typesetting takes."""

    def words(node):
        if isinstance(node, Span):
            return node.text
        if isinstance(node, list | tuple):
            return " ".join(map(words, node))
        return " ".join(words(getattr(node, name)) for name in getattr(node, "__slots__", ()))

    return words(blocks)


def screen_text(short):
    tags = "{% load short_lines %}{% sheet_table short %}{% sheet_list others %}"
    others = [line for line in lines_of(short) if line not in short.table]
    frame = {"railroad": type("Railroad", (), {"slug": "demo"}), "carry": ""}
    html = Template(tags).render(Context(frame | {"short": short, "others": others}))
    return unescape(strip_tags(html))


def missing_from(text, short):
    """What an output lacks of each restriction that must be heeded: its line, figure or text."""
    text, lines, missing = _plain(text), lines_of(short), []
    for entry in heeded(short.full):
        own = [line for line in lines if entry in line.entries]
        said = (e for line in own for e in (line.mp, line.speed, line.lead, line.words))
        wanted = [*said, *plain(entry.content.text).splitlines()]
        missing += [(entry.key, words) for words in wanted if _plain(words) not in text]
        figure = str(entry.content.mph or "")
        if not any(figure in f"{e.speed} {e.at_most} {e.lead}" or _within(e, short) for e in own):
            missing.append((entry.key, "its line"))
    return missing


def _within(line, short):
    """Whether it is a line of the table with no speed of its own, under one that has."""
    return line in short.table and line.kind == "speed" and not line.speed


def _plain(text):
    return squeezed(text).replace("\N{ZERO WIDTH SPACE}", "").casefold()


def permissions_too_wide(short):
    """List where the table, read down, allows more than the accounting does."""
    sheet, faults = short.full, []
    lines = [line for line in short.table if line.kind == "speed" and line.speed]
    ends = [*(line.run for line in lines[1:]), sheet.course.parts[-1].end]
    assert lines[0].run == 0 and all(a.run <= b.run for a, b in pairwise(lines))
    for line, end in zip(lines, ends, strict=True):
        plain_figure = line.speed.isdigit()
        most = int(line.speed) if plain_figure else line.at_most
        for each in sheet.profile.segments:
            if max(each.start, line.run) >= min(each.end, end):
                continue
            if most and (each.mph or 0) < most:
                faults.append((line.mp, most, each.mph))
            for doubt in each.check if plain_figure else ():
                content, reach = doubt.entry.content, doubt.reach
                met = max(reach.start, line.run, each.start) < min(reach.end, end, each.end)
                whole_train = content.prohibited and doubt.needs
                marked = line.starred and not content.limits
                if met and doubt.matters(most) and not (whole_train or marked):
                    faults.append((line.mp, most, doubt.entry.key))
    for each in (e for e in sheet.profile.segments if e.start == e.end and e.mph):
        figures = [
            int(e.speed) if e.speed.isdigit() else e.at_most for e in lines if e.run == each.end
        ]
        faults += [] if each.mph in figures else [("at a point", each.mph)]
    return faults
