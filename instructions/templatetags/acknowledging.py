"""The acknowledgment of one bulletin on its own page, and the count in every masthead."""

from typing import Any

from django import template
from django.contrib.auth.models import User
from django.template import Context

from instructions.ledger.accounts import acknowledgments, people
from instructions.views.briefing.count import unacknowledged
from instructions.views.crew_page import CrewRequest

register = template.Library()


@register.inclusion_tag("my/on_bulletin.html", takes_context=True)
def acknowledgment(context: Context, bulletin: int) -> dict[str, Any]:
    """Show the reader's acknowledgment, but only for now: a past moment may hide a void."""
    visit: CrewRequest = context["visit"]
    user = visit.request.user
    if not (visit.moment.live and isinstance(user, User)):
        return {}
    if not people.memberships(user).filter(railroad=visit.railroad).exists():
        return {}
    (reading,) = acknowledgments.read_by(user, [bulletin], visit.head.serial, visit.at)
    return {"reading": reading, "user": user, "zone": context["zone"]}


@register.inclusion_tag("my/count.html", takes_context=True)
def unacknowledged_count(context: Context) -> dict[str, Any]:
    """Show how many bulletins the reader has to acknowledge. The briefing has counted its own."""
    if posts := context.get("posts"):
        return {"count": sum(post["due_count"] for post in posts)}
    visit: CrewRequest | None = context.get("visit")
    return {"count": visit.unacknowledged if visit else unacknowledged(context["request"])}
