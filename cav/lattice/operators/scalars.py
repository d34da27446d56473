"""The scalars that operators and their matrices combine with."""

from cav.algebra.arithmetic.kinds import Kind, Value, checked, kind_of
from cav.errors import InputError


def read_scalar(name: str, value: object) -> Value:
    if kind_of(scalar := checked(name, value)) is Kind.OTHER:
        raise InputError(f"{name} must be a number or an expression, and not of the type {type(value).__name__}")
    return scalar
