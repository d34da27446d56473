"""Values as text for a witness: of bounded length, and the same in every run."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

from cav.algebra.arithmetic import rational_functions, rings
from cav.algebra.arithmetic.kinds import NAMED_POLYNOMIALS, RATIONALS, Kind, kind_of, rational
from cav.algebra.equality.containers import Shape, shape_of, unpacked

LONGEST, KEPT_OF_LONGER = 240, 200
"""A longer text is cut to its first characters, which leaves room to say how many it has."""
SHORT = 70
MOST_PIECES = 40
"""A short value has at most so many characters, and so many members or operations."""
MOST_TERMS = 12
TERMS_SHOWN = 6
"""Of a polynomial with more than MOST_TERMS."""
DIGITS = 12
BITS_FOR_DIGITS = 45
"""A ball that is more accurate than this has a radius too small to show in DIGITS digits."""


def describe(value: Any) -> str:
    text = _text(value)
    return text if len(text) <= LONGEST else f"{text[:KEPT_OF_LONGER]}... ({len(text)} characters)"


def in_factors(value: Any) -> str:
    """Describe a value, and a small polynomial or quotient as a product, the way one writes a weight.

    >>> from cav.algebra import indeterminates
    >>> u, t = indeterminates("u t")
    >>> in_factors((u - u * t) / (2 - 2 * t**2 * u))
    'u*(1 - t)/(2*(1 - u*t^2))'
    """
    if kind_of(value) not in (Kind.POLYNOMIAL, Kind.RATIONAL_FUNCTION):
        return describe(value)
    function = rational_functions.quotient_of(value)
    if max(len(function.top), len(function.bottom)) > MOST_PIECES:
        return describe(value)
    (top_sign, top), (bottom_sign, bottom) = _factors(function.top), _factors(function.bottom)
    sign = "-" if top_sign != bottom_sign else ""
    text = sign + ("*".join(top) or "1")
    if bottom:
        return f"{text}/({'*'.join(bottom)})" if len(bottom) > 1 else f"{text}/{bottom[0]}"
    return text[1:-1] if len(top) == 1 and text.startswith("(") and text.endswith(")") else text


def _factors(polynomial: Any) -> tuple[bool, list[str]]:
    """Return whether a minus sign is left over, and the factors. Each begins with a positive term of least degree."""
    content, factors = polynomial.factor()
    texts = []
    for base, power in sorted(factors, key=lambda factor: (len(factor[0]), factor[0].total_degree(), str(factor[0]))):
        terms = sorted(rings.terms(base), key=lambda term: sum(term[0]))
        if terms[0][1] < 0:
            content, terms = content * (-1) ** power, [(powers, -coefficient) for powers, coefficient in terms]
        text = " + ".join(str(base.context().from_dict(dict([term]))) for term in terms).replace("+ -", "- ")
        texts.append((f"({text})" if len(terms) > 1 else text) + (f"^{power}" if power > 1 else ""))
    if abs(content) != 1:
        texts.insert(0, str(abs(content)))
    return content < 0, texts


def holds_text(value: Any) -> bool:
    """Say whether what is shown of a value has anything in it but numbers and formulas."""
    if (members := _members(value)) is not None:
        return any(map(holds_text, islice(members, LONGEST)))
    return kind_of(value) is Kind.OTHER


def is_short(value: Any) -> bool:
    """Say whether a value is worth showing in full, without writing out one that is not."""
    return sum(1 for _ in islice(_pieces(value), MOST_PIECES + 1)) <= MOST_PIECES and len(_text(value)) <= SHORT


def _members(value: Any) -> Iterable[Any] | None:
    shape = shape_of(value := unpacked(value))
    if shape is Shape.MAPPING:
        return chain.from_iterable(value.items())
    return value if shape in (Shape.SEQUENCE, Shape.SET) else None


def _pieces(value: Any) -> Iterator[None]:
    """Yield once for each member or operation."""
    yield None
    kind = kind_of(value)
    for member in value.args if kind is Kind.SYMPY else _members(value) or ():
        yield from _pieces(member)


def _text(value: Any) -> str:
    kind, shape = kind_of(value), shape_of(value)
    if kind is Kind.RESIDUE:
        return _text(value.image)
    if kind is Kind.RATIONAL_FUNCTION:
        return str(value.text(_text))
    if kind in NAMED_POLYNOMIALS:
        return rings.abridged(value, MOST_TERMS, TERMS_SHOWN)
    if kind in RATIONALS and not isinstance(value, bool):
        return str(rational(value))  # Python refuses to print very long integers.
    if kind is Kind.BALL:
        return str(value.str(DIGITS, radius=value.rel_accuracy_bits() <= BITS_FOR_DIGITS))
    if shape is Shape.SEQUENCE and isinstance(value, list | tuple):
        items = ", ".join(map(describe, value[:LONGEST]))
        if isinstance(value, list):
            return f"[{items}]"
        return f"({items},)" if len(value) == 1 else f"({items})"
    if shape is Shape.SET:
        return "{" + ", ".join(sorted(map(describe, value))) + "}"
    if shape is Shape.MAPPING:
        return "{" + ", ".join(f"{describe(k)}: {describe(v)}" for k, v in islice(value.items(), LONGEST)) + "}"
    text = str(getattr(value, "__name__", value))
    text = re.sub(r" at 0x[0-9a-f]+", "", repr(value) if "\n" in text and shape is Shape.RECORD else text)  # A picture.
    return re.sub(r"Derivative\((\w+)\((\w+)\), \2\)", r"\1'(\2)", text)
