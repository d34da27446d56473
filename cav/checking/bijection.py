"""Bijections, judged by a perfect matching between two sets that were listed independently."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import KW_ONLY, dataclass
from typing import Any

from cav.algebra.compare import canonical, describe
from cav.checking.relations import Equal, Finding, Relation, weakest
from cav.checking.variables import Variables
from cav.errors import InputError


@dataclass(frozen=True, eq=False)
class Bijection(Relation):
    """`mapping` is a bijection from `domain` onto `codomain`.

    `weights` is a function for each side (or one for both), whose values it must preserve. `inverse` must undo it.
    """

    domain: Iterable[Any]
    codomain: Iterable[Any]
    mapping: Callable[[Any], Any]
    _: KW_ONLY
    weights: tuple[Callable[[Any], Any], Callable[[Any], Any]] | Callable[[Any], Any] | None = None
    inverse: Callable[[Any], Any] | None = None

    def judge(self, variables: Variables) -> Iterator[Finding]:
        import networkx

        left, right = list(self.domain), list(self.codomain)
        _numbered(left, "domain")
        place = _numbered(right, "codomain")
        if not left and not right:
            return
        # Nodes are integers, so that nothing depends on the hash seed. An element of the domain has at most one edge,
        # so the matcher's recursion stays shallow.
        graph = networkx.empty_graph(len(left) + len(right))
        unjoined: dict[int, str] = {}
        findings = [Finding(True, "exact")]
        for i, element in enumerate(left):
            image = self.mapping(element)
            if image is None:
                raise InputError(f"the map gave None for {describe(element)}: is a return missing?")
            j = place.get(canonical(image))
            if j is None:
                unjoined[i] = f"its image {describe(image)} is not in the codomain"
            elif (weight := self._weighed(element, right[j], variables)).holds is False:
                unjoined[i] = f"it weighs {weight.witness['left']}, and its image weighs {weight.witness['right']}"
            else:
                findings.append(weight)
                graph.add_edge(i, len(left) + j)
        evidence = weakest(found.evidence for found in findings) or "exact"
        matching = networkx.bipartite.hopcroft_karp_matching(graph, top_nodes=range(len(left)))
        lone = next((node for node in graph if node not in matching), None)
        if lone is None:
            failure = self._not_inverted(left, [right[matching[i] - len(left)] for i in range(len(left))])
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
        if failure:
            witness = {"left": f"a set of {len(left)}", "right": f"a set of {len(right)}", "difference": failure}
            yield Finding(False, evidence, witness)
        else:
            yield next((found for found in findings if found.holds is None), Finding(True, evidence))

    def _weighed(self, element: Any, image: Any, variables: Variables) -> Finding:
        if self.weights is None:
            return Finding(True, "exact")
        before, after = (self.weights, self.weights) if callable(self.weights) else self.weights
        return next(Equal(before(element), after(image)).judge(variables))

    def _not_inverted(self, elements: list[Any], images: list[Any]) -> str:
        for element, image in zip(elements, images, strict=True):
            if self.inverse and canonical(back := self.inverse(image)) != canonical(element):
                return f"the inverse sends the image of {describe(element)} to {describe(back)}"
        return ""


def _numbered(elements: list[Any], name: str) -> dict[Hashable, int]:
    place: dict[Hashable, int] = {}
    for i, element in enumerate(elements):
        if place.setdefault(canonical(element), i) != i:
            raise InputError(f"the {name} lists {describe(element)} twice")
    return place
