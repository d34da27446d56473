"""A model on a rectangle with its boundary, and all that can be asked of it."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Protocol

from cav.algebra.arithmetic.kinds import Element, checked, whole_number, whole_power
from cav.algebra.linear.fields import in_field, is_zero, ratio
from cav.algebra.values.common_ring import product_of
from cav.algebra.values.operands import whole_exponent
from cav.errors import InputError, TooLarge
from cav.lattice.models.enumeration import all_configurations
from cav.lattice.models.grid_results import Marginals, VertexConfiguration
from cav.lattice.shapes.labels import Label
from cav.lattice.shapes.rectangle import Rectangle
from cav.lattice.shapes.vertex_weights import VertexWeight, checked_function
from cav.lattice.shapes.weight_ring import in_ring_of
from cav.lattice.sweep import observables, partition_function
from cav.lattice.sweep.generic import Sweep, with_weights
from cav.lattice.sweep.move_graph import Moves, graph_of
from cav.memory import OVERRIDE, format_size, memory_limit
from cav.observations import report_empty_lattice

Memory = str | float | None
BYTES_PER_SAMPLED_VERTEX = 120
SAMPLE_OVERHEAD = 4
"""The objects around a sample take as much as so many vertices."""


class FastPlan(Protocol):
    """A quicker way to the partition function, which a model may carry for the boundaries that it knows."""

    def Z(self, rectangle: Rectangle, memory: float) -> Element | None:
        """Return the partition function, or None if the boundary is not one of those."""


@dataclass(frozen=True, eq=False)
class Grid:
    """A model on a rectangle with a boundary, as `Model.on` returns it.

    A *configuration* gives each edge a label, and its weight is the product of the weights of its vertices. The methods
    that sweep take `memory`, such as "64G" or "inf", and raise `TooLarge` for a job that needs more.

    >>> from cav.lattice import six_vertex
    >>> grid = six_vertex().on(west=[1, 1], south=0, north=[1, 0, 1], east=0)
    >>> grid, grid.Z()
    (<grid of 2 x 3 vertices>, 3)
    """

    _rectangle: Rectangle
    _plan: FastPlan | None = None

    @property
    def rows(self) -> int:
        """The number of rows of vertices."""
        return self._rectangle.rows

    @property
    def columns(self) -> int:
        """The number of columns of vertices."""
        return self._rectangle.columns

    def __repr__(self) -> str:
        return f"<grid of {self.rows} x {self.columns} vertices>"

    def Z(self, *, memory: Memory = None) -> Any:
        """Return the partition function: the sum of the weights of all configurations, in the ring of the weights.

        >>> from cav.lattice import six_vertex
        >>> six_vertex().on(west=[1, 1, 1], south=0, north=[1, 1, 1], east=0).Z()
        7
        """
        limit = memory_limit(memory)
        if self._plan and (value := self._plan.Z(self._rectangle, limit)) is not None:
            return value
        rectangle = self._rectangle.with_cache()
        if (value := partition_function.total(rectangle, limit)) is None:
            report_empty_lattice()
        return rectangle.in_ring(0 if value is None else value)

    def Z_by_boundary(self, *, memory: Memory = None) -> dict[tuple[Label, ...], Any]:
        """Return Z for each way to label the free edges, from one sweep, and without zeros.

        A key has the labels on the free edges of the west, south, north and east sides, in this order.

        >>> from cav import FREE
        >>> from cav.lattice import six_vertex
        >>> six_vertex().on(west=[1, 1], south=0, north=FREE, east=0, columns=3).Z_by_boundary()
        {(0, 1, 1): 2, (1, 0, 1): 3, (1, 1, 0): 2}
        """
        rectangle = self._rectangle.with_cache()
        found = partition_function.by_boundary(rectangle, memory_limit(memory))
        if not found:
            report_empty_lattice()
        values = ((key, rectangle.in_ring(found[key])) for key in rectangle.sort_labellings(found))
        return {key: value for key, value in values if not is_zero(value)}

    def marginals(self, *, memory: Memory = None) -> Marginals:
        """Return the exact probability of each vertex at each (row, column), without zeros.

        >>> from cav.lattice import six_vertex
        >>> six_vertex().on(west=[1, 1, 1], south=0, north=[1, 1, 1], east=0).marginals()[1, 1][0, 1, 0, 1]
        Fraction(1, 7)
        """
        weights, total = observables.weights_by_vertex(self._sweep(memory))
        return Marginals(
            (position, {vertex: ratio(weight, total) for vertex, weight in here.items() if not is_zero(weight)})
            for position, here in weights.items()
        )

    def mean(self, statistic: VertexWeight, *, memory: Memory = None) -> Any:
        """Return the mean of the sum of statistic(west, south, north, east, row, column) over all vertices.

        >>> from cav.lattice import six_vertex
        >>> grid = six_vertex().on(west=[1, 1, 1], south=0, north=[1, 1, 1], east=0)
        >>> grid.mean(lambda west, south, north, east, row, column: column * south)  # The area.
        Fraction(3, 1)
        """
        statistic = checked_function("statistic", statistic)
        weights, total = observables.weights_by_vertex(self._sweep(memory))
        terms = (
            in_field(weight) * checked("the statistic", statistic(*vertex, *position))
            for position, here in weights.items()
            for vertex, weight in here.items()
        )
        return ratio(sum(terms), total)

    def generating_function(self, statistic: VertexWeight, z: Element, *, memory: Memory = None) -> Any:
        """Return the sum over configurations of weight * z^S, where S is the sum of a whole-number statistic.

        >>> from cav.algebra import indeterminates
        >>> from cav.lattice import six_vertex
        >>> grid = six_vertex().on(west=[1, 1, 1], south=0, north=[1, 1, 1], east=0)
        >>> grid.generating_function(lambda west, south, north, east, row, column: column * south, *indeterminates("q"))
        q^5 + 2*q^4 + q^3 + 2*q^2 + q
        """
        statistic, z, limit = checked_function("statistic", statistic), checked("z", z), memory_limit(memory)
        if z is None:
            raise InputError("z is None: give a variable or a number")

        def weight_times_power(moves: Moves, row: int, column: int) -> Any:
            power = whole_exponent(statistic(*moves.vertex, row, column))
            if power < 0 and is_zero(z):
                raise InputError("z is 0, and the statistic is negative at some vertex")
            return product_of([moves.weight, whole_power(z if power >= 0 else ratio(1, z), abs(power))])

        rectangle = self._rectangle.with_cache()
        graph = with_weights(graph_of(rectangle, limit), weight_times_power)
        if not graph.ends:
            report_empty_lattice()
        return in_ring_of(z * 0, rectangle.in_ring(Sweep.of(graph, limit).total()))

    def configurations(self) -> Iterator[VertexConfiguration]:
        """Yield each configuration of non-zero weight. The search is independent of the sweep, and can check it.

        >>> from cav.lattice import six_vertex
        >>> [each[0, 0] for each in six_vertex().on(west=[1, 1], south=0, north=[1, 1], east=0).configurations()]
        [(1, 0, 1, 0), (1, 1, 1, 1)]
        """
        return (
            VertexConfiguration.of(vertices, self._rectangle)
            for vertices in all_configurations(self._rectangle, self._rectangle.zero)
        )

    def sample(self, count: int = 1, *, seed: int | None = None, memory: Memory = None) -> list[VertexConfiguration]:
        """Return independent configurations, each with a chance that is exactly proportional to its weight.

        The weights must be non-negative numbers. The same seed gives the same samples.

        >>> from cav.lattice import six_vertex
        >>> len(set(six_vertex().on(west=[1, 1, 1], south=0, north=[1, 1, 1], east=0).sample(100, seed=1)))
        7
        """
        count, seed = whole_number("count", count, 1), None if seed is None else whole_number("seed", seed, 0)
        limit = memory_limit(memory)
        if count * (self.rows * self.columns + SAMPLE_OVERHEAD) * BYTES_PER_SAMPLED_VERTEX > limit:
            raise TooLarge(f"{count} samples of this grid do not fit in {format_size(limit)}. {OVERRIDE}")
        generator = random.Random(seed)
        drawn = observables.random_vertices(graph_of(self._rectangle.with_cache(), limit), limit, count, generator)
        return [VertexConfiguration.of(vertices, self._rectangle) for vertices in drawn]

    def _sweep(self, memory: Memory) -> Sweep:
        limit, rectangle = memory_limit(memory), self._rectangle.with_cache()
        sweep = Sweep.of(graph_of(rectangle, limit), limit)
        restore = sweep.ring.restore
        return replace(sweep, ring=replace(sweep.ring, restore=lambda value: rectangle.in_ring(restore(value))))
