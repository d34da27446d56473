"""A warning for weights whose paths go up and to the left, where the model takes them to go up and to the right."""

from itertools import chain, product

from cav.algebra.arithmetic.kinds import is_plain_zero
from cav.lattice.shapes.labels import Vertex
from cav.lattice.shapes.vertex_weights import VertexWeight
from cav.observations import add_note


def warn_if_up_left(weight: VertexWeight) -> None:
    if _goes_up_left(weight):
        add_note(
            "warning: a model's weights have paths that go up and to the left. Its labels are unbounded, so only "
            'vertices with west + south = north + east were used: give it paths="up-left"'
        )


def _goes_up_left(weight: VertexWeight) -> bool:
    """Say whether, on the labels 0 and 1, a function has paths that turn and keep east + south = north + west."""

    def is_allowed(vertex: Vertex) -> bool:
        return not is_plain_zero(weight(*vertex, 0, 0))

    # The turns of paths that go up and to the right come first: for most functions one of them settles it.
    others = ((w, s, n, e) for w, s, n, e in product((0, 1), repeat=4) if e + s != n + w)
    try:
        is_conserved = not any(map(is_allowed, chain([(1, 0, 1, 0), (0, 1, 0, 1)], others)))
        return is_conserved and any(map(is_allowed, [(0, 0, 1, 1), (1, 1, 0, 0)]))
    except Exception:  # The function need not be defined there.
        return False
