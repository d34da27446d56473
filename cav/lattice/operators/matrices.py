"""The exact matrix of an operator, whose rows and columns are named by labellings."""

import operator
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

from cav.algebra.arithmetic.kinds import Kind, Value, kind_of, whole_number
from cav.algebra.equality.compare import compare
from cav.algebra.equality.containers import ComparedByEntries
from cav.algebra.equality.descriptions import describe
from cav.algebra.linear import dense
from cav.algebra.linear.fields import ratio
from cav.algebra.values.common_ring import sum_of_products
from cav.algebra.values.operands import Operation
from cav.errors import InputError
from cav.lattice.operators.scalars import read_scalar
from cav.lattice.shapes.labels import Label, label_text

SideLabels = tuple[Label, ...]
"""The labels on the vertical edges of a row, from the west."""
MOST_SHOWN = 16


@dataclass(frozen=True, eq=False, repr=False)
class OperatorMatrix(ComparedByEntries):
    """An exact matrix, as `Operator.matrix` returns it. It has `@`, `**`, `+`, `-`, and `*` and `/` by a scalar.

    `basis` lists the labellings. `matrix[north, south]` is an entry, and `rows[i][j]` is that for the north labelling
    `basis[i]` and the south labelling `basis[j]`. In a sum and in `Equal`, a scalar is its multiple of the identity.

    >>> from cav.lattice import PERIODIC, six_vertex
    >>> T = six_vertex(2, 3, 5).row(PERIODIC).matrix(2, paths=1)
    >>> T.basis, T[(1, 0), (0, 1)], (T**2).trace()
    (((0, 1), (1, 0)), 25, 1538)
    """

    basis: tuple[SideLabels, ...]
    rows: tuple[tuple[Value, ...], ...]

    __array_ufunc__ = None  # So that NumPy's numbers leave a product to this class.

    def __getitem__(self, key: tuple[Sequence[Label], Sequence[Label]]) -> Value:
        if not (isinstance(key, tuple) and len(key) == 2 and all(isinstance(each, list | tuple) for each in key)):
            raise InputError("an entry is matrix[north, south], with two labellings of .basis. See also .rows")
        for labelling in key:
            if tuple(labelling) not in self.basis:
                raise InputError(f"{label_text(labelling)} is not in the basis of this matrix")
        north, south = (self.basis.index(tuple(labelling)) for labelling in key)
        return self.rows[north][south]

    def trace(self) -> Value:
        """Return the sum of the diagonal. For a product of periodic rows, that is Z of the torus."""
        return sum_of_products([[row[i]] for i, row in enumerate(self.rows)])[0]

    def charpoly(self, variable: Value) -> Value:
        """Return the determinant of `variable` minus the matrix. Any value may stand for the variable."""
        return dense.characteristic_polynomial(self.rows, read_scalar("the variable", variable))

    def eigenvectors(self, value: Value) -> list[dict[SideLabels, Value]]:
        """Return a basis of the vectors v with matrix v = value v. The first non-zero entry of each is 1.

        The list is empty if the value is no eigenvalue. Special values of the variables may have more eigenvectors.
        """
        vectors = dense.kernel((self - read_scalar("the eigenvalue", value)).rows)
        return [dict(zip(self.basis, vector, strict=True)) for vector in vectors]

    def __matmul__(self, other: "OperatorMatrix") -> "OperatorMatrix":
        return self._with(dense.matrix_product(self.rows, self._rows_of(other)))

    def __pow__(self, exponent: int) -> "OperatorMatrix":
        exponent = whole_number("the power of a matrix", exponent, 0)
        if exponent < 2:
            return self if exponent else self * 0 + 1
        half = self ** (exponent // 2)
        return reduce(operator.matmul, [half, half, self] if exponent % 2 else [half, half])

    def __mul__(self, factor: Value) -> "OperatorMatrix":
        if isinstance(factor, OperatorMatrix):
            raise InputError("the product of two matrices is written with @")
        return self._with(dense.entrywise(operator.mul, self.rows, self._filled(factor, factor)))

    def __truediv__(self, divisor: Value) -> "OperatorMatrix":
        return self.__mul__(ratio(1, read_scalar("a divisor", divisor)))

    def __add__(self, other: Value) -> "OperatorMatrix":
        return self._combine(operator.add, other)

    def __sub__(self, other: Value) -> "OperatorMatrix":
        return self._combine(operator.sub, other)

    def __rsub__(self, other: Value) -> "OperatorMatrix":
        return self._combine(lambda a, b: b - a, other)

    def __neg__(self) -> "OperatorMatrix":
        return self * -1

    __radd__, __rmul__ = __add__, __mul__

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, OperatorMatrix) and kind_of(other) is Kind.OTHER:
            return NotImplemented
        if (is_equal := compare(self, other).equal) is None:
            raise InputError("it is not known whether these matrices are equal: Equal says why")
        return is_equal

    def __hash__(self) -> int:
        return hash(frozenset(self.basis))

    def __repr__(self) -> str:
        return f"<matrix on {len(self.basis)} labellings>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """IPython calls this."""
        printer.text(str(self))

    def __str__(self) -> str:
        """A small matrix is a table, with the north labelling before each row."""
        if len(self.basis) > MOST_SHOWN:
            return repr(self)
        cells = [[label_text(north), *map(describe, row)] for north, row in zip(self.basis, self.rows, strict=True)]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        return "\n".join("  ".join(map(str.rjust, row, widths)) for row in cells)

    def _entries_beside(self, other: object) -> Iterator[tuple[str, object, Value, Value]]:
        if not isinstance(other, OperatorMatrix) and kind_of(other) is Kind.OTHER:
            raise InputError(
                f"a matrix is compared with a matrix or a scalar, and not the type {type(other).__name__}. Its .rows "
                "can be compared with lists"
            )
        if isinstance(other, OperatorMatrix) and set(other.basis) != set(self.basis):
            yield "field", "basis", set(self.basis), set(other.basis)
            return
        for north, row, other_row in zip(self.basis, self.rows, self._as_rows(other), strict=True):
            words = f"north = {label_text(list(north))}, south ="
            for south, own, others in zip(self.basis, row, other_row, strict=True):
                yield words, list(south), own, others

    def _combine(self, operation: Operation, other: Value) -> "OperatorMatrix":
        return self._with(dense.entrywise(operation, self.rows, self._as_rows(other)))

    def _as_rows(self, other: Value) -> dense.DenseRows:
        """A scalar stands for its multiple of the identity."""
        return self._rows_of(other) if isinstance(other, OperatorMatrix) else self._filled(other, 0)

    def _filled(self, diagonal: Value, elsewhere: Value) -> dense.DenseRows:
        on, off = (read_scalar("a scalar", each) for each in (diagonal, elsewhere))
        return [[on if i == j else off for j in range(len(self.basis))] for i in range(len(self.basis))]

    def _rows_of(self, other: object) -> dense.DenseRows:
        """Two models may list their labels in different orders. The result is in the order of this basis."""
        if not isinstance(other, OperatorMatrix) or set(other.basis) != set(self.basis):
            raise InputError("both sides must be matrices on one basis, with the same labels, columns and paths")
        if other.basis == self.basis:
            return other.rows
        place = {labelling: i for i, labelling in enumerate(other.basis)}
        order = [place[labelling] for labelling in self.basis]
        return [[other.rows[i][j] for j in order] for i in order]

    def _with(self, rows: dense.DenseRows) -> "OperatorMatrix":
        return OperatorMatrix(self.basis, tuple(map(tuple, rows)))
