"""The weights of a model that conserves paths, as tables on the differences of a height function.

A *level* is a label as a number from 0, such that west + south = north + east. Where paths go up and to the left, the
horizontal levels count down. Around a vertex, with the heights nw, ne, sw and se on its four faces, the levels are

    west = sw - nw,   south = se - sw,   north = ne - nw,   east = se - ne.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from numbers import Real

from cav.errors import InputError, TooLarge
from cav.lattice.samplers.position_scopes import PositionScopes
from cav.lattice.samplers.real_weights import (
    NoConfiguration,
    RealWeight,
    edge_weight,
    position_text,
    refuse_joined_sides,
    vertex_weight,
)
from cav.lattice.shapes.grid_layout import SIDES, Position
from cav.lattice.shapes.labels import (
    EAST,
    NORTH,
    SOUTH,
    WEST,
    Among,
    Free,
    Label,
    Numbers,
    Vertex,
    allows,
    vertex_text,
)
from cav.lattice.shapes.rectangle import Rectangle
from cav.lattice.shapes.wiring import ModelRule
from cav.progress import report

Levels = tuple[int, int, int, int]
LevelTable = dict[Levels, Fraction]
"""The weights that are not 0."""
MOST_WEIGHTS = 4 * 10**6
"""So many are computed, or stored, in all."""
MOST_PER_POSITION = 10**5
MOST_POSITIONS = 500**2


@dataclass(frozen=True)
class HeightTables:
    tables: list[LevelTable]
    positions: list[Position]
    """Where each table first occurs."""
    numbers: list[int]
    """The table of each vertex, row by row. It includes the boundary, and the weights of free edges."""
    vertices: dict[Levels, Vertex]
    most_horizontal: int
    most_vertical: int
    is_rounded: bool = False
    """Some weights were floats, or irrational."""

    @classmethod
    def of(cls, rectangle: Rectangle) -> "HeightTables":
        refuse_joined_sides(rectangle)
        if rectangle.rows * rectangle.columns > MOST_POSITIONS:
            raise TooLarge(f"it takes at most {MOST_POSITIONS} vertices")
        weights, positions, numbers, is_rounded = _list_weights(rectangle)
        where = {vertex: position for table, position in zip(weights, positions, strict=True) for vertex in table}
        levels = _levels(where)
        tables = [{levels[vertex]: weight for vertex, weight in table.items()} for table in weights]
        across, up = (max(each[i] for each in levels.values() for i in pair) for pair in ((WEST, EAST), (SOUTH, NORTH)))
        if len(tables) * (across + 1) ** 2 * (up + 1) > 4 * MOST_WEIGHTS:
            raise _too_many_weights()
        vertices = {each: vertex for vertex, each in levels.items()}
        return cls(tables, positions, numbers, vertices, across, up, is_rounded or _has_rounded_edges(rectangle))


def _list_weights(rectangle: Rectangle) -> tuple[list[dict[Vertex, Fraction]], list[Position], list[int], bool]:
    """Return the different dicts of weights, where each first is, the one at each position, and if any was a float."""
    most_paths = _most_paths(rectangle)
    kinds: dict[object, tuple[list[Vertex], PositionScopes, dict[Position, int]]] = {}
    distinct: dict[object, int] = {}
    tables: list[dict[Vertex, Fraction]] = []
    positions, numbers, calls, is_rounded = [], [], 0, False
    for position in rectangle.layout.positions():
        rule, edges = rectangle.rule_at(position), tuple(rectangle.node(position).edges)
        if (kind := (id(rule), *edges)) not in kinds:
            vertices = _candidates(rule, edges, most_paths)
            kinds[kind] = vertices, _scopes(rule, vertices), {}
        vertices, scopes, by_scope = kinds[kind]
        if (scope := scopes.at(*position)) not in by_scope:
            report("listing the weights", position[0] / rectangle.rows)
            if (calls := calls + len(vertices)) > MOST_WEIGHTS:
                raise _too_many_weights()
            own = tuple([vertex_weight(rectangle, vertex, position) for vertex in vertices])
            is_rounded = is_rounded or float in map(type, own)
            by_scope[scope] = distinct.setdefault((id(rule.labels), tuple(vertices), edges, own), len(tables))
            if by_scope[scope] == len(tables):
                tables.append(_with_edges(dict(zip(vertices, own, strict=True)), edges))
                positions.append(position)
                if not tables[-1]:
                    raise NoConfiguration(f"Z = 0, since no vertex fits in {position_text(position)}")
        numbers.append(by_scope[scope])
    return tables, positions, numbers, is_rounded


def _has_rounded_edges(rectangle: Rectangle) -> bool:
    edges = [edge for side in SIDES for edge in getattr(rectangle, side) if isinstance(edge, Among)]
    return any(type(edge_weight(edge, label)) is float for edge in edges for label in edge.labels)


def _scopes(rule: ModelRule, vertices: list[Vertex]) -> PositionScopes:
    return PositionScopes(lambda *place: [rule.weight(*vertex, *place) for vertex in vertices])


def _with_edges(weights: Mapping[Vertex, RealWeight], edges: tuple[Label, ...]) -> dict[Vertex, Fraction]:
    found = {vertex: Fraction(weight) for vertex, weight in weights.items() if weight}
    for side, edge in enumerate(edges):
        if isinstance(edge, Among):
            found = {vertex: weight * Fraction(edge_weight(edge, vertex[side])) for vertex, weight in found.items()}
            found = {vertex: weight for vertex, weight in found.items() if weight}
    return found


def _candidates(rule: ModelRule, edges: tuple[Label, ...], most_paths: float) -> list[Vertex]:
    """List the vertices that the labels and the edges allow."""
    labels, found = rule.labels, []
    sides = (EAST if labels.goes_left else WEST, SOUTH)
    inputs = [
        [label for label in labels.of_side(side) or range(int(most_paths) + 1) if allows(edges[side], label)]
        for side in sides
    ]
    tried = 0
    for pair in product(*inputs):
        if most_paths == math.inf or sum(pair) <= most_paths:
            vertices = list(labels.vertices_from(*pair))
            found += [vertex for vertex in vertices if all(map(allows, edges, vertex))]
            if (tried := tried + len(vertices) + 1) > MOST_PER_POSITION:
                raise TooLarge(f"the labels allow more than {MOST_PER_POSITION} vertices, which is the limit")
    return found


def _most_paths(rectangle: Rectangle) -> float:
    """Return how many paths can meet at a vertex, if labels are unbounded. Otherwise no bound is needed."""
    laws = [rule.labels for rule in rectangle.models.values()] or [rectangle.labels]
    if all(labels.horizontal and labels.vertical for labels in laws):
        return math.inf
    if not all(isinstance(labels, Numbers) and labels.goes_left == laws[0].goes_left for labels in laws):
        raise InputError("it needs labels that are listed, or are numbers of paths that all go the same way")

    def most(side: int, place: int, edge: Label) -> float:
        if not isinstance(edge, Free):
            return int(edge)
        own = rectangle.labels_at((rectangle.layout.end(side, place), side))
        return max((edge.labels if isinstance(edge, Among) else own) or [math.inf])

    corners = [(EAST, SOUTH), (WEST, NORTH)] if laws[0].goes_left else [(WEST, SOUTH), (EAST, NORTH)]
    found = min(
        sum(most(side, *edge) for side in corner for edge in enumerate(getattr(rectangle, SIDES[side])))
        for corner in corners
    )
    if found == math.inf:
        raise InputError("it needs a bound on the paths that enter, or on those that leave")
    return found


def _levels(vertices: Mapping[Vertex, Position]) -> dict[Vertex, Levels]:
    """Return the levels of each vertex, for paths that go either way. Labels that are no integers are taken in turn."""
    across = list(dict.fromkeys(vertex[side] for vertex in vertices for side in (WEST, EAST)))
    up = list(dict.fromkeys(vertex[side] for vertex in vertices for side in (SOUTH, NORTH)))
    if all(isinstance(label, int) for label in (*across, *up)):
        step = math.gcd(*(label - labels[0] for labels in (across, up) for label in labels)) or 1
        horizontal, vertical = ({label: (label - min(each)) // step for label in each} for each in (across, up))
    else:
        if all(isinstance(label, Real) for label in (*across, *up)):
            across, up = sorted(across), sorted(up)
        horizontal, vertical = ({label: i for i, label in enumerate(each)} for each in (across, up))
    top, faults = max(horizontal.values()), []
    for rank in (horizontal, {label: top - level for label, level in horizontal.items()}):
        found = {(w, s, n, e): (rank[w], vertical[s], vertical[n], rank[e]) for w, s, n, e in vertices}
        faults.append([vertex for vertex, (w, s, n, e) in found.items() if w + s != n + e])
        if not faults[-1]:
            return dict(found.items())
    vertex = min(faults, key=len)[0]
    raise InputError(
        f"it needs a model that conserves a number of paths, and the vertex {vertex_text(vertex)} in "
        f"{position_text(vertices[vertex])} does not"
    )


def _too_many_weights() -> TooLarge:
    return TooLarge(f"the grid has more than {MOST_WEIGHTS} weights to list, which is the limit")
