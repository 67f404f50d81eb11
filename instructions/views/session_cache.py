"""Finds who is reading, in the same query that reads the ledger's head.

Django needs two queries to find the user, and the role is a third. They run the first time that a
worker sees a session. After that, each request fetches the columns that their result depended on,
and runs them again if any has changed.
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
from instructions.ledger.cache import TimedLRUCache
from instructions.ledger.reading.heads import LedgerHead, find_head, find_head_beside
from instructions.models import Railroad

from .links import address

_SESSION = """
    SELECT session.session_data, person.password, person.is_active, person.is_superuser,
           person.username, membership.role, membership.active
    FROM django_session session
    JOIN auth_user person ON person.id = %s
    LEFT JOIN instructions_membership membership
        ON membership.user_id = person.id AND membership.railroad_id = %s
    WHERE session.session_key = %s AND session.expire_date > %s
"""


class Reader(NamedTuple):
    name: str = ""  # blank if not signed in
    is_member: bool = False
    may_edit: bool = False


class _Decision(NamedTuple):
    reader: Reader
    user_id: int
    railroad_id: int
    row_hash: int  # of the row from `_SESSION`, when it was decided


_decisions: TimedLRUCache[_Decision] = TimedLRUCache(25_000)


def find_reader_and_head(
    request: HttpRequest, now: datetime, railroad: str, scope: ScopeName
) -> tuple[Reader, LedgerHead]:
    """Return the reader and a scope's head. Raises NotFoundError if there is no such railroad."""
    session = request.COOKIES.get(settings.SESSION_COOKIE_NAME)
    if known := _decisions.get((session, railroad), now):
        asked = [known.user_id, known.railroad_id, session, now]
        row, head = find_head_beside(_SESSION, asked, railroad, scope)
        if head and (head.railroad.pk, hash(row)) == (known.railroad_id, known.row_hash):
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
        decision = _Decision(reader, user.pk, railroad.pk, hash(rows[0]))
        _decisions.put((session, railroad.slug), decision, now, None)
    return reader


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
