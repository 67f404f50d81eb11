"""The superintendent's desk. Importing a module below puts its pages on `site`."""

from importlib import import_module

from .site import site

__all__ = ["site"]

for _module in (
    "home",
    "imports",
    "accounts.tokens",
    "accounts.acknowledgments",
    "accounts.people",
    "workflow.track_bulletins",
    "workflow.bulletins",
    "editing.checks",
    "workflow.drafts",
    "editing.entries",
    "editing.scope_page",
    "editing.preview",
    "railroads",
    "workflow.review",
    "editing.tables",
    "workflow.voids",
    "webhooks",
):  # fmt: skip
    import_module(f"{__name__}.{_module}")
