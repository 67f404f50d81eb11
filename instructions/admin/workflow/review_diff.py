"""Words a review for its reader: each entry before and after, with the easings called out."""

from dataclasses import dataclass, replace

from instructions.domain.entry.contents import Content
from instructions.domain.entry.entries import Entry
from instructions.domain.text.description import describe
from instructions.domain.text.wording import heading, sentence
from instructions.domain.timetables.changes import Change, changed_words
from instructions.domain.timetables.timetable import Timetable
from instructions.domain.validation.findings import Finding
from instructions.ledger.writing.review import Effect, Review
from instructions.models import Scope

from ..forms.base import plain_error


@dataclass(frozen=True)
class ReviewChange:
    effect: Effect
    change: Change
    eased: bool

    @property
    def scope(self) -> Scope:
        return self.effect.scope

    @property
    def words(self) -> list[tuple[str, str]]:
        """The entry's words before and after, in runs marked "same", "old" or "new"."""
        before = _words(self.change.before, self.effect.before)
        return list(changed_words(before, _words(self.change.after, self.effect.after)))


def _words(entry: Entry[Content] | None, timetable: Timetable) -> str:
    return describe(entry.content, timetable).in_full if entry else ""


def differences(checked: Review) -> list[ReviewChange]:
    """List each changed entry once, easings first. Of a void's moments, the first counts."""
    eased = {change.entry.identity for change in checked.eased}
    found: dict[object, ReviewChange] = {}
    for effect in checked.effects:
        for change in effect.changes:
            identity = change.entry.identity
            found.setdefault(identity, ReviewChange(effect, change, identity in eased))
    return sorted(found.values(), key=lambda difference: not difference.eased)


def easings(checked: Review) -> list[str]:
    return [f"{place}: this {words}." for place, words in checked.worded.values()]


def label_findings(findings: list[Finding], checked: Review) -> list[Finding]:
    """Reword findings with names in place of the ledger's keys, each with its subdivision."""
    effects = {effect.after.scope: effect for effect in checked.effects}
    worded = []
    for finding in findings:
        effect = effects.get(finding.scope) if finding.scope else None
        about, message = finding.about, plain_error(finding.message)
        if effect and finding.key and about.endswith(finding.key):
            was = (e for e in effect.before.entries if e.identity == (finding.scope, finding.key))
            about = next((f"Removing {heading(entry.content)}" for entry in was), "A removal")
        if finding.code == "stranded":
            about = ""  # its message names the entry
        if effect:
            message = message.replace(sentence(str(finding.scope)), effect.scope.name)
            if not about.startswith(effect.scope.name):
                about = ", ".join(filter(None, (effect.scope.name, about)))
        worded.append(replace(finding, about=about, message=message))
    return worded
