"""The arithmetic of a factored sweep, tuned for each kind of ring. Rows and their x are listed from the top."""

from __future__ import annotations

import math
import operator
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import TYPE_CHECKING, Any

import flint

from cav.algebra.arithmetic import rings
from cav.algebra.arithmetic.kinds import (
    NAMED_POLYNOMIALS,
    RATIONALS,
    Element,
    Kind,
    is_plain_one,
    is_plain_zero,
    kind_of,
    whole_power,
)
from cav.algebra.arithmetic.rings import horner, used_names
from cav.algebra.values.polynomials import as_value
from cav.compiling import is_worth_compiling
from cav.lattice.paths.boundary import Boundary
from cav.lattice.paths.fast.factored import Plan, Steps
from cav.lattice.sweep.generic import StateValues
from cav.progress import report

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from cav.lattice.paths.fast.blocks import Blocks

BLOCK = 2**12
"""Steps done in one array operation: few enough that temporaries stay in the cache, and need no fresh pages."""
LARGE = 300
"""The mean number of terms from which a row's polynomials are worth sweeping degree by degree."""
SECONDS_PER_WORD, SECONDS_PER_OBJECT, SECONDS_PER_POLYNOMIAL = 1.5e-8, 1e-7, 8e-7
"""What a step takes without a compiled kernel."""

Step = tuple[int, int, int]
ArrayStep = Callable[["NDArray[Any]", "NDArray[Any]"], "NDArray[Any]"]
"""From the values of some targets and of their sources, the new values of the targets."""


def total_weight(plan: Plan, x: Sequence[Any], t: Any, one: Any) -> Any:
    """Return the weight of all configurations, from all starting states."""
    is_word = rings.is_word(one)
    if is_word and _uses_numba(plan, SECONDS_PER_WORD):
        from cav.lattice.paths.fast import word_kernels

        return one * word_kernels.residue(_blocks(plan), _table(plan, x, t), int(one.modulus()))
    if is_word:
        return one * _residues(plan, [int(value) for value in x], int(t), one.modulus())
    if kind_of(one) in RATIONALS:
        return _rationals(plan, x, t, one)
    if kind_of(one) is Kind.MODULAR:
        return _numbers(plan, lambda row, power: x[row] * t**power, one)
    whole = [_integer(value) for value in x]
    if set(whole) == {1} and _uses_numba(plan, SECONDS_PER_POLYNOMIAL):
        from cav.lattice.paths.fast import word_kernels

        return horner(word_kernels.coefficients_in_t(_blocks(plan), _count_bits(plan.boundary)), t)
    if None not in whole:
        return horner(_coefficients_by_packing(plan, whole), t)
    return _polynomials(plan, x, t, one)


def has_configuration(plan: Plan, x: Sequence[Element], t: Element) -> bool:
    """Say whether some configuration has no step of weight 0."""
    if not any(map(is_plain_zero, (*x, t))):
        return True
    import numpy as np

    def add_multiple(row: int, power: int) -> ArrayStep | None:
        return None if is_plain_zero(x[row]) or (power and is_plain_zero(t)) else operator.or_

    return bool(_arrays(plan, np.zeros(plan.sizes[0], np.int8), add_multiple))


def row_in_floats(plan: Plan, factors: Sequence[float]) -> Callable[[int, NDArray[np.float64]], None]:
    """Return the function that does the steps of a row in an array of floats, given x t^power for each power."""
    import numpy as np

    if _uses_numba(plan, SECONDS_PER_WORD / 2):
        from cav.lattice.paths.fast import block_loops
        from cav.lattice.paths.fast.blocks import BlockValues

        blocks, weights = _blocks(plan), np.array([factors], np.float64)
        return lambda row, values: blocks.sweep_row(row, BlockValues(block_loops.run_of_floats, values), weights)

    # A row may be done many times, and a short one takes longer to list than to do.
    short_rows = {row: list(plan.steps(row)) for row in range(plan.boundary.rows) if plan.sizes[row] <= 4 * BLOCK}

    def sweep_row(row: int, values: NDArray[Any]) -> None:
        with np.errstate(all="ignore"):  # The caller sees an overflow in the values.
            for targets, sources, power in short_rows.get(row) or plan.steps(row):
                values[targets] += factors[power] * values[sources]

    return sweep_row


def _uses_numba(plan: Plan, seconds_per_step: float) -> bool:
    """A state takes about one step in a row for each path."""
    if plan.ranking is None:
        return False
    steps = sum(map(operator.mul, plan.ranking.sizes, plan.ranking.present))
    return is_worth_compiling(steps * seconds_per_step)


