"""The weights of the paper's two models on a grid, and the fast plans that they carry.

A plan applies where paths enter only from the west and leave only to the north, as they do in the paper. It estimates
the cost first, keeps x, t and q in one ring throughout, and hands a large job to the kernels.
"""

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, cached_property, reduce
from typing import Any

from cav.algebra.arithmetic.kinds import Element, checked, is_plain_zero, whole_power
from cav.algebra.values.common_ring import CommonRing, unify
from cav.huge_pages import huge_pages
from cav.lattice.paths.boundary import Boundary, RowValues, named_parameters
from cav.lattice.paths.fast import cost, kernels
from cav.lattice.paths.fast.factored import Plan
from cav.lattice.paths.fast.state_spaces import AnyColoring, Colorblind, EachColoring, OneColoring, Space
from cav.lattice.paths.weights import colorblind_weight, colored_weight
from cav.lattice.shapes.labels import Free, Label
from cav.lattice.shapes.rectangle import Rectangle
from cav.lattice.sweep import partition_function
from cav.observations import report_empty_lattice
from cav.set_ups import SetUpSlot

BYTES_PER_STEP = 16


class PaperPlan(ABC):
    def __init__(self, x: RowValues, t: Element | None, q: Element | None) -> None:
        """x is one value for all rows, or a list with the bottom row first. None stands for a variable."""
        self._is_uniform = not isinstance(x, list)
        if isinstance(x, list):
            self._given = named_parameters(len(x), x, t, q)
        else:
            self._given = {name: checked(name, value) for name, value in {"x": x, "t": t, "q": q}.items()}
        self._row_weight = cache(self._weight_of_row)
        self._in_ring = cache(self._weight_in_ring)
        self._in_callers_ring = cache(lambda north, east, row: self._ring.restore(self._in_ring(north, east, row)))

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        *x, t, q = self._given.values()
        return type(self), (x[0] if self._is_uniform else x, t, q)

    @property
    @abstractmethod
    def _formula(self) -> Callable[[Label, Label, Element, Element], Element]:
        """The weight of a vertex, from north, east, x and t."""

    @abstractmethod
    def _space(self, rectangle: Rectangle) -> Space | None:
        """Return the states of the kernel for this boundary, or None. Its south and east sides are empty."""

    def weight(self, west: Label, south: Label, north: Label, east: Label, row: int, column: int) -> Any:
        return self._in_callers_ring(north, east, row)

    def plain_weight(self, west: Label, south: Label, north: Label, east: Label, row: int, column: int) -> Element:
        """Return the weight in the plain ring that the sweep works in. Only east steps depend on the row."""
        return self._in_ring(north, east, row if east else 0)

    def Z(self, rectangle: Rectangle, memory: float) -> Any | None:
        is_closed = not any(rectangle.south + rectangle.east) and not any(rectangle.free_edges("west"))
        if not is_closed or (space := self._space(rectangle)) is None:
            return None
        job = self._check_cost(space, memory)
        if cost.wants_kernel(space, job):
            plan, (x, t, one) = _shared_plan(space), self._kernel_weights(space)
            with huge_pages(cost.size_in_flint(space, job)):
                value = self._ring.restore(kernels.total_weight(plan, x, t, one))
            # Two colors cross only at the cost of a factor t. That settles the commonest case without a second sweep.
            if is_plain_zero(value) and (
                (is_plain_zero(t) and space.has_crossing()) or not kernels.has_configuration(plan, x, t)
            ):
                report_empty_lattice()
            return value
        parts = self._parts(replace(rectangle, weight=self.plain_weight), space)
        totals = (partition_function.total_in_ring(part, memory, self._ring) for part in parts)
        found = (total for total in totals if total is not None)
        if (first := next(found, None)) is None:
            report_empty_lattice()
            return self._ring.restore(self._ring.one * 0)
        return reduce(operator.add, found, first)

    def _parts(self, rectangle: Rectangle, space: Space) -> list[Rectangle]:
        """Return rectangles whose partition functions add up to that of this one."""
        return [rectangle]

    @cached_property
    def _ring(self) -> CommonRing:
        """Made only when it is needed, so that a job with 10,000 variables is refused first."""
        return unify(self._given)

    @cached_property
    def _from_the_top(self) -> list[Element]:
        *x, t, q = self._ring.values
        return x[::-1]

    @cached_property
    def _t(self) -> Any:
        *x, t, q = self._ring.values
        return t

    @cached_property
    def _q(self) -> Any:
        *x, t, q = self._ring.values
        return q

    def _check_cost(self, space: Space, memory: float) -> cost.RingProfile:
        *x, t, q = self._given.values()
        job = cost.RingProfile.of(x, t, q)
        cost.refuse_if_too_large(space, job, memory)
        return job

    def _kernel_weights(self, space: Space) -> tuple[list[Element], Element, Element]:
        """Return the weight of an east step in each row from the top, t, and 1."""
        return list(map(self._row_weight, range(space.boundary.rows))), self._t, self._ring.one

    def _weight_of_row(self, row: int) -> Any:
        """An east step in row r moves the r vertical steps after it by one column, so the area costs q^r there."""
        return self._from_the_top[0 if self._is_uniform else row] * whole_power(self._q, row)

    def _weight_in_ring(self, north: Label, east: Label, row: int) -> Element:
        return self._formula(north, east, self._row_weight(row), self._t)


