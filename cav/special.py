"""Special polynomials, to compare a partition function with. They work at any values, and use no vertex model.

>>> from cav.algebra import indeterminates
>>> x, t, q = indeterminates(2)
>>> hall_littlewood([2], x, t) == schur([2], x) - t * schur([1, 1], x)
True
"""

from cav.algebra.special.families.characters import orthogonal, symplectic
from cav.algebra.special.families.hall_littlewood import hall_littlewood
from cav.algebra.special.families.keys import atom, key
from cav.algebra.special.families.llt import llt
from cav.algebra.special.families.macdonald import jack, macdonald
from cav.algebra.special.families.schubert import grothendieck, schubert
from cav.algebra.special.operators import divided_difference, symmetrize
from cav.algebra.special.q_analogues import q_binomial, q_multinomial, q_pochhammer
from cav.algebra.special.symmetric import schur

__all__ = [
    "atom",
    "divided_difference",
    "grothendieck",
    "hall_littlewood",
    "jack",
    "key",
    "llt",
    "macdonald",
    "orthogonal",
    "q_binomial",
    "q_multinomial",
    "q_pochhammer",
    "schubert",
    "schur",
    "symmetrize",
    "symplectic",
]
