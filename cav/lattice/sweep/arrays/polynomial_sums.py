"""The sweep on arrays for polynomials in a few variables: from flint's polynomials to interpolation, and back."""

import math
from collections.abc import Sequence
from itertools import chain

from cav.algebra.arithmetic.kinds import Element, FlintPolynomial, Kind, kind_of
from cav.algebra.arithmetic.rings import terms, used_names
from cav.lattice.shapes.labels import Label
from cav.lattice.sweep.arrays.blocks.interpolation import Exponents, Interpolation, WholePolynomial
from cav.lattice.sweep.arrays.blocks.sweeps import BlockSweeps
from cav.lattice.sweep.arrays.job import ArrayJob

HIGHEST_DEGREE = 10**6
"""Of a weight. Sums of such degrees are exact in floats."""


class PolynomialSums:
    def __init__(self, job: ArrayJob, blocks: BlockSweeps) -> None:
        self._job, self._states, self._ring = job, blocks.plan.last_states, job.ring.one.context()
        used = set(chain.from_iterable(map(used_names, chain.from_iterable(job.weights))))
        self._places = [place for place, name in enumerate(self._ring.names()) if name in used]
        # Each configuration takes one weight at each node, so the denominators there are divided out at the end.
        scales = [math.lcm(*(int(c.denominator) for weight in own for c in weight.coeffs())) for own in job.weights]
        self._denominator = math.prod(scales)
        self._interpolation = Interpolation(blocks, list(map(self._whole_terms, job.weights, scales)))
        self.seconds = self._interpolation.seconds
        """An estimate."""

    @classmethod
    def of(cls, job: ArrayJob) -> "PolynomialSums | None":
        """Return None if these weights cannot be interpolated, or the work would not fit in memory."""
        if kind_of(job.ring.one) is not Kind.POLYNOMIAL or not job.blocks:
            return None
        if any(weight.total_degree() > HIGHEST_DEGREE for weight in chain.from_iterable(job.weights)):
            return None
        found = cls(job, job.blocks)
        return found if found._interpolation.fits(job.memory) else None

    def sums(self) -> dict[tuple[Label, ...], Element]:
        return self._job.by_labels(self._states, list(map(self._polynomial, self._interpolation.polynomials())))

    def _whole_terms(self, weights: Sequence[FlintPolynomial], scale: int) -> list[WholePolynomial]:
        return [tuple((tuple(e[i] for i in self._places), int(c * scale)) for e, c in terms(each)) for each in weights]

    def _polynomial(self, coefficients: dict[Exponents, int]) -> FlintPolynomial:
        exponents, in_ring = [0] * self._ring.nvars(), {}
        for own, coefficient in coefficients.items():
            for place, exponent in zip(self._places, own, strict=True):
                exponents[place] = exponent
            in_ring[tuple(exponents)] = coefficient
        return self._ring.from_dict(in_ring) / self._denominator
