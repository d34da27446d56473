"""The rules of the layout that the import contracts cannot state. See docs/architecture.md."""

import ast
import pickle
import re
from collections import defaultdict

from cav.algebra import indeterminates

MOST_FILES = 15


def modules(root):
    return [path for path in (root / "cav").rglob("*.py") if path.name != "__init__.py"]


def test_no_folder_is_crowded(root):
    folders = defaultdict(list)
    for path in modules(root):
        folders[path.parent].append(path.name)
    assert {folder: names for folder, names in folders.items() if len(names) > MOST_FILES} == {}


def test_one_name_means_one_type(root):
    homes = defaultdict(list)
    for path in modules(root):
        for node in ast.parse(path.read_bytes()).body:
            name = ast.unparse(node.targets[0]) if isinstance(node, ast.Assign) else getattr(node, "name", "")
            if re.fullmatch(r"_?[A-Z][a-z]\w*", name):
                homes[name].append(path.name)
    assert {name: files for name, files in homes.items() if len(files) > 1} == {}


def test_each_folder_of_tests_mirrors_one_of_the_package(root):
    folders = {path.parent.relative_to(root / "tests") for path in (root / "tests").rglob("test_*.py")}
    assert {str(folder) for folder in folders if not (root / "cav" / folder).is_dir()} == {"mutations"}


def test_values_that_were_pickled_by_an_earlier_release_load(root):
    a, b = indeterminates("a b")
    assert pickle.loads((root / "tests/data/values-0.2.pickle").read_bytes()) == [a + b, a / 2, a / (1 - b)]
