"""Walking a syntax tree. Each error gets the place of the innermost operation that it is about."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import chain, pairwise, product
from typing import Any

from cav.claims.relations.base import is_truth_value
from cav.formulas.bindings import arity_of, is_function
from cav.formulas.evaluation.arithmetic import describe_type, divide, element, is_zero, multiply, standard
from cav.formulas.evaluation.comparisons import COMPARISONS, are_equal
from cav.formulas.evaluation.environment import Environment
from cav.formulas.evaluation.functions import FUNCTIONS
from cav.formulas.evaluation.loops import bodies, loop_value
from cav.formulas.evaluation.tables import TABLE_FUNCTIONS, entry
from cav.formulas.problems import InfiniteValue, Undefined, error_at
from cav.formulas.reading import plain_text
from cav.formulas.tree import NOWHERE, Apply, Bound, Index, Loop, Node, Numeral, arguments_of
from cav.observations import add_note


def _truth(value: Any) -> bool:
    """Return what the call says of a condition that it binds."""
    if not (type(value) is int and value in (0, 1)) and not is_truth_value(value):
        raise Undefined(f"a condition must be bound to True or False, and this is {describe_type(value)}")
    return bool(value)


_STRICT: dict[str, Callable[..., Any]] = {
    **FUNCTIONS,
    **TABLE_FUNCTIONS,
    "delta": lambda a, b: int(are_equal(a, b)),
    "truth": _truth,
    "not": lambda truth: not truth,
}
"""The operations that need only the values of their arguments."""


def evaluate(node: Node, environment: Environment) -> Any:
    if type(node) is Index:
        return environment.indices[node.key]
    if type(node) is Numeral:
        return node.value
    if type(node) is Bound:
        return environment.values[node.key]
    assert isinstance(node, Apply | Loop)
    try:
        if isinstance(node, Loop):
            return loop_value(node, environment)
        if function := _STRICT.get(node.operation):
            return function(*_values(node.arguments, environment))
        return _SPECIAL.get(node.operation, _comparison)(node, environment)
    except Undefined as problem:
        if node.origin is NOWHERE:
            raise
        raise error_at(node.origin, str(problem), problem.kind) from None


def _values(nodes: Sequence[Node], environment: Environment) -> list[Any]:
    values: list[Any] = []
    for node in nodes:
        if type(node) is Loop and node.operation == "list":
            found = bodies(node, environment)
            values += chain.from_iterable(found) if arguments_of(node.body, "items") else found
        else:
            values.append(evaluate(node, environment))
    return values


def _comparison(node: Apply, environment: Environment) -> bool:
    groups = [_values([side], environment) for side in node.arguments]
    test = COMPARISONS[node.operation]
    return all(test(*sides) for sides in (pairwise(groups[0]) if len(groups) == 1 else product(*groups)))


def _quotient(node: Apply, environment: Environment) -> Any:
    """By convention 1/(-1)! is 0, and so is 1/(q; q)_(-1)."""
    top, bottom = node.arguments
    numerator, factors, has_pole = evaluate(top, environment), [], False
    for factor in arguments_of(bottom, "mul") or (bottom,):
        base, *exponent = arguments_of(factor, "power") or (factor,)
        try:
            factors.append(evaluate(factor, environment))
        except InfiniteValue:
            inner = arguments_of(base, "factorial", "q_factorial", "rising", "q_pochhammer")
            if not inner or not all(isinstance(each, Numeral) and each.value > 0 for each in exponent):
                raise
            _values(inner, environment)  # The pole must not be inside the argument.
            has_pole = True
    denominator = multiply(factors)
    return 0 * element(numerator) if has_pole and not is_zero(denominator) else divide(numerator, denominator)


def _call(node: Apply, environment: Environment) -> Any:
    function, *arguments = _values(node.arguments, environment)
    name = plain_text(node.arguments[0]) if not is_function(function) else ""
    if name:
        raise Undefined(f"{name} is {describe_type(function)}, and no function")
    try:
        found = function(*arguments)
    except TypeError:
        if len(arguments) in arity_of(function):
            raise
        count = f"{len(arguments)} argument{'s' * (len(arguments) != 1)}"
        problem = f"{plain_text(node)} passes {count}, which the function does not take"
        raise Undefined(f"{problem}. If the bracket after it is a factor, bind a list or a dict instead") from None
    if found is None:
        raise Undefined(f"the function {plain_text(node.arguments[0])} gave None: is a return missing?")
    return standard(_with_fractions(function, arguments, found) if isinstance(found, float) else found)


def _with_fractions(function: Callable[..., Any], arguments: Sequence[Any], inexact: float) -> Any:
    """Call again with Fractions for ints, since 1/u is a float for an int. The first arguments may have to be sizes."""
    for start in (place for place, argument in enumerate(arguments) if type(argument) is int):
        fractions = [Fraction(each) if type(each) is int else each for each in arguments[start:]]
        with suppress(TypeError):
            return function(*arguments[:start], *fractions)
    return inexact


def _cases(node: Apply, environment: Environment) -> Any:
    parts = node.arguments
    for condition, value in zip(parts[::2], parts[1::2], strict=False):
        if evaluate(condition, environment):
            return evaluate(value, environment)
    if len(parts) % 2 == 0:
        raise Undefined("none of these cases applies")
    return evaluate(parts[-1], environment)


def _permuted(node: Apply, environment: Environment) -> Any:
    """Return w(f): f with the variable number w(i) in the place of the variable number i."""
    permutation, name, body = node.arguments
    assert isinstance(name, Bound)
    images, variables = evaluate(permutation, environment), environment.values[name.key]
    moved = {place: entry(variables, image) for place, image in enumerate(images, 1)}
    is_dict = isinstance(variables, dict)
    environment.values[name.key] = variables | moved if is_dict else [*moved.values(), *variables[len(moved) :]]
    found = evaluate(body, environment)
    environment.values[name.key] = variables
    return found


def _given_range(node: Apply, environment: Environment) -> Any:
    name = node.arguments[0]
    assert isinstance(name, Bound)
    add_note(f"the range of {name.key.removesuffix('_')} was given by the call, and is not printed")
    return environment.ranges[name.key]


def _misplaced_member(node: Apply, environment: Environment) -> Any:
    raise Undefined("a subscript that stands for each member is read only alone, on one side of a condition")


_SPECIAL: dict[str, Callable[[Apply, Environment], Any]] = {
    "div": _quotient,
    "call": _call,
    "cases": _cases,
    "permute": _permuted,
    "given": _given_range,
    "every": _misplaced_member,
    "indicator": lambda node, environment: int(evaluate(node.arguments[0], environment)),
    "and": lambda node, environment: all(evaluate(each, environment) for each in node.arguments),
    "or": lambda node, environment: any(evaluate(each, environment) for each in node.arguments),
}
