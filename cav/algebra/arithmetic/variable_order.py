"""The order of the variables in a ring, and whether the user declared it.

A ring that comes from one call of `variables`, or from flint, has a *declared* order. When rings are joined and none
of them holds all the variables, cav sorts the names into the *standard* order, which the user has not seen. Such a ring
has a class of its own, and so has one that joins two orders that disagree. flint keeps that class through arithmetic.
"""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, ClassVar

import flint

from cav.algebra.arithmetic.kinds import FlintRing


class JoinedIntegerRing(flint.fmpz_mpoly_ctx):
    _ctx_cache: ClassVar[dict[Any, Any]] = {}  # flint makes one ring for each list of names, and keeps it here.


class JoinedRationalRing(flint.fmpq_mpoly_ctx):
    _ctx_cache: ClassVar[dict[Any, Any]] = {}


def is_declared(ring: FlintRing) -> bool:
    return not isinstance(ring, JoinedIntegerRing | JoinedRationalRing)


def ring_class(*, rational: bool, declared: bool) -> Any:
    if rational:
        return flint.fmpq_mpoly_ctx if declared else JoinedRationalRing
    return flint.fmpz_mpoly_ctx if declared else JoinedIntegerRing


def standard_order(names: Iterable[str]) -> list[str]:
    """Sort x1, x2, ..., x10, other names, t, q."""
    return sorted(names, key=_standard_key)


@lru_cache(4096)
def _standard_key(name: str) -> tuple[int, str, int, str]:
    stem = name.rstrip("0123456789")
    rank = 0 if re.fullmatch(r"x\d+", name) else {"t": 2, "q": 3}.get(name, 1)
    return rank, stem, int(name[len(stem) :] or 0), name


@lru_cache(1024)
def is_standard(ring: FlintRing) -> bool:
    """Say whether a ring sorts its terms lexicographically, by the standard order of the variables."""
    return ring.ordering().value == "lex" and list(ring.names()) == standard_order(ring.names())


def without_auxiliaries(names: Iterable[str]) -> list[str]:
    """Leave out the variables that cav adds for itself, such as root_of_unity(3). Their names have brackets."""
    return [name for name in names if "(" not in name]


def joined_order(rings: Sequence[FlintRing], names: Iterable[str]) -> tuple[Sequence[str], Any, bool]:
    """Return the variables of the ring that joins some rings and names, its ordering, and whether it is declared."""
    wanted = {*names, *(name for ring in rings for name in ring.names())}
    variables = set(without_auxiliaries(wanted))
    declared = list(filter(is_declared, rings))
    host = next((ring for ring in declared if variables <= set(ring.names())), None)
    if host is None:
        return standard_order(wanted), "lex", len(variables) < 2
    all_agree = all(_agree(ring, host) for ring in declared)
    if is_standard(host):
        return standard_order(wanted), "lex", all_agree
    return [*host.names(), *standard_order(wanted - set(host.names()))], host.ordering(), all_agree


def _agree(ring: FlintRing, host: FlintRing) -> bool:
    own = without_auxiliaries(ring.names())
    shared = set(own)
    return own == [name for name in host.names() if name in shared]
