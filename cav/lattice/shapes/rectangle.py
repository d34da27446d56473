"""A grid as a wiring: a rectangle, or the part of one that a shape keeps, with its weights and its four sides."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Self

from cav.algebra.arithmetic.kinds import Element
from cav.errors import InputError
from cav.lattice.shapes.boundaries import TurnWeights
from cav.lattice.shapes.grid_layout import SIDES, GridLayout, GridOrder, Position
from cav.lattice.shapes.labels import EAST, FREE, NORTH, WEST, Among, Free, Label, Labels
from cav.lattice.shapes.vertex_weights import VertexWeight, table_of
from cav.lattice.shapes.weight_ring import typical_weights
from cav.lattice.shapes.wiring import EdgeEnd, LatticeNode, ModelRule, NodeName, Wiring

Side = tuple[Label, ...]
"""A label or a `Free` for each edge: west and east from the top, north and south from the left."""

WIDE = 4
"""A grid whose rows cut over so many times as many edges as its columns is first tried column by column."""


@dataclass(frozen=True)
class Rectangle(Wiring):
    labels: Labels
    weight: VertexWeight
    layout: GridLayout
    west: Side
    south: Side
    north: Side
    east: Side
    """The edges of a side that is periodic, or has turns, are a `Free` here."""
    turns: Mapping[NodeName, TurnWeights] = field(default_factory=dict)
    models: Mapping[Position, ModelRule] = field(default_factory=dict)
    """If each position has a model of its own, these take the place of `labels` and `weight`."""
    narrowed: Mapping[EdgeEnd, Among] = field(default_factory=dict)
    """The labels that two such models have in common, on the edges between them where they do not have the same."""

    @property
    def rows(self) -> int:
        return len(self.west)

    @property
    def columns(self) -> int:
        return len(self.north)

    @property
    def size(self) -> int:
        return sum(self.layout.row_lengths) + len(self.turns)

    @property
    def description(self) -> str:
        return f"{self.rows} x {self.columns} grid"

    @property
    def is_plain(self) -> bool:
        """Whether it is a whole rectangle of one model, whose sides have only labels and free edges without weights."""
        is_open = not self.layout.periodic and not self.turns and not self._edge_weights
        return is_open and not self.models and self.layout.row_lengths[-1] == self.columns

    def rule_at(self, position: Position) -> ModelRule:
        return self.models[position] if self.models else self._rule

    def node(self, name: NodeName) -> LatticeNode:
        if name in self.turns:
            return LatticeNode(name, self.turns[name], (FREE, FREE))
        row, column = name
        edges = [
            FREE if column else self.west[row],
            FREE if row + 1 < self.layout.column_lengths[column] else self.south[column],
            FREE if row else self.north[column],
            FREE if column + 1 < self.layout.row_lengths[row] else self.east[row],
        ]
        if self.narrowed:
            edges = [self.narrowed.get((name, side), edge) for side, edge in enumerate(edges)]
        return LatticeNode(name, self.models[name] if self.models else self._rule, edges, bool(self._edge_weights))

    def vertex_names(self) -> Iterator[Position]:
        return self.layout.positions()

    def orders(self) -> list[GridOrder]:
        """From the top, the polynomials of the paper's models stay small while the states are many."""
        corners = self.corners()
        if self._free_edges:
            corners.sort(key=lambda corner: len(list(self.free_edges(*corner))))
        periodic = self.layout.periodic
        is_wide = self.columns * (1 + (NORTH in periodic)) > WIDE * self.rows * (1 + (WEST in periodic))
        return [
            GridOrder(self.layout, vertical == "north", horizontal == "east", by_rows)
            for horizontal, vertical in corners
            for by_rows in (not is_wide, is_wide)
        ]

    def search_order(self) -> GridOrder:
        horizontal, vertical = self.corners()[-1]
        return GridOrder(self.layout, vertical == "north", horizontal == "east", by_rows=True)

    def corners(self) -> list[tuple[str, str]]:
        """Return the corners from which each vertex in turn has finitely many labels. Refuse if there is none.

        If all four edges of a vertex are unbounded, both its inputs or both its outputs have to be known first.
        """
        rules = [rule.labels for rule in self.models.values()] if self.models else [self.labels]
        directions = {each.goes_left for each in rules if not each.horizontal and not each.vertical}
        if len(directions) > 1:
            raise InputError(
                "models whose labels are all unbounded cannot mix paths that go right with paths that go left: give "
                "those of one kind horizontal="
            )
        right, left = [("east", "north"), ("west", "south")], [("west", "north"), ("east", "south")]
        usual, others = (left, right) if (directions or {self.labels.goes_left}) == {True} else (right, left)
        if not self._free_edges or not (unbounded := set(filter(self._has_unbounded_free_edge, SIDES))):
            return usual
        for corners in (usual, [] if directions else others):
            if found := [corner for corner in corners if not any(name in unbounded for name in corner)]:
                return found
        leaving, entering = (next(name for name in corner if name in unbounded) for corner in usual)
        raise InputError(
            f"the {entering} and {leaving} sides have free edges with unbounded labels, so the sum has no end: fix one "
            "of the two, or give the model labels="
        )

    def free_edges(self, *names: str) -> Iterator[tuple[str, int]]:
        """Yield the side and the place of each open edge on the named sides that is summed over."""
        return ((name, place) for name, place in self._free_edges if name in names)

    def free_slots(self) -> list[EdgeEnd]:
        return [self._slot(name, place) for name, place in self.free_edges(*SIDES)]

    def labels_at(self, slot: EdgeEnd) -> Iterable[Label] | None:
        return self.rule_at(slot[0]).labels.of_side(slot[1])

    def typical_weights(self) -> Iterator[Element]:
        if self.models:
            for position, rule in self.models.items():
                yield from typical_weights(*rule, [position])
        else:
            yield from typical_weights(self.labels, self.weight, {(0, 0), self.layout.end(EAST, self.rows - 1)})
        for weights in (*self.turns.values(), *self._edge_weights):
            yield from weights.values()

    @property
    def calls_functions(self) -> bool:
        table = table_of(self.weight)
        return table is None or bool(table.functions) or bool(self.models)

    def with_cache(self) -> Self:
        if not self.calls_functions:
            return self
        models = {position: ModelRule(labels, cache(weight)) for position, (labels, weight) in self.models.items()}
        return replace(self, weight=cache(self.weight), models=models)

    @cached_property
    def _rule(self) -> ModelRule:
        return ModelRule(self.labels, self.weight)

    @cached_property
    def _free_edges(self) -> list[tuple[str, int]]:
        sides, joined = (self.west, self.south, self.north, self.east), self.layout.periodic | self.layout.turning
        return [
            (SIDES[side], place)
            for side, edges in enumerate(sides)
            for place, edge in enumerate(edges)
            if isinstance(edge, Free) and side not in joined
        ]

    @cached_property
    def _edge_weights(self) -> list[Mapping[Label, Element]]:
        edges = [getattr(self, name)[place] for name, place in self._free_edges]
        return [edge.weights for edge in edges if isinstance(edge, Among) and edge.weights]

    def _slot(self, name: str, place: int) -> EdgeEnd:
        return self.layout.end(SIDES.index(name), place), SIDES.index(name)

    def _has_unbounded_free_edge(self, name: str) -> bool:
        if not self.models and self.labels.of_side(SIDES.index(name)):
            return False
        places = (place for _, place in self.free_edges(name) if not isinstance(getattr(self, name)[place], Among))
        return any(self.labels_at(self._slot(name, place)) is None for place in places)
