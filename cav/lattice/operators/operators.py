"""Operators: sums of products of rows, with no fixed number of columns."""

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from typing import NoReturn

from cav.algebra.arithmetic.kinds import Value, is_plain_zero, whole_number
from cav.algebra.equality.descriptions import describe
from cav.algebra.linear.fields import ratio
from cav.algebra.values.common_ring import sum_of_products
from cav.errors import InputError, TooLarge
from cav.lattice.operators.entries import Stack, entry_of
from cav.lattice.operators.matrices import OperatorMatrix
from cav.lattice.operators.rows import OperatorRow, read_vertical
from cav.lattice.operators.scalars import read_scalar
from cav.lattice.operators.sectors import matrix_of, sector
from cav.lattice.shapes.labels import Label
from cav.lattice.shapes.sides import LONGEST_SIDE

MOST_TERMS = 10_000


@dataclass(frozen=True, eq=False, repr=False)
class Operator:
    """A sum of products of rows, as `Model.row` gives them. It takes south labellings to north ones, at any width.

    `P @ Q` puts P above Q. `+`, `-`, `**` and products with a scalar mean what they do on paper, and in a sum a scalar
    stands for its multiple of the identity. `EveryWidth` states that two operators are equal.

    >>> from cav.lattice import six_vertex
    >>> B = six_vertex().row(west=1, east=0)
    >>> (B**3).entry(south=[0, 0, 0], north=[1, 1, 1])
    7
    """

    _terms: Mapping[Stack, Value]
    _rows: tuple[OperatorRow, ...]
    """All that it was made of. They give the identity and 0 their labels."""

    __array_ufunc__ = None  # So that NumPy's numbers leave a product to this class.

    def entry(self, *, south: Iterable[Label], north: Iterable[Label]) -> Value:
        """Return the partition function of the rows, with these labels below and above them, from the west."""
        below, above = self._read_labelling("south", south), self._read_labelling("north", north)
        if len(below) != len(above):
            raise InputError(f"south= has {len(below)} labels, but north= has {len(above)}")
        self._check_width(len(below))
        return entry_of(self._terms, below, above)

    def matrix(self, columns: int, paths: int | None = None) -> OperatorMatrix:
        """Return the exact matrix on all labellings of so many columns, or on those with so many paths.

        With `paths`, the operator must keep the number of paths.
        """
        self._check_width(columns := whole_number("the number of columns", columns))
        paths = None if paths is None else whole_number("paths=", paths, 0)
        return matrix_of(self._terms, sector(self._rows, columns, paths))

    def __matmul__(self, other: "Operator") -> "Operator":
        if not isinstance(other, Operator):
            raise InputError(f"@ puts one operator above another, and not above the type {type(other).__name__}")
        if len(self._terms) * len(other._terms) > MOST_TERMS:
            raise TooLarge(f"the product has more than {MOST_TERMS} terms, which is the limit: multiply the matrices")
        pairs = [(upper + lower, [a, b]) for upper, a in self._terms.items() for lower, b in other._terms.items()]
        return self._collect(pairs, other)

    def __pow__(self, exponent: int) -> "Operator":
        exponent = whole_number("the power of an operator", exponent, 0)
        if exponent * max(map(len, self._terms), default=0) > LONGEST_SIDE:
            raise TooLarge(f"the power has more than {LONGEST_SIDE} rows, which is the limit")
        if exponent < 2:
            return self if exponent else self._as_operator(1)
        half = self ** (exponent // 2)
        return half @ half @ self if exponent % 2 else half @ half

    def __add__(self, other: "Operator | Value") -> "Operator":
        other = self._as_operator(other)
        return self._collect([(stack, [c]) for each in (self, other) for stack, c in each._terms.items()], other)

    def __sub__(self, other: "Operator | Value") -> "Operator":
        return self + -self._as_operator(other)

    def __rsub__(self, other: Value) -> "Operator":
        return self._as_operator(other) - self

    def __neg__(self) -> "Operator":
        return self * -1

    def __mul__(self, factor: Value) -> "Operator":
        if isinstance(factor, Operator):
            raise InputError("the product of two operators is written P @ Q, with P above Q")
        return self @ self._as_operator(factor)

    def __truediv__(self, divisor: Value) -> "Operator":
        return self @ self._as_operator(ratio(1, read_scalar("a divisor", divisor)))

    __radd__, __rmul__ = __add__, __mul__

    def __eq__(self, other: object) -> NoReturn:
        raise InputError("operators have no width, so they are compared by EveryWidth(P, Q), or by their matrices")

    def __hash__(self) -> int:
        return id(self)

    def __repr__(self) -> str:
        def text(stack: Stack, factor: Value) -> str:
            rows = " @ ".join(f"row({row.ends_text})" for row in stack) or "identity"
            return rows if type(factor) is int and factor == 1 else f"({describe(factor)}) * {rows}"

        whole = " + ".join(map(text, self._terms, self._terms.values())) or "0"
        return f"<operator {describe(whole)}>"

    def _as_operator(self, value: "Operator | Value") -> "Operator":
        if isinstance(value, Operator):
            return value
        return self._collect([((), [read_scalar("a scalar beside an operator", value)])], self)

    def _collect(self, terms: list[tuple[Stack, list[Value]]], other: "Operator") -> "Operator":
        """Add up the factors of equal stacks, each given as a product, and leave out those that are 0."""
        products: dict[Stack, list[list[Value]]] = {}
        for stack, factors in terms:
            products.setdefault(stack, []).append(factors)
        sums = {stack: sum_of_products(each)[0] for stack, each in products.items()}
        kept = {stack: factor for stack, factor in sums.items() if not is_plain_zero(factor)}
        return Operator(kept, tuple(dict.fromkeys(self._rows + other._rows)))

    def _read_labelling(self, name: str, labels: Iterable[Label]) -> list[Label]:
        if not isinstance(labels, Iterable) or isinstance(labels, Set | Mapping):
            raise InputError(f"{name}= must list a label for each column, and not be {describe(labels)}")
        try:
            return [read_vertical(self._rows, label) for label in labels]
        except InputError as error:
            raise type(error)(f"in {name}=, {error}") from None

    def _check_width(self, columns: int) -> None:
        if columns < 1:
            raise InputError("an operator acts on at least one column")
        if columns > LONGEST_SIDE:
            raise TooLarge(f"{columns} columns are past the limit of {LONGEST_SIDE}")
        for row in self._rows:
            if row.model.size[1] not in (None, columns):
                raise InputError(f"a model has parameters for {row.model.size[1]} columns, and not for {columns}")
