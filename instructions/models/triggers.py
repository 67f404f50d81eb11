"""Postgres itself refuses to change what is published, whatever program asks."""

# ruff: noqa: S608 - only the names OLD and NEW are put into this SQL

import pgtrigger

_REFUSE = (
    "RAISE EXCEPTION 'what is published never changes: % on % refused', TG_OP, TG_TABLE_NAME "
    "USING ERRCODE = 'restrict_violation';"
)
_CHANGE = pgtrigger.Update | pgtrigger.Delete


def _refuse(
    name: str, operation: pgtrigger.core.Operation | pgtrigger.core.Operations, condition: str
) -> pgtrigger.Trigger:
    return pgtrigger.Trigger(
        name=name,
        when=pgtrigger.Before,
        operation=operation,
        func=f"IF {condition} THEN {_REFUSE} END IF; RETURN COALESCE(NEW, OLD);",
    )


def _never_truncated() -> pgtrigger.Trigger:
    return pgtrigger.Trigger(
        name="never_truncated",
        when=pgtrigger.Before,
        operation=pgtrigger.Truncate,
        level=pgtrigger.Statement,
        func=_REFUSE,
    )


def fixed_when(condition: str) -> list[pgtrigger.Trigger]:
    """Rows for which `condition` holds can be neither updated nor deleted."""
    return [_refuse("fixed", _CHANGE, condition), _never_truncated()]


def identity_fixed(*columns: str) -> list[pgtrigger.Trigger]:
    """Once anything is published under a row, these columns would rewrite the past."""
    old, new = (", ".join(f"{row}.{column}" for column in columns) for row in ("OLD", "NEW"))
    moved = f"({old}) IS DISTINCT FROM ({new}) OR NEW.latest_id IS NULL"
    return fixed_when(f"OLD.latest_id IS NOT NULL AND ({moved})")


def fixed_with_bulletin(*, through_entry: bool = False) -> list[pgtrigger.Trigger]:
    """Nothing joins, leaves or changes in a published bulletin.

    The share lock makes a write wait for a publication that is under way, and then see it.
    """

    def published(row: str) -> str:
        bulletin = f"{row}.bulletin_id"
        if through_entry:
            bulletin = f"(SELECT bulletin_id FROM instructions_entry WHERE id = {row}.entry_id)"
        return (
            "(SELECT publication_id IS NOT NULL FROM instructions_bulletin "
            f"WHERE id = {bulletin} FOR SHARE)"
        )

    return [
        _refuse("closed", pgtrigger.Insert | pgtrigger.Update, published("NEW")),
        *fixed_when(published("OLD")),
    ]
