"""Reading claims from a Python file. The registry's files are read exactly like a user's."""

import sys
import types
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from cav.checking.claims import DECLARED, Claim
from cav.checking.options import Options
from cav.checking.outcomes import Outcome, explain, is_library
from cav.checking.results import About
from cav.errors import InputError


@dataclass(frozen=True)
class Entry:
    """A claim's address, which is what workers are sent: flint's polynomials cannot be pickled."""

    about: About
    file: Path
    target: str
    """How the command line names it."""
    problem: str = ""
    """Why the file could not be read, in which case the entry stands for the whole file."""


_loaded: dict[Path, list[Claim]] = {}


def load(file: Path) -> list[Claim]:
    """Run a file once in this process, with its neighbours importable, and return its claims."""
    if file not in _loaded:
        module = types.ModuleType(f"cav_claims_{len(_loaded)}_{file.stem}")
        module.__file__ = str(file)
        sys.modules[module.__name__] = module
        put_first(file.parent)
        exec(compile(file.read_bytes(), str(file), "exec", dont_inherit=True), vars(module))
        _loaded[file] = declared(module)
    return _loaded[file]


def put_first(folder: Path) -> None:
    """Let imports look in a folder first, as they do for a script."""
    sys.path[:] = [str(folder), *(other for other in sys.path if other != str(folder))]


def declared(module: types.ModuleType) -> list[Claim]:
    claims: list[Claim] = getattr(module, DECLARED, [])
    if twice := [name for name, count in Counter(claim.about.id for claim in claims).items() if count > 1]:
        raise InputError(f"two claims have the id {twice[0]}: rename one, or give it id=")
    return claims


def abouts_in(file: Path) -> Iterator[About | str]:
    """A worker's job: describe the claims in a file, or say what is wrong with it."""
    try:
        yield from (claim.about for claim in _fresh(file))
    except (Exception, SystemExit) as error:
        yield explain(error, file)


def outcomes_of(file: Path, name: str, options: Options, share: range | None = None) -> Iterator[Outcome]:
    """A worker's job: run a claim."""
    try:
        claim = find(file, name)
    except (Exception, SystemExit) as error:
        yield Outcome.raised({}, error, file)
    else:
        yield from claim.outcomes(options, share=share)


def find(file: Path, name: str) -> Claim:
    for claim in _fresh(file):
        if claim.about.id == name:
            return claim
    raise InputError(f"{file.name} no longer has a claim {name}")


def _fresh(file: Path) -> list[Claim]:
    """Load a file in a worker, forgetting the parent's modules that would stand in for its neighbours."""
    if file not in _loaded:
        sys.dont_write_bytecode = True
        for neighbour in file.parent.glob("*.py"):
            source = getattr(sys.modules.get(neighbour.stem), "__file__", None)
            if source and neighbour.stem != "__main__" and not is_library(Path(source)):
                del sys.modules[neighbour.stem]
    return load(file)
