import pytest
import time_machine
from django.contrib.auth.models import AnonymousUser
from django.utils import timezone
from instructions.api.callers import RateLimit, bearer_of, enter, rate_limit

from instructions.api.problems import Problem
from instructions.domain.entry.entries import SYSTEM
from instructions.ledger.reading.heads import NotFoundError
from instructions.models import Railroad
from tests.support.api import HILL, secret_for


@pytest.fixture
def ask(rf):
    def make(method="GET", secret=None):
        headers = {"Authorization": f"Bearer {secret}"} if secret else {}
        request = rf.generic(method, "/", headers=headers)
        request.user = AnonymousUser()
        return request, timezone.now()

    return make


@time_machine.travel("2025-02-01 00:00:45+00:00", tick=False)
def test_rate_limit_shares_the_apis_count_and_a_new_one_does_not(demo, ask, client, settings):
    settings.RATE_LIMIT, settings.API_REQUESTS_A_MINUTE = True, 1
    own = RateLimit()
    rate_limit.check(*ask())
    own.check(*ask())
    assert client.get(HILL).status_code == 429
    with pytest.raises(Problem) as raised:
        own.check(*ask())
    assert (raised.value.status, raised.value.headers) == (429, {"Retry-After": "15"})


def test_bearer_of_finds_a_token_or_refuses_it(cast, ask):
    assert bearer_of(*ask()) is None
    assert bearer_of(*ask(secret=secret_for(cast.crew))).user == cast.crew
    with pytest.raises(Problem, match="unknown, expired or revoked"):
        bearer_of(*ask(secret="hb_wrong"))


def test_enter_finds_the_caller_and_the_railroad(cast, demo, ask):
    bearer, head = enter(*ask(), "demo", SYSTEM)
    assert (bearer, head.railroad) == (None, demo)
    for refused in (ask("POST"), ask(secret="hb_wrong")):
        with pytest.raises(Problem) as raised:
            enter(*refused, "demo", SYSTEM)
        assert (raised.value.status, raised.value.headers) == (401, {"WWW-Authenticate": "Bearer"})
    Railroad.objects.update(public=False)
    with pytest.raises(NotFoundError):
        enter(*ask(), "demo", SYSTEM)
    bearer, head = enter(*ask("POST", secret_for(cast.crew)), "demo", SYSTEM)
    assert (bearer.user, head.railroad) == (cast.crew, demo)