class ColorblindPlan(PaperPlan):
    _formula = staticmethod(colorblind_weight)

    def _space(self, rectangle: Rectangle) -> Space | None:
        if any(rectangle.free_edges("north")) or not 0 < sum(rectangle.west) == sum(rectangle.north):
            return None
        return Colorblind(Boundary(_places(rectangle.north), _places(rectangle.west)))


class ColoredPlan(PaperPlan):
    _formula = staticmethod(colored_weight)

    def by_coloring(self, boundary: Boundary, memory: float) -> dict[tuple[int, ...], Element]:
        """Return Z for each assignment of exit columns to the colors."""
        space = EachColoring(boundary)
        with huge_pages(cost.size_in_flint(space, self._check_cost(space, memory))):
            values = kernels.weights_by_start(_shared_plan(space), *self._kernel_weights(space))
        if any(value is None for value in values):
            report_empty_lattice()
        totals = (self._ring.restore(self._ring.one * 0 if value is None else value) for value in values)
        return dict(zip(boundary.colorings(), totals, strict=True))

    def _parts(self, rectangle: Rectangle, space: Space) -> list[Rectangle]:
        """A sweep to a free top meets every subset of the colors. If the colorings are far fewer, take each alone."""
        boundary = space.boundary
        if not isinstance(space, AnyColoring) or space.colorings() * boundary.paths > 2**boundary.paths:
            return [rectangle]
        return [replace(rectangle, north=colors_at(targets)) for targets in boundary.colorings()]

    def _space(self, rectangle: Rectangle) -> Space | None:
        """The kernels need one path of each color, and the colors in ascending order down the west side."""
        colors = [color for label in rectangle.west for color in sorted(label)]
        if not colors or colors != sorted(set(colors)):
            return None
        entries = _places(list(map(len, rectangle.west)))
        if all(isinstance(edge, Free) and edge.size is not None for edge in rectangle.north):
            return AnyColoring(Boundary(_places([edge.size for edge in rectangle.north]), entries))
        if any(rectangle.free_edges("north")):
            return None
        exits = sorted((color, column) for column, label in enumerate(rectangle.north) for color in label)
        if [color for color, _ in exits] != colors:
            return None
        targets = tuple(column for _, column in exits)
        return OneColoring(Boundary(tuple(sorted(targets)), entries), targets)


def _shared_plan(space: Space) -> Plan:
    """Return the plan of a space. If another run of the case will need its steps too, they are listed once."""
    slot = SetUpSlot(space)
    plan: Plan = slot.earlier or space.plan()
    if slot.has_room(size := sum(plan.sizes) * space.boundary.paths * BYTES_PER_STEP):
        listed = plan.steps
        plan = replace(plan, steps=cache(lambda row: list(listed(row))))
        slot.keep(plan, size)
    return plan


def colors_at(places: Sequence[int]) -> tuple[frozenset[int], ...]:
    """Return the set of colors at each place on a side, from the place of each color."""
    found: list[set[int]] = [set() for _ in range(max(places) + 1)]
    for color, place in enumerate(places, 1):
        found[place].add(color)
    return tuple(map(frozenset, found))


def _places(counts: Sequence[int]) -> tuple[int, ...]:
    """Return the place of each path on a side, from the number of paths at each place."""
    return tuple(place for place, count in enumerate(counts) for _ in range(count))
