"""The ring of a model's weights, in which all results of its grids lie.

A small grid may use only the weights that are whole numbers, and an empty sum uses none. Their results are converted,
so that they have the type of a larger grid's, and are reduced if the weights have a modulus.
"""

from collections.abc import Iterable, Iterator
from itertools import islice, product
from typing import Any

from cav.algebra.arithmetic.kinds import FUNCTIONS, RATIONALS, Element, is_inexact, kind_of
from cav.algebra.values.common_ring import unify
from cav.errors import InputError
from cav.lattice.shapes.labels import Labels, Vertex
from cav.lattice.shapes.vertex_weights import VertexWeight, table_of

LABELS_TRIED, OUTPUTS_TRIED = 2, 9
"""A function is evaluated with the first few labels as inputs, and for each pair of them at the first few outputs."""


def typical_weights(labels: Labels, weight: VertexWeight, positions: Iterable[tuple[int, int]]) -> list[Element]:
    """Return some weights that show a model's ring. A function is judged by its first vertices at these positions."""
    if table := table_of(weight):
        weights, vertices = list(table.one_of_each_type), list(table.functions)
    else:
        weights, vertices = [], list(_first_vertices(labels))
    for position, vertex in product(positions, vertices):
        try:
            weights.append(weight(*vertex, *position))
        except Exception:  # A weight need not be defined where no configuration uses it.
            continue
    return weights


def zero_of_ring(weights: Iterable[Element]) -> Element:
    """Return 0 in the ring of some weights."""
    zero: Element = 0
    for value in {type(value): value for value in weights}.values():
        if type(value) is not int and not is_inexact(value):
            zero = in_ring_of(zero, value * 0)
    return zero


def in_ring_of(zero: Element, value: Element) -> Any:
    """Return a value in a ring that holds this zero too. If there is none, or the value is a float, leave it alone."""
    if type(zero) is int or type(value) is type(zero) or is_inexact(value):
        return value
    kind, other = kind_of(value), kind_of(zero)
    if kind not in RATIONALS and (other is kind or other in RATIONALS or {kind, other} <= FUNCTIONS):
        return value
    try:
        ring = unify({"value": value, "zero": zero})
    except InputError:
        return value
    return ring.restore(ring.values[0])


def _first_vertices(labels: Labels) -> Iterator[Vertex]:
    horizontal, vertical = labels.horizontal or labels.smallest(), labels.vertical or labels.smallest()
    for inputs in product(islice(horizontal, LABELS_TRIED), islice(vertical, LABELS_TRIED)):
        yield from islice(labels.vertices_from(*inputs), OUTPUTS_TRIED)
