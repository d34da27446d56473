"""Partition functions on the paper's boundaries, where paths enter from the west and leave to the north.

They always come from the vertex weights: no closed form is used at any special value.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from cav.algebra.arithmetic.kinds import Element
from cav.errors import InputError
from cav.lattice.models.model import Model
from cav.lattice.paths.boundary import Boundary, Exits, RowValues, row_values, sigma_of
from cav.lattice.paths.fast.plans import ColoredPlan, colors_at
from cav.lattice.paths.models import colorblind_model, colored_model
from cav.lattice.shapes.labels import Free, Label
from cav.lattice.shapes.vertex_weights import VertexWeight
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
    weight: VertexWeight | None = None,
    memory: str | float | None = None,
) -> Any:
    """Return the exact partition function, in the ring of the values given.

    exits: the top column of each path, from 0, weakly increasing. An integer n stands for 0..n-1.
    x: one value for all rows, or a list with the bottom row first. None keeps a parameter symbolic.
    t: the factor that an east step gets for each larger color at the vertex where it starts.
    q: the weight of a unit of area.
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
    boundary = Boundary.of(exits, entries)
    west: Sequence[Label] = boundary.entries_by_row()
    north: Sequence[Label] = boundary.exits_by_column()
    if weight is not None:
        if x is not None or t is not None or q != 1 or sigma is not None or colored:
            raise InputError("weight= replaces the paper's weights, so it cannot go with x, t, q, sigma or colored")
        model = Model(weight)
    elif sigma is None and not colored:
        model = colorblind_model(row_values(x, boundary.rows), t, q)
    else:
        west = colors_at(boundary.entries)
        north = [Free(size=paths) for paths in north] if sigma is None else colors_at(boundary.targets(sigma))
        model = colored_model(row_values(x, boundary.rows), t, q)
    return model.on(west=list(west), south=0, north=list(north), east=0).Z(memory=memory)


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
    values = ColoredPlan(row_values(x, boundary.rows), t, q).by_coloring(boundary, memory_limit(memory))
    return {sigma_of(targets): value for targets, value in values.items()}
