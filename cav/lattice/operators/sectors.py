"""The matrix of a sum of products of rows, on all labellings or on those with a given number of paths."""

import operator
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import islice, product

from cav.algebra.arithmetic.kinds import Value, is_plain_zero
from cav.algebra.linear import dense
from cav.algebra.linear.fields import is_zero
from cav.algebra.values.common_ring import unify_distinct
from cav.errors import InputError, TooLarge
from cav.lattice.operators.entries import Stack
from cav.lattice.operators.matrices import OperatorMatrix, SideLabels
from cav.lattice.operators.occupations import Output
from cav.lattice.operators.rows import OperatorRow, RowState, vertical_labels
from cav.lattice.shapes.colors import ColorCounts
from cav.lattice.shapes.labels import ColorSets, Label, label_text

RowSteps = dict[tuple[int, Label], dict[Label, list[Output]]]
"""The vertices by column and south label, and then by west label."""
MOST_LABELLINGS = 4096
"""A matrix has at most so many rows, and so has each product on the way to it."""
TOO_MANY = f"the matrix needs more than {MOST_LABELLINGS} labellings, which is the limit: use fewer columns, or paths="


def sector(rows: Sequence[OperatorRow], columns: int, paths: int | None) -> tuple[SideLabels, ...]:
    """Return the labellings, in the order of the labels."""
    labels = vertical_labels(rows)
    if paths is not None:
        labels = labels or list(islice(_unbounded_labels(rows, paths), MOST_LABELLINGS + 1))
        found = _with_paths({label: _paths_in(label, rows) for label in labels}, columns, paths)
    elif labels is None:
        raise InputError("the vertical labels are unbounded, so a matrix needs paths=")
    else:
        found = list(islice(product(labels, repeat=columns), MOST_LABELLINGS + 1))
    if len(found) > MOST_LABELLINGS:
        raise TooLarge(TOO_MANY)
    if not found:
        raise InputError(f"no labelling of {columns} columns has {paths} paths")
    return tuple(found)


def _with_paths(counts: Mapping[Label, int], columns: int, paths: int) -> list[SideLabels]:
    least, most = min(counts.values()), max(counts.values())
    found: list[tuple[SideLabels, int]] = [((), paths)]
    for left in reversed(range(columns)):
        longer = (
            ((*start, label), due - count)
            for start, due in found
            for label, count in counts.items()
            if left * least <= due - count <= left * most
        )
        if len(found := list(islice(longer, MOST_LABELLINGS + 1))) > MOST_LABELLINGS:
            raise TooLarge(TOO_MANY)
    return [labelling for labelling, _ in found]


def _unbounded_labels(rows: Sequence[OperatorRow], paths: int) -> Iterator[Label]:
    labels = next(row.labels for row in rows if row.labels.vertical is None)
    if isinstance(labels, ColorSets):
        raise InputError("a matrix needs finitely many colors: give the model colors=")
    if isinstance(labels, ColorCounts):
        return (counts[:-1] for counts in _with_paths({n: n for n in range(paths + 1)}, labels.colors + 1, paths))
    return iter(range(paths + 1))


def _paths_in(label: Label, rows: Sequence[OperatorRow]) -> int:
    if isinstance(label, frozenset):
        return len(label)
    counts = label if isinstance(label, tuple) else (label,)
    if not all(isinstance(count, int) for count in counts):
        raise InputError(f"paths= needs labels that count paths, and {label_text(label)} does not")
    return int(label != 0) if isinstance(label, int) and any(row.model.has_colors for row in rows) else sum(counts)


