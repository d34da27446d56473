"""The syntax tree: what a formula means, once it is known what its names are."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

from cav.tex.tokens import SourcePosition

NOWHERE = SourcePosition("", 1, 1)


@dataclass(frozen=True)
class Numeral:
    value: int | Fraction


@dataclass(frozen=True)
class Bound:
    """A name that the call binds."""

    key: str


@dataclass(frozen=True)
class Index:
    """A name that a sum, a product or the like runs over."""

    key: str


@dataclass(frozen=True)
class Apply:
    """An operation, such as "add", "power", "entry", "call", "factorial" or "<". `evaluation` has them all."""

    operation: str
    arguments: tuple["Node", ...]
    origin: SourcePosition = field(default=NOWHERE, compare=False)

    @cached_property
    def free_indices(self) -> frozenset[str]:
        return frozenset[str]().union(*map(free_indices, self.arguments))


@dataclass(frozen=True)
class Loop:
    """A "sum", "prod", "list", "min", "max", "det", "per", "Pf" or "integral" of a body over the values of indices.

    A "list" stands for its items, one after the other, among the arguments of an operation.
    """

    operation: str
    indices: tuple[str, ...]
    """Their keys. That of a family, such as the k in k_1, ..., k_r, ends in FAMILY."""
    conditions: tuple["Node", ...]
    body: "Node"
    origin: SourcePosition = field(default=NOWHERE, compare=False)

    @cached_property
    def free_indices(self) -> frozenset[str]:
        return frozenset[str]().union(*map(free_indices, children(self))) - set(self.indices)


Node = Numeral | Bound | Index | Apply | Loop

ZERO, ONE = Numeral(0), Numeral(1)
ELEMENTARY = {
    **{name: name for name in ("exp", "log", "sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "coth")},
    **{"ln": "log", "arcsin": "asin", "arccos": "acos", "arctan": "atan"},
}
"""The operation for each printed name. It has the name of SymPy's function."""
FAMILY = "_*"
SHADOW = "~"
"""It is put in front of the key of an index, once for each index of the same name around it."""


def index_name(key: str) -> str:
    """Return the name of an index as a call gives it in `ranges`."""
    return key.lstrip(SHADOW).removesuffix(FAMILY)


def apply(operation: str, origin: SourcePosition, *arguments: Node) -> Apply:
    return Apply(operation, arguments, origin)


def arguments_of(node: Node, *operations: str) -> tuple[Node, ...]:
    """Return the arguments if the node is one of these operations, and otherwise none."""
    return node.arguments if isinstance(node, Apply) and node.operation in operations else ()


def children(node: Node) -> tuple[Node, ...]:
    if isinstance(node, Loop):
        return (*node.conditions, node.body)
    return node.arguments if isinstance(node, Apply) else ()


def with_children(node: Node, new: tuple[Node, ...]) -> Node:
    if isinstance(node, Loop):
        return replace(node, conditions=new[:-1], body=new[-1])
    return replace(node, arguments=new) if isinstance(node, Apply) else node


def all_nodes(node: Node) -> Iterator[Node]:
    waiting = [node]
    while waiting:
        yield (each := waiting.pop())
        waiting += reversed(children(each))


def free_indices(node: Node) -> frozenset[str]:
    """Return the indices that a node uses, and that something around it runs over."""
    if isinstance(node, Apply | Loop):
        return node.free_indices
    return frozenset({node.key} if isinstance(node, Index) else ())