def _blocks(plan: Plan) -> Blocks:
    from cav.lattice.paths.fast.blocks import Blocks

    assert plan.ranking is not None
    return Blocks(plan.ranking)


def _table(plan: Plan, x: Sequence[Any], t: Any, scale: Any = 1) -> list[list[int]]:
    powers = [t**power * scale for power in range(plan.boundary.paths)]
    return [[int(factor * power) for power in powers] for factor in x]


def _count_bits(boundary: Boundary) -> float:
    """Bound the bits in Z at x = t = 1, which counts colored paths: each color has an exit, and a way to get there."""
    ways = (math.comb(entry + boundary.columns, entry + 1) for entry in boundary.entries)
    return sum(map(math.log2, ways))


def weights_by_start(plan: Plan, x: Sequence[Element], t: Element, one: Element) -> list[Element | None]:
    """Return the weight from each starting state, or None where it has no configuration.

    It takes one pass: the transposed steps, from the bottom up.
    """
    reached, rows = set(plan.starts), []
    for row, factor in enumerate(x):
        useful = []
        for target, source, power in _single_steps(plan.steps(row), factor, t):
            if source in reached:
                # Going back, the step that first reached a state is the last to need its value.
                useful.append((source, target, power, target not in reached))
                reached.add(target)
        rows.append(useful[::-1])
        reached = {state for state in reached if state < plan.sizes[row + 1]}
    values = {0: one}
    for factor in reversed(x):
        report("all colorings", 1 - len(rows) / len(x))
        multiplier = _multipliers(factor, t)
        for target, source, power, is_last in rows.pop():
            if source in values:
                term = (values.pop(source) if is_last else values[source]) * multiplier(power)
                values[target] = values[target] + term if target in values else term
    return [values.get(state) for state in plan.starts]


def _multipliers(x: Element, t: Element) -> Callable[[int], Element]:
    return cache(lambda power: x * whole_power(t, power))


def _arrays(plan: Plan, values: NDArray[Any], add_multiple: Callable[[int, int], ArrayStep | None]) -> Any:
    """Run a plan on an array. `add_multiple(row, power)` gives the step as a function, or None if its weight is 0."""

    values[plan.starts] += 1
    for row, size in enumerate(plan.sizes[1:]):
        for targets, sources, power in plan.steps(row):
            if step := add_multiple(row, power):
                for i in range(0, len(targets), BLOCK):
                    block = targets[i : i + BLOCK]
                    values[block] = step(values[block], values[sources[i : i + BLOCK]])
        values = values[:size].copy()
    return values[0]


def _object_array(size: int, zero: Element) -> NDArray[np.object_]:
    import numpy as np

    return np.full(size, zero, object)


def _numbers(plan: Plan, multiplier: Callable[[int, int], Element], one: Element) -> Any:
    def add_multiple(row: int, power: int) -> ArrayStep | None:
        factor = multiplier(row, power)
        if factor == 0:
            return None
        if factor == 1:
            return operator.add
        return lambda a, b: a + b * factor

    return _arrays(plan, _object_array(plan.sizes[0], one * 0), add_multiple)


def _rationals(plan: Plan, x: Sequence[Any], t: Any, one: Any) -> Any:
    """Work in whole numbers, to spare a gcd at each step. All configurations take equally many steps."""
    boundary, east_steps = plan.boundary, sum(plan.boundary.exits)
    scale = math.lcm(*(int(value.denominator) for value in x)) * int(t.denominator) ** (boundary.paths - 1)
    if _uses_numba(plan, SECONDS_PER_OBJECT):
        from cav.lattice.paths.fast import word_kernels

        largest_x = max(1, *(abs(int(value * scale)) for value in x))
        t_bits = max(0, math.log2(abs(int(t.numerator)) or 1) - math.log2(int(t.denominator)))
        bits = _count_bits(boundary) + east_steps * math.log2(largest_x) + boundary.t_degree * t_bits
        whole = word_kernels.whole_number(_blocks(plan), _table(plan, x, t, scale), bits + 1)
    else:
        unit = 1 if kind_of(one) is Kind.INTEGER else flint.fmpz(1)
        whole = _numbers(plan, lambda row, power: unit * int(x[row] * t**power * scale), unit)
    return whole if kind_of(one) is Kind.INTEGER else flint.fmpq(whole, scale**east_steps)


