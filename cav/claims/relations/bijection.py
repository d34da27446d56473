"""Bijections, judged by a perfect matching between two sets that were listed independently."""

import inspect
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import KW_ONLY, dataclass
from typing import Any

from cav.algebra.equality.containers import canonical, moduli_in, separate_copy
from cav.algebra.equality.descriptions import describe
from cav.claims.relations.base import Relation
from cav.claims.relations.equality import equality
from cav.claims.relations.findings import Finding, weakest
from cav.errors import InputError


@dataclass(frozen=True, eq=False)
class Bijection(Relation):
    """`mapping` is a bijection from `domain` onto `codomain`.

    `weights` is a function for each side (or one for both), whose values it must preserve. `inverse` must undo it.
    Each of these functions is given a copy of an element, which it is free to change.

    >>> from itertools import combinations
    >>> from cav import claim
    >>> @claim(k=range(5))
    ... def complement(k):
    ...     def subsets(size):
    ...         return map(frozenset, combinations(range(4), size))
    ...     return Bijection(subsets(k), subsets(4 - k), lambda subset: frozenset(range(4)) - subset)
    >>> complement()
    complement: holds (exact; k=0..4)
    """

    domain: Iterable[object]
    codomain: Iterable[object]
    mapping: Callable[[Any], Any]
    _: KW_ONLY
    weights: tuple[Callable[[Any], Any], Callable[[Any], Any]] | Callable[[Any], Any] | None = None
    inverse: Callable[[Any], Any] | None = None

    def judge(self, variables: object = None) -> Iterator[Finding]:
        import networkx

        # An iterator that has been used cannot be told from an empty one, unless it is a generator.
        perhaps_used = [name for name in ("domain", "codomain") if _may_be_used_up(getattr(self, name))]
        # A generator may yield one list again and again, changed. One iterator given twice is meant as one set.
        left = list(map(separate_copy, self.domain))
        right = left if self.codomain is self.domain else list(map(separate_copy, self.codomain))
        _index_of(left, "domain")
        place = _index_of(right, "codomain")
        if not left and not right:
            return
        if (not left or not right) and (name := "codomain" if left else "domain") in perhaps_used:
            raise InputError(f"the {name} is an iterator with nothing in it: if it was used before, make it a list")
        # Nodes are integers, so that nothing depends on the hash seed. An element of the domain has at most one edge,
        # so the matcher's recursion stays shallow.
        graph = networkx.empty_graph(len(left) + len(right))
        unjoined: dict[int, str] = {}
        findings = [Finding(True, "exact")]
        for i, element in enumerate(left):
            image = self.mapping(separate_copy(element))
            if image is None:
                raise InputError(f"the map gave None for {describe(element)}: is a return missing?")
            j = place.get(key := canonical(image, residues=True))
            if j is None:
                if not unjoined:
                    moduli_in([key, *place])
                unjoined[i] = f"its image {describe(image)} is not in the codomain"
            elif (weight := self._compare_weights(element, right[j])).holds is False:
                unjoined[i] = f"it weighs {weight.witness['left']}, and its image weighs {weight.witness['right']}"
            else:
                findings.append(weight)
                graph.add_edge(i, len(left) + j)
        evidence = weakest(found.evidence for found in findings) or "exact"
        notes = tuple(dict.fromkeys(note for found in findings for note in found.notes))
        matching = networkx.bipartite.hopcroft_karp_matching(graph, top_nodes=range(len(left)))
        lone = next((node for node in graph if node not in matching), None)
        if lone is None:
            failure = self._inverse_failure(left, [right[matching[i] - len(left)] for i in range(len(left))])
        elif lone >= len(left):
            failure = f"missed: nothing is sent to {describe(right[lone - len(left)])}"
        elif lone in unjoined:
            failure = f"Hall violator: {describe(left[lone])} has no partner, since {unjoined[lone]}"
        else:
            (shared,) = graph[lone]
            failure = (
                f"collision, a Hall violator: {describe(left[matching[shared]])} and {describe(left[lone])} "
                f"are both sent to {describe(right[shared - len(left)])}"
            )
        sizes = {"left": f"a set of {len(left)}", "right": f"a set of {len(right)}"}
        if failure:
            yield Finding(False, evidence, sizes | {"difference": failure})
        else:
            undecided = (found for found in findings if found.holds is None)
            yield next(undecided, Finding(True, evidence, notes=notes, instance=sizes))

    def _compare_weights(self, element: object, image: object) -> Finding:
        if self.weights is None:
            return Finding(True, "exact")
        before, after = (self.weights, self.weights) if callable(self.weights) else self.weights
        return equality(before(separate_copy(element)), after(separate_copy(image)))

    def _inverse_failure(self, elements: list[object], images: list[object]) -> str:
        if self.inverse is None:
            return ""
        for element, image in zip(elements, images, strict=True):
            back = self.inverse(separate_copy(image))
            if len(keys := {canonical(back, residues=True), canonical(element, residues=True)}) > 1:
                moduli_in(keys)
                return f"the inverse sends the image of {describe(element)} to {describe(back)}"
        return ""


def _may_be_used_up(elements: Iterable[object]) -> bool:
    if inspect.isgenerator(elements):
        return inspect.getgeneratorstate(elements) != inspect.GEN_CREATED
    return isinstance(elements, Iterator)


def _index_of(elements: list[object], name: str) -> dict[Hashable, int]:
    place: dict[Hashable, int] = {}
    for i, element in enumerate(elements):
        if place.setdefault(canonical(element, residues=True), i) != i:
            raise InputError(f"the {name} lists {describe(element)} twice")
    return place
