"""Schubert and Grothendieck polynomials, by the transition equation of Lascoux and Schützenberger.

Unlike the divided differences that define them, it needs only sums and products, and so works at equal x.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from cav.algebra.arithmetic import rings, sizes
from cav.algebra.arithmetic.kinds import Element, Kind, Value, kind_of, whole_number, whole_power
from cav.algebra.special.branching import Parts
from cav.algebra.special.families.arguments import as_alphabet, common_ring_of, numbered
from cav.errors import InputError, TooLarge

MOST_PERMUTATIONS = 300_000
LONGEST_PERMUTATION = 100


def schubert(w: Iterable[int], x: Iterable[Element], y: Iterable[Element] | None = None) -> Value:
    """Return the Schubert polynomial of a permutation in one-line form from 1, or with y the double one.

    That of (n, ..., 1) is the product of x_i - y_j over i + j <= n, and the divided difference in x_i and x_(i+1)
    removes a descent at place i. So S_231 = x1 x2, and S_21 = x1 - y1. The x must reach to the last descent of w, and
    the y to that of its inverse. See Macdonald, Notes on Schubert polynomials.

    >>> from cav.algebra import indeterminates
    >>> x, y = indeterminates("x", 2), indeterminates("y", 2)
    >>> schubert([2, 3, 1], x), schubert([1, 3, 2], x, y)
    (x1*x2, x1 + x2 - y1 - y2)
    """
    return _evaluate(w, x, y, {}, sign=-1)


def grothendieck(w: Iterable[int], x: Iterable[Element], beta: Element, y: Iterable[Element] | None = None) -> Value:
    """Return the Grothendieck polynomial of a permutation in one-line form from 1, or with y the double one.

    That of (n, ..., 1) is the product of x_i + y_j + beta x_i y_j over i + j <= n. Multiplying by 1 + beta x_(i+1), and
    then taking the divided difference, removes a descent at place i. So G_132 = x1 + x2 + beta x1 x2, and beta = 0
    gives `schubert` at -y. See Fomin and Kirillov, Grothendieck polynomials and the Yang-Baxter equation.

    >>> from cav.algebra import indeterminates
    >>> grothendieck([1, 3, 2], indeterminates("x", 2), -1)
    -x1*x2 + x1 + x2
    """
    return _evaluate(w, x, y, {"beta": beta}, sign=1)


@dataclass(frozen=True)
class TransitionEquation:
    """G_w = c G_v + (1 + beta c) times the sum of the beta^k G_u, where c is the weight of one cell."""

    row: int
    column: int
    shorter: Parts
    """v, which has one inversion less than w."""
    others: list[tuple[Parts, int]]
    """Each u with its k."""


def _evaluate(
    w: Iterable[int], x: Iterable[Element], y: Iterable[Element] | None, parameters: dict[str, Value], sign: int
) -> Value:
    permutation = _as_permutation(w)
    inverse = tuple(sorted(range(len(permutation)), key=permutation.__getitem__))
    rows = _enough("x", as_alphabet("x", x), permutation)
    columns = [0] * len(permutation) if y is None else _enough("y", as_alphabet("y", y), inverse)
    transitions = _transitions(permutation, with_beta=bool(parameters))
    ring = common_ring_of(numbered("x", rows) | numbered("y", columns) | parameters)
    beta = ring.values[-1] if parameters else 0 * ring.one
    found, terms = {tuple(sorted(permutation)): ring.one}, 0
    for each, step in transitions.items():
        a, b = ring.values[step.row], sign * ring.values[len(rows) + step.column]
        cell = a + b + beta * a * b
        others = sum((whole_power(beta, k) * found[u] if k else found[u] for u, k in step.others), 0 * ring.one)
        found[each] = cell * found[step.shorter] + (1 + beta * cell) * others
        terms += rings.size_of(found[each])
        sizes.require_bytes(terms * (sizes.TERM_BYTES + len(ring.values)), "the polynomial")
    return ring.restore(found[permutation])


def _as_permutation(w: Iterable[int]) -> Parts:
    """Return a permutation counted from 0, without the fixed points at its end."""
    if kind_of(w) is not Kind.OTHER or not isinstance(w, Iterable) or isinstance(w, str | dict | set):
        raise InputError(f"w must list the values of a permutation, as in [2, 3, 1], and not be {w!r}")
    values = [whole_number("a value of the permutation", value) for value in w]
    if sorted(values) != list(range(1, len(values) + 1)):
        raise InputError(f"{values} is not a permutation: it must have each of 1 to {len(values)} once")
    while values and values[-1] == len(values):
        values.pop()
    if len(values) > LONGEST_PERMUTATION:
        raise TooLarge(f"a permutation of {len(values)} is past the limit of {LONGEST_PERMUTATION}")
    return tuple(value - 1 for value in values)


def _last_descent(w: Sequence[int]) -> int:
    """Return its place from 1, or 0 for the identity."""
    return next((i for i in reversed(range(1, len(w))) if w[i - 1] > w[i]), 0)


def _enough(name: str, values: list[Value], w: Parts) -> list[Value]:
    if len(values) < (needed := _last_descent(w)):
        raise InputError(
            f"the polynomial of this permutation needs {name}1 to {name}{needed}, not {len(values)} {name}"
        )
    return values


def _transitions(w: Parts, *, with_beta: bool) -> dict[Parts, TransitionEquation]:
    """Return the equations that lead from w to the identity, each after those that it needs."""
    ordered: dict[Parts, TransitionEquation] = {}
    waiting: dict[Parts, TransitionEquation] = {}
    stack, steps = [w], 0
    while stack:
        if (top := stack[-1]) in ordered or not _last_descent(top):
            stack.pop()
        elif top in waiting:
            ordered[top] = waiting.pop(stack.pop())
        else:
            step = waiting[top] = _transition(top, with_beta)
            stack += [step.shorter, *(u for u, _ in step.others)]
            if (steps := steps + 1 + len(step.others)) > MOST_PERMUTATIONS:
                raise TooLarge(f"the polynomial needs more than {MOST_PERMUTATIONS} products, which is the limit")
    return ordered


def _transition(w: Parts, with_beta: bool) -> TransitionEquation:
    row = _last_descent(w) - 1
    partner = max(i for i in range(row + 1, len(w)) if w[i] < w[row])
    shorter = _exchange(w, row, partner)
    others = islice(_chains(shorter, row, 0, with_beta), MOST_PERMUTATIONS)
    return TransitionEquation(row, shorter[row], shorter, list(others))


def _chains(v: Parts, row: int, start: int, with_beta: bool) -> Iterator[tuple[Parts, int]]:
    """Exchange the row with earlier places in turn, from left to right, each time with one inversion more."""
    highest = -1
    for i in reversed(range(start, row)):
        if highest < v[i] < v[row]:
            highest, u = v[i], _exchange(v, i, row)
            yield u, 0
            if with_beta:
                yield from ((longer, k + 1) for longer, k in _chains(u, row, i + 1, with_beta))


def _exchange(w: Parts, i: int, j: int) -> Parts:
    return (*w[:i], w[j], *w[i + 1 : j], w[i], *w[j + 1 :])
