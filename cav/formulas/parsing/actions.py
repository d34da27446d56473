"""A permutation in front of a bracket: w(i + 1) is one of its values, and in w(x_1^2 x_2) it acts on the variables."""

from collections.abc import Iterator

from cav.formulas.affine import Affine
from cav.formulas.layout.boxes import MathBox
from cav.formulas.parsing.context import Context
from cav.formulas.problems import NeedsBinding, error_at
from cav.formulas.tree import Bound, Index, Loop, Node, all_nodes, apply, arguments_of, children

_VARIABLE_LETTERS = frozenset("xyzuv")
_FUNCTION_LETTERS = frozenset("fgh")


def action_of(context: Context, permutation: Node, body: Node, box: MathBox) -> Node | None:
    """Return the action of a permutation on an expression, or None if that is a position in the permutation."""
    parts = list(_outside_scripts(body))
    lists = {part for part in parts if _is_list(context, part)}
    is_linear = all(
        isinstance(term, Bound | Index) or arguments_of(term, "entry") for term in Affine.of(body).coefficients
    )
    if is_linear and not any(isinstance(each, Bound) and each.key in _VARIABLE_LETTERS for each in lists):
        return None
    if len(lists) != 1:
        raise error_at(box.origin, "it is not clear which variables this permutation acts on", NeedsBinding)
    called = [call for part in parts if (call := arguments_of(part, "call"))]
    seen = {call[0] for call in called if any(lists.intersection(all_nodes(each)) for each in call[1:])}
    unseen = [call[0] for call in called if not any(lists.intersection(all_nodes(each)) for each in call[1:])]
    names = [part for part in parts if isinstance(part, Bound) and part not in lists | seen]
    if unseen or any(not _looks_like_parameter(name.key) for name in names):
        problem = "a name in these brackets may depend on the variables, where cav cannot permute them"
        raise error_at(box.origin, f"{problem}: bind the whole piece to a function", NeedsBinding)
    return apply("permute", box.origin, permutation, *lists, body)


def _is_list(context: Context, node: Node) -> bool:
    role = context.names.get(node.key) if isinstance(node, Bound) else None
    if context.signature.is_guess:
        return isinstance(node, Bound) and node.key in context.guesses.listed
    return role is not None and role.kind == "table"


def _looks_like_parameter(key: str) -> bool:
    return key.isidentifier() and key.islower() and key not in _FUNCTION_LETTERS


def _outside_scripts(node: Node) -> Iterator[Node]:
    """Yield the parts of an expression that are not in an exponent, a subscript or a range."""
    yield node
    first = arguments_of(node, "power", "monomial", "entry", "part")[:1]
    for child in (node.body,) if isinstance(node, Loop) else first or children(node):
        yield from _outside_scripts(child)
