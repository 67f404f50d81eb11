"""Calling the API as another system would. Every JSON answer is held against the schema."""

import re
from functools import cache

import jsonschema_rs
from django.test import Client
from django.utils import timezone
from drf_spectacular.generators import SchemaGenerator

from instructions.ledger.accounts import tokens
from instructions.models import Railroad

DEMO = "/api/v1/railroads/demo/"
HILL = f"{DEMO}subdivisions/hill/"
CONFIRMED = {"confirmed": True, "reason": "Repaired"}


@cache
def schema():
    return SchemaGenerator().get_schema(public=True)


def validator(shape):
    return jsonschema_rs.validator_for(shape | {"components": schema()["components"]})


@cache
def _documented(route, method, status, media_type):
    path = "/" + re.sub(r"<\w+:(\w+)>", r"{\1}", route)
    response = schema()["paths"][path][method]["responses"][str(status)]
    if "$ref" in response:
        response = schema()["components"]["responses"][response["$ref"].rpartition("/")[2]]
    return validator(response["content"][media_type]["schema"])


def secret_for(holder, access="read", railroad="demo", **options):
    """`holder` is a user, or a system's name."""
    owner, options = Railroad.objects.get(slug=railroad), {"now": timezone.now()} | options
    return tokens.issue(owner, holder, tokens.Access(access), name="Test", by=None, **options)[1]


class Caller(Client):
    def __init__(self, holder=None, access="read", railroad="demo", secret=None):
        self.secret = secret_for(holder, access, railroad) if holder else secret
        headers = {"Authorization": f"Bearer {self.secret}"} if self.secret else None
        super().__init__(enforce_csrf_checks=True, headers=headers)

    def request(self, **request):
        response = super().request(**request)
        media_type, method = response.get("Content-Type", ""), request["REQUEST_METHOD"].lower()
        plain = media_type.endswith("json") and "Content-Encoding" not in response
        if plain and response.content and response.status_code != 405:
            route = response.resolver_match.route
            if "railroads" in route:
                check = _documented(route, method, response.status_code, media_type)
                check.validate(response.json())
        return response

    def post(self, path, data="", content_type="application/json", **options):
        return super().post(path, data, content_type, **options)

    def put(self, path, data="", content_type="application/json", **options):
        return super().put(path, data, content_type, **options)

    def read(self, path, **query):
        response = self.get(path, query)
        assert response.status_code == 200, response.text
        return response.json()

    def rows(self, path, **query):
        page = self.read(path, **query)
        return page["results"] + (self.rows(page["next"]) if page["next"] else [])

    def draft(self, document):
        """The new draft's address."""
        response = self.post(f"{DEMO}bulletins/", document)
        assert response.status_code == 201, response.text
        return response["Location"]

    def publish(self, document):
        response = self.post(f"{self.draft(document)}publish/", CONFIRMED)
        assert response.status_code == 200, response.text
        return response.json()


def faults(response, status=400):
    """A problem's messages, by field."""
    assert response.status_code == status, response.text
    assert response["Content-Type"] == "application/problem+json"
    assert response.json()["status"] == status
    return {each.get("field", each["code"]): each["message"] for each in response.json()["errors"]}


def keys(rows):
    return [row["key"] for row in rows]
