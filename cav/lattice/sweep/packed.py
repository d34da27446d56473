"""The general sweep on arrays, for weights that are numbers. It keeps one cut at a time, and lists no graph.

A state is packed into a *key*, with its first label in the lowest bits. The labels of each edge are numbered as they
occur, and take as many bits as that needs. The keys are kept in ascending order. Since a vertex reads the lowest two
labels and puts its new edge across on top, those that merge are neighbours.
"""

import math
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, NamedTuple

import flint
import numpy as np
from numpy.typing import NDArray

from cav.algebra.arithmetic import budget
from cav.algebra.arithmetic.kinds import Element, Kind, kind_of
from cav.algebra.arithmetic.rings import is_word
from cav.algebra.values.common_ring import CommonRing, unify_distinct
from cav.compiling import is_worth_compiling
from cav.lattice.shapes.labels import Label
from cav.lattice.sweep.order import Site
from cav.lattice.sweep.state_count import StateCount
from cav.progress import report

KEY_BITS = 63
SECONDS_PER_MOVE = 1e-7
"""On arrays of Python objects."""
MOST_PAIR_BITS = 12
"""The compiled sweep has tables with a line for each pair of labels."""


def _bits(labels: Sequence[Label]) -> int:
    return max(len(labels) - 1, 0).bit_length()


class _Filling(NamedTuple):
    """One way to fill a vertex, with its labels as numbers."""

    across: int
    along: int
    """The two new labels."""
    pair: int
    """The bits that it reads."""
    weight: Any


@dataclass
class _Step:
    """What a vertex does to the keys."""

    read_bits: int
    fillings: list[_Filling]
    along_bits: int
    shift: int
    """Where the new label across goes."""
    key_bits: int
    """The width of the keys, before or after, whichever is more."""


def sums_on_arrays(state_count: StateCount) -> dict[tuple[Label, ...], Element]:
    """Return Z for each labelling of the free edges that the route keeps. The count must be complete."""
    route, sites = state_count.route, state_count.sites
    ring, in_ring = unify_distinct("weight", (weight for site in sites for _, _, _, weight in site.all_fillings()))
    edges = deque([label] for label in route.start)
    steps = list(_steps(sites, edges, in_ring))
    budget.spend(state_count.moves)
    fits = all(step.key_bits <= KEY_BITS and max(step.read_bits, step.along_bits) <= MOST_PAIR_BITS for step in steps)
    if is_word(ring.one) and fits and is_worth_compiling(state_count.moves * SECONDS_PER_MOVE):
        keys, values = _sweep_in_words(steps, ring.one)
    else:
        keys, values = _sweep_objects(steps, ring)
    return {
        route.free_labels(_unpack(key, edges)): ring.restore(value) for key, value in zip(keys, values, strict=True)
    }


def _steps(sites: Sequence[Site], edges: deque[list[Label]], in_ring: dict[int, Any]) -> Iterator[_Step]:
    """Number the labels, vertex by vertex. `edges` has those of each edge of the cut, and ends with the last cut."""
    width = 0
    for site in sites:
        old_alongs, old_acrosses = edges.popleft(), edges.popleft()
        along_number = {label: i for i, label in enumerate(old_alongs)}
        across_number = {label: i for i, label in enumerate(old_acrosses)}
        alongs: dict[Label, int] = {}
        acrosses: dict[Label, int] = {}
        fillings = [
            _Filling(
                across=acrosses.setdefault(across, len(acrosses)),
                along=alongs.setdefault(along, len(alongs)),
                pair=across_number[old_across] << _bits(old_alongs) | along_number[old_along],
                weight=in_ring[id(weight)],
            )
            for old_along, old_across in site.met
            for along, across, _, weight in site.fillings(old_along, old_across)
        ]
        edges.appendleft(list(alongs))
        edges.append(list(acrosses))
        read_bits = _bits(old_alongs) + _bits(old_acrosses)
        shift = width - read_bits + _bits(edges[0])
        fillings.sort(key=attrgetter("across", "along", "pair"))
        yield _Step(read_bits, fillings, _bits(edges[0]), shift, max(width, shift + _bits(edges[-1])))
        width = shift + _bits(edges[-1])


def _unpack(key: int, edges: Sequence[list[Label]]) -> tuple[Label, ...]:
    labels = []
    for each in edges:
        key, number = divmod(key, 1 << _bits(each))
        labels.append(each[number])
    return tuple(labels)


