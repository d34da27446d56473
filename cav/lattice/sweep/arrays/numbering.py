"""The nodes of a counted route with numbers in place of labels, which is all that the sweeps on arrays need."""

from collections.abc import Iterable, Sequence
from operator import getitem
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cav.algebra.arithmetic.kinds import Element
from cav.lattice.shapes.labels import Label
from cav.lattice.sweep.cut_step import CutEdge, CutStep
from cav.lattice.sweep.fillings import Site

LabelNumbers = tuple[int, ...]
LastStates = list[NDArray[np.integer]]
"""For each edge of the last cut, the number of its label in each state."""


class NumberedNode(NamedTuple):
    step: CutStep
    sizes: tuple[int, ...]
    """How many labels occur on each edge that it writes."""
    fillings: tuple[tuple[LabelNumbers, LabelNumbers], ...]
    """The labels that each reads, and those that it writes."""


class NumberedRoute(NamedTuple):
    nodes: list[NumberedNode]
    weights: list[list[Element]]
    """For each node, those of its fillings."""
    last_labels: list[list[Label]]
    """For each edge of the last cut, its labels by their numbers."""


def number_labels(sites: Iterable[Site]) -> NumberedRoute:
    """Number the labels of each edge from 0, as they occur in the fillings that a count of the states has met."""
    cut: dict[CutEdge, dict[Label, int]] = {}
    nodes, weights = [], []
    for site in sites:
        old: Sequence[dict[Label, int]] = [cut.pop(edge) for edge in site.step.reads]
        new: list[dict[Label, int]] = [{} for _ in site.step.writes]
        fillings, own_weights = [], []
        for read in site.met:
            read_numbers = tuple(map(getitem, old, read))
            for written, _, weight in site.fillings(read):
                numbers = [known.setdefault(label, len(known)) for known, label in zip(new, written, strict=True)]
                fillings.append((read_numbers, tuple(numbers)))
                own_weights.append(weight)
        cut.update(zip(site.step.writes, new, strict=True))
        nodes.append(NumberedNode(site.step, tuple(map(len, new)), tuple(fillings)))
        weights.append(own_weights)
    return NumberedRoute(nodes, weights, [list(cut[edge]) for edge in sorted(cut)])


def bits_for(labels: int) -> int:
    """Return how many bits the number of a label takes."""
    return max(labels - 1, 0).bit_length()


def compactly(numbers: NDArray[np.integer]) -> NDArray[np.integer]:
    """Return numbers of labels in the smallest type that holds them, which also sorts fastest."""
    return numbers.astype(np.min_scalar_type(numbers.max(initial=0)))
