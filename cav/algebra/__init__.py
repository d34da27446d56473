"""Rings and the classical formulas over them. The lowest layer: it knows nothing of lattices or claims."""

from cav.algebra.asymptotics import extrapolate, taylor
from cav.algebra.matrices import determinant, permanent, vandermonde
from cav.algebra.named import coefficients, indeterminates, root_of_unity
from cav.algebra.symmetric import h, q_binomial, q_multinomial, schur

__all__ = [
    "coefficients",
    "determinant",
    "extrapolate",
    "h",
    "indeterminates",
    "permanent",
    "q_binomial",
    "q_multinomial",
    "root_of_unity",
    "schur",
    "taylor",
    "vandermonde",
]
