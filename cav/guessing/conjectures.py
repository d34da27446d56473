"""What a search proposes: a rule that gives a value at each point."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from keyword import iskeyword
from typing import ClassVar, Protocol, TypeVar

from cav.algebra.arithmetic.kinds import Value
from cav.algebra.values.variables import indeterminates
from cav.errors import InputError
from cav.formulas.formula import Formula
from cav.guessing.notation import split_name
from cav.guessing.terms import INDEX_NAMES, Indices, Terms, normal_value

SPARE_SUBSCRIPTS = 3


class _HasBits(Protocol):
    @property
    def bits(self) -> float: ...


Described = TypeVar("Described", bound=_HasBits)


@dataclass(frozen=True, kw_only=True)
class Conjecture(ABC):
    kind: ClassVar[str]

    latex: str
    bits: float
    """The length of its description. About 2^bits conjectures are as short."""
    period: int = 1
    """It tells apart the residues of n modulo this."""
    bits_by_residue: tuple[float, ...] = ()
    """The part of `bits` for each residue, if each has a formula of its own."""

    @abstractmethod
    def value(self, point: Indices) -> Value:
        """Return the term at a point, or raise `InputError`."""

    def reads_back(self, terms: Terms) -> bool:
        """Say whether `Formula` finds that the LaTeX holds for these terms, which `value` gives."""
        return True

    @property
    def conditions(self) -> str:
        """What the LaTeX needs besides, in plain text."""
        return ""

    def predicts(self, point: Indices) -> Value | None:
        try:
            return self.value(point)
        except (InputError, ZeroDivisionError):
            return None


@dataclass(frozen=True, kw_only=True)
class ClosedForm(Conjecture):
    """Its values are what `Formula` reads in its LaTeX, so that what is printed is what was tested."""

    kind = "closed form"
    variables: tuple[str, ...] = ()

    def value(self, point: Indices) -> Value:
        indices = dict(zip(INDEX_NAMES, point, strict=False))
        return normal_value(Formula(self.latex)(**indices, **variable_bindings(self.variables, max(point))))


def shortest_so_far(streams: Sequence[Iterator[Described]]) -> Iterator[list[Described]]:
    """Yield a choice of one from each stream, and another whenever one of them has given something shorter."""
    best = []
    for stream in streams:
        if (found := next(stream, None)) is None:
            return
        best.append(found)
    yield best
    for step in zip_longest(*streams):
        better = [new if new and new.bits < old.bits else old for old, new in zip(best, step, strict=True)]
        if better != best:
            yield (best := better)


def keyword_of(name: str) -> str:
    stem = split_name(name)[0]
    return f"{stem}_" if iskeyword(stem) else stem


def variable_bindings(names: Iterable[str], size: int) -> Mapping[str, Value]:
    """Return the keywords that bind variables in a `Formula`. Numbered ones go on as far as this size may need."""
    found: dict[str, Value] = {}
    for name in sorted(names, key=lambda name: -(split_name(name)[1] or 0)):
        keyword, subscript = keyword_of(name), split_name(name)[1]
        if subscript is None:
            found[keyword] = indeterminates(name)[0]
        elif keyword not in found:
            count = max(subscript, 2 * size) + SPARE_SUBSCRIPTS
            found[keyword] = dict(enumerate(indeterminates(name.rstrip("0123456789"), count, start=0)))
    return found
