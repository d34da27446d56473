"""Irreducible factors that form a progression, such as 1 - q^k, 1 + t q^k or x + k, as the letters of an alphabet."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import flint

from cav.guessing.factoring import Irreducible, Monomial, names_in
from cav.guessing.notation import (
    BOUND_L,
    ONE,
    IndexPolynomial,
    braced,
    expanded,
    in_brackets,
    juxtaposed,
    monomial_latex,
    raised,
    signed_sum,
    variable_latex,
)
from cav.guessing.products.atoms import Alphabet
from cav.guessing.products.pieces import Multiplicand

LARGEST_LETTER, SPARE_LETTERS = 400, 2
Factored = Sequence[Mapping[Irreducible, int]]
"""The multiplicities of the factors in each term."""


@dataclass(frozen=True)
class LetterFamily:
    members: frozenset[Irreducible]
    alphabet: Alphabet
    letters: list[dict[int, int]]
    """The exponents of its labels in each term."""
    is_cyclotomic: bool = False


def letter_families(terms: Factored) -> list[LetterFamily]:
    """Return the progressions that grow from term to term. No factor is in two."""
    found = []
    free = {factor for term in terms for factor in term}
    for search in (_geometric_families, _cyclotomic_families, _arithmetic_families):
        for family in sorted(search(terms, sorted(free)), key=_rank):
            if family.members <= free and _grows(family.members, terms):
                found.append(family)
                free -= family.members
    return found


def _rank(family: LetterFamily) -> tuple[int, int]:
    return -len(family.members), max((letter for term in family.letters for letter in term), default=0)


def _grows(members: frozenset[Irreducible], terms: Factored) -> bool:
    debuts = {next(number for number, term in enumerate(terms) if member in term) for member in members}
    return len(debuts) >= 2 and (len(members) >= 3 or len(terms) - 1 in debuts)


def _cyclotomic_families(terms: Factored, factors: list[Irreducible]) -> Iterator[LetterFamily]:
    orders: dict[str, dict[Irreducible, int]] = defaultdict(dict)
    for factor in factors:
        if len(names := names_in(factor)) == 1 and 0 < (order := _cyclotomic_order(factor)) <= LARGEST_LETTER:
            orders[names.pop()][factor] = order
    for name, members in orders.items():
        letters = [_moebius({members[f]: e for f, e in term.items() if f in members}) for term in terms]
        in_brackets = 1 not in members.values()  # Then [k]_q will do, and [1]_q is 1.
        if in_brackets:
            letters = [{k: e for k, e in term.items() if k > 1} for term in letters]
        largest = max(members.values()) + SPARE_LETTERS
        write = partial(_write_q_letter, variable_latex(name), in_brackets)
        alphabet = Alphabet(range(1, largest + 1), largest, partial(_q_letter, in_brackets), write)
        yield LetterFamily(frozenset(members), alphabet, letters, is_cyclotomic=True)


def _cyclotomic_order(factor: Irreducible) -> int:
    coefficients = {sum(e for _, e in monomial): c for monomial, c in factor}
    polynomial = flint.fmpz_poly([coefficients.get(degree, 0) for degree in range(max(coefficients) + 1)])
    return int((polynomial * polynomial.leading_coefficient()).is_cyclotomic())


def _moebius(cyclotomic: Mapping[int, int]) -> dict[int, int]:
    """Turn the exponents of cyclotomic polynomials into those of 1 - q^k."""
    found: Counter[int] = Counter()
    for order, exponent in cyclotomic.items():
        found.update(
            {k: exponent * int(flint.fmpz(order // k).moebius_mu()) for k in range(1, order + 1) if not order % k}
        )
    return {k: exponent for k, exponent in found.items() if exponent}


def _q_letter(in_brackets: bool, letter: int, base: int) -> Mapping[int, int]:
    found = Counter({2 * letter: 1, letter: -1} if base < 0 else {base * letter: 1})
    if in_brackets:
        found.subtract({base: 1} if base > 0 else {})
        del found[1]
    return found


def _write_q_letter(q: str, in_brackets: bool, letter: IndexPolynomial, mark: str, base: int) -> Multiplicand:
    text, nome = expanded(letter), raised(q, abs(base))
    if base < 0:
        return Multiplicand(f"(-{q};{q})_{braced(text)}" if mark else f"(1+{raised(q, text)})", ONE)
    if in_brackets and letter == 2 and not mark:
        return Multiplicand(f"(1+{nome})", ONE)
    if in_brackets:
        written = f"[{text}]_{braced(nome)}{mark}"
    else:
        written = f"({nome};{nome})_{braced(text)}" if mark else f"(1-{raised(q, expanded(base * letter))})"
    return Multiplicand(written, ONE, factorial_of=letter if mark else None, binomial_suffix=f"_{braced(nome)}")


def _geometric_families(terms: Factored, factors: list[Irreducible]) -> Iterator[LetterFamily]:
    """The factors u + v q^k, where u and v are monomials."""
    powers: dict[tuple[str, Monomial, int, Monomial, int], dict[Irreducible, int]] = defaultdict(dict)
    names = sorted({name for factor in factors for name in names_in(factor)})
    for factor in (factor for factor in factors if len(factor) == 2):
        for (u, a), (v, b) in (factor, factor[::-1]):
            for name in (name for name in names if name not in dict(u)):
                rest = tuple(pair for pair in v if pair[0] != name)
                if u or rest or abs(a * b) > 1:
                    powers[name, u, abs(a), rest, b if a > 0 else -b][factor] = dict(v).get(name, 0)
    for (name, u, a, v, b), members in powers.items():
        yield from _progression(terms, members, partial(_geometric_latex, name, (a, monomial_latex(u)), b, v))


def _geometric_latex(name: str, first: tuple[int, str], b: int, v: Monomial, k: IndexPolynomial) -> str:
    power = raised(variable_latex(name), expanded(k)) if k else ""
    return signed_sum([first, (b, juxtaposed([monomial_latex(v), power], ""))])


def _arithmetic_families(terms: Factored, factors: list[Irreducible]) -> Iterator[LetterFamily]:
    """The factors g + k v, where v is a monomial with a sign."""
    ratios: dict[tuple[Irreducible, Monomial, int], dict[Irreducible, tuple[int, int]]] = defaultdict(dict)
    for factor in (factor for factor in factors if 2 <= len(factor) <= 4):
        for v, b in factor:
            rest = [term for term in factor if term[0] != v]
            scale = math.gcd(*(c for _, c in rest)) * (1 if rest[0][1] > 0 else -1)
            g = tuple((monomial, c // scale) for monomial, c in rest)
            ratios[g, v, 1 if b * scale > 0 else -1][factor] = abs(b), abs(scale)
    for (g, v, sign), found in ratios.items():
        scale = math.lcm(*(bottom for _, bottom in found.values()))
        members = {factor: top * scale // bottom for factor, (top, bottom) in found.items()}
        start = signed_sum((scale * c, monomial_latex(monomial)) for monomial, c in g)
        yield from _progression(
            terms, members | ({g: 0} if g in factors else {}), partial(_arithmetic_latex, start, sign, v)
        )


def _arithmetic_latex(start: str, sign: int, v: Monomial, k: IndexPolynomial) -> str:
    if not k:
        return start
    multiple = expanded(sign * k)
    if v:
        size = "" if k == 1 else in_brackets(expanded(k))
        multiple = signed_sum([(sign, juxtaposed([size, monomial_latex(v)], ""))])
    return start + ("" if multiple.startswith("-") else "+") + multiple


def _progression(
    terms: Factored, members: dict[Irreducible, int], latex: Callable[[IndexPolynomial], str]
) -> Iterator[LetterFamily]:
    """Yield the family whose members have these numbers, unless it is too small or too large."""
    shift = int(0 in members.values())  # Letters begin at 1.
    largest = max(members.values()) + shift + SPARE_LETTERS

    def write(letter: IndexPolynomial, mark: str, base: int) -> Multiplicand:
        if mark:
            return Multiplicand(in_brackets(rf"\prod_{{@l=1}}^{{{expanded(letter)}}} ({latex(BOUND_L - shift)})"), ONE)
        return Multiplicand(in_brackets(latex(letter - shift)), ONE)

    if len(members) >= 2 and largest <= LARGEST_LETTER:
        letters = [{members[f] + shift: e for f, e in term.items() if f in members} for term in terms]
        alphabet = Alphabet(range(1, largest + 1), largest, lambda letter, base: {letter: 1}, write)
        yield LetterFamily(frozenset(members), alphabet, letters)
