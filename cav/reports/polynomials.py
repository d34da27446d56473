"""A number or a flint polynomial as text, a few terms at a time, so that the whole text is never held."""

import json
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import flint

from cav.algebra import rings
from cav.algebra.kinds import Kind, kind_of, rational
from cav.algebra.rings import terms
from cav.errors import TooLarge
from cav.progress import report

MOST_TERMS_FACTORED = 10**6
TERMS_AT_ONCE = 50_000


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
        is_long = kind_of(value) is Kind.POLYNOMIAL and len(value) > TERMS_AT_ONCE
        is_long = is_long and value.context().ordering().value == "lex"
        yield from _in_chunks(value, latex=latex) if is_long else signed_terms(value, latex=latex)
        return
    for i, (base, power) in enumerate(factors):
        text = "".join(signed_terms(base, latex=latex))
        if (" + " in text or " - " in text) and (len(factors) > 1 or power > 1):
            text = f"({text})"
        times = "*" if not latex else " " if kind_of(base) is Kind.POLYNOMIAL else r" \cdot "
        yield times * bool(i) + _power(text, power, latex)


def signed_terms(value: Any, *, latex: bool) -> Iterator[str]:
    """Yield each term with the sign that joins it to the one before."""
    names = _names(value)
    if latex:
        names = [re.sub(r"\d+$", r"_{\g<0>}", name) for name in names]
    times = " " if latex else "*"

    @lru_cache(4096)
    def monomial(start: int, powers: tuple[int, ...]) -> str:
        return "".join(times + _power(names[i], power, latex) for i, power in enumerate(powers, start) if power)

    last, first = max(len(names) - 1, 0), True
    for powers, coefficient in _terms(value):
        number = str(coefficient)
        negative, number = number[0] == "-", number.lstrip("-")
        if latex and "/" in number:
            number = r"\frac{{{}}}{{{}}}".format(*number.split("/"))
        variables = monomial(0, powers[:last]) + monomial(last, powers[last:])
        sign = "-" * negative if first else " - " if negative else " + "
        yield sign + (variables[1:] if number == "1" and variables else number + variables)
        first = False
    if first:
        yield "0"


def _in_chunks(polynomial: Any, *, latex: bool) -> Iterator[str]:
    """Yield the same text as `signed_terms`, from flint's own printing, which is ten times as fast."""
    done = 0
    for chunk in _chunks(polynomial):
        report("writing terms", done / len(polynomial))
        text = str(chunk)
        if latex:
            text = re.sub(r"(\d+)/(\d+)", r"\\frac{\1}{\2}", text) if "/" in text else text
            text = re.sub(r"\^(\d+)", r"^{\1}", re.sub(r"(?<=[a-z])(\d+)", r"_{\1}", text)).replace("*", " ")
        yield text if not done else f" - {text[1:]}" if text[0] == "-" else f" + {text}"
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


def _terms(value: Any) -> Iterator[tuple[tuple[int, ...], Any]]:
    if kind_of(value) is not Kind.POLYNOMIAL:
        yield (), rational(value)
        return
    for done, term in enumerate(terms(value)):
        if done % 2**16 == 0:
            report("writing terms", done / len(value))
        yield term


def _power(base: str, power: int, latex: bool) -> str:
    return base if power == 1 else f"{base}^{{{power}}}" if latex else f"{base}^{power}"


def _json(value: Any, factors: list[tuple[Any, int]] | None) -> Iterator[str]:
    yield f'{{"variables": {json.dumps(_names(value))}, "terms": ['
    for i, (powers, coefficient) in enumerate(_terms(value)):
        yield f'{", " * bool(i)}[{list(powers)}, "{coefficient}"]'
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
        content, factors = flint.fmpq((number > 0) - (number < 0), number.q), _small_factors(abs(number.p))
    return [(content, 1)] * (content != 1 or not factors) + [(base, int(power)) for base, power in factors]


def _small_factors(number: flint.fmpz) -> list[tuple[Any, int]]:
    """Split off the primes that are quick to find. A last factor of over 40 digits may be composite."""
    if number < 2:
        return []
    return sorted(number.factor() if number < 10**40 else number.factor_smooth(32))
