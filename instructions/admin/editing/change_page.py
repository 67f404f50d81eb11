"""What the pages that change a scope share: the choice of a draft, refusals, and the way back."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from instructions.domain.proposals import Proposal
from instructions.domain.validation.findings import Finding, RefusedError
from instructions.models import Bulletin

from .. import lookups
from ..forms.base import DeskForm, with_row_added
from ..forms.bulletins import IntoForm
from ..site import site
from .scope_editor import ScopeEditor


class ChangePage:
    def __init__(self, request: HttpRequest, scope: int) -> None:
        self.request, self.bench = request, ScopeEditor.opened(request, scope)
        self.posted = with_row_added(request.POST) if request.method == "POST" else None
        self.previewing = "preview" in request.POST
        self.refusals: list[Finding] = []
        self.into = None if self.bench.draft else self._into_form()

    def _into_form(self) -> IntoForm:
        bench = self.bench
        drafts = bench.my_drafts(lookups.bulletins(self.request).select_related("railroad"))
        # Carry on where he left off, but never in a draft that waits for its day or its approval.
        unfinished = (
            draft.pk
            for draft in drafts[:1]
            if draft.kind == bench.new_kind and not (draft.effective or draft.approval_asked_at)
            if not (draft.approved_at or draft.expires)
        )
        initial = {"into": next(unfinished, "new")}
        return IntoForm(self.posted, drafts=drafts, new_kind=bench.new_kind, initial=initial)

    @property
    def submitted(self) -> bool:
        wanted = self.posted is not None and not self.previewing
        return wanted and (self.into is None or self.into.is_valid())

    def closed(self) -> HttpResponse | None:
        """Where to go instead, if the draft has been published. A form that comes back is kept."""
        draft = self.bench.draft
        if draft is None or draft.is_draft or self.posted is not None:
            return None
        messages.warning(self.request, f"{draft.label} is published, and never changes.")
        return redirect(lookups.bulletin_address(draft.pk))

    def save(
        self, proposals: Sequence[Proposal], forms: Mapping[str, DeskForm]
    ) -> HttpResponse | None:
        """The way onward; or None, with each refusal on the form that its `place` names."""
        try:
            if not proposals:
                return self._unchanged()
            draft = self.bench.save(proposals, self.into.draft if self.into else None)
        except RefusedError as refusal:
            for finding in refusal.findings:
                if form := forms.get(finding.place):
                    form.refuse([finding])
                else:
                    self.refusals.append(finding)
            return None
        messages.success(
            self.request, "Saved in the draft. Crews see nothing until it is published."
        )
        return self._onward(draft)

    def _unchanged(self) -> HttpResponse:
        self.bench.require_unmoved()
        messages.info(self.request, "Nothing was changed.")
        return redirect(self.bench.address("place"))

    def _onward(self, draft: Bulletin) -> HttpResponse:
        if draft.kind == "timetable":
            return redirect(lookups.address("place", self.bench.scope.pk, draft=draft.pk))
        return redirect(lookups.bulletin_address(draft.pk))

    def render(self, template: str, context: dict[str, Any]) -> HttpResponse:
        bench = self.bench
        shared = {
            "bench": bench,
            "seen": bench.seen,
            "into": self.into,
            "refusals": self.refusals,
            "conflict": any(finding.code == "conflict" for finding in self.refusals),
            "zone": bench.scope.railroad.zone,
            "back": bench.address("place"),
            "failed": self.posted is not None and not self.previewing,
        }
        return site.render(self.request, f"admin/desk/editing/{template}", shared | context)