def matrix_of(terms: Mapping[Stack, Value], basis: tuple[SideLabels, ...]) -> OperatorMatrix:
    """Return the matrix. Between its rows, a product may pass through any other labellings."""
    row_matrix = cache(_row_matrix)
    total: dict[SideLabels, Sequence[Value]] = dict.fromkeys(basis, [0] * len(basis))
    for stack, factor in terms.items():
        reached, rows = basis, None
        for row in reversed(stack):
            reached, step = row_matrix(row, reached)
            rows = step if rows is None else dense.matrix_product(step, rows)
        if rows is None:
            rows = [[int(north == south) for south in basis] for north in basis]
        if not (type(factor) is int and factor == 1):
            rows = dense.entrywise(operator.mul, rows, [[factor] * len(basis)] * len(rows))
        before = [total.get(north, [0] * len(basis)) for north in reached]
        total.update(zip(reached, dense.entrywise(operator.add, before, rows) if len(terms) > 1 else rows, strict=True))
    rows_in_sector = tuple(tuple(total.pop(north)) for north in basis)
    _refuse_other_sectors(total, basis)
    return OperatorMatrix(basis, rows_in_sector)


def _refuse_other_sectors(outside: Mapping[SideLabels, Sequence[Value]], basis: Sequence[SideLabels]) -> None:
    """To leave these entries out would make any two operators that add a path look equal."""
    for north, entries in outside.items():
        for south, entry in zip(basis, entries, strict=True):
            if not is_zero(entry):
                raise InputError(
                    f"the operator changes the number of paths, from south = {label_text(list(south))} to north = "
                    f"{label_text(list(north))}, so it has no matrix on one sector. Take the matrix of a product that "
                    "keeps the number, as (C @ B).matrix(...), or single entries by .entry(south=, north=), or, if the "
                    "vertical labels are listed, the whole matrix without paths="
                )


def _row_matrix(row: OperatorRow, souths: tuple[SideLabels, ...]) -> tuple[tuple[SideLabels, ...], dense.DenseRows]:
    """Return the north labellings that a row reaches from these, and a row of entries for each."""
    if not souths:
        return (), []
    steps, lasts = _vertices(row, souths)
    first = row.first_states()
    weights = [weight for step in steps.values() for outputs in step.values() for _, _, weight in outputs]
    ring, plain = unify_distinct("weight", [*weights, *first.values(), *lasts.values()])
    found: dict[SideLabels, list[Value]] = defaultdict(lambda: [ring.one * 0] * len(souths))
    for j, south in enumerate(souths):
        ways = {((), state): plain[id(weight)] for state, weight in first.items()}
        for column, label in enumerate(south):
            ways = _extend(ways, steps[column, label], plain)
        for (north, state), weight in ways.items():
            if not is_plain_zero(lasts[state]):
                found[north][j] = found[north][j] + weight * plain[id(lasts[state])]
        if len(found) > MOST_LABELLINGS:
            raise TooLarge(TOO_MANY)
    norths = dict.fromkeys(
        [*(south for south in souths if south in found), *found]
    )  # A power then meets the same order.
    return tuple(norths), dense.restore_rows(ring, [found[north] for north in norths])


def _extend(
    ways: Mapping[tuple[SideLabels, RowState], Value],
    outputs: Mapping[Label, list[Output]],
    plain: Mapping[int, Value],
) -> dict[tuple[SideLabels, RowState], Value]:
    longer: dict[tuple[SideLabels, RowState], Value] = {}
    for (north, (west, first)), before in ways.items():
        for east, label, weight in outputs[west]:
            key, after = ((*north, label), (east, first)), before * plain[id(weight)]
            longer[key] = longer[key] + after if key in longer else after
    if len(longer) > MOST_LABELLINGS**1.5:
        raise TooLarge(TOO_MANY)
    return longer


def _vertices(row: OperatorRow, souths: Sequence[SideLabels]) -> tuple[RowSteps, dict[RowState, Value]]:
    """Return the vertices that can occur, and the weights of the east end."""
    steps: RowSteps = {}
    states = set(row.first_states())
    for column, labels in enumerate(map(set, zip(*souths, strict=True))):
        wests = {west for west, _ in states}
        steps |= {(column, label): {west: row.outputs(west, label, column) for west in wests} for label in labels}
        outputs = ((first, steps[column, label][west]) for west, first in states for label in labels)
        states = {(east, first) for first, each in outputs for east, _, _ in each}
    return steps, {state: row.last_weight(state) for state in states}
