"""Warns where an instruction's text and the entries under it disagree."""

from collections.abc import Iterator

from ..timetables.table_notices import table_notice
from ..timetables.timetable import Timetable
from .findings import Finding, advice


def check_tables(timetable: Timetable) -> Iterator[Finding]:
    for rule in timetable.rules:
        conflicts = table_notice(rule, timetable).conflicts if rule.scope == timetable.scope else ()
        for each in conflicts:
            if each.advice:
                message = f"{each.advice}: make them agree, or crews get a notice above the text"
                yield advice("table_differs", message).on(rule, "text")
