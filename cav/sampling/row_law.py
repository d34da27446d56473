"""The exact law of the north steps that leave one row, at t = 0, for hundreds of paths.

Sliding moves path i east by i, after which no two north steps share a *site*, the column plus i. The occupied sites of
a row form a determinantal process: the chance that some sites are all occupied is a minor of a kernel K. For row r,

    K(x, y) = sum over m of g_x[b_0, ..., b_m] * sum over k of c_k N_m(y - k).

The b_j are the slid exits, and each site b stands for the node q^b (for b, if q = 1). N_m is the product of the
differences from the first m nodes, and g_x[...] is a divided difference of g(b - x), as in Newton's interpolation. The
c_k are the coefficients of the product of 1 - q^i z over i < r, and the g(d) those of its reciprocal. The sum over k is
0 for m < r, which leaves one term for each path in the row. This is the Eynard-Mehta kernel of the interlacing rows,
given Theorem 4.1 for those below. The tangent method has no part in it.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import accumulate, takewhile
from math import prod
from operator import mul, truediv
from typing import Literal, TypeVar

import flint
from flint import arb, arb_mat

from cav.algebra.arithmetic.kinds import Element, as_rational, whole_index
from cav.errors import InputError, TooLarge
from cav.lattice.paths.boundary import Boundary, Exits

MOST_PATHS = 1000
NEGLIGIBLE = 1e-10
"""A law ends where the chance that is left falls below this, and is computed with a smaller error."""
BITS_PER_PATH, GUARD_BITS = 4, 160
"""The first precision that is tried. It is doubled as often as need be, up to MOST_BITS."""
MOST_BITS = 2**16
WINDOW = 16
"""The kernel is computed for this many sites at a time."""

Value = TypeVar("Value")


class RowLaw:
    """Touching paths with x = 1 and the area weight q_scaled^(1/n), for n paths. Row 0 is the top one.

    >>> law = RowLaw([0, 1, 2]).first(row=2, site=2, going="east")
    >>> {site: float(chance) for site, chance in law.items()}
    {2: 0.25, 3: 0.5, 4: 0.25}
    """

    def __init__(self, exits: Exits, q_scaled: Element = 1) -> None:
        self._exits = [column + i for i, column in enumerate(Boundary.of(exits).exits)]
        q = as_rational(q_scaled)
        if q is None or q <= 0:
            raise InputError(f"q_scaled must be a positive whole number or fraction, not {q_scaled!r}")
        if len(self._exits) > MOST_PATHS:
            raise TooLarge(f"the exact law of a row takes at most {MOST_PATHS} paths")
        self._q_scaled = q
        self._kernel = _Kernel(self._exits, q, bits=BITS_PER_PATH * len(self._exits) + GUARD_BITS)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), ([site - i for i, site in enumerate(self._exits)], self._q_scaled)

    def first(self, row: int, site: int, going: Literal["east", "west"], *, vacant: bool = False) -> dict[int, arb]:
        """Return the law of the first site, from this one on, that has a north step, or with `vacant` has none.

        Sites whose chance is negligible are left out. So is the event that there is no such site.
        """
        row, site = self._read_row(row), whole_index("site", site)
        if going not in ("east", "west"):
            raise InputError(f"going must be 'east' or 'west', not {going!r}")
        # One site beyond the outermost ones that can be occupied, which is vacant for certain.
        sites = range(site, max(site, self._exits[-1]) + 2) if going == "east" else range(site, min(site, row) - 2, -1)
        return self._to_accuracy(partial(_first_among, row=row, sites=sites, vacant=vacant))[0]

    def chances(self, row: int, sites: Sequence[int]) -> list[arb]:
        """Return for each of these sites the chance that it has a north step."""
        row, sites = self._read_row(row), [whole_index("a site", site) for site in sites]

        def diagonal(kernel: _Kernel) -> tuple[list[arb], arb]:
            blocks = (kernel.in_row(row).among(part, part) for part in _windows(sites))
            found = [block[i, i] for block in blocks for i in range(block.nrows())]
            return found, sum(found, arb(0))

        return self._to_accuracy(diagonal)[0]

    def count(self, row: int, sites: Sequence[int]) -> arb:
        """Return the mean number of north steps at these sites."""
        chances = self.chances(row, sites)
        with flint.ctx.workprec(self._kernel.bits):
            return sum(chances, arb(0))

    def _read_row(self, given: int) -> int:
        row = whole_index("row", given)
        if not 0 <= row < len(self._exits):
            raise InputError(f"the rows are numbered 0..{len(self._exits) - 1}, so there is no row {row}")
        return row

    def _to_accuracy(self, compute: Callable[["_Kernel"], tuple[Value, arb]]) -> tuple[Value, arb]:
        """Raise the precision until the last number that `compute` finds is accurate. The sums in K cancel heavily."""
        while True:
            with flint.ctx.workprec(self._kernel.bits):
                found, last = compute(self._kernel)
            if last.rad() < NEGLIGIBLE**2:
                return found, last
            if self._kernel.bits > MOST_BITS:
                raise TooLarge(f"this law cannot be computed within {MOST_BITS} bits")
            self._kernel = _Kernel(self._exits, self._q_scaled, 2 * self._kernel.bits)


def _windows(sites: Sequence[int]) -> Iterator[Sequence[int]]:
    return (sites[start : start + WINDOW] for start in range(0, len(sites), WINDOW))


def _first_among(kernel: "_Kernel", row: int, sites: range, vacant: bool) -> tuple[dict[int, arb], arb]:
    """Return the law of the first of these sites that is hit, and the chance that none is.

    The chance of missing the first k sites is a leading minor of 1 - K, or of K for vacancies. So the pivots of
    Gaussian elimination are the chances of missing each site, given that the earlier ones were missed.
    """

    def miss_matrix(ys: range, xs: range) -> list[list[arb]]:
        matrix = kernel.in_row(row).among(ys, xs).tolist()
        if vacant:
            return list(matrix)
        return [[int(x == y) - k for x, k in zip(xs, line, strict=True)] for y, line in zip(ys, matrix, strict=True)]

    while sites:  # Pass over the frozen region, where a hit is as good as impossible.
        diagonal = [line[i] for i, line in enumerate(miss_matrix(sites[:WINDOW], sites[:WINDOW]))]
        frozen = len(list(takewhile(lambda miss: 1 - miss < NEGLIGIBLE / MOST_PATHS, diagonal)))
        sites = sites[frozen:]
        if frozen < WINDOW:
            break
    law, rest = {}, arb(1)
    for site, pivot in zip(sites, _pivots(miss_matrix, sites), strict=True):
        if not (chance := rest * (1 - pivot)) < NEGLIGIBLE:
            law[site] = chance
        rest *= pivot
        if not rest > NEGLIGIBLE:
            break
    return law, rest


def _pivots(block: Callable[[range, range], list[list[arb]]], sites: range) -> Iterator[arb]:
    """Yield the pivots of Gaussian elimination without exchanges, doing no work for those that are not asked for.

    `block` gives the entries of the matrix in some lines and columns. The matrix is factored as L U, one border at a
    time, and `lower` and `upper` hold the lines of L and the columns of U.
    """
    lower: list[list[arb]] = []
    upper: list[list[arb]] = []
    for start in range(0, len(sites), WINDOW):
        new, known = sites[start : start + WINDOW], sites[: start + WINDOW]
        for line, column in zip(block(new, known), zip(*block(known, new), strict=True), strict=True):
            of_lower: list[arb] = []
            of_upper: list[arb] = []
            for j in range(len(lower)):
                of_upper.append(column[j] - sum(map(mul, lower[j], of_upper)))
                of_lower.append((line[j] - sum(map(mul, of_lower, upper[j]))) / upper[j][j])
            of_upper.append(line[len(lower)] - sum(map(mul, of_lower, of_upper)))
            lower.append(of_lower)
            upper.append(of_upper)
            yield of_upper[-1]


class _Kernel:
    """The data that the kernels of all rows share, at one precision, which must be flint's current one in each call."""

    def __init__(self, exits: list[int], q_scaled: flint.fmpq, bits: int) -> None:
        self.bits, self.exits = bits, exits
        with flint.ctx.workprec(bits):
            self.q = arb(q_scaled).root(len(exits))
            self._nodes = list(map(self.node, exits))
            self.differences = self._divided_differences()
        self._newton_values: dict[int, list[arb]] = {}
        self.in_row = lru_cache(1)(partial(_RowKernel, self))

    def node(self, site: int) -> arb:
        return arb(site) if self.q == 1 else self.q**site

    def newton(self, site: int) -> list[arb]:
        """Return N_m(site) for each m."""
        if site not in self._newton_values:
            node = self.node(site)
            self._newton_values[site] = list(accumulate((node - b for b in self._nodes[:-1]), mul, initial=arb(1)))
        return self._newton_values[site]

    def _divided_differences(self) -> list[list[arb]]:
        """Return the matrix that takes the values of a function at the exits to its divided differences."""
        lines: list[list[arb]] = []
        line: list[arb] = []
        for m, node in enumerate(self._nodes):
            gaps = [earlier - node for earlier in self._nodes[:m]]
            line = [*map(truediv, line, gaps), (-1) ** m / prod(gaps, start=arb(1))]
            lines.append(line + [arb(0)] * (len(self._nodes) - m - 1))
        return lines


