"""Values as text for a witness: of bounded length, and the same in every run."""

import operator
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice, takewhile
from typing import Any

from cav.algebra.arithmetic import rational_functions, rings
from cav.algebra.arithmetic.kinds import FUNCTIONS, NAMED_POLYNOMIALS, RATIONALS, Kind, kind_of, rational
from cav.algebra.equality.containers import ComparedByEntries, Shape, as_builtin, shape_of

LONGEST, KEPT_OF_LONGER = 240, 200
"""A longer text is cut to its first characters, which leaves room to say how many it has."""
SHORT = 70
MOST_PIECES = 40
"""A short value has at most so many characters, and so many members or operations."""
MOST_TERMS = 12
TERMS_SHOWN = 6
"""Of a polynomial with more than MOST_TERMS."""
MOST_ENTRIES, ENTRIES_SHOWN = 8, 3
"""Of two dicts with more keys, a witness shows the first few entries that differ."""
DIGITS = 12
BITS_FOR_DIGITS = 45
"""A ball that is more accurate than this has a radius too small to show in DIGITS digits."""


def describe(value: Any) -> str:
    text = _text(value)
    return text if len(text) <= LONGEST else f"{text[:KEPT_OF_LONGER]}... ({len(text)} characters)"


def describe_pair(left: Any, right: Any) -> tuple[str, str]:
    """Describe the sides of a witness. What is left out of long ones is what they have in common.

    >>> describe_pair({"a": 1, "b": 2}, {"b": 3, "a": 1})
    ('{a: 1, b: 2}', '{a: 1, b: 3}')
    >>> describe_pair(list(range(200)), [*range(199), 0])
    ('[..., 199] (200 items)', '[..., 0] (200 items)')
    """
    shapes = {shape_of(as_builtin(side)) for side in (left, right)}
    if shapes == {Shape.MAPPING}:
        return _dict_pair(as_builtin(left), as_builtin(right))
    texts = describe(left), describe(right)
    if kind_of(left) is kind_of(right) is Kind.POWER_SERIES:
        return _series_pair(left, right) if any("..." in text for text in texts) else texts
    if kind_of(left) is kind_of(right) is Kind.RESIDUE:
        left, right = (each.image for each in left.point.together([left, right]))
    shown = {re.sub(r"\(\d+ (terms|characters)\)", "", text) for text in texts}
    if len(shown) > 1 or not _are_seen_to_differ(left, right):
        return texts
    if shapes == {Shape.SEQUENCE}:
        return _sequence_pair(list(as_builtin(left)), list(as_builtin(right)))
    if {kind_of(left), kind_of(right)} <= NAMED_POLYNOMIALS:
        return _polynomial_pair(left, right)
    if kind_of(left) is kind_of(right) is Kind.RATIONAL_FUNCTION:
        a, b = rational_functions.align([left.quotient, right.quotient])
        (a_top, b_top), (a_bottom, b_bottom) = describe_pair(a.top, b.top), describe_pair(a.bottom, b.bottom)
        return f"({a_top})/({a_bottom})", f"({b_top})/({b_bottom})"
    return _text_pair(_text(left), _text(right))


def _are_seen_to_differ(left: Any, right: Any) -> bool:
    """A quick test that only chooses what to show. `compare` decides equality."""
    left, right = as_builtin(left), as_builtin(right)
    if shape_of(left) is shape_of(right) is Shape.SEQUENCE:
        return len(left) != len(right) or any(map(_are_seen_to_differ, left, right))
    kinds = {kind_of(left), kind_of(right)}
    if kinds <= NAMED_POLYNOMIALS:
        return not operator.eq(*_in_one_ring(left, right))
    if kinds <= FUNCTIONS:
        return not operator.eq(*rational_functions.align(list(map(rational_functions.quotient_of, (left, right)))))
    return _text(left) != _text(right)


