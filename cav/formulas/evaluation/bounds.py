"""The least and greatest values that linear conditions leave to whole-numbered indices."""

import math
from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import NamedTuple

from cav.formulas.evaluation.arithmetic import Rational, number
from cav.formulas.evaluation.environment import Environment
from cav.formulas.tree import Apply, Index, Node, free_indices

_SIGNS = {"<": (1,), "<=": (1,), ">": (-1,), ">=": (-1,), "=": (1, -1)}


class Inequality(NamedTuple):
    """The constant plus the multiples of the indices is at most 0, or below it."""

    constant: Rational
    coefficients: dict[str, Rational]
    is_strict: bool


def inequalities_of(condition: Node, keys: Collection[str], environment: Environment) -> list[Inequality]:
    """Return what a condition says, if it is linear in the indices that have no value yet. Otherwise nothing."""
    if not isinstance(condition, Apply) or condition.operation not in _SIGNS or len(condition.arguments) != 2:
        return []
    if not all(_is_linear(side, keys) for side in condition.arguments):
        return []
    terms: dict[str, Rational] = {}
    for side, sign in zip(condition.arguments, (1, -1), strict=True):
        _collect(side, sign, keys, environment, terms)
    constant, is_strict = terms.pop("", 0), condition.operation in ("<", ">")
    return [
        Inequality(sign * constant, {key: sign * each for key, each in terms.items() if each}, is_strict)
        for sign in _SIGNS[condition.operation]
    ]


def _uses(node: Node, keys: Collection[str]) -> bool:
    return not free_indices(node).isdisjoint(keys)


def _is_linear(node: Node, keys: Collection[str]) -> bool:
    if not isinstance(node, Apply):
        return isinstance(node, Index) or (not _uses(node, keys) and getattr(node, "operation", "") != "list")
    parts = [part for part in node.arguments if _uses(part, keys)]
    is_multiple = len(parts) == 1 and (
        node.operation == "mul" or (node.operation == "div" and parts[0] is node.arguments[0])
    )
    return not parts or (
        (is_multiple or node.operation in ("add", "neg")) and all(_is_linear(part, keys) for part in parts)
    )


def _collect(
    node: Node, factor: Rational, keys: Collection[str], environment: Environment, terms: dict[str, Rational]
) -> None:
    """Add a multiple of a linear expression to the coefficients, in which the key "" is that of the constant."""

    def known(part: Node) -> Rational:
        return number(environment.value(part), "a bound of an index")

    if not _uses(node, keys):
        terms[""] = terms.get("", 0) + factor * known(node)
    elif isinstance(node, Index):
        terms[node.key] = terms.get(node.key, 0) + factor
    elif isinstance(node, Apply):
        parts = [part for part in node.arguments if node.operation == "add" or _uses(part, keys)]
        others = math.prod(known(part) for part in node.arguments if part not in parts)
        if node.operation == "div":
            others = known(Apply("div", (Apply("mul", ()), node.arguments[1]), node.origin))
        for part in parts:
            _collect(part, factor * (-1 if node.operation == "neg" else others), keys, environment, terms)


def bounds_of(inequalities: Sequence[Inequality], count: int) -> tuple[dict[str, int], dict[str, int]]:
    """Return lower and upper bounds for so many indices. Each round uses the bounds of the others to tighten one's."""
    lows: dict[str, int] = {}
    highs: dict[str, int] = {}
    for _ in range(count + 1):
        before = (dict(lows), dict(highs))
        for constant, coefficients, is_strict in (*inequalities, *reversed(inequalities)):
            least = {
                key: each * end
                for key, each in coefficients.items()
                if (end := (lows if each > 0 else highs).get(key)) is not None
            }
            total = constant + sum(least.values())
            for key, each in coefficients.items():
                if len(least) - (key in least) == len(coefficients) - 1:
                    rest = least.get(key, 0) - total
                    room = rest if each in (1, -1) else Fraction(rest) / max(each, -each)
                    most = math.ceil(room) - 1 if is_strict else math.floor(room)
                    if each > 0:
                        highs[key] = min(highs.get(key, most), most)
                    else:
                        lows[key] = max(lows.get(key, -most), -most)
        if (lows, highs) == before:
            break
    return lows, highs
