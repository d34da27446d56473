"""An estimate of the memory that a sweep of the paper's models needs, made before it starts.

The number of states is exact. The size of a value is an estimate: its number of terms in x, t and q, times the bytes of
a term. The constants that were fitted were fitted on domain walls, and `make bench` compares the result with real use.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, repeat
from typing import Any, NamedTuple

from cav.algebra.arithmetic import budget
from cav.algebra.arithmetic.kinds import NAMED_POLYNOMIALS, RATIONALS, Kind, as_rational, is_plain_zero, kind_of
from cav.algebra.arithmetic.rings import is_word, modulus
from cav.algebra.values.residues import PRIME_BITS
from cav.compiling import COMPILER_BYTES
from cav.errors import TooLarge
from cav.lattice.paths.boundary import Boundary
from cav.lattice.paths.fast.state_spaces import COUNT_LIMIT, Colorblind, Space
from cav.lattice.sweep.state_count import BYTES_PER_VERTEX
from cav.memory import OVERRIDE, WORD_BYTES, format_size

SMALL = 30
"""Up to this many states the general sweep is as quick as a kernel, and needs no further import."""
SLOWDOWN = 100
"""How much more the general sweep spends on a state than a kernel does."""
BYTES_PER_WORK = 4
"""Z_7 takes 160 MB and 0.7 s: some 4 bytes for each unit of the budget."""
MOST_DEGREES = 10**5
MOST_SYMBOLIC_ROWS = 2000
"""Each term holds an exponent for every variable, so even one path takes a time that grows as the cube of the rows."""
LARGEST_WALL = 40
"""No domain wall of this size fits, so the search for one that does ends here."""

BYTE_BITS = 8

# Sizes of Python's and flint's objects, in bytes.
INTEGER_HEADER = 40
"""An int or an fmpz without its digits, and the pointer to it."""
LIMB_HEADER = 48
"""What flint allocates for a coefficient that does not fit in a word, besides its digits."""
SMALL_COEFFICIENT_BITS = 62
UNIVARIATE_HEADER, POLYNOMIAL_HEADER = 100, 200
BYTES_PER_COLORING = 200
"""A tuple of exit columns, and its place in a list."""
BYTES_PER_LISTED_STATE = 300
"""The moves of the general sweep from one state, at one vertex."""
WORDS_FOR_SPANS = 12
"""Four copies of a state's lowest power, highest power and place."""

# Fitted.
COMPILED_STATES, COMPILED_POLYNOMIAL_STATES = 2 * 10**6, 10**5
"""With more states, a job that a compiled kernel can do always gets one."""
T_POWERS_IN_WORDS = 0.2
"""The coefficients that are held for each state of the top row, as a part of the degree in t."""
SLACK = 1.7
"""flint doubles a polynomial's room as it grows, and a sum holds its operands and its result at once."""
T_POWERS_WITH_X, T_POWERS_ALONE = 0.3, 0.8
"""Which part of the possible powers of t goes with one monomial in x, and with all of them."""
Q_POWERS = 0.25
"""Which part of the possible powers of q a value has."""
TOUCHING_BITS = 0.5
"""The bits in the number of touching configurations, over those for independent paths."""


class Heights(NamedTuple):
    """The bits in x, t and q, where they are rational numbers."""

    x: float
    t: float
    q: float


@dataclass(frozen=True)
class RingProfile:
    """The properties of x, t and q that the estimate depends on."""

    symbolic_x: bool
    symbolic_t: bool
    symbolic_q: bool
    touching: bool
    """t = 0, so that no two paths share a horizontal edge."""
    residue: bool
    in_words: bool
    """A compiled kernel can do it: the weights are rational numbers or small residues, or x = q = 1."""
    heights: Heights

    @classmethod
    def of(cls, x: Sequence[Any], t: Any, q: Any) -> "RingProfile":
        t, q, *x = (value.image if kind_of(value) is Kind.RESIDUE else value for value in (t, q, *x))
        varying = [value for value in x if _is_symbolic(value)]
        # One variable in every row counts as none: a state's value is then a single power of it.
        symbolic_x = any(value is None or value is not varying[0] for value in varying) or 0 < len(varying) < len(x)
        heights = Heights(max(map(_height, x)), _height(t), _height(q))
        residue = any(map(modulus, (*x, t, q)))
        are_words = all(kind_of(value) in RATIONALS or is_word(value) for value in (*x, t, q))
        only_t = (t is None or kind_of(t) is Kind.POLYNOMIAL) and all(as_rational(value) == 1 for value in (*x, q))
        is_touching = is_plain_zero(t)
        return cls(symbolic_x, _is_symbolic(t), _is_symbolic(q), is_touching, residue, are_words or only_t, heights)


