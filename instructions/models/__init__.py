"""Tables and constraints. The workflow that writes them is in `instructions.ledger`."""

from .access import AccessChange
from .bulletins import Bulletin, Coverage, Publication, VoidRequest
from .deliveries import Delivery, Event, EventType, Webhook
from .entries import (
    DETAILS,
    Entry,
    Facts,
    Feature,
    Restriction,
    Rule,
    Run,
    Station,
    Territory,
)
from .people import Acknowledgment, Membership
from .railroads import Division, Railroad, Rulebook, Scope, Subdivision
from .search import Passage
from .tokens import SYSTEM_PREFIX, Receipt, Token
from .uploads import Upload

__all__ = [
    "DETAILS",
    "SYSTEM_PREFIX",
    "AccessChange",
    "Acknowledgment",
    "Bulletin",
    "Coverage",
    "Delivery",
    "Division",
    "Entry",
    "Event",
    "EventType",
    "Facts",
    "Feature",
    "Membership",
    "Passage",
    "Publication",
    "Railroad",
    "Receipt",
    "Restriction",
    "Rule",
    "Rulebook",
    "Run",
    "Scope",
    "Station",
    "Subdivision",
    "Territory",
    "Token",
    "Upload",
    "VoidRequest",
    "Webhook",
]
