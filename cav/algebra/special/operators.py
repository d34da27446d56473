"""Operators that permute the variables of a value."""

from collections.abc import Iterable, Sequence, Set

from cav.algebra.arithmetic import rings, sizes
from cav.algebra.arithmetic.kinds import FROM_SYMPY, FUNCTIONS, RATIONALS, Kind, Value, checked, kind_of, whole_number
from cav.algebra.equality.descriptions import describe
from cav.algebra.special.arguments import as_alphabet, is_list
from cav.algebra.values.names import is_variable
from cav.algebra.values.polynomials import as_value
from cav.algebra.values.series.coefficient_lists import split_series
from cav.errors import InputError


def divided_difference(f: Value, x: Iterable[Value], i: int) -> Value:
    """Return (f - s_i f)/(x_i - x_(i+1)), where s_i exchanges those two variables, and i counts from 1.

    f is a polynomial or a rational function, and x lists variables. See Macdonald, Notes on Schubert polynomials.

    >>> from cav.algebra import indeterminates
    >>> x = indeterminates("x", 3)
    >>> divided_difference(x[0] ** 2 * x[1], x, 1), divided_difference(1 / x[1], x, 2)
    (x1*x2, -1/(x2*x3))
    """
    f, variables = _arguments("divided_difference", f, as_alphabet("x", x, is_symmetric=False))
    if (i := whole_number("i", i, least=1)) >= len(variables):
        raise InputError(f"the divided difference {i} needs x1 to x{i + 1}, not {len(variables)} x")
    a, b = variables[i - 1 : i + 1]
    return in_lowest_terms((f - _exchange(f, a, b)) / (a - b))


def symmetrize(f: Value, x: Iterable[Value]) -> Value:
    """Return the sum of f over all permutations of the variables x. It is not divided by their number.

    f is a polynomial or a rational function. Macdonald defines the Hall-Littlewood polynomials so, in chapter III of
    Symmetric functions and Hall polynomials.

    >>> from cav.algebra import indeterminates
    >>> x = indeterminates("x", 3)
    >>> symmetrize(x[0], x), symmetrize(x[0] ** 2 / (x[0] - x[1]), x[:2])
    (2*x1 + 2*x2 + 2*x3, x1 + x2)
    """
    f, variables = _arguments("symmetrize", f, x)
    # The transpositions (j k), with the identity, represent the cosets of S_(k-1) in S_k.
    for k, last in enumerate(variables):
        sizes.require_bytes((k + 1) * rings.size_of(f) * (sizes.TERM_BYTES + len(variables)), "the symmetrization")
        f = in_lowest_terms(sum((_exchange(f, earlier, last) for earlier in variables[:k]), f))
    return f


def variables_to_permute(use: str, x: Iterable[Value], *values: Value) -> list[Value]:
    """Return x as a list of distinct variables. A point cannot be permuted, so a residue asks for an exact run."""
    if not (is_list(x) or isinstance(x, Set)):
        raise InputError(f"x must list the variables that {use} permutes")
    variables = list(x)
    for value in (*values, *variables):
        if kind_of(value) is Kind.RESIDUE:
            value.refuse(use)
        if kind_of(value) is Kind.POWER_SERIES and kind_of(value.ring.residue) is Kind.RESIDUE:
            value.ring.residue.refuse(use)
    if len(set(map(_name, variables))) < len(variables):
        raise InputError("x names a variable twice")
    if any(kind_of(value) is Kind.POWER_SERIES and value.ring.name in map(str, variables) for value in values):
        raise InputError(f"{use} cannot permute the variable of a series")
    return variables


def as_expressions(f: Value, variables: Sequence[Value]) -> list[Value]:
    """Return f and the variables as SymPy's."""
    from cav.algebra.arithmetic.sympy_conversion import all_to_sympy

    expression, *symbols = all_to_sympy([f, *variables])
    if strangers := {str(each) for each in expression.free_symbols - set(symbols)} & set(map(str, symbols)):
        raise InputError(f"the polynomial and x have two different symbols called {min(strangers)}")
    return [expression, *symbols]


def _name(variable: Value) -> str:
    kind = kind_of(variable)
    if is_variable(variable):
        return str(variable)
    if kind in FROM_SYMPY and (variable if kind is Kind.SYMPY else variable.as_expr()).is_symbol:
        return str(variable)
    raise InputError(f"x must list variables, and {describe(variable)} is not one")


def _arguments(use: str, f: Value, x: Iterable[Value]) -> tuple[Value, list[Value]]:
    """Return f and the variables, all of them cav's or all SymPy's."""
    variables = variables_to_permute(use, x, f)
    kind = kind_of(f := checked("f", f))
    if kind is Kind.POWER_SERIES and not FROM_SYMPY.intersection(map(kind_of, variables)):
        return f, as_value(variables)
    if kind not in FUNCTIONS | FROM_SYMPY:
        raise InputError(f"{use} needs a value in cav's or SymPy's variables, not a {type(f).__name__}")
    if FROM_SYMPY.intersection(map(kind_of, [f, *variables])):
        f, *variables = as_expressions(f, variables)
    return as_value(f), as_value(variables)


def _exchange(f: Value, a: Value, b: Value) -> Value:
    if kind_of(f) in RATIONALS:
        return f
    if kind_of(f) is Kind.POWER_SERIES:
        return split_series(f, lambda coefficient: {0: _exchange(coefficient, a, b)}, 0)[0]
    return f.xreplace({a: b, b: a}) if kind_of(f) is Kind.SYMPY else f.subs({a: b, b: a})


def in_lowest_terms(f: Value) -> Value:
    """Cancel a quotient of SymPy's. Those of cav are always in lowest terms."""
    return f.cancel() if kind_of(f) is Kind.SYMPY else f
