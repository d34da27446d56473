"""Rings and the classical formulas over them. The lowest layer: it knows nothing of lattices or claims."""

from cav.algebra.asymptotics import extrapolate, taylor
from cav.algebra.expansions import expand
from cav.algebra.matrices import determinant, permanent, vandermonde
from cav.algebra.named import coefficients, indeterminates, root_of_unity
from cav.algebra.symmetric import h, q_binomial, q_multinomial, q_pochhammer, schur
from cav.algebra.young import partitions, tableaux

__all__ = [
    "coefficients",
    "determinant",
    "expand",
    "extrapolate",
    "h",
    "indeterminates",
    "partitions",
    "permanent",
    "q_binomial",
    "q_multinomial",
    "q_pochhammer",
    "root_of_unity",
    "schur",
    "tableaux",
    "taylor",
    "vandermonde",
]
