"""Counting the states of a route without listing them.

The states on a cut are words with a letter for each edge, and here the edges stand as they lie side by side. The words
are held as the paths through a *diagram*: a level of branches for each edge, and from each branch an arrow for each
letter. Where paths are conserved, a branch need only know how many have passed, so the 10^17 states of a 60 x 60 domain
wall take some thousand branches.

A *pass* goes through the levels once, and applies as many nodes as read them in that order, such as a row of a grid. It
*carries* the labels that one node hands to the next. The new diagram is made by the subset construction: a new branch
is the set of (old branch, labels carried) that the new letters so far can have come from. After the pass, the branches
that lead nowhere are dropped, and equal ones are merged.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, pairwise, repeat
from operator import itemgetter
from typing import NamedTuple

from cav.lattice.shapes.labels import Label
from cav.lattice.sweep.cut_step import CutEdge, Labelling, picker
from cav.lattice.sweep.fillings import Site
from cav.lattice.sweep.order import Route

MOST_WORK = 10**7
"""Some seconds. Counting stops after following so many arrows, and then gives lower bounds."""

Level = list[dict[Label, int]]
"""For each branch, the branch of the next level that each letter leads to."""
Origins = frozenset[tuple[int, Labelling]]
Arrows = dict[Label, list[tuple[int, Labelling]]]
"""For each letter, the origins that it leads to."""


class VertexCount(NamedTuple):
    """Lower bounds for one node. They are exact if the labels on one side of it fix what is carried."""

    states: int
    moves: int
    work: int
    site: Site


def counts(route: Route) -> Iterator[VertexCount]:
    """Yield the states that reach each node of a route, and the moves that leave them."""
    current = _Pass([], [])
    for site, following in pairwise(chain(route.sites(), [None])):
        assert site is not None
        wanted = following.step.reads if following else ()
        goes_on = current.can_go_on(site, wanted)
        states, moves = current.apply(site, carried=wanted if goes_on else ())
        if not goes_on:
            current.copy_the_rest()
        yield VertexCount(states, moves, current.work, site)
        current.work = 0
        if not goes_on:
            if not any(current.origins):
                return
            current = _Pass(current.new_edges, _minimize(current.new_levels, current.origins))


class _Pass:
    def __init__(self, edges: list[CutEdge], levels: list[Level]) -> None:
        self._edges, self._levels, self._endings = edges, levels, _endings(levels)
        self._places, self._next = {edge: place for place, edge in enumerate(edges)}, 0
        self._carried: list[CutEdge] = []
        self.new_edges: list[CutEdge] = []
        self.new_levels: list[Level] = []
        self.origins: Sequence[Origins] = [frozenset({(0, ())})]
        """The branches after the last new level."""
        self._words = [1]
        """The number of words that lead to each."""
        self.work = 0

    def can_go_on(self, site: Site, wanted: Sequence[CutEdge]) -> bool:
        """Say whether, after a node, some edges are its own or still lie ahead."""
        places, last = self._places, self._next - 1
        for edge in site.step.reads:
            last = max(last, places.get(edge, -1))
        return all(places.get(edge, -1) > last or edge in site.step.writes for edge in wanted)

    def apply(self, site: Site, carried: Sequence[CutEdge]) -> tuple[int, int]:
        """Apply a node, and make a level of each new edge that is not to be carried. Return the states and moves."""
        step = site.step
        reached = self._read(step.reads)
        as_read = picker(tuple(map(self._carried.index, step.reads)))
        self._carried = list(step.writes)
        leaving = [edge for edge in reversed(step.writes) if edge not in carried]
        # The first new level is made on the way. Without one, the letters of the arrows mean nothing.
        letter_of, others = self._split(leaving[0]) if leaving else (len, tuple)
        ending, branches = self._endings[self._next].__getitem__, []
        known: dict[Labelling, list[tuple[Label, Labelling]]] = {}
        states = moves = work = 0
        for olds_by_labels, words in zip(reached, self._words, strict=False):
            arrows: Arrows = defaultdict(list)
            for held, olds in olds_by_labels.items():
                if (outcomes := known.get(held)) is None:
                    site.met[read := as_read(held)] = None
                    outcomes = known[held] = [(letter_of(new), others(new)) for new, _, _ in site.fillings(read)]
                # The endings of several branches may overlap, so only the most numerous are counted.
                here = words * max(map(ending, olds))
                states, moves = states + here, moves + here * len(outcomes)
                work += len(olds) * (1 + len(outcomes))
                for letter, onwards in outcomes:
                    arrows[letter].extend(zip(olds, repeat(onwards)))
            branches.append(arrows)
            if work > MOST_WORK:  # The caller stops after this node.
                break
        self.work += work
        if leaving:
            self._add_level(leaving[0], branches)
        else:
            self.origins = [frozenset(chain.from_iterable(arrows.values())) for arrows in branches]
        for edge in leaving[1:]:
            self._write_level(edge)
        return states, moves

    def copy_the_rest(self) -> None:
        while self._next < len(self._levels):
            self._copy_level()

    def _read(self, edges: Sequence[CutEdge]) -> Iterator[dict[Labelling, set[int]]]:
        """Go on until all these edges are carried. For each new branch, yield the old ones by the labels carried."""
        level = None
        while len(self._carried) < len(edges):
            if level is not None:
                self._take_up(level)
            while self._edges[self._next] not in edges:
                self._copy_level()
            level = self._levels[self._next]
            self._carried.append(self._edges[self._next])
            self._next += 1
        return map(_by_labels, self.origins, repeat(level))

    def _take_up(self, level: Level) -> None:
        """Carry the letters of a level."""
        taken = []
        for origins in self.origins:
            taken.append(frozenset((child, (*held, a)) for old, held in origins for a, child in level[old].items()))
            self.work += len(taken[-1])
            if self.work > MOST_WORK:
                taken.pop()
                break
        self.origins = taken

    def _split(self, edge: CutEdge) -> tuple[Callable[[Labelling], Label], Callable[[Labelling], Labelling]]:
        """Stop carrying an edge. Return what picks its label from those carried so far, and what picks the others."""
        place = self._carried.index(edge)
        del self._carried[place]
        return itemgetter(place), picker((*range(place), *range(place + 1, len(self._carried) + 1)))

    def _copy_level(self) -> None:
        level, branches = self._levels[self._next], []
        for origins in self.origins:
            arrows = defaultdict(list)
            for old, held in origins:
                for letter, child in level[old].items():
                    arrows[letter].append((child, held))
                self.work += len(level[old])
            branches.append(arrows)
            if self.work > MOST_WORK:
                break
        self._add_level(self._edges[self._next], branches)
        self._next += 1

    def _write_level(self, edge: CutEdge) -> None:
        (letter_of, others), branches = self._split(edge), []
        for origins in self.origins:
            arrows = defaultdict(list)
            for old, held in origins:
                arrows[letter_of(held)].append((old, others(held)))
            branches.append(arrows)
        self._add_level(edge, branches)

    def _add_level(self, edge: CutEdge, branches: Sequence[Arrows]) -> None:
        numbers: dict[Origins, int] = {}
        level: Level = []
        words: dict[int, int] = defaultdict(int)
        for arrows, before in zip(branches, self._words, strict=False):
            level.append(branch := {})
            for letter, targets in arrows.items():
                child = branch[letter] = numbers.setdefault(frozenset(targets), len(numbers))
                words[child] += before
        self.new_edges.append(edge)
        self.new_levels.append(level)
        self.origins, self._words = list(numbers), list(words.values())


def _by_labels(origins: Origins, level: Level | None) -> dict[Labelling, set[int]]:
    """Return the old branches by the labels carried, after taking up the letters of a level, if one is given."""
    found = defaultdict(set)
    for old, held in origins:
        if level is None:
            found[held].add(old)
        else:
            for letter, child in level[old].items():
                found[(*held, letter)].add(child)
    return found


def _endings(levels: list[Level]) -> list[list[int]]:
    """Return the number of words from each branch on, and 1 for the branch after the last level."""
    found = [[1]]
    for level in reversed(levels):
        found.append([sum(map(found[-1].__getitem__, branch.values())) for branch in level])
    return found[::-1]


def _minimize(levels: list[Level], last: Sequence[Origins]) -> list[Level]:
    renamed, reduced = {old: 0 for old, origins in enumerate(last) if origins}, []
    for level in reversed(levels):
        distinct: dict[frozenset[tuple[Label, int]], int] = {}
        alive = [frozenset([(a, renamed[child]) for a, child in each.items() if child in renamed]) for each in level]
        renamed = {old: distinct.setdefault(branch, len(distinct)) for old, branch in enumerate(alive) if branch}
        reduced.append([dict(branch) for branch in distinct])
    return reduced[::-1]
