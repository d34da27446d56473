"""The order of the variables in a ring, and whether the user declared it.

A ring that comes from one call of `variables`, or from flint, has a *declared* order. When rings are joined and none
of them holds all the variables, cav sorts the names into the *standard* order, which the user has not seen. Such a ring
has a class of its own, and so has one that joins two orders that disagree. flint keeps that class through arithmetic.

The class also remembers the declarations that were joined, if they are not in the standard order. So a convention, such
as the sign of a gcd, can follow the declared order even after other variables have come and cancelled.
"""

import re
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from typing import Any

import flint

from cav.algebra.arithmetic.kinds import FlintRing

Declarations = frozenset[tuple[str, ...]]
"""Lists of names that were declared in another order than the standard one."""


def is_declared(ring: FlintRing) -> bool:
    return not hasattr(ring, "joins")


def ring_class(*, rational: bool, declared: bool, joins: Declarations) -> Any:
    base = flint.fmpq_mpoly_ctx if rational else flint.fmpz_mpoly_ctx
    return base if declared else _joined_class(base, joins)


@cache
def _joined_class(base: type, joins: Declarations) -> type:
    # flint makes one ring for each list of names, and keeps it in _ctx_cache.
    return type("JoinedRing", (base,), {"_ctx_cache": {}, "joins": joins})


@lru_cache(1024)
def declarations_in(ring: FlintRing) -> Declarations:
    if not is_declared(ring):
        return frozenset(ring.joins)
    names = without_auxiliaries(ring.names())
    return frozenset([] if names == standard_order(names) else [tuple(names)])


def conventional_order(ring: FlintRing, names: Iterable[str]) -> list[str]:
    """Sort some variables of a ring as they were declared, if one declaration has them all, or else in standard order.

    Of two declarations that disagree, one that is not standard wins. If neither is, the standard order does.
    """
    standard = standard_order(names)
    wanted = set(without_auxiliaries(standard))
    holders = (each for each in declarations_in(ring) if wanted.issubset(each))
    auxiliaries = [name for name in standard if name not in wanted]
    orders = {(*(name for name in each if name in wanted), *auxiliaries) for each in holders}
    orders.discard((*without_auxiliaries(standard), *auxiliaries))
    return list(orders.pop()) if len(orders) == 1 else standard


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


def is_conventional(ring: FlintRing) -> bool:
    """Say whether a ring's own order of terms is the conventional one for any of its variables."""
    return (is_declared(ring) and ring.ordering().value == "lex") or (is_standard(ring) and not declarations_in(ring))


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
    orders = [ring.names() for ring in declared] + [each for ring in rings for each in declarations_in(ring)]
    all_agree = all(_agree(order, host) for order in orders)
    if is_standard(host):
        return standard_order(wanted), "lex", all_agree
    return [*host.names(), *standard_order(wanted - set(host.names()))], host.ordering(), all_agree


def _agree(order: Iterable[str], host: FlintRing) -> bool:
    own = without_auxiliaries(order)
    shared = set(own)
    return own == [name for name in host.names() if name in shared]
