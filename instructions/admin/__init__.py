"""The superintendent's desk. Every module below is imported, and puts its own pages on `site`."""

from importlib import import_module
from pkgutil import walk_packages

from .site import site

__all__ = ["site"]

for _module in walk_packages(__path__, f"{__name__}."):
    import_module(_module.name)
