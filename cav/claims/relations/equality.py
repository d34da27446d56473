"""Equality, and the two relations that are about other relations."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

from cav.algebra.arithmetic.kinds import RATIONALS, Kind, is_plain_zero, kind_of
from cav.algebra.equality.compare import compare
from cav.algebra.equality.containers import Shape, as_builtin, shape_of
from cav.algebra.equality.descriptions import is_short
from cav.algebra.equality.power_series import degrees_in
from cav.algebra.equality.result import Ground
from cav.algebra.values.series.power_series import Series
from cav.claims.diagnostics import unreturned
from cav.claims.relations.base import Relation, assertion, findings_of, is_truth_value
from cav.claims.relations.findings import WARNING, Empty, Evidence, Finding, sides, weakest
from cav.errors import InputError
from cav.markup.prose import is_sound

LONGEST_FORMULA = 400
OWN_MODULUS = "residues chosen by the claim itself, so no error bound"
TOO_SHORT = "what should have been refuted held as far as its series are known, and may fail at a higher degree"
NO_TERMS = f"{WARNING}two series were both 0 as far as they were compared. Is the degree high enough?"


@dataclass(frozen=True, eq=False)
class Equal(Relation):
    """The two sides have the same value: numbers, polynomials, SymPy expressions, or lists, sets and dicts of them.

    Polynomials are compared by the names of their variables, and series as far as both are known. A float, or a
    pair that cannot be compared safely, makes the verdict an error, and never a refutation.

    >>> from cav import Z, claim
    >>> @claim(n=range(1, 5))
    ... def powers_of_two(n):
    ...     return Equal(Z(n, x=1, t=0), 2 ** (n * (n - 1) // 2))
    >>> powers_of_two()
    powers_of_two: holds (exact; n=1..4)
    """

    left: Any
    right: Any

    def judge(self, variables: object = None) -> Iterator[Finding]:
        if (left := _truth_values(self.left)) is not None and (right := _truth_values(self.right)) is not None:
            found = assertion(left == right)
            yield found if found.holds else replace(found, witness=sides(self.left, self.right) | found.witness)
        else:
            found = equality_with_instance(self.left, self.right)
            yield replace(found, formula=formula_of(self.left, "=", self.right))


def _truth_values(side: object) -> bool | list[bool] | None:
    """Return a side that is a bool or a list of them, which the claim's own code has decided. Otherwise None."""
    if isinstance(side, list | tuple):
        return list(map(bool, side)) if side and all(map(is_truth_value, side)) else None
    return bool(side) if is_truth_value(side) else None


def equality_with_instance(left: object, right: object) -> Finding:
    """Compare two sides, and keep them as an example if one is wanted."""
    found = equality(left, right)
    if found.holds and all(type(side) is Series and not side.terms for side in (left, right)):
        found = replace(found, notes=(*found.notes, NO_TERMS))
    is_wanted = unreturned.current_requests().instance and found.holds and found.evidence != "modular"
    return replace(found, instance=_instance(left, right)) if is_wanted else found


def _instance(left: object, right: object) -> dict[str, str]:
    if not (is_short(left) and is_short(right)):
        return {}
    shown = sides(left, right)
    if "text" in shown or any("..." in side for side in shown.values()):
        return {}
    # A list and a tuple, or one polynomial in two orders, are one value. SymPy's two forms are worth seeing both.
    return shown if kind_of(left) is Kind.SYMPY or kind_of(right) is Kind.SYMPY else shown | {"right": shown["left"]}


def formula_of(left: object, sign: str, right: object) -> str:
    """Return a relation in LaTeX, if that is wanted, and if it is between SymPy's formulas or one and a number."""
    kinds = {kind_of(left), kind_of(right)}
    if not unreturned.current_requests().formulas or Kind.SYMPY not in kinds or not kinds <= RATIONALS | {Kind.SYMPY}:
        return ""
    import sympy

    from cav.algebra.arithmetic.sympy_conversion import to_sympy

    formula = f"{sympy.latex(to_sympy(left))} {sign} {sympy.latex(to_sympy(right))}"
    return formula if len(formula) <= LONGEST_FORMULA and is_sound(formula) else ""  # A symbol's name is any text.


def equality(left: object, right: object) -> Finding:
    found = compare(left, right)
    evidence: Evidence = "symbolic" if Ground.SYMBOLS in found.grounds else "exact"
    if found.grounds & {Ground.POINT, Ground.OWN_MODULUS}:
        evidence = "modular"
    notes = (*found.notes, OWN_MODULUS) if Ground.OWN_MODULUS in found.grounds else found.notes
    witness = {} if found.equal else sides(left, right, found.difference)
    return Finding(found.equal, evidence, witness, notes, compares_zeros=bool(found.equal) and _is_all_zero(left))


def _is_all_zero(side: Any) -> bool:
    """Say whether a side is plainly 0, or a container with nothing else in it."""
    shape = shape_of(side := as_builtin(side))
    if shape in (Shape.SEQUENCE, Shape.SET, Shape.MAPPING):
        return all(map(_is_all_zero, side.values() if shape is Shape.MAPPING else side))
    return kind_of(side) is not Kind.OTHER and is_plain_zero(side)


@dataclass(frozen=True, eq=False, kw_only=True)
class Erratum(Relation):
    """A misprint: `corrected` must hold in every case, and `printed` must be refuted in at least one.

    >>> from cav import claim
    >>> @claim(n=range(4))
    ... def square(n):
    ...     return Erratum(printed=Equal((n + 1) ** 2, n**2 + 1), corrected=Equal((n + 1) ** 2, n**2 + 2 * n + 1))
    >>> result = square()
    >>> result.verdict, result.witness["case"]
    ('erratum', {'n': 1})
    """

    printed: Any
    corrected: Any

    def judge(self, variables: object = None) -> Iterator[Finding | Empty]:
        printed, _ = _single_finding(self.printed)
        corrected, empties = _single_finding(self.corrected)
        # Of several formulas, only one that is refuted is known to be the misprint.
        is_known = printed.holds is False or (len(printed.as_printed) == 1 and not printed.is_partly_printed)
        misprints = tuple(replace(formula, is_misprint=True) for formula in printed.as_printed if is_known)
        yield replace(printed, erratum="", as_printed=misprints)
        yield corrected
        yield from empties


@dataclass(frozen=True, eq=False)
class Rejected(Relation):
    """The relation inside is refuted. As a control, it shows that a test can tell right from wrong.

    >>> from cav import claim
    >>> claim(id="control")(lambda: Rejected(Equal(2 + 2, 5)))()
    control: holds (exact; as stated)
    """

    relation: Any

    def judge(self, variables: object = None) -> Iterator[Finding]:
        found, _ = _single_finding(self.relation)
        if found.holds is None:
            yield replace(found, as_printed=())
        elif found.holds and degrees_in(found.notes):
            yield Finding(None, found.evidence, {"difference": TOO_SHORT}, found.notes)
        else:
            witness = {"difference": "what should have been refuted held"} if found.holds else {}
            yield Finding(not found.holds, found.evidence, witness, found.notes)


def _single_finding(statement: object) -> tuple[Finding, list[Empty]]:
    """Return one finding for a whole statement (the first refuted, else the first undecided), and its empty parts."""
    findings, empties = [], []
    for found in findings_of(statement):
        found = found if isinstance(found, Empty) else replace(found, formula="")  # It is not what the claim states.
        if isinstance(found, Empty):
            empties.append(found)
        elif found.erratum is not None:
            raise InputError("an Erratum cannot stand inside another relation")
        elif found.holds is False:
            return found, []
        else:
            findings.append(found)
    evidence = weakest(found.evidence for found in findings)
    if evidence is None:
        raise InputError("there is nothing to check inside an Erratum or Rejected")
    notes = tuple(dict.fromkeys(note for found in findings for note in found.notes))
    formulas = [found.as_printed for found in findings]
    as_printed = tuple(dict.fromkeys(chain.from_iterable(formulas)))
    held = Finding(True, evidence, notes=notes, as_printed=as_printed, is_partly_printed=not all(formulas))
    undecided = (found for found in findings if found.holds is None)
    return next(undecided, held), empties
