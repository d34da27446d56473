"""The exact law of the north steps that leave one row, at t = 0, for hundreds of paths.

Sliding moves path i east by i, after which no two north steps share a *site*, the column plus i. The occupied sites of
a row form a determinantal process: the chance that some sites are all occupied is a minor of a kernel K. For row r,

    K(x, y) = sum over j of g(b_j - x) * sum over k of c_k L_j(y - k),

where the b_j are the slid exits and L_j is the polynomial in q^y (in y, if q = 1) that is 1 at b_j and 0 at the others.
The c_k are the coefficients of the product of 1 - q^i z over i < r, and the g(d) those of its reciprocal. This is the
Eynard-Mehta kernel of the interlacing rows, given Theorem 4.1 for those below. The tangent method has no part in it.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import takewhile
from math import prod
from typing import Any, Literal, TypeVar

import flint
from flint import arb, arb_mat

from cav.algebra.kinds import as_rational
from cav.errors import InputError, TooLarge
from cav.lattice.boundary import Boundary, Exits

MOST_PATHS = 1000
NEGLIGIBLE = 1e-10
"""A law ends where the chance that is left falls below this, and is computed with a smaller error."""
MOST_BITS = 2**16
WINDOW = 16
"""The kernel is computed for this many sites at a time, or a multiple."""

Value = TypeVar("Value")


class RowLaw:
    """Touching paths with x = 1 and the area weight q_scaled^(1/n), for n paths. Row 0 is the top one.

    >>> law = RowLaw([0, 1, 2]).first(row=2, site=2, going="east")
    >>> {site: float(chance) for site, chance in law.items()}
    {2: 0.25, 3: 0.5, 4: 0.25}
    """

    def __init__(self, exits: Exits, q_scaled: Any = 1) -> None:
        self._exits = [column + i for i, column in enumerate(Boundary.of(exits).exits)]
        q = as_rational(q_scaled)
        if q is None or q <= 0:
            raise InputError(f"q_scaled must be a positive whole number or fraction, not {q_scaled!r}")
        if len(self._exits) > MOST_PATHS:
            raise TooLarge(f"the exact law of a row takes at most {MOST_PATHS} paths")
        self._q_scaled = q
        self._kernel = _Kernel(self._exits, q, bits=6 * len(self._exits) + 160)

    def first(self, row: int, site: int, going: Literal["east", "west"], *, vacant: bool = False) -> dict[int, arb]:
        """Return the law of the first site, from this one on, that has a north step, or with `vacant` has none.

        Sites whose chance is negligible are left out. So is the event that there is no such site.
        """
        self._check(row)
        if going not in ("east", "west"):
            raise InputError(f"going must be 'east' or 'west', not {going!r}")
        # One site beyond the outermost ones that can be occupied, which is vacant for certain.
        sites = range(site, max(site, self._exits[-1]) + 2) if going == "east" else range(site, min(site, row) - 2, -1)
        return self._accurately(partial(_first_among, row=row, sites=sites, vacant=vacant))[0]

    def count(self, row: int, sites: Sequence[int]) -> arb:
        """Return the mean number of north steps at these sites."""
        self._check(row)

        def trace(kernel: _Kernel) -> tuple[None, arb]:
            return None, kernel.among(row, sites).trace() if sites else arb(0)

        return self._accurately(trace)[1]

    def _check(self, row: int) -> None:
        if not 0 <= row < len(self._exits):
            raise InputError(f"the rows are numbered 0..{len(self._exits) - 1}, so there is no row {row}")

    def _accurately(self, compute: Callable[["_Kernel"], tuple[Value, arb]]) -> tuple[Value, arb]:
        """Raise the precision until the last number that `compute` finds is accurate. The sums in K cancel heavily."""
        while True:
            with flint.ctx.workprec(self._kernel.bits):
                found, last = compute(self._kernel)
            if last.rad() < NEGLIGIBLE**2:
                return found, last
            if self._kernel.bits > MOST_BITS:
                raise TooLarge(f"this law cannot be computed within {MOST_BITS} bits")
            self._kernel = _Kernel(self._exits, self._q_scaled, 2 * self._kernel.bits)


def _first_among(kernel: "_Kernel", row: int, sites: range, vacant: bool) -> tuple[dict[int, arb], arb]:
    """Return the law of the first of these sites that is hit, and the chance that none is.

    The chance of missing the first k sites is a leading minor of 1 - K, or of K for vacancies. So the pivots of
    Gaussian elimination are the chances of missing each site, given that the earlier ones were missed.
    """

    def missing(window: range) -> list[list[arb]]:
        matrix = kernel.among(row, window).tolist()
        return matrix if vacant else [[int(i == j) - k for j, k in enumerate(line)] for i, line in enumerate(matrix)]

    while sites:  # Pass over the frozen region, where a hit is as good as impossible.
        diagonal = [line[i] for i, line in enumerate(missing(sites[:WINDOW]))]
        frozen = len(list(takewhile(lambda miss: 1 - miss < NEGLIGIBLE / MOST_PATHS, diagonal)))
        sites = sites[frozen:]
        if frozen < WINDOW:
            break
    law: dict[int, arb] = {}
    rest, size = arb(1), 0
    while size < len(sites) and rest > NEGLIGIBLE:
        size += 2 * WINDOW
        law, rest = {}, arb(1)
        for site, pivot in zip(sites, _pivots(missing(sites[:size])), strict=False):
            if not (chance := rest * (1 - pivot)) < NEGLIGIBLE:
                law[site] = chance
            rest *= pivot
            if not rest > NEGLIGIBLE:
                break
    return law, rest


def _pivots(matrix: list[list[arb]]) -> Iterator[arb]:
    """Yield the pivots of Gaussian elimination without exchanges, doing no work for those that are not asked for."""
    for k, line in enumerate(matrix):
        for j in range(k):  # Crout's order: the multipliers take the place of the entries below the diagonal.
            matrix[j][k] -= sum(matrix[j][i] * matrix[i][k] for i in range(j))
            line[j] = (line[j] - sum(line[i] * matrix[i][j] for i in range(j))) / matrix[j][j]
        line[k] -= sum(line[i] * matrix[i][k] for i in range(k))
        yield line[k]


class _Kernel:
    """K at one precision, which must be flint's current one when a method is called."""

    def __init__(self, exits: list[int], q_scaled: flint.fmpq, bits: int) -> None:
        self.bits, self._exits = bits, exits
        self._lagrange_values: dict[int, list[arb]] = {}
        with flint.ctx.workprec(bits):
            self._q = arb(q_scaled).root(len(exits))
            self._nodes = list(map(self._node, exits))
            self._scales = [1 / prod((a - b for b in self._nodes if b is not a), start=arb(1)) for a in self._nodes]

    def among(self, row: int, sites: Sequence[int]) -> arb_mat:
        """Return K(x, y) for these sites, with y for the row of the matrix. Minors do not depend on that choice."""
        low, high = min(sites) - row, max(sites)
        c = prod((flint.arb_poly([1, -(self._q**i)]) for i in range(row)), start=flint.arb_poly([1])).coeffs()
        g = self._reciprocal(row, self._exits[-1] - min(sites))
        differences = arb_mat([[c[y - z] if 0 <= y - z <= row else 0 for z in range(low, high + 1)] for y in sites])
        lagrange = arb_mat([self._lagrange(z) for z in range(low, high + 1)])
        return differences * lagrange * arb_mat([[g[b - x] if b >= x else 0 for x in sites] for b in self._exits])

    def _node(self, site: int) -> arb:
        return arb(site) if self._q == 1 else self._q**site

    def _reciprocal(self, row: int, degree: int) -> list[arb]:
        """Return g(0), ..., g(degree), which are the q-binomials [row - 1 + d choose d]."""
        g = [arb(1)]
        for d in range(1, degree + 1):
            g.append(g[-1] * (self._node(row - 1 + d) - self._node(0)) / (self._node(d) - self._node(0)))
        return g

    def _lagrange(self, site: int) -> list[arb]:
        """Return L_j(site) for each j."""
        if site not in self._lagrange_values:
            if site in self._exits:
                values = [arb(int(b == site)) for b in self._exits]
            else:
                node = self._node(site)
                whole = prod((node - b for b in self._nodes), start=arb(1))
                values = [whole * scale / (node - b) for b, scale in zip(self._nodes, self._scales, strict=True)]
            self._lagrange_values[site] = values
        return self._lagrange_values[site]
