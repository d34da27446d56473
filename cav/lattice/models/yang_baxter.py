"""The two sides of the Yang-Baxter equation, and its solutions R.

Three lines cross in pairs, in either order. With each weight written as (west, south, north, east), and summed over k:

    R(a1, a2, k2, k1) A(k1, a3, k3, b1) B(k2, k3, b3, b2) = B(a2, a3, k3, k2) A(a1, k3, b3, k1) R(k1, k2, b2, b1)

Line 1 is the row of A, which starts above line 2, the row of B, and ends below it. Line 3 is vertical. Each side is a
product of three operators on the labels of the lines: a model takes two of them from its inputs to its outputs.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from math import prod

from cav.algebra.arithmetic.kinds import Element, Kind, checked, kind_of
from cav.algebra.linear.fields import decidable
from cav.algebra.linear.null_space import null_space
from cav.algebra.values.common_ring import sum_of_products
from cav.errors import InputError, TooLarge
from cav.lattice.display.galleries import RMatrixList
from cav.lattice.models.model import Model
from cav.lattice.operators.occupations import Occupations, has_many
from cav.lattice.shapes.labels import (
    EAST,
    NORTH,
    WEST,
    Label,
    LabelList,
    Vertex,
    label_text,
    read_labels,
    select_labels,
    vertex_text,
)

Triple = tuple[Label, Label, Label]
"""The labels on the lines 1, 2 and 3."""
Terms = dict[Triple, list[list[Element]]]
"""For each triple that can be reached, the weights on each way to reach it."""

MOST_INPUTS = 10**6
MOST_UNKNOWNS = 10**4


@dataclass(frozen=True)
class Crossing:
    """A model, at the place where two of the lines cross. Lines count from 0 here."""

    name: str
    model: Model
    horizontal: int
    vertical: int
    occupations: Occupations | None = None
    """Gives the vertices for the symbolic labels of line 3."""
    warnings: set[str] = field(default_factory=set)
    _known: dict[tuple[Label, Label], list[tuple[Label, Label, Element]]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not isinstance(self.model, Model):
            raise InputError(f"{self.name} must be a Model, not a {type(self.model).__name__}")
        if self.model._labels.goes_left and self.model.horizontal is None:
            raise InputError(
                f"the paths of {self.name} go up and to the left, so with unbounded horizontal labels the equation has "
                "infinitely many boundaries for each a1, a2 and a3: give it horizontal="
            )
        self.model._check_direction()

    def labels_on(self, line: int) -> LabelList | None:
        return self.model._labels.horizontal if line == self.horizontal else self.model._labels.vertical

    def outputs(self, west: Label, south: Label) -> list[tuple[Label, Label, Element]]:
        """Return east, north and the weight of each vertex with these labels on the west and the south."""
        if (west, south) not in self._known and self.occupations and has_many(south):
            self._known[west, south] = self.occupations.outputs(self.model._rule_at(0, 0), west, south)
        if (west, south) not in self._known:
            entering = self.model.horizontal if self.model._labels.goes_left else [west]
            self._known[west, south] = [
                (vertex[EAST], vertex[NORTH], checked(f"the weight {self.name}{vertex_text(vertex)}", weight))
                for label in entering or ()
                for vertex, weight in self._vertices_from(label, south).items()
                if vertex[WEST] == west
            ]
        return self._known[west, south]

    def _vertices_from(self, horizontal: Label, south: Label) -> dict[Vertex, Element]:
        vertices, is_certain = self.model._uniform_vertices(horizontal, south)
        if not is_certain:
            self.warnings.add(f"{self.name} reads its position, and was taken as it is in the first rows and columns")
        if vertices is None:
            raise InputError(
                f"the weights of {self.name} depend on the position, and the Yang-Baxter equation needs a model "
                "with one parameter for all rows and columns"
            )
        if any(kind_of(weight) is Kind.BALL for weight in vertices.values()):
            raise InputError(f"{self.name} has balls as weights, and the Yang-Baxter equation needs exact ones")
        return vertices


class Equation:
    """The crossings of the three lines, and the labels that may enter each line.

    `labels` are those of the unbounded lines. If no line is unbounded, they select among the labels of the `lines`.
    """

    def __init__(
        self, crossings: Sequence[Crossing], labels: Iterable[Label] | None, lines: Sequence[int] = (0, 1, 2)
    ) -> None:
        self._crossings = crossings
        self._on_line = [[each for each in crossings if line in (each.horizontal, each.vertical)] for line in range(3)]
        self._bounded = [all(each.labels_on(line) for each in self._on_line[line]) for line in range(3)]
        given = None if labels is None else read_labels("labels", labels)
        self.input_labels = [self._input_labels(line, given) for line in range(3)]
        self.cut_off = [line + 1 for line in range(3) if not any(each.labels_on(line) for each in self._on_line[line])]
        """The lines, from 1, on which only some of the labels enter."""
        if given and not self.cut_off:
            for line, kept in zip(lines, select_labels(given, [self.input_labels[i] for i in lines]), strict=True):
                if len(kept) < len(self.input_labels[line]):
                    self.input_labels[line] = list(kept)
                    self.cut_off.append(line + 1)
        if prod(map(len, self.input_labels)) > MOST_INPUTS:
            raise TooLarge(f"the labels can enter in more than {MOST_INPUTS} ways, which is the limit")

    @property
    def warnings(self) -> list[str]:
        return [warning for each in self._crossings for warning in each.warnings]

    def inputs(self) -> Iterator[Triple]:
        return product(*self.input_labels)

    def terms(self, start: Triple, order: Iterable[Crossing]) -> Terms:
        """Pass labels through some crossings."""
        reached: Terms = {start: [[]]}
        for crossing in order:
            following: Terms = defaultdict(list)
            for triple, ways in reached.items():
                for east, north, weight in self._outputs(crossing, triple):
                    changed = list(triple)
                    changed[crossing.horizontal], changed[crossing.vertical] = east, north
                    following[changed[0], changed[1], changed[2]] += [[*way, weight] for way in ways]
            reached = following
        return reached

    def _outputs(self, crossing: Crossing, triple: Triple) -> list[tuple[Label, Label, Element]]:
        for line in (crossing.horizontal, crossing.vertical):
            known = crossing.labels_on(line)
            if known is not None and triple[line] not in known:
                if self._bounded[line]:
                    return []
                raise InputError(
                    f"the label {label_text(triple[line])} arises on line {line + 1}, but {crossing.name} does not "
                    "have it. The inner labels must not be cut off: leave those of all three models unbounded, and "
                    "give labels= here"
                )
        return crossing.outputs(triple[crossing.horizontal], triple[crossing.vertical])

    def _input_labels(self, line: int, given: LabelList | None) -> list[Label]:
        crossings = self._on_line[line]
        lists = [known for each in crossings if (known := each.labels_on(line))]
        names = " and ".join(each.name for each in crossings)
        if len(lists) == 2 and lists[0].keys().isdisjoint(lists[1]):
            raise InputError(f"{names} share line {line + 1}, but have no label on it in common")
        if not lists and given is None:
            raise InputError(f"line {line + 1} has unbounded labels in {names}: list those to try, as labels=range(3)")
        found = [label for known in lists for label in known] or list(given or ())
        for each in crossings:
            if each.labels_on(line) is None:
                found = [each.model._labels.read(label, is_horizontal=line == each.horizontal) for label in found]
        return list(dict.fromkeys(found))


def crossings(A: Model, B: Model, occupations: Occupations | None = None) -> tuple[Crossing, Crossing]:
    return Crossing("A", A, 0, 2, occupations), Crossing("B", B, 1, 2, occupations)


def occupations_of(R: Model, A: Model, B: Model) -> Occupations | None:
    """Return the labels of line 3, if they are unbounded and those of the other lines are not."""
    if not all(isinstance(model, Model) for model in (R, A, B)) or not (A.horizontal and B.horizontal):
        return None
    return None if A.vertical or B.vertical else Occupations([A._labels, B._labels])


def both_sides(
    R: Model, A: Model, B: Model, labels: Iterable[Label] | Occupations | None
) -> tuple[Equation, dict[tuple[Triple, Triple], tuple[Element, Element]]]:
    """Return the two sums for each (a1, a2, a3), (b1, b2, b3) at which either has a term."""
    occupations = labels if isinstance(labels, Occupations) else None
    order = (Crossing("R", R, horizontal=0, vertical=1), *crossings(A, B, occupations))
    equation = Equation(order, [0] if isinstance(labels, Occupations) else labels)
    for souths in occupations.rounds() if occupations else [equation.input_labels[2]]:
        equation.input_labels[2] = souths
        sums: dict[tuple[Triple, Triple], tuple[Element, Element]] = {}
        for start in equation.inputs():
            left, right = equation.terms(start, order), equation.terms(start, reversed(order))
            for end in left | right:
                sums[start, end] = sum_of_products(left.get(end, []), right.get(end, []))
    return equation, sums


def r_matrices(A: Model, B: Model, labels: Iterable[Label] | None = None) -> list[Model]:
    """Return a basis of the solutions R of the Yang-Baxter equation for A and B. It is empty if only R = 0 is one.

    The equation is linear in R, and is solved exactly over the rational functions in the variables. Special values of
    those may have more solutions. The first weight of each R is 1.

    The horizontal labels must be finitely many. `labels` lists the vertical ones that enter, and the result then solves
    those equations only. It is needed if they are unbounded.

    >>> from cav.algebra import indeterminates
    >>> from cav.lattice import six_vertex
    >>> x, y = indeterminates("x y")
    >>> (R,) = r_matrices(six_vertex(a=1 + x, b=x), six_vertex(a=1 + y, b=y))
    >>> R.weight(0, 0, 0, 0), R.weight(1, 0, 0, 1), R.weight(1, 0, 1, 0)
    (1, (x - y)/(x - y + 1), 1/(x - y + 1))
    >>> r_matrices(six_vertex(a=1 + x, b=x), six_vertex(a=2 + y, b=y))
    []
    """
    first, second = crossings(A, B)
    if A.horizontal is None or B.horizontal is None:
        raise InputError("r_matrices needs models with finitely many horizontal labels: give them horizontal=")
    if (len(A.horizontal) * len(B.horizontal)) ** 2 > MOST_UNKNOWNS:
        raise TooLarge(f"R would have more than {MOST_UNKNOWNS} unknown weights, which is the limit")
    equation = Equation([first, second], labels, lines=[2])
    pairs = list(product(A.horizontal, B.horizontal))
    vertices = [(west, south, north, east) for west, south in pairs for east, north in pairs]
    number = {vertex: i for i, vertex in enumerate(vertices)}

    def products(start: Triple, order: Sequence[Crossing]) -> Iterator[tuple[Triple, Element]]:
        for end, ways in equation.terms(start, order).items():
            yield end, sum(prod(map(decidable, way)) for way in ways)

    # The coefficient of each unknown in the left side minus the right side, for each boundary.
    forms: dict[tuple[Triple, Triple], dict[int, Element]] = defaultdict(lambda: defaultdict(int))
    for one, two, three in equation.inputs():
        for end, value in products((one, two, three), [first, second]):  # Here `one` and `two` are k1 and k2.
            for a1, a2 in pairs:
                forms[(a1, a2, three), end][number[a1, a2, two, one]] += value
        for (k1, k2, b3), value in products((one, two, three), [second, first]):
            for b1, b2 in pairs:
                forms[(one, two, three), (b1, b2, b3)][number[k1, k2, b2, b1]] -= value
    return RMatrixList(
        Model({vertices[i]: weight for i, weight in solution.items()}, horizontal=A.horizontal, vertical=B.horizontal)
        for solution in null_space(forms.values(), len(vertices))
    )
