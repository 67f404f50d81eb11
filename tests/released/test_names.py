"""A program written against a release still finds its modules, names and arguments."""

import ast
import inspect
import subprocess
import sys
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path

import pytest

from instructions.released.names import MODULES, NAMES
from tests.support.site import ROOT

RELEASES = sorted(Path(__file__).parent.glob("*.txt"))


def declares(owner, name):
    """Whether a class has a field of that name, though it holds no value for it."""
    kinds = getattr(owner, "__mro__", ())
    tables = ("__annotations__", "declared_fields", "_declared_fields")
    return any(name in vars(kind).get(table, ()) for kind in kinds for table in tables) or any(
        field.name == name for field in getattr(getattr(owner, "_meta", None), "fields", ())
    )


def can_be_called(function, arguments):
    """With all its old arguments, by position and by name, and with only the required ones."""
    ordered, _, named = arguments.partition("*")
    unnamed, _, either = ordered.rpartition("/")
    unnamed, either, named = ([*filter(None, part.split(","))] for part in (unnamed, either, named))

    def values(words, *, required=False):
        kept = [word.rstrip("=") for word in words if not (required and word.endswith("="))]
        return {name: name for name in kept}

    bind = inspect.signature(function).bind
    try:
        bind(*values(unnamed), **values(either + named))
        bind(*values(unnamed + either, required=True), **values(named, required=True))
        bound = bind(*values(unnamed + either), **values(named)).arguments
    except TypeError:
        return False
    return all(value == name for name, value in bound.items() if isinstance(value, str))


def still_offered(module, written):
    path, called, arguments = written.removesuffix(")").partition("(")
    found = module
    for name in path.split("."):
        if not hasattr(found, name):
            return declares(found, name)
        found = getattr(found, name)
    return not (called and inspect.isfunction(found)) or can_be_called(found, arguments)


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_every_released_name_is_offered_with_its_arguments(release):
    lines = [line.split() for line in release.read_text().splitlines()]
    assert len(lines) > 300
    gone = [
        f"{module}:{name}"
        for module, *names in lines
        for found in [import_module(module)]
        for name in names
        if not still_offered(found, name)
    ]
    assert gone == []


def test_an_old_path_gives_the_living_module_itself():
    for old, new in MODULES.items():
        assert import_module(old) is import_module(new)
        assert import_module(old).__spec__.name == new


def test_no_old_name_has_been_taken_for_something_else():
    taken = [
        f"{module}:{old}"
        for module, names in NAMES.items()
        for old in names
        if old in vars(import_module(module))
    ]
    assert taken == []
    assert [old for old in MODULES if list(ROOT.glob(old.replace(".", "/") + ".py"))] == []


@pytest.mark.parametrize(
    "program",
    [
        "import portal.folder; portal.folder.__file__",
        "from portal import collector; collector.run_less_often",
        "from instructions.ledger.shelf import *; Shelf(1)",
        "from instructions.domain.manuscript import Heading; Heading(kind='notice')",
        # How a class of the release is named in a pickle.
        "import pickle; pickle.loads(b'cinstructions.domain.trip_rows\\nRow\\n.').__mro__",
    ],
)
def test_an_old_name_works_as_a_programs_first_import(program):
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True, check=False
    )
    assert (done.returncode, done.stderr) == (0, "")


def imported(path):
    package = ".".join(path.relative_to(ROOT).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from ((module, each.name) for each in node.names)


def test_the_project_itself_uses_no_old_name():
    folders = ("instructions", "portal", "benchmarks", "tests")
    used = [
        f"{path.relative_to(ROOT)}: {module}.{name}"
        for folder in folders
        for path in (ROOT / folder).rglob("*.py")
        if "released" not in path.relative_to(ROOT).parts
        for module, name in imported(path)
        if module in MODULES or f"{module}.{name}" in MODULES or name in NAMES.get(module, ())
    ]
    assert used == []
