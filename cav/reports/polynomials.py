"""A number or a flint polynomial as text, a few terms at a time, so that the whole text is never held."""

import json
import operator
import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Any

import flint

from cav.algebra.arithmetic import rings
from cav.algebra.arithmetic.kinds import Kind, kind_of, rational
from cav.errors import TooLarge
from cav.progress import report

MOST_TERMS_FACTORED = 10**6
TERMS_AT_ONCE = 50_000
FEWEST_PACKED, MOST_PACKED_BITS = 1000, 512
"""A polynomial has its exponents packed if it has this many terms, and those of one term fit in this many bits."""


def pieces(value: Any, style: str, *, factor: bool = False) -> Iterator[str]:
    """Yield the value in one of the styles text, latex, json, sage and mathematica.

    >>> from cav import Z
    >>> "".join(pieces(Z(2), "latex")), "".join(pieces(Z(3, t=0), "text", factor=True))
    ('x_{1} + x_{2} t + x_{2}', '(x1 + x2)*(x1 + x3)*(x2 + x3)')
    """
    factors = _factors(value) if factor else None
    if style == "json":
        yield from _json(value, factors)
        return
    if style == "sage" and kind_of(value) is Kind.POLYNOMIAL:
        base = "ZZ" if isinstance(value, flint.fmpz_mpoly) else "QQ"
        yield f"R.<{', '.join(value.context().names())}> = {base}[]\nZ = "
    latex = style == "latex"
    if factors is None:
        yield from _sum(value, latex=latex)
        return
    for i, (base, power) in enumerate(factors):
        text = "".join(signed_terms(base, latex=latex))
        if (" + " in text or " - " in text) and (len(factors) > 1 or power > 1):
            text = f"({text})"
        if i > 0:
            yield _times_before(base, latex)
        yield _power(text, power, latex)


def signed_terms(value: Any, *, latex: bool) -> list[str]:
    """Return each term with the sign that joins it to the one before."""
    return re.split(r"(?= [-+] )", "".join(_sum(value, latex=latex)))


def _sum(value: Any, *, latex: bool) -> Iterator[str]:
    """Yield the sum of the terms, many at a time."""
    names = _names(value)
    if latex:
        names = [re.sub(r"\d+$", r"_{\g<0>}", name) for name in names]
    times = " " if latex else "*"

    def monomial(start: int, powers: Sequence[int]) -> str:
        return "".join(times + _power(names[i], power, latex) for i, power in enumerate(powers, start) if power)

    is_first = True
    for monomials, numbers in _written_terms(value, monomial):
        text = " + " + " + ".join(map(operator.add, numbers, monomials))
        if latex and "/" in text:
            text = re.sub(r"(\d+)/(\d+)", r"\\frac{\1}{\2}", text)
        text = text.replace(" + -", " - ").replace(f" + 1{times}", " + ").replace(f" - 1{times}", " - ")
        if is_first:
            text = text[3:] if text.startswith(" + ") else f"-{text[3:]}"
        is_first = False
        yield text
    if is_first:
        yield "0"


