"""Sums of multiples of names, such as n - k + 1, with which the parser compares the terms around an ellipsis."""

from dataclasses import dataclass
from fractions import Fraction

from cav.formulas.tree import NOWHERE, Bound, Index, Node, Numeral, apply, arguments_of


@dataclass(frozen=True)
class Affine:
    constant: Fraction
    coefficients: dict[Node, Fraction]
    """Of names, and of whatever else is no sum or multiple. None of them is 0."""

    @classmethod
    def of(cls, node: Node) -> "Affine":
        if isinstance(node, Numeral):
            return cls(Fraction(node.value), {})
        if terms := arguments_of(node, "add"):
            return sum(map(cls.of, terms[1:]), cls.of(terms[0]))
        if negated := arguments_of(node, "neg"):
            return cls.of(negated[0]) * -1
        factors = arguments_of(node, "mul")
        if len(factors) == 2 and isinstance(factors[0], Numeral):
            return cls.of(factors[1]) * factors[0].value
        return cls(Fraction(0), {node: Fraction(1)})

    def __add__(self, other: "Affine") -> "Affine":
        mine, theirs = self.coefficients, other.coefficients
        sums = {node: mine.get(node, Fraction(0)) + theirs.get(node, 0) for node in mine | theirs}
        return Affine(self.constant + other.constant, {node: each for node, each in sums.items() if each})

    def __mul__(self, factor: int | Fraction) -> "Affine":
        return Affine(
            self.constant * factor, {node: each * factor for node, each in self.coefficients.items() if factor}
        )

    def __sub__(self, other: "Affine") -> "Affine":
        return self + other * -1

    @property
    def is_whole(self) -> bool:
        return all(each.denominator == 1 for each in (self.constant, *self.coefficients.values()))

    def in_names(self) -> "Affine":
        """Return the terms that are constants or multiples of plain names."""
        names: dict[Node, Fraction] = {
            node: each for node, each in self.coefficients.items() if isinstance(node, Bound | Index)
        }
        return Affine(self.constant, names)

    def as_node(self) -> Node:
        terms = [_multiple(node, each) for node, each in self.coefficients.items()]
        if self.constant or not terms:
            terms.append(_multiple(None, self.constant))
        return terms[0] if len(terms) == 1 else apply("add", NOWHERE, *terms)


def _multiple(node: Node | None, factor: Fraction) -> Node:
    size = Numeral(abs(factor.numerator) if factor.denominator == 1 else abs(factor))
    term = size if node is None else node if size.value == 1 else apply("mul", NOWHERE, size, node)
    return apply("neg", NOWHERE, term) if factor < 0 else term
