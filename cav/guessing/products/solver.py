"""A cheap whole solution of a linear system with many more unknowns than equations."""

from typing import TypeAlias

import flint
import numpy as np
from numpy.typing import NDArray

Integers: TypeAlias = NDArray[np.int64]
Costs: TypeAlias = NDArray[np.float64]

PRIME = 2**31 - 1
EQUATION_WEIGHT, TARGET_WEIGHT = 1 << 12, 400
LLL_DELTA, BEAM = 0.9, 10


def cheap_solution(columns: Integers, target: Integers, costs: Costs, weights: Costs) -> Integers | None:
    """Return x with x @ columns == target, or None. It aims at the least `total_cost`.

    LLL finds a solution that is short in the norm with these weights, and the short solutions of the homogeneous
    system. Those are then added for as long as the cost falls.
    """
    if not target.any():
        return np.zeros(len(columns), dtype=np.int64)
    equations = _independent_equations(columns, target)
    if equations is None:
        return None
    size, scale = len(columns), np.round(4 * weights).astype(np.int64)
    lattice = np.hstack([np.diag([*scale, TARGET_WEIGHT]), EQUATION_WEIGHT * equations])
    reduced = flint.fmpz_mat(lattice.tolist()).lll(False, LLL_DELTA)
    rows = np.array(
        [[*map(int, row[: size + 1])] for row in reduced.tolist() if not any(row[size + 1 :])], dtype=object
    )
    rows = rows.reshape(-1, size + 1)
    rows = rows[abs(rows).max(axis=1, initial=0) < PRIME].astype(np.int64)
    vectors, multiples = rows[:, :size] // scale, rows[:, size] // TARGET_WEIGHT
    solutions = (vectors * multiples[:, None])[abs(multiples) == 1]
    if not len(solutions):
        return None
    solution = _descend(solutions[0], vectors[multiples == 0], costs)
    return solution if (solution @ columns == target).all() else None


def total_cost(solution: Integers, costs: Costs) -> float:
    """In bits: the cost of each unknown that is not 0, and the length of its value."""
    return float(_costs_of(solution, costs).sum())


def _costs_of(values: Integers, costs: Costs) -> Costs:
    return np.asarray((values != 0) * costs + 2 * np.log2(np.maximum(np.abs(values), 1)))


def _independent_equations(columns: Integers, target: Integers) -> Integers | None:
    """Return independent equations as columns, with minus the target as the last row. None if they contradict."""
    used = columns.any(axis=0)
    if target[~used].any():
        return None
    system = np.vstack([columns[:, used], -target[used]])
    echelon, rank = flint.nmod_mat(system.tolist(), PRIME).rref()
    pivots, column = [], 0
    for row in range(rank):
        while not int(echelon[row, column]):
            column += 1
        pivots.append(column)
    system = system[:, pivots]
    return system if flint.nmod_mat(system[:-1].tolist(), PRIME).rank() == rank else None


def _descend(solution: Integers, kernel: Integers, costs: Costs) -> Integers:
    """Lower the cost by two steps along the kernel at a time."""
    steps = np.vstack([kernel, -kernel, 2 * kernel, -2 * kernel])
    rows, places = np.nonzero(steps)  # A step changes few unknowns.
    entries = steps[rows, places]

    def best_steps(start: Integers) -> Integers:
        changes = _costs_of(start[places] + entries, costs[places]) - _costs_of(start, costs)[places]
        return np.asarray(start + steps[np.argsort(np.bincount(rows, changes))[:BEAM]])

    while len(steps):
        options = list(best_steps(solution))
        options += [best_steps(option)[0] for option in options]
        best = min(options, key=lambda option: total_cost(option, costs))
        if total_cost(best, costs) >= total_cost(solution, costs) - 1e-9:
            break
        solution = best
    return solution
