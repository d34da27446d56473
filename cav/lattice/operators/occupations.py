"""All occupation numbers at once: the unbounded vertical labels as finitely many plain and symbolic ones."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any

from cav.algebra.arithmetic.kinds import Value
from cav.algebra.values.residues import Unsuitable
from cav.errors import InputError, TooLarge
from cav.lattice.operators.symbolic_counts import CountSymbols, SymbolicCount, as_function, function_of, offset_of
from cav.lattice.operators.unknowns import Unanswerable, Unknown, call_watched
from cav.lattice.shapes.colors import ColorCounts
from cav.lattice.shapes.labels import MOST_LABELS, Label, Labels, Vertex, vertex_text
from cav.lattice.shapes.vertex_weights import unchecked
from cav.lattice.shapes.wiring import ModelRule

Output = tuple[Label, Label, Value]
"""The east label, the north label and the weight of a vertex."""
CROSS_CHECKS = (0, 1, 6)
"""A symbolic weight is compared with the plain one at so many paths above the threshold."""
MORE_PATHS = (1, 2, 4, 8, 16, 32)
"""A witness is sought with up to so many paths above the threshold."""


@dataclass(frozen=True)
class Many:
    """The number of paths m + offset, for any m from the threshold on. Each color has an m of its own."""

    offset: int


def has_many(label: Label) -> bool:
    return any(type(count) is Many for count in _counts(label))


class Occupations:
    """The vertical labels of some models, which count paths without bound. Their horizontal labels are listed."""

    def __init__(self, rules: list[Labels]) -> None:
        colors = {rule.colors if isinstance(rule, ColorCounts) else None for rule in rules}
        self._colors = max(colors, key=lambda count: count or 0)
        example = str([(n,) * self._colors for n in (0, 1)]) if self._colors else "range(3)"
        self._advice = f"list the labels to try, as labels={example}"
        if len(colors) > 1 or any(rule.vertical for rule in rules):
            raise InputError(f"the vertical labels are unbounded, and of more than one kind: {self._advice}")
        self.symbols = CountSymbols()

    def rounds(self) -> Iterator[list[Label]]:
        """Yield labels that cover all, and do so again as long as their use has raised the threshold."""
        threshold = 0
        while threshold < self.symbols.threshold:
            threshold = self.symbols.threshold
            yield self._labels([*range(threshold), Many(0)])

    def plain_labels(self) -> Iterator[list[Label]]:
        """Yield longer and longer lists of plain labels, in which to look for a witness."""
        for more in MORE_PATHS:
            if (count := self.symbols.threshold + more) ** (self._colors or 1) <= MOST_LABELS:
                yield self._labels(list(range(count)))

    def note(self) -> str:
        return f"all numbers of paths: those below {self.symbols.threshold} one by one, and the others by a symbol"

    def no_witness(self) -> str:
        return f"the sides differ for a symbolic number of paths, but no witness was found: {self._advice}"

    def outputs(self, rule: ModelRule, west: Label, south: Label) -> list[Output]:
        """Return the vertices with these labels, where the south one has `Many`."""
        try:
            found = [(vertex, self._weight(rule, vertex)) for vertex in self._vertices(rule.labels, west, south)]
            for vertex, weight in found:
                self._cross_check(rule, vertex, weight)
        except Unanswerable as refusal:
            raise InputError(
                f"there is no proof for all numbers of paths, since a weight uses {refusal}: {self._advice}"
            ) from None
        return [(east, north, weight) for (_, _, north, east), weight in found if weight != 0]

    def _labels(self, counts: list[Label]) -> list[Label]:
        if len(counts) ** (self._colors or 1) > MOST_LABELS:
            raise TooLarge(f"a proof needs more than {MOST_LABELS} vertical labels, which is the limit: {self._advice}")
        return list(product(counts, repeat=self._colors)) if self._colors else counts

    def _vertices(self, labels: Labels, west: Label, south: Label) -> list[Vertex]:
        """Ask the law of conservation, whose comparisons raise the threshold as those of a weight do."""
        entering = labels.horizontal if labels.goes_left else [west]
        found = [vertex for label in entering or () for vertex in labels.vertices_from(label, self._symbolic(south))]
        return [(west, south, _hashable(north), east) for first, _, north, east in found if first == west]

    def _symbolic(self, label: Label) -> Label:
        counts = [self.symbols.count(i, n.offset) if type(n) is Many else n for i, n in enumerate(_counts(label))]
        return _label_like(label, counts)

    def _weight(self, rule: ModelRule, vertex: Vertex) -> Value:
        west, south, north, east = vertex
        row, column = Unknown(), Unknown()
        arguments = west, self._symbolic(south), self._symbolic(north), east, row, column
        try:
            return function_of(call_watched(lambda: unchecked(rule.weight)(*arguments)))
        except Unanswerable:
            if row.was_refused or column.was_refused:
                raise Unanswerable("its row or its column") from None
            raise
        except Unsuitable:
            raise
        except Exception as error:
            raise Unanswerable(f"something that fails for a symbolic label ({type(error).__name__}: {error})") from None

    def _cross_check(self, rule: ModelRule, vertex: Vertex, weight: Value) -> None:
        west, south, north, east = vertex
        for more in CROSS_CHECKS:
            paths = [self.symbols.threshold + more * (i + 1) for i in range(self._colors or 1)]
            plain = west, _plain(south, paths), _plain(north, paths), east
            if as_function(rule.weight(*plain, 0, 0)) != self.symbols.value_at(weight, paths):
                raise Unanswerable(f"something that gives another value at {vertex_text(plain)} than for a symbol")


def _counts(label: Label) -> tuple[Any, ...]:
    return label if type(label) is tuple else (label,)


def _label_like(label: Label, counts: list[Any]) -> Label:
    return tuple(counts) if type(label) is tuple else counts[0]


def _hashable(label: Label) -> Label:
    return _label_like(label, [Many(offset_of(n)) if type(n) is SymbolicCount else n for n in _counts(label)])


def _plain(label: Label, paths: list[int]) -> Label:
    return _label_like(
        label, [m + n.offset if type(n) is Many else n for m, n in zip(paths, _counts(label), strict=True)]
    )
