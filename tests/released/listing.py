"""Lists the public names of a commit, as the files beside this one hold them.

For a new release:  python -m tests.released.listing COMMIT > tests/released/COMMIT.txt
"""

import ast
import subprocess
import sys


def _git(*words):
    return subprocess.check_output(["git", *words], text=True)


def _arguments(function):
    """As a signature has them: `name=` has a default, and those after `*` need their keyword."""
    given = function.args
    ordered = given.posonlyargs + given.args
    required = len(ordered) - len(given.defaults)
    words = [each.arg + "=" * (index >= required) for index, each in enumerate(ordered)]
    if given.posonlyargs:
        words.insert(len(given.posonlyargs), "/")
    named = zip(given.kwonlyargs, given.kw_defaults, strict=True)
    keywords = [each.arg + "=" * (default is not None) for each, default in named]
    return ",".join([*words, "*", *keywords] if keywords else words)


def _names(nodes, prefix=""):
    for node in nodes:
        match node:
            case ast.FunctionDef(name=name) if name == "__init__" or not name.startswith("_"):
                plain = not node.decorator_list
                yield prefix + name + (f"({_arguments(node)})" if plain else "")
            case ast.ClassDef(name=name) if not name.startswith("_") and name != "Meta":
                yield prefix + name
                yield from _names(node.body, f"{prefix}{name}.")
            case ast.Assign(targets=[ast.Name(id=name)]) | ast.AnnAssign(target=ast.Name(id=name)):
                if not name.startswith("_") and (prefix or name.isupper()):
                    yield prefix + name


def listing(commit):
    """One line for each module: its path, then its names."""
    for path in _git("ls-tree", "-r", "--name-only", commit, "instructions", "portal").split():
        if path.endswith(".py") and "/migrations/" not in path:
            module = path.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
            yield " ".join([module, *_names(ast.parse(_git("show", f"{commit}:{path}")).body)])


if __name__ == "__main__":
    sys.stdout.writelines(f"{line}\n" for line in listing(sys.argv[1]))
