"""Whether a few terms of a sequence look as if they tend to a limit. A deviation is a term less the limit."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

from flint import acb, arb

RATE_TESTED = 0.8
"""The share of the stated order that is required. The rest leaves room for the next term of the expansion."""
NEGLIGIBLE = 1e-30
"""A ball around 0 that is this small, against the limit, stands for no error at all."""
SETTLED = 0.25
"""Extrapolations have settled if they move by less than this share of what falling at the tested rate would take."""
ROUNDING = 1e-12
FAINT = 1e-6
"""An offset is noise in the terms if it is below ROUNDING times the limit, or FAINT times the last error."""
LOWEST_ORDER, HIGHEST_ORDER = 0.01, 50
LARGEST_EXPONENT = 500
"""An order is sought between these two, and only as far as e to this power, which a float can hold."""
BISECTIONS = 60
"""So many exhaust the digits of a float."""


def objection(
    deviations: Mapping[float, Sequence[acb]], limit: Sequence[acb], order: float, within: float
) -> str | None:
    """Return why the convergence is not seen, or None if it is. The sizes ascend, and each term may be a tuple."""
    errors = {size: sum(map(abs, parts), arb(0)) for size, parts in deviations.items()}
    scale = sum(map(abs, limit), arb(0))
    falling = all(
        later <= earlier * (small / large) ** (RATE_TESTED * order)
        or (later.contains(0) and later < NEGLIGIBLE * scale.max(1))
        for (small, earlier), (large, later) in pairwise(errors.items())
    )
    if not (falling and errors[max(errors)] <= within):
        return "errors " + ", ".join(f"{float(error):.3g} at {size:g}" for size, error in errors.items())
    for i, end in enumerate(limit):
        for part in ("real", "imag"):
            terms = {size: getattr(parts[i], part) for size, parts in deviations.items()}
            offset = _other_limit(terms, order)
            if offset is not None and abs(offset) > (ROUNDING * abs(end)).max(FAINT * abs(terms[max(terms)])):
                return f"extrapolated, the values settle {float(abs(offset)):.3g} away from the limit"
    return None


def _other_limit(terms: Mapping[float, arb], order: float) -> arb | None:
    """Return where the deviations settle once c size^-p is taken out of them, if they settle anywhere but at 0.

    p is the stated order. From four sizes on it is also the one that fits the last three, and the fourth tests it.
    """
    sizes = list(terms)[-4:]
    fitted = _fitted_order(sizes[-3:], [terms[size] for size in sizes[-3:]]) if len(sizes) == 4 else None
    for p in filter(None, [order, fitted]):
        limits = [(terms[b] * arb(b / a) ** p - terms[a]) / (arb(b / a) ** p - 1) for a, b in pairwise(sizes)]
        least_fall = 1 - (sizes[-2] / sizes[-1]) ** (RATE_TESTED * order)
        if all(abs(each - limits[-1]) < SETTLED * least_fall * abs(limits[-1]) for each in limits[:-1]):
            return limits[-1]
    return None


def _fitted_order(sizes: Sequence[float], terms: Sequence[arb]) -> float | None:
    """Return the p for which three terms are A + c size^-p, by bisection."""
    ratio = float((terms[0] - terms[1]) / (terms[1] - terms[2]))
    first, second = math.log(sizes[1] / sizes[0]), math.log(sizes[2] / sizes[1])

    def ratio_at(p: float) -> float:
        return math.expm1(p * first) / -math.expm1(-p * second)

    low, high = LOWEST_ORDER, min(HIGHEST_ORDER, LARGEST_EXPONENT / first)
    if not ratio_at(low) < ratio < ratio_at(high):
        return None
    for _ in range(BISECTIONS):
        middle = (low + high) / 2
        low, high = (middle, high) if ratio_at(middle) < ratio else (low, middle)
    return low
