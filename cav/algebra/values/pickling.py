"""How to rebuild in another process those of flint's values that pickle cannot."""

from typing import Any

import flint

from cav.algebra.arithmetic import rings
from cav.algebra.values.polynomials import as_value


def recipe(value: Any) -> Any:
    """Return a function and its arguments, as `__reduce__` does, or None for a value that needs no help."""
    if type(value) in (flint.fmpz_mpoly, flint.fmpq_mpoly):
        return rings.plain_copy, (as_value(value),)
    if issubclass(type(value), flint.fmpz_mpoly_ctx | flint.fmpq_mpoly_ctx):
        return _ring_of, (value.constant(1),)
    if type(value) is flint.nmod:
        return flint.nmod, (int(value), value.modulus())
    return None


def _ring_of(polynomial: Any) -> Any:
    return polynomial.context()
