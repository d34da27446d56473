"""What a sweep needs before its arithmetic: a graph, or a count of the states. Either may come from an earlier run.

Both depend on the weights only through which of them are 0. So one from an earlier run is used if each node has the
same vertices as it had then, for all the labels that it was asked about.
"""

from typing import NamedTuple

from cav.lattice.shapes.labels import Vertex
from cav.lattice.sweep.cut_step import Labelling
from cav.lattice.sweep.fillings import Site
from cav.lattice.sweep.move_graph import Graph, Layer, graph_or_count
from cav.lattice.sweep.order import Route
from cav.lattice.sweep.state_count import BYTES_PER_MOVE, BYTES_PER_VERTEX, StateCount
from cav.set_ups import SetUpSlot


class _Earlier(NamedTuple):
    result: Graph | StateCount
    vertices: list[dict[Labelling, list[Vertex]]]
    """For each node of its route, by the labels read."""


def prepare(routes: list[Route], memory: float, *, most_variables: int) -> Graph | StateCount:
    """Do as `graph_or_count`."""
    slot = SetUpSlot(("sweep", routes[0].kept))
    if slot.earlier and (found := _reuse(slot.earlier, routes, memory, most_variables)):
        return found
    found = graph_or_count(routes, memory, most_variables=most_variables)
    size = routes[0].wiring.size * BYTES_PER_VERTEX
    if slot.has_room(size):
        moves = sum(found.moves_by_node) if isinstance(found, Graph) else 0
        sites = found.route.sites() if isinstance(found, Graph) else found.sites
        slot.keep(_Earlier(found, [site.vertices_by_read() for site in sites]), size + moves * BYTES_PER_MOVE)
    return found


def _reuse(earlier: _Earlier, routes: list[Route], memory: float, most_variables: int) -> Graph | StateCount | None:
    old = earlier.result
    route = next((route for route in routes if route.order == old.route.order), None)
    if route is None:
        return None
    # Node by node, so that no weight is asked for that a sweep of this lattice would not ask for.
    sites: list[Site] = []
    for vertices, site in zip(earlier.vertices, route.sites(), strict=False):
        if any([vertex for _, vertex, _ in site.fillings(read)] != known for read, known in vertices.items()):
            return None
        sites.append(site)
    if isinstance(old, Graph):
        return Graph(route, list(map(_with_new_weights, old.layers, sites)), old.ends)
    count = StateCount(route, most_variables=most_variables)
    for each, site in zip(old.by_node, sites, strict=True):
        site.met = dict(each.site.met)
        count.record(each._replace(site=site))
    return count if count.suits_arrays and count.size <= memory else None


def _with_new_weights(layer: Layer, site: Site) -> Layer:
    weights = {vertex: weight for _, vertex, weight in site.all_fillings()}
    return Layer(site.node, [moves._replace(weight=weights[moves.vertex]) for moves in layer.moves])
