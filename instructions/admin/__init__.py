"""The superintendent's desk. Importing a module below puts its pages on `site`."""

from importlib import import_module

from .site import site

__all__ = ["site"]

for _module in (
    "home",
    "imports",
    "tokens",
    "acknowledgments",
    "people",
    "track_bulletins",
    "bulletins",
    "checks",
    "drafts",
    "entries",
    "places",
    "preview",
    "railroads",
    "review",
    "tables",
    "voids",
    "webhooks",
):  # fmt: skip
    import_module(f"{__name__}.{_module}")
