"""Rings and the classical formulas over them. The lowest layer: it knows nothing of lattices or claims."""

from cav.algebra.linear.determinants import determinant, permanent, vandermonde
from cav.algebra.linear.pfaffians import pfaffian
from cav.algebra.numbers.asymptotics import extrapolate, taylor
from cav.algebra.special.bases import expand
from cav.algebra.special.q_analogues import q_binomial, q_multinomial, q_pochhammer
from cav.algebra.special.symmetric import h, schur
from cav.algebra.special.tableaux import partitions, tableaux
from cav.algebra.values.variables import coefficients, indeterminates, root_of_unity, series_variable

__all__ = [
    "coefficients",
    "determinant",
    "expand",
    "extrapolate",
    "h",
    "indeterminates",
    "partitions",
    "permanent",
    "pfaffian",
    "q_binomial",
    "q_multinomial",
    "q_pochhammer",
    "root_of_unity",
    "schur",
    "series_variable",
    "tableaux",
    "taylor",
    "vandermonde",
]
