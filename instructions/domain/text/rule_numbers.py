"""Rule numbers as people type them: `104d`, `104 (D)` and `104-D` are one number."""

import re

from ..entry.contents import Rule

_NAMED = re.compile(r"^\s*(?:rules?|items?)\b\.?\s*(?:no\b\.?)?(?=.*\w)", re.IGNORECASE)


def plain_number(written: str) -> str:
    """One spelling, fit for an address. Dots keep `31.8.2` and `36(2)` from being 3182 and 362."""
    plain = ""
    for part in re.findall(r"[0-9]+|[^\W\d_]+", _NAMED.sub("", written).casefold()):
        if part.isdigit() and plain[-1:].isdigit():
            plain += f".{part}"
        else:
            plain += part.lstrip("0") or "0"
    return plain


def family(plain: str) -> str:
    """The rule that a lettered one stands under: 104 for 104(d)."""
    return re.sub(r"(?<=\d)[a-z]+$", "", plain)


def is_book_rule(rule: Rule, scope_kind: str) -> bool:
    """Whether its own number is a rule's. An instruction's is only its place among the items."""
    return scope_kind == "rulebook" or rule.type in ("rule", "signal", "sign")


def rule_numbers(rule: Rule, scope_kind: str) -> dict[str, str]:
    """The rules that an entry states or touches: each plain number, and how it is written."""
    own = is_book_rule(rule, scope_kind) or rule.type == "amendment"
    written = [*([rule.number] if own else []), *rule.amends]
    return {plain: each for each in written if (plain := plain_number(each))}


def rule_name(written: str) -> str:
    """ "Rule 93", but "Form Y"."""
    return written if re.match(r"[^\W\d_]{4}", written) else f"Rule {written}"


def action_words(rule: Rule) -> str:
    """What an amendment does: "Changes part of Rule 104(d): last sentence"."""
    if not rule.amends:
        return ""
    verbs = {"replaces": "Replaces", "adds": "Adds to", "deletes": "Deletes", "changes": "Changes"}
    verb = verbs[rule.action] if rule.action else "Goes with"
    if rule.action == "changes" or (rule.part and rule.action in ("replaces", "deletes")):
        verb += " part of"
    words = f"{verb} {', '.join(map(rule_name, rule.amends))}"
    return f"{words}: {rule.part}" if rule.part else words
