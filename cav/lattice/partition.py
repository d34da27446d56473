"""Partition functions. They always come from the vertex weights: no closed form is used at any special value."""

import inspect
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from math import prod
from typing import Any

from cav.algebra.kinds import Element, checked, whole_power
from cav.algebra.parameters import Parameters, common_denominator, unify
from cav.errors import InputError
from cav.lattice import cost, kernels, sweep
from cav.lattice.boundary import Boundary, Exits, RowValues, named_parameters, sigma_of
from cav.lattice.factored import colorblind_plan, colored_plan
from cav.lattice.weights import colorblind_weight, colored_weight
from cav.memory import memory_limit


def Z(
    exits: Exits,
    *,
    x: RowValues = None,
    t: Element | None = None,
    q: Element | None = 1,
    entries: Iterable[int] | None = None,
    sigma: Iterable[int] | None = None,
    colored: bool = False,
    weight: sweep.VertexWeight | None = None,
    memory: str | float | None = None,
) -> Any:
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
    one, rows = weights.ring.one, weights.rows
    colorings = [targets] if targets else list(boundary.colorings()) if colored else []
    if cost.wants_kernel(boundary, weights.job):
        plan = colored_plan(boundary, colorings) if colorings else colorblind_plan(boundary)
        return weights.ring.restore(kernels.total_weight(plan, rows, weights.t, one))
    if colorings:
        graph = sweep.colored_graph(boundary, colorings, colored_vertices(rows, weights.t), limit)
    else:
        graph = sweep.colorblind_graph(boundary, colorblind_vertices(rows, weights.t), limit)
    return weights.ring.restore(sweep.total_weight(graph, one))


def Z_by_coloring(
    exits: Exits,
    *,
    x: RowValues = None,
    t: Element | None = None,
    q: Element | None = 1,
    entries: Iterable[int] | None = None,
    memory: str | float | None = None,
) -> dict[tuple[int, ...], Any]:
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
    return [value * whole_power(q, row) for row, value in enumerate(reversed(x))]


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
    def of(cls, boundary: Boundary, model: cost.Model, x: Any, t: Any, q: Any, limit: float) -> "_Weights":
        given = named_parameters(boundary.rows, x, t, q)
        *x, t, q = given.values()
        job = cost.Job.of(model, x, t, q)
        cost.refuse_if_too_large(boundary, job, limit)
        ring = unify(given)
        *x, t, q = ring.values
        return cls(job, ring, row_weights(x, q), t)


def _with_own_weights(boundary: Boundary, weight: sweep.VertexWeight, limit: float) -> Any:
    try:
        inspect.signature(weight).bind(*range(6))
    except TypeError:
        raise InputError("weight= must be a function of west, south, north, east, row and column") from None

    def checked_weight(*vertex: int) -> Any:
        value = checked(f"weight{vertex}", weight(*vertex))
        if value is None:
            raise InputError(f"weight{vertex} returned None: return 0 for a vertex that is not allowed")
        return value

    graph = sweep.colorblind_graph(boundary, checked_weight, limit)
    # Moves that fill a vertex alike share one object. Not every ring's elements can be hashed, so they go by identity.
    by_vertex = [{id(move.weight): move.weight for move in moves} for moves in graph]
    # Every configuration takes one weight at each vertex, so its denominator there can be divided out at the end.
    scales = [common_denominator(weights.values()) for weights in by_vertex]
    ring = unify(
        {
            f"weight {key} at vertex {i}": value if scale == 1 else value * scale
            for i, (weights, scale) in enumerate(zip(by_vertex, scales, strict=True))
            for key, value in weights.items()
        }
    )
    in_ring = iter(ring.values)
    for moves, weights in zip(graph, by_vertex, strict=True):
        converted = {key: next(in_ring) for key in weights}
        moves[:] = [move._replace(weight=converted[id(move.weight)]) for move in moves]
    total, denominator = ring.restore(sweep.total_weight(graph, ring.one)), prod(scales)
    return total if denominator == 1 else total / denominator
