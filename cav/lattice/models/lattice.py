"""All that can be asked of a lattice, whether it is a grid or a network."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

from cav.algebra.arithmetic.kinds import Element, checked, whole_power
from cav.algebra.linear.fields import in_field, is_zero, ratio
from cav.algebra.values.common_ring import product_of, sum_of_products
from cav.algebra.values.operands import whole_exponent
from cav.errors import InputError
from cav.lattice.display.galleries import SampleList
from cav.lattice.models.enumeration import all_configurations
from cav.lattice.samplers.methods import SampleRequest, draw_samples
from cav.lattice.shapes.labels import Label, Vertex
from cav.lattice.shapes.vertex_weights import VertexWeight
from cav.lattice.shapes.weight_ring import in_ring_of
from cav.lattice.shapes.wiring import LatticeNode, NodeName, Wiring
from cav.lattice.sweep import observables, partition_function
from cav.lattice.sweep.generic import Sweep, with_weights
from cav.lattice.sweep.move_graph import Moves, graph_of
from cav.memory import memory_limit
from cav.observations import add_note, report_empty_lattice
from cav.progress_bar import showing_progress_by_default

if TYPE_CHECKING:
    from cav.markup.sketch import Sketch

Memory = str | float | None
NodeStatistic = Callable[[Vertex, NodeName], Element]
ConfigurationType = TypeVar("ConfigurationType")


class Lattice(ABC, Generic[ConfigurationType]):
    """The methods that `Grid` and `Network` share."""

    _marginals_type: ClassVar[type[dict[Any, Any]]] = dict

    @property
    @abstractmethod
    def _wiring(self) -> Wiring: ...

    @abstractmethod
    def _configuration(self, vertices: Mapping[NodeName, Vertex]) -> ConfigurationType: ...

    @abstractmethod
    def _read_statistic(self, statistic: VertexWeight) -> NodeStatistic: ...

    @abstractmethod
    def _sketch(self) -> "Sketch": ...

    def _planned_Z(self, memory: float) -> Element | None:
        """Return Z, if there is a quicker way to it than the general sweep."""
        return None

    def Z(self, *, memory: Memory = None) -> Any:
        """Return the partition function: the sum of the weights of all configurations, in the ring of the weights.

        >>> from cav.lattice import six_vertex
        >>> six_vertex().on(west=[1, 1, 1], south=0, north=[1, 1, 1], east=0).Z()
        7
        """
        limit = memory_limit(memory)
        if (value := self._planned_Z(limit)) is not None:
            return value
        wiring = self._wiring.with_cache()
        if (value := partition_function.total(wiring, limit)) is None:
            report_empty_lattice()
        return wiring.in_ring(0 if value is None else value)

    def Z_by_boundary(self, *, memory: Memory = None) -> dict[tuple[Label, ...], Any]:
        """Return Z for each way to label the free edges, from one sweep, and without zeros.

        A key has the labels on the free edges: in a grid those of the west, south, north and east sides, in this order,
        and in a network in the order of `fixed`.

        >>> from cav import FREE
        >>> from cav.lattice import six_vertex
        >>> six_vertex().on(west=[1, 1], south=0, north=FREE, east=0, columns=3).Z_by_boundary()
        {(0, 1, 1): 2, (1, 0, 1): 3, (1, 1, 0): 2}
        """
        wiring = self._wiring.with_cache()
        found = partition_function.by_boundary(wiring, memory_limit(memory))
        if found is None:
            report_empty_lattice()
            return {}
        # The values of one sweep lie in one ring, and that of the weights is seldom larger.
        if all(wiring.in_ring(value) is value for value in {type(value): value for value in found.values()}.values()):
            return found
        values = ((key, wiring.in_ring(value)) for key, value in found.items())
        return {key: value for key, value in values if not is_zero(value)}

    def marginals(self, *, memory: Memory = None) -> dict[Any, dict[Vertex, Any]]:
        """Return the exact probability of each vertex at each node, without zeros.

        The keys are (row, column) in a grid, and in a network the places of the nodes in its list.

        >>> from cav.lattice import six_vertex
        >>> six_vertex().on(west=[1, 1, 1], south=0, north=[1, 1, 1], east=0).marginals()[1, 1][0, 1, 0, 1]
        Fraction(1, 7)
        """
        weights, total = observables.weights_by_vertex(self._sweep(memory))
        return self._marginals_type(
            (name, {vertex: ratio(weight, total) for vertex, weight in weights[name].items() if not is_zero(weight)})
            for name in self._wiring.vertex_names()
        )

    def mean(self, statistic: VertexWeight, *, memory: Memory = None) -> Any:
        """Return the mean of the sum of statistic(west, south, north, east, row, column) over all vertices.

        For a network it is statistic(labels, node): the tuple of a node's labels, and its place in the list.

        >>> from cav.lattice import six_vertex
        >>> grid = six_vertex().on(west=[1, 1, 1], south=0, north=[1, 1, 1], east=0)
        >>> grid.mean(lambda west, south, north, east, row, column: column * south)  # The area.
        Fraction(3, 1)
        """
        value_at = self._read_statistic(statistic)
        weights, total = observables.weights_by_vertex(self._sweep(memory))
        terms = [
            (in_field(weight), checked("the statistic", value_at(vertex, name)))
            for name in self._wiring.vertex_names()
            for vertex, weight in weights[name].items()
        ]
        return ratio(*sum_of_products(terms, [[in_field(total)]]))

    def generating_function(self, statistic: VertexWeight, z: Element, *, memory: Memory = None) -> Any:
        """Return the sum over configurations of weight * z^S, where S is the sum of a whole-number statistic.

        >>> from cav.algebra import indeterminates
        >>> from cav.lattice import six_vertex
        >>> grid = six_vertex().on(west=[1, 1, 1], south=0, north=[1, 1, 1], east=0)
        >>> grid.generating_function(lambda west, south, north, east, row, column: column * south, *indeterminates("q"))
        q^5 + 2*q^4 + q^3 + 2*q^2 + q
        """
        value_at, z, limit = self._read_statistic(statistic), checked("z", z), memory_limit(memory)
        if z is None:
            raise InputError("z is None: give a variable or a number")

        def weight_times_power(moves: Moves, node: LatticeNode) -> Any:
            power = whole_exponent(value_at(moves.vertex, node.name))
            if power < 0 and is_zero(z):
                raise InputError("z is 0, and the statistic is negative at some vertex")
            return product_of([moves.weight, whole_power(z if power >= 0 else ratio(1, z), abs(power))])

        wiring = self._wiring.with_cache()
        graph = with_weights(graph_of(wiring, limit), weight_times_power)
        if not graph.ends:
            report_empty_lattice()
        return in_ring_of(z * 0, wiring.in_ring(Sweep.of(graph, limit).total()))

    def configurations(self) -> Iterator[ConfigurationType]:
        """Yield each configuration of non-zero weight. The search is independent of the sweep, and can check it.

        >>> from cav.lattice import six_vertex
        >>> [each[0, 0] for each in six_vertex().on(west=[1, 1], south=0, north=[1, 1], east=0).configurations()]
        [(1, 0, 1, 0), (1, 1, 1, 1)]
        """
        return map(self._configuration, all_configurations(self._wiring, self._wiring.zero))

    def sample(
        self,
        count: int = 1,
        *,
        seed: int | None = None,
        method: str | None = None,
        sweeps: int | None = None,
        spacing: int | None = None,
        memory: Memory = None,
    ) -> SampleList[ConfigurationType]:
        """Return a list of independent configurations, each with a chance that is proportional to its weight.

        The weights must be non-negative numbers, and may be floats.

        seed: by default a fresh one, which the list records. The same seed and method give the same samples.
        method: by default a quick one of these three, which are exact. "transfer" is for any small lattice, "forward"
            for stochastic weights with free north and east sides, and "coupling" for a monotone height function.
            "chain" is approximate, and is used only on request.
        sweeps, spacing: the chain's burn-in, and the sweeps between its samples. By default both are measured.

        >>> from cav.lattice import six_vertex
        >>> len(set(six_vertex().on(west=[1, 1, 1], south=0, north=[1, 1, 1], east=0).sample(100, seed=1)))
        7
        """
        request = SampleRequest.of(count, seed, method, sweeps, spacing, memory_limit(memory))
        with showing_progress_by_default():
            drawn = draw_samples(self._wiring, request)
        if drawn.warning:
            add_note(f"warning: {drawn.warning}")
            warnings.warn(drawn.warning, RuntimeWarning, stacklevel=2)
        if drawn.method == "chain":
            add_note("warning: samples of the method chain were used, which are approximate")
        return SampleList(map(self._configuration, drawn.vertices), drawn.method, request.seed, drawn.warning)

    def _repr_svg_(self) -> str | None:
        from cav.lattice.display import sketches

        return self._sketch().svg() if self._wiring.size <= sketches.MOST_WITH_WORDS else None

    def _sweep(self, memory: Memory) -> Sweep:
        limit, wiring = memory_limit(memory), self._wiring.with_cache()
        sweep = Sweep.of(graph_of(wiring, limit), limit)
        restore = sweep.ring.restore
        return replace(sweep, ring=replace(sweep.ring, restore=lambda value: wiring.in_ring(restore(value))))
