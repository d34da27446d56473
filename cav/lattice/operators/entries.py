"""An entry of a product of rows, as the partition function of a grid. The ordinary sweep computes it."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial

from cav.algebra.arithmetic.kinds import Value
from cav.algebra.values.common_ring import sum_of_products
from cav.lattice.operators.rows import OperatorRow
from cav.lattice.shapes.labels import EAST, NORTH, WEST, Label, Vertex

Stack = tuple[OperatorRow, ...]
"""A product of rows, from the top. The empty one is the identity."""
InColumn = Callable[[Value, int], Value]
"""Gives a weight as it is in a column."""


def as_it_is(weight: Value, column: int) -> Value:
    return weight


def entry_of(
    terms: Mapping[Stack, Value], south: Sequence[Label], north: Sequence[Label], in_column: InColumn = as_it_is
) -> Value:
    """Return an entry of a sum of products with these factors."""
    products = [[factor, _stack_entry(stack, list(south), list(north), in_column)] for stack, factor in terms.items()]
    return sum_of_products(products)[0]


def _stack_entry(stack: Stack, south: list[Label], north: list[Label], in_column: InColumn) -> Value:
    """The horizontal labels of the grid are `RowState`s, so that periodic rows and others can stand together."""
    if not stack:
        return int(south == north)
    weights: dict[Vertex, dict[tuple[int, int], Value]] = defaultdict(dict)
    below, wests, easts = [{label: None} for label in south], [], []
    for number, row in reversed(list(enumerate(stack))):
        states, above, outputs = list(row.first_states()), [], cache(row.outputs)
        for column, labels in enumerate(below):
            found = {
                (state, label, top, (east, state[1])): weight
                for state in states
                for label in labels
                for east, top, weight in outputs(state[0], label, column)
                if number or top == north[column]
            }
            for vertex, weight in found.items():
                weights[vertex][number, column] = in_column(weight, column)
            states = list(dict.fromkeys(vertex[EAST] for vertex in found))
            above.append(dict.fromkeys(vertex[NORTH] for vertex in found))
        if not states:
            return 0
        below = above
        wests.append(row.first_states())
        easts.append({state: row.last_weight(state) for state in states})
    known = {vertex[side] for vertex in weights for side in (WEST, EAST)}
    wests = [{state: weight for state, weight in end.items() if state in known} for end in wests]
    table = {vertex: partial(_weight_at, by_position) for vertex, by_position in weights.items()}
    return stack[0].model.grid_sum(table, {"west": wests[::-1], "south": south, "north": north, "east": easts[::-1]})


def _weight_at(by_position: Mapping[tuple[int, int], Value], row: int, column: int) -> Value:
    return by_position.get((row, column), 0)
