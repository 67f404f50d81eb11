from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.models import User
from django.core.management.base import BaseCommand, CommandError
from django.utils import timezone

from instructions.domain.entry.times import stamp
from instructions.domain.validation.findings import RefusedError
from instructions.ledger.accounts import tokens
from instructions.models import Railroad, Token

_HEADER = ("ID", "BEGINS", "RAILROAD", "HOLDER", "NAME", "ACCESS", "STATE", "EXPIRES", "USED")


class Command(BaseCommand):
    help = "Create, list and revoke API tokens."

    def add_arguments(self, parser: ArgumentParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True)
        create = actions.add_parser("create", help="make a token, and print it once")
        create.add_argument("--railroad", required=True, metavar="SLUG")
        holder = create.add_mutually_exclusive_group(required=True)
        holder.add_argument("--user", metavar="USERNAME", help="the person whom it acts as")
        holder.add_argument("--system", metavar="NAME", help="the system's name, for the record")
        create.add_argument("--access", choices=Token.Access.values, default="read")
        create.add_argument("--name", help="what it is for")
        create.add_argument("--days", type=int, default=tokens.USUAL_DAYS, help="until it expires")
        listing = actions.add_parser("list", help="show tokens, and when each was last used")
        listing.add_argument("--railroad", metavar="SLUG")
        revoke = actions.add_parser("revoke", help="refuse a token from its next request on")
        revoke.add_argument("id", type=int, help="from the list")

    def handle(self, *args: str, action: str, **options: Any) -> None:
        if action == "create":
            self._create(options)
        elif action == "list":
            self._list(options["railroad"])
        else:
            self._revoke(options["id"])

    def _create(self, options: dict[str, Any]) -> None:
        railroad = _railroad(options["railroad"])
        holder = options["system"] if options["user"] is None else _person(options["user"])
        access, name = Token.Access(options["access"]), options["name"] or str(holder)[:100]
        try:
            token, secret = tokens.issue(
                railroad,
                holder,
                access,
                name=name,
                days=options["days"],
                by=None,
                now=timezone.now(),
            )
        except RefusedError as refusal:
            raise CommandError(f"--{refusal}") from None
        # The secret alone goes to standard output, for a script to take.
        self.stdout.write(secret)
        until = stamp(token.expires_at, railroad.zone)
        told = f"Token {token.pk}: {access} access for {token.holder}, until {until}."
        self.stderr.write(f"{told} It cannot be shown again.", str)

    def _list(self, slug: str | None) -> None:
        found = _railroad(slug).tokens.all() if slug else Token.objects.all()
        now = timezone.now()
        rows = [_HEADER]
        for token in found.select_related("user", "railroad").order_by("pk"):
            zone, used = token.railroad.zone, token.last_used_at
            whose = (str(token.pk), token.hint, token.railroad.slug, token.holder, token.name)
            times = (stamp(token.expires_at, zone), stamp(used, zone) if used else "never")
            rows.append((*whose, token.access, token.state(now), *times))
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for row in rows:
            self.stdout.write("  ".join(map(str.ljust, row, widths)).rstrip())

    def _revoke(self, pk: int) -> None:
        token = Token.objects.filter(pk=pk).first()
        if token is None:
            raise CommandError(f"There is no token {pk}. `highball token list` shows them.")
        tokens.revoke(token, timezone.now())
        self.stdout.write(f"Token {pk}, {token}, is revoked.")


def _railroad(slug: str) -> Railroad:
    if slug.isprintable() and (railroad := Railroad.objects.filter(slug=slug).first()):
        return railroad
    raise CommandError(f"--railroad: there is no railroad {slug!r}")


def _person(username: str) -> User:
    if username.isprintable() and (user := User.objects.filter(username=username).first()):
        return user
    raise CommandError(f"--user: nobody has the username {username!r}")
