"""Who is reading, in one query.

Django needs two to find the user, and the role is a third. It decides the first time that a
worker sees a session. After that, one query fetches all that its decision rested on, and if
any of it has changed, Django decides again.
"""

from datetime import datetime
from typing import Any, NamedTuple

from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.http import HttpRequest
from django.middleware.csrf import get_token
from django.utils.html import format_html

from instructions.ledger import prepared, rights
from instructions.ledger.shelf import Shelf
from instructions.models import Railroad

from .links import address

_GROUNDS = """
    SELECT session.session_data, person.password, person.is_active, person.is_superuser,
           person.username, membership.role, membership.active
    FROM django_session session
    JOIN auth_user person ON person.id = %s
    LEFT JOIN instructions_membership membership
        ON membership.user_id = person.id AND membership.railroad_id = %s
    WHERE session.session_key = %s AND session.expire_date > %s
"""


class Reader(NamedTuple):
    name: str = ""  # blank for a stranger
    is_member: bool = False
    may_edit: bool = False


class _Decision(NamedTuple):
    reader: Reader
    user_id: int
    grounds: tuple[Any, ...]


_decisions: Shelf[_Decision] = Shelf(25_000)


def reader_of(request: HttpRequest, railroad: Railroad, now: datetime) -> Reader:
    session = request.COOKIES.get(settings.SESSION_COOKIE_NAME)
    if not session:
        return Reader()
    known = _decisions.get((session, railroad.pk), now)
    if known and known.grounds == _grounds(known.user_id, railroad, session, now):
        return known.reader
    return _decide(request, railroad, session, now)


def _decide(request: HttpRequest, railroad: Railroad, session: str, now: datetime) -> Reader:
    claimed = request.session.get(SESSION_KEY)
    # Read first, so that a change made while Django decides is seen by the next request.
    grounds = _grounds(int(claimed), railroad, session, now) if claimed else None
    user = request.user
    if not user.is_authenticated:
        return Reader()
    may_edit = rights.holds(user, rights.Role.EDITOR, railroad)
    is_member = may_edit or rights.holds(user, rights.Role.CREW, railroad)
    reader = Reader(user.get_username(), is_member, may_edit)
    if grounds:
        _decisions.put((session, railroad.pk), _Decision(reader, user.pk, grounds), now, None)
    return reader


def _grounds(user: int, railroad: Railroad, session: str, now: datetime) -> tuple[Any, ...] | None:
    return next(iter(prepared.rows(_GROUNDS, [user, railroad.pk, session, now])), None)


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
