"""Letting a claim use multiprocessing with the spawn start method, as on macOS and Windows.

Such a process is sent a function by the name of its module, and the module of a claim file cannot be imported. The one
thing of ours that multiprocessing sends ahead is `sys.argv`. So its first item carries the claim's sources.
"""

import importlib.util
import sys
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType
from typing import Any

from cav.running.loading.snapshot import Snapshot


def export_to_subprocesses(module: str, file: Path, sources: Snapshot) -> None:
    """Make a module importable in the processes that this one starts."""
    sys.argv[:1] = [_ArgumentWithModule(sys.argv[0] if sys.argv else "", module, file, sources)]


class _ArgumentWithModule(str):
    """Text that, where it is unpickled, also finds and loads one module."""

    module: str
    file: Path
    sources: Snapshot

    def __new__(cls, text: str, module: str, file: Path, sources: Snapshot) -> "_ArgumentWithModule":
        made = super().__new__(cls, text)
        made.module, made.file, made.sources = module, file, sources
        return made

    def __reduce__(self) -> Any:
        return _install, (str(self), self.module, self.file, self.sources)

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        loader: Any = self
        return importlib.util.spec_from_loader(name, loader) if name == self.module else None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        module.__file__ = str(self.file)
        exec(self.sources.code(self.file), vars(module))


def _install(text: str, module: str, file: Path, sources: Snapshot) -> _ArgumentWithModule:
    argument = _ArgumentWithModule(text, module, file, sources)
    if module not in sys.modules:
        sources.serve_imports()
        sys.meta_path.append(argument)
    return argument
