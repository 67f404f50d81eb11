"""The addresses of a scope's pages, and of its entries."""

from functools import lru_cache

from django.urls import reverse

from instructions.domain.entry.entries import ScopeName, anchor


@lru_cache(maxsize=8192)
def address(name: str, **arguments: object) -> str:
    """Return `reverse(name)`, cached, since a long page asks for thousands."""
    return reverse(name, kwargs=arguments)


def _arguments(railroad: str, scope: ScopeName) -> dict[str, str]:
    return {"railroad": railroad} | ({scope.kind: scope.slug} if scope.slug else {})


def scope_page(railroad: str, scope: ScopeName) -> str:
    return address(scope.kind if scope.slug else "system", **_arguments(railroad, scope))


def entry_page(railroad: str, scope: ScopeName, key: str, carry: str = "") -> str:
    """An entry's permanent link."""
    return f"{scope_page(railroad, scope)}{carry}#{anchor(scope, key)}"


def history_page(railroad: str, scope: ScopeName, key: str) -> str:
    """Return an entry's history URL, reversed once for the whole scope. A key needs no quoting."""
    pattern = address("history", **_arguments(railroad, scope), key="key")
    return f"{pattern.removesuffix('key/')}{key}/"


def changes_page(railroad: str, scope: ScopeName) -> str:
    return address("changes", **_arguments(railroad, scope))


def bulletin_page(railroad: str, bulletin: int) -> str:
    return address("bulletin", railroad=railroad, bulletin=bulletin)