def _sweep_objects(steps: Sequence[_Step], ring: CommonRing) -> tuple[list[int], list[Element]]:
    """Fractions are scaled to whole numbers at each vertex, and residues stay as they are."""
    has_fractions, denominator = kind_of(ring.one) is Kind.FRACTION, 1
    keys, values = np.zeros(1, np.int64), np.full(1, 1 if has_fractions else ring.one, object)
    for done, step in enumerate(steps):
        report("sweep", done / len(steps))
        scale = math.lcm(*(int(weight.q) for *_, weight in step.fillings)) if has_fractions else 1
        denominator *= scale
        keys = keys.astype(np.int64 if step.key_bits <= KEY_BITS else object, copy=False)
        pairs, rests = keys & (1 << step.read_bits) - 1, keys >> step.read_bits << step.along_bits
        sources = {pair: np.flatnonzero(pairs == pair) for pair in {filling.pair for filling in step.fillings}}
        # Moving objects is slow, so only their places in a pool are sorted. A weight of 1 adds nothing to the pool.
        new_keys, places, pool = [keys[:0]], [np.zeros(0, int)], [values]
        for across, along, pair, weight in step.fillings:
            factor, own = int(weight * scale) if has_fractions else weight, sources[pair]
            new_keys.append(rests[own] | (across << step.shift | along))
            if factor == 1:
                places.append(own)
            else:
                places.append(np.arange(len(own)) + sum(map(len, pool)))
                pool.append(values[own] * factor)
        terms = np.concatenate(pool) if len(pool) > 1 else values
        keys, values = _merge(np.concatenate(new_keys), np.concatenate(places), terms)
    return keys.tolist(), [flint.fmpq(value, denominator) for value in values] if has_fractions else list(values)


def _merge(
    keys: NDArray[np.int64], places: NDArray[np.int64], terms: NDArray[np.object_]
) -> tuple[NDArray[np.int64], NDArray[np.object_]]:
    """Sort the keys, which come in ascending runs, and add the terms that equal ones have at their places."""
    order = np.argsort(keys, kind="stable")
    keys, places = keys[order], places[order]
    is_first = np.ones(len(keys) + 1, bool)
    is_first[1:-1] = keys[1:] != keys[:-1]
    firsts = np.flatnonzero(is_first[:-1])
    sums = terms[places[firsts]]
    # Each round adds one more term to the sums that have it.
    owners = np.flatnonzero(~is_first[1:][firsts])
    later = firsts[owners] + 1
    while len(owners):
        sums[owners] += terms[places[later]]
        more = ~is_first[later + 1]
        owners, later = owners[more], later[more] + 1
    return keys[firsts], sums


def _sweep_in_words(steps: Sequence[_Step], one: flint.nmod) -> tuple[list[int], list[Element]]:
    from cav.lattice.sweep import compiled_loops

    modulus, count = int(one.modulus()), 1
    keys, values = np.zeros(1, np.int64), np.array([int(one)], np.uint64)
    new_keys, new_values = keys[:0], values[:0]
    for done, step in enumerate(steps):
        report("sweep", done / len(steps))
        met = compiled_loops.pairs_met(keys[:count], step.read_bits)
        room = sum(int(met[pair]) for _, _, pair, _ in step.fillings) + 1
        if room > len(new_keys):  # The two pairs of arrays are used in turn, since fresh pages are slow.
            new_keys, new_values = np.empty(2 * room, np.int64), np.empty(2 * room, np.uint64)
        old, count = (keys[:count], values[:count]), 0
        for label in sorted({filling.across for filling in step.fillings}):
            own = sorted((filling for filling in step.fillings if filling.across == label), key=attrgetter("pair"))
            _, alongs, pairs, weights = zip(*own, strict=True)
            firsts = np.searchsorted(pairs, np.arange((1 << step.read_bits) + 1))
            tables = firsts, np.array(alongs), compiled_loops.shoup_table(weights, modulus), np.uint64(modulus)
            count = compiled_loops.fill_vertex(
                *old, step.read_bits, *tables, step.along_bits, label << step.shift, new_keys, new_values, count
            )
        keys, values, new_keys, new_values = new_keys, new_values, keys, values
    return keys[:count].tolist(), [one * value for value in values[:count].tolist()]
