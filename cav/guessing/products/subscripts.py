"""Products over the subscripts of numbered variables, such as that of x_i + t x_j over i < j."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations, combinations_with_replacement, pairwise, permutations, product

import numpy as np

from cav.algebra.arithmetic import rings
from cav.guessing.factoring import Irreducible, names_in, polynomial_factors
from cav.guessing.notation import (
    BOUND_I,
    BOUND_J,
    ONE,
    IndexPolynomial,
    N,
    binomial,
    braced,
    expanded,
    in_brackets,
    juxtaposed,
    raised,
    signed_sum,
    split_name,
    variable_latex,
)
from cav.guessing.products.families import Factored
from cav.guessing.products.pieces import Multiplicand, ProductFit
from cav.guessing.products.solver import cheap_solution, total_cost

SlottedMonomial = tuple[tuple[str, int | None, int], ...]
"""(name, slot, exponent) for each variable. A slot stands for a subscript, and a plain variable has none."""
Pattern = tuple[tuple[SlottedMonomial, int], ...]
"""A polynomial, as its monomials with their coefficients."""

MOST_PATTERNS, LONGEST_PATTERN = 12, 40
PRODUCT_BITS = 4


@dataclass(frozen=True)
class _Domain:
    """The subscripts that a product runs over."""

    scope: str
    slots: tuple[str, ...]
    tuples: Callable[[range], Iterable[tuple[int, ...]]]
    bits: float = 0


@dataclass(frozen=True)
class _SubscriptAtom:
    written: Multiplicand
    factors: list[Counter[Irreducible]]
    bits: float


def numbered_names(terms: Factored) -> set[str]:
    """Return the numbered variables of the stems that get more of them from term to term."""
    stems: dict[str, set[frozenset[str]]] = {}
    for term in terms:
        names = {name for factor in term for name in names_in(factor) if split_name(name)[1] is not None}
        for stem in {split_name(name)[0] for name in names}:
            stems.setdefault(stem, set()).add(frozenset(name for name in names if split_name(name)[0] == stem))
    return {name for sets in stems.values() if len(sets) > 1 for names in sets for name in names}


def subscript_product(sizes: Sequence[int], terms: Factored, numbered: set[str]) -> ProductFit | None:
    """Fit the factors that have numbered variables. The patterns are those of the last term."""
    used = [{split_name(name)[1] or 0 for f in term for name in names_in(f) & numbered} for term in terms]
    if not (used[-1] and used[-2]):
        return None
    slope = max(1, (max(used[-1]) - max(used[-2])) // (sizes[-1] - sizes[-2]))
    low, offset = min(used[-1]), max(used[-1]) - slope * sizes[-1]
    ranges = {n: range(low, slope * n + offset + 1) for n in sizes}
    patterns = list(dict.fromkeys(_pattern(factor, numbered) for factor in sorted(terms[-1])))
    if len(patterns) > MOST_PATTERNS or max(map(len, patterns)) > LONGEST_PATTERN:
        return None
    top = slope * N + offset
    atoms = [
        atom for each in patterns for atom in (*_products(each, low, top, ranges), *_totals(each, low, top, ranges))
    ]
    labels = sorted({factor for each in (terms, *(atom.factors for atom in atoms)) for term in each for factor in term})
    columns = np.array([[term[f] for term in atom.factors for f in labels] for atom in atoms], dtype=np.int64)
    target = np.array([term.get(f, 0) for term in terms for f in labels])
    costs = np.array([atom.bits for atom in atoms])
    if not atoms or (solution := cheap_solution(columns, target, costs, costs)) is None:
        return None
    chosen = [(atom.written, int(times)) for atom, times in zip(atoms, solution, strict=True) if times]
    factors = tuple(replace(written, exponent=times * written.exponent) for written, times in chosen)
    return ProductFit(factors, total_cost(solution, costs))


def _pattern(factor: Irreducible, numbered: set[str]) -> Pattern:
    subscripts = sorted({split_name(name)[1] or 0 for name in names_in(factor) & numbered})

    def slotted(name: str, exponent: int) -> tuple[str, int | None, int]:
        if name not in numbered:
            return name, None, exponent
        return name.rstrip("0123456789"), subscripts.index(split_name(name)[1] or 0), exponent

    terms = [(tuple(slotted(*pair) for pair in monomial), c) for monomial, c in factor]
    return tuple(sorted(terms, key=lambda term: [(slot, name) for name, slot, _ in term[0] if slot is not None]))


def _slots(pattern: Pattern) -> set[int]:
    return {slot for monomial, _ in pattern for _, slot, _ in monomial if slot is not None}


def _domains(size: int, low: int, top: IndexPolynomial) -> list[_Domain]:
    last, before = expanded(top), expanded(top - 1)
    if size == 1:
        return [
            _Domain(rf"\prod_{{@i={low}}}^{{{last}}}", ("@i",), lambda r: zip(r)),
            _Domain(rf"\prod_{{@i={low}}}^{{{before}}}", ("@i",), lambda r: zip(r[:-1]), 2),
            _Domain(rf"\prod_{{@i={low + 1}}}^{{{last}}}", ("@i",), lambda r: zip(r[1:]), 2),
            _Domain("", (last,), lambda r: zip(r[-1:]), 2),
            _Domain("", (str(low),), lambda r: [(low,)], 2),
        ]
    if size == 2:
        pair = "@i", "@j"
        return [
            _Domain(rf"\prod_{{{low}\le @i<@j\le {last}}}", pair, lambda r: combinations(r, 2)),
            _Domain(rf"\prod_{{{low}\le @i\le @j\le {last}}}", pair, lambda r: combinations_with_replacement(r, 2), 1),
            _Domain(rf"\prod_{{@i,@j={low}}}^{{{last}}}", pair, lambda r: product(r, r), 1),
            _Domain(rf"\prod_{{{low}\le @i,@j\le {last},\ @i\ne @j}}", pair, lambda r: permutations(r, 2), 3),
            _Domain(rf"\prod_{{{low}\le @i<@j\le {before}}}", pair, lambda r: combinations(r[:-1], 2), 3),
            _Domain(rf"\prod_{{@i={low}}}^{{{before}}}", ("@i", "@i+1"), pairwise, 3),
        ]
    triples = _Domain(rf"\prod_{{{low}\le @i<@j<@l\le {last}}}", ("@i", "@j", "@l"), lambda r: combinations(r, 3), 4)
    return [triples] if size == 3 else []


def _products(pattern: Pattern, low: int, top: IndexPolynomial, ranges: dict[int, range]) -> Iterator[_SubscriptAtom]:
    """Yield the products of a pattern over each domain, to the powers 1, n, i and j."""
    for domain in _domains(len(_slots(pattern)), low, top):
        instances = {n: {each: _factors(pattern, each) for each in domain.tuples(r)} for n, r in ranges.items()}
        if any(not factors for term in instances.values() for factors in term.values()):
            continue
        bound = [index for index, slot in zip((BOUND_I, BOUND_J), domain.slots, strict=False) if slot in ("@i", "@j")]
        for number, exponent in enumerate([ONE, N, *bound]):
            terms: list[Counter[Irreducible]] = [Counter() for _ in ranges]
            for term, (n, found) in zip(terms, instances.items(), strict=True):
                for subscripts, factors in found.items():
                    term.update({factor: e * (1, n, *subscripts)[number] for factor, e in factors.items()})
            opposite = _latex(tuple((monomial, -c) for monomial, c in pattern), domain.slots)
            is_difference = len({c > 0 for _, c in pattern}) == 2
            written = Multiplicand(
                _latex(pattern, domain.slots), exponent, domain.scope, opposite=opposite * is_difference
            )
            yield _SubscriptAtom(written, terms, PRODUCT_BITS + domain.bits + 2 * bool(number))


def _totals(pattern: Pattern, low: int, top: IndexPolynomial, ranges: dict[int, range]) -> Iterator[_SubscriptAtom]:
    """Yield the powers of a factor that has all subscripts, such as 1 + x_1 + ... + x_n or 1 - x_1 ... x_n."""
    plain = tuple(term for term in pattern if not _slots((term,)))
    summand = tuple(term for term in pattern if _slots((term,)) == {0})
    spanning = [term for term in pattern if len(_slots((term,))) > 1]
    if len(_slots(pattern)) < 3 or len(spanning) > 1:
        return
    limits = f"_{{@i={low}}}^{{{expanded(top)}}}"
    parts = [(c, _monomial_latex(monomial, ())) for monomial, c in plain]
    parts += [(1, rf"\sum{limits} {_latex(summand, ('@i',))}")] if summand else []
    for monomial, c in spanning:
        outer, inner = ([each for each in monomial if each[1] == slot] for slot in (None, 0))
        parts.append((c, juxtaposed([_monomial_latex(outer, ()), rf"\prod{limits}", _monomial_latex(inner, ["@i"])])))

    def instance(subscripts: range) -> dict[Irreducible, int]:
        slots = range(len(subscripts))
        terms = [(_in_slots(monomial, [slot]), c) for slot in slots for monomial, c in summand]
        terms += [(_in_slots(monomial, slots), c) for monomial, c in spanning]
        return _factors((*plain, *terms), tuple(subscripts))

    for degree in range(3):
        terms = [
            Counter({f: e * math.comb(max(n, 0), degree) for f, e in instance(r).items()}) for n, r in ranges.items()
        ]
        yield _SubscriptAtom(Multiplicand(in_brackets(signed_sum(parts)), binomial(N, degree)), terms, PRODUCT_BITS + 1)


def _in_slots(monomial: SlottedMonomial, slots: Sequence[int]) -> SlottedMonomial:
    """Keep the plain variables, and put those of the first slot in each of these."""
    plain = (each for each in monomial if each[1] is None)
    return (*plain, *((name, slot, e) for slot in slots for name, own, e in monomial if own == 0))


@lru_cache(4096)
def _factors(pattern: Pattern, subscripts: tuple[int, ...]) -> dict[Irreducible, int]:
    """Put subscripts in the slots, and factor. The polynomial 0 has no factors."""
    terms = [([(x if s is None else f"{x}{subscripts[s]}", e) for x, s, e in monomial], c) for monomial, c in pattern]
    ring = rings.integer_ring(sorted({name for monomial, _ in terms for name, _ in monomial}))
    named = dict(zip(ring.names(), ring.gens(), strict=True))
    return polynomial_factors(sum((c * math.prod(named[x] ** e for x, e in m) for m, c in terms), ring.constant(0)))


def _monomial_latex(monomial: Iterable[tuple[str, int | None, int]], slots: Sequence[str]) -> str:
    def variable(name: str, slot: int | None) -> str:
        return variable_latex(name) if slot is None else f"{variable_latex(name.rstrip('_'))}_{braced(slots[slot])}"

    ordered = sorted(monomial, key=lambda each: -1 if each[1] is None else each[1])
    return juxtaposed((raised(variable(name, slot), exponent) for name, slot, exponent in ordered), "")


def _latex(pattern: Pattern, slots: Sequence[str]) -> str:
    text = signed_sum((c, _monomial_latex(monomial, slots)) for monomial, c in pattern)
    return text if len(pattern) == 1 else f"({text})"
