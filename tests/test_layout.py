"""The source tree stays one that a newcomer can find a way around."""

import ast
from collections import Counter, defaultdict

from tests.support.site import ROOT

SOURCE = [
    path.relative_to(ROOT)
    for folder in ("instructions", "portal")
    for path in (ROOT / folder).rglob("*.py")
    if not {"migrations", "released"} & set(path.relative_to(ROOT).parts)
]
TESTS = [path.relative_to(ROOT) for path in (ROOT / "tests").rglob("*.py")]


def parsed(path):
    return ast.parse((ROOT / path).read_text())


def test_no_folder_holds_more_than_twenty_modules():
    counts = Counter(path.parent for path in SOURCE + TESTS)
    assert {folder: count for folder, count in counts.items() if count > 20} == {}


def test_every_package_says_what_belongs_in_it():
    packages = [path for path in SOURCE if path.name == "__init__.py"]
    assert [path for path in packages if not ast.get_docstring(parsed(path))] == []


def test_a_class_name_means_one_thing():
    homes = defaultdict(list)
    for path in SOURCE:
        for node in parsed(path).body:
            # Django requires the name Command, and a model may share its domain twin's.
            if isinstance(node, ast.ClassDef) and node.name != "Command":
                homes[node.name].append(path.parts[1])
    shared = {name: sorted(layers) for name, layers in homes.items() if len(layers) > 1}
    assert {name: each for name, each in shared.items() if each != ["domain", "models"]} == {}


def test_the_tests_mirror_the_source():
    across_layers = {"fixtures", "support", "samples", "permissions"}
    folders = {path.parent.relative_to("tests") for path in TESTS}
    unmatched = {
        str(folder)
        for folder in folders
        if not ((ROOT / "instructions" / folder).is_dir() or (ROOT / folder.name).is_dir())
    }
    assert unmatched <= across_layers
