"""Key polynomials and Demazure atoms, by a branching rule.

Both are sums over Mason's semi-skyline augmented fillings. Removing the entries 1 from those leaves a filling of a
smaller composition, under conditions on each pair of rows that `_smaller_compositions` states.
"""

from collections.abc import Iterable
from operator import itemgetter

from cav.algebra.arithmetic.kinds import Element, Value, whole_index
from cav.algebra.special.arguments import as_alphabet, common_ring_of, is_list, numbered
from cav.algebra.special.branching import BranchingRule, Parts, count_terms, evaluate_by_branching, require_steps
from cav.algebra.special.memory import require_room
from cav.errors import InputError, TooLarge

MOST_STEPS = 500_000
MOST_PARTS = 200


def key(alpha: Iterable[int], x: Iterable[Element]) -> Value:
    """Return the key polynomial, or Demazure character, of a composition.

    It is x^alpha if alpha is weakly decreasing. If alpha_i > alpha_(i+1), then multiplying by x_i and taking the
    divided difference exchanges those two parts. So key_(0,1) = x1 + x2. The x must reach to the last non-zero part.
    See Reiner and Shimozono, Key polynomials and a flagged Littlewood-Richardson rule.

    >>> from cav.algebra import indeterminates
    >>> key([1, 0, 2], indeterminates("x", 3))
    x1^2*x2 + x1^2*x3 + x1*x2^2 + x1*x2*x3 + x1*x3^2
    """
    return _evaluate(_key_rule, alpha, x)


def atom(alpha: Iterable[int], x: Iterable[Element]) -> Value:
    """Return the Demazure atom of a composition.

    It is defined as `key` is, with the operator less the identity. So atom_(0,1) = x2, and the atoms of all
    rearrangements of a shape add up to its Schur polynomial. See Mason, An explicit construction of type A Demazure
    atoms.

    >>> from cav.algebra import indeterminates
    >>> atom([1, 0, 2], indeterminates("x", 3))
    x1*x2*x3 + x1*x3^2
    """
    return _evaluate(_atom_rule, alpha, x)


def _evaluate(rule: BranchingRule, alpha: Iterable[int], x: Iterable[Element]) -> Value:
    parts, alphabet = _as_composition(alpha), as_alphabet("x", x, is_symmetric=False)
    if len(alphabet) < len(parts):
        raise InputError(f"the composition {parts} needs x1 to x{len(parts)}, not {len(alphabet)} x")
    ring = common_ring_of(numbered("x", alphabet))
    values = ring.values[: len(parts)][::-1]  # The rule removes the first variable, and the evaluation the last.
    for value in values:
        require_room("the polynomial", [([value], max(parts))])
    count_terms(rule, [parts], values, MOST_STEPS)
    (value,) = evaluate_by_branching(rule, [parts], values, ring.one, MOST_STEPS)
    return ring.restore(value)


def _as_composition(alpha: Iterable[int]) -> Parts:
    """Return the parts, without the zeros at the end."""
    if not is_list(alpha):
        raise InputError(f"alpha must list the parts of a composition, as in [0, 2, 1], and not be {alpha!r}")
    parts = [whole_index("a part of a composition", part) for part in alpha]
    if min(parts, default=0) < 0:
        raise InputError(f"the composition {tuple(parts)} must have no negative part")
    while parts and not parts[-1]:
        parts.pop()
    if len(parts) > MOST_PARTS:
        raise TooLarge(f"a composition with {len(parts)} parts is past the limit of {MOST_PARTS}")
    return tuple(parts)


def _key_rule(alpha: Parts, count: int) -> Iterable[Parts]:
    return _smaller_compositions(alpha, gap=0)


def _atom_rule(alpha: Parts, count: int) -> Iterable[Parts]:
    return _smaller_compositions(alpha, gap=1)


def _smaller_compositions(alpha: Parts, gap: int) -> Iterable[Parts]:
    """Return the compositions beta <= alpha that the rule allows, without their first part, which is 0.

    For i < j with alpha_i + gap <= alpha_j, beta_j is at least alpha_i + gap. For any other i < j, row j stays whole
    unless beta_i + gap > alpha_j. Most rows of a long composition have no choice, so only the others are listed.
    """
    rows = [0]
    choices: list[Parts] = [(0,)]
    places, earlier = list(range(len(alpha))), {alpha[0] + gap}
    for j, part in enumerate(alpha[1:], 1):
        if part not in earlier and part > 0:
            least = max([0, *(each for each in earlier if each < part)])
            longer = [k for k, i in enumerate(rows) if alpha[i] + gap > part]
            lows = [part if any(beta[k] + gap <= part for k in longer) else least for beta in choices]
            require_steps((part + 1) * len(lows) - sum(lows), MOST_STEPS)
            choices = [(*beta, k) for beta, low in zip(choices, lows, strict=True) for k in range(low, part + 1)]
            places[j] = len(alpha) + len(rows)
            rows.append(j)
        earlier.add(part + gap)
    pick = itemgetter(0, *places)
    return (pick(alpha + beta)[2:] for beta in choices)
