"""Values as text for a witness: of bounded length, and the same in every run."""

import re
from itertools import islice
from typing import Any

from cav.algebra import rings
from cav.algebra.containers import Shape, shape_of
from cav.algebra.kinds import NAMED_POLYNOMIALS, RATIONALS, Kind, kind_of, rational

LONGEST = 240
MOST_TERMS = 12
TERMS_SHOWN = 6
"""Of a polynomial with more than MOST_TERMS."""
DIGITS = 12
BITS_FOR_DIGITS = 45
"""A ball that is more accurate than this has a radius too small to show in DIGITS digits."""


def describe(value: Any) -> str:
    text = _text(value)
    return text if len(text) <= LONGEST else f"{text[: LONGEST - 40]}... ({len(text)} characters)"


def _text(value: Any) -> str:
    kind, shape = kind_of(value), shape_of(value)
    if kind is Kind.RESIDUE:
        return _text(value.image)
    if kind is Kind.RATIONAL_FUNCTION:
        return str(value.text(_text))
    if kind in NAMED_POLYNOMIALS and len(value) > MOST_TERMS:
        head = value.context().from_dict(dict(islice(rings.terms(value), TERMS_SHOWN)))
        return f"{str(head)[: LONGEST - 40]} + ... ({len(value)} terms)"
    if kind in RATIONALS and not isinstance(value, bool):
        return str(rational(value))  # Python refuses to print very long integers.
    if kind is Kind.BALL:
        return str(value.str(DIGITS, radius=value.rel_accuracy_bits() <= BITS_FOR_DIGITS))
    if shape is Shape.SEQUENCE and isinstance(value, list | tuple):
        return ", ".join(map(describe, value[:LONGEST])).join("[]" if isinstance(value, list) else "()")
    if shape is Shape.SET:
        return ", ".join(sorted(map(describe, value))).join("{}")
    if shape is Shape.MAPPING:
        return ", ".join(f"{describe(k)}: {describe(v)}" for k, v in islice(value.items(), LONGEST)).join("{}")
    text = re.sub(r" at 0x[0-9a-f]+", "", str(getattr(value, "__name__", value)))
    return re.sub(r"Derivative\((\w+)\((\w+)\), \2\)", r"\1'(\2)", text)