def wants_kernel(space: Space, job: RingProfile) -> bool:
    """Say whether a kernel would be quicker than the general sweep."""
    count = space.states()
    if job.touching and SMALL < count < COUNT_LIMIT:
        # A kernel holds the states that t = 0 rules out too.
        return any(count < SLOWDOWN * reached for reached in space.states_by_row(touching=True))
    return count > SMALL and not job.touching


def peak_memory(space: Space, job: RingProfile) -> float:
    """Estimate the bytes that the sweep needs at its peak."""
    has_kernel = wants_kernel(space, job)
    if has_kernel and isinstance(space, Colorblind) and job.in_words and _is_large(space, job):
        return _in_words(space, job)
    peak = graph = 0.0
    for states, size in zip(space.states_by_row(touching=job.touching), _value_sizes(space, job), strict=False):
        if not has_kernel:
            graph += states * space.boundary.columns * BYTES_PER_LISTED_STATE
        peak = max(peak, size * space.values_held(states) + graph)
        if peak > COUNT_LIMIT:
            break
    tables = space.states() * space.bytes_per_state() if has_kernel else 0
    return peak + tables + space.colorings() * BYTES_PER_COLORING


def size_in_flint(space: Space, job: RingProfile) -> float:
    """Estimate the bytes of polynomials in x or q, which are the largest that the kernels make."""
    return peak_memory(space, job) if job.symbolic_x or job.symbolic_q else 0


def _is_large(space: Space, job: RingProfile) -> bool:
    return space.states() > (COMPILED_POLYNOMIAL_STATES if job.symbolic_t else COMPILED_STATES)


def _in_words(space: Space, job: RingProfile) -> float:
    """The compiled kernels hold a word for each state, or for each power of t in it."""
    words = T_POWERS_IN_WORDS * space.boundary.t_degree + WORDS_FOR_SPANS if job.symbolic_t else 1
    return COMPILER_BYTES + space.states() * WORD_BYTES * words


def refuse_if_too_large(space: Space, job: RingProfile, memory: float) -> None:
    """Raise `TooLarge` for a sweep that would not fit in so many bytes, and otherwise charge it to the budget."""
    needed: float = space.boundary.rows * space.boundary.columns * BYTES_PER_VERTEX
    if needed <= memory or wants_kernel(space, job):  # Or else the vertices alone do not fit, which is quick to see.
        needed = peak_memory(space, job)
    budget.spend(needed / BYTES_PER_WORK)
    if needed > memory:
        raise TooLarge(_refusal(space, job, needed, memory))
    has_symbolic_steps = job.symbolic_x and any(space.boundary.exits)
    if has_symbolic_steps and space.boundary.rows > MOST_SYMBOLIC_ROWS and memory < math.inf:
        raise TooLarge(
            f"x can stay symbolic in at most {MOST_SYMBOLIC_ROWS} rows, and here are {space.boundary.rows}: give x "
            "a value. To override, set the memory limit to inf"
        )


def _refusal(space: Space, job: RingProfile, needed: float, memory: float) -> str:
    """Return the message for a job that does not fit, with the largest size that does."""

    def reach(job: RingProfile) -> int:
        too_large = (n for n in range(LARGEST_WALL) if peak_memory(space.domain_wall(n + 1), job) > memory)
        return next(too_large, LARGEST_WALL)

    numbers = replace(job, symbolic_x=False, symbolic_t=False, symbolic_q=False, in_words=True)
    as_given, with_numbers = reach(job), reach(numbers)
    fits = f"With values of this kind the domain wall fits up to n = {as_given}"
    if with_numbers > as_given:
        fits += f", and with numbers for x, t and q up to n = {with_numbers}"
    size = format_size(needed)
    return (
        f"this Z needs {size if size.startswith('over') else f'about {size}'} of memory and the limit is "
        f"{format_size(memory)}. {fits}. {OVERRIDE}"
    )


