"""A digest of all the code that a claim's verdict can depend on, so that a saved run is resumed only with the same."""

import ast
import hashlib
import importlib.util
from collections import Counter
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from cav.running.loading import registry
from cav.running.loading.entries import Entry

HARMLESS_CALLS = ("range", "list", "tuple", "dict")


def of_cav() -> str:
    """Two checkouts can have one version number, so this takes in cav's own files, and its registry."""
    return _of_folders(Path(__file__).parents[2], registry.folder())


@cache
def _of_folders(*folders: Path) -> str:
    files = {path.name + path.parent.name: path for folder in folders for path in sorted(folder.rglob("*.*"))}
    return _digest(path.read_bytes() for _, path in sorted(files.items()) if path.suffix in (".py", ".json", ".toml"))


class Fingerprints:
    """A claim's code is its file and its helpers, without the other claims of the file that nothing refers to."""

    def __init__(self) -> None:
        self._files: dict[Path, tuple[str, dict[int, str]]] = {}

    def of(self, entry: Entry) -> str:
        if entry.file.parent == registry.folder():
            return _digest([of_cav().encode(), entry.about.id.encode()])
        if entry.file not in self._files:
            self._files[entry.file] = _split(entry)
        shared, claims = self._files[entry.file]
        # A claim that a helper or a loop has made has no text apart from the rest.
        own = claims.get(entry.start[1], "") if entry.start and entry.start[0] == entry.file else ""
        return _digest(text.encode() for text in (shared, own, entry.about.id))


def _split(entry: Entry) -> tuple[str, dict[int, str]]:
    """Return a digest of what the claims of a file share, and the text of each that stands alone, by its first line."""
    text = importlib.util.decode_source(entry.sources.text(entry.file))
    lines, tree = text.split("\n"), ast.parse(text)
    mentions = Counter(getattr(node, "id", None) or getattr(node, "name", None) for node in ast.walk(tree))
    shared, claims = [], {}
    for node in tree.body:
        if isinstance(node, ast.FunctionDef) and mentions[node.name] == 1 and _is_plain_claim(node):
            first = node.decorator_list[0].lineno
            claims[first] = "\n".join(lines[first - 1 : node.end_lineno])
        else:
            shared.append(ast.dump(node).encode())
    helpers = sorted((path.name.encode(), data) for path, data in entry.sources.texts.items() if path != entry.file)
    return _digest([*shared, *(part for helper in helpers for part in helper)]), claims


def _is_plain_claim(function: ast.FunctionDef) -> bool:
    """Say whether a function is a claim whose making cannot affect the others. Drawing a random range could."""
    if len(function.decorator_list) != 1:
        return False
    decorator = function.decorator_list[0]
    name = decorator.func if isinstance(decorator, ast.Call) else decorator
    evaluated = [*ast.iter_child_nodes(decorator), *function.args.defaults]
    while evaluated:
        node = evaluated.pop()
        if isinstance(node, ast.NamedExpr) or (
            isinstance(node, ast.Call) and ast.unparse(node.func) not in HARMLESS_CALLS
        ):
            return False
        if not isinstance(node, ast.Lambda):
            evaluated += ast.iter_child_nodes(node)
    return ast.unparse(name) in ("claim", "cav.claim")


def _digest(parts: Iterable[bytes]) -> str:
    total = hashlib.sha256()
    for part in parts:
        total.update(hashlib.sha256(part).digest())
    return total.hexdigest()
