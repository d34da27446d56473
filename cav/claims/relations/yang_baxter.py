"""The Yang-Baxter equation as a relation."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from cav.algebra.arithmetic.kinds import has_variable
from cav.algebra.equality.power_series import degrees_in
from cav.algebra.linear.fields import is_zero
from cav.claims.relations.base import Relation
from cav.claims.relations.equality import equality
from cav.claims.relations.findings import WARNING, Evidence, Finding
from cav.lattice import Model
from cav.lattice.models.yang_baxter import both_sides, occupations_of
from cav.lattice.operators.occupations import Occupations
from cav.lattice.shapes.labels import Label, label_text
from cav.lattice.shapes.late_binding import late_binding_warnings

OUTER = ("a1", "a2", "a3", "b1", "b2", "b3")


@dataclass(frozen=True, eq=False)
class YangBaxter(Relation):
    """The Yang-Baxter equation holds for three models whose weights do not depend on the position.

    For all outer labels a and b, summed over the inner labels k, and with each weight as (west, south, north, east):

        R(a1, a2, k2, k1) A(k1, a3, k3, b1) B(k2, k3, b3, b2) = B(a2, a3, k3, k2) A(a1, k3, b3, k1) R(k1, k2, b2, b1)

    `labels` lists those to try for a1, a2 and a3 on the lines with unbounded labels, or on all lines if there is no
    such line. The labels k and b are not cut off. If only line 3 is unbounded, `labels` may be left out. The equation
    is then decided for all numbers of paths, with the evidence `proved`.

    >>> from cav import claim
    >>> from cav.lattice import six_vertex
    >>> @claim
    ... def rational(variables):
    ...     x, y = variables("x y")
    ...     R, A, B = (six_vertex(a=1 + u, b=u) for u in (x - y, x, y))
    ...     return YangBaxter(R, A, B)
    >>> rational()
    rational: holds (symbolic; all values)
    """

    R: Model
    A: Model
    B: Model
    labels: Iterable[Label] | None = None

    def judge(self, variables: object = None) -> Iterator[Finding]:
        occupations = occupations_of(self.R, self.A, self.B) if self.labels is None else None
        found = self._finding(occupations or self.labels)
        if occupations and found.holds is False:
            found = self._plain_refutation(occupations)
        warnings = late_binding_warnings(model._weight for model in (self.R, self.A, self.B))
        yield replace(found, notes=(*found.notes, *(WARNING + warning for warning in warnings)))

    def _plain_refutation(self, occupations: Occupations) -> Finding:
        """A witness proves that the equation is false, which is what `Rejected` and `Erratum` state."""
        for labels in occupations.plain_labels():
            if (found := self._finding(labels)).holds is False:
                return found if found.evidence == "modular" else replace(found, evidence="proved")
        return Finding(None, "exact", {"difference": occupations.no_witness()})

    def _finding(self, labels: Iterable[Label] | Occupations | None) -> Finding:
        equation, sums = both_sides(self.R, self.A, self.B, labels)
        findings = {boundary: equality(left, right) for boundary, (left, right) in sums.items()}
        non_zero = [pair for pair in sums.values() if not all(map(is_zero, pair))]
        evidence: Evidence = "exact"
        if any(found.evidence == "modular" for found in findings.values()):
            evidence = "modular"
        elif any(degrees_in(found.notes) for found in findings.values()):
            evidence = "exact"  # Series agree only as far as they are known.
        elif isinstance(labels, Occupations) and not equation.warnings:
            evidence = "proved"
        elif not equation.cut_off and any(has_variable(side) for pair in non_zero for side in pair):
            evidence = "symbolic"
        refuted = [boundary for boundary, found in findings.items() if found.holds is False]
        if failed := refuted or [boundary for boundary, found in findings.items() if not found.holds]:
            texts = (label_text(label) for triple in failed[0] for label in triple)
            outer = ", ".join(f"{name} = {label}" for name, label in zip(OUTER, texts, strict=True))
            count = f" ({len(refuted)} of {len(non_zero)} boundaries fail)" if refuted else ""
            return replace(findings[failed[0]], evidence=evidence).within(outer + count)
        if not non_zero:
            return Finding(None, evidence, {"difference": "both sides are 0 on every boundary, so nothing was tested"})
        if isinstance(labels, Occupations):
            notes = [labels.note()]
        else:
            notes = [f"the equation has {len(non_zero)} boundaries with a non-zero side"]
            if equation.cut_off:
                notes.append(f"only the given labels were tried for {', '.join(f'a{i}' for i in equation.cut_off)}")
        notes += [WARNING + warning for warning in equation.warnings]
        notes += dict.fromkeys(note for found in findings.values() for note in found.notes)
        return Finding(True, evidence, notes=tuple(notes))
