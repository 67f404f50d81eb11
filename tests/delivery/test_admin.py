"""Managing webhooks, and resending, at the desk."""

import pytest

from instructions.models import Delivery, Railroad, Webhook
from tests.support.ledger import DEMO, person, publish, slow_order

WEBHOOKS, DELIVERIES = "/admin/instructions/webhook/", "/admin/instructions/delivery/"


@pytest.fixture
def desk(client, cast, clock):
    client.force_login(cast.superintendent)
    return client


def add(desk, railroad, **changes):
    form = {"railroad": railroad.pk, "name": "Dispatch", "url": "https://dispatch.test/hook"}
    form |= {"events": ["bulletin.voided"], "active": "on"}
    return desk.post(f"{WEBHOOKS}add/", form | changes, follow=True)


def test_adding_a_webhook_shows_its_secret_which_can_be_replaced(desk, demo):
    page = add(desk, demo)
    webhook = Webhook.objects.get()
    assert webhook.events == ["bulletin.voided"]
    assert webhook.secret in page.text
    desk.post(WEBHOOKS, {"action": "replace_secret", "_selected_action": webhook.pk})
    assert Webhook.objects.get().secret != webhook.secret


def test_a_private_address_and_anothers_subdivision_are_refused(desk, demo, cast):
    other = publish(DEMO.replace("slug: demo", "slug: other")).railroad
    assert "Select a valid choice" in add(desk, other).text
    cast.superintendent.memberships.create(railroad=other, role="superintendent")
    page = add(desk, demo, url="http://127.0.0.1/", subdivisions=other.scopes.get(slug="hill").pk)
    assert "127.0.0.1 is not a public address" in page.text
    assert "belongs to another railroad" in page.text
    assert not Webhook.objects.exists()


def test_a_delivery_is_shown_resent_and_deleted_with_its_webhook(desk, webhook, receiver, send):
    publish(slow_order())
    send()
    first = Delivery.objects.earliest("id")
    assert "2 delivered" in desk.get(WEBHOOKS).text
    assert "204 No Content" in desk.get(DELIVERIES, {"webhook": webhook.pk}).text
    assert "line_count" in desk.get(f"{DELIVERIES}{first.pk}/change/").text
    desk.post(DELIVERIES, {"action": "resend", "_selected_action": first.pk})
    send()
    assert receiver.types == ["published", "took_effect", "published"]
    desk.post(f"{WEBHOOKS}{webhook.pk}/delete/", {"post": "yes"})
    assert not Delivery.objects.exists()


def test_only_the_whole_railroads_superintendents_have_access(client, demo, cast, webhook, send):
    publish(slow_order())
    send()
    cast.second.memberships.get().divisions.set(demo.scopes.filter(kind="division"))
    for user in (cast.crew, cast.editor, cast.second):
        client.force_login(user)
        assert [client.get(page).status_code for page in (WEBHOOKS, DELIVERIES)] == [403, 403]

    other = Railroad.objects.create(slug="other", name="Other", time_zone="UTC")
    client.force_login(person("neighbour", other, "superintendent"))
    for page in (WEBHOOKS, DELIVERIES, f"{WEBHOOKS}{webhook.pk}/change/"):
        assert "Dispatch" not in client.get(page, follow=True).text
    client.post(DELIVERIES, {"action": "resend", "_selected_action": Delivery.objects.first().pk})
    assert not Delivery.objects.filter(state="waiting").exists()
