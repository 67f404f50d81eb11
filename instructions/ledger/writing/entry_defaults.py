"""Fills in what proposals leave out, from what is in force: keys, order and unchanged facts."""

import secrets
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django.utils.text import slugify

from instructions.domain.entry.contents import FACTS_KEY, Content, Facts, Rule, Run, Station
from instructions.domain.proposals import Proposal
from instructions.domain.text.wording import heading

Ordered = Run | Station | Rule


def complete(
    proposals: Sequence[Proposal], current: Mapping[str, Content], *, restating: bool
) -> list[Proposal]:
    """Make one scope's proposals ready to store. `current` is what its keys say without them.

    When `restating`, as an edition or an import is, a keyless entry that is already in force
    is that entry, not a second copy of it.
    """
    taken = {proposal.key for proposal in proposals}
    existing = {
        value: key
        for key, content in current.items()
        if key not in taken and (value := _match_value(content, restating=restating))
    }
    keyed = [_with_key(proposal, existing, restating=restating) for proposal in proposals]
    return _with_order(list(_with_whole_facts(keyed, current)), current)


def stand_alone(proposals: Sequence[Proposal]) -> bool:
    """Whether, unless they are restating, they can be completed without what is in force."""
    return not any(isinstance(each.content, Facts | Ordered) for each in proposals)


def _match_value(content: Content, *, restating: bool) -> object:
    """Return the value by which a keyless proposal is matched to an entry in force, if any."""
    if isinstance(content, Station):
        return (content.line, content.name.casefold()) if restating else None
    if isinstance(content, Facts) or not restating:
        return None
    return replace(content, order=None) if isinstance(content, Ordered) else content


def _with_key(proposal: Proposal, existing: dict[object, str], *, restating: bool) -> Proposal:
    content = proposal.content
    if isinstance(content, Facts):
        return replace(proposal, key=FACTS_KEY)
    if proposal.key or content is None:
        return proposal
    key = existing.pop(_match_value(content, restating=restating), None)
    # Random, so that two drafts never claim one key by accident.
    words = slugify(heading(content)).strip("-_")[:40].rstrip("-") or content.kind
    return replace(proposal, key=key or f"{words}-{secrets.token_hex(4)}")


def _with_whole_facts(
    proposals: list[Proposal], current: Mapping[str, Content]
) -> Iterator[Proposal]:
    before = current.get(FACTS_KEY, Facts())
    facts, first = before, None
    for proposal in proposals:
        if not isinstance(proposal.content, Facts):
            yield proposal
            continue
        first = first or proposal
        if proposal.given is None:
            facts, first = proposal.content, proposal
            continue
        given: dict[str, Any] = {name: getattr(proposal.content, name) for name in proposal.given}
        tables = {n: getattr(facts, n) | new for n, new in given.items() if isinstance(new, dict)}
        facts = replace(facts, **given | tables)
    if first and (facts != before or first.given is None):
        yield replace(first, content=facts, given=None)


def _with_order(proposals: list[Proposal], current: Mapping[str, Content]) -> list[Proposal]:
    lists = defaultdict(list)
    for number, proposal in enumerate(proposals):
        if isinstance(proposal.content, Ordered) and proposal.content.order is None:
            lists[_list_of(proposal.content)].append(number)
    cancelled = {proposal.key for proposal in proposals if proposal.content is None}
    for name, numbers in lists.items():
        old = {k: c for k, c in current.items() if isinstance(c, Ordered) and _list_of(c) == name}
        orders = {key: content.order for key, content in old.items() if content.order is not None}
        keys = [proposals[number].key for number in numbers]
        if orders and orders.keys().isdisjoint(keys):  # no neighbour is listed
            new = [proposals[number].content for number in numbers]
            if _placed_by_milepost(new, old):
                continue
            in_order = {key: old[key] for key in sorted(orders, key=orders.__getitem__)}
            keys += _run_after(new, in_order, cancelled)
        for number, order in zip(numbers, _orders(keys, orders), strict=False):
            content = proposals[number].content
            assert isinstance(content, Ordered)
            proposals[number] = replace(proposals[number], content=replace(content, order=order))
    return proposals


def _placed_by_milepost(new: list[Content | None], old: Mapping[str, Content]) -> bool:
    """Whether new stations get no order, which would be a guess among ones with no milepost."""
    vague = any(isinstance(each, Station) and not each.mp for each in old.values())
    return vague and all(isinstance(each, Station) and each.mp for each in new)


def _run_after(
    new: list[Content | None], old: Mapping[str, Content], cancelled: set[str]
) -> list[str]:
    """The key of the run that new runs lead into, or else of the one that they replace, if any."""
    first, last = new[0], new[-1]
    if not (isinstance(first, Run) and isinstance(last, Run)):
        return []
    runs = [(key, run) for key, run in old.items() if isinstance(run, Run)]
    joined = [
        key
        for key, run in runs
        if (run.from_mp.units, run.affixes) == (last.to_mp.units, last.affixes)
    ]
    low, high = sorted((first.from_mp.units, last.to_mp.units))
    replaced = [
        key
        for key, run in runs
        if key in cancelled
        and min(run.from_mp.units, run.to_mp.units) < high
        and max(run.from_mp.units, run.to_mp.units) > low
    ]
    return [*joined, *replaced][:1]


def _list_of(content: Ordered) -> tuple[str, str]:
    return content.kind, "" if isinstance(content, Rule) else content.line


def _orders(keys: list[str], orders: dict[str, Decimal]) -> list[Decimal]:
    """Give each key an order that follows the listing, and moves nothing that need not move."""
    taken = sorted(orders.values())
    slots = sorted((orders[key] for key in keys if key in orders), reverse=True)
    # New entries listed first go before the first old one; with no old one, at the end.
    last = max((o for o in taken if not slots or o < slots[-1]), default=None)
    if last is None:
        last = slots[-1] - len(keys) if slots else Decimal(0)
    result: list[Decimal] = []
    waiting = 0
    for key in [*keys, None]:
        if key is not None and key not in orders:
            waiting += 1
            continue
        following = next((order for order in taken if order > last), last + waiting + 1)
        step = (following - last) / (waiting + 1)
        result += [round(last + step * count, 6) for count in range(1, waiting + 1)]
        if key is not None:
            last, waiting = slots.pop(), 0
            result.append(last)
    return result
