"""Pictures of a network and of its configurations. Points are complex numbers here."""

import cmath
import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import TYPE_CHECKING

from cav.errors import TooLarge
from cav.lattice.display.sketches import (
    GRID,
    GRID_WIDTH,
    INK,
    LETTER,
    MOST_VERTICES,
    MOST_WITH_WORDS,
    SMALL_TEXT,
    STRAND_WIDTH,
    Pen,
    bezier,
    open_edge_text,
)
from cav.lattice.shapes.labels import Vertex
from cav.lattice.shapes.node_list import NodeList
from cav.markup.sketch import Coordinates, Sketch, Stroke, Words

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

LAYOUT_ROUNDS = 100
MOST_LAID_OUT = 500
"""cav lays out so many nodes in a few seconds."""
EDGE_LENGTH, STUB_LENGTH, LOOP_REACH, BEND = 1.4, 0.55, 0.8, 0.5
"""The median length of an edge, that of an open one, and how far loops and parallel edges bulge."""
DOT = 0.08
EdgeCurve = list[complex]


def of_network(
    nodes: NodeList, positions: Sequence[Coordinates] | None, vertices: Sequence[Vertex] | None = None
) -> Sketch:
    """Draw the nodes with their numbers and the labels on the open edges, or else the labels of a configuration."""
    if nodes.size > (MOST_VERTICES if positions else MOST_LAID_OUT):
        raise TooLarge(f"a picture of a network may have {MOST_LAID_OUT} nodes, or {MOST_VERTICES} with positions=")
    points = _scaled(nodes, [complex(*point) for point in positions] if positions else _lay_out(nodes))
    curves, gaps = _curves(nodes, points)
    strokes = [Stroke(_pairs(curve), GRID if vertices else INK, GRID_WIDTH) for curve in curves.values()]
    words = []
    if vertices:
        pen = Pen(vertices, None)
        for edge, curve in curves.items():
            node, slot = nodes.slots[edge][0]
            aside = _unit(curve[len(curve) // 2] - curve[len(curve) // 2 - 1]) * 1j
            for color, offset in pen.strands(vertices[node][slot]):
                strokes.append(Stroke(_pairs([point + offset * aside for point in curve]), color, STRAND_WIDTH))
            if text := pen.caption(vertices[node][slot]):
                middle = (curve[len(curve) // 2] + curve[(len(curve) - 1) // 2]) / 2
                words.append(_words_beside(middle, aside, text))
    else:
        for edge, label in nodes.fixed.items():
            start, end = curves[edge]
            words.append(_words_beside(end, _unit(end - start), open_edge_text(label)))
        words += [_words_beside(points[i] + DOT * gap, gap, f"#{i}") for i, gap in enumerate(gaps)]
    for point in points:
        ring = [point + cmath.rect(DOT / 2, math.tau * k / 12) for k in range(13)]
        strokes.append(Stroke(_pairs(ring), INK, DOT * 1.1))
    words = words if nodes.size <= MOST_WITH_WORDS else []
    xs, ys = zip(*(point for stroke in strokes for point in stroke.points), strict=True)
    margin = 0.4 + LETTER * SMALL_TEXT * max((len(each.text) for each in words), default=0)
    return Sketch(min(xs) - margin, min(ys) - 0.5, max(xs) + margin, max(ys) + 0.5, [], strokes, words)


def _joined_pairs(nodes: NodeList) -> Iterator[tuple[Hashable, int, int]]:
    """Yield each edge between two different nodes, with the numbers of those."""
    for edge, ends in nodes.slots.items():
        if ends[0][0] != ends[-1][0]:
            yield edge, ends[0][0], ends[-1][0]


def _lay_out(nodes: NodeList) -> list[complex]:
    """Lay out each connected part with its first edge level, and put the parts side by side."""
    import networkx

    graph = networkx.empty_graph(nodes.size)
    graph.add_edges_from((first, second) for _, first, second in _joined_pairs(nodes))
    points: dict[int, complex] = {}
    right = 0.0
    for part in map(sorted, networkx.connected_components(graph)):
        found = dict.fromkeys(part, 0j)
        if len(part) > 1:
            distances = networkx.floyd_warshall_numpy(graph.subgraph(part), part)
            found = dict(zip(part, _points_at(distances), strict=True))
            level = _unit(found[min(graph[part[0]])] - found[part[0]])
            found = {node: point / level for node, point in found.items()}
        shift = right - min(point.real for point in found.values())
        points |= {node: point + shift for node, point in found.items()}
        right = shift + max(point.real for point in found.values()) + 1.5
    return [points[node] for node in range(nodes.size)]


def _points_at(distances: "NDArray[np.float64]") -> list[complex]:
    """Return points that have nearly these distances: classical scaling, and then stress majorization.

    networkx has this as `kamada_kawai_layout`, but needs SciPy for it.
    """
    import numpy as np

    count = len(distances)
    centring = np.eye(count) - 1 / count
    values, vectors = np.linalg.eigh(-centring @ distances**2 @ centring / 2)
    x, y = (vectors[:, -i] * math.sqrt(abs(values[-i])) for i in (1, 2))
    points = x + 1j * y + np.exp(1j * np.arange(count)) / 100  # The last term parts nodes that would coincide.
    weights = (1 - np.eye(count)) / (distances + np.eye(count)) ** 2
    inverse = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights, hermitian=True, rtol=1e-10)
    for _ in range(LAYOUT_ROUNDS):
        apart = points[:, None] - points
        points = inverse @ (weights * distances * apart / np.maximum(abs(apart), 1e-9)).sum(axis=1)
    return list(map(complex, points))


def _scaled(nodes: NodeList, points: list[complex]) -> list[complex]:
    lengths = [abs(points[first] - points[second]) for _, first, second in _joined_pairs(nodes)]
    scale = EDGE_LENGTH / (median(lengths) if lengths else 1)
    return [point * scale for point in points]


def _curves(nodes: NodeList, points: list[complex]) -> tuple[dict[Hashable, EdgeCurve], list[complex]]:
    """Return the curve of each edge, and for each node the direction in which most room is left."""
    parallel, curves = defaultdict(list), {}
    for edge, first, second in _joined_pairs(nodes):
        parallel[first, second].append(edge)
    angles: list[list[float]] = [[] for _ in points]
    for (first, second), edges in parallel.items():
        start, stop = points[first], points[second]
        # A long edge may pass through other nodes, as one that closes a row does, so it is bent too.
        centre = (len(edges) - 1) / 2 if abs(stop - start) < 1.9 * EDGE_LENGTH else -1.6
        for i, edge in enumerate(edges):
            control = (start + stop) / 2 + _unit(stop - start) * 1j * BEND * (i - centre)
            curves[edge] = [start, stop] if i == centre else _bezier(start, control, stop)
            angles[first].append(cmath.phase(control - start))
            angles[second].append(cmath.phase(control - stop))
    middle, gaps = sum(points) / len(points), []
    for node, point in enumerate(points):
        own = [edge for edge in dict.fromkeys(nodes.edges[node]) if edge not in curves]
        for edge, angle in zip(own, _free_angles(angles[node], len(own), point - middle), strict=True):
            if len(nodes.slots[edge]) == 1:
                curves[edge] = [point, point + cmath.rect(STUB_LENGTH, angle)]
            else:
                out, back = (point + cmath.rect(LOOP_REACH, angle + turn) for turn in (-0.6, 0.6))
                curves[edge] = _bezier(point, out, back, point)
            angles[node].append(angle)
        gaps.append(cmath.rect(1, _free_angles(angles[node], 1, 1 + 1j)[0]))
    return curves, gaps


def _free_angles(taken: list[float], count: int, preferred: complex) -> list[float]:
    """Spread some directions over the widest gap between those taken. Of equal gaps take that nearest a direction."""
    if not taken:
        return [math.pi + math.tau * i / count for i in range(count)]
    around = sorted(angle % math.tau for angle in taken)

    def merit(gap: tuple[float, float]) -> float:
        return gap[1] - gap[0] + 0.1 * math.cos(sum(gap) / 2 - cmath.phase(preferred))

    low, high = max(pairwise([*around, around[0] + math.tau]), key=merit)
    return [low + (high - low) * (i + 1) / (count + 1) for i in range(count)]


def _words_beside(point: complex, direction: complex, text: str) -> Words:
    reach = 0.07 + abs(direction.real) * LETTER * SMALL_TEXT * len(text) / 2 + abs(direction.imag) * SMALL_TEXT / 2
    return Words(_pairs([point + reach * direction])[0], text, SMALL_TEXT)


def _bezier(*controls: complex) -> EdgeCurve:
    return [complex(*point) for point in bezier(_pairs(controls))]


def _unit(direction: complex) -> complex:
    return cmath.rect(1, cmath.phase(direction))


def _pairs(points: Sequence[complex]) -> list[Coordinates]:
    return [(point.real, point.imag) for point in points]
