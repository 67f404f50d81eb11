"""The schema of the record: bulletins, their lines, drafts, and the file that makes one."""

from functools import partial
from typing import get_args

from instructions.domain.entry.contents import LISTS
from instructions.exchange.file_schema import SCOPE_LISTS, HeadingShape, LineShape, ScopeShape
from instructions.ledger.reading.register import Status

from . import components as c
from . import examples

UUID = {"type": "string", "format": "uuid"}
_written = partial(c.derived, mode="validation")


def _file_entry(shape: type) -> c.Schema:
    schema = c.extended(_written(shape), _written(LineShape)["properties"])
    return c.component(f"File{shape.__name__}", schema)


def _file() -> c.Schema:
    heading, identity = _written(HeadingShape), _written(ScopeShape)["properties"]
    lists = {name: c.array(_file_entry(shape)) for name, shape in LISTS.items()}
    system = c.component("FileSystem", c.extended(c.FACTS, lists | {"cancel": identity["cancel"]}))
    scope = c.component("FileScope", c.extended(system, identity, slug=identity["slug"]))
    railroad = {"anyOf": [c.STRING, heading["properties"]["railroad"]]}
    heading["required"].remove("railroad")
    return c.extended(
        heading,
        {"railroad": c.described(railroad, "If given, the railroad in the address.")}
        | {"system": system}
        | dict.fromkeys(SCOPE_LISTS, c.array(scope)),
    )


FILE = c.component(
    "BulletinFile", _file(), "One bulletin, as `highball load` reads it.", examples.SLOW_ORDER
)
HEADING = c.component(
    "BulletinHeading",
    c.record(
        id=c.INTEGER,
        label=c.STRING,
        kind=c.BULLETIN_KIND,
        form=c.nullable(c.choice("A", "B", "C")),
        number=c.described(c.STRING, "Given at publication."),
        title=c.STRING,
        text=c.STRING,
        effective=c.nullable(c.TIME, "Null in a draft: when it is published."),
        expires=c.nullable(c.TIME),
        issued=c.nullable({"type": "string", "format": "date"}),
        supersedes=c.STRING,
        source_note=c.STRING,
        example=c.described(c.BOOLEAN, "It is made up, and must be shown as such."),
        published_at=c.nullable(c.TIME),
        covers=c.array(c.extended(c.SCOPE, division=c.nullable(c.STRING))),
    ),
)
LINE = c.component(
    "Line",
    c.record(
        id=c.INTEGER,
        scope=c.SCOPE,
        key=c.STRING,
        kind=c.ENTRY_KIND,
        starts=c.TIME,
        ends=c.nullable(c.TIME, "In force up to, but not including, this instant."),
        entry=c.nullable(c.ENTRY, "Null if the line cancels its key."),
    ),
    "A published line of a bulletin.",
)
PUBLICATION = c.component(
    "Publication",
    c.record(
        {
            "by": c.described(c.STRING, "Names are told only to the railroad's own."),
            "approved_by": c.nullable(c.STRING),
        },
        id=UUID,
        serial=c.INTEGER,
        action=c.choice("publish", "void"),
        at=c.TIME,
        line=c.nullable(c.INTEGER, "The line voided, if it was not the whole."),
        reason=c.STRING,
    ),
    "One act on the record.",
)
REGISTERED = c.component(
    "RegisteredBulletin",
    c.extended(
        HEADING,
        status=c.choice(*get_args(Status)),
        publication=PUBLICATION,
        voids=c.array(PUBLICATION),
    ),
    example=examples.REGISTERED,
)
_SHOWN_LINE = c.extended(
    LINE, voided_at=c.nullable(c.TIME), replaces=c.nullable(c.ENTRY, "What its key said before.")
)
BULLETIN = c.component(
    "Bulletin",
    c.extended(
        REGISTERED,
        lines=c.array(_SHOWN_LINE),
        carried=c.array(c.FINDING, "Lines added to keep a lowering past a pending bulletin."),
    ),
    "A published bulletin, with its lines.",
    examples.BULLETIN,
)
LISTED_DRAFT = c.component(
    "ListedDraft",
    c.extended(
        HEADING,
        status=c.choice("draft"),
        revision=c.INTEGER,
        drafted_by=c.STRING,
        edited_by=c.STRING,
        edited_at=c.TIME,
        reason=c.STRING,
        approval_asked_at=c.nullable(c.TIME),
        approved_by=c.nullable(c.STRING),
    ),
    example=examples.LISTED_DRAFT,
)
DRAFT = c.component(
    "Draft",
    c.extended(
        LISTED_DRAFT,
        {"warnings": c.array(c.FINDING, "In the answer to a POST or a PUT.")},
        file=c.described(FILE, "Edit this, and PUT it back."),
    ),
    example=examples.LISTED_DRAFT | {"file": examples.SLOW_ORDER, "warnings": []},
)
_EASING = c.extended(
    c.FINDING,
    in_words=c.described(c.BOOLEAN, "It is not a restriction, and needs no `reason`."),
    starts=c.nullable(c.TIME, "Null: at once."),
    ends=c.nullable(c.TIME, "Null: for good."),
)
CHECKS = c.component(
    "Checks",
    c.record(
        errors=c.array(c.FINDING, "Any of these stops it."),
        warnings=c.array(c.FINDING, "To be confirmed."),
        easings=c.array(_EASING, "All that is less restrictive, now or later: to be confirmed."),
        digest=c.described(c.STRING, "Send it as `confirmed` to accept just these."),
        changes=c.CHANGES,
    ),
    example=examples.CHECKS,
)
VOID_REQUEST = c.component(
    "VoidRequest",
    c.record(
        status=c.choice("awaiting_approval"),
        line=c.nullable(c.INTEGER),
        reason=c.STRING,
        asked_by=c.STRING,
        asked_at=c.TIME,
    ),
    "A void that waits for a second person. The restriction is still in force.",
    examples.VOID_REQUEST,
)
FEED = c.component(
    "Feed",
    c.extended(
        c.paged(c.extended(PUBLICATION, bulletin=HEADING, lines=c.array(LINE))),
        cursor=c.nullable(UUID, "Keep it, and send it as `after` next time."),
    ),
    example=examples.FEED,
)