class _RowKernel:
    """K in one row. Each of its terms has a factor that depends on y and one that depends on x, and these are kept."""

    def __init__(self, shared: _Kernel, row: int) -> None:
        self._shared, self._row = shared, row
        self._c = flint.arb_poly.from_roots([shared.q**i for i in range(row)]).coeffs()[::-1]
        self._g = [arb(1)]
        self._differences = arb_mat(shared.differences[row:])
        self._of_y: dict[int, list[arb]] = {}
        self._of_x: dict[int, list[arb]] = {}

    def among(self, ys: Sequence[int], xs: Sequence[int]) -> arb_mat:
        """Return K(x, y), with a line of the matrix for each y. Minors do not depend on that choice."""
        if new := [y for y in ys if y not in self._of_y]:
            self._of_y.update(zip(new, self._sums_over_k(new).tolist(), strict=True))
        if new := [x for x in xs if x not in self._of_x]:
            self._of_x.update(zip(new, self._divided_differences_of_g(new).transpose().tolist(), strict=True))
        return arb_mat([self._of_y[y] for y in ys]) * arb_mat([self._of_x[x] for x in xs]).transpose()

    def _sums_over_k(self, ys: list[int]) -> arb_mat:
        row, reached = self._row, range(min(ys) - self._row, max(ys) + 1)
        coefficients = arb_mat([[self._c[y - z] if 0 <= y - z <= row else 0 for z in reached] for y in ys])
        return coefficients * arb_mat([self._shared.newton(z)[row:] for z in reached])

    def _divided_differences_of_g(self, xs: list[int]) -> arb_mat:
        g, node, exits = self._g, self._shared.node, self._shared.exits
        for d in range(len(g), exits[-1] - min(xs) + 1):  # g(d) is the q-binomial [row - 1 + d choose d].
            g.append(g[-1] * (node(self._row - 1 + d) - node(0)) / (node(d) - node(0)))
        return self._differences * arb_mat([[g[b - x] if b >= x else 0 for x in xs] for b in exits])