def _dict_pair(left: Any, right: Any) -> tuple[str, str]:
    """Show the keys in one order, and of large dicts only the first entries that differ."""
    sides = [{_text(key): (key, value) for key, value in side.items()} for side in (left, right)]
    a, b = sides
    keys = list(a | b)
    if len(keys) > MOST_ENTRIES or max(len(_text(left)), len(_text(right))) > LONGEST:
        differing = (key for key in keys if key not in a or key not in b or _are_seen_to_differ(a[key][1], b[key][1]))
        keys = list(islice(differing, ENTRIES_SHOWN)) or keys[:ENTRIES_SHOWN]
    values = {key: describe_pair(a[key][1], b[key][1]) for key in keys if key in a and key in b}

    def text(i: int) -> str:
        shown = [(key, *sides[i][key]) for key in keys if key in sides[i]]
        entries = [
            f"{describe(own)}: {values[key][i] if key in values else describe(value)}" for key, own, value in shown
        ]
        count = len((left, right)[i])
        return (
            "{" + ", ".join(entries) + "}"
            if len(shown) == count
            else "{" + ", ".join([*entries, "..."]) + f"}} ({count} keys)"
        )

    return text(0), text(1)


def _sequence_pair(left: list[Any], right: list[Any]) -> tuple[str, str]:
    """Show the first item that differs."""
    place = next((i for i, differs in enumerate(map(_are_seen_to_differ, left, right)) if differs), None)
    if place is None:
        return f"[...] ({len(left)} items)", f"[...] ({len(right)} items)"
    a, b = (
        f"[{'..., ' if place else ''}{item}{', ...' if place + 1 < len(side) else ''}] ({len(side)} items)"
        for side, item in zip((left, right), describe_pair(left[place], right[place]), strict=True)
    )
    return a, b


def _in_one_ring(left: Any, right: Any) -> list[Any]:
    ring = rings.polynomial_ring([left, right])
    return [side if rings.lies_in(side, ring) else rings.embed(side, ring) for side in (left, right)]


def _polynomial_pair(left: Any, right: Any) -> tuple[str, str]:
    """Show the leading term, and the first one that differs."""
    a, b = _in_one_ring(left, right)
    ring, powers = a.context(), rings.first_difference(a, b)

    def text(side: Any) -> str:
        monomial, coefficient = ring.from_dict({powers: 1}), rings.coefficient_at(side, powers)
        term = str(coefficient * monomial) if coefficient else f"0*{monomial}"
        leading = dict(islice(rings.terms(side), 1))
        start = "" if powers in leading else f"{describe(ring.from_dict(leading))} + ... + "
        return f"{start}{term} + ... ({len(side)} terms)".replace("+ -", "- ")

    return text(a), text(b)


def _series_pair(left: Any, right: Any) -> tuple[str, str]:
    """Show the first term that differs."""
    if left.ring.name != right.ring.name or not (gap := left - right).terms:
        return describe(left), describe(right)
    coefficients = describe_pair(left.coefficient(gap.low), right.coefficient(gap.low))
    a, b = (
        f"{'... + ' if side.low < gap.low else ''}({text})*{gap.ring.name}^{gap.low} + ..."
        for side, text in zip((left, right), coefficients, strict=True)
    )
    return a, b


def _text_pair(left: str, right: str) -> tuple[str, str]:
    """Show the characters around the first that differs."""
    shared = sum(1 for _ in takewhile(bool, map(str.__eq__, left, right)))
    start = max(shared - SHORT // 2, 0)
    a, b = (
        f"{'...' if start else ''}{text[start : start + SHORT]}{'...' if start + SHORT < len(text) else ''} "
        f"({len(text)} characters)"
        for text in (left, right)
    )
    return a, b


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
    try:
        (top_sign, top), (bottom_sign, bottom) = _factors(function.top), _factors(function.bottom)
    except OverflowError:  # python-flint 0.9 cannot sort factors whose coefficients are long.
        return describe(value)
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
    shape = shape_of(value := as_builtin(value))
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
    if kind is Kind.POWER_SERIES:
        return str(value.text(_text, MOST_TERMS))
    if kind in NAMED_POLYNOMIALS:
        return rings.abridge(value, MOST_TERMS, TERMS_SHOWN)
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
    is_picture = "\n" in text and (shape is Shape.RECORD or isinstance(value, ComparedByEntries))
    text = re.sub(r" at 0x[0-9a-f]+", "", repr(value) if is_picture else text)
    return re.sub(r"Derivative\((\w+)\((\w+)\), \2\)", r"\1'(\2)", text)