def _written_terms(value: Any, write: Callable[[int, Sequence[int]], str]) -> Iterator[tuple[list[str], list[str]]]:
    """Yield the texts of the exponents and of the coefficients, for some terms at a time.

    `write` is given consecutive exponents, after the number of the first. Reading exponents from flint is slow, so in a
    long polynomial those of a term are first packed into one. Neighbouring terms differ in the last exponent alone.
    """
    if kind_of(value) is not Kind.POLYNOMIAL:
        yield [write(0, ())], [str(rational(value))]
        return
    ring = value.context()
    count, bits = ring.nvars(), int(max(value.degrees(), default=0)).bit_length()
    if len(value) < FEWEST_PACKED or count * bits > MOST_PACKED_BITS or ring.ordering().value != "lex":
        for done, (powers, coefficient) in enumerate(rings.terms(value)):
            report("writing terms", done / len(value))
            yield [write(0, powers)], [str(coefficient)]
        return
    line, mask = type(ring).get(["z"], "lex"), (1 << bits) - 1
    places = [bits * i for i in reversed(range(count))]
    head = lru_cache(1)(lambda key: write(0, [key >> place & mask for place in places[1:]]))
    tail = lru_cache(TERMS_AT_ONCE)(lambda power: write(count - 1, [power]))
    done = 0
    for chunk in _chunks(value):
        report("writing terms", done / len(value))
        packed = chunk.compose(*(line.gen(0) ** (1 << place) for place in places), ctx=line)
        keys, numbers = [int(key) for (key,) in packed.monoms()], packed.coeffs()
        if isinstance(packed, flint.fmpz_mpoly):
            whole = list(map(int, numbers))  # Python writes small ones faster, and refuses very long ones.
            numbers = whole if max(map(abs, whole)) < 2**64 else numbers
        yield [head(key >> bits) + tail(key & mask) for key in keys], list(map(str, numbers))
        done += len(chunk)


def _chunks(polynomial: Any) -> Iterator[Any]:
    """Split a polynomial into runs of consecutive terms, by dividing by a power of one of its first variables."""
    ring = polynomial.context()
    waiting = [(rings.plain_copy(polynomial), ring.constant(1))]
    while waiting:
        part, factor = waiting.pop()
        if len(part) <= TERMS_AT_ONCE:
            yield part * factor
            continue
        first, last = part.monomial(0), part.monomial(len(part) - 1)
        i = next(i for i, (a, b) in enumerate(zip(first, last, strict=True)) if a != b)
        divisor = ring.gen(i) ** max(part.monomial(len(part) // 2)[i], last[i] + 1)
        high, low = divmod(part, divisor)
        waiting += [(low, factor), (high, factor * divisor)]


def _names(value: Any) -> list[str]:
    return list(value.context().names()) if kind_of(value) is Kind.POLYNOMIAL else []


def _times_before(factor: Any, latex: bool) -> str:
    if not latex:
        return "*"
    return " " if kind_of(factor) is Kind.POLYNOMIAL else r" \cdot "


def _power(base: str, power: int, latex: bool) -> str:
    if power == 1:
        return base
    return f"{base}^{{{power}}}" if latex else f"{base}^{power}"


def _json(value: Any, factors: list[tuple[Any, int]] | None) -> Iterator[str]:
    yield f'{{"variables": {json.dumps(_names(value))}, "terms": ['
    written = _written_terms(value, lambda start, powers: "".join(f", {power}" for power in powers))
    for i, batch in enumerate(written):
        terms = (f'[[{powers[2:]}], "{coefficient}"]' for powers, coefficient in zip(*batch, strict=True))
        if i > 0:
            yield ", "
        yield ", ".join(terms)
    listed = [["".join(signed_terms(base, latex=False)), power] for base, power in factors or []]
    yield "]}" if factors is None else f'], "factors": {json.dumps(listed)}}}'


def _factors(value: Any) -> list[tuple[Any, int]]:
    if kind_of(value) is Kind.POLYNOMIAL:
        if len(value) > MOST_TERMS_FACTORED:
            raise TooLarge(f"{len(value)} terms are too many to factor: the limit is {MOST_TERMS_FACTORED}")
        content, factors = value.factor()
        factors.sort(key=lambda factor: (len(factor[0]), str(factor[0])))
    else:
        number = rational(value)
        if number == 0:
            return [(number, 1)]
        content = flint.fmpq(1 if number > 0 else -1, number.q)
        factors = _small_factors(abs(number.p))
    powers = [(base, int(power)) for base, power in factors]
    if content == 1 and powers:
        return powers
    return [(content, 1), *powers]


def _small_factors(number: flint.fmpz) -> list[tuple[Any, int]]:
    """Split off the primes that are quick to find. A last factor of over 40 digits may be composite."""
    if number < 2:
        return []
    return sorted(number.factor() if number < 10**40 else number.factor_smooth(32))
