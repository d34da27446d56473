"""What a claim returns. A relation only states something; judging it gives a finding, with its kind of evidence."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NoReturn, get_args

from cav.algebra.compare import compare, describe
from cav.checking.variables import Variables
from cav.errors import InputError

Evidence = Literal["symbolic", "exact", "modular", "numeric", "statistical"]
STRONGEST_FIRST: tuple[Evidence, ...] = get_args(Evidence)


def weakest(kinds: Iterable[Evidence | None]) -> Evidence | None:
    return max(filter(None, kinds), key=STRONGEST_FIRST.index, default=None)


@dataclass(frozen=True)
class Finding:
    holds: bool | None
    """None if it was neither shown nor refuted."""
    evidence: Evidence
    witness: dict[str, str] = field(default_factory=dict)
    """Any of "part", "left", "right" and "difference"."""
    note: str = ""
    """The terms on which the evidence rests: digits, a level, a rate."""
    erratum: str | None = None
    """If this is about the printed form in an erratum, the name of the part that the erratum stands in."""


class Relation:
    def judge(self, variables: Variables) -> Iterable[Finding]:
        raise NotImplementedError

    def __bool__(self) -> NoReturn:
        # Otherwise `a and b` would silently drop a, and `assert a` would always pass.
        raise InputError(f"{type(self).__name__}(...) has no truth value: return it, or a list of several relations")


@dataclass(frozen=True, eq=False)
class Equal(Relation):
    """The two sides have the same value: numbers, polynomials, SymPy expressions, or lists, sets and dicts of them."""

    left: Any
    right: Any

    def judge(self, variables: Variables) -> Iterator[Finding]:
        equal, difference, kinds = compare(self.left, self.right)
        if variables.prime and equal is False and kinds != {"residue"}:
            # An indeterminate that did not come from `variables` is not the residue of the same name.
            if compare(variables.evaluate(self.left), variables.evaluate(self.right)).equal:
                equal = True
            else:
                equal, difference = None, "the sides are not both residues, so they cannot be judged modulo a prime"
        evidence: Evidence = "modular" if "residue" in kinds else "symbolic" if "symbols" in kinds else "exact"
        own = "residues chosen by the claim itself, so no error bound" * ("residue" in kinds and not variables.prime)
        yield Finding(equal, evidence, {} if equal else sides(self.left, self.right, difference), own)


@dataclass(frozen=True, eq=False, kw_only=True)
class Erratum(Relation):
    """A misprint: `corrected` must hold in every case, and `printed` must be refuted in at least one."""

    printed: Any
    corrected: Any

    def judge(self, variables: Variables) -> Iterator[Finding]:
        yield replace(_combined(self.printed, variables), erratum="")
        yield _combined(self.corrected, variables)


@dataclass(frozen=True, eq=False)
class Rejected(Relation):
    """The relation inside is refuted. As a control, it shows that a test can tell right from wrong."""

    relation: Any

    def judge(self, variables: Variables) -> Iterator[Finding]:
        found = _combined(self.relation, variables)
        if found.holds is None:
            yield found
        else:
            witness = {"difference": "what should have been refuted held"} if found.holds else {}
            yield Finding(not found.holds, found.evidence, witness, found.note)


def judge(statement: Any, variables: Variables) -> Iterator[Finding]:
    """Judge a relation, a bool, or a list or generator of them. The keys of a dict name its parts."""
    if isinstance(statement, Relation):
        yield from statement.judge(variables)
    elif isinstance(statement, bool) or type(statement).__name__ in ("bool", "BooleanTrue", "BooleanFalse"):
        if variables.prime:
            yield Finding(None, "modular", {"difference": "a bool cannot be judged modulo a prime: return Equal"})
        else:
            yield Finding(bool(statement), "exact", {} if statement else {"difference": "the predicate is False"})
    elif isinstance(statement, Mapping):
        for name, part in statement.items():
            for found in judge(part, variables):
                label = ": ".join(filter(None, [describe(name), found.witness.get("part")]))
                erratum = None if found.erratum is None else f"{describe(name)}: {found.erratum}"
                yield replace(found, witness=found.witness | {"part": label}, erratum=erratum)
    elif isinstance(statement, list | tuple | Iterator):
        for part in _with_returned(statement):
            yield from judge(part, variables)
    else:
        got = "None (is a return missing?)" if statement is None else f"a value of type {type(statement).__name__}"
        raise InputError(f"a claim must return a relation such as Equal(a, b), or a bool, but this one gave {got}")


def sides(left: Any, right: Any, difference: str = "") -> dict[str, str]:
    return {"left": describe(left), "right": describe(right)} | ({"difference": difference} if difference else {})


def _with_returned(parts: Any) -> Iterator[Any]:
    """Yield the parts, and then what a generator returns, which a plain loop would drop."""
    if (returned := (yield from parts)) is not None:
        yield returned


def _combined(statement: Any, variables: Variables) -> Finding:
    """Return one finding for all parts of a statement: the first refuted, else the first undecided."""
    findings = []
    for found in judge(statement, variables):
        if found.erratum is not None:
            raise InputError("an Erratum cannot stand inside another relation")
        if found.holds is False:
            return found
        findings.append(found)
    evidence = weakest(found.evidence for found in findings)
    if evidence is None:
        raise InputError("there is nothing to check inside an Erratum or Rejected")
    note = "; ".join(dict.fromkeys(found.note for found in findings if found.note))
    return next((found for found in findings if found.holds is None), Finding(True, evidence, note=note))
