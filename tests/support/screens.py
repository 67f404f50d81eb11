"""The desk's pages as a browser without scripts would use them: read a form, change it, send it."""

import re
from html import unescape
from html.parser import HTMLParser

from django.test import Client
from django.urls import reverse

from instructions.models import Bulletin, Scope


class _Controls(HTMLParser):
    """What the last form on a page that posts would send, and what its boxes could."""

    def __init__(self, html):
        super().__init__()
        self.sent, self.offered, self.action = {}, {}, ""
        self._name = self._area = None
        self._inert = False
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        name, value = given.get("name"), given.get("value") or ""
        self._inert |= tag == "template"
        if self._inert:
            return
        if tag == "form" and given.get("method") == "post":
            self.sent, self.offered, self.action = {}, {}, given.get("action") or ""
        elif tag == "input" and given.get("type") in ("checkbox", "radio"):
            self.offered[name] = value or "on"
            if "checked" in given:
                self.sent.setdefault(name, []).append(value or "on")
        elif tag == "input" and name and given.get("type") != "submit":
            self.sent.setdefault(name, []).append(value.replace("\n", ""))
        elif tag == "select":
            self._name = name
        elif tag == "option" and self._name:
            if "selected" in given or self._name not in self.sent:
                self.sent[self._name] = [value]
        elif tag == "textarea":
            self._area, self.sent[name] = name, [""]

    def handle_data(self, text):
        if self._area:
            self.sent[self._area] = [text.removeprefix("\n").replace("\n", "\r\n")]

    def handle_endtag(self, tag):
        self._inert &= tag != "template"
        self._name = None if tag == "select" else self._name
        self._area = None


class Screen:
    def __init__(self, client, response):
        self.client, self.response, self.status = client, response, response.status_code
        self.address = response.wsgi_request.get_full_path()
        self.html = response.content.decode()

    @property
    def text(self):
        seen = re.sub(r"(?s)<(template|head|datalist)\b.*?</\1>", "", self.html)
        seen = re.sub(r"</?(del|ins|b)>", "", seen)
        return " ".join(unescape(re.sub(r"<[^>]+>", " ", seen)).split())

    def value(self, name):
        return _Controls(self.html).sent[name][0]

    def send(self, typed=None, **more):
        """True ticks a box."""
        form = _Controls(self.html)
        typed = (typed or {}) | more
        typed = {name: form.offered[name] if v is True else v for name, v in typed.items()}
        for name in typed:
            # A script would have added the rows that are typed in.
            if row := re.match(r"(\w+)-(\d+)-", name):
                total = f"{row[1]}-TOTAL_FORMS"
                form.sent[total] = [max(int(form.sent[total][0]), int(row[2]) + 1)]
        response = self.client.post(form.action or self.address, form.sent | typed, follow=True)
        return Screen(self.client, response)

    def add(self, *lists):
        """Press the button that adds a row to each of these lists."""
        return self.send(preview=lists[0]).add(*lists[1:]) if lists else self

    def follow(self, words):
        links = re.findall(r'(?s)<a [^>]*?href="([^"]*)"[^>]*>(.*?)</a>', self.html)
        link = unescape(next(link for link, shown in links if words in shown))
        link = self.address.partition("?")[0] + link if link.startswith("?") else link
        return Screen(self.client, self.client.get(link, follow=True))


def desk(user, name, *arguments, **query):
    client = Client()
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    address = reverse(f"admin:{name}", args=arguments)
    return Screen(client, client.get(address, query, follow=True))


def place(slug="hill"):
    return Scope.objects.get(slug=slug).pk


def change(user, key="curve", kind="restriction", slug="hill", **query):
    return desk(user, "change", place(slug), kind, key, **query)


def only_draft():
    return Bulletin.objects.get(publication=None)


def review(user, draft=None):
    return desk(user, "review", (draft or only_draft()).pk)


def line(number=0, **typed):
    """A track bulletin's line, as its form names the boxes."""
    return {f"lines-{number}-{name}": value for name, value in typed.items()}
