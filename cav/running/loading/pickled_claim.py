"""Sending a claim that has no file, such as one from a notebook, to a worker that is not a fork of this process."""

import functools
import io
import linecache
import pickle
import random
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from types import CellType, ModuleType
from typing import Any

from cav.algebra.values import pickling
from cav.claims.claim import DECLARED, Claim
from cav.claims.diagnostics.closures import Binding, Origin, restored
from cav.claims.diagnostics.state_digest import CACHED_FUNCTION
from cav.claims.diagnostics.user_code import is_users
from cav.claims.options import Options
from cav.claims.outcomes import Known, Outcome
from cav.errors import InputError
from cav.running.loading.snapshot import OUR_PACKAGES


class InMemoryClaim:
    """Runs a claim as it is in memory. Pickled, it takes along the functions and the values that the claim reads."""

    def __init__(self, claim: Claim, options: Options, known: Known) -> None:
        self._claim, self._options, self._known = claim, options, known
        self._random = random.getstate()  # A new process would have a seed of its own.

    def __call__(self) -> Iterator[Outcome]:
        random.setstate(self._random)
        return self._claim.outcomes(self._options, known=self._known)

    def __reduce__(self) -> tuple[object, ...]:
        try:
            packed = _pickle_claim(self._claim)
        except Exception as error:
            return functools.partial, (_failure, f"{type(error).__name__}: {error}")
        return functools.partial, (_unpickle_and_run, packed, self._options, self._known, self._random)


def _failure(reason: str) -> Iterator[Outcome]:
    advice = "put it in a file and check that, or call it without check"
    yield Outcome({}, "error", message=f"the claim cannot be sent to another process ({reason}): {advice}")


def _pickle_claim(claim: Claim) -> bytes:
    import cloudpickle

    class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, value: Any) -> Any:
            return _recipe(value) or super().reducer_override(value)

    of_loop, doubtful = claim.changes
    if closed := [each.name for each in doubtful if isinstance(each.namespace, CellType)]:
        raise InputError(f"{closed[0]} has been assigned again since the claim was made")
    earlier = {each.name: each.value for each in doubtful}
    text = linecache.getlines(str(claim.file))
    with restored(of_loop), ExitStack() as stack:
        for module in _own_modules():  # They are sent as they are in memory, which their files may no longer be.
            cloudpickle.register_pickle_by_value(module)
            stack.callback(cloudpickle.unregister_pickle_by_value, module)
        Pickler(stream := io.BytesIO()).dump((claim.function, claim.about, claim.ranges, claim.deep, earlier, text))
    return stream.getvalue()


def _own_modules() -> list[ModuleType]:
    return [
        module
        for name, module in list(sys.modules.items())
        if isinstance(module, ModuleType) and module.__name__ == name and name.partition(".")[0] not in OUR_PACKAGES
        if (file := vars(module).get("__file__")) and file.endswith(".py") and is_users(file)
    ]


def _recipe(value: Any) -> Any:
    """Say how to rebuild what notebooks often hold and pickle cannot: cached functions, and flint's polynomials."""
    if isinstance(value, CACHED_FUNCTION):
        return _make_cache, (value.__wrapped__, value.cache_parameters())
    return pickling.recipe(value)


def _make_cache(function: Any, parameters: dict[str, Any]) -> Any:
    return functools.lru_cache(**parameters)(function)


def _unpickle_and_run(packed: bytes, options: Options, known: Known, seeded: Any) -> Iterator[Outcome]:
    try:
        function, about, ranges, deep, earlier, text = pickle.loads(packed)
    except Exception as error:
        yield from _failure(f"{type(error).__name__}: {error}")
        return
    claim = Claim(function, about, ranges, deep, (), Origin([function], {DECLARED: []}, (), {}))
    linecache.cache[str(claim.file)] = (0, None, text, str(claim.file))
    vars(claim)["changes"] = [], [Binding(name, function.__globals__, value, False) for name, value in earlier.items()]
    random.setstate(seeded)
    yield from claim.outcomes(options, known=known)
