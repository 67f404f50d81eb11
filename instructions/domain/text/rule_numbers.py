"""Normalizes and words rule numbers: `104d`, `104 (D)` and `104-D` are one number."""

import re

from ..entry.contents import Rule

_NAMED = re.compile(r"^\s*(?:rules?|items?)\b\.?\s*(?:no\b\.?)?(?=.*\w)", re.IGNORECASE)


def plain_number(written: str) -> str:
    """Normalize a number for a URL. Dots keep `31.8.2` and `36(2)` from becoming 3182 and 362."""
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
    """Whether an entry's number is a rule number, and not just an instruction's item number."""
    return scope_kind == "rulebook" or rule.type in ("rule", "signal", "sign")


def rule_numbers(rule: Rule, scope_kind: str) -> dict[str, str]:
    """Map the plain number of each rule that an entry states or amends to its written form."""
    own = is_book_rule(rule, scope_kind) or rule.type == "amendment"
    written = [*([rule.number] if own else []), *rule.amends]
    return {plain: each for each in written if (plain := plain_number(each))}


def rule_name(written: str) -> str:
    """Put "Rule" before a number, but not before a word: "Rule 93", but "Form Y"."""
    return written if re.match(r"[^\W\d_]{4}", written) else f"Rule {written}"


def action_words(rule: Rule) -> str:
    """Say what an amendment does: "Changes part of Rule 104(d): last sentence"."""
    if not rule.amends:
        return ""
    verbs = {"replaces": "Replaces", "adds": "Adds to", "deletes": "Deletes", "changes": "Changes"}
    verb = verbs[rule.action] if rule.action else "Supplements"
    if rule.action == "changes" or (rule.part and rule.action in ("replaces", "deletes")):
        verb += " part of"
    words = f"{verb} {', '.join(map(rule_name, rule.amends))}"
    return f"{words}: {rule.part}" if rule.part else words
