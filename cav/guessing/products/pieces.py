"""A product formula as a list of factors, and its LaTeX."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement

from cav.guessing.notation import (
    CEILING,
    FLOOR,
    ONE,
    TYPICAL_INDICES,
    IndexPolynomial,
    N,
    bare,
    expanded,
    in_brackets,
    juxtaposed,
    raised,
    shortest_form,
)


@dataclass(frozen=True)
class Multiplicand:
    """A power, perhaps under a product sign."""

    base: str
    """LaTeX that can be multiplied as it stands."""
    exponent: IndexPolynomial
    scope: str = ""
    """The product sign with its range."""
    factorial_of: IndexPolynomial = None
    binomial_suffix: str = ""
    """For a factorial: what follows a binomial coefficient that is made of such factorials."""
    opposite: str = ""
    """Minus the base, where that is as good a way to write it."""


@dataclass(frozen=True)
class ProductFit:
    factors: tuple[Multiplicand, ...] = ()
    bits: float = 0

    def __mul__(self, other: "ProductFit") -> "ProductFit":
        return ProductFit(self.factors + other.factors, self.bits + other.bits)

    @property
    def latex(self) -> str:
        factors = _merge_equal_bases(self.factors)
        is_negative = Multiplicand("(-1)", ONE) in factors
        factors = [each for each in factors if each != Multiplicand("(-1)", ONE)]
        parts = [_outer_latex([each for each in factors if not each.scope])]
        for scope in dict.fromkeys(each.scope for each in factors if each.scope):
            parts.append(f"{scope} {_quotient_latex([each for each in factors if each.scope == scope])}")
        product = " ".join(filter(None, parts)) or "1"
        return f"-{product}" if is_negative else bare(product)


def _merge_equal_bases(factors: Iterable[Multiplicand]) -> list[Multiplicand]:
    merged: dict[tuple[str, str], Multiplicand] = {}
    for each in factors:
        key = each.scope, each.base
        merged[key] = replace(each, exponent=each.exponent + merged[key].exponent) if key in merged else each
    return [each for each in merged.values() if each.exponent]


def _outer_latex(factors: list[Multiplicand]) -> str:
    """Write the sign, the quotient and the binomial coefficients that stand before the product signs."""
    signs = [_power_latex(each.base, each.exponent) for each in factors if each.base == "(-1)"]
    numbers = _merge_numbers([each for each in factors if each.base.isdigit()])
    others, binomials = _extract_binomials(
        [each for each in factors if not each.base.isdigit() and each.base != "(-1)"]
    )
    return juxtaposed([*signs, _quotient_latex([*numbers, *others]), *binomials])


def _merge_numbers(powers: list[Multiplicand]) -> list[Multiplicand]:
    """Write 2^2 3 as 12, and 2^(2n) 3^n as 12^n."""
    groups: dict[str, tuple[int, IndexPolynomial]] = {}
    for each in powers:
        coefficients = each.exponent.coeffs()
        is_linear = each.exponent.total_degree() <= 1 and all(c.denominator == 1 for c in coefficients)
        multiple = math.gcd(*map(int, coefficients)) if is_linear else 1
        exponent = each.exponent / multiple
        base = groups.get(str(exponent), (1,))[0] * int(each.base) ** multiple
        groups[str(exponent)] = base, exponent
    merged = [Multiplicand(str(base), exponent) for base, exponent in groups.values()]
    return sorted(merged, key=lambda each: each.exponent.total_degree())


def _extract_binomials(factors: list[Multiplicand]) -> tuple[list[Multiplicand], list[str]]:
    """Take out each (a+b)!/(a! b!)."""
    factorials = [each for each in factors if each.factorial_of is not None and each.exponent.is_constant()]
    left = {each.base: int(each.exponent.leading_coefficient()) for each in factorials}
    binomials = []
    for top in factorials:
        for a, b in combinations_with_replacement(factorials, 2):
            is_alike = a.binomial_suffix == b.binomial_suffix == top.binomial_suffix
            if not is_alike or a.factorial_of + b.factorial_of - top.factorial_of not in (0, FLOOR + CEILING - N):
                continue
            if (times := min(left[top.base], -left[a.base] // (1 + (a is b)), -left[b.base])) > 0:
                for each, change in ((top, -times), (a, times), (b, times)):
                    left[each.base] += change
                lower = min(expanded(a.factorial_of), expanded(b.factorial_of), key=len)
                binomials.append(
                    raised(rf"\binom{{{expanded(top.factorial_of)}}}{{{lower}}}{top.binomial_suffix}", times)
                )
    rest = [replace(each, exponent=left[each.base] * ONE) if each.base in left else each for each in factors]
    return [each for each in rest if each.exponent], binomials


def _quotient_latex(factors: list[Multiplicand]) -> str:
    factors = sorted(factors, key=lambda each: each.base.endswith("!"))
    top = juxtaposed(_power_latex(f.base, f.exponent) for f in factors if not _is_negative(f.exponent))
    bottom = juxtaposed(_power_latex(f.base, -f.exponent) for f in factors if _is_negative(f.exponent))
    return rf"\frac{{{bare(top) or 1}}}{{{bare(bottom)}}}" if bottom else top


def _is_negative(exponent: IndexPolynomial) -> bool:
    return bool((exponent(*TYPICAL_INDICES) or exponent.leading_coefficient()) < 0)


def _power_latex(base: str, exponent: IndexPolynomial) -> str:
    if base.endswith("!") and not exponent.is_constant():
        base = in_brackets(base)
    return raised(base, shortest_form(exponent))
