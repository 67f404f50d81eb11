"""The superintendent's desk. Importing a module below puts its pages on `site`."""

from importlib import import_module

from .site import site

__all__ = ["site"]

for _module in (
    "home",
    "tokens",
    "acknowledgments",
    "people",
    "webhooks",
):  # fmt: skip
    import_module(f"{__name__}.{_module}")
