"""The two-person rule: who counts as an author, and how long an approval holds."""

from datetime import datetime

from django.contrib.auth.models import User
from django.db.models import Q

from instructions.domain.easings.covers import still_covered
from instructions.domain.validation.findings import Finding, RefusedError
from instructions.models import Bulletin, VoidRequest

from .. import rights
from .review import Review

LAPSED = Finding(
    "approval", "what this eases has changed since it was approved: it must be approved again"
)
CHANGED = Finding("approval", "what this eases has changed since you looked: read it again")


def is_author(user: User, work: Bulletin | VoidRequest) -> bool:
    """Tell whether somebody wrote any of a draft or a request, himself or through his system."""
    return not rights.people_behind(user).isdisjoint(work.authors)


def approval_holds(draft: Bulletin, checked: Review) -> bool:
    """Tell whether a draft is approved, and its easings are those that the approver saw."""
    if draft.approved_at is None:
        return False
    if draft.easings_digest:
        return _eases_no_more(draft, checked)
    return _as_first_release_showed(draft, draft.approved_at, checked)


def request_holds(request: VoidRequest, checked: Review) -> bool:
    """Tell whether a void would still ease what was asked. One stored with no digest does."""
    return not request.easings_digest or _eases_no_more(request, checked)


def _eases_no_more(work: Bulletin | VoidRequest, checked: Review) -> bool:
    same = work.easings_digest == checked.easings_digest
    return same and still_covered(work.covers, checked.covers, checked.effective)


def _as_first_release_showed(draft: Bulletin, approved_at: datetime, checked: Review) -> bool:
    """Judge an approval stored with no digest. It was shown only the speeds raised at once."""
    covered = draft.scopes.all()
    above = Q(kind="railroad") | Q(pk__in=covered) | Q(subdivisions__in=covered)
    since = draft.railroad.scopes.filter(above, latest__at__gt=approved_at)
    at_once = (not e.in_words and e.starts in (None, checked.effective) for e in checked.easings)
    return all(at_once) and not since.exists()


def missing_approval(draft: Bulletin, checked: Review, by: User) -> Finding | None:
    """Say why `by` may not yet publish a draft under the two-person rule, if he may not."""
    if not (checked.eased and draft.railroad.needs_approval):
        return None
    if draft.approved_by_id and not approval_holds(draft, checked):
        return LAPSED
    people = {*draft.authors, draft.approved_by_id, *rights.people_behind(by)}
    if draft.approved_by_id is None or len(people) < 2:
        return Finding("approval", "a second person must approve raising or lifting a restriction")
    return None


def require_seen(checked: Review, seen: bool | str) -> None:
    """Refuse an approval whose digest is not that of the review as it is now."""
    if isinstance(seen, str) and seen not in ("", checked.digest):
        raise RefusedError([CHANGED])
