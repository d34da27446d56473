"""Telling the user's code from that of libraries, and finding the user's line in an error."""

import sysconfig
import traceback
from functools import cache
from pathlib import Path
from types import FunctionType, ModuleType

from cav.errors import CavError

PACKAGE = Path(__file__).parents[2]


def explain(error: BaseException, file: Path) -> str:
    """Say what was raised, at the innermost line of the user's own code."""
    text = str(error) if isinstance(error, CavError) else f"{type(error).__name__}: {error}".removesuffix(": ")
    if isinstance(error, MemoryError):
        text = "ran out of memory"
    if isinstance(error, NameError) and error.name in ("variables", "seed"):
        text += f". cav supplies it to a claim that has it as a parameter, as in def my_claim(n, {error.name})"
    places = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(error.__traceback__)]
    if isinstance(error, SyntaxError):
        text = f"{type(error).__name__}: {error.msg}"
        places.append((error.filename or str(file), error.lineno or 1))
    for name, line in reversed(places):
        path = Path(name)
        # Compiled modules give the files that they were built from, such as flint/types/fmpz.pyx.
        if path == file or (path.suffix == ".py" and path.is_absolute() and not is_library(path)):
            shown = path.relative_to(file.parent) if path.is_relative_to(file.parent) else path
            return f"{shown}:{line}: {text}"
    return text


@cache
def is_users(file: str) -> bool:
    """Say whether the code that names this file is the user's. That of a notebook has no real file."""
    return not (file.startswith("<frozen") or file.endswith((".pyx", ".pxd", ".pxi")) or is_library(Path(file)))


@cache
def is_cav(file: str) -> bool:
    """Say whether a file is one of cav's own modules. Those of the registry are not, wherever they lie."""
    return Path(file).is_relative_to(PACKAGE) and not Path(file).is_relative_to(PACKAGE / "proofs")


def is_users_function(value: object) -> bool:
    return type(value) is FunctionType and is_users(value.__code__.co_filename)


def is_users_module(value: object) -> bool:
    """Say whether a value is one of the user's modules. The program that runs the claims is not."""
    attributes = vars(value) if isinstance(value, ModuleType) else {}
    return attributes.get("__name__") != "__main__" and is_users(attributes.get("__file__") or "<frozen>")


def is_library(file: Path) -> bool:
    """Say whether a file is part of Python, of cav, or of an installed package."""
    return str(file).startswith(_library_folders()) or bool({"site-packages", "dist-packages"} & set(file.parts))


@cache
def _library_folders() -> tuple[str, ...]:
    folders = [PACKAGE, *(Path(sysconfig.get_path(kind)) for kind in ("stdlib", "purelib"))]
    return tuple(str(folder / "_").removesuffix("_") for folder in folders)  # With the separator at the end.
