"""Schubert and Grothendieck polynomials, by the transition equation of Lascoux and Schützenberger.

Unlike the divided differences that define them, it needs only sums and products, and so works at equal x.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import islice, zip_longest
from typing import NamedTuple

from cav.algebra.arithmetic import rings, sizes
from cav.algebra.arithmetic.kinds import Element, Value, whole_number, whole_power
from cav.algebra.special.arguments import as_alphabet, common_ring_of, is_list, numbered
from cav.algebra.special.branching import dependency_order, require_steps
from cav.algebra.special.memory import has_new_variable, require_terms
from cav.errors import InputError, TooLarge

MOST_STEPS = 300_000
LONGEST_PERMUTATION = 100

Permutation = bytes
"""The values from 0. Bytes are far quicker to copy and to hash than a tuple."""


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


class TransitionEquation(NamedTuple):
    """G_w = c G_v + (1 + beta c) times the sum of the beta^k G_u, where c is the weight of one cell."""

    row: int
    """The last descent of w, from 0. None of the polynomials has a later x."""
    column: int
    shorter: Permutation
    """v, which has one inversion less than w."""
    others: dict[Permutation, int]
    """Each u with its k."""

    def needs(self) -> set[Permutation]:
        return {self.shorter, *self.others}


OrderedTransitions = Iterator[tuple[Permutation, TransitionEquation]]


def _evaluate(
    w: Iterable[int], x: Iterable[Element], y: Iterable[Element] | None, parameters: dict[str, Value], sign: int
) -> Value:
    permutation = _as_permutation(w)
    inverse = bytes(sorted(range(len(permutation)), key=permutation.__getitem__))
    rows = _enough("x", x, permutation)
    columns = [0] * len(permutation) if y is None else _enough("y", y, inverse)
    ring = common_ring_of(numbered("x", rows) | numbered("y", columns) | parameters)
    beta = ring.values[-1] if parameters else 0 * ring.one

    def weight(row: int, column: int) -> Value:
        a, b = ring.values[row], sign * ring.values[len(rows) + column]
        return a + b + beta * a * b

    _require_few_steps(permutation, bool(parameters))
    transitions = _transitions(permutation, bool(parameters))
    if any(is_new := has_new_variable(ring.values)):
        cells = [weight(row, column) for row, column in _diagram(permutation)]
        sizes.require_room("the polynomial", [(cell, 1) for cell in cells])
        transitions = _counting_terms(transitions, is_new)
    found, terms = {bytes(sorted(permutation)): ring.one}, 0
    for each, step in list(transitions):
        cell = weight(step.row, step.column)
        others = sum((whole_power(beta, k) * found[u] if k else found[u] for u, k in step.others.items()), 0 * ring.one)
        found[each] = cell * found[step.shorter] + (1 + beta * cell) * others
        terms += rings.size_of(found[each])
        require_terms(terms, len(ring.values))
    return ring.restore(found[permutation])


def _as_permutation(w: Iterable[int]) -> Permutation:
    """Return a permutation counted from 0, without the fixed points at its end."""
    if not is_list(w):
        raise InputError(f"w must list the values of a permutation, as in [2, 3, 1], and not be {w!r}")
    values = [whole_number("a value of the permutation", value) for value in w]
    if sorted(values) != list(range(1, len(values) + 1)):
        raise InputError(f"{values} is not a permutation: it must have each of 1 to {len(values)} once")
    while values and values[-1] == len(values):
        values.pop()
    if len(values) > LONGEST_PERMUTATION:
        raise TooLarge(f"a permutation of {len(values)} is past the limit of {LONGEST_PERMUTATION}")
    return bytes(value - 1 for value in values)


def _last_descent(w: Permutation) -> int:
    """Return its place from 1, or 0 for the identity."""
    for i in reversed(range(1, len(w))):
        if w[i - 1] > w[i]:
            return i
    return 0


def _enough(name: str, given: Iterable[Element], w: Permutation) -> list[Value]:
    values = as_alphabet(name, given, is_symmetric=False)
    if len(values) < (needed := _last_descent(w)):
        raise InputError(
            f"the polynomial of this permutation needs {name}1 to {name}{needed}, not {len(values)} {name}"
        )
    return values


def _diagram(w: Permutation) -> list[tuple[int, int]]:
    """Return the cells of Rothe's diagram. The product of their weights is one summand of the polynomial."""
    return [(row, later) for row, value in enumerate(w) for later in w[row + 1 :] if later < value]


def _require_few_steps(w: Permutation, with_beta: bool) -> None:
    """Count breadth first and keep no equations, which reaches the limit several times as soon."""
    queue, seen, steps = [w] if w else [], {bytes(sorted(w))}, 0
    for each in queue:
        needed = _transition(each, with_beta).needs()
        require_steps(steps := steps + len(needed), MOST_STEPS)
        queue += (new := needed - seen)
        seen |= new


def _transitions(w: Permutation, with_beta: bool) -> OrderedTransitions:
    """Yield the equations that lead from w to the identity, each after those that it needs."""
    equation, identity = cache(partial(_transition, with_beta=with_beta)), bytes(sorted(w))
    ordered = dependency_order([w], lambda each: () if each == identity else sorted(equation(each).needs()))
    return ((each, equation(each)) for each in ordered if each != identity)


def _counting_terms(transitions: OrderedTransitions, is_new: Sequence[bool]) -> OrderedTransitions:
    """Pass the equations on, until lower bounds show that their polynomials cannot fit in memory.

    The terms of each are counted by the power of its last x. Of the summands with one power, only the longest counts.
    """
    counted: dict[Permutation, tuple[int, list[int]]] = {}
    terms = 0

    def by_power(u: Permutation, row: int) -> list[int]:
        last, counts = counted.get(u, (row, [1]))
        return counts if last == row else [sum(counts)]

    for each, step in transitions:
        shifted = [0] * is_new[step.row] + by_power(step.shorter, step.row)
        summands = zip_longest(shifted, *(by_power(u, step.row) for u in step.others), fillvalue=0)
        counted[each] = step.row, (counts := list(map(max, summands)))
        require_terms(terms := terms + sum(counts), len(is_new))
        yield each, step


def _transition(w: Permutation, with_beta: bool) -> TransitionEquation:
    row = _last_descent(w) - 1
    partner = bisect_left(w, w[row], row + 1) - 1  # The last place with a smaller value.
    shorter = _exchange(w, row, partner)
    others = islice(_chains(shorter, row, 0, with_beta), MOST_STEPS)
    return TransitionEquation(row, shorter[row], shorter, dict(others))


def _chains(v: Permutation, row: int, start: int, with_beta: bool) -> Iterator[tuple[Permutation, int]]:
    """Exchange the row with earlier places in turn, from left to right, each time with one inversion more."""
    highest, value = -1, v[row]
    for earlier in v[start:row][::-1]:
        if highest < earlier < value:
            highest, u = earlier, _exchange(v, place := v.index(earlier), row)
            yield u, 0
            if with_beta:
                yield from ((longer, k + 1) for longer, k in _chains(u, row, place + 1, with_beta))


def _exchange(w: Permutation, i: int, j: int) -> Permutation:
    values = bytearray(w)
    values[i], values[j] = w[j], w[i]
    return bytes(values)
