"""Finds who is reading, in the same query that reads the ledger's head.

Django needs two queries to find the user, and the role is a third. They run the first time that a
worker sees a session. After that, each request fetches the columns that their result depended on,
and runs them again if any has changed. The same row tells whether the reader's count of
unacknowledged bulletins still holds.
"""

from datetime import datetime
from typing import NamedTuple

from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.http import HttpRequest
from django.middleware.csrf import get_token
from django.utils.html import format_html

from instructions.domain.entry.entries import ScopeName
from instructions.ledger import prepared_sql, rights
from instructions.ledger.accounts.due_count import COUNT_STATE
from instructions.ledger.cache import TimedLRUCache
from instructions.ledger.reading.heads import LedgerHead, find_head, find_head_beside
from instructions.models import Railroad

from .links import address

_SESSION = f"""
    SELECT session.session_data, person.password, person.is_active, person.is_superuser,
           person.username, membership.role, membership.active, {COUNT_STATE}
    FROM django_session session
    JOIN auth_user person ON person.id = %s
    LEFT JOIN instructions_membership membership
        ON membership.user_id = person.id AND membership.railroad_id = %s
    WHERE session.session_key = %s AND session.expire_date > %s
"""  # noqa: S608 - only a constant is put in


class Reader(NamedTuple):
    name: str = ""  # blank if not signed in
    is_member: bool = False
    may_edit: bool = False


class _SignedIn(NamedTuple):
    user_id: int
    count_state: str | None = None  # None unless this request has read it


class _Decision(NamedTuple):
    reader: Reader
    user_id: int
    railroad_id: int
    digest: int  # of the row from `_SESSION` less its last column, when it was decided


_decisions: TimedLRUCache[_Decision] = TimedLRUCache(25_000)


def find_reader_and_head(
    request: HttpRequest, now: datetime, railroad: str, scope: ScopeName
) -> tuple[Reader, LedgerHead]:
    """Return the reader and a scope's head. Raises NotFoundError if there is no such railroad."""
    session = request.COOKIES.get(settings.SESSION_COOKIE_NAME)
    if known := _decisions.get((session, railroad), now):
        asked = [known.user_id, known.railroad_id, session, now]
        row, head = find_head_beside(_SESSION, asked, railroad, scope)
        if (
            row
            and head
            and head.railroad.pk == known.railroad_id
            and hash(row[:-1]) == known.digest
        ):
            vars(request)["signed_in"] = _SignedIn(known.user_id, row[-1])
            return known.reader, head
    head = find_head(railroad, scope)
    return _decide(request, head.railroad, session, now) if session else Reader(), head


def _decide(request: HttpRequest, railroad: Railroad, session: str, now: datetime) -> Reader:
    claimed = request.session.get(SESSION_KEY)
    # Read first, so that a change made while Django decides is seen by the next request.
    rows = prepared_sql.rows(_SESSION, [int(claimed), railroad.pk, session, now]) if claimed else []
    user = request.user
    if not user.is_authenticated:
        return Reader()
    may_edit = rights.holds(user, rights.Role.EDITOR, railroad)
    is_member = may_edit or rights.holds(user, rights.Role.CREW, railroad)
    reader = Reader(user.get_username(), is_member, may_edit)
    if rows:
        decision = _Decision(reader, user.pk, railroad.pk, hash(rows[0][:-1]))
        vars(request)["signed_in"] = _SignedIn(user.pk, rows[0][-1])
        _decisions.put((session, railroad.slug), decision, now, None)
    return reader


def signed_in(request: HttpRequest) -> _SignedIn | None:
    """Return who is signed in, with no query if `find_reader_and_head` has found him."""
    if found := vars(request).get("signed_in"):
        return _SignedIn(*found)
    user = getattr(request, "user", None)
    return _SignedIn(user.pk) if user and user.is_authenticated else None


def sign_out_form(request: HttpRequest, name: str) -> str:
    if not name:
        return ""
    return format_html(
        '<form class="sign-out" method="post" action="{}" data-reader="{}">'
        '<input type="hidden" name="csrfmiddlewaretoken" value="{}">'
        "Signed in as {} <button>Sign out</button></form>",
        address("logout"),
        name,
        get_token(request),
        name,
    )