def _residues(plan: Plan, x: Sequence[int], t: int, modulus: int) -> int:
    """Work in 64-bit words, with residues kept between about -modulus/2 and modulus/2.

    With b split at bit 31, a + b*factor is congruent to a + high*shifted + low*factor. Its quotient by the modulus is
    below 2^33, so floating point finds it to within 2^-18. The remainder then fits in a word, and comes out right
    although the products wrap around.
    """
    import numpy as np

    def add_multiple(row: int, power: int) -> ArrayStep | None:
        factor = x[row] * pow(t, power, modulus) % modulus
        shifted = (factor << 31) % modulus

        def step(a: NDArray[Any], b: NDArray[Any]) -> Any:
            high, low = b >> 31, b & (2**31 - 1)
            quotient = np.rint(high * (shifted / modulus) + low * (factor / modulus) + a * (1 / modulus))
            return a + high * shifted + low * factor - quotient.astype(np.int64) * modulus

        return step if factor else None

    return int(_arrays(plan, np.zeros(plan.sizes[0], np.int64), add_multiple))


def _coefficients_by_packing(plan: Plan, x: Sequence[Any]) -> list[int]:
    """Return the coefficients in t for whole numbers x, as the digits of one sweep at t = 2^width.

    No coefficient exceeds the value at |x| and t = 1, which fixes the width; one more bit holds the sign.
    """
    width = int(_numbers(plan, lambda row, power: abs(x[row]), 1)).bit_length() + 1

    def add_multiple(row: int, power: int) -> ArrayStep:
        def step(a: NDArray[Any], b: NDArray[Any]) -> Any:
            b = b if is_plain_one(x[row]) else b * x[row]
            return a + (b << width * power if power else b)

        return step

    value, half, digits = (
        int(_arrays(plan, _object_array(plan.sizes[0], flint.fmpz(0)), add_multiple)),
        1 << width - 1,
        [],
    )
    while value:
        digits.append(((value + half) & (2 * half - 1)) - half)
        value = (value - digits[-1]) >> width
    return digits


def _integer(value: Any) -> int | None:
    if isinstance(value, flint.fmpz_mpoly | flint.fmpz_poly) and value.is_constant():
        value = value.leading_coefficient()
    return int(value) if kind_of(value) is Kind.INTEGER else None


def _single_steps(batches: Iterable[Steps], x: Element, t: Element) -> Iterator[Step]:
    multiplier = _multipliers(x, t)
    for targets, sources, power in batches:
        if not is_plain_zero(multiplier(power)):
            yield from zip(targets.tolist(), sources.tolist(), [power] * len(targets), strict=True)


def _apply(steps: Iterable[Step], values: StateValues, multiplier: Callable[[int], Element]) -> None:
    plain = is_plain_one(multiplier(0))
    for target, source, power in steps:
        if source in values:
            term = values[source] if plain and not power else values[source] * multiplier(power)
            values[target] = values[target] + term if target in values else term


def _polynomials(plan: Plan, x: Sequence[Element], t: Element, one: Element) -> Any:
    values: StateValues = dict.fromkeys(plan.starts, one)
    for row, size in enumerate(plan.sizes[1:]):
        steps = _single_steps(plan.steps(row), x[row], t)
        large = kind_of(one) in NAMED_POLYNOMIALS and sum(len(value) - LARGE for value in values.values()) > 0
        if large and _has_new_variable(x, row, t):
            values = _by_degree(plan, list(steps), values, x[row], t, size, is_last=row == len(x) - 1)
        else:
            _apply(steps, values, _multipliers(x[row], t))
            values = {state: value for state, value in values.items() if state < size}
    return values.get(0, one * 0)


def _has_new_variable(x: Sequence[Element], row: int, t: Element) -> bool:
    """Say whether this row's x brings in a variable that no earlier weight had."""
    return bool(set(used_names(x[row])).difference(*map(used_names, (*x[:row], t))))


def _by_degree(
    plan: Plan, steps: list[Step], above: StateValues, x: Element, t: Element, size: int, *, is_last: bool
) -> StateValues:
    """Sweep a row without its x, whose power is fixed by the degrees of the states above and below.

    Within one degree the terms overlap, so sums stay short. Across degrees they are disjoint, and flint appends them
    in place when they come in descending order. `above` is emptied on the way, to free its memory early.
    """
    degree = cache(plan.degree)
    classes = defaultdict(list)
    for state in above:
        classes[degree(state)].append(state)
    below: StateValues = {}
    stage, count = f"multiplying out {used_names(x)[0]}", len(above)
    for start in sorted(classes, reverse=True):
        report(stage, 1 - len(above) / count)
        values = {state: above.pop(state) for state in classes[start]}
        _apply(steps, values, _multipliers(1, t))
        values = {state: value for state, value in values.items() if state < size}
        while values:
            state, value = values.popitem()
            value = value * x ** (start - degree(state))
            if is_last:  # Done to the whole result, this would hold two copies of it at once.
                value = as_value(value)
            if state in below:
                rings.flint_class(value).iadd(below[state], value)
            else:
                below[state] = value
    return below
