"""Reading claims from a Python file. The registry's files are read exactly like a user's."""

import inspect
import sys
import types
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from cav.claims.claim import DECLARED, Claim
from cav.claims.diagnostics import cached_results
from cav.claims.diagnostics.source_checks import definition
from cav.claims.diagnostics.user_code import explain, is_library
from cav.claims.results import About
from cav.errors import InputError
from cav.papers.index import Paper
from cav.running.loading.snapshot import Snapshot
from cav.running.loading.spawn_imports import export_to_subprocesses


class Use(NamedTuple):
    """A claim that another one names under uses=."""

    name: str
    file: Path | None
    """Where it is, if the file that names it also defines or imports it."""


@dataclass(frozen=True)
class Entry:
    """A claim's address and text, which is what workers are sent."""

    about: About
    file: Path
    target: str
    """How the command line names it."""
    problem: str = ""
    """Why the file could not be read, in which case the entry stands for the whole file."""
    sources: Snapshot = field(default_factory=Snapshot)
    uses: tuple[Use, ...] = ()
    start: tuple[Path, int] | None = None
    """The file and the line where the claim's function begins."""
    paper: Paper | None = None
    """What its places refer to, if its folder says."""
    samples: bool = False
    """It takes a seed."""
    live: Claim | None = None
    """The claim itself, if it was given as an object and is not to be read from its file."""

    @classmethod
    def of(cls, claim: Claim, file: Path, target: str, sources: Snapshot) -> "Entry":
        uses = tuple(_use(each, claim) for each in claim.uses)
        start = claim.file, inspect.unwrap(claim.function).__code__.co_firstlineno
        samples = "seed" in inspect.signature(claim.function).parameters
        return cls(claim.about, file, target, sources=sources, uses=uses, start=start, samples=samples)

    def code(self) -> str:
        """Return the text of the claim's function, or nothing if it has no file."""
        if self.start is None or not self.start[0].is_file():
            return ""
        return definition(self.sources.lines(self.start[0]), self.start[1])


def _use(used: str | Claim, user: Claim) -> Use:
    if not isinstance(used, Claim):
        module = user.origin.module
        known = (each for each in (*module[DECLARED], *module.values()) if isinstance(each, Claim))
        used = next((each for each in known if used in (each.about.id, *each.about.aliases)), str(used))
    if isinstance(used, str):
        return Use(used, None)
    return Use(used.about.id, Path(used.origin.module.get("__file__") or used.file).resolve())


_loaded: dict[tuple[Path, bytes], dict[str, Claim]] = {}


def load(file: Path, sources: Snapshot) -> dict[str, Claim]:
    """Run a file once in this process, with its neighbours importable, and return its claims by their ids."""
    key = file, sources.text(file)
    if key not in _loaded:
        module = types.ModuleType(_module_name(file))
        module.__file__ = str(file)
        sys.modules[module.__name__] = module
        put_first(file.parent)
        with cached_results.tracking():
            exec(sources.code(file), vars(module))
        _loaded[key] = {claim.about.id: claim for claim in claims_of(module)}
    return _loaded[key]


def _module_name(file: Path) -> str:
    """A dot in the name would make it that of a package's module."""
    return f"cav_claims_{len(_loaded)}_{file.stem.replace('.', '_')}"


def put_first(folder: Path) -> None:
    """Let imports look in a folder first, as they do for a script."""
    sys.path[:] = [str(folder), *(other for other in sys.path if other != str(folder))]


def claims_of(module: types.ModuleType) -> list[Claim]:
    claims: list[Claim] = getattr(module, DECLARED, [])
    if twice := [name for name, count in Counter(claim.about.id for claim in claims).items() if count > 1]:
        raise InputError(f"two claims have the id {twice[0]}: rename one, or give it id=")
    return claims


def entries_in(file: Path, shown: str) -> Iterator[list[Entry] | str]:
    """A worker's job: list the claims in a file, which the command line calls `shown`, or say what is wrong with it."""
    try:
        sources = Snapshot.around(file)
        claims = load_in_worker(file, sources).values()
        sources.add_imports(
            [path for path in (Path(name).resolve() for name in sys.path) if not is_library(path / "_")]
        )
        entries = [Entry.of(claim, file, f"{shown}::{claim.about.id}", sources) for claim in claims]
        yield [replace(entry, about=replace(entry.about, source=shown)) for entry in entries]
    except (Exception, SystemExit) as error:
        yield explain(error, file)


def find(file: Path, name: str, sources: Snapshot | None = None) -> Claim:
    if name not in (claims := load_in_worker(file, sources or Snapshot())):
        raise InputError(f"{file.name} no longer has a claim {name}")
    return claims[name]


def load_in_worker(file: Path, sources: Snapshot) -> dict[str, Claim]:
    if (file, sources.text(file)) in _loaded:
        return load(file, sources)
    sys.dont_write_bytecode = True
    sources.serve_imports()
    export_to_subprocesses(_module_name(file), file, sources)
    return load(file, sources)
