"""The values of sums, products, determinants and integrals."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from cav.errors import TooLarge
from cav.formulas.bindings import is_operator
from cav.formulas.evaluation.arithmetic import (
    add,
    as_number,
    element,
    is_symbolic,
    multiply,
    negate,
    standard,
    with_sympy,
)
from cav.formulas.evaluation.enumeration import assignments
from cav.formulas.evaluation.environment import Environment
from cav.formulas.evaluation.functions import FUNCTIONS
from cav.formulas.problems import LARGEST_MATRIX, Undefined
from cav.formulas.tree import FAMILY, Apply, Index, Loop, Node, arguments_of, free_indices, index_name


def loop_value(loop: Loop, environment: Environment) -> Any:
    if loop.operation == "integral":
        return _integral(loop, environment)
    if loop.operation in ("det", "per", "Pf"):
        return FUNCTIONS[loop.operation](_matrix(loop, environment))
    if loop.operation in ("sum", "prod"):
        if (limits := _general_limits(loop, environment)) is not None:
            return _with_symbol("Sum" if loop.operation == "sum" else "Product", loop, environment, limits)
        return (add if loop.operation == "sum" else multiply)(_operands(loop, environment))
    if loop.operation == "list":
        raise Undefined("a list stands where one value is needed")
    return FUNCTIONS[loop.operation](list(bodies(loop, environment)))


def bodies(loop: Loop, environment: Environment) -> Iterator[Any]:
    evaluate, body = environment.evaluate, loop.body
    return (evaluate(body, environment) for _ in assignments(loop, environment))


def _operands(loop: Loop, environment: Environment) -> Iterator[Any]:
    """Operators need not commute, so their product must have an order: that of its dots, or of one rising index."""
    ranges = [sides[1] for each in loop.conditions if (sides := arguments_of(each, "in", "divides"))]
    is_ordered = (
        len(loop.indices) == 1
        and not loop.indices[0].endswith(FAMILY)
        and all(arguments_of(each, "span", "run", "rising run") for each in ranges)
    )
    for value in bodies(loop, environment):
        if loop.operation == "prod" and not is_ordered and is_operator(value):
            raise Undefined("the order of these operators is not clear: print one index with its limits, or dots")
        yield value


def _matrix(loop: Loop, environment: Environment) -> list[list[Any]]:
    row_key, column_key = loop.indices
    upper = _upper_half(loop) if loop.operation == "Pf" else None
    if upper:
        loop, (row_key, column_key) = upper
    elif any(free_indices(condition) >= set(loop.indices) for condition in loop.conditions):
        raise Undefined("this range ties the rows to the columns, and so does not give a square matrix")
    places: list[tuple[Any, Any]] = []
    for _ in assignments(loop, environment):
        places.append((environment.indices[row_key], environment.indices[column_key]))
        if len(places) > LARGEST_MATRIX**2:
            raise Undefined(f"this matrix has more than {LARGEST_MATRIX} rows", TooLarge)
    rows, columns = (_distinct_in_order([place[side] for place in places]) for side in (0, 1))
    rows, columns = (sorted(rows), sorted(columns)) if upper else (rows, columns)
    expected = len(rows) * (len(rows) + 1) // 2 if upper else len(rows) ** 2
    if len(places) != expected or len(rows) != len(columns) or (loop.operation == "Pf" and rows != columns):
        raise Undefined("this range does not give a square matrix")

    def entry(row: Any, column: Any) -> Any:
        environment.indices.update({row_key: row, column_key: column})
        return environment.value(loop.body)

    if not upper:
        return [[entry(row, column) for column in columns] for row in rows]
    above = [[entry(row, column) if i < j else 0 for j, column in enumerate(rows)] for i, row in enumerate(rows)]
    return [[negate(above[j][i]) if j < i else above[i][j] for j in range(len(rows))] for i in range(len(rows))]


def _distinct_in_order(values: list[Any]) -> list[Any]:
    try:
        return list(dict.fromkeys(values))
    except TypeError:
        raise Undefined("the index of a row or a column must be a number or a tuple") from None


def _upper_half(loop: Loop) -> tuple[Loop, tuple[str, str]] | None:
    """For a Pfaffian over i < j, return the loop over i <= j, which has all rows in it, and the keys of i and j."""
    for condition in loop.conditions:
        sides = arguments_of(condition, "<") or arguments_of(condition, ">")[::-1]
        keys = [side.key for side in sides if isinstance(side, Index) and side.key in loop.indices]
        if len(keys) == 2:
            weak = tuple(Apply("<=", sides, loop.origin) if each is condition else each for each in loop.conditions)
            return replace(loop, conditions=weak), (keys[0], keys[1])
    return None


def _general_limits(loop: Loop, environment: Environment) -> list[Any] | None:
    """Return the limits of a sum if one of them is a SymPy expression and no number."""
    sides = arguments_of(loop.conditions[0], "in") if len(loop.conditions) == len(loop.indices) == 1 else ()
    limits = [environment.value(limit) for limit in arguments_of(sides[1], "span")] if sides else []
    return (
        limits
        if any(is_symbolic(limit) and as_number(limit) is None and limit.free_symbols for limit in limits)
        else None
    )


def _integral(loop: Loop, environment: Environment) -> Any:
    import sympy

    def limit(node: Node) -> Any:
        value = environment.value(node)
        return value if type(value) is not float else sympy.oo if value > 0 else -sympy.oo

    limits = arguments_of(arguments_of(loop.conditions[0], "in")[1], "interval [ ]")
    integral = _with_symbol("Integral", loop, environment, list(map(limit, limits)))
    # SymPy's other antiderivatives may take without end, or be wrong across a branch cut.
    is_polynomial = integral.function.is_polynomial(*integral.variables) and not integral.has(sympy.oo, -sympy.oo)
    return standard(integral.doit()) if is_polynomial and not integral.function.has(sympy.Integral) else integral


def _with_symbol(name: str, loop: Loop, environment: Environment, limits: list[Any]) -> Any:
    """Return an object of SymPy's, such as a Sum, in a new symbol for the index."""
    import sympy

    (key,) = loop.indices
    symbol = sympy.Dummy(index_name(key), **{"real" if name == "Integral" else "integer": True})
    environment.indices[key] = symbol
    together = with_sympy("Tuple", element(environment.value(loop.body)), *limits)
    return getattr(sympy, name)(together[0], (symbol, *together[1:]))
