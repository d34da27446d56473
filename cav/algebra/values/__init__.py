"""The public value types: polynomials, rational functions and residues, and their coercion into one ring."""

from importlib import import_module

_NAMED_IN_OLD_PICKLES = ("Polynomial", "RationalPolynomial", "_rebuilt", "_rebuilt_function")


def __getattr__(name: str) -> object:
    """Let pickle load the values that cav 0.2 stored under this module's name."""
    if name not in _NAMED_IN_OLD_PICKLES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.polynomials"), name)
