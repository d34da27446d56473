"""The user's code as it was when a run began. Workers run this text, whatever has happened to the files since."""

import ast
import importlib
import importlib.util
import linecache
import os
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from time import time_ns
from types import CodeType, ModuleType

from cav.claims.diagnostics.user_code import is_library

OUR_PACKAGES = ("__main__", "cav", "flint", "mpmath", "sympy")
"""These stay loaded even if they run from a checkout, since cav holds their classes."""


@dataclass(frozen=True)
class Snapshot:
    texts: dict[Path, bytes] = field(default_factory=dict)
    time: int | None = None
    """When they were read, in nanoseconds, if the files are still the same ones."""

    @classmethod
    def around(cls, file: Path) -> "Snapshot":
        """Read a file, and the modules of its folder that it imports."""
        sources = cls(time=time_ns())
        sources.text(file)
        sources.add_imports([file.parent])
        return sources

    def add_imports(self, folders: Sequence[Path]) -> None:
        """Read the modules in these folders that any text so far imports."""
        waiting = list(self.texts)
        while waiting:
            names = set(_imported_by(self.text(waiting.pop()))).difference(OUR_PACKAGES)
            for stem in (folder / name for folder in folders for name in sorted(names)):
                for path in (stem.with_suffix(".py"), *stem.rglob("*.py")):
                    if path not in self.texts and os.path.isfile(path):
                        self.text(path)
                        waiting.append(path)

    def libraries(self) -> set[str]:
        """Return the modules that the texts import, but for those that are among them."""
        own = {path.parent.name if path.stem == "__init__" else path.stem for path in self.texts}
        return {name for text in self.texts.values() for name in _imported_by(text)} - own

    def text(self, file: Path) -> bytes:
        """Return a file as it was when it was first asked for."""
        if file not in self.texts:
            self.texts[file] = file.read_bytes()
        return self.texts[file]

    def lines(self, file: Path) -> list[str]:
        return [line + "\n" for line in importlib.util.decode_source(self.text(file)).split("\n")]

    def code(self, file: Path) -> CodeType:
        code = compile(self.text(file), str(file), "exec", dont_inherit=True)
        # An entry without a time is kept, whatever becomes of the file.
        linecache.cache[str(file)] = len(self.text(file)), None, self.lines(file), str(file)
        return code

    def serve_imports(self) -> None:
        """In a worker, take all of the user's modules from here, and none from the parent process or a .pyc file."""
        forget_users_modules()
        importlib.invalidate_caches()
        sys.meta_path.insert(sys.meta_path.index(PathFinder), _Finder(self))


def _imported_by(text: bytes) -> Iterator[str]:
    """Yield the top-level modules that a text names in an import, be that inside a function."""
    try:
        tree = ast.parse(text)
    except (SyntaxError, ValueError):  # Loading it will say so.
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            yield node.module.partition(".")[0]


def forget_users_modules() -> None:
    """Forget the packages that are not installed libraries. One with compiled parts cannot be loaded twice."""
    users, compiled = set(), set(OUR_PACKAGES)
    registry = Path(__file__).parents[2] / "proofs"  # Its helpers must not stand in for a user's of the same name.
    for name, module in list(sys.modules.items()):
        attributes = vars(module) if isinstance(module, ModuleType) else {}
        file = attributes.get("__file__")
        if file and not file.endswith(".py"):
            compiled.add(name.partition(".")[0])
        elif "." not in name:
            places = [Path(place) for place in ([file] if file else attributes.get("__path__", []))]
            if any(not is_library(place) or place.parent == registry for place in places):
                users.add(name)
    for name in [name for name in sys.modules if name.partition(".")[0] in users - compiled]:
        del sys.modules[name]


class _Finder:
    """Finds modules as Python does, but has the user's own loaded from the sources."""

    def __init__(self, sources: Snapshot) -> None:
        self._sources = sources

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path, target)
        is_source = spec and type(spec.loader) is SourceFileLoader and name.partition(".")[0] not in OUR_PACKAGES
        if spec and spec.origin and is_source and not is_library(Path(spec.origin)):
            spec.loader = _Loader(name, spec.origin, self._sources)
        return spec


class _Loader(SourceFileLoader):
    def __init__(self, name: str, path: str, sources: Snapshot) -> None:
        super().__init__(name, path)
        self._sources = sources

    def get_code(self, fullname: str) -> CodeType:
        return self._sources.code(Path(os.path.abspath(self.path)))
