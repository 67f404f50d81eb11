"""Makes the old names in `names` importable. Type checkers do not see them."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

from .names import MODULES, NAMES


def install() -> None:
    """Put the finder ahead of Python's own."""
    sys.meta_path.insert(0, _Finder())


class _Finder(MetaPathFinder):
    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if fullname in MODULES:
            return ModuleSpec(fullname, _MovedModuleLoader())
        if fullname in NAMES and (spec := PathFinder.find_spec(fullname, path)) and spec.origin:
            spec.loader = _OldNamesLoader(fullname, spec.origin)
            return spec
        return None


class _MovedModuleLoader(Loader):
    """Answers an old path with today's module itself, so that both share their state."""

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MODULES[module.__name__])


class _OldNamesLoader(SourceFileLoader):
    """Loads a module, and adds its old names. Each is looked up on use, as wrappers import it."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        space, targets = vars(module), {}
        for old, new in NAMES[module.__name__].items():
            target = new if ":" in new else f"{module.__name__}:{new}"
            owner, _, name = old.rpartition(".")
            if owner:
                setattr(space[owner], name, _OldMember(target))
            else:
                targets[name] = target

        def find(name: str) -> Any:
            if name not in targets:
                raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
            return resolve_name(targets[name])

        public = space.get("__all__") or [name for name in space if not name.startswith("_")]
        space.update(__getattr__=find, __all__=[*public, *targets])


class _OldMember:
    """Stands in a class for a method, property or constant that is now kept elsewhere."""

    def __init__(self, target: str) -> None:
        self._target = target

    def __get__(self, instance: object, owner: type) -> Any:
        found = resolve_name(self._target)
        return found.__get__(instance, owner) if hasattr(found, "__get__") else found
