"""Finding or making the railroad and the scopes that a bulletin names."""

from collections.abc import Mapping

from django.core.exceptions import ValidationError

from instructions.domain.entry.entries import SYSTEM, ScopeName
from instructions.domain.proposals import RESERVED_SUBDIVISIONS, ProposedRailroad, ProposedScope
from instructions.domain.validation.findings import Finding, RefusedError, refuse_errors, warning
from instructions.models import Railroad, Scope


def claim_railroad(claim: ProposedRailroad) -> tuple[Railroad, list[Finding]]:
    """Find or make a file's railroad. A file never changes one, least of all who may read it."""
    railroad = Railroad.objects.filter(slug=claim.slug).first()
    if railroad is None:
        return _new_railroad(claim), []
    findings = []
    if claim.time_zone not in ("", railroad.time_zone):
        message = f"{railroad} keeps {railroad.time_zone} time, not {claim.time_zone}"
        findings.append(Finding("railroad", message, field="railroad.time_zone"))
    for field in ("name", "public"):
        if getattr(claim, field) not in ("", None, getattr(railroad, field)):
            message = f"railroad.{field} stays {getattr(railroad, field)}: change it in the admin"
            findings.append(warning("railroad", message))
    return railroad, findings


def _new_railroad(claim: ProposedRailroad) -> Railroad:
    if not (claim.name and claim.time_zone):
        message = (
            f"there is no railroad {claim.slug}: to make it, give its slug, name and time_zone"
        )
        raise RefusedError([Finding("railroad", message, field="railroad")])
    facts = {"name": claim.name, "time_zone": claim.time_zone, "notice": claim.notice}
    facts_and_access = {**facts, "public": bool(claim.public)}
    try:
        Railroad(slug=claim.slug, **facts_and_access).clean()
    except ValidationError as error:
        raise RefusedError(
            Finding("railroad", " ".join(messages), field=f"railroad.{field}")
            for field, messages in error.message_dict.items()
        ) from None
    return Railroad.objects.get_or_create(slug=claim.slug, defaults=facts_and_access)[0]


def system_scope(railroad: Railroad) -> Scope:
    defaults = {"name": "All subdivisions"}
    return Scope.objects.get_or_create(
        railroad=railroad, kind="railroad", slug="", defaults=defaults
    )[0]


def claim_scopes(railroad: Railroad, claims: Mapping[ScopeName, ProposedScope]) -> list[Scope]:
    """Find the scopes named, and make those that are new. Call it inside a transaction."""
    system_scope(railroad)
    slugs = {"", *(name.slug for name in claims), *(claim.division for claim in claims.values())}
    known = {scope.scope_name: scope for scope in railroad.scopes.filter(slug__in=slugs)}
    findings = []
    for name in sorted(claims, key=lambda name: name.kind != "division"):
        claim = claims[name]
        division = known.get(ScopeName("division", claim.division))
        if fault := _fault(name, claim, known.get(name), division):
            place = f"{claim.place}.{fault[0]}" if claim.place else ""
            findings.append(Finding("scope", fault[1], scope=name, field=fault[0], place=place))
        elif name not in known:
            defaults = {"name": claim.name, "division": division}
            known[name], _ = railroad.scopes.get_or_create(
                kind=name.kind, slug=name.slug, defaults=defaults
            )
        elif division and known[name].division_id != division.pk:
            known[name].division = division
            known[name].save(update_fields=["division"])
    refuse_errors(findings)
    return [known[name] for name in claims]


def _fault(
    name: ScopeName, claim: ProposedScope, scope: Scope | None, division: Scope | None
) -> tuple[str, str] | None:
    if name == SYSTEM:
        return None
    if scope is None and not claim.name:
        return "slug", f"there is no {name}: to make it, give its name"
    if name.kind == "subdivision" and name.slug in RESERVED_SUBDIVISIONS:
        return "slug", f"the portal uses the address {name.slug}/ itself: choose another slug"
    if claim.division and division is None:
        return "division", f"there is no division {claim.division}: list it under divisions"
    if scope and scope.latest_id and division and scope.division_id != division.pk:
        return "division", f"{scope} is published in another division, which cannot change"
    return None
