"""Partition functions. They always come from the vertex weights: no closed form is used at any special value."""

import inspect
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache

from cav.algebra.rings import Element, Parameters, checked, unify
from cav.errors import InputError
from cav.lattice import cost, kernels, sweep
from cav.lattice.boundary import Boundary, Exits, named_parameters, sigma_of
from cav.lattice.factored import colorblind_plan, colored_plan
from cav.lattice.weights import colorblind_weight, colored_weight
from cav.memory import memory_limit


def Z(
    exits: Exits,
    *,
    x: Element = None,
    t: Element = None,
    q: Element = 1,
    entries: Iterable[int] | None = None,
    sigma: Iterable[int] | None = None,
    colored: bool = False,
    weight: sweep.VertexWeight | None = None,
    memory: str | float | None = None,
) -> Element:
    """Return the exact partition function, in the ring of the values given.

    exits: the top column of each path, from 0, weakly increasing. An integer n stands for 0..n-1.
    x: one value for all rows, or a list with the bottom row first. None keeps a parameter symbolic.
    t, q: the interaction, and the weight of a unit of area.
    entries: the row at which each color enters, from 0 at the top, weakly increasing. By default 0..n-1.
    sigma: use the colored weights (2.1), with color i leaving at exits[sigma_i - 1].
    colored: use the colored weights with every top coloring. By default the weights are the colorblind ones, (2.4).
    weight: use weight(west, south, north, east, row, column) instead of the paper's weights.
    memory: refuse a job that would need more than this, such as "64G" or "inf".

    >>> Z(2)
    x1 + x2*t + x2
    >>> Z([0, 2, 3, 7], x=1, t=0)
    875
    >>> Z([0, 1], x=1, t=0, q=None)
    q + 1
    >>> Z(2, sigma=(2, 1))
    x2*t
    >>> Z(4, weight=lambda west, south, north, east, row, column: int(max(west, south) <= 1))
    42
    """
    boundary, limit = Boundary.of(exits, entries), memory_limit(memory)
    if weight is not None:
        if x is not None or t is not None or q != 1 or sigma is not None or colored:
            raise InputError("weight= replaces the paper's weights, so it cannot go with x, t, q, sigma or colored")
        return _with_own_weights(boundary, weight, limit)
    targets = None if sigma is None else boundary.targets(sigma)
    model: cost.Model = "fixed" if targets else "free" if colored else "colorblind"
    weights = _Weights.of(boundary, model, x, t, q, limit)
    one, rows, t = weights.ring.one, weights.rows, weights.t
    colorings = [targets] if targets else list(boundary.colorings()) if colored else []
    if cost.wants_kernel(boundary, weights.job):
        plan = colored_plan(boundary, colorings) if colorings else colorblind_plan(boundary)
        return weights.ring.restore(kernels.total_weight(plan, rows, t, one))
    if colorings:
        graph = sweep.colored_graph(boundary, colorings, colored_vertices(rows, t), limit)
    else:
        graph = sweep.colorblind_graph(boundary, colorblind_vertices(rows, t), limit)
    return weights.ring.restore(sweep.total_weight(graph, one))


def Z_by_coloring(
    exits: Exits,
    *,
    x: Element = None,
    t: Element = None,
    q: Element = 1,
    entries: Iterable[int] | None = None,
    memory: str | float | None = None,
) -> dict[tuple[int, ...], Element]:
    """Return Z for every sigma, from one sweep. Where exits repeat, the first sigma of each coloring stands for it.

    >>> Z_by_coloring(2)
    {(1, 2): x1 + x2, (2, 1): x2*t}
    """
    boundary = Boundary.of(exits, entries)
    weights = _Weights.of(boundary, "each", x, t, q, memory_limit(memory))
    colorings = list(boundary.colorings())
    values = kernels.weights_by_start(colored_plan(boundary, colorings), weights.rows, weights.t, weights.ring.one)
    return {sigma_of(targets): weights.ring.restore(value) for targets, value in zip(colorings, values, strict=True)}


def row_weights(x: Sequence[Element], q: Element) -> list[Element]:
    """Return the weight of an east step in each row from the top, given x from the bottom.

    An east step in row r moves the r vertical steps that follow it by one column, so the area costs q^r there.
    """
    return [value * q**row for row, value in enumerate(reversed(x))]


def colorblind_vertices(rows: Sequence[Element], t: Element) -> sweep.VertexWeight:
    weight = cache(lambda north, east, row: colorblind_weight(north, east, rows[row], t))
    return lambda west, south, north, east, row, column: weight(north, east, row)


def colored_vertices(rows: Sequence[Element], t: Element) -> sweep.VertexWeight:
    weight = cache(lambda north, east, row: colored_weight(sweep.colors_in(north), sweep.colors_in(east), rows[row], t))
    return lambda west, south, north, east, row, column: weight(north, east, row)


@dataclass(frozen=True)
class _Weights:
    job: cost.Job
    ring: Parameters
    rows: list[Element]
    t: Element

    @classmethod
    def of(cls, boundary: Boundary, model: cost.Model, x: Element, t: Element, q: Element, limit: float) -> "_Weights":
        given = named_parameters(boundary.rows, x, t, q)
        *x, t, q = given.values()
        job = cost.Job.of(model, x, t, q)
        cost.refuse_if_too_large(boundary, job, limit)
        ring = unify(given)
        *x, t, q = ring.values
        return cls(job, ring, row_weights(x, q), t)


def _with_own_weights(boundary: Boundary, weight: sweep.VertexWeight, limit: float) -> Element:
    try:
        inspect.signature(weight).bind(*range(6))
    except TypeError:
        raise InputError("weight= must be a function of west, south, north, east, row and column") from None
    values = []

    def recorded(*vertex: int) -> Element:
        value = checked(f"weight{vertex}", weight(*vertex))
        if value is None:
            raise InputError(f"weight{vertex} returned None: return 0 for a vertex that is not allowed")
        if value == 0:
            return 0
        values.append(value)
        return -len(values)  # Where the value is: the ring is known only when all values have been seen.

    graph = sweep.colorblind_graph(boundary, recorded, limit)
    ring = unify({f"weight {i + 1}": value for i, value in enumerate(values)})
    graph = [[move._replace(weight=ring.values[-move.weight - 1]) for move in moves] for moves in graph]
    return ring.restore(sweep.total_weight(graph, ring.one))
