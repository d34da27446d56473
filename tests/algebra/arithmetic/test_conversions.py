"""Each conversion between kinds of value has one home, as docs/architecture.md lists them. This reads the source."""

import ast
from functools import cache
from pathlib import Path

import cav

PACKAGE = Path(cav.__file__).parent
FLINT_CLASSES = ("fmpz", "fmpq", "nmod", "arb", "acb", "arf")
"""Their names begin so."""
PACKING = {"lattice/paths/fast/kernels.py", "reports/polynomials.py"}
"""These take flint's values apart into words and digits, for speed, and so depend on the very class."""


@cache
def calls_and_comparisons():
    return [
        (file.relative_to(PACKAGE).as_posix(), node)
        for file in PACKAGE.rglob("*.py")
        if file.parent.name != "proofs"
        for node in ast.walk(ast.parse(file.read_bytes()))
        if isinstance(node, ast.Call | ast.Compare)
    ]


def files_where(is_found):
    return {file for file, node in calls_and_comparisons() if is_found(node)}


def name_of(node):
    return getattr(node, "attr", None) or getattr(node, "id", "")


def calls(node, *names):
    return isinstance(node, ast.Call) and name_of(node.func) in names


def names_in(nodes):
    return {name_of(inner) for node in nodes for inner in ast.walk(node)}


def test_a_rational_number_changes_its_class_only_in_kinds_and_on_its_way_to_sympy():
    def rebuilds_a_fraction(node):
        if not calls(node, "Fraction", "fmpq", "Rational") or len(node.args) != 2:
            return False
        top, bottom = ({each.attr for each in ast.walk(part) if isinstance(each, ast.Attribute)} for part in node.args)
        return top & {"numerator", "p"} and bottom & {"denominator", "q"}

    assert files_where(rebuilds_a_fraction) == {"algebra/arithmetic/kinds.py", "algebra/arithmetic/sympy_conversion.py"}


def test_flint_s_change_of_ring_is_called_only_in_rings():
    """It sets a missing variable to 0 without a word."""
    changes = ("project_to_context", "fmpz_mpoly", "fmpq_mpoly", "nmod_mpoly", "fmpz_mod_mpoly")
    assert files_where(lambda node: calls(node, *changes)) == {"algebra/arithmetic/rings.py"}


def test_only_algebra_asks_which_of_flint_s_classes_a_value_has():
    def asks_the_class(node):
        if isinstance(node, ast.Compare):
            classes = node.comparators if calls(node.left, "type") else []
        else:
            classes = node.args[1:] if calls(node, "isinstance") else []
        return any(name.startswith(FLINT_CLASSES) for name in names_in(classes))

    assert {file for file in files_where(asks_the_class) if not file.startswith("algebra/")} <= PACKING
