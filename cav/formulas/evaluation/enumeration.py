"""Running through the values of the indices of a loop that meet its conditions."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import Any

import flint

from cav.errors import TooLarge
from cav.formulas.bindings import is_table
from cav.formulas.evaluation.arithmetic import standard, whole
from cav.formulas.evaluation.bounds import bounds_of, inequalities_of
from cav.formulas.evaluation.comparisons import COMPARISONS
from cav.formulas.evaluation.environment import Environment
from cav.formulas.evaluation.tables import LazyCollection, as_collection
from cav.formulas.problems import MOST_INDICES, MOST_TERMS, NeedsBinding, Undefined
from cav.formulas.tree import (
    FAMILY,
    Apply,
    Index,
    Loop,
    Node,
    Numeral,
    all_nodes,
    arguments_of,
    children,
    free_indices,
    index_name,
    with_children,
)


def assignments(loop: Loop, environment: Environment) -> Iterator[None]:
    """Set the indices of a loop in the environment to each of their values in turn."""
    families = [key for key in loop.indices if key.endswith(FAMILY)]
    if not families:
        return _assign(loop.indices, loop.conditions, environment, 1)
    return _assign_families(loop, families, environment)


def _assign(keys: Sequence[str], conditions: Sequence[Node], environment: Environment, level: int) -> Iterator[None]:
    waiting = []
    for condition in conditions:
        if not free_indices(condition).isdisjoint(keys):
            waiting.append(condition)
        elif not environment.value(condition):
            return
    if not keys:
        yield
        return
    chosen, values, waiting = _next_indices(keys, waiting, environment)
    assert values.count is not None
    environment.spend(values.count)
    rest = [key for key in keys if key not in chosen]
    indices, repeats = environment.indices, environment.repeats
    # Dividing by the level allows for chains, where the first values leave the most room to the next index.
    inner_repeats = repeats * max(1, values.count / level)
    for value in values.members():
        if len(chosen) == 1:
            indices[chosen[0]] = value
        elif is_table(value) and isinstance(value, Sequence) and len(value) == len(chosen):
            indices.update(zip(chosen, map(standard, value), strict=True))
        else:
            raise Undefined(f"each member of this collection must be a tuple of {len(chosen)} values")
        environment.repeats = inner_repeats
        if rest or waiting:
            yield from _assign(rest, waiting, environment, level + 1)
        else:
            yield
        inner_repeats = repeats  # The first value stands for them all, and the later ones are only counted.
    environment.repeats = repeats


def _next_indices(
    keys: Sequence[str], conditions: list[Node], environment: Environment
) -> tuple[list[str], LazyCollection, list[Node]]:
    """Return an index or a tuple of them, values among which all of theirs are, and the conditions left to check."""
    for condition in conditions:
        if (sides := arguments_of(condition, "in", "divides")) and free_indices(sides[1]).isdisjoint(keys):
            items = arguments_of(sides[0], "tuple") or sides[:1]
            chosen = [item.key for item in items if isinstance(item, Index) and item.key in keys]
            if len(set(chosen)) == len(items):
                found = environment.value(sides[1])
                values = as_collection(found if arguments_of(condition, "in") else _divisors(found))
                if values.count is not None:
                    return chosen, values, [each for each in conditions if each is not condition]
    bounding = [_as_inequality(condition) for condition in conditions]
    linear = [inequalities_of(condition, keys, environment) for condition in bounding]
    lows, highs = bounds_of([each for found in linear for each in found], len(keys))
    key = next((key for key in keys if key in lows and key in highs), None)
    if key is None:
        name = index_name(next((key for key in keys if key not in lows), keys[0]).partition(FAMILY)[0])
        advice = f'pass ranges={{"{name}": ...}}, and bind each name under the sign that is no index'
        raise Undefined(f"the range of {name} is not printed, or is infinite: {advice}", NeedsBinding)
    settled = [bool(found) and all(list(each.coefficients) == [key] for each in found) for found in linear]
    left = [condition for condition, is_settled in zip(conditions, settled, strict=True) if not is_settled]
    return [key], as_collection(range(lows[key], highs[key] + 1)), left


def _as_inequality(condition: Node) -> Node:
    """Being among the integers from some number on is a lower bound."""
    sides = arguments_of(condition, "in")
    least = arguments_of(sides[1], "integers") if sides else ()
    return Apply(">=", (sides[0], *least)) if least else condition


def _divisors(value: Any) -> list[int]:
    if not 0 < (n := whole(value, "what is divided")) <= MOST_TERMS**2:
        raise Undefined(f"cav lists the divisors of the numbers from 1 to {MOST_TERMS**2:,}")
    powers = [[int(prime) ** k for k in range(count + 1)] for prime, count in flint.fmpz(n).factor()]
    return sorted(map(math.prod, product(*powers)))


def _assign_families(loop: Loop, families: Sequence[str], environment: Environment) -> Iterator[None]:
    """Write out k_1, ..., k_r as so many indices, and collect their values in a dict for the body."""
    members: dict[str, tuple[str, int]] = {}
    scripts = (part for each in loop.conditions for node in all_nodes(each) for part in arguments_of(node, "entry")[1:])
    if any(not free_indices(script).isdisjoint(loop.indices) for script in scripts):
        raise Undefined("cav cannot read a range in which an index is the subscript of another", NeedsBinding)
    written = [_written_out(condition, families, environment, members) for condition in loop.conditions]
    if len(members) > MOST_INDICES:
        raise Undefined(f"this range has more than {MOST_INDICES} indices", TooLarge)
    conditions = [each for condition in written for each in _links(_with_tuples(condition, members, families), members)]
    keys = [*(key for key in loop.indices if key not in families), *members]
    for _ in _assign(keys, conditions, environment, 1):
        for family in families:
            values = {place: environment.indices[key] for key, (own, place) in members.items() if own == family}
            environment.indices[family] = values
        yield


def _written_out(
    node: Node, families: Sequence[str], environment: Environment, members: dict[str, tuple[str, int]]
) -> Node:
    """Replace each ellipsis over a family by its terms, and each member of a family by an index of its own."""
    if free_indices(node).isdisjoint(families) or arguments_of(node, "every", "members"):
        is_counted = any(key.startswith("#") for key in free_indices(node))
        return Numeral(environment.value(node)) if is_counted else node
    if isinstance(node, Loop):
        if any(not free_indices(condition).isdisjoint(families) for condition in node.conditions):
            raise Undefined("cav cannot read a range in which the number of terms depends on an index", NeedsBinding)
        terms = []
        for _ in assignments(node, environment):
            terms.append(_written_out(node.body, families, environment, members))
            if len(terms) > MOST_INDICES:
                raise Undefined(f"this range has more than {MOST_INDICES} indices", TooLarge)
        return Apply(
            {"sum": "add", "prod": "mul", "list": "items"}.get(node.operation, node.operation),
            tuple(terms),
            node.origin,
        )
    if len(parts := arguments_of(node, "entry")) == 2 and isinstance(parts[0], Index) and parts[0].key in families:
        place = whole(environment.value(parts[1]), "a subscript")
        members[f"{parts[0].key}{place}"] = (parts[0].key, place)
        return Index(f"{parts[0].key}{place}")
    return with_children(node, tuple(_written_out(child, families, environment, members) for child in children(node)))


def _with_tuples(node: Node, members: dict[str, tuple[str, int]], families: Sequence[str]) -> Node:
    """Replace a family that stands as a whole, as in |k| = n, by the tuple of its members."""
    family = next(iter(arguments_of(node, "members")), None)
    if isinstance(family, Index) and family.key in families:
        keys = sorted((key for key in members if members[key][0] == family.key), key=members.__getitem__)
        return Apply("tuple", tuple(map(Index, keys)))
    return with_children(node, tuple(_with_tuples(child, members, families) for child in children(node)))


def _links(condition: Node, members: dict[str, tuple[str, int]]) -> Iterator[Node]:
    """Yield a condition once for each item of the lists in it."""
    if not (isinstance(condition, Apply) and condition.operation in COMPARISONS):
        yield condition
        return
    groups: list[Sequence[Node]] = []
    for side in condition.arguments:
        if every := arguments_of(side, "every"):
            groups.append([Index(key) for key, (family, _) in members.items() if Index(family) == every[0]])
        else:
            groups.append(side.arguments if isinstance(side, Apply) and side.operation == "items" else [side])
    for sides in pairwise(groups[0]) if len(groups) == 1 else product(*groups):
        yield with_children(condition, tuple(sides))
