"""DRF's authentication, permission and throttle classes take effect on the API's views."""

from importlib import import_module

import pytest
from django.contrib.auth.models import User
from django.core.cache import cache
from django.test import Client
from django.urls import include, path
from django.utils import timezone
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import BasePermission, IsAuthenticated
from rest_framework.response import Response
from rest_framework.throttling import UserRateThrottle
from rest_framework.views import APIView

from instructions.api.base import ApiView
from instructions.api.views.bulletins import RegisterView
from instructions.api.views.railroads import OneRailroadView, RailroadsView
from instructions.ledger.accounts import tokens
from instructions.models import Bulletin, Railroad
from tests.support import ledger
from tests.support.api import DEMO, HILL, Caller, faults, secret_for

REGISTER = f"{DEMO}bulletins/"
RAILROADS = "/api/v1/railroads/"


class Closed(BasePermission):
    message = "Closed for maintenance."

    def has_permission(self, request, view):
        return False


class NotOnDemo(BasePermission):
    def has_permission(self, request, view):
        return view.ledger.railroad.slug != "demo"


class ByName(BaseAuthentication):
    def authenticate(self, request):
        if "X-Name" not in request.headers:
            return None
        if user := User.objects.filter(username=request.headers["X-Name"]).first():
            return user, None
        raise AuthenticationFailed("Nobody has that name.")

    def authenticate_header(self, request):
        return "Name"


class ByKey(BaseAuthentication):
    def authenticate(self, request):
        bearer = tokens.find_bearer(request.headers.get("X-Key", ""), timezone.now())
        return (bearer.user, bearer) if bearer else None


class OnceAnHour(UserRateThrottle):
    rate = "1/hour"


class Extended(import_module("instructions.api.subdivisions").SubdivisionView):
    """A subclass as a user of the first release would have written it."""

    permission_classes = (IsAuthenticated,)

    def admit(self, request):
        super().admit(request)
        self.seen = f"{self.bearer.user} on {self.ledger.railroad.slug}"

    def get(self, request, **route):
        return self.answer({"seen": self.seen})


class Plain(APIView):
    permission_classes = (IsAuthenticated,)

    def get(self, request):
        return Response({"user": request.user.username})


urlpatterns = [
    path("extended/<slug:railroad>/<slug:subdivision>/", Extended.as_view()),
    path("plain/", Plain.as_view()),
    path("", include("portal.urls")),
]


@pytest.fixture
def add(monkeypatch):
    def add(view, policy, added):
        monkeypatch.setattr(view, policy, [*getattr(view, policy), added])

    cache.clear()
    yield add
    cache.clear()


def test_a_permission_class_refuses_on_every_kind_of_view(add, anyone, publisher):
    add(ApiView, "permission_classes", Closed)
    # Not a Caller: the schema lists no 403 for these reads.
    holder = Client(headers={"Authorization": f"Bearer {publisher.secret}"})
    for address in (RAILROADS, HILL, REGISTER, f"{DEMO}drafts/", f"{DEMO}feed/atom/"):
        known, unknown = holder.get(address), anyone.get(address)
        assert (faults(known, 403), known.json()["detail"]) == ({}, Closed.message)
        assert (faults(unknown, 401), unknown["WWW-Authenticate"]) == ({}, "Bearer")


def test_a_permission_class_stops_a_write_and_its_replay(add, publisher):
    retried = {"headers": {"Idempotency-Key": "one"}}
    assert publisher.post(REGISTER, ledger.slow_order(), **retried).status_code == 201
    before = Bulletin.objects.count()
    add(RegisterView, "permission_classes", NotOnDemo)
    faults(publisher.post(REGISTER, ledger.slow_order()), 403)
    faults(publisher.post(REGISTER, ledger.slow_order(), **retried), 403)
    assert Bulletin.objects.count() == before


def test_replacing_the_permission_classes_opens_nothing(monkeypatch, cast, anyone, private):
    monkeypatch.setattr(ApiView, "permission_classes", ())
    faults(anyone.get(HILL), 404)
    Railroad.objects.update(public=True)
    anyone.force_login(cast.superintendent)
    faults(anyone.post(REGISTER, ledger.slow_order()), 401)


