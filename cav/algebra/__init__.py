"""Rings and the classical formulas over them. The lowest layer: it knows nothing of lattices or claims."""

from cav.algebra.matrices import determinant, permanent, vandermonde
from cav.algebra.rings import coefficients, indeterminates
from cav.algebra.symmetric import h, q_binomial, q_multinomial, schur

__all__ = [
    "coefficients",
    "determinant",
    "h",
    "indeterminates",
    "permanent",
    "q_binomial",
    "q_multinomial",
    "schur",
    "vandermonde",
]
