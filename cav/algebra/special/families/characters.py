"""Characters of the symplectic and orthogonal groups, as determinants of complete symmetric polynomials.

Unlike Weyl's quotients, these have no denominator that vanishes at x_i = 1 or at equal x.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate

from cav.algebra.arithmetic.kinds import Element, Value, checked
from cav.algebra.linear.determinants import determinant
from cav.algebra.linear.fields import is_zero, ratio
from cav.algebra.special.arguments import Pole, as_alphabet, common_ring_of, numbered
from cav.algebra.special.branching import Parts, count_terms, schur_rule
from cav.algebra.special.memory import has_new_variable, require_room, require_terms
from cav.algebra.special.tableaux import nonzero_parts
from cav.errors import InputError, TooLarge

LONGEST_SIDE = 1000

CharacterEntry = Callable[[Callable[[int], Value], int, int], Value]
"""An entry of the determinant, from the function h, from shape[i] - i, and from j. Both i and j count from 0."""


def symplectic(shape: Iterable[int], x: Iterable[Element]) -> Value:
    """Return the irreducible character of Sp(2n) at the eigenvalues x1, 1/x1, ..., xn, 1/xn.

    The shape has at most n parts, and sp_(1) = x1 + 1/x1 + ... + xn + 1/xn. See Fulton and Harris, Representation
    theory, lecture 24.

    >>> from cav.algebra import indeterminates
    >>> symplectic([2], indeterminates("x", 1)), symplectic([1, 1], [1, 1])
    ((x1^4 + x1^2 + 1)/x1^2, 5)
    """
    return _character(shape, x, lambda h, k, j: h(k + j) + h(k - j) if j else h(k), has_one=False)


def orthogonal(shape: Iterable[int], x: Iterable[Element], odd: bool = True) -> Value:
    """Return the irreducible character of O(2n + 1) at the eigenvalues x1, 1/x1, ..., xn, 1/xn and 1.

    The shape has at most n parts, and o_(1) = x1 + 1/x1 + ... + xn + 1/xn + 1. With odd=False it is that of O(2n),
    without the eigenvalue 1. For a shape with n parts, that is the sum of two characters of SO(2n). See Fulton and
    Harris, Representation theory, lecture 24.

    >>> orthogonal([1], [1, 1]), orthogonal([1, 1], [1, 1], odd=False)
    (5, 6)
    """
    if odd not in (True, False):
        raise InputError(f"odd is True or False, and not {odd!r}")
    return _character(shape, x, lambda h, k, j: h(k + j) - h(k - j - 2), has_one=odd)


def _character(shape: Iterable[int], x: Iterable[Element], entry: CharacterEntry, has_one: bool) -> Value:
    parts, alphabet = nonzero_parts(shape), as_alphabet("x", x)
    _require_shape(parts, len(alphabet))
    named = {name: checked(name, value) for name, value in numbered("x", alphabet).items()}
    ring = common_ring_of({name: _trace(name, value) for name, value in named.items()} if parts else named)
    _require_room(parts, ring.values)
    # Each pair of eigenvalues divides the generating function of the h by 1 - (x + 1/x) u + u^2.
    series = [ring.one] + [0 * ring.one] * (sum(parts[:1]) + len(parts))
    for trace in ring.values:
        for k in range(1, len(series) - 1):
            series[k] = series[k] + trace * series[k - 1] - (series[k - 2] if k > 1 else 0)
    if has_one:
        series = list(accumulate(series))

    def h(degree: int) -> Value:
        return series[degree] if degree >= 0 else 0 * ring.one

    rows = [[entry(h, part - i, j) for j in range(len(parts))] for i, part in enumerate(parts)]
    return ring.restore(ring.one * determinant(rows))


def _require_shape(parts: Parts, count: int) -> None:
    if len(parts) > count:
        raise InputError(f"a character of the shape {parts} needs x1 to x{len(parts)}, not {count} x")
    if max(len(parts), sum(parts[:1])) > LONGEST_SIDE:
        raise TooLarge(f"the shape of a character may have at most {LONGEST_SIDE} rows and columns")


def _require_room(parts: Parts, traces: Sequence[Value]) -> None:
    """The exponents include those of the Schur polynomial, and half of a cube that reaches to the mean of the parts."""
    require_room("the character", [(traces, sum(parts[:1]))])
    count_terms(schur_rule, [parts], traces)
    side = 2 * (sum(parts) // max(len(traces), 1)) + 1
    require_terms(side ** sum(has_new_variable(traces)) // 2, len(traces))


def _trace(name: str, value: Value) -> Value:
    """Return x + 1/x. It stays an int where it can, so that a dimension is one."""
    if is_zero(value):
        raise Pole(f"the character has a pole at {name} = 0")
    return 2 * value if type(value) is int and abs(value) == 1 else ratio(value * value + 1, value)
