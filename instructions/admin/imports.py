"""Importing a spreadsheet or a document: send it, see how it is read, and make the draft."""

import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import timedelta
from hashlib import blake2s
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from instructions.domain.validation.findings import Finding, RefusedError
from instructions.exchange.exporting import MEDIA_TYPES
from instructions.exchange.importing import Choices, Imported, Proposed, draft_import, propose
from instructions.exchange.sheets.writing import TEMPLATES, template
from instructions.ledger import rights
from instructions.ledger.rights import Role
from instructions.models import Upload

from . import lookups
from .forms.imports import ChoicesForm, UploadForm, table_choices
from .site import current_user, site

_KEPT_FOR = timedelta(days=1)
_KEPT_EACH = 5  # uploads, for one person
_PAGE = 200
_OPTION = re.compile(r" \(--[^()]*\)")
_TEMPLATES = {slugify(name): name for name in TEMPLATES}


@site.page("import/", name="import", menu="Import")
def send(request: HttpRequest) -> HttpResponse:
    posted = (request.POST, request.FILES) if request.method == "POST" else ()
    form = UploadForm(*posted, railroads=rights.railroads(request.user, Role.EDITOR))
    if form.is_valid():
        by, now, (name, content) = current_user(request), timezone.now(), form.sent
        Upload.objects.filter(at__lt=now - _KEPT_FOR).delete()
        older = Upload.objects.filter(by=by).order_by("-at")[_KEPT_EACH - 1 :]
        Upload.objects.filter(pk__in=older.values("pk")).delete()
        railroad = form.cleaned_data["railroad"]
        upload = Upload.objects.create(railroad=railroad, by=by, at=now, name=name, content=content)
        return redirect("admin:import-preview", upload.pk)
    context = {"title": "Import", "form": form, "failed": form.is_bound, "templates": _TEMPLATES}
    return site.render(request, "admin/imports/send.html", context)


@site.page("import/templates/<slug:name>/", name="import-template")
def blank_template(request: HttpRequest, name: str) -> HttpResponse:
    if name != "workbook" and name not in _TEMPLATES:
        raise Http404("There is no such template.")
    file_type = "csv" if name in _TEMPLATES else "xlsx"
    disposition = content_disposition_header(True, f"{name}.{file_type}")
    content = template(file_type, _TEMPLATES.get(name, ""))
    return HttpResponse(
        content, MEDIA_TYPES[file_type], headers={"Content-Disposition": disposition}
    )


@site.page("import/<uuid:pk>/", name="import-preview")
def preview(request: HttpRequest, pk: UUID) -> HttpResponse:
    mine = Upload.objects.filter(
        by=current_user(request), railroad__in=rights.railroads(request.user, Role.EDITOR)
    )
    upload = mine.select_related("railroad").filter(pk=pk).first()
    if upload is None:
        messages.warning(request, "That file has been drafted already, or is no longer kept.")
        return redirect("admin:import")
    form = ChoicesForm(request.POST)
    choices = form.choices(upload.railroad)
    proposed, imported, errors = None, None, []
    try:
        content, now = bytes(upload.content), timezone.now()
        proposed = propose(content, upload.name, choices, now=now, history=False)
        # Only what was shown is drafted: a new choice, or a new publication, is previewed first.
        keep = "draft" in request.POST and request.POST.get("shown") == _digest(upload, choices)
        with transaction.atomic():
            if keep and not Upload.objects.filter(pk=pk).delete()[0]:
                return redirect(request.path)
            imported = draft_import(proposed, by=current_user(request), now=now, keep=keep)
        if keep:
            messages.success(
                request, f"{upload.name} is now a draft. Nothing is in force until it is published."
            )
            return redirect(lookups.bulletin_address(imported.loaded.bulletin.pk))
    except RefusedError as refusal:
        errors = _without_options(refusal.findings)
    except PermissionDenied as denial:
        errors = [Finding("rights", str(denial))]
    context = {"title": f"Import {upload.name}", "upload": upload, "form": form, "errors": errors}
    context |= {"failed": bool(form.errors), "shown": _digest(upload, choices)}
    context |= _findings(request, proposed, imported, choices) if proposed else {}
    context["subdivisions"] = lookups.scopes(request).filter(
        railroad=upload.railroad, kind="subdivision"
    )
    return site.render(request, "admin/imports/preview.html", context)


def _without_options(findings: Iterable[Finding]) -> list[Finding]:
    """Strip command-line options, such as (--kind), from messages: the page has a form instead."""
    return [replace(each, message=_OPTION.sub("", each.message)) for each in findings]


def _digest(upload: Upload, choices: Choices) -> str:
    return blake2s(repr((choices, upload.railroad.latest_id)).encode()).hexdigest()


def _findings(
    request: HttpRequest, proposed: Proposed, imported: Imported | None, choices: Choices
) -> dict[str, object]:
    reading, document = proposed.reading, proposed.reading.document
    effects = imported.loaded.review.effects if imported else []
    changes = [(each.scope.name, change) for each in effects for change in each.changes]
    listed = document.proposals if document else changes
    page = Paginator[Any](listed, _PAGE).get_page(request.POST.get("page"))
    return {
        "proposed": proposed,
        "imported": imported,
        "notes": _without_options(n for n in reading.notes if n.code not in ("unused", "missing")),
        "tables": table_choices(reading.layouts, choices),
        "page": page,
        "sourced": [(each, document.source_of(each)) for each in page] if document else None,
    }
