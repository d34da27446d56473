"""Showing that a case leaves no state behind for the next. Only such a case may be skipped, or run somewhere else.

The state is digested before the first case and after each one. What cannot be digested counts as changed.
"""

import decimal
import functools
import os
import pickle
import random
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import zip_longest
from typing import Any

import flint

from cav.claims.diagnostics import cached_results
from cav.claims.diagnostics.state_digest import Digester, StandIns, is_immutable
from cav.claims.diagnostics.user_code import is_users_module

BRIEF, THOROUGH = (0.2, 0.05), (3.0, 0.5)
"""Digests may take so many seconds of processor time, and then this share of the claim's."""


class StateWatch:
    """Watches a claim's functions and the user's modules, from now on."""

    def __init__(self, roots: object, stand_ins: StandIns, *, thorough: bool) -> None:
        self._roots, (self._free, self._share) = roots, THOROUGH if thorough else BRIEF
        self._stand_ins = stand_ins
        self._began, self._spent = time.process_time(), 0.0
        self._libraries = {name for name, module in list(sys.modules.items()) if not is_users_module(module)}
        self.change = ""
        """The first change, as a clause for a message."""
        self._first = self._digests(self._state)
        self._results: list[tuple[str, object, object]] = []
        cached_results.send_to(self._watch_result)

    @contextmanager
    def case(self, parameters: dict[str, object]) -> Iterator[None]:
        """Run a case, and then look for a change. Several cases may be given one and the same parameter."""
        given = {f"the parameter {name}": value for name, value in parameters.items() if not is_immutable(value)}
        before = [(name, value, self._digest_of(name, value)) for name, value in given.items()]
        yield
        changed = [name for name, value, digest in before + self._results if self._digest_of(name, value) != digest]
        now = self._digests(self._state)
        # A variable that is new or gone shifts those after it, so look for that first.
        changed += sorted({name for name, _ in now} ^ {name for name, _ in self._first})
        changed += [(new or old)[0] for new, old in zip_longest(now, self._first) if new != old]
        self.change = self.change or (f"a case changes {changed[0]}" if changed else "")

    def _watch_result(self, name: str, value: object) -> None:
        if not self.change:
            self._results.append((name, value, self._digest_of(name, value)))

    def _state(self, digester: Digester) -> Iterator[tuple[str, object]]:
        yield "the claim's function", self._roots
        modules = [(name, sys.modules[name]) for name in sys.modules.keys() - self._libraries]
        yield from ((f"the module {name}", module) for name, module in sorted(modules) if is_users_module(module))
        yield from ((f"the variable {name}", value) for name, value in digester.global_variables())
        yield "the global random generator", (random.getstate(), _numpy_generator())
        yield "the environment", (dict(os.environ), os.getcwd(), sys.path)
        decimals = decimal.getcontext()
        yield (
            "a global precision",
            (flint.ctx.cap, flint.ctx.prec, decimals.prec, decimals.rounding, _mpmath_precision()),
        )

    def _digest_of(self, name: str, value: object) -> object:
        return self._digests(lambda _: [(name, value)])

    def _digests(self, parts: Callable[[Digester], Iterable[tuple[str, object]]]) -> list[tuple[str, bytes]]:
        if self.change:
            return []
        start, digests, name = time.process_time(), [], ""
        digester = Digester(
            self._stand_ins, deadline=start + self._free + self._share * (start - self._began) - self._spent
        )
        try:
            for name, value in parts(digester):
                digests.append((name, digester.digest(value)))
        except TimeoutError:
            self.change = "examining its variables after each case would take too long"
        except Exception:
            self.change = f"cav cannot examine {name}"
        self._spent += time.process_time() - start
        return digests


def _numpy_generator() -> object:
    """Return the state of NumPy's global generator, or None while it is as an import leaves it."""
    if (module := sys.modules.get("numpy.random")) is None:
        return None
    generator = module.get_bit_generator()
    is_unused = generator.seed_seq and pickle.dumps(generator.state) == _first_state(generator)
    return None if is_unused else module.get_state(legacy=False)


@functools.cache
def _first_state(generator: Any) -> bytes:
    return pickle.dumps(type(generator)(generator.seed_seq).state)


def _mpmath_precision() -> int:
    return int(sys.modules["mpmath"].mp.prec) if "mpmath" in sys.modules else sys.float_info.mant_dig