@pytest.mark.urls(__name__)
def test_a_subclass_of_a_released_view_takes_each_policy(add, cast, client):
    address = "/extended/demo/hill/"
    faults(client.get(address), 401)
    add(Extended, "authentication_classes", ByKey)
    add(Extended, "throttle_classes", OnceAnHour)
    keyed = Client(headers={"X-Key": secret_for(cast.crew)})
    assert keyed.get(address).json() == {"seen": f"{cast.crew} on demo"}
    faults(keyed.get(address), 429)


@pytest.mark.urls(__name__)
def test_the_settings_serve_a_plain_drf_view_too(cast, client):
    assert Caller(cast.crew).get("/plain/").json() == {"user": cast.crew.username}
    faults(Caller(secret="hb_wrong").get("/plain/"), 401)


def test_an_authentication_class_lets_its_user_read(add, cast, anyone, private):
    add(ApiView, "authentication_classes", ByName)
    faults(anyone.get(HILL), 404)
    faults(anyone.get(HILL, headers={"X-Name": cast.stranger.username}), 404)
    member = {"X-Name": cast.crew.username}
    assert anyone.get(HILL, headers=member).json()["slug"] == "hill"
    assert len(anyone.get(RAILROADS, headers=member).json()["results"]) == 1
    anyone.force_login(cast.crew)
    assert anyone.get(HILL).status_code == 200


@pytest.mark.parametrize(("view", "address"), [(OneRailroadView, DEMO), (RailroadsView, RAILROADS)])
def test_an_authentication_class_refuses_with_its_own_challenge(monkeypatch, anyone, view, address):
    monkeypatch.setattr(view, "authentication_classes", [ByName])
    refused = anyone.get(address, headers={"X-Name": "nobody"})
    assert (faults(refused, 401), refused["WWW-Authenticate"]) == ({}, "Name")
    assert refused.json()["detail"] == "Nobody has that name."


def test_an_authentication_class_may_write_only_by_giving_a_bearer(add, cast, anyone):
    add(RegisterView, "authentication_classes", ByName)
    add(RegisterView, "authentication_classes", ByKey)
    named, keyed = {"X-Name": cast.editor.username}, {"X-Key": secret_for(cast.editor, "draft")}
    faults(anyone.post(REGISTER, ledger.slow_order(), headers=named), 403)
    assert anyone.post(REGISTER, ledger.slow_order(), headers=keyed).status_code == 201
    assert Bulletin.objects.get(publication=None).drafted_by == cast.editor


def test_a_throttle_class_counts_each_users_writes(add, cast, publisher):
    add(RegisterView, "throttle_classes", OnceAnHour)
    publisher.draft(ledger.slow_order())
    refused = publisher.post(REGISTER, ledger.slow_order())
    assert faults(refused, 429) == {}
    assert 0 < int(refused["Retry-After"]) <= 3600
    assert Bulletin.objects.filter(publication=None).count() == 1
    Caller(cast.editor, "draft").draft(ledger.slow_order())


def test_refusals_come_in_order(anyone, private, settings):
    wrong = Caller(secret="hb_wrong")
    faults(wrong.delete(f"{HILL}?x=1"), 405)
    faults(wrong.get(f"{HILL}?x=1"), 401)
    faults(anyone.post(f"{REGISTER}?x=1"), 401)
    faults(anyone.get(f"{HILL}?x=1"), 404)
    faults(wrong.get(f"{RAILROADS}?x=1"), 400)
    settings.RATE_LIMIT, settings.API_REQUESTS_A_MINUTE = True, 0
    faults(Client().delete(HILL, REMOTE_ADDR="192.0.2.9"), 429)


def test_a_public_read_ignores_the_session_and_accept(cast, anyone, django_assert_num_queries):
    anyone.force_login(cast.crew)
    anyone.get(HILL)
    with django_assert_num_queries(1):
        answer = anyone.get(HILL, headers={"Accept": "text/html"})
    assert answer["Content-Type"] == "application/json"
    assert (answer["Vary"], answer.get("Allow")) == ("Accept-Encoding, Authorization", None)
