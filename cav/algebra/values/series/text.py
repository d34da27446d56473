"""A series as text, lowest power first."""

import re
from collections.abc import Callable

from cav.algebra.arithmetic.kinds import Value
from cav.algebra.values.series.terms import KnownTerms


def series_text(name: str, terms: KnownTerms, order: int, write: Callable[[Value], str], most_terms: int | None) -> str:
    """Write the terms and the O(...). Of more than `most_terms`, the later ones are left out.

    >>> series_text("e", {-1: 2, 0: "a - 1", 1: -1, 2: "a + b"}, 3, str, None)
    '2*e^-1 + a - 1 - e + (a + b)*e^2 + O(e^3)'
    """
    shown = [_term(write(terms[power]), name, power) for power in sorted(terms)[:most_terms]]
    omitted = ["..."] if len(shown) < len(terms) else []
    return " + ".join([*shown, *omitted, f"O({_power(name, order)})"]).replace("+ -", "- ")


def _power(name: str, power: int) -> str:
    return name if power == 1 else f"{name}^{power}"


def _term(coefficient: str, name: str, power: int) -> str:
    if power == 0:
        return coefficient
    if coefficient in ("1", "-1"):
        return coefficient[:-1] + _power(name, power)
    if re.fullmatch(r"-[^ /]*/(\(.*\)|\S*)", coefficient):  # A quotient whose numerator is one term.
        return "-" + _term(coefficient[1:], name, power)
    is_one_factor = " " not in coefficient and not re.search(r"/\D", coefficient)
    return f"{coefficient if is_one_factor else f'({coefficient})'}*{_power(name, power)}"
