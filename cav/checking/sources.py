"""The user's code as it was when a run began. Workers run this text, whatever has happened to the files since."""

import ast
import importlib
import importlib.util
import linecache
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from cav.checking.places import is_library

OUR_PACKAGES = ("__main__", "cav", "flint", "mpmath", "sympy")
"""These stay loaded even if they run from a checkout, since cav holds their classes."""


@dataclass(frozen=True)
class Sources:
    texts: dict[Path, bytes] = field(default_factory=dict)
    data: dict[Path, tuple[int, int]] = field(default_factory=dict)
    """The other files that were read while the claims were loaded, with the time and size that they had."""

    @classmethod
    def around(cls, file: Path) -> "Sources":
        """Read a file, and the modules of its folder that it names in an import, be that inside a function."""
        sources, waiting = cls(), [file]
        while waiting:
            path = waiting.pop()
            if path not in sources.texts and (path == file or os.path.isfile(path)):
                waiting += _imported_by(sources.text(path), file.parent)
        return sources

    def text(self, file: Path) -> bytes:
        """Return a file as it was when it was first asked for."""
        if file not in self.texts:
            self.texts[file] = file.read_bytes()
        return self.texts[file]

    def code(self, file: Path) -> CodeType:
        code = compile(self.text(file), str(file), "exec", dont_inherit=True)
        lines = [line + "\n" for line in importlib.util.decode_source(self.text(file)).split("\n")]
        linecache.cache[str(file)] = (len(self.text(file)), None, lines, str(file))  # Without a time, it is kept.
        return code

    def serve_imports(self) -> None:
        """In a worker, take all of the user's modules from here, and none from the parent process or a .pyc file."""
        _forget_users_modules()
        importlib.invalidate_caches()
        sys.meta_path.insert(sys.meta_path.index(PathFinder), _Finder(self))

    @contextmanager
    def noting_data(self) -> Iterator[None]:
        """In a worker, note the files that are opened for reading."""
        opened: list[Path] = []

        def listen(event: str, arguments: tuple[Any, ...]) -> None:
            if event == "open" and isinstance(arguments[0], str) and not arguments[2] & (os.O_WRONLY | os.O_RDWR):
                opened.append(Path(os.path.abspath(arguments[0])))

        sys.addaudithook(listen)
        yield
        for path in dict.fromkeys(opened):
            if path not in self.texts and not is_library(path) and (stamp := _stamp(path)) and stamp[1]:
                self.data[path] = stamp

    def changed_data(self) -> list[Path]:
        return [path for path, stamp in self.data.items() if _stamp(path) != stamp]


def _stamp(path: Path) -> tuple[int, int] | None:
    with suppress(OSError):
        status = path.stat()
        return status.st_mtime_ns, status.st_size
    return None


def _imported_by(text: bytes, folder: Path) -> Iterator[Path]:
    try:
        tree = ast.parse(text)
    except (SyntaxError, ValueError):  # Loading it will say so.
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            for module in [alias.name for alias in node.names] if isinstance(node, ast.Import) else [node.module or ""]:
                if (top := module.partition(".")[0]) and top not in OUR_PACKAGES:
                    yield folder / f"{top}.py"
                    yield from (folder / top).rglob("*.py")


def _forget_users_modules() -> None:
    """Forget the packages that are not installed libraries. One with compiled parts cannot be loaded twice."""
    users, compiled = set(), set(OUR_PACKAGES)
    registry = Path(__file__).parents[1] / "proofs"  # Its helpers must not stand in for a user's of the same name.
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

    def __init__(self, sources: Sources) -> None:
        self._sources = sources

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path, target)
        is_source = spec and type(spec.loader) is SourceFileLoader and name.partition(".")[0] not in OUR_PACKAGES
        if spec and spec.origin and is_source and not is_library(Path(spec.origin)):
            spec.loader = _Loader(name, spec.origin, self._sources)
        return spec


class _Loader(SourceFileLoader):
    def __init__(self, name: str, path: str, sources: Sources) -> None:
        super().__init__(name, path)
        self._sources = sources

    def get_code(self, fullname: str) -> CodeType:
        return self._sources.code(Path(os.path.abspath(self.path)))
