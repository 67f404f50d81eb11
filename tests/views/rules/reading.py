"""Reading pages as a crew member does: their words, and their links by what they say."""

import re
from html import unescape

from tests.support import ledger


def words(response):
    assert response.status_code == 200, response.content[-1500:]
    main = response.content.decode().partition("<main")[2].partition("</main>")[0]
    return " ".join(unescape(re.sub(r"<[^>]+>", "", main)).split())


def links(response, label):
    found = re.findall(
        r'<a [^>]*?href="([^"]*)"[^>]*>(.*?)</a>', response.content.decode(), re.DOTALL
    )
    return [unescape(address) for address, said in found if unescape(said) == label]


def follow(client, page, label, which=0):
    return words(client.get(links(client.get(page), label)[which]))


def search(client, typed, railroad="demo", **more):
    response = client.get(f"/api/v1/railroads/{railroad}/search/", {"q": typed, **more})
    assert response.status_code == 200, response.content
    return response.json()


def texts(client, typed, railroad="demo", **more):
    return [hit["text"] for hit in search(client, typed, railroad, **more)["results"]]


def publish(at="2025-01-01 00:01", kind="general_order", railroad="demo", **rest):
    """A bulletin that is published at the moment when it takes effect."""
    document = {"railroad": railroad, "kind": kind, "effective": at, **rest}
    return ledger.publish(document, now=ledger.local(at))


def on_hill(*rules, **lists):
    return [{"slug": "hill", "rules": list(rules), **lists}]