def _value_sizes(space: Space, job: RingProfile) -> Iterator[float]:
    """Yield the bytes of a typical value below each row."""
    boundary = space.boundary
    t_degree = boundary.t_degree
    bits = PRIME_BITS if job.residue else _bits(boundary, job, 0 if job.touching else t_degree)
    t_terms = 1.0
    if job.symbolic_t:
        t_terms += t_degree * (T_POWERS_WITH_X if job.symbolic_x else T_POWERS_ALONE) * space.share_of_t_powers
    if job.symbolic_x:
        exponent_words = 1 + boundary.rows // WORD_BYTES
        return (_polynomial_size(terms * t_terms, exponent_words, bits) for terms in _x_terms(boundary, job))
    if job.symbolic_q:
        steps_per_row = sum(boundary.exits) / boundary.rows
        q_terms = (1 + Q_POWERS * steps_per_row * row * (row + 1) for row in range(boundary.rows))
        return (_polynomial_size(terms * t_terms, 1, bits) for terms in q_terms)
    if job.symbolic_t:
        return repeat(UNIVARIATE_HEADER + t_terms * (2 * WORD_BYTES if job.residue else bits / BYTE_BITS))
    return repeat(WORD_BYTES if job.residue else INTEGER_HEADER + bits / BYTE_BITS)


def _polynomial_size(terms: float, exponent_words: int, bits_of_sum: float) -> float:
    """Return the bytes of a polynomial whose coefficients, all of one size, add up to a number with so many bits."""
    bits = bits_of_sum - math.log2(terms)
    coefficient = WORD_BYTES if bits < SMALL_COEFFICIENT_BITS else LIMB_HEADER + bits / BYTE_BITS
    return POLYNOMIAL_HEADER + SLACK * terms * (WORD_BYTES * exponent_words + coefficient)


def _is_symbolic(value: Any) -> bool:
    kind = kind_of(value)
    if kind in NAMED_POLYNOMIALS:
        return not value.is_constant()
    return kind not in (Kind.MODULAR, Kind.BALL) and as_rational(value) is None


def _height(value: Any) -> float:
    if kind_of(value) not in RATIONALS:
        return 0
    return math.log2(max(1, abs(int(value.numerator))) * int(value.denominator))


def _bits(boundary: Boundary, job: RingProfile, t_degree: int) -> float:
    """Estimate the size of a typical value from the number of independent paths and the heights of the weights."""
    routes = zip(boundary.exits, boundary.entries, strict=True)
    count = sum(math.lgamma(a + b + 1) - math.lgamma(a + 1) - math.lgamma(b + 1) for a, b in routes) / math.log(2)
    x, t, q = job.heights
    east_steps, mean_row = sum(boundary.exits), boundary.rows / 2
    return count * (TOUCHING_BITS if job.touching else 1) + east_steps * (x + q * mean_row) + t * t_degree


def _x_terms(boundary: Boundary, job: RingProfile) -> Iterator[float]:
    """Yield, below each row, the mean number of monomials in x that a state of a given degree can have."""
    ways, most, left = [1], sum(boundary.exits), boundary.paths
    for entries_by_row in boundary.entries_by_row():
        # ways[i] counts the exponents of the rows so far that leave degree most - i to the rows below.
        left -= entries_by_row
        high = min(most, sum(boundary.exits[boundary.paths - left :]))
        low = sum(boundary.exits[:left]) if job.touching and boundary.rows == boundary.paths else 0
        if high - low > MOST_DEGREES:  # So many degrees have so many states that the terms no longer matter.
            yield from repeat(1.0)
        sums, step = [0, *accumulate(ways)], boundary.columns if job.touching else most + 1
        ways = [
            sums[min(most - degree + 1, len(ways))] - sums[min(max(most - degree + 1 - step, 0), len(ways))]
            for degree in range(high, low - 1, -1)
        ]
        most = high
        yield max(1.0, min(sum(ways), COUNT_LIMIT**2) / len(ways))
