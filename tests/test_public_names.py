"""Each public name has a docstring of its own, and so has each public method and property of a public class."""

import inspect
import subprocess
import sys
from functools import cached_property
from importlib import import_module

import pytest

from cav.algebra.values.polynomials import Polynomial, RationalFunction, RationalPolynomial
from cav.claims.claim import Claim
from cav.claims.results import Result, Run
from cav.curves.numerical.estimates import Landmark, NumericalBranch, Point
from cav.lattice.models.grid_results import Marginals

PACKAGES = ["cav", "cav.algebra", "cav.curves", "cav.lattice", "cav.markup", "cav.sampling", "cav.special"]
RETURNED = [
    Claim,
    Landmark,
    NumericalBranch,
    Point,
    Marginals,
    Polynomial,
    RationalFunction,
    RationalPolynomial,
    Result,
    Run,
]
"""No package exports these, but public functions return them."""


def has_docstring(value):
    if not inspect.isclass(value):
        return bool(value.__doc__)
    # A class inherits no docstring, but `dataclass` and `NamedTuple` make one of its signature.
    return bool(value.__doc__) and not value.__doc__.startswith(f"{value.__name__}(")


def members(cls):
    """Yield the public methods and properties that a class has from cav. One that overrides needs no new docstring."""
    for base in cls.__mro__:
        if base.__module__.partition(".")[0] == "cav":
            for name, member in vars(base).items():
                is_code = inspect.isroutine(member) or isinstance(member, property | cached_property)
                if is_code and not name.startswith("_"):
                    yield name, member


def undocumented(name, value):
    if not has_docstring(value):
        yield name
    if inspect.isclass(value):
        found = list(members(value))
        documented = {member_name for member_name, member in found if member.__doc__}
        yield from (f"{name}.{member_name}" for member_name, _ in found if member_name not in documented)


@pytest.mark.parametrize("package", PACKAGES)
def test_each_public_name_has_a_docstring(package):
    module = import_module(package)
    exported = {name: getattr(module, name) for name in getattr(module, "__all__", [])}
    assert module.__doc__
    assert [each for name, value in exported.items() for each in undocumented(name, value)] == []


@pytest.mark.parametrize("cls", RETURNED)
def test_what_public_functions_return_has_docstrings(cls):
    assert list(undocumented(cls.__name__, cls)) == []


def test_the_packages_are_attributes_of_cav():
    code = "import cav; print(cav.algebra.h(1, [2]), cav.lattice.Z(1), cav.curves.Profile, cav.sampling.sample)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).startswith("2 1 <class")
