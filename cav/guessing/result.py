"""`Guess`: what `guess` returns."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from cav import markup
from cav.algebra.arithmetic.kinds import Value
from cav.errors import InputError
from cav.guessing.conjectures import Conjecture
from cav.guessing.terms import INDEX_NAMES, Terms, indices_of, place


@dataclass(frozen=True, eq=False, repr=False)
class Guess:
    """A conjectured formula for some terms, or the reason why there is none. Call it for a term: `g(20)`.

    status: "supported" if it predicted terms that it was not fitted to, "candidate" if it only fits, or "none".
    reason: a sentence on why it has this status.
    terms: the terms that were given or computed, by the tuple of their indices.
    spare: how many of those it predicted.
    evidence: in bits. An accident this good has a chance of about 2^-evidence.
    """

    status: Literal["supported", "candidate", "none"]
    reason: str
    terms: Terms
    spare: int = 0
    evidence: float = 0
    _conjecture: Conjecture | None = field(default=None)

    @property
    def latex(self) -> str:
        """A closed form in n, k and m, or the equation of a recurrence or a series. Empty if there is no formula."""
        return self._conjecture.latex if self._conjecture else ""

    @property
    def kind(self) -> str:
        """One of "closed form", "recurrence" and "algebraic series". Empty if there is no formula."""
        return self._conjecture.kind if self._conjecture else ""

    @property
    def indices(self) -> tuple[str, ...]:
        """The names of the indices in the formula."""
        return INDEX_NAMES[: len(next(iter(self.terms), (0,)))]

    def __call__(self, *indices: int, **named: int) -> Value:
        """Return the conjectured term: an int, a Fraction, or a polynomial or rational function of cav's."""
        if self._conjecture is None:
            raise InputError(f"there is no formula to evaluate: {self.reason}")
        rest = self.indices[len(indices) :]
        if len(indices) > len(self.indices) or set(named) != set(rest):
            raise InputError(f"this guess takes the indices ({', '.join(self.indices)})")
        point = indices_of((*indices, *(named[name] for name in rest)))
        try:
            value = self._conjecture.value(point)
        except ZeroDivisionError:
            raise InputError(f"the formula divides by zero at {place(point)}") from None
        return int(value) if isinstance(value, Fraction) and value.denominator == 1 else value

    def claim_text(self) -> str:
        """Return a Python file with a claim that states the guess. Its other side is left for you to derive."""
        from cav.guessing.claim_file import claim_file

        if self._conjecture is None:
            raise InputError(f"there is no formula to claim: {self.reason}")
        return claim_file(self._conjecture, self.terms, self._equation(), f"{self._heading()} {self.reason}.")

    def __bool__(self) -> bool:
        return self.status == "supported"

    def __repr__(self) -> str:
        if self._conjecture is None:
            return f"No conjecture: {self.reason}."
        lines = [self._equation(), self._conjecture.conditions]
        return "\n".join([self._heading(), *(f"    {line}" for line in lines if line), self._verdict()])

    def _repr_markdown_(self) -> str:
        if self._conjecture is None:
            return markup.markdown(repr(self))
        lines = [f"**{self._heading()}**", f"$${self._equation()}$$", markup.markdown(self._conjecture.conditions)]
        return "\n\n".join(filter(None, [*lines, markup.markdown(self._verdict())]))

    def _heading(self) -> str:
        return f"Conjecture ({self.status}, not proved):"

    def _equation(self) -> str:
        name = "a_n" if len(self.indices) == 1 else f"a_{{{','.join(self.indices)}}}"
        return f"{name} = {self.latex}" if self.kind == "closed form" else self.latex

    def _verdict(self) -> str:
        return f"{self.reason[0].upper()}{self.reason[1:]}."
