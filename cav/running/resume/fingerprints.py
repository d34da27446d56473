"""Digests of what the claims of a file may read without opening it: their code, and their surroundings."""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path

from cav.running.loading import registry
from cav.running.loading.entries import Entry
from cav.running.resume import digests
from cav.running.resume.file_watch import name_of, path_of

OPEN_ONLY = frozenset(
    """cav flint sympy mpmath networkx __future__ abc bisect cmath collections copy csv dataclasses decimal enum
    fractions functools heapq itertools json math numbers operator random re statistics string time typing""".split()  # noqa: SIM905
)
"""These modules learn of a file only by opening it, which is recorded. Any other may do so unseen, as `os` does."""


@cache
def of_cav() -> str:
    """Two checkouts can have one version number, so this takes in cav's own files, and its registry."""
    package = Path(__file__).resolve().parents[2]
    files = sorted({*package.rglob("*.py"), *registry.folder().rglob("*.*")}, key=lambda path: path.parts[::-1])
    return digests.of_parts(path.read_bytes() for path in files if path.suffix in (".py", ".json", ".toml"))


class Fingerprint:
    """What the claims of one file have in common, as it is when a run begins."""

    def __init__(self, entry: Entry, trees: dict[Path, dict[Path, str] | None]) -> None:
        """`trees` keeps the digests of folders for the other files of the run."""
        self.folder, texts = entry.file.parent, entry.sources.texts
        self.sources = {name_of(path, self.folder): digests.of_parts([text]) for path, text in texts.items()}
        words = set(re.findall(r"\w+", b" ".join(texts.values()).decode("latin-1")))
        self.code = digests.of_parts([str(sorted(self.sources.items())), self.folder.name * ("__file__" in words)])
        may_read_unseen = entry.sources.libraries() - OPEN_ONLY or words & {"__import__", "exec", "eval"}
        roots = [self.folder, Path.cwd().resolve()] if may_read_unseen and self.folder != registry.folder() else []
        for root in set(roots) - trees.keys():
            trees[root] = digests.of_tree(root)
        self._trees = [(root, trees[root]) for root in roots]
        self.too_large = next((root for root, tree in self._trees if tree is None), None)
        """A folder that had to be digested, and could not."""
        self._streams = {
            name_of(path, self.folder) for _, tree in self._trees for path in _redirection_targets(tree or ())
        }
        self.outputs = set(self._streams)
        """The files that this run writes, or a run that it goes on from."""

    def of_folders(self, outputs: Iterable[str]) -> str:
        """Digest the claim's folder and the working folder without these files, if the claims may read them unseen."""
        left_out = {path_of(name, self.folder) for name in (*outputs, *self._streams)}
        return digests.of_parts(
            f"{number} {path.relative_to(root).as_posix()} {digest}"
            for number, (root, tree) in enumerate(self._trees)
            for path, digest in sorted((tree or {}).items())
            if path not in left_out
        )


def _redirection_targets(paths: Iterable[Path]) -> list[Path]:
    """Return the files to which this process's standard output and standard error go."""
    found = []
    for path in paths:
        with suppress(OSError):
            found += [path for stream in (1, 2) if os.path.samestat(path.stat(), os.fstat(stream))]
    return found
