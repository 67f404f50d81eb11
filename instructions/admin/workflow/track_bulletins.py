"""A track bulletin, written and published on one screen."""

from dataclasses import replace
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone

from instructions.domain.entry.times import Moment
from instructions.domain.proposals import Proposal, ProposedHeading
from instructions.domain.validation.findings import Finding, RefusedError, refuse_errors
from instructions.ledger.reading import in_force
from instructions.ledger.reading.heads import find_head
from instructions.ledger.rights import Role
from instructions.ledger.writing import drafting, publishing
from instructions.ledger.writing.publications import lock_ledger
from instructions.ledger.writing.review import Review, review
from instructions.models import Bulletin, Scope

from .. import lookups
from ..editing.limits_readback import read_back_limits
from ..form_snapshot import FormSnapshot
from ..forms.base import FormContext, with_row_added
from ..forms.track import LINES, TrackHeadingForm, TrackLineForm
from ..site import current_user, site
from . import review_diff
from .review import announce

_MOST_LINES = 100


class TrackBulletinPage:
    def __init__(self, request: HttpRequest, letter: str) -> None:
        self.request, self.letter = request, letter
        self.by, self.now = current_user(request), timezone.now()
        self.snapshot = FormSnapshot(self.now).or_posted(request)
        posted = with_row_added(request.POST) or None
        in_effect = lookups.scopes(request).filter(kind="subdivision", latest__isnull=False)
        subdivisions = list(in_effect.order_by("railroad__name", "name"))
        self.scope = self._chosen(subdivisions)
        initial = {"subdivision": self.scope and self.scope.pk}
        self.form = TrackHeadingForm(posted, subdivisions=subdivisions, initial=initial)
        self.at, self.around = self.now, None
        if self.scope:
            # The zone is in the timetable, and which timetable applies depends on the time typed.
            self._read_heading(self.scope.railroad.zone)
            self._read_heading(self._form_context(self.scope).timetable.zone)
            self.around = self._form_context(self.scope)
        self.lines = forms.formset_factory(
            LINES[letter], extra=1, max_num=_MOST_LINES, absolute_max=_MOST_LINES + 1
        )(posted, prefix="lines", form_kwargs={"around": self.around})
        self.refusals: list[Finding] = []
        self.checked: Review | None = None

    def _read_heading(self, zone: ZoneInfo) -> None:
        self.form.keep_time_in(zone)
        self.form.full_clean()
        effective = vars(self.form).get("cleaned_data", {}).get("effective")
        self.at = max(self.now, effective or self.now)

    def _chosen(self, subdivisions: list[Scope]) -> Scope | None:
        wanted = (self.request.POST or self.request.GET).get("subdivision")
        named = (scope for scope in subdivisions if str(scope.pk) == wanted)
        return subdivisions[0] if len(subdivisions) == 1 else next(named, None)

    def _form_context(self, scope: Scope) -> FormContext:
        head = find_head(scope.railroad.slug, scope.scope_name)
        moment = Moment(self.now, self.at if self.at > self.now else None)
        timetable = in_force.timetable_or_empty(head, moment)
        return FormContext(scope.railroad, timetable, self.by, self.now)

    def submit(self, act: str) -> HttpResponse | None:
        if not (self.form.is_valid() and self.lines.is_valid() and self.scope):
            return None
        written = [line for line in self.lines if line.has_changed()]
        try:
            if not written:
                raise RefusedError([Finding("empty", "Fill in at least one line.")])
            bulletin = self._issue(self.scope, [line.proposal() for line in written], act)
        except RefusedError as refusal:
            self._refuse(refusal.findings, written)
            return None
        if not bulletin.is_draft:
            return announce(self.request, bulletin)
        if act == "ask":
            messages.warning(
                self.request, "It is not in force until a superintendent publishes it."
            )
        return redirect("admin:review", bulletin.pk)

    @transaction.atomic
    def _issue(self, scope: Scope, proposals: list[Proposal], act: str) -> Bulletin:
        """Draft the bulletin, then publish it or ask for approval. A refusal leaves no draft."""
        by, opened, now = self.by, self.snapshot.at, lock_ledger(scope.railroad_id, self.now)
        given = {name: self.form.cleaned_data[name] for name in ("title", "effective", "expires")}
        heading = ProposedHeading(kind="track_bulletin", form=self.letter, **given)
        draft = self._sent_before(scope, heading, proposals, now)
        if draft is None:
            draft = drafting.start_draft(scope.railroad, heading, [scope], by=by, now=opened)
            drafting.put_entries(draft, proposals, by=by, now=now)
        if not draft.is_draft:
            return draft
        self.checked = review(draft, now)
        places = {
            r.key: p.place for r, p in zip(drafting.drafted(draft, now), proposals, strict=True)
        }
        refuse_errors(replace(f, place=places.get(f.key, "")) for f in self.checked.findings)
        if act == "publish":
            confirmed = self.form.cleaned_data["confirmed"]
            publishing.publish(draft, by=by, now=now, confirmed=confirmed, at_desk=True)
        elif act == "ask":
            publishing.ask_approval(draft, by=by, now=now, reason="")
        return draft

    def _sent_before(
        self, scope: Scope, heading: ProposedHeading, proposals: list[Proposal], now: datetime
    ) -> Bulletin | None:
        """Find the bulletin that this same form has already made, as after a double click."""
        earlier = scope.bulletins.filter(drafted_by=self.by, drafted_at=self.snapshot.at)
        wanted = [(_unordered(each.content), each.starts, each.ends) for each in proposals]
        for sent in earlier.select_related("railroad"):
            hours = sent.entries.order_by("id").values_list("starts", "ends")
            lines = zip(drafting.drafted(sent, now), hours, strict=True)
            undated = heading.effective is None and not sent.is_draft
            same = replace(sent.heading, number="", effective=None if undated else sent.effective)
            if same == heading and [(_unordered(r.content), *h) for r, h in lines] == wanted:
                return sent
        return None

    def _refuse(self, findings: list[Finding], written: list[TrackLineForm]) -> None:
        by_place = {line.prefix: line for line in written}
        for finding in findings:
            if finding.place in by_place:
                by_place[finding.place].refuse([finding])
            elif finding.field in ("effective", "expires"):
                self.form.refuse([finding])
            elif finding.is_error:
                self.refusals.append(finding)

    def _read_back(self, line: TrackLineForm) -> dict[str, Any]:
        line.is_valid()
        if not (self.around and line.place and line.place.limits) or line.misplaced():
            return {"form": line}
        where = read_back_limits(self.around.timetable, line.place, self.at)
        return {"form": line, "readback": where}

    def render(self, *, failed: bool) -> HttpResponse:
        checked = self.checked if self.checked and not self.checked.errors else None
        mine = lookups.scopes(self.request, Role.SUPERINTENDENT)
        context = {
            "title": "New track bulletin",
            "letter": self.letter,
            "letters": Bulletin.Form.choices,
            "scope": self.scope,
            "around": self.around,
            "form": self.form,
            "formset": self.lines,
            "lines": [self._read_back(line) for line in self.lines],
            "blank": {"form": self.lines.empty_form},
            "snapshot": self.snapshot,
            "failed": failed,
            "refusals": self.refusals,
            "review": checked,
            "warnings": checked and review_diff.label_findings(checked.warnings, checked),
            "may_publish": (mine.filter(pk=self.scope.pk) if self.scope else mine).exists(),
        }
        return site.render(self.request, "admin/desk/workflow/track_bulletin.html", context)


def _unordered(content: Any) -> Any:
    """Drop the `order` that the ledger gives a rule, so that it compares with what was typed."""
    return replace(content, order=None) if hasattr(content, "order") else content


@site.page("track-bulletins/new/", name="track-bulletin", menu="Slow order", more=False)
def track_bulletin(request: HttpRequest) -> HttpResponse:
    letter = request.GET.get("form", "A")
    if letter not in LINES:
        raise Http404("A track bulletin is Form A, B or C.")
    page = TrackBulletinPage(request, letter)
    submitted = request.method == "POST" and "preview" not in request.POST
    if submitted and (saved := page.submit(request.POST.get("act", "draft"))):
        return saved
    return page.render(failed=submitted)
