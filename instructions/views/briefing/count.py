"""The count of unacknowledged bulletins, for the masthead and for an open page that asks again."""

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from instructions.ledger.accounts.due_count import due_count

from ..session_cache import signed_in


def unacknowledged(request: HttpRequest) -> int | None:
    """Return the reader's count, or None if he is not signed in or works for no railroad."""
    account = signed_in(request)
    return due_count(account.user_id, timezone.now(), account.count_state) if account else None


@require_safe
@never_cache
@login_required
def present_count(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"reader": request.user.get_username(), "count": unacknowledged(request)})
