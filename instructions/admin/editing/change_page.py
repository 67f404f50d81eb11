"""What the pages that change a scope share: choosing a draft, saving, and showing refusals."""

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
        self.request, self.editor = request, ScopeEditor.opened(request, scope)
        self.posted = with_row_added(request.POST) if request.method == "POST" else None
        self.previewing = "preview" in request.POST
        self.refusals: list[Finding] = []
        self.into = None if self.editor.draft else self._into_form()

    def _into_form(self) -> IntoForm:
        editor = self.editor
        drafts = editor.my_drafts(lookups.bulletins(self.request).select_related("railroad"))
        # A lowering must not join another change unasked, and wait with it. Only a first timetable
        # carries on, since a new draft could not stand without it.
        first = drafts if editor.new_kind == "timetable" else []
        begun = (each.pk for each in first if each.entries.filter(scope=editor.scope).exists())
        initial = {"into": next(begun, "new")}
        return IntoForm(self.posted, drafts=drafts, new_kind=editor.new_kind, initial=initial)

    @property
    def submitted(self) -> bool:
        wanted = self.posted is not None and not self.previewing
        return wanted and (self.into is None or self.into.is_valid())

    def closed(self) -> HttpResponse | None:
        """Redirect to the bulletin if the draft is published, unless that would lose a form."""
        draft = self.editor.draft
        if draft is None or draft.is_draft or self.posted is not None:
            return None
        messages.warning(self.request, f"{draft.label} is published, and never changes.")
        return redirect(lookups.bulletin_address(draft.pk))

    def save(
        self, proposals: Sequence[Proposal], forms: Mapping[str, DeskForm]
    ) -> HttpResponse | None:
        """Save and redirect, or return None with each refusal on the form named by its `place`."""
        try:
            if not proposals:
                return self._unchanged()
            draft = self.editor.save(proposals, self.into.draft if self.into else None)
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
        return self._redirect_after_save(draft)

    def _unchanged(self) -> HttpResponse:
        self.editor.require_unmoved()
        messages.info(self.request, "Nothing was changed.")
        return redirect(self.editor.address("place"))

    def _redirect_after_save(self, draft: Bulletin) -> HttpResponse:
        if draft.kind == "timetable":
            return redirect(lookups.address("place", self.editor.scope.pk, draft=draft.pk))
        return redirect(lookups.bulletin_address(draft.pk))

    def render(self, template: str, context: dict[str, Any]) -> HttpResponse:
        editor = self.editor
        shared = {
            "editor": editor,
            "snapshot": editor.seen,
            "into": self.into,
            "refusals": self.refusals,
            "conflict": any(finding.code == "conflict" for finding in self.refusals),
            "zone": editor.timetable.zone,
            "back": editor.address("place"),
            "failed": self.posted is not None and not self.previewing,
        }
        return site.render(self.request, f"admin/desk/editing/{template}", shared | context)
