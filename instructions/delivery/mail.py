"""The e-mail that tells a crew member of a new bulletin."""

import smtplib
from contextlib import suppress
from datetime import datetime, timedelta

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend

from instructions.domain.entry.entries import Record
from instructions.domain.entry.times import stamp
from instructions.domain.text.description import describe
from instructions.ledger import rights
from instructions.ledger.cache import TimedLRUCache
from instructions.ledger.reading import records
from instructions.ledger.reading.declared_names import NamesInForce
from instructions.models import Bulletin, Delivery

from .payloads import MOST_LINES, address_of, is_current, lines_of
from .queue import DeliveryOutcome

_FRESH_FOR = timedelta(seconds=10)
_bodies: TimedLRUCache[str] = TimedLRUCache(8)


def build_message(delivery: Delivery, now: datetime) -> EmailMessage | DeliveryOutcome:
    """Build the e-mail, or return the reason why it should no longer be sent."""
    person, bulletin = delivery.person, delivery.publication.bulletin
    assert person is not None
    if not (person.email and rights.holds(person, rights.Role.CREW, bulletin.railroad)):
        return DeliveryOutcome(
            False, "Not sent: this person has left, or has no address", final=True
        )
    if (body := _current_body(bulletin, now)) is None:
        return DeliveryOutcome(False, "Not sent: the bulletin is void or has expired", final=True)
    example = "Example, " if bulletin.example else ""
    subject = f"{bulletin.railroad.name}: {example}{bulletin}"
    headers = {
        "Message-ID": f"<{delivery.message_id.hex}@{settings.PUBLIC_HOST}>",
        "Auto-Submitted": "auto-generated",
    }
    return EmailMessage(_one_line(subject), body, to=[person.email], headers=headers)


def send(letter: EmailMessage, server: BaseEmailBackend) -> DeliveryOutcome:
    """Send one e-mail. The connection stays open for the next, unless this one fails."""
    try:
        server.open()
        server.send_messages([letter])
    except ValueError:
        return DeliveryOutcome(False, "Not sent: the address is not valid", final=True)
    except OSError as error:
        close_connection(server)
        refusals = error.recipients if isinstance(error, smtplib.SMTPRecipientsRefused) else {}
        return DeliveryOutcome(False, str(error), any(code >= 500 for code, _ in refusals.values()))
    return DeliveryOutcome(True, "Accepted by the mail server")


def close_connection(server: BaseEmailBackend) -> None:
    with suppress(OSError):  # it has gone already
        server.close()


def _current_body(bulletin: Bulletin, now: datetime) -> str | None:
    """Return the text, or None if the bulletin is over. It is cached: thousands may get it."""
    key = (bulletin.pk, bulletin.railroad.latest_id)
    if (body := _bodies.get(key, now)) is None and is_current(bulletin, now):
        body = _body(bulletin, now)
        _bodies.put(key, body, now, now + _FRESH_FOR)
    return body


def _one_line(words: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in words).split())[:200]


def _body(bulletin: Bulletin, now: datetime) -> str:
    assert bulletin.effective is not None
    railroad, zone = bulletin.railroad, bulletin.railroad.zone
    until = f", until {stamp(bulletin.expires, zone)}" if bulletin.expires else ""
    parts = [
        f"{bulletin}\nEffective {stamp(bulletin.effective, zone)}{until}",
        railroad.notice,
        bulletin.text,
        *_lines(bulletin, now),
        f"Read and acknowledge it at {address_of(bulletin)}",
        f"Written {stamp(now, zone)}. The portal shows what is in force now.",
    ]
    return "\n\n".join(filter(None, parts)) + "\n"


def _lines(bulletin: Bulletin, now: datetime) -> list[str]:
    """Word all of a bulletin's lines or none, since part of a list could be taken for the whole."""
    lines = records.not_over(lines_of(bulletin), now)
    if (count := lines.count()) > MOST_LINES or bulletin.kind == "timetable":
        return [f"Its entries ({count:,}) are not listed here."]
    names = {scope.scope_name: scope.name for scope in bulletin.scopes.all()}
    return [f"{names[line.scope]}: {_line(line, bulletin)}" for line in records.read(lines, now)]


def _line(line: Record, bulletin: Bulletin) -> str:
    zone = bulletin.railroad.zone
    said = line.content and describe(line.content, NamesInForce(bulletin.railroad.slug, line.scope))
    words = [said.in_full if said else f"Cancels the {line.kind} {line.key}."]
    if line.starts != bulletin.effective:
        words.append(f"From {stamp(line.starts, zone)}")
    if line.ends and line.ends != bulletin.expires:
        words.append(f"Until {stamp(line.ends, zone)}")
    return "\n".join(words)
