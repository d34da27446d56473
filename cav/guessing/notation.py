"""LaTeX for polynomials in the indices of a formula, and for the variables of its terms."""

import math
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TypeAlias

import flint

from cav.algebra.arithmetic.kinds import FlintPolynomial, fraction, rational
from cav.guessing.factoring import Irreducible, Monomial
from cav.markup.prose import GREEK

IndexPolynomial: TypeAlias = FlintPolynomial
"""An element of `INDEX_RING`."""

# A bound index is written with an @ until `with_bound_letters` knows which letters are free.
_SYMBOLS = {
    "n": "n",
    "k": "k",
    "m": "m",
    "floor": r"\lfloor n/2\rfloor",
    "ceiling": r"\lceil n/2\rceil",
    "i": "@i",
    "j": "@j",
    "l": "@l",
}
INDEX_RING = flint.fmpq_mpoly_ctx.get(list(_SYMBOLS), "deglex")
N, K, M, FLOOR, CEILING, BOUND_I, BOUND_J, BOUND_L = INDEX_RING.gens()
ONE = INDEX_RING.constant(1)
TYPICAL_INDICES = 101, 30, 20, 50, 51, 10, 15, 5
"""Values of the symbols, at which the sign of an exponent decides whether its power is written in the denominator."""


def with_bound_letters(latex: str, taken: Iterable[str]) -> str:
    """Name the bound indices by letters that no variable has."""
    stems = {split_name(name)[0] for name in taken}
    spare = (letter for letter in "rsuvwhgfedcba" if letter not in stems)
    for letter in "ijl":
        latex = latex.replace(f"@{letter}", next(spare) if letter in stems else letter)
    return latex


def split_name(name: str) -> tuple[str, int | None]:
    """Return the stem and the subscript of a variable such as x3 or y_1."""
    match = re.fullmatch(r"([A-Za-z]+)_?(0|[1-9]\d{0,3})", name)
    return (match[1], int(match[2])) if match else (name, None)


def variable_latex(name: str) -> str:
    stem, subscript = split_name(name)
    letter = stem if len(stem) == 1 else f"\\{stem}" if stem in GREEK else rf"\mathrm{{{stem}}}"
    return letter if subscript is None else f"{letter}_{braced(str(subscript))}"


def braced(text: str) -> str:
    return text if re.fullmatch(r"@?\w", text) else f"{{{text}}}"


def raised(base: str, exponent: str | int) -> str:
    return base if str(exponent) == "1" else f"{base}^{braced(str(exponent))}"


def in_brackets(text: str) -> str:
    """Put brackets around all but a number or a letter."""
    if re.fullmatch(r"\d+|@?[a-z]|\\l(floor|ceil) n/2\\r(floor|ceil)", text):
        return text
    return rf"\left({text}\right)" if re.search(r"\\(frac|sum|prod)", text) else f"({text})"


def bare(text: str) -> str:
    """Drop the brackets around a whole numerator or denominator."""
    return text[1:-1] if text[:1] + text[-1:] == "()" and "(" not in text[1:] else text


def juxtaposed(factors: Iterable[str], space: str = " ") -> str:
    """Write a product, with a dot only before a digit."""
    text = ""
    for factor in filter(None, factors):
        if text and factor[0].isdigit():
            text += r" \cdot "
        elif text:
            text += space or (" " if re.search(r"(\\[A-Za-z]+|[_^]@?\w)$", text) else "")
        text += factor
    return text


def signed_sum(terms: Iterable[tuple[int, str]], space: str = "") -> str:
    """Write a sum of whole multiples. A positive term goes first, if there is one.

    >>> signed_sum([(-1, "k"), (2, "n"), (-1, "")])
    '2n-k-1'
    """
    found = [term for term in terms if term[0]]
    if positive := next((term for term in found if term[0] > 0), None):
        found.insert(0, found.pop(found.index(positive)))
    text = ""
    for coefficient, factor in found:
        sign = "-" if coefficient < 0 else "+" if text else ""
        number = "" if factor and abs(coefficient) == 1 else str(flint.fmpz(abs(coefficient)))
        text += (f"{space}{sign}{space}" if text else sign) + juxtaposed([number, factor], "")
    return text or "0"


def monomial_latex(monomial: Monomial) -> str:
    return juxtaposed((raised(variable_latex(name), exponent) for name, exponent in monomial), "")


def irreducible_latex(factor: Irreducible) -> str:
    text = signed_sum((coefficient, monomial_latex(monomial)) for monomial, coefficient in factor)
    return text if len(factor) == 1 else f"({text})"


def expanded(polynomial: IndexPolynomial) -> str:
    """Write a polynomial term by term, over one denominator."""
    terms = [(fraction(coefficient), powers) for powers, coefficient in polynomial.terms()]
    bottom = math.lcm(*(coefficient.denominator for coefficient, _ in terms))
    top = signed_sum((int(coefficient * bottom), _index_monomial(powers)) for coefficient, powers in terms)
    return top if bottom == 1 else rf"\frac{{{top}}}{{{bottom}}}"


def _index_monomial(powers: Sequence[int]) -> str:
    return juxtaposed((raised(symbol, e) for symbol, e in zip(_SYMBOLS.values(), powers, strict=True) if e), "")


def content_and_factors(polynomial: IndexPolynomial) -> tuple[Fraction, str]:
    """Return a rational number, and a product of primitive polynomials that is ready to be multiplied."""
    content, factors = polynomial.factor()
    ordered = sorted(factors, key=lambda pair: (pair[0].total_degree(), len(pair[0]), expanded(pair[0])))
    return fraction(content), juxtaposed((raised(in_brackets(expanded(f)), e) for f, e in ordered), "")


def shortest_form(polynomial: IndexPolynomial) -> str:
    r"""Write a polynomial expanded, factored or as a binomial coefficient.

    >>> shortest_form(N * (N + 1) / 2), shortest_form(N**3 - N**2), shortest_form(N**2 + 1)
    ('\\binom{n+1}{2}', 'n^3-n^2', 'n^2+1')
    """
    for index in (N, K) if polynomial.total_degree() in (2, 3) else ():
        for size in (2, 3):
            if top := next((index + c for c in range(-3, 4) if binomial(index + c, size) == polynomial), None):
                return rf"\binom{{{expanded(top)}}}{{{size}}}"
    content, factors = content_and_factors(polynomial)
    product = signed_sum([(content.numerator, factors)])
    if content.denominator > 1:
        product = rf"\frac{{{product}}}{{{content.denominator}}}"
    return min(expanded(polynomial), product, key=len)


def binomial(top: IndexPolynomial, size: int) -> IndexPolynomial:
    return math.prod(((top - i) / (i + 1) for i in range(size)), start=ONE)


def in_powers_of(variable: IndexPolynomial, coefficients: Iterable[int | Fraction]) -> IndexPolynomial:
    return sum((rational(c) * variable**degree for degree, c in enumerate(coefficients)), 0 * ONE)


def by_cases(rows: Iterable[tuple[str, str]]) -> str:
    body = r" \\ ".join(f"{formula} & {condition}" for formula, condition in rows)
    return rf"\begin{{cases}} {body} \end{{cases}}"
