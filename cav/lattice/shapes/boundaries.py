"""What a side of a grid may be besides labels: periodic, joined in turns, or free with weights."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from cav.algebra.arithmetic.kinds import FUNCTIONS, Element, kind_of
from cav.algebra.equality.descriptions import describe
from cav.errors import InputError
from cav.lattice.shapes.labels import Among, Label, Vertex, label_text
from cav.lattice.shapes.vertex_weights import constant_weight, takes_arguments

TurnWeights = Mapping[Vertex, Element]
LabelReader = Callable[[Label], Label]
"""From a label that a user gave to the model's own form of it."""


@dataclass(frozen=True)
class Periodic:
    """The type of `PERIODIC`.

    >>> from cav.lattice import six_vertex
    >>> six_vertex().on(west=PERIODIC, south=PERIODIC, north=PERIODIC, east=PERIODIC, rows=3, columns=3).Z()
    148
    """

    def __repr__(self) -> str:
        return "PERIODIC"


PERIODIC = Periodic()
"""Stands for two opposite sides that are joined, so that each row, or each column, closes on itself."""


@dataclass(frozen=True, eq=False)
class Turns:
    """A side whose edges are joined in pairs: 0 with 1, 2 with 3, and so on, from the top or from the left.

    weights: a dict from the labels on the first and the second edge of a pair to a weight, in which a missing pair
        weighs 0. Or a function that is given i, and returns the dict for the edges 2i and 2i + 1.

    >>> from cav.lattice import six_vertex
    >>> six_vertex().on(west=Turns({(0, 1): 1, (1, 0): 1}), south=0, north=[1, 1], east=0, rows=4).Z()
    12
    """

    weights: TurnWeights | Callable[[int], TurnWeights]

    def __post_init__(self) -> None:
        given = self.weights
        if isinstance(given, Mapping):
            object.__setattr__(self, "weights", _checked_turn(given))
        elif not callable(given) or kind_of(given) in FUNCTIONS or not takes_arguments(given, 1):
            raise InputError("Turns takes a dict {(first, second): weight}, or a function of i that returns one")


def read_turn(turns: Turns, number: int, first: LabelReader, second: LabelReader) -> TurnWeights:
    """Return the weights of one turn, keyed by the model's own labels."""
    given = turns.weights if isinstance(turns.weights, Mapping) else _checked_turn(turns.weights(number))
    weights: dict[Vertex, Element] = {(first(a), second(b)): weight for (a, b), weight in given.items()}
    if len(weights) < len(given):
        raise InputError("the dict of a turn has one pair of labels twice, written in two ways")
    return weights


def _checked_turn(weights: object) -> TurnWeights:
    if not isinstance(weights, Mapping) or not weights:
        raise InputError(f"the weights of a turn must be a dict {{(first, second): weight}}, not {describe(weights)}")
    for pair in weights:
        if not isinstance(pair, tuple) or len(pair) != 2:
            raise InputError(f"a turn has two edges, so {label_text(pair)} must be a pair of labels")
    return {pair: constant_weight(f"the weight of the turn {label_text(pair)}", each) for pair, each in weights.items()}


def read_weighted_edge(given: Mapping[Label, Element], read: LabelReader) -> Among:
    """Return a free edge with a weight for each label that it may hold."""
    if not given:
        raise InputError("the dict of a free edge is empty: it needs a weight for some label")
    weights = {
        read(label): constant_weight(f"the weight of the label {label_text(label)}", weight)
        for label, weight in given.items()
    }
    if len(weights) < len(given):
        raise InputError("the dict of a free edge has one label twice, written in two ways")
    return Among(labels=weights, weights=weights)
