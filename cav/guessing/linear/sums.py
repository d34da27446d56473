"""Polynomials in n, and sums of polynomials times powers, such as 2^n - n - 1."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

import flint

from cav.algebra.arithmetic.kinds import fraction, rational
from cav.guessing.conjectures import ClosedForm
from cav.guessing.linear.kernel import relation_bits, short_relations
from cav.guessing.notation import (
    INDEX_RING,
    IndexPolynomial,
    N,
    binomial,
    content_and_factors,
    in_powers_of,
    juxtaposed,
    shortest_form,
    signed_sum,
)
from cav.guessing.terms import Terms, are_numbers

HIGHEST_DEGREE = 24
MISSING_TERMS = 2
"""A polynomial may have so many coefficients more than there are terms."""


def polynomials_in_n(terms: Terms) -> Iterator[ClosedForm]:
    """Yield the polynomials with the smallest coefficients, in powers of n or in binomial coefficients."""
    if not are_numbers(terms.values()):
        return
    found = []
    for degree in range(min(HIGHEST_DEGREE + 1, len(terms) + MISSING_TERMS)):
        for basis in ([N**d for d in range(degree + 1)], [binomial(N, d) for d in range(degree + 1)]):
            equations = [[-value, *(_at(each, n) for each in basis)] for (n,), value in terms.items()]
            for bottom, *top in short_relations(equations):
                if bottom:
                    latex = shortest_form(sum(c * each for c, each in zip(top, basis, strict=True)) / bottom)
                    found.append(ClosedForm(latex=latex, bits=2 + relation_bits([bottom, *top])))
        if found and degree + 1 < len(terms):
            break
    shortest = {each.latex: each for each in sorted(found, key=lambda each: -each.bits)}
    yield from sorted(shortest.values(), key=lambda each: each.bits)[:2]


def _at(polynomial: IndexPolynomial, n: int) -> Fraction:
    return fraction(polynomial(n, *[0] * (INDEX_RING.nvars() - 1)))


def exponential_sum(characteristic: Sequence[int], terms: Terms) -> str | None:
    """Solve a recurrence with constant coefficients, if its roots are rational and its solution has all the terms."""
    factors = flint.fmpz_poly(list(characteristic)).factor()[1]
    if not factors or any(factor.degree() > 1 or not factor[0] for factor, _ in factors):
        return None
    roots = sorted(((Fraction(-int(f[0]), int(f[1])), times) for f, times in factors), key=lambda each: -abs(each[0]))
    basis = [(root, degree) for root, times in roots for degree in range(times)]
    rows = [[*(rational(root**n * n**d) for root, d in basis), rational(value)] for (n,), value in terms.items()]
    echelon, rank = flint.fmpq_mat(rows).rref()
    if rank != len(basis) or not echelon[rank - 1, rank - 1]:
        return None
    solution = [fraction(echelon[row, rank]) for row in range(rank)]
    bottom = math.lcm(*(each.denominator for each in solution))
    summands = []
    for root, _ in roots:
        coefficients = [c * bottom for c, (own, _) in zip(solution, basis, strict=True) if own == root]
        content, polynomial = content_and_factors(in_powers_of(N, coefficients))
        summands.append((int(content), juxtaposed([polynomial, _power_latex(root)])))
    top = signed_sum(summands, " ")
    return top if bottom == 1 else rf"\frac{{{top}}}{{{flint.fmpz(bottom)}}}"


def _power_latex(root: Fraction) -> str:
    return "" if root == 1 else f"{root}^n" if root > 0 and root.denominator == 1 else f"({root})^n"
