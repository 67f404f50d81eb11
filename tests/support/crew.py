"""A crew member's steps, as his browser would take them."""

import re

from django.utils import timezone

from instructions.ledger.writing.voiding import void


def works(user, *slugs):
    member = user.memberships.get()
    member.subdivisions.set(member.railroad.scopes.filter(kind="subdivision", slug__in=slugs))
    return user


def acts(client):
    """What his page asks him to acknowledge, by the bulletin's label."""
    form = r'data-label="([^"]+)".*?name="act" value="([^"]+)"'
    return dict(re.findall(form, client.get("/my/").text, re.DOTALL))


def acknowledge(client, act, reader="crew", **more):
    return client.post("/my/acknowledge/", {"act": act, "reader": reader, **more})


def acknowledge_all(client, reader="crew"):
    for act in acts(client).values():
        acknowledge(client, act, reader)


def strike(bulletin, line=None):
    return void(bulletin, line, by=None, now=timezone.now(), reason="Rail replaced")


def words(response):
    return " ".join(re.sub(r"<[^>]+>", " ", response.text).split())
